// Package entries finds the entries of a program and all the call patterns that they lead to. It also
// settles the two things that depend on the whole program: what is stored in the database, and which
// predicates may be called by goals that are only known at run time.
package entries

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// Finder keeps each module's reach, and walks it again only if something in it has changed.
type Finder struct {
	linker *compile.Linker
	solver *solve.Solver

	program program.Program
	entries []program.Entry
	groups  map[program.ModuleID]*group
	// hurried is set if the request lets work wait, and partial once some does: other groups, or the distant walk.
	hurried, partial bool
	distant          distant
	// namedEffects holds the cells that come from the surveys, and withdrawn those that have lost a support.
	namedEffects cells
	withdrawn    map[compile.Cell]bool
	// marks has an element for each thread.
	marks []*marks
}

// Request tells a Finder what to find.
type Request struct {
	Program program.Program
	Entries []program.Entry
	// Only, if it is not nil, leaves out each other module that would have to be walked.
	Only     map[program.ModuleID]bool
	Workers  int
	Progress func(done, total int)
}

// NewFinder returns a finder that has found nothing yet.
func NewFinder(linker *compile.Linker, solver *solve.Solver) *Finder {
	return &Finder{linker: linker, solver: solver, groups: map[program.ModuleID]*group{}, withdrawn: map[compile.Cell]bool{}}
}

// Find returns the reaches of a program to which the linker has been updated, and the internal errors met.
func (f *Finder) Find(ctx context.Context, request Request) (*facts.Result, error) {
	f.program, f.entries = request.Program, request.Entries
	groups, removed := f.regroup()
	f.withdrawAll(removed)
	if f.hurried = request.Only != nil && len(f.entries) == 0; f.hurried {
		groups = slices.DeleteFunc(groups, func(g *group) bool { return !request.Only[g.id] && !g.isCurrent(f.linker.Clock()) })
	}
	f.partial = len(groups) < len(f.groups)
	if err := f.settle(ctx, groups, request); err != nil {
		return nil, err
	}
	if err := f.describe(ctx, groups, request.Workers); err != nil {
		return nil, err
	}
	var reaches []*facts.Reach
	var faults []string
	for _, g := range groups {
		if len(g.reach.Entries) > 0 {
			reaches = append(reaches, g.reach)
		}
		faults = append(faults, g.faults...)
	}
	if d := f.distant; len(d.sources) > 0 && d.reach != nil && d.holdAt(f.linker.Clock(), answersStamp) {
		reaches, faults = append(reaches, f.distant.reach), append(faults, f.distant.faults...)
	}
	slices.Sort(faults)
	return &facts.Result{Program: f.program, Reaches: reaches, Faults: slices.Compact(faults), Partial: f.partial}, nil
}

// settle walks the groups until the cells, which start from what is left after the edit, cover every write.
func (f *Finder) settle(ctx context.Context, groups []*group, request Request) error {
	progress := progress{report: request.Progress}
	unsurveyed := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.survey != nil })
	progress.expect(2 * len(unsurveyed))
	err := f.inParallel(ctx, unsurveyed, request.Workers, func(worker *solve.Worker, _ *marks, g *group) {
		g.survey = f.surveyGroup(worker, g)
		g.namedEffects = g.survey.namedEffects
		progress.advance()
	})
	if err != nil {
		return err
	}
	f.setNamedEffects()
	f.lowerCells(groups)
	for expected, round := len(unsurveyed), 1; ; expected, round = 0, round+1 {
		if round == maxRounds {
			f.saturateCells()
		}
		othersOpen := f.othersOpen()
		pending := f.outdated(groups, othersOpen)
		if len(pending) == 0 && !f.partial && !f.distant.follows(groups, f.linker.Clock()) {
			if f.partial = f.hurried && slices.ContainsFunc(groups, (*group).hasBoundary); !f.partial {
				f.distant = distant{}
				err := f.alone(ctx, func(worker *solve.Worker, visited *marks) { f.distant = f.walkDistant(worker, visited, groups) })
				if err != nil {
					return err
				}
			}
		}
		if len(pending) == 0 && !f.raiseCells(groups) {
			return nil
		}
		progress.expect(len(pending) - expected)
		err := f.inParallel(ctx, pending, request.Workers, func(worker *solve.Worker, visited *marks, g *group) {
			g.findings = nil
			g.findings = f.walk(worker, visited, g, othersOpen(g))
			progress.advance()
		})
		if err != nil {
			return err
		}
	}
}

func (f *Finder) describe(ctx context.Context, groups []*group, workers int) error {
	undescribed := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.reach != nil })
	err := f.inParallel(ctx, undescribed, workers, func(worker *solve.Worker, places *marks, g *group) {
		worker.Poll()
		g.describe(worker, places)
	})
	if err == nil && !f.partial && !f.distant.isDescribed() {
		if f.partial = f.hurried && len(f.distant.sources) > 0; !f.partial {
			err = f.alone(ctx, f.distant.describe)
		}
	}
	return err
}

// othersOpen returns a test of whether another group's entries lead, at present, to a goal that is only known at run time.
func (f *Finder) othersOpen() func(*group) bool {
	var open []*group
	for _, g := range f.groups {
		if len(open) < 2 && g.isCurrent(f.linker.Clock()) && g.opens {
			open = append(open, g)
		}
	}
	return func(g *group) bool { return len(open) > 1 || len(open) == 1 && open[0] != g }
}

// outdated lists the groups that have to be walked.
func (f *Finder) outdated(groups []*group, othersOpen func(*group) bool) (pending []*group) {
	for _, g := range groups {
		if !g.isCurrent(f.linker.Clock()) {
			pending = append(pending, g)
		}
	}
	if len(pending) > 0 {
		return pending
	}
	for _, g := range groups {
		if g.hasEscapes && g.followed != (g.connected && othersOpen(g)) {
			pending = append(pending, g)
		}
	}
	return pending
}

func (f *Finder) inParallel(ctx context.Context, groups []*group, workers int, work func(*solve.Worker, *marks, *group)) error {
	// The largest go first, so that no core is left alone with one at the end.
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(b.weight(), a.weight()) })
	var next atomic.Int64
	var all errgroup.Group
	for thread := range min(workers, len(groups)) {
		marks := f.marksOf(thread)
		all.Go(func() error {
			return f.solver.Work(ctx, func(worker *solve.Worker) {
				for i := int(next.Add(1)) - 1; i < len(groups); i = int(next.Add(1)) - 1 {
					work(worker, marks, groups[i])
				}
			})
		})
	}
	return all.Wait()
}

func (f *Finder) alone(ctx context.Context, work func(*solve.Worker, *marks)) error {
	return f.solver.Work(ctx, func(worker *solve.Worker) { work(worker, f.marksOf(0)) })
}

func (f *Finder) marksOf(thread int) *marks {
	if thread == len(f.marks) {
		f.marks = append(f.marks, &marks{})
	}
	return f.marks[thread]
}

// progress counts the walks. Their total grows with each round.
type progress struct {
	mu          sync.Mutex
	report      func(done, total int)
	done, total int
}

func (p *progress) expect(walks int) { p.total += walks }

func (p *progress) advance() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.done++; p.report != nil {
		p.report(p.done, p.total)
	}
}
