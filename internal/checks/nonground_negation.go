package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// `\+ Goal` on an unbound variable asks whether Goal holds for no value at all. If a later goal then gives the
// variable its value, the author almost surely meant to ask about that value.
var nongroundNegation = check{
	code: "nonground-negation", severity: diagnostic.Warning,
	explanation: "`\\+`, `not/1` or `\\=` runs on an unbound variable that a later goal binds.",
	wrong:       "taken(1).\nvacant(Seat) :- \\+ taken(Seat), between(1, 9, Seat).\nmain :- vacant(Seat), print(Seat).",
	right:       "taken(1).\nvacant(Seat) :- between(1, 9, Seat), \\+ taken(Seat).\nmain :- vacant(Seat), print(Seat).",
	clause:      (*callWalker).checkEarlyNegation,
	suspicion:   facts.UnboundNegation, suspect: unboundUnderNegation, examine: (*inquiry).nongroundNegation,
}

func unboundUnderNegation(step *facts.Step) []int {
	if step.Kind != facts.Negation {
		return nil
	}
	return unboundVariables(step.Before, step.Arguments...)
}

func (q *inquiry) nongroundNegation(p point, unbound []int) {
	s, ok := q.site(p)
	if !ok || !isNegation(s.term) && !s.term.Is(`\=`, 2) {
		return
	}
	// `\+ \+ Goal` is the way to try a goal and keep its variables unbound.
	enclosing := surround(s.clause.Body, s.term).enclosing
	if isNegation(s.term) && isNegation(s.term.Args[0]) || len(enclosing) > 0 && isNegation(enclosing[len(enclosing)-1]) {
		return
	}
	for _, v := range unbound {
		if s.name(v) == "" || s.name(v)[0] == '_' || !q.triesValues(p, s, v) {
			continue
		}
		for _, r := range q.unboundOrigins(p, v) {
			if !q.answersFor[r.last().visit] {
				continue
			}
			for i, h := range r.hops {
				if binder, ok := q.laterBinder(h); ok {
					if i > 0 || !searchesByItself(s.term, binder.term) {
						q.reportNegation(s, r, binder, i == 0)
					}
					break
				}
			}
		}
	}
}

// searchesByItself reports whether a negation goes through the values that the later goal gives, as in
// `\+ (file(F), exists(F)), file(F)`.
func searchesByItself(negation, binder *syntax.Term) bool {
	for binder.Is("once", 1) {
		binder = binder.Args[0]
	}
	negated := negation.Args[0]
	return isNegation(negation) && negated.Is(",", 2) && negated.Args[0].Is(binder.Name, len(binder.Args))
}

// triesValues reports whether the negated goal binds v, rather than asking whether it is bound.
func (q *inquiry) triesValues(p point, s site, v int) bool {
	if s.term.Is(`\=`, 2) {
		return true
	}
	var inside []int32
	walkExposed(s.term.Args[0], func(t *syntax.Term) { inside = append(inside, t.ID) })
	return slices.ContainsFunc(p.steps[p.index+1:], func(step facts.Step) bool {
		return slices.Contains(inside, step.Goal) && (step.Kind == facts.Unify && touches(&step, v) || q.stepBinds(&step, v))
	})
}

// stepBinds reports whether a step gives v a value. That v is no longer certain to be unbound is not enough.
func (q *inquiry) stepBinds(step *facts.Step, v int) bool {
	if step.Before == nil || step.After == nil || !step.Known.Has(v) || !step.Before.Unbound(v) || step.After.Unbound(v) || !touches(step, v) {
		return false
	}
	position := slices.IndexFunc(step.Arguments, func(argument abstract.Term) bool { return hasVariable(argument, v) })
	switch {
	case step.Kind == facts.Negation, step.Kind == facts.Builtin && (isTest(step.Callee.Name, step.Callee.Arity) || missingValues(step) != nil):
		return false
	case step.After.Ground(v) || position < 0:
		return true
	case step.Kind == facts.Unify:
		return step.Arguments[position].IsVariable
	}
	clauses := q.clausesOf(step.Callee)
	return clauses == nil || slices.ContainsFunc(clauses[:min(len(clauses), maxRoutes)], func(c *program.Clause) bool {
		return position < len(c.Head.Args) && q.binds(step.Callee.Module, c, position, maxBindingDepth)
	})
}

// laterBinder finds the goal after a hop, in its clause, that binds its variable.
func (q *inquiry) laterBinder(h hop) (binder site, found bool) {
	s, ok := q.site(h.point)
	if !ok {
		return s, false
	}
	for _, goal := range plainGoals(surround(s.clause.Body, s.term).after...) {
		if exposedOccurrence(h.a, goal) == nil {
			continue
		}
		if p, reached := q.pointAt(h.visit, h.run, goal.ID); reached {
			found = q.stepBinds(p.step(), h.a) || readsToken(goal, p.step(), h.a)
		} else if h.step().After == nil {
			found = mayBindByText(goal, h.a) // the negation always fails, so the analysis went no further
		}
		if found {
			return s.at(goal), true
		}
	}
	return s, false
}

// readsToken reports whether a goal is a grammar rule's `[V]`, on a list that may be given.
func readsToken(goal *syntax.Term, step *facts.Step, v int) bool {
	return goal.Is("=", 2) && goal.Has(syntax.MadeUp) && step.After != nil && step.Before.Unbound(v) && !step.After.Unbound(v) &&
		slices.ContainsFunc(elements(goal.Args[1]), func(t *syntax.Term) bool { return t.Kind == syntax.Variable && int(t.Var) == v })
}

func mayBindByText(goal *syntax.Term, v int) bool {
	b := builtins.Lookup(goal.Name, len(goal.Args))
	for i, argument := range goal.Args {
		if countOccurrences(v, argument) > 0 && (b == nil || mayBind(b, i)) {
			return true
		}
	}
	return false
}

// checkEarlyNegation looks at a negation that is the first goal to use an argument, which a table then
// enumerates. No call need be in sight: it goes wrong for any caller that asks for that argument.
func (w *callWalker) checkEarlyNegation(predicate *program.Predicate) {
	head, goals := w.clause.clause.Head, w.clause.clause.Body
	var seen abstract.Set
	for ; head != nil && goals.Is(",", 2); goals = goals.Args[1] {
		negation := goals.Args[0]
		for i, argument := range head.Args {
			v := int(argument.Var)
			if !(negation.Is(`\=`, 2) || isNegation(negation) && w.isTable(negation.Args[0], predicate.Module)) || argument.Kind != syntax.Variable ||
				seen.Has(v) || countOccurrences(v, negation) == 0 || countOccurrences(v, head) > 1 || w.clause.name(v) == "" {
				continue
			}
			later := plainGoals(goals.Args[1])
			first := slices.IndexFunc(later, func(goal *syntax.Term) bool { return exposedOccurrence(v, goal) != nil })
			asked := slices.ContainsFunc(predicate.Modes, func(m program.Mode) bool {
				return i < len(m.Arguments) && slices.Contains([]string{"-", "--", "?"}, m.Arguments[i].Indicator)
			})
			if first >= 0 && w.isTable(later[first], predicate.Module) && (asked || predicate.Modes == nil) {
				severity := diagnostic.Hint
				if asked {
					severity = diagnostic.Information
				}
				name := w.clause.name(v)
				w.report(negationFinding(w.clause.at(negation), severity, "If the caller leaves "+name+" unbound,", name, w.clause.at(later[first])))
			}
		}
		if seen = seen.Union(variablesOf(negation)); len(seen) > 1 {
			return
		}
	}
}

// isTable reports whether a goal calls a predicate that starts with a ground fact.
func (w *callWalker) isTable(goal *syntax.Term, module program.ModuleID) bool {
	if !goal.Callable() {
		return false
	}
	p := w.names.lookUp(program.PredicateID{Module: module, Key: program.Key{Name: goal.Name, Arity: len(goal.Args)}}).predicate
	return p != nil && len(p.Clauses) > 0 && p.Clauses[0].Body == nil && len(p.Clauses[0].Variables) == 0
}

func (q *inquiry) reportNegation(s site, r route, binder site, sameClause bool) {
	name := s.name(r.hops[0].a)
	severity := q.severityAlong(r)
	if !sameClause {
		severity = diagnostic.Information
	}
	f := negationFinding(s, severity, name+" is still unbound here, so", name, binder)
	q.explain(&f, r, func(s stage) string { return s.mention(s.a) + " is unbound in this call" }, nil)
	f.cause = place{}
	q.report(f)
}

func negationFinding(s site, severity diagnostic.Severity, opening, name string, binder site) finding {
	f := s.finding(severity, fmt.Sprintf(
		"%s this fails if any value of %s %s; it only gets its value later, in %s. Put that goal first%s.",
		opening, name, pick(isNegation(s.term), "makes the goal true", "makes the sides equal"), binder.excerpt(),
		pick(isNegation(s.term), ", or use a new variable to mean any value", ", or use dif/2")))
	f.relate(binder, name+" gets its value here")
	return f
}
