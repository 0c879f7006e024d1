package checks

import (
	"fmt"
	"slices"
	"sync"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Prolog unifies without the occurs check, so a variable that meets a term that contains it becomes a cyclic
// term, on which most code loops. In a head, the clause is usually right and the call is not.
var cyclicTerm = check{
	code: "cyclic-term", severity: diagnostic.Warning,
	explanation: "A variable is unified with a term that contains it.",
	wrong:       "push(Item, Stack, [Item|Stack]).\nmain :- push(a, Stack, Stack).",
	right:       "push(Item, Stack, [Item|Stack]).\nmain :- push(a, [], Stack), print(Stack).",
	goal:        (*callWalker).checkUnification,
	suspicion:   facts.MayCycle, suspect: likelyCycle, examine: (*inquiry).cyclicTerm,
	shown:      onWitness{facts.Loop: shownPath.cyclicTerm},
	mayBeMeant: true, yieldsTo: []*check{&neverSucceeds},
	excuses: func(file *program.File) func(*finding) bool {
		settled := sync.OnceValue(func() bool { return settlesCycles(file) })
		return func(f *finding) bool { return settled() || testsForCycles(file, f.Span.Start) }
	},
}

// maxClimb bounds the calls between a unification in a library and the user's goal that is blamed for it.
const maxClimb = 4

func likelyCycle(step *facts.Step) []int {
	if step.Cycle < facts.Likely {
		return nil
	}
	return []int{}
}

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
		q.report(s.finding(diagnostic.Warning,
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
	// In a grammar rule's terminals, only a witness can name the call that is to blame.
	if !ok && !certain || s.term.Has(syntax.MadeUp) {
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

	if !ok {
		here.a, here.b = -1, -1
	}
	f := cycleFinding(here, severity, q.because(r), p.step().Callee.Key, direct)
	if here.name(here.a) == "" && here.name(here.b) == "" {
		f.rank = 2
	}
	if head, ok := q.site(culprit); ok && !direct {
		f.relate(head, "the call is unified with this head")
	}
	q.explainAlias(&f, r)
	q.report(f)
}

func (p shownPath) cyclicTerm() (finding, bool) {
	// The lists of a grammar rule have no names, so the finding goes to the call that supplies them.
	shown := max(0, slices.IndexFunc(p.stages, func(s stage) bool { return s.name(s.a) != "" }))
	here, callee := p.stages[shown], p.Callee
	if shown > 0 {
		inner := p.stages[shown-1].clause.Head
		callee = program.Key{Name: inner.Name, Arity: len(inner.Args)}
	}
	because := p.because()
	if _, made := p.maker(); !made && shown == len(p.stages)-1 {
		because = ""
	}
	f := cycleFinding(here, p.severity(), because, callee, here.goal != nil && here.goal.Is("=", 2))
	for _, head := range p.entered {
		f.relate(head.site, "the call is unified with this head")
	}
	p.explain(&f, stage.passesAlias, stage.makesAlias)
	return f, true
}

// checkUnification reports `X = f(X)`, which is wrong wherever it stands: it fails, or makes a cycle.
func (w *callWalker) checkUnification(s site) {
	if v, ok := containsItself(s); ok {
		w.report(cycleFinding(stage{s, hop{a: v, b: v}}, diagnostic.Warning, "", program.Key{}, true))
	}
}

// containsItself finds the variable that a goal unifies with a term whose text has it.
func containsItself(s site) (v int, ok bool) {
	for i := 0; i < 2 && s.goal != nil && s.goal.Is("=", 2) && !s.term.Has(syntax.MadeUp); i++ {
		if side, other := s.goal.Args[i], s.goal.Args[1-i]; isVariable(side) && len(other.Args) > 0 && countOccurrences(int(side.Var), other) > 0 {
			return int(side.Var), true
		}
	}
	return 0, false
}

// newVariableAdvice shows how to write a unification that is meant as an assignment.
func newVariableAdvice(s site, v int) string {
	value := s.goal.Args[pick(isVariable(s.goal.Args[0]), 1, 0)]
	return "Use a new variable, as in " + s.freshNames()(s.mention(v)) + pick(isArithmetic(value), " is ", " = ") + s.at(value).excerpt() + "."
}

// cycleFinding words the finding for a unification, or for a call of callee.
func cycleFinding(here stage, severity diagnostic.Severity, because string, callee program.Key, unification bool) finding {
	verb := pick(severity == diagnostic.Warning, "builds", "may build")
	reason := "a variable is bound to a term that contains it"
	if name := here.name(here.a); here.a == here.b && name != "" {
		reason = name + " is unified with a term that contains " + name
		if because != "" && countOccurrences(here.a, here.term) == 1 {
			reason = name + " holds one variable twice" + because + ", and that is bound to a term that contains it"
		}
	} else if here.a != here.b && because == "" {
		reason = "through " + here.both() + ", " + reason
	} else if here.a != here.b {
		reason = here.both() + " have a variable in common" + because + ", and one is made a part of the other"
	}
	if !unification {
		return here.finding(severity, fmt.Sprintf("This call %s a cyclic (endless) term in %s: %s. %s", verb, indicator(callee), reason,
			"Pass separate variables, or compare with == or unify_with_occurs_check/2 there."))
	}
	advice := "Use a new variable, or unify_with_occurs_check/2 if it should fail."
	if v, ok := containsItself(here.site); ok {
		advice = "Mend the variable that is misspelt, or use a new one."
		if countOccurrences(v, here.clause.Head) > 0 || sharedOccurrence(v, exposedTerms(surround(here.goal, nil).before...)...) != nil {
			advice = "If it has a value, this fails: a variable cannot be assigned. " + newVariableAdvice(here.site, v)
		}
	}
	f := here.finding(severity, fmt.Sprintf("This unification %s a cyclic (endless) term: %s. %s", verb, reason, advice))
	f.offerOccursCheck(here.site)
	return f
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

// testsForCycles reports whether the clause at an offset is thinking of cyclic terms.
func testsForCycles(file *program.File, offset int32) bool {
	i := sentenceFrom(file, offset)
	return i < len(file.Sentences) && slices.ContainsFunc([]string{"cyclic_term", "acyclic_term", "rational_trees"}, func(name string) bool {
		return mentions(file.Sentences[i].Term, name)
	})
}

// settlesCycles reports whether a file makes cyclic terms impossible, or loads the library that rests on them.
func settlesCycles(file *program.File) bool {
	return slices.ContainsFunc(file.Sentences, func(s *syntax.Sentence) bool {
		if !s.Term.Is(":-", 1) {
			return false
		}
		goal := s.Term.Args[0]
		return mentions(goal, "coinduction") || goal.Is("set_prolog_flag", 2) && goal.Args[0].Is("occurs_check", 0) && goal.Args[1].Is("true", 0)
	})
}
