package link

import (
	"slices"

	"prolog-shlsp/workspace/internal/outline"
)

// spread records that start loads unit. The cap keeps the work linear.
func spread(start, unit *Unit, children map[*Unit][]*Unit, starts func(*Unit) *[]*Unit) {
	const maxStarts = 16
	known := starts(unit)
	if len(*known) == maxStarts || slices.Contains(*known, start) {
		return
	}
	*known = append(*known, start)
	for _, imported := range unit.Imports {
		if imported.Unit != nil && !imported.Unit.IsScript && imported.Unit.Library == "" {
			spread(start, imported.Unit, children, starts)
		}
	}
	for _, child := range children[unit] {
		spread(start, child, children, starts)
	}
}

// sharesProgram reports whether some file that nothing loads brings in both units.
func (u *Unit) sharesProgram(other *Unit) bool {
	return slices.ContainsFunc(u.programs, func(start *Unit) bool { return slices.Contains(other.programs, start) })
}

// userImport is what a module imports into user, from where every module of its program inherits it.
type userImport struct {
	by *Unit
	Import
}

// inheritFromUser gives those imports to each module of a program that has no script to stand for user.
func (l *linker) inheritFromUser() {
	for _, imported := range l.userImports {
		imported.list, imported.Loading = List{}, outline.Loading{Spec: imported.Spec, Filter: imported.Filter, Autoload: true}
		for _, unit := range l.graph.Units {
			if unit != imported.by && unit != imported.Unit && unit.Library == "" && unit.sharesProgram(imported.by) {
				unit.Imports = append(unit.Imports, imported.Import)
			}
		}
	}
}
