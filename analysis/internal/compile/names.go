package compile

import (
	"path"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
)

const (
	// modelModule holds the clauses that model built-ins.
	modelModule program.ModuleID = "\x00model"
	// unknownModule is where a goal runs whose qualifier is a variable, or names no module that we have.
	unknownModule program.ModuleID = ""
)

// meaning finds what a goal calls: a predicate with source, a built-in, or neither.
func (l *Linker) meaning(module program.ModuleID, key program.Key) (program.PredicateID, *builtins.Builtin) {
	builtin := builtins.Lookup(key.Name, key.Arity)
	switch {
	case module == modelModule && builtin == nil && modelPredicates()[key] != nil:
		return program.PredicateID{Module: modelModule, Key: key}, nil
	case module == modelModule || module == unknownModule || builtin != nil && builtin.Protected:
		return program.PredicateID{}, builtin
	}
	found := l.program.Resolve(module, key)
	library := found.Library
	if found.Predicate != nil {
		// A library's own calls use the model too, which is more precise than code written for speed.
		home := l.program.Module(found.Predicate.Module)
		if home == nil || !home.Library || builtin == nil || !sameLibrary(builtin.Library, home.Name) {
			return found.Predicate.PredicateID, nil
		}
	}
	if library == "" {
		return program.PredicateID{}, builtin
	}
	builtin = builtins.Lookup(found.Key.Name, found.Key.Arity)
	if builtin != nil && builtin.Dialects == nil && (builtin.Library == "" || sameLibrary(builtin.Library, library)) {
		return program.PredicateID{}, builtin
	}
	if source := l.program.LibraryPredicate(found); source != nil {
		return source.PredicateID, nil
	}
	if builtin != nil && builtin.Dialects != nil {
		return program.PredicateID{}, builtin
	}
	return program.PredicateID{}, nil
}

func sameLibrary(modelled, found string) bool {
	modelled, found = path.Base(modelled), path.Base(found)
	return modelled == found || modelled == "clpfd" && found == "clpz"
}

// named lists the workspace's predicates that a name may stand for in a module.
func (l *Linker) named(module program.ModuleID, name string) (predicates []program.PredicateID) {
	for _, arity := range l.program.Arities(module, name) {
		if found := l.program.Resolve(module, program.Key{Name: name, Arity: arity}); found.Predicate != nil {
			predicates = append(predicates, found.Predicate.PredicateID)
		}
	}
	return predicates
}

func (l *Linker) namedInAnyModule(name string) (predicates []program.PredicateID) {
	for _, module := range l.program.Modules() {
		for _, id := range l.named(module.ID, name) {
			if id.Module == module.ID {
				predicates = append(predicates, id)
			}
		}
	}
	return predicates
}

// resembling lists a module's predicates whose names start or end with a word.
func (l *Linker) resembling(id program.ModuleID, word string) (predicates []program.PredicateID) {
	if module := l.module(id); module != nil {
		for _, p := range module.Predicates {
			if strings.HasPrefix(p.Name, word) || strings.HasSuffix(p.Name, word) {
				predicates = append(predicates, p.PredicateID)
			}
		}
	}
	return predicates
}
