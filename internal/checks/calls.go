package checks

import (
	"context"
	"slices"

	"prolog-shlsp/internal/checks/witness"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// calls is what a walk over all goals of a module finds, closures and grammar bodies included.
type calls struct {
	read      sources
	found     []*batch
	undefined []undefinedCall
	// watched holds, by clause hash, the goals that a check wants to see in each run.
	watched map[uint64][]watch
	expectations
}

type callWalker struct {
	*calls
	reporter
	names    *names
	wasQuiet map[quietClause]quietWalk
	search   *witness.Search
	clause   site
	// notes counts what has been recorded in calls.
	notes int
}

// walkCalls returns nil if ctx ends first.
func walkCalls(ctx context.Context, p program.Program, module *program.Module, known *names) *calls {
	w := callWalker{
		calls: &calls{read: newSources(), watched: map[uint64][]watch{}},
		names: known, wasQuiet: known.quiet, search: searches.Get().(*witness.Search),
	}
	defer searches.Put(w.search)
	known.program, known.quiet = p, make(map[quietClause]quietWalk, len(known.quiet))
	known.walks++
	walk := func(clauses []*program.Clause, predicate *program.Predicate) {
		modes := hashOfModes(predicate)
		for _, clause := range clauses {
			if w.clause.clause == nil || w.clause.clause.Path != clause.Path {
				w.clause = site{file: w.read.file(p, clause.Path), clause: clause}
			}
			if clause.Body != nil && w.clause.file != nil && ctx.Err() == nil {
				w.clause.clause = clause
				contained(clause.Path, func() { w.walkClause(predicate, quietClause{clause.Hash, modes}) })
			}
		}
	}
	walk(module.Directives, &program.Predicate{PredicateID: program.PredicateID{Module: module.ID}})
	for _, predicate := range module.Predicates {
		walk(predicate.Clauses, predicate)
		w.eachCheck(registry, func(c *check) {
			if c.predicate != nil {
				contained(predicate.Name, func() { c.predicate(&w, predicate) })
			}
		})
	}
	if ctx.Err() != nil {
		known.quiet = w.wasQuiet
		return nil
	}
	known.endWalk()
	w.found = intoBatches(w.findings)
	return w.calls
}

// headOf is the head of a clause in its file.
func (w *callWalker) headOf(clause *program.Clause) site {
	return site{w.read.file(w.names.program, clause.Path), clause, clause.Head}
}

// walkClause checks the current clause, but not for what it lacked last time if nothing that it calls has changed.
func (w *callWalker) walkClause(predicate *program.Predicate, key quietClause) {
	known := w.names
	last, quiet := w.wasQuiet[key]
	if quiet = quiet && !slices.ContainsFunc(last.used, func(m *meaning) bool { return m.changed }); quiet {
		for _, m := range last.used {
			m.walk = known.walks
		}
		if known.quiet[key] = last; !last.noted {
			return
		}
	}
	known.uses++
	known.used = known.used[:0]
	before := w.notes + len(w.findings)
	w.goal(w.clause.clause.Body, predicate.Module, 0)
	w.eachCheck(registry, func(c *check) {
		if c.clause != nil {
			c.clause(w, predicate)
		}
	})
	if quiet || predicate.Rewritten {
		return
	}
	if noted := w.notes+len(w.findings) > before; !w.searchClause(predicate.Module, documentedOutputs(predicate)) {
		known.quiet[key] = quietWalk{slices.Clone(known.used), noted}
	}
}

// goal walks t, which runs in module with extra arguments added.
func (w *callWalker) goal(t *syntax.Term, module program.ModuleID, extra int) {
	for extra == 0 && (isSequence(t) || isChoice(t)) {
		w.goal(t.Args[0], module, 0)
		t = t.Args[1]
	}
	if l, ok := asLambda(t); ok {
		w.offer(t, &meaning{})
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
	return w.names.Qualified(from, name.Name)
}

func (w *callWalker) call(t *syntax.Term, module program.ModuleID, extra int) {
	id := program.PredicateID{Module: module, Key: program.Key{Name: t.Name, Arity: len(t.Args) + extra}}
	m := &meaning{}
	if module != "" {
		m = w.names.lookUp(id)
	}
	if !m.defined && module != "" && !t.Has(syntax.MadeUp) {
		w.notes++
		w.undefined = append(w.undefined, undefinedCall{w.clause.at(t), id})
	}
	if extra == 0 {
		w.offer(t, m)
	}
	if m.predicate == nil {
		if w.expect(t) {
			w.notes++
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

func (w *callWalker) offer(t *syntax.Term, m *meaning) {
	w.eachCheck(registry, func(c *check) {
		if c.goal != nil {
			c.goal(w, t, m)
		}
	})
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
	w.notes++
	// Clauses that differ only in their variables' names have one hash.
	if !slices.ContainsFunc(w.watched[hash], func(old watch) bool { return old.goal == goal.ID && old.clause != w.clause.clause }) {
		w.watched[hash] = append(w.watched[hash], watch{w.current, w.clause.clause, goal.ID, examine})
	}
}
