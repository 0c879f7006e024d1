package link

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/prolog/program"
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
	relays := map[*Unit]*Unit{}
	for _, imported := range l.userImports {
		imported.list, imported.Loading = List{}, outline.Loading{Spec: imported.Spec, Filter: imported.Filter, Reexport: true}
		for _, start := range imported.by.programs {
			if relays[start] == nil {
				relays[start] = &Unit{}
				l.graph.Relays = append(l.graph.Relays, relays[start])
			}
			relays[start].Imports = append(relays[start].Imports, imported.Import)
		}
	}
	for _, relay := range l.graph.Relays {
		// An importer's hash covers the ID.
		relay.ID, relay.index = program.ModuleID(fmt.Sprint(hashUnit(relay))), newImportIndex(relay)
	}
	for _, unit := range l.graph.Units {
		for _, start := range unit.programs {
			if relay := relays[start]; relay != nil && unit.Library == "" {
				unit.Imports = append(unit.Imports, Import{Unit: relay, Loading: outline.Loading{Autoload: true}})
			}
		}
	}
}

// scriptForModules makes the user of a program that starts at a module, once that loads a plain file into it.
func (p *player) scriptForModules() *Unit {
	start := p.program.start
	script := p.newUnit(start.Path, start.Path+"#user", "user", p.options.Dialect)
	script.IsScript, script.Imports = true, []Import{{Unit: start}}
	return script
}
