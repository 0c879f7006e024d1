// Package analysis computes which variables of a Prolog program are ground, may share and are linear,
// by a goal-dependent fixpoint over a domain of the user's choice. It never touches the disk.
package analysis

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/entries"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/analysis/internal/witness"
	"prolog-shlsp/domains"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// spareEntries is how far the memo table may grow beyond twice the size that a fresh start gave it.
const spareEntries = 2000

// Engine analyses successive states of a program, and computes again only what an edit has changed.
// Its result is always that of a fresh start. It is safe for concurrent use, one analysis at a time.
type Engine struct {
	mu   sync.Mutex
	memo *memo
}

// Request is one state of a program, and how to analyse it.
type Request struct {
	Program  program.Program
	Settings settings.Settings
	// Entries replaces the entries that would be found, if it is not empty. If it is nil, the Settings give it.
	Entries []program.Entry
	// Only, if it is not empty, spares the work for the entries of other files' modules. The result is then
	// marked as partial if it leaves anything out.
	Only []string
	// Workers is the number of threads; 0 means one for each core.
	Workers int
	// Progress, if not nil, is told of each finished module. The total may grow on the way.
	Progress func(done, total int)
}

// choices holds the settings that every answer depends on.
type choices struct {
	domain, backward, trees string
	bound                   int
	shapes                  solve.Shapes
}

// memo is all that is kept between analyses.
type memo struct {
	choices
	searcher  searcher
	linker    *compile.Linker
	solver    *solve.Solver
	finder    *entries.Finder
	witnesses *witness.Finder
	// program is the one that the linker is at.
	program program.Program
	// freshSize is its size after the first analysis of the whole program, and 0 before.
	freshSize      int
	used, searched bool
}

// New returns an engine that has analysed nothing yet.
func New() *Engine { return &Engine{} }

// Analyze returns the facts about a program. If the context ends first, it returns the context's error,
// and keeps the work done so far for the next call.
func (e *Engine) Analyze(ctx context.Context, request Request) (*facts.Result, error) {
	if err := request.complete(); err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	chosen := choices{
		cmp.Or(request.Settings.Domain, domains.Names()[0]), cmp.Or(request.Settings.Backward, "match"),
		cmp.Or(request.Settings.Trees, "finite"), request.Settings.OmegaBound, request.shapes(),
	}
	request.Workers = cmp.Or(request.Workers, runtime.GOMAXPROCS(0))
	// The work is shared out by module, and given entries count as one.
	if e.memo != nil && e.memo.isOverBudget() || len(request.Entries) > 0 || len(request.Program.Modules()) == 1 {
		request.Workers = 1
	}
	if e.memo == nil || e.memo.choices != chosen || e.memo.isOverBudget() || !e.memo.update(request.Program) {
		if err := e.reset(chosen, request.Program); err != nil {
			return nil, err
		}
	}
	repeatable := e.memo.isRepeatable(request)
	result, err := e.memo.analyze(ctx, request)
	if ctx.Err() == nil && e.memo.isOverBudget() && !repeatable {
		if err := e.reset(chosen, request.Program); err != nil {
			return nil, err
		}
		request.Workers = 1
		return e.memo.analyze(ctx, request)
	}
	// Edits leave patterns behind that nothing calls. Starting again now and then is what frees them.
	if err == nil && !result.Partial && result.Analysed > 0 && e.memo.freshSize > 0 && e.memo.size() > 2*e.memo.freshSize+spareEntries {
		if err := e.reset(chosen, request.Program); err != nil {
			return nil, err
		}
		return e.memo.analyze(ctx, request)
	}
	return result, err
}

// maxFineText is the most bytes of rules in a program of which every predicate is analysed with fine shapes.
const maxFineText = 256 << 10

func (r *Request) shapes() solve.Shapes {
	if r.Settings.Shapes == "off" {
		return solve.NoShapes
	}
	if len(r.Entries) == 0 && compile.RuleText(r.Program) > maxFineText {
		return solve.CoarseShapes
	}
	return solve.FineShapes
}

// complete refuses wrong settings, and reads their entries unless the request has its own.
func (r *Request) complete() error {
	_, err := settings.FromMap(map[string]any{"backward": r.Settings.Backward, "trees": r.Settings.Trees, "shapes": r.Settings.Shapes})
	if err == nil && r.Entries == nil {
		r.Entries, err = workspace.Entries(r.Program, r.Settings.Entries)
	}
	return err
}

func (e *Engine) reset(chosen choices, p program.Program) error {
	domain, err := domains.New(chosen.domain, domains.Options{Rational: chosen.trees == "rational", Bound: chosen.bound})
	if err != nil {
		return err
	}
	matches := chosen.backward != "mgu"
	m := &memo{choices: chosen, searcher: searcher{e}, linker: compile.NewLinker(!matches), solver: solve.New(domain, matches, chosen.shapes)}
	m.solver.Patterns.Follows = &m.linker.Copies
	m.finder = entries.NewFinder(m.linker, m.solver)
	m.witnesses = witness.NewFinder(m.linker)
	m.update(p)
	e.memo = m
	return nil
}

func (m *memo) update(p program.Program) bool {
	m.program = p
	return m.linker.Update(p)
}

// searcher looks for witnesses in the code of an engine.
type searcher struct{ *Engine }

func (e searcher) Witnesses(ctx context.Context, p program.Program, modules []*program.Module) (map[program.ModuleID][]facts.Witness, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.memo.program != p && !e.memo.update(p) {
		if err := e.reset(e.memo.choices, p); err != nil {
			return nil, err
		}
		e.memo.linker.Copies.Allow(p, true)
	}
	// What only the search has needed is no leftover of edits.
	if m, size := e.memo, e.memo.size(); m.freshSize > 0 && !m.searched {
		defer func() { m.freshSize, m.searched = m.freshSize+m.size()-size, true }()
	}
	return e.memo.witnesses.Find(ctx, p, modules)
}

// isRepeatable reports whether the order of the work will depend on the request alone.
func (m *memo) isRepeatable(request Request) bool { return !m.used && request.Workers == 1 }

func (m *memo) isOverBudget() bool { return m.linker.Copies.Passed() || m.solver.Patterns.Passed() }

func (m *memo) size() int { return m.linker.Size() + m.solver.Size() }

func (m *memo) analyze(ctx context.Context, request Request) (*facts.Result, error) {
	search := entries.Request{Program: request.Program, Entries: request.Entries, Workers: request.Workers, Progress: request.Progress}
	if len(request.Only) > 0 {
		search.Only = map[program.ModuleID]bool{}
		for _, path := range request.Only {
			for _, module := range request.Program.ModulesOf(path) {
				search.Only[module.ID] = true
			}
		}
	}
	analysed := m.solver.Analysed()
	m.linker.Copies.Allow(request.Program, m.isRepeatable(request))
	m.solver.Patterns.Allow(request.Program, m.isRepeatable(request))
	if m.solver.GivesUp = m.isOverBudget; m.isRepeatable(request) {
		m.solver.GivesUp = nil
	}
	m.used = true
	result, err := m.finder.Find(ctx, search)
	if err != nil {
		return nil, err
	}
	if m.freshSize == 0 && !result.Partial {
		m.freshSize = m.size()
	}
	result.Domain, result.Backward, result.Trees, result.Analysed = m.domain, m.backward, m.trees, m.solver.Analysed()-analysed
	result.Searcher = m.searcher
	return result, nil
}
