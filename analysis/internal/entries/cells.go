package entries

import (
	"maps"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/prolog/program"
)

// setNamedEffects puts what the surveys have found into the cells.
func (f *Finder) setNamedEffects() {
	current := map[compile.Cell]compile.CellBits{}
	for _, g := range f.groups {
		maps.Copy(current, g.namedEffects)
	}
	var changed []compile.Cell
	for _, cells := range []map[compile.Cell]compile.CellBits{f.namedEffects, current} {
		for cell := range cells {
			if f.setCell(cell, current[cell]) {
				changed = append(changed, cell)
			}
		}
	}
	f.namedEffects = current
	f.linker.Invalidate(changed)
}

func (f *Finder) setCell(cell compile.Cell, bits compile.CellBits) (changed bool) {
	if changed = f.solver.Cells[cell] != bits; bits == 0 {
		delete(f.solver.Cells, cell)
	} else {
		f.solver.Cells[cell] = bits
	}
	return changed
}

// lowerCells takes back the bits whose causes have all changed. Left in, a bit could be its own cause, as
// with a counter that is read and stored again, and the result would depend on the history of edits.
func (f *Finder) lowerCells(groups []*group) {
	for {
		anyOpen := f.anyOpen()
		for _, g := range groups {
			if !g.isCurrent(f.linker.Clock()) || g.followed && !anyOpen {
				f.withdraw(g)
			}
		}
		var lowered []compile.Cell
		for cell := range f.withdrawn {
			var supported compile.CellBits
			for _, g := range f.groups {
				supported |= g.supports[cell]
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

// raiseCells adds the groups' writes to the cells, and reports whether any was new.
func (f *Finder) raiseCells(groups []*group) bool {
	added := map[compile.Cell]compile.CellBits{}
	add := func(g *group, writes map[compile.Cell]compile.CellBits) {
		for cell, bits := range writes {
			if bits &^= f.solver.Cells[cell]; bits != 0 {
				if g.supports == nil {
					g.supports = map[compile.Cell]compile.CellBits{}
				}
				g.supports[cell] |= bits
				added[cell] |= bits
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
	for cell, bits := range added {
		f.solver.Cells[cell] |= bits
		raised = append(raised, cell)
	}
	f.linker.Invalidate(raised)
	return len(raised) > 0
}
