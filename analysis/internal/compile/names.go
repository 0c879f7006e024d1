package compile

import (
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// modelModule holds the clauses that model built-ins.
	modelModule program.ModuleID = "\x00model"
	// unknownModule is where a goal runs whose qualifier is a variable, or names no module that we have.
	unknownModule program.ModuleID = ""
)

// meaning finds what a goal calls: a predicate with source, a built-in, or neither.
func (l *Linker) meaning(module program.ModuleID, key program.Key) goals.Callee {
	if module != modelModule {
		return goals.Resolve(l.program, module, key)
	}
	if builtin := builtins.Lookup(key.Name, key.Arity); builtin != nil {
		return goals.Callee{Builtin: builtin}
	}
	return goals.Callee{Predicate: modelPredicates()[key]}
}

// Resolve implements goals.Scope. Of a predicate it gives only the name, which is all that its question covers.
func (c *compiler) Resolve(module program.ModuleID, key program.Key) goals.Callee {
	q := c.ask(module, subject{topic: meaningOf, key: key})
	return goals.Callee{Predicate: q.named, Builtin: q.builtin}
}

// Qualifier implements goals.Scope.
func (c *compiler) Qualifier(module program.ModuleID, t *syntax.Term) program.ModuleID {
	switch {
	case t.Kind == syntax.Variable:
		return c.modules[t.Var]
	case t.Kind == syntax.Atom && module != modelModule:
		return program.ModuleID(c.ask(c.context(module), subject{topic: moduleNamed, key: program.Key{Name: t.Name}}).text)
	}
	return unknownModule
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
