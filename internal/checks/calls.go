package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/builtins"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
	"prolog-shlsp/internal/syntax"
)

// calls is what a walk over all goals of a module finds, closures and grammar bodies included.
type calls struct {
	read     sources
	meanings map[program.PredicateID]meaning
	// qualifiers maps the name in each `name:Goal` to its module.
	qualifiers map[qualifier]program.ModuleID
	found      []*batch
	undefined  []undefinedCall
	// watched holds, by clause hash, the goals that a check wants to see in each run.
	watched map[uint64][]watch
	expectations
}

type qualifier struct {
	from program.ModuleID
	name string
}

// meaning is what a name and arity stand for in a module.
type meaning struct {
	defined bool
	// own is set if the workspace defines it.
	own  bool
	meta []string
}

func meaningOf(p program.Program, id program.PredicateID) (m meaning) {
	builtin, resolution := builtins.Lookup(id.Name, id.Arity), program.Resolution{}
	if builtin == nil || !builtin.Protected {
		resolution = p.Resolve(id.Module, id.Key)
	}
	switch {
	case resolution.Predicate != nil:
		return meaning{true, true, resolution.Predicate.Meta}
	case builtin != nil:
		if slices.ContainsFunc(builtin.Arguments, func(a builtins.Argument) bool { return a.Meta != "" }) {
			for _, argument := range builtin.Arguments {
				m.meta = append(m.meta, argument.Meta)
			}
		}
		m.defined = true
	// A name with a $ is private to the system, and in no catalogue.
	case resolution.Library != "", builtins.Autoloaded(id.Name, id.Arity) != "", strings.HasPrefix(id.Name, "$"):
		m.defined = true
	}
	return m
}

func (c *calls) meansTheSameIn(p program.Program) bool {
	for q, id := range c.qualifiers {
		if p.Qualified(q.from, q.name) != id {
			return false
		}
	}
	for id, old := range c.meanings {
		if now := meaningOf(p, id); now.defined != old.defined || now.own != old.own || !slices.Equal(now.meta, old.meta) {
			return false
		}
	}
	return true
}

type callWalker struct {
	*calls
	program  program.Program
	clause   site
	findings []finding
}

func walkCalls(p program.Program, module *program.Module) *calls {
	w := callWalker{program: p, calls: &calls{
		read: newSources(), meanings: map[program.PredicateID]meaning{}, qualifiers: map[qualifier]program.ModuleID{},
		watched: map[uint64][]watch{},
	}}
	walk := func(clauses []*program.Clause) {
		for _, clause := range clauses {
			if w.clause.clause == nil || w.clause.clause.Path != clause.Path {
				w.clause = site{file: w.read.file(p, clause.Path), clause: clause}
			}
			if clause.Body != nil && w.clause.file != nil {
				w.clause.clause = clause
				w.goal(clause.Body, module.ID, 0)
				w.watchFillingClause()
			}
		}
	}
	walk(module.Directives)
	for _, predicate := range module.Predicates {
		walk(predicate.Clauses)
	}
	w.found = intoBatches(w.findings)
	return w.calls
}

// goal walks t, which runs in module with extra arguments added.
func (w *callWalker) goal(t *syntax.Term, module program.ModuleID, extra int) {
	for extra == 0 && (isSequence(t) || isChoice(t)) {
		w.goal(t.Args[0], module, 0)
		t = t.Args[1]
	}
	if l, ok := asLambda(t); ok {
		if found := lambdaVariables(w.clause.at(t)); found != nil {
			w.findings = append(w.findings, found...)
			w.watchLambda(t)
		}
		w.goal(l.body, module, max(0, extra-len(elements(l.parameters))))
		return
	}
	switch {
	case !t.Callable() || isList(t):
	case t.Is(":", 2):
		w.goal(t.Args[1], w.qualified(module, t.Args[0]), extra)
	case extra == 0 && t.Is(`\+`, 1):
		w.goal(t.Args[0], module, 0)
	default:
		w.call(t, module, extra)
	}
}

// qualified is the module that a qualifier names, or "" if only a run can tell.
func (w *callWalker) qualified(from program.ModuleID, name *syntax.Term) program.ModuleID {
	if name.Kind != syntax.Atom || from == "" {
		return ""
	}
	id := w.program.Qualified(from, name.Name)
	w.qualifiers[qualifier{from, name.Name}] = id
	return id
}

func (w *callWalker) call(t *syntax.Term, module program.ModuleID, extra int) {
	id := program.PredicateID{Module: module, Key: program.Key{Name: t.Name, Arity: len(t.Args) + extra}}
	m, ok := w.meanings[id]
	if !ok && module != "" {
		m = meaningOf(w.program, id)
		w.meanings[id] = m
	}
	if !m.defined && module != "" && !t.Has(syntax.MadeUp) {
		w.undefined = append(w.undefined, undefinedCall{w.clause.at(t), id})
	}
	if extra == 0 {
		w.watchFillingGoal(t)
		w.watchParallelGoal(t, m.own)
	}
	if !m.own {
		w.expect(t)
		if m.defined && extra == 0 && groupedGoal(t) > 0 {
			w.findings = append(w.findings, freeVariables(w.clause.at(t))...)
		}
	}
	for i, argument := range t.Args {
		specifier := ""
		if i < len(m.meta) {
			specifier = m.meta[i]
		}
		switch {
		case len(argument.Args) == 0 && argument.Kind != syntax.Atom:
		case len(specifier) == 1 && '0' <= specifier[0] && specifier[0] <= '9':
			w.goal(argument, module, int(specifier[0]-'0'))
		case specifier == "^":
			for argument.Is("^", 2) {
				argument = argument.Args[1]
			}
			w.goal(argument, module, 0)
		case specifier == "//":
			w.grammarBody(argument, module)
		default:
			if _, ok := asLambda(argument); ok && !t.Is("=", 2) {
				w.goal(argument, "", 0)
			}
		}
	}
}

func (w *callWalker) grammarBody(t *syntax.Term, module program.ModuleID) {
	switch {
	case isSequence(t) || isChoice(t) || t.Is(`\+`, 1):
		for _, part := range t.Args {
			w.grammarBody(part, module)
		}
	case t.Is("{}", 1):
		w.goal(t.Args[0], module, 0)
	case t.Is(":", 2):
		w.grammarBody(t.Args[1], w.qualified(module, t.Args[0]))
	case !t.Is("!", 0) && !t.Is("{}", 0):
		w.goal(t, module, 2)
	}
}

func (w *callWalker) watch(goal *syntax.Term, examine func(*inquiry, int32, *facts.Run, int32)) {
	hash := w.clause.clause.Hash
	// Clauses that differ only in their variables' names have one hash.
	if !slices.ContainsFunc(w.watched[hash], func(old watch) bool { return old.goal == goal.ID && old.clause != w.clause.clause }) {
		w.watched[hash] = append(w.watched[hash], watch{w.clause.clause, goal.ID, examine})
	}
}
