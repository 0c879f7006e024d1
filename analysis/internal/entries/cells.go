package entries

import (
	"maps"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/prolog/program"
)

// cells holds what is in some cells.
type cells = map[compile.Cell]compile.Contents

// setNamedEffects puts what the surveys have found into the cells.
func (f *Finder) setNamedEffects() {
	current := cells{}
	for _, g := range f.groups {
		maps.Copy(current, g.namedEffects)
	}
	var changed []compile.Cell
	for _, named := range []cells{f.namedEffects, current} {
		for cell := range named {
			if f.setCell(cell, current[cell]) {
				changed = append(changed, cell)
			}
		}
	}
	f.namedEffects = current
	f.linker.Invalidate(changed)
}

func (f *Finder) setCell(cell compile.Cell, contents compile.Contents) (changed bool) {
	if changed = !f.solver.Cells[cell].Equal(contents); contents.Bits == 0 {
		delete(f.solver.Cells, cell)
	} else {
		f.solver.Cells[cell] = contents
	}
	return changed
}

// lowerCells takes back the bits whose causes have all changed. Left in, a bit could be its own cause, as
// with a counter that is read and stored again, and the result would depend on the history of edits.
func (f *Finder) lowerCells(groups []*group) {
	for {
		othersOpen := f.othersOpen()
		for _, g := range groups {
			if !g.isCurrent(f.linker.Clock()) || g.followed && !othersOpen(g) {
				f.withdraw(g)
			}
		}
		var lowered []compile.Cell
		for cell := range f.withdrawn {
			var supported compile.Contents
			for _, g := range f.groups {
				supported = supported.Join(g.supports[cell])
			}
			if f.setCell(cell, supported) {
				lowered = append(lowered, cell)
			}
		}
		if clear(f.withdrawn); len(lowered) == 0 {
			return
		}
		f.linker.Invalidate(lowered)
	}
}

func (f *Finder) withdraw(g *group) {
	for cell := range g.supports {
		f.withdrawn[cell] = true
	}
	g.supports = nil
}

func (f *Finder) withdrawAll(groups map[program.ModuleID]*group) {
	for _, g := range groups {
		f.withdraw(g)
	}
}

// maxRounds bounds the walks over a chain of stores, each link of which takes one more.
const maxRounds = 64

// saturateCells lets every dynamic predicate and global variable hold anything, which passes the budget.
func (f *Finder) saturateCells() {
	f.solver.Patterns.Pass()
	all := []compile.Cell{compile.AnyClause, compile.AnyGlobal}
	for _, cell := range all {
		f.setCell(cell, compile.AnyContents)
	}
	f.linker.Invalidate(all)
}

// raiseCells adds the groups' writes to the cells, and reports whether any was new.
func (f *Finder) raiseCells(groups []*group) bool {
	added := cells{}
	add := func(g *group, writes cells) {
		for cell, written := range writes {
			if old := f.solver.Cells[cell]; !old.Join(written).Equal(old) {
				if g.supports == nil {
					g.supports = cells{}
				}
				g.supports[cell], added[cell] = g.supports[cell].Join(written), added[cell].Join(written)
			}
		}
	}
	for _, g := range groups {
		add(g, g.writes)
	}
	if !f.partial {
		for _, s := range f.distant.sources {
			add(s.group, s.writes)
		}
	}
	var raised []compile.Cell
	for cell, written := range added {
		f.solver.Cells[cell] = f.solver.Cells[cell].Join(written)
		raised = append(raised, cell)
	}
	f.linker.Invalidate(raised)
	return len(raised) > 0
}
