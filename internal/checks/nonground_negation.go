package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/builtins"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/syntax"
)

// `\+ Goal` on an unbound variable asks whether Goal holds for no value at all. If a later goal then gives the
// variable its value, the author almost surely meant to ask about that value.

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
		if s.name(v) == "" || s.name(v)[0] == '_' || !triesValues(p, s, v) {
			continue
		}
		for _, r := range q.unboundOrigins(p, v) {
			for i, h := range r.hops {
				if binder, ok := q.laterBinder(h); ok {
					q.reportNegation(s, r, binder, i == 0)
					break
				}
			}
		}
	}
}

// triesValues reports whether the negated goal binds v, rather than asking whether it is bound.
func triesValues(p point, s site, v int) bool {
	if s.term.Is(`\=`, 2) {
		return true
	}
	var inside []int32
	walkExposed(s.term.Args[0], func(t *syntax.Term) { inside = append(inside, t.ID) })
	return slices.ContainsFunc(p.steps[p.index+1:], func(step facts.Step) bool {
		return slices.Contains(inside, step.Goal) && stepBinds(&step, v)
	})
}

func stepBinds(step *facts.Step, v int) bool {
	if step.Before == nil || step.After == nil || !step.Known.Has(v) || !step.Before.Unbound(v) || !touches(step, v) {
		return false
	}
	if step.Kind == facts.Builtin && (isTest(step.Callee.Name, step.Callee.Arity) || missingValues(step) != nil) {
		return false
	}
	return step.Kind == facts.Unify || !step.After.Unbound(v) && step.Kind != facts.Negation
}

// laterBinder finds the goal after a hop, in its clause, that binds its variable.
func (q *inquiry) laterBinder(h hop) (binder site, found bool) {
	s, ok := q.site(h.point)
	if !ok {
		return s, false
	}
	for _, goals := range surround(s.clause.Body, s.term).after {
		walkExposed(goals, func(goal *syntax.Term) {
			if found || !goal.Callable() || isSequence(goal) || isChoice(goal) || exposedOccurrence(h.a, goal) == nil {
				return
			}
			if p, reached := q.pointAt(h.visit, h.run, goal.ID); reached {
				found = stepBinds(p.step(), h.a)
			} else if h.step().After == nil {
				found = mayBindByText(goal, h.a) // the negation always fails, so the analysis went no further
			}
			binder = s.at(goal)
		})
	}
	return binder, found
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

func (q *inquiry) reportNegation(s site, r route, binder site, sameClause bool) {
	name := s.name(r.hops[0].a)
	severity := q.severityAlong(r)
	if !sameClause {
		severity = diagnostic.Information
	}
	f := s.finding("nonground-negation", severity, fmt.Sprintf(
		"%s is still unbound here, so this fails if any value of %s %s; it only gets its value later, in %s. Put that goal first%s.",
		name, name, pick(isNegation(s.term), "makes the goal true", "makes the sides equal"), binder.excerpt(),
		pick(isNegation(s.term), ", or use a new variable to mean any value", ", or use dif/2")))
	f.relate(binder, "it gets its value here")
	q.explain(&f, r, func(s stage) string { return s.mention(s.a) + " is unbound in this call" }, nil)
	f.cause = place{}
	q.findings = append(q.findings, f)
}
