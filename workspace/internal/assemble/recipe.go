// Package assemble builds modules from the items of files.
package assemble

import (
	"cmp"
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/source"
)

// Recipe says what goes into one module.
type Recipe struct {
	ID   program.ModuleID
	Name string
	// Unit is nil for a module that no file declares, which `Name:Head` clauses make.
	Unit *link.Unit
	// Script is the program that such a module belongs to. It is nil for one that all share.
	Script *link.Unit
	Parts  []Part
	// Expansions holds those of other modules that may apply.
	Expansions []*source.Expansion
	// Hash covers all but the content of the files.
	Hash digest.Sum
}

// Part is a piece of a file, loaded into Owner. If that is another module, only what names this one counts.
type Part struct {
	link.Piece
	Owner *link.Unit
}

// Files returns a file of the graph by its path.
type Files func(path string) *source.File

// Outward covers what Recipes knows of a file beyond the graph.
func Outward(file *source.File) (sum digest.Sum) {
	for _, expansion := range file.Expansions {
		sum = sum.Sum(expansion.Hash)
	}
	for name := range file.Qualified {
		sum += digest.Sum(0).Text(name)
	}
	return sum
}

// LooseID returns the ID of a module that no file declares. Script may be nil.
func LooseID(prefix string, script *link.Unit, name string) program.ModuleID {
	if script != nil {
		prefix += script.Path
	}
	return program.ModuleID(prefix + "#" + name)
}

// Recipes lists the modules of a graph by ID. The user module that module files share is always among them.
func Recipes(graph *link.Graph, prefix string, files Files) []*Recipe {
	shared := &Recipe{ID: LooseID(prefix, nil, "user"), Name: "user"}
	byID := map[program.ModuleID]*Recipe{shared.ID: shared}
	for _, unit := range graph.Units {
		recipe := &Recipe{ID: unit.ID, Name: unit.Name, Unit: unit, Script: unit.Script()}
		for _, piece := range unit.Pieces {
			recipe.Parts = append(recipe.Parts, Part{piece, unit})
		}
		byID[unit.ID] = recipe
	}
	for _, unit := range graph.Units {
		for _, piece := range unit.Pieces {
			for name := range files(piece.Path).Qualified {
				id := LooseID(prefix, unit.Script(), name)
				if target, _ := graph.Named(unit, name); target != nil {
					id = target.ID
				}
				if byID[id] == nil {
					byID[id] = &Recipe{ID: id, Name: name, Script: unit.Script()}
				}
				if id != unit.ID {
					byID[id].Parts = append(byID[id].Parts, Part{piece, unit})
				}
			}
		}
	}
	inheritExpansions(graph, byID, files)
	recipes := slices.SortedFunc(maps.Values(byID), func(a, b *Recipe) int { return cmp.Compare(a.ID, b.ID) })
	for _, recipe := range recipes {
		recipe.Hash = recipe.hash()
	}
	return recipes
}

func (r *Recipe) hash() (sum digest.Sum) {
	if r.Unit != nil {
		sum = r.Unit.Hash
	}
	for _, part := range r.Parts {
		sum = sum.Text(part.Path).Int(part.From).Int(part.To).Text(part.Consulted).Bools(part.Conditional).Text(string(part.Owner.ID))
	}
	for _, expansion := range r.Expansions {
		sum = sum.Sum(expansion.Hash)
	}
	return sum
}

// inheritExpansions gives the expansions of user and system to every module that may be loaded after them,
// and those of any module to its tests.
func inheritExpansions(graph *link.Graph, recipes map[program.ModuleID]*Recipe, files Files) {
	dependents := map[*link.Unit][]*link.Unit{}
	for _, unit := range slices.Concat(graph.Units, graph.Relays) {
		dependents[unit.Parent] = append(dependents[unit.Parent], unit)
		for _, imported := range unit.Imports {
			dependents[imported.Unit] = append(dependents[imported.Unit], unit)
		}
	}
	for _, definer := range graph.Units {
		local, global := expansionsOf(definer, files)
		for _, unit := range dependents[definer] {
			if unit.Parent == definer {
				recipes[unit.ID].Expansions = append(recipes[unit.ID].Expansions, local...)
			}
		}
		// The expansions of Prolog's own libraries are known by their directives, or keep the meaning.
		if len(global) == 0 || definer.Library != "" || definer.Name == "plunit" {
			continue
		}
		for _, unit := range affectedBy(graph, definer, dependents) {
			if recipe := recipes[unit.ID]; recipe != nil {
				recipe.Expansions = append(recipe.Expansions, global...)
			}
		}
	}
}

func expansionsOf(unit *link.Unit, files Files) (local, global []*source.Expansion) {
	seen := map[string]bool{}
	for _, piece := range unit.Pieces {
		if seen[piece.Path] {
			continue
		}
		seen[piece.Path] = true
		for _, expansion := range files(piece.Path).Expansions {
			if module := cmp.Or(expansion.Module, unit.Name); module == "user" || module == "system" {
				global = append(global, expansion)
			} else {
				local = append(local, expansion)
			}
		}
	}
	return local, global
}

func affectedBy(graph *link.Graph, definer *link.Unit, dependents map[*link.Unit][]*link.Unit) []*link.Unit {
	affected, seen := []*link.Unit{definer}, map[*link.Unit]bool{definer: true}
	add := func(unit *link.Unit) {
		if !seen[unit] && unit.Library == "" {
			seen[unit], affected = true, append(affected, unit)
		}
	}
	for i := 0; i < len(affected); i++ {
		for _, unit := range dependents[affected[i]] {
			add(unit)
		}
	}
	// What the definer itself imports is nearly always loaded before its expansions are.
	if !definer.IsScript {
		for _, imported := range definer.Imports {
			seen[imported.Unit] = true
		}
	}
	for _, unit := range graph.Units {
		if slices.ContainsFunc(unit.Scripts, func(script *link.Unit) bool { return slices.Contains(definer.Scripts, script) }) {
			add(unit)
		}
	}
	return affected[1:]
}
