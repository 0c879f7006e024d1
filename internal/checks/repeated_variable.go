package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
	"prolog-shlsp/internal/syntax"
)

// Putting one term into every cell of a list does not copy it. If it has unbound variables, as the row of a
// new matrix does, then binding one cell binds them all.

// watchFillingGoal watches `maplist(=(Row), Rows)` and its variations, and `Rows = [Row, Row]`.
func (w *callWalker) watchFillingGoal(goal *syntax.Term) {
	switch {
	case goal.Is("maplist", 2) && len(goal.Args[0].Args) > 0:
		w.watch(goal, atGoal((*inquiry).filledByMaplist))
	case goal.Is("=", 2) && repeatedElement(goal) != nil:
		w.watch(goal, (*inquiry).filledByText)
	}
}

// watchFillingClause watches a head that lists one variable again and again, and a clause that puts an
// argument into a cell and passes it on to itself.
func (w *callWalker) watchFillingClause() {
	head, body := w.clause.clause.Head, w.clause.clause.Body
	if head == nil {
		return
	}
	if repeatedElement(head) != nil {
		w.watch(head, (*inquiry).filledByText)
	}
	for position, argument := range head.Args {
		if argument.Kind != syntax.Variable {
			continue
		}
		stored, passedOn, uses := false, false, 0
		inspect := func(t *syntax.Term) bool {
			stored = stored || t.Is(syntax.ListCell, 2) && sameVariable(t.Args[0], argument) ||
				t.Is("arg", 3) && sameVariable(t.Args[2], argument)
			passedOn = passedOn || t != head && t.Is(head.Name, len(head.Args)) && sameVariable(t.Args[position], argument)
			if sameVariable(t, argument) {
				uses++
			}
			return uses <= 3
		}
		head.Walk(inspect)
		body.Walk(inspect)
		if stored && passedOn && uses == 3 {
			w.watch(argument, func(q *inquiry, visit int32, _ *facts.Run, _ int32) { q.filledByRecursion(visit, position) })
		}
	}
}

// repeatedElement finds a variable that is every element of a list of several, among the arguments of t.
func repeatedElement(t *syntax.Term) *syntax.Term {
	for _, list := range t.Args {
		if list.Is(syntax.ListCell, 2) && list.Args[1].Is(syntax.ListCell, 2) && sameVariable(list.Args[0], list.Args[1].Args[0]) &&
			!slices.ContainsFunc(elements(list), func(e *syntax.Term) bool { return !sameVariable(e, list.Args[0]) }) {
			return list.Args[0]
		}
	}
	return nil
}

// filledByText looks at the last use of the element, which may get its shape or its values after the list.
func (q *inquiry) filledByText(visit int32, run *facts.Run, goal int32) {
	s, ok := q.siteOf(visit, run, goal)
	if !ok || q.variant(visit).Kind == facts.Lifted || repeatedElement(s.term) == nil {
		return
	}
	v, steps := int(repeatedElement(s.term).Var), q.steps(run)
	last := len(steps) - 1
	for last > 0 && !steps[last].Known.Has(v) {
		last--
	}
	// A bare variable written twice is plain to see, and so is meant.
	if last < 1 || steps[last].After == nil || steps[last].After.Ground(v) || steps[last].After.Unbound(v) {
		return
	}
	p := point{visit, run, steps, last}
	r, ok := q.openOrigin(p, v)
	if ok && p.state().Unbound(v) {
		r.maker, ok = &hop{p, v, v}, p.step().Lost == 0 && q.makesOpen(p, v)
	}
	if ok && r.maker != nil {
		q.reportRepeated(s, r, "this list")
	}
}

func (q *inquiry) filledByMaplist(p point, s site) {
	closure := unqualified(s.term.Args[0])
	if l, ok := asLambda(closure); ok && l.shared != nil && (l.body.Is("=", 2) || l.body.Is("true", 0)) {
		closure = l.shared
	} else if !closure.Is("=", 1) && !q.onlyUnifies(q.variant(p.visit).Predicate.Module, closure) {
		return
	}
	q.filled(p, s, slices.Collect(variablesOf(closure).All()))
}

// onlyUnifies reports whether a closure names a predicate such as `same(X, X)`.
func (q *inquiry) onlyUnifies(module program.ModuleID, closure *syntax.Term) bool {
	predicate := q.result.Program.Resolve(module, program.Key{Name: closure.Name, Arity: 2}).Predicate
	if len(closure.Args) != 1 || predicate == nil || len(q.clausesOf(predicate.PredicateID)) != 1 {
		return false
	}
	head, body := predicate.Clauses[0].Head, predicate.Clauses[0].Body
	return body == nil && head.Args[0].Kind == syntax.Variable && countOccurrences(int(head.Args[0].Var), head.Args[1]) > 0 ||
		body != nil && body.Is("=", 2) && body.Args[0].Kind == syntax.Variable && body.Args[1].Kind == syntax.Variable
}

func (q *inquiry) filledByRecursion(visit int32, position int) {
	callee := q.variant(visit).Predicate
	if q.variant(visit).Kind != facts.Source || q.variant(visit).Call().Ground(position) {
		return
	}
	for edge := range q.callsOf(visit) {
		if q.variant(edge.From).Predicate != callee {
			atGoal(func(q *inquiry, p point, s site) {
				if arguments := p.step().Arguments; position < len(arguments) {
					q.filled(p, s, slices.Collect(variablesIn(arguments[position])))
				}
			})(q, edge.From, edge.Run, edge.Goal)
		}
	}
}

// filled reports a goal that puts the variables of element into every cell of another argument.
func (q *inquiry) filled(p point, s site, element []int) {
	step := p.step()
	if step.After == nil {
		return
	}
	for _, v := range element {
		for container := range variablesIn(step.Arguments...) {
			if !step.Known.Has(v) || slices.Contains(element, container) || step.Before.MayShare(v, container) ||
				!step.After.MayShare(v, container) || step.After.Linear(container) {
				continue
			}
			// On cells that have values already, the goal tests that they are equal.
			if _, empty := q.openOrigin(p, container); !empty && step.Before.Unbound(v) {
				continue
			}
			if r, ok := q.openOrigin(p, v); ok {
				q.reportRepeated(s, r, s.mention(container))
				return
			}
		}
	}
}

func (q *inquiry) reportRepeated(s site, r route, container string) {
	severity := diagnostic.Information
	if r.maker != nil && q.certainlyOpen(r) {
		severity = q.severityAlong(r)
	}
	name := s.mention(r.hops[0].a)
	f := s.finding("repeated-variable", severity, fmt.Sprintf(
		"Every cell of %s gets the same %s, which %s, so binding one cell binds them all. Make each cell anew, or with copy_term/2.",
		container, pick(name == "_", "variable", name), pick(severity == diagnostic.Warning, "has unbound variables", "may not be ground")))
	q.explain(&f, r, func(s stage) string { return s.mention(s.a) + " is passed on here" },
		func(s stage) string { return s.mention(s.a) + " gets its unbound variables here" })
	q.findings = append(q.findings, f)
}

// certainlyOpen reports whether a route's maker is length/2 or the like, and no goal binds its variables since.
func (q *inquiry) certainlyOpen(r route) bool {
	maker := r.maker.step()
	if maker.Kind != facts.Unify && !(maker.Kind == facts.Builtin && slices.Contains([]string{"length", "functor"}, maker.Callee.Name)) {
		return false
	}
	for _, h := range r.hops {
		for _, p := range q.earlier(h.point) {
			if p.run == r.maker.run && p.index == r.maker.index {
				break
			}
			if touches(p.step(), h.a) && p.step().Kind != facts.Unify {
				return false
			}
		}
	}
	return true
}
