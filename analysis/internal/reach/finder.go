// Package reach finds the entries of a program and all the call patterns that they lead to. It also
// settles the two things that depend on the whole program: what is stored in the database, and which
// predicates may be called by goals that are only known at run time.
package reach

import (
	"cmp"
	"context"
	"hash/maphash"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"prolog-shlsp/analysis/internal/code"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
)

// Finder keeps each module's reach, and walks it again only if something in it has changed.
type Finder struct {
	linker *code.Linker
	solver *solve.Solver

	program program.Program
	entries []program.Entry
	groups  map[program.ModuleID]*group
	// marks has an element for each thread.
	marks []*marks
}

// group is the entries that are walked together: one module's, or all that the user gave.
type group struct {
	id program.ModuleID
	// module is nil for given entries.
	module      *program.Module
	fingerprint uint64
	// opened lists the modules of which it has made every predicate an entry, and openedScopes sums their Scope.
	opened       []program.ModuleID
	openedScopes uint64
	// findings is nil if the group has to be walked.
	*findings
	// caused holds the bits that are in the solver's cells because of this group.
	caused map[code.Cell]code.CellBits
}

// Request tells a Finder what to find.
type Request struct {
	Program program.Program
	Entries []program.Entry
	// Only limits the search to these modules, if it is not nil.
	Only     map[program.ModuleID]bool
	Workers  int
	Progress func(done, total int)
}

// NewFinder returns a finder that has found nothing yet.
func NewFinder(linker *code.Linker, solver *solve.Solver) *Finder {
	return &Finder{linker: linker, solver: solver, groups: map[program.ModuleID]*group{}}
}

// Find returns the reaches of a program to which the linker has been updated, and the internal errors met.
func (f *Finder) Find(ctx context.Context, request Request) (reaches []*facts.Reach, faults []string, err error) {
	f.program, f.entries = request.Program, request.Entries
	groups := f.regroup()
	if request.Only != nil && len(f.entries) == 0 {
		groups = slices.DeleteFunc(groups, func(g *group) bool { return !request.Only[g.id] })
	}
	// The cells start from what is left after the edit, and grow until they cover every write.
	progress := progress{report: request.Progress}
	for {
		anyOpen := slices.ContainsFunc(groups, func(g *group) bool { return g.findings != nil && g.opens })
		pending := f.outdated(groups, anyOpen)
		if len(pending) == 0 && !f.raiseCells(groups) {
			break
		}
		progress.expect(len(pending))
		err := f.inParallel(ctx, pending, request.Workers, func(worker *solve.Worker, visited *marks, g *group) {
			g.findings, g.opened = nil, nil
			g.findings = f.walk(worker, visited, g, anyOpen)
			g.openedScopes = f.scopesOf(g.opened)
			progress.advance()
		})
		if err != nil {
			return nil, nil, err
		}
	}
	undescribed := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.reach != nil })
	err = f.inParallel(ctx, undescribed, request.Workers, func(worker *solve.Worker, places *marks, g *group) {
		worker.Poll()
		g.reach = g.describe(worker, places)
	})
	if err != nil {
		return nil, nil, err
	}
	for _, g := range groups {
		if len(g.reach.Entries) > 0 {
			reaches = append(reaches, g.reach)
		}
		faults = append(faults, g.faults...)
	}
	slices.Sort(faults)
	return reaches, slices.Compact(faults), nil
}

// regroup brings the groups in line with the program, and takes back what the changed ones caused.
func (f *Finder) regroup() (groups []*group) {
	previous := f.groups
	f.groups = make(map[program.ModuleID]*group, len(previous))
	keep := func(id program.ModuleID, module *program.Module, write func(*maphash.Hash)) {
		g := previous[id]
		if g == nil {
			g = &group{id: id}
		}
		if g.module != module || module == nil {
			var h maphash.Hash
			h.SetSeed(fingerprintSeed)
			if write(&h); h.Sum64() != g.fingerprint {
				g.fingerprint, g.findings = h.Sum64(), nil
			}
			g.module = module
		}
		if f.scopesOf(g.opened) != g.openedScopes {
			g.findings = nil
		}
		delete(previous, id)
		f.groups[id], groups = g, append(groups, g)
	}
	if len(f.entries) > 0 {
		keep(f.entries[0].Module, nil, func(h *maphash.Hash) {
			fingerprintEntries(h, f.entries)
			for _, module := range f.program.Modules() {
				fingerprint(h, module)
			}
		})
	} else {
		for _, module := range f.program.Modules() {
			keep(module.ID, module, func(h *maphash.Hash) { fingerprint(h, module) })
		}
	}
	f.lowerCells(previous)
	return groups
}

func (f *Finder) scopesOf(modules []program.ModuleID) (sum uint64) {
	for _, id := range modules {
		if module := f.program.Module(id); module != nil {
			sum += module.Scope
		}
	}
	return sum
}

func (g *group) isCurrent(clock uint64) bool {
	if g.findings == nil {
		return false
	}
	if g.clock != clock {
		if slices.ContainsFunc(g.procedures, func(p *code.Procedure) bool { return p.Stamp > g.clock }) {
			g.findings = nil
			return false
		}
		g.clock = clock
	}
	return true
}

// lowerCells takes back the bits whose cause has changed. Left in, a bit could be its own cause, as with
// a counter that is read and stored again, and the result would depend on the history of edits.
func (f *Finder) lowerCells(removed map[program.ModuleID]*group) {
	var lowered []code.Cell
	takeBack := func(g *group) {
		for cell, bits := range g.caused {
			f.solver.Cells[cell] &^= bits
			if lowered = append(lowered, cell); f.solver.Cells[cell] == 0 {
				delete(f.solver.Cells, cell)
			}
		}
		g.caused = nil
	}
	for _, g := range removed {
		takeBack(g)
	}
	for {
		anyOpen := false
		for _, g := range f.groups {
			anyOpen = anyOpen || g.isCurrent(f.linker.Clock()) && g.opens
		}
		for _, g := range f.groups {
			if !g.isCurrent(f.linker.Clock()) || g.followed && !anyOpen {
				takeBack(g)
			}
		}
		if len(lowered) == 0 {
			return
		}
		f.linker.Invalidate(lowered)
		lowered = nil
	}
}

// raiseCells adds the groups' writes to the cells, and reports whether any was new.
func (f *Finder) raiseCells(groups []*group) bool {
	var raised []code.Cell
	// A module is made the cause of its own cells where it can be, as its callers change more often.
	for _, own := range []bool{true, false} {
		for _, g := range groups {
			for cell, bits := range g.writes {
				if bits &^= f.solver.Cells[cell]; bits != 0 && own == (cell.Module == g.id) {
					if g.caused == nil {
						g.caused = map[code.Cell]code.CellBits{}
					}
					f.solver.Cells[cell] |= bits
					g.caused[cell] |= bits
					raised = append(raised, cell)
				}
			}
		}
	}
	if len(raised) > 0 {
		f.linker.Invalidate(raised)
	}
	return len(raised) > 0
}

// outdated lists the groups that have to be walked.
func (f *Finder) outdated(groups []*group, anyOpen bool) (pending []*group) {
	for _, g := range groups {
		if !g.isCurrent(f.linker.Clock()) {
			pending = append(pending, g)
		}
	}
	if len(pending) > 0 {
		return pending
	}
	for _, g := range groups {
		if g.hasEscapes && g.followed != (g.opens || g.connected && anyOpen) {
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
		if thread == len(f.marks) {
			f.marks = append(f.marks, &marks{})
		}
		marks := f.marks[thread]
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

func (g *group) weight() int {
	if g.module == nil {
		return 0
	}
	return len(g.module.Predicates)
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
