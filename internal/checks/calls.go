package checks

import (
	"context"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// calls is what a walk over all goals of a module finds, closures and grammar bodies included.
type calls struct {
	read      sources
	found     []*bundle
	undefined []undefinedCall
	// watched holds, by clause hash, the goals that a check wants to see in each run.
	watched map[uint64][]watch
	expectations
}

type callWalker struct {
	*calls
	reporter
	names    *names
	wasQuiet map[quietClause][]*meaning
	clause   site
	// predicate and tree are those of the clause.
	predicate *program.Predicate
	tree      *goals.Goal
	// witnessTrees holds the trees of the clauses that witnesses pass through.
	witnessTrees map[*program.Clause]*goals.Goal
	// notes counts what has been recorded in calls.
	notes int
}

// walkCalls returns nil if ctx ends first.
func walkCalls(ctx context.Context, result *facts.Result, p resolver, u *moduleUnit) *calls {
	module, known := u.module, u.names
	w := callWalker{
		calls: &calls{read: newSources(), watched: map[uint64][]watch{}},
		names: known, wasQuiet: known.quiet, witnessTrees: map[*program.Clause]*goals.Goal{},
	}
	known.resolver, known.quiet = p, make(map[quietClause][]*meaning, len(known.quiet))
	known.walks++
	walk := func(clauses []*program.Clause, predicate *program.Predicate) {
		modes := hashOfModes(predicate)
		if predicate.Tabled || predicate.Transparent || !isClosed(predicate) {
			modes++
		}
		for _, clause := range clauses {
			if w.clause.clause == nil || w.clause.clause.Path != clause.Path {
				w.clause = site{file: w.read.file(p.program, clause.Path), clause: clause}
			}
			if clause.Body != nil && w.clause.file != nil && ctx.Err() == nil {
				w.clause.clause, w.predicate = clause, predicate
				contained(clause.Path, func() { w.unlessQuiet(quietClause{clause.Hash, modes}, w.walkClause) })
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
	for _, witness := range u.witnesses {
		contained(string(module.ID), func() { w.showWitness(result, witness) })
	}
	if ctx.Err() != nil {
		known.quiet = w.wasQuiet
		return nil
	}
	known.endWalk()
	w.found = intoBundles(w.findings)
	return w.calls
}

// headOf is the head of a clause in its file.
func (w *callWalker) headOf(clause *program.Clause) site {
	return site{w.read.file(w.names.program, clause.Path), clause, clause.Head, nil}
}

// unlessQuiet does some checking, unless that gave nothing last time and no name that it used has changed its meaning.
func (w *callWalker) unlessQuiet(key quietClause, check func()) {
	known := w.names
	if used, quiet := w.wasQuiet[key]; quiet && !slices.ContainsFunc(used, func(m *meaning) bool { return m.changed }) {
		for _, m := range used {
			m.walk = known.walks
		}
		known.quiet[key] = used
		return
	}
	known.uses++
	known.used = known.used[:0]
	before := w.notes + len(w.findings)
	if check(); w.notes+len(w.findings) == before {
		known.quiet[key] = slices.Clone(known.used)
	}
}

// walkClause offers each goal of the current clause to the checks.
func (w *callWalker) walkClause() {
	w.tree = goals.Tree(w.names, w.clause.clause, w.predicate.Module)
	w.tree.Walk(func(g *goals.Goal) bool {
		if g.Doubtful && g.Kind != goals.Lambda {
			return false
		}
		w.eachCheck(registry, func(c *check) {
			if c.goal != nil {
				c.goal(w, w.clause.atGoal(g))
			}
		})
		return true
	})
}

// watchIn asks for a look at the states of a goal, in each run of its clause.
func (w *callWalker) watchIn(s site, examine func(*inquiry, int32, *facts.Run, int32)) {
	hash := s.clause.Hash
	w.notes++
	// Clauses that differ only in their variables' names have one hash.
	if !slices.ContainsFunc(w.watched[hash], func(old watch) bool { return old.goal == s.term.ID && old.clause != s.clause }) {
		w.watched[hash] = append(w.watched[hash], watch{w.current, s.clause, s.term.ID, examine})
	}
}
