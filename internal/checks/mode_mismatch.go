package checks

import (
	"cmp"
	"fmt"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A PlDoc mode line or `:- mode` declaration says how a predicate may be called. A call that is certain to
// fit none of them is wrong, or else the documentation is.
var modeMismatch = check{
	code: "mode-mismatch", severity: diagnostic.Warning,
	explanation: "A call fits none of the PlDoc mode lines or `:- mode` declarations of a predicate in the workspace.",
	wrong:       "%!  remember(++Key) is det.\nremember(Key) :- print(Key).\nmain :- remember(user(_)).",
	right:       "%!  remember(++Key) is det.\nremember(Key) :- print(Key).\nmain :- remember(user(ann)).",
	visit: func(q *inquiry, visit int32, unit *moduleUnit) {
		if variant := q.variant(visit); unit != nil && unit.modes != 0 && q.calledHere[visit] && variant.Kind == facts.Source {
			if predicate := unit.module.ByKey[variant.Predicate.Key]; predicate != nil && len(predicate.Modes) > 0 {
				q.modeMismatches(visit, predicate.Modes)
			}
		}
	},
}

// breach is an argument of a call that contradicts a mode.
type breach struct {
	position int
	problem  string
	severity diagnostic.Severity
	// reason leads to the clause that leaves a variable unbound, if that is the problem.
	reason *route
}

func (q *inquiry) modeMismatches(visit int32, modes []program.Mode) {
	variant := q.variant(visit)
	call := variant.Call()
	// That a value is not proved to be ground is no news, except in a program of which all is known.
	exact := q.reach.Visits[visit].Doubt == 0
	for _, mode := range modes {
		fits := true
		for i, a := range mode.Arguments {
			fits = fits && !(a.Unbound && !call.Unbound(i) || (a.Ground || a.Indicator == "+") && call.Unbound(i) ||
				a.Ground && (exact || a.Indicator == "++") && !call.Ground(i))
		}
		if fits {
			return
		}
	}
	for edge := range q.callsOf(visit) {
		if !q.answersFor[edge.From] {
			continue
		}
		s, ok := q.siteOf(edge.From, edge.Run, edge.Goal)
		if !ok || s.goal == nil || !worthTracing(unwrapped(s.goal), call, modes[0]) {
			continue
		}
		if p, ok := q.pointAt(edge.From, edge.Run, edge.Goal); ok && p.step().Callee == variant.Predicate {
			q.checkModes(p, s, variant.Predicate)
		}
	}
}

// worthTracing leaves out the common call whose only fault is a variable that is not proved to be ground.
func worthTracing(goal *goals.Goal, call abstract.State, mode program.Mode) bool {
	for i, a := range mode.Arguments {
		written := i < len(goal.Args) && goal.Args[i].Kind != syntax.Variable
		switch {
		case a.Unbound && !call.Unbound(i),
			a.Ground && !call.Ground(i) && (written || a.Indicator == "++"),
			(a.Ground || a.Indicator == "+") && call.Unbound(i):
			return true
		}
	}
	return false
}

func (q *inquiry) checkModes(p point, s site, callee program.PredicateID) {
	predicate := predicateIn(q.result.Program, callee)
	var mildest breach
	var mode program.Mode
	for _, m := range predicate.Modes {
		var worst breach
		for i, argument := range m.Arguments {
			if b := q.breachOf(p, s, i, argument); b.severity != 0 && (worst.severity == 0 || b.severity < worst.severity) {
				worst = b
			}
		}
		if worst.severity == 0 {
			return
		}
		if worst.severity > mildest.severity {
			mildest, mode = worst, m
		}
	}
	// A unit test may break the rules to see the error.
	if s.expects("instantiation_error") {
		return
	}
	argument := mode.Arguments[mildest.position]
	documented := argument.Indicator + argument.Name
	if argument.Type != "" && argument.Indicator != "++" && !argument.Unbound {
		documented += ":" + argument.Type
	}
	f := s.finding(mildest.severity, fmt.Sprintf(
		"Argument %d of %s is documented as %s, but %s%s. Change the call, or add a mode line that allows it.",
		mildest.position+1, indicator(callee.Key), oneLine(documented), mildest.problem,
		pick(len(predicate.Modes) > 1, ", and no other mode fits", "")))
	q.read.file(q.result.Program, mode.Path)
	f.Related = append(f.Related, diagnostic.Related{Path: mode.Path, Span: mode.Span, Message: "the mode is documented here"})
	r := startAt(p, 0, 0)
	if mildest.reason != nil {
		r = *mildest.reason
	}
	q.explain(&f, r, stage.passesOn, stage.makesOpen)
	f.rank = len(r.hops)
	// An output that is documented with a + is one slip in the mode line, however many calls show it.
	if argument.Indicator == "+" && !argument.Ground && (len(r.hops) == 1 || len(r.hops) == 2 && q.variant(p.visit).Predicate == callee) {
		f.cause = place{mode.Path, mode.Span}
	}
	q.report(f)
}

func (q *inquiry) breachOf(p point, s site, position int, mode program.ModeArgument) breach {
	step := p.step()
	if position >= len(step.Arguments) {
		return breach{}
	}
	argument := step.Arguments[position]
	unbound := unboundVariables(step.Before, argument)
	switch {
	case mode.Unbound && !argument.IsVariable:
		return breach{position, "this call gives it a value", diagnostic.Warning, nil}
	case mode.Unbound && (step.Before.Ground(argument.Occurrences[0].Var) || q.givenAShape(p, argument.Occurrences[0].Var)):
		// A value that comes from the head is the matter of whoever passed it, and may have been assumed.
		v := argument.Occurrences[0].Var
		severity := diagnostic.Warning
		if q.reach.Visits[p.visit].Doubt&facts.Assumed != 0 && headPositions(p, v) != nil {
			severity = diagnostic.Information
		}
		return breach{position, s.mention(v) + " already has a value", severity, nil}
	case mode.Ground && unbound != nil, mode.Indicator == "+" && isUnbound(step.Before, argument):
		v := unbound[0]
		// A mode often gives just the usual call of a predicate that can also find the value, or do without it.
		isLoose := step.After != nil && (mode.Indicator == "+" || argument.IsVariable) && !step.After.Unbound(v)
		isIgnored := step.After != nil && mode.Indicator == "+" && argument.IsVariable && s.name(v) == "_"
		// A plain + is also written for any term that is only read, a variable included.
		if !mode.Ground && !isLoose {
			return breach{}
		}
		routes := q.unboundOrigins(p, v)
		if routes == nil {
			return breach{}
		}
		r := slices.MinFunc(routes, func(a, b route) int { return int(q.severityAlong(a)) - int(q.severityAlong(b)) })
		severity := q.severityAlong(r)
		if isLoose || isIgnored {
			severity = diagnostic.Hint
		}
		return breach{position, cmp.Or(s.name(v), "a variable") + pick(argument.IsVariable, "", " in it") + " is unbound", severity, &r}
	case mode.Indicator == "++":
		for v := range variablesIn(argument) {
			if r, ok := q.openOrigin(p, v); ok {
				return breach{position, s.mention(v) + " may hold an unbound variable" + q.because(r), diagnostic.Information, &r}
			}
		}
	}
	return breach{}
}

// givenAShape reports whether a goal that always runs before p unifies v with a compound term.
func (q *inquiry) givenAShape(p point, v int) bool {
	return slices.ContainsFunc(q.earlier(p), func(before point) bool {
		step := before.step()
		if step.Kind != facts.Unify || step.Arguments[0].IsVariable == step.Arguments[1].IsVariable ||
			!slices.ContainsFunc(step.Arguments, func(side abstract.Term) bool { return side.IsVariable && hasVariable(side, v) }) {
			return false
		}
		s, ok := q.site(before)
		return ok && !surround(s.goal, nil).inBranch
	})
}
