package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/syntax"
)

// Prolog unifies without the occurs check, so a variable that meets a term that contains it becomes a cyclic
// term, on which most code loops. In a head, the clause is usually right and the call is not.

// maxClimb bounds the calls between a unification in a library and the user's goal that is blamed for it.
const maxClimb = 4

func (q *inquiry) cyclicTerm(p point, _ []int) {
	if s, ok := q.site(p); ok && p.step().Kind == facts.Unify {
		q.cycleAt(p, s, p)
		return
	}
	q.budget = searchBudget
	blamed, seen := q.nearestGoals(p.visit, maxClimb, map[int32]bool{}), false
	for _, caller := range blamed {
		s, _ := q.site(caller)
		q.cycleAt(caller, s, p)
		seen = true
	}
	// A given entry has no text to blame.
	if s, ok := q.site(p); ok && !seen && p.step().Cycle == facts.Certain {
		q.findings = append(q.findings, s.finding("cyclic-term", diagnostic.Warning,
			"The entry's arguments unify with this head only as a cyclic term. Compare with == or unify_with_occurs_check/2 instead."))
	}
}

// nearestGoals lists the goals of the workspace that call a visit, directly or through code with no source.
func (q *inquiry) nearestGoals(visit int32, depth int, seen map[int32]bool) (goals []point) {
	seen[visit] = true
	for caller := range q.callers(visit) {
		if _, ok := q.site(caller); ok {
			goals = append(goals, caller)
		} else if depth > 0 && !seen[caller.visit] {
			goals = append(goals, q.nearestGoals(caller.visit, depth-1, seen)...)
		}
	}
	return goals
}

// cycleAt reports the unification at culprit on the goal at p, which is that unification or leads to it.
func (q *inquiry) cycleAt(p point, s site, culprit point) {
	certain, direct := culprit.step().Cycle == facts.Certain, p.run == culprit.run && p.index == culprit.index
	r, ok := q.cycleReason(p, certain)
	if !ok && !certain {
		return
	}
	here := stage{s, r.hops[0]}
	severity := diagnostic.Information
	switch {
	case certain && direct && (!ok || here.a == here.b):
		severity = diagnostic.Warning // whatever the variable holds, this either fails or makes a cycle
	case !ok || r.assumed:
		severity = diagnostic.Hint
	case certain:
		severity = q.severityAlong(r)
	}
	if severity == diagnostic.Hint && !certain {
		return
	}

	verb := pick(severity == diagnostic.Warning, "builds", "may build")
	reason := "a variable meets a term that contains it"
	if ok && here.a == here.b {
		reason = s.mention(here.a) + " meets a term that contains " + pick(s.name(here.a) == "", "it", s.name(here.a))
	} else if ok {
		reason = here.both() + " share a variable" + q.because(r) + ", and one is made a part of the other"
	}
	var f finding
	if direct {
		f = s.finding("cyclic-term", severity, fmt.Sprintf("This unification %s a cyclic term: %s. %s", verb, reason,
			"Use a new variable, or unify_with_occurs_check/2 if it should fail."))
		f.offerOccursCheck(s)
	} else {
		f = s.finding("cyclic-term", severity, fmt.Sprintf("This call %s a cyclic term in %s: %s. %s", verb, indicator(p.step().Callee.Key), reason,
			"Pass separate variables, or compare with == or unify_with_occurs_check/2 there."))
		if head, ok := q.site(culprit); ok {
			f.relate(head, "the call is unified with this head")
		}
	}
	q.explainAlias(&f, r)
	q.findings = append(q.findings, f)
}

// cycleReason finds the two occurrences in a goal that best explain a cycle.
func (q *inquiry) cycleReason(p point, certain bool) (best route, found bool) {
	step := p.step()
	best = startAt(p, 0, 0)
	variables := slices.Compact(slices.Sorted(variablesIn(step.Arguments...)))
	var sure, possible [][2]int
	for i, a := range variables {
		for _, b := range variables[i:] {
			switch {
			case a == b && (!repeats(step, a) || step.Before.Ground(a)), a != b && !step.Before.MayShare(a, b):
			case step.Kind == facts.Unify && !onBothSides(step, a, b):
			case a == b && certain || certainlyShare(step.Before, a, b):
				sure = append(sure, [2]int{a, b})
			default:
				possible = append(possible, [2]int{a, b})
			}
		}
	}
	pairs := append(sure, possible...)
	for _, pair := range pairs[:min(len(pairs), maxRoutes)] {
		r, ok := q.aliasOrigin(p, pair[0], pair[1])
		if ok && !r.assumed {
			return r, true
		}
		if ok && !found {
			best, found = r, true
		}
	}
	return best, found
}

func onBothSides(step *facts.Step, a, b int) bool {
	left, right := step.Arguments[0], step.Arguments[1]
	return hasVariable(left, a) && hasVariable(right, b) || hasVariable(left, b) && hasVariable(right, a)
}

func (f *finding) offerOccursCheck(s site) {
	const name = "unify_with_occurs_check"
	operator := syntax.FunctorSpan(s.file.Text, s.term)
	if !s.term.Is("=", 2) || !s.term.Has(syntax.Infix) || s.file.Text[operator.Start:operator.End] != "=" {
		return // written by a translation, or as =(A, B)
	}
	for s.file.Text[operator.Start-1] == ' ' {
		operator.Start--
	}
	f.offer("Use "+name+"/2", insertion(s.term.Start, name+"("), diagnostic.Edit{Span: operator, Text: ","}, insertion(s.term.End, ")"))
}
