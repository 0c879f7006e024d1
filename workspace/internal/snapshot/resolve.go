package snapshot

import (
	"slices"
	"sync"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/assemble"
	"prolog-shlsp/workspace/internal/link"
)

// Resolve implements program.Program.
func (s *Snapshot) Resolve(from program.ModuleID, key program.Key) program.Resolution {
	if i, ok := s.recipeIndex[from]; ok {
		return s.resolve(s.recipes[i], key)
	}
	if header := s.libraries.facadeHeader(from); header != nil {
		return s.libraries.resolve(header, key)
	}
	if library := s.libraries.owning(from); library != nil && library.module(from) != nil {
		return library.Resolve(from, key)
	}
	return s.autoload(key)
}

func found(r program.Resolution) bool { return r.Predicate != nil || r.Library != "" }

func (s *Snapshot) resolve(recipe *assemble.Recipe, key program.Key) program.Resolution {
	if r := s.inModule(recipe.ID, key); found(r) {
		return r
	}
	scripts := s.sharing
	if recipe.Script != nil {
		scripts = []*link.Unit{recipe.Script}
	}
	if unit := recipe.Unit; unit != nil {
		if unit.Parent != nil {
			return s.Resolve(unit.Parent.ID, key)
		}
		scripts = unit.Scripts
	} else if r := s.besideLoose(recipe, key); found(r) {
		return r
	}
	if r := s.inScripts(scripts, key); found(r) {
		return r
	}
	// A script that loads no module file stays apart from what those add to user.
	if unit := recipe.Unit; unit == nil || !unit.IsScript || slices.Contains(s.sharing, unit) {
		if r := s.inModule(assemble.LooseID(s.prefix, nil, "user"), key); found(r) {
			return r
		}
	}
	if r := s.inModule(assemble.LooseID(s.prefix, recipe.Script, "system"), key); found(r) {
		return r
	}
	return s.autoload(key)
}

// inModule looks at a module's own predicates and its imports.
func (s *Snapshot) inModule(id program.ModuleID, key program.Key) program.Resolution {
	i, ok := s.recipeIndex[id]
	if !ok {
		return program.Resolution{}
	}
	if predicate := s.modules[i].ByKey[key]; predicate != nil {
		return program.Resolution{Predicate: predicate, Key: key}
	}
	if unit := s.recipes[i].Unit; unit != nil {
		return s.at(s.graph.Imported(unit, key, s.defines))
	}
	return program.Resolution{}
}

func (s *Snapshot) defines(unit *link.Unit, key program.Key) bool {
	return s.module(unit.ID).ByKey[key] != nil
}

func (s *Snapshot) at(origin link.Origin) program.Resolution {
	if origin.Unit != nil {
		return program.Resolution{Predicate: s.module(origin.Unit.ID).ByKey[origin.Key], Key: origin.Key}
	}
	return program.Resolution{Library: origin.Library, Key: origin.Key}
}

// besideLoose looks at the rest of a module that no file of the workspace declares.
func (s *Snapshot) besideLoose(recipe *assemble.Recipe, key program.Key) program.Resolution {
	if r := s.inModule(assemble.LooseID(s.prefix, nil, recipe.Name), key); found(r) {
		return r
	}
	if header := s.graph.Library.OfModule(recipe.Name); header != nil {
		return s.libraries.resolve(header, key)
	}
	return program.Resolution{}
}

// inScripts looks in the user modules of the scripts that load a module. Where they disagree, the name
// leads to a library that has no source, so that nothing is claimed of it.
func (s *Snapshot) inScripts(scripts []*link.Unit, key program.Key) (agreed program.Resolution) {
	missing := false
	for _, script := range scripts {
		r := s.inModule(script.ID, key)
		switch {
		case !found(r):
			missing = true
		case found(agreed) && r != agreed:
			return program.Resolution{Library: "the script that loads this module", Key: key}
		default:
			agreed = r
		}
	}
	if otherwise := s.autoload(key); missing && found(agreed) && found(otherwise) && otherwise != agreed {
		return program.Resolution{Library: "the script that loads this module", Key: key}
	}
	return agreed
}

func (s *Snapshot) autoload(key program.Key) program.Resolution {
	if library, ok := s.graph.Library.Autoload(key); ok {
		return s.at(s.graph.InLibrary(library, key, s.defines))
	}
	if builtins.IsHookOfUser(key.Name, key.Arity) && builtins.Lookup(key.Name, key.Arity) == nil {
		return program.Resolution{Library: "module user", Key: key}
	}
	return program.Resolution{}
}

// Qualified implements program.Program.
func (s *Snapshot) Qualified(from program.ModuleID, name string) program.ModuleID {
	recipe := &assemble.Recipe{}
	if i, ok := s.recipeIndex[from]; ok {
		recipe = s.recipes[i]
	} else if library := s.libraries.owning(from); library != nil && library.module(from) != nil {
		return library.Qualified(from, name)
	}
	if name == recipe.Name {
		return from
	}
	unit, header := s.graph.Named(recipe.Unit, name)
	if unit != nil {
		return unit.ID
	}
	for _, script := range []*link.Unit{recipe.Script, nil} {
		id := assemble.LooseID(s.prefix, script, name)
		if module := s.module(id); module != nil && (len(module.Predicates) > 0 || name == "user") {
			return id
		}
	}
	if header != nil {
		return s.libraries.facade(header).ID
	}
	return ""
}

// Arities implements program.Program.
func (s *Snapshot) Arities(from program.ModuleID, name string) (arities []int) {
	if _, ok := s.recipeIndex[from]; !ok {
		if library := s.libraries.owning(from); library != nil && library.module(from) != nil {
			return library.Arities(from, name)
		}
		return nil
	}
	s.arities.once.Do(func() { s.arities.byName = s.indexArities() })
	for _, arity := range s.arities.byName[name] {
		if s.Resolve(from, program.Key{Name: name, Arity: arity}).Predicate != nil {
			arities = append(arities, arity)
		}
	}
	return arities
}

// arityIndex is built on first use, and shared until a module's scope changes.
type arityIndex struct {
	once   sync.Once
	byName map[string][]int
}

// indexArities lists the arities at which each name is defined or imported anywhere.
func (s *Snapshot) indexArities() map[string][]int {
	index := map[string][]int{}
	add := func(key program.Key) {
		if i, known := slices.BinarySearch(index[key.Name], key.Arity); !known {
			index[key.Name] = slices.Insert(index[key.Name], i, key.Arity)
		}
	}
	for _, module := range s.modules {
		for _, predicate := range module.Predicates {
			add(predicate.Key)
		}
	}
	for _, unit := range s.graph.Units {
		for _, imported := range unit.Imports {
			if imported.Filter != nil {
				for key := range imported.Filter.Names {
					add(key)
				}
			}
		}
	}
	return index
}

// LibraryPredicate implements program.Program.
func (s *Snapshot) LibraryPredicate(r program.Resolution) *program.Predicate {
	// A library may pass on what it imports, though hardly through more than a few others.
	const maxSteps = 8
	for range maxSteps {
		if r.Predicate != nil || r.Library == "" {
			break
		}
		r = s.libraries.inside(r.Library, r.Key)
	}
	return r.Predicate
}
