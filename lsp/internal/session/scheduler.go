package session

import (
	"context"
	"fmt"
	"log"
	"maps"
	"runtime/debug"
	"slices"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/checks"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace"
)

// scheduler is the one goroutine that analyses.
type scheduler struct {
	session  *Session
	listener Listener
	log      *log.Logger
	workers  int
	// background is a lock that the window's projects with no open file take, so that many cannot crowd out the one in hand.
	background chan struct{}

	engine  *analysis.Engine
	checker *checks.Checker
	preview previewer
	scope   scope
	// problems and faults hold what was last said, so that it is not said again at each key.
	problems, faults []string
}

func (c *scheduler) run(ctx context.Context) {
	defer c.listener.Ended(c.session)
	for {
		select {
		case <-ctx.Done():
			return
		case <-c.session.wake:
		}
		for c.runNext(ctx) {
		}
		c.listener.Idle(c.session)
	}
}

// runNext analyses the wanted view, and reports whether there was one.
func (c *scheduler) runNext(lifetime context.Context) bool {
	ctx, cancel := context.WithCancel(lifetime)
	defer cancel()
	s := c.session
	s.mu.Lock()
	view, settled := s.wanted, s.settled
	s.cancel = cancel
	s.mu.Unlock()
	if view.serial == settled || ctx.Err() != nil {
		return false
	}
	c.listener.Started(view)
	err := c.analyse(ctx, view)
	if ctx.Err() == nil {
		if err != nil {
			c.tell([]string{"The analysis failed: " + err.Error()})
		}
		s.advance(func() { s.settled = view.serial })
	}
	return true
}

func (c *scheduler) analyse(ctx context.Context, view *View) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			c.log.Printf("internal error in the analysis: %v\n%s", cause, debug.Stack())
			c.engine, err = nil, fmt.Errorf("internal error: %v", cause)
		}
	}()
	if c.engine == nil {
		c.engine, c.checker = analysis.New(), checks.New()
	}
	if len(view.Documents) == 0 {
		select {
		case c.background <- struct{}{}:
			defer func() { <-c.background }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	snapshot, err := view.Load(ctx)
	if err != nil {
		return err
	}
	bare := snapshot.Bare()
	c.session.advance(func() { c.session.loaded = bare })

	entries, problems := entriesOf(snapshot)
	request := analysis.Request{Program: snapshot.Program, Settings: view.Settings, Entries: entries, Workers: c.workers}
	// The engine would fall back on these where every one of them is bad.
	request.Settings.Entries = nil
	var first *Analysis
	if len(entries) == 0 && worthSplitting(snapshot) {
		open := request
		open.Only = slices.Sorted(maps.Keys(view.Documents))
		if first, err = c.pass(ctx, snapshot, open); err != nil {
			return err
		}
	}
	whole := first
	if first == nil || first.Stage != Everything {
		request.Progress = c.listener.Progress
		if whole, err = c.pass(ctx, snapshot, request); err != nil {
			return err
		}
	}
	c.preview.learn(first, whole)
	c.tell(problems)
	return nil
}

// pass runs the engine and the checks once, and publishes what they find.
func (c *scheduler) pass(ctx context.Context, snapshot *Snapshot, request analysis.Request) (*Analysis, error) {
	result, err := c.engine.Analyze(ctx, request)
	if err != nil {
		return nil, err
	}
	for _, fault := range result.Faults {
		if !slices.Contains(c.faults, fault) {
			c.log.Print(fault)
			c.faults = append(c.faults, fault)
		}
	}
	found := newAnalysis(snapshot, result, Everything)
	if result.Partial {
		found.Stage, found.Early = OpenFiles, c.preview.trusted(request.Only)
	} else {
		c.faults = slices.Clip(result.Faults)
	}
	if !snapshot.Unchecked {
		if found.Diagnostics, err = c.checker.Check(ctx, result, snapshot.Settings); err != nil {
			return nil, err
		}
		found.Diagnostics = c.scope.narrow(snapshot, found.Diagnostics)
	}
	c.session.advance(func() { c.session.latest, c.session.loaded = found, nil })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c.listener.Analysed(found)
	return found, nil
}

// entriesOf returns the entries that can be used, and what is wrong with the others.
func entriesOf(snapshot *Snapshot) (entries []program.Entry, problems []string) {
	texts := snapshot.Settings.Entries
	if snapshot.Goal != "" {
		texts = []string{snapshot.Goal}
	}
	if len(snapshot.Program.Files()) == 0 {
		return nil, nil
	}
	for _, text := range texts {
		found, err := workspace.Entries(snapshot.Program, []string{text})
		if err != nil {
			problems = append(problems, "An entry is left out: "+err.Error())
		}
		entries = append(entries, found...)
	}
	return entries, problems
}

func (c *scheduler) tell(problems []string) {
	for _, problem := range problems {
		if !slices.Contains(c.problems, problem) {
			c.listener.Problem(problem)
		}
	}
	c.problems = problems
}
