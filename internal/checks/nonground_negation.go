package checks

import (
	"fmt"
	"iter"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// `\+ Goal` on an unbound variable asks whether Goal holds for no value at all. If a later goal then gives the
// variable its value, the author almost surely meant to ask about that value.
var nongroundNegation = check{
	code: "nonground-negation", severity: diagnostic.Warning,
	explanation: "`\\+`, `\\=`, `==` or `\\==` runs on an unbound variable that a later goal binds or needs.",
	wrong:       "taken(1).\nvacant(Seat) :- \\+ taken(Seat), between(1, 9, Seat).\nmain :- vacant(Seat), print(Seat).",
	right:       "taken(1).\nvacant(Seat) :- between(1, 9, Seat), \\+ taken(Seat).\nmain :- vacant(Seat), print(Seat).",
	goal:        (*callWalker).checkEarlyNegation,
	suspicion:   facts.UnboundTest, suspect: unboundUnderNegation, examine: (*inquiry).nongroundNegation,
}

func unboundUnderNegation(step *facts.Step) []int {
	if step.Kind == facts.Builtin && builtins.Lookup(step.Callee.Name, step.Callee.Arity).Compares() {
		return unboundVariables(step.Before, slices.DeleteFunc(slices.Clone(step.Arguments), func(t abstract.Term) bool { return !t.IsVariable })...)
	}
	if step.Kind != facts.Negation {
		return nil
	}
	return unboundVariables(step.Before, step.Arguments...)
}

// negated is the goal that g negates, or nil.
func negated(g *goals.Goal) *goals.Goal {
	if len(g.Parts) == 1 && roles(g.Parts[0])&builtins.Negated != 0 {
		return g.Parts[0]
	}
	return nil
}

func isNegation(g *goals.Goal) bool { return negated(g) != nil || g.Is(`\=`, 2) }

func (q *inquiry) nongroundNegation(p point, unbound []int) {
	s, ok := q.site(p)
	if !ok || s.goal == nil {
		return
	}
	// `\+ \+ Goal` is the way to try a goal and keep its variables unbound.
	if s = s.atGoal(unwrapped(s.goal)); !isNegation(s.goal) && !s.goal.Builtin.Compares() || roles(s.goal)&builtins.Negated != 0 || negated(s.goal) != nil && isNegation(negated(s.goal)) {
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
			q.followNegation(s, r)
		}
	}
}

// followNegation looks along the route of an unbound variable for the goal that binds it too late, or needs it.
func (q *inquiry) followNegation(s site, r route) {
	// To compare an argument with == is the way to leave it unbound if it is.
	if s.goal.Builtin.Compares() && (len(r.hops) > 1 || r.assumed) && (mayBeMeantToFail(s.goal) || !allVariables(s.goal.Args)) {
		return
	}
	for i, h := range r.hops {
		if binder, ok := q.laterBinder(h); ok {
			// A program that treats variables as data compares those that its own goals have given it.
			if s.goal.Builtin.Compares() && (i > 0 || sharedOccurrence(r.hops[0].a, exposedTerms(surround(s.goal, nil).before...)...) != nil) {
				return
			}
			if i > 0 || !searchesByItself(s.goal, binder.goal) {
				q.reportNegation(s, r, binder, i == 0)
			}
			return
		}
	}
	origin, sourced := q.site(r.last().point)
	if v := r.hops[0].a; !sourced || r.assumed || !isNegation(s.goal) || mayBeMeantToFail(s.goal) || origin.goal == nil ||
		len(r.hops) > 1 && (origin.clause == s.clause || countOccurrences(v, s.clause.Head) == 0 || countOccurrences(v, s.clause.Body) > countOccurrences(v, s.term)) {
		return
	}
	around := surround(origin.goal, nil)
	if use := sharedOccurrence(r.last().a, append(exposedTerms(around.after...), around.beside...)...); use != nil {
		name := s.name(r.hops[0].a)
		f := s.finding(q.severityAlong(r), fmt.Sprintf(
			"%s is unbound here, and a negation never gives it a value: it fails if any value %s. Put a goal that goes through the values of %s first.",
			name, pick(negated(s.goal) != nil, "makes the goal true", "makes the sides equal"), name))
		f.relate(origin.at(use), "its value is needed here")
		q.explain(&f, r, func(s stage) string { return s.mention(s.a) + " is unbound in this call" }, nil)
		f.cause = place{}
		q.report(f)
	}
}

// searchesByItself reports whether a negation goes through the values that the later goal gives, as in
// `\+ (file(F), exists(F)), file(F)`.
func searchesByItself(negation, binder *goals.Goal) bool {
	inside := negated(negation)
	return inside != nil && inside.Kind == goals.And && inside.Parts[0].Callee == binder.Callee
}

// triesValues reports whether the negated goal binds v, rather than asking whether it is bound.
func (q *inquiry) triesValues(p point, s site, v int) bool {
	if negated(s.goal) == nil {
		return true
	}
	var inside []int32
	for g := range exposedGoals(negated(s.goal)) {
		inside = append(inside, g.Term.ID, g.Written.ID)
	}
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
	case step.Kind == facts.Negation, step.Kind == facts.Builtin && (builtins.Lookup(step.Callee.Name, step.Callee.Arity).Does(builtins.Tests) || missingValues(step) != nil):
		return false
	case step.After.Ground(v) || position < 0:
		return true
	case step.Kind == facts.Unify:
		return step.Arguments[position].IsVariable
	}
	return q.clausesOf(step.Callee) == nil || q.someClauseBinds(step.Callee, position, maxBindingDepth)
}

// usersOf yields the goals that have a variable among their own terms, and can bind it for what follows.
func usersOf(v int, roots []*goals.Goal) iter.Seq[*goals.Goal] {
	return func(yield func(*goals.Goal) bool) {
		for g := range exposedGoals(roots...) {
			if !isWrapper(g) && sharedOccurrence(v, ownTerms(g)...) != nil && !yield(g) {
				return
			}
		}
	}
}

// laterBinder finds the goal after a hop, in its clause, that binds its variable.
func (q *inquiry) laterBinder(h hop) (binder site, found bool) {
	s, ok := q.site(h.point)
	if !ok {
		return s, false
	}
	for goal := range usersOf(h.a, surround(s.goal, nil).after) {
		if p, reached := q.pointOf(h.visit, h.run, goal); reached {
			found = q.stepBinds(p.step(), h.a) || readsToken(goal, p.step(), h.a)
		} else if h.step().After == nil {
			found = mayBindByText(goal, h.a) // the negation always fails, so the analysis went no further
		}
		if found {
			return s.atGoal(goal), true
		}
	}
	return s, false
}

// readsToken reports whether a goal is a grammar rule's `[V]`, on a list that may be given.
func readsToken(goal *goals.Goal, step *facts.Step, v int) bool {
	return goal.Is("=", 2) && goal.Term.Has(syntax.MadeUp) && step.After != nil && step.Before.Unbound(v) && !step.After.Unbound(v) &&
		slices.ContainsFunc(elements(goal.Args[1]), func(t *syntax.Term) bool { return t.Kind == syntax.Variable && int(t.Var) == v })
}

func mayBindByText(goal *goals.Goal, v int) bool {
	for i, argument := range goal.Args {
		if countOccurrences(v, argument) > 0 && (goal.Builtin == nil || mayBind(goal.Builtin, i)) {
			return true
		}
	}
	return false
}

// checkEarlyNegation looks at a negation that is the first goal to use an argument, which a table then
// enumerates. No call need be in sight: it goes wrong for any caller that asks for that argument.
func (w *callWalker) checkEarlyNegation(s site) {
	head := s.clause.Head
	if head == nil || !s.goal.Is(`\=`, 2) && !isTable(unwrapped(negated(s.goal))) || s.goal.Parent != w.tree || w.tree.Kind != goals.And {
		return
	}
	around := surround(s.goal, nil)
	for i, argument := range head.Args {
		v := int(argument.Var)
		if argument.Kind != syntax.Variable || countOccurrences(v, s.term) == 0 || countOccurrences(v, head) > 1 || s.name(v) == "" ||
			slices.ContainsFunc(around.before, func(g *goals.Goal) bool { return countOccurrences(v, g.Written) > 0 }) {
			continue
		}
		asked := slices.ContainsFunc(w.predicate.Modes, func(m program.Mode) bool {
			return i < len(m.Arguments) && slices.Contains([]string{"-", "--", "?"}, m.Arguments[i].Indicator)
		})
		for first := range usersOf(v, around.after) {
			if isTable(first) && (asked || w.predicate.Modes == nil) {
				w.report(negationFinding(s, pick(asked, diagnostic.Information, diagnostic.Hint), "If the caller leaves "+s.name(v)+" unbound,", s.name(v), s.atGoal(first)))
			}
			break
		}
	}
}

// isTable reports whether a goal calls a predicate that starts with a ground fact.
func isTable(g *goals.Goal) bool {
	return g != nil && g.Predicate != nil && len(g.Predicate.Clauses) > 0 && g.Predicate.Clauses[0].Body == nil && len(g.Predicate.Clauses[0].Variables) == 0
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
	if s.goal.Builtin.Compares() {
		f := s.finding(severity, fmt.Sprintf("%s this compares the variable and not its value, which it only gets later, in %s. Put that goal first%s.",
			opening, binder.excerpt(), pick(s.goal.Is(`\==`, 2), ", or use dif/2", "")))
		f.relate(binder, name+" gets its value here")
		return f
	}
	f := s.finding(severity, fmt.Sprintf(
		"%s this fails if any value of %s %s; it only gets its value later, in %s. Put that goal first%s.",
		opening, name, pick(negated(s.goal) != nil, "makes the goal true", "makes the sides equal"), binder.excerpt(),
		pick(negated(s.goal) != nil, ", or use a new variable to mean any value", ", or use dif/2")))
	f.relate(binder, name+" gets its value here")
	return f
}
