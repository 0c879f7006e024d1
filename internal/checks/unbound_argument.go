package checks

import (
	"cmp"
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A built-in that needs a value raises an instantiation error on an unbound variable. The cause is the
// clause that introduces the variable and binds it too late or never, which may be several calls away.
var unboundArgument = check{
	code: "unbound-argument", severity: diagnostic.Warning,
	explanation: "A built-in needs a value and gets an unbound variable, so it raises an instantiation error.",
	wrong:       "seconds(Minutes, Seconds) :- Seconds is Minutes * 60.\nmain :- seconds(Minutes, 120), print(Minutes).",
	right:       "seconds(Minutes, Seconds) :- Seconds is Minutes * 60.\nmain :- seconds(2, Seconds), print(Seconds).",
	goal:        (*callWalker).checkReassignment,
	suspicion:   facts.UnboundInput, suspect: missingValues, examine: (*inquiry).unboundArgument,
	shown: onWitness{facts.Lack: shownPath.unboundArgument},
}

// missingValues lists the unbound variables that make a built-in raise an error.
func missingValues(step *facts.Step) []int {
	b := builtins.Lookup(step.Callee.Name, step.Callee.Arity)
	if step.Kind != facts.Builtin || b == nil || len(step.Arguments) != len(b.Arguments) {
		return nil
	}
	unboundIn := func(i int) []int { return unboundVariables(step.Before, step.Arguments[i]) }
	var missing []int
	for _, i := range b.Lacks(func(i int) bool { return isUnbound(step.Before, step.Arguments[i]) }, func(i int) bool { return unboundIn(i) != nil }) {
		missing = append(missing, unboundIn(i)...)
	}
	return missing
}

func (q *inquiry) unboundArgument(p point, missing []int) {
	// Of several unbound variables, the one that is nearest to its cause is the surest. But where a value for
	// any of them would do, the farthest decides.
	routes, anyWouldDo := q.unboundOrigins(p, missing[0]), needsOneOf(p.step())
	for _, v := range missing[1:] {
		others := q.unboundOrigins(p, v)
		if anyWouldDo && (others == nil || routes != nil && len(others[0].hops) > len(routes[0].hops)) ||
			!anyWouldDo && others != nil && (routes == nil || len(others[0].hops) < len(routes[0].hops)) {
			routes = others
		}
	}
	if !anyWouldDo {
		missing = nil
	}
	for _, r := range routes {
		if !q.answersFor[r.last().visit] {
			continue
		}
		stages := q.stages(r)
		if len(stages) == 0 || expectsError(stages) || definesItsOwn(stages[0].file, p.step().Callee.Key) {
			continue
		}
		severity := q.severityAlong(r)
		if origin := stages[len(stages)-1]; len(r.hops) > 1 && origin.caught("instantiation_error") {
			severity = diagnostic.Information
		}
		// Which clause a call takes is then known least of all. A witness shows it where it can be told.
		if severity == diagnostic.Information && !r.assumed && (q.reach.Visits[r.last().visit].Doubt != 0 || q.passesGuard(r)) {
			severity = diagnostic.Hint
		}
		if r.last().isPartOfArgument() && r.last().visit != p.visit {
			severity = diagnostic.Hint
		}
		lack := lack{stages: stages, builtin: p.step().Callee.Key, alternatives: missing, documented: r.assumed}
		lack.backwards = lack.builtin.Name == "is" && !isUnbound(p.state(), p.step().Arguments[0])
		origin := stages[len(stages)-1]
		lack.loss, _ = lossIn(origin.site, origin.a, surround(origin.goal, nil).before...)
		f := lack.finding(severity)
		q.explain(&f, r, lack.passes, nil)
		if lack.loss.what != "" {
			f.relateOnce(lack.loss.at, lack.loss.what)
		}
		q.report(f)
	}
}

func (p shownPath) unboundArgument() (finding, bool) {
	lack := lack{stages: p.stages, builtin: p.Callee, documented: p.Documented}
	if loss, found := p.loss(); found {
		lack.loss = loss
	}
	f := lack.finding(p.severity())
	p.explain(&f, lack.passes, nil)
	if lack.loss.what != "" {
		f.relateOnce(lack.loss.at, lack.loss.what)
		f.rank = -1
	} else if origin := p.origin(); origin.a >= 0 {
		if at := sharedOccurrence(origin.a, exposedTerms(surround(origin.goal, nil).before...)...); at != nil {
			f.relateOnce(origin.at(at), "this "+pick(p.Certain, "leaves", "can leave")+" a variable unbound")
		}
	}
	return f, !expectsError(p.stages) && !definesItsOwn(p.stages[0].file, p.Callee)
}

// checkReassignment reports `N is N + 1`, which raises an error if N is unbound, and otherwise fails.
func (w *callWalker) checkReassignment(s site) {
	goal := s.goal
	if !goal.Is("is", 2) {
		return
	}
	result, sum := goal.Args[0], goal.Args[1]
	if sum.Is("+", 2) && syntax.SameVariable(result, sum.Args[1]) || (sum.Is("+", 2) || sum.Is("-", 2)) && syntax.SameVariable(result, sum.Args[0]) && sum.Args[1].Name != "0" {
		name := s.mention(int(result.Var))
		w.report(s.finding(diagnostic.Warning, fmt.Sprintf(
			"%s is on both sides of is/2. Without a value it raises an instantiation error, and a value that it has never changes. Use a new variable, as in %s is %s.",
			name, s.freshNames()(name), s.at(sum).excerpt())))
		w.findings[len(w.findings)-1].rank = -1
	}
}

// expectsError reports whether a clause on the way names the error, as a test or a handler does.
func expectsError(stages []stage) bool {
	return slices.ContainsFunc(stages, func(s stage) bool {
		return s.expects("instantiation_error") || s.name(s.a) == "_" && s.caught("instantiation_error")
	})
}

// needsOneOf reports whether a value for any one of the missing variables would do.
func needsOneOf(step *facts.Step) bool {
	needs := builtins.Lookup(step.Callee.Name, step.Callee.Arity).Needs
	return slices.ContainsFunc(needs, func(set []int) bool { return len(set) > 1 })
}

// lack is an unbound variable on its way from the clause that introduces it, the last stage, to a built-in.
type lack struct {
	stages  []stage
	builtin program.Key
	// alternatives lists the variables at the built-in of which any one would do.
	alternatives []int
	documented   bool
	// backwards is set if is/2 has a value on its left.
	backwards bool
	// loss is what has left the variable unbound, if that is known.
	loss loss
}

func (l lack) isBuiltin(s stage) bool {
	goal := unwrapped(s.goal)
	return s.term == l.stages[0].term && goal != nil && (goal.Is(l.builtin.Name, l.builtin.Arity) || goal.Kind == goals.Variable)
}

func (l lack) passes(s stage) string {
	return s.mention(s.a) + pick(l.isBuiltin(s), " needs a value here", " has no value in this call")
}

func (l lack) finding(severity diagnostic.Severity) finding {
	// The finding belongs in the file of its cause, which is the one to mend.
	origin := l.stages[len(l.stages)-1]
	index := slices.IndexFunc(l.stages, func(s stage) bool { return s.file == origin.file })
	shown := l.stages[index]
	certain, direct := severity == diagnostic.Warning, l.isBuiltin(shown)

	subject := shown.mention(shown.a) + pick(certain, " is", " can be") + " unbound here"
	advice := "Give " + origin.mention(origin.a) + " its value first"
	if shown.inside {
		subject = shown.mention(shown.a) + pick(certain, " holds", " can hold") + " an unbound variable here"
	}
	if origin.inside {
		advice = "Give everything in " + origin.mention(origin.a) + " a value first"
	} else if origin.name(origin.a) == "_" {
		advice = "Pass a value in place of the _"
	}
	if direct && len(l.alternatives) > 1 {
		var names []string
		for _, v := range l.alternatives {
			names = append(names, shown.mention(v))
		}
		subject, advice = enumerate(names)+pick(certain, " are", " can be")+" unbound here", "Give one of them its value first"
	}
	if origin.term != shown.term {
		subject += " when reached from " + origin.excerpt()
	}
	better, fix := l.advice()
	advice = cmp.Or(better, advice)
	if l.documented {
		subject += " in the documented mode"
		advice += ", or mend the mode line"
	}
	f := shown.finding(severity, fmt.Sprintf("%s, so %s %s an instantiation error%s. %s.",
		capital(subject), indicator(l.builtin), pick(direct, "raises", "inside this call raises"), pick(l.loss.what != "", ": "+l.loss.what, ""), advice))
	if fix.Edits != nil && shown.term == l.stages[0].term {
		f.offer(fix.Title, fix.Edits...)
	}
	return f
}

// advice tells the mend for the mistakes that the text shows, with a fix if there is only one.
func (l lack) advice() (string, diagnostic.Fix) {
	at, origin := l.stages[0], l.stages[len(l.stages)-1]
	goal := unwrapped(at.goal)
	if l.loss.what != "" {
		return l.loss.advice, diagnostic.Fix{}
	}
	if l.isBuiltin(at) && goal.Is("is", 2) && isVariable(goal.Args[1]) && goal.Args[0].Kind == syntax.Compound {
		return "is/2 computes only from right to left: swap its sides", swap("Swap the sides", at.at(goal.Args[0]), at.at(goal.Args[1]))
	}
	for later := range usersOf(origin.a, surround(origin.goal, nil).after) {
		if origin.inside || !mayBindByText(later, origin.a) {
			continue
		}
		var fix diagnostic.Fix
		if parts := later.Parent.Parts; origin.term == at.term && later.Parent == at.goal.Parent && slices.Index(parts, later) == slices.Index(parts, at.goal)+1 &&
			(!at.goal.Is("is", 2) || variablesOf(at.goal.Args[0]).Intersect(variablesOf(later.Written)).Empty()) {
			fix = swap("Swap the two goals", at.at(at.goal.Written), at.at(later.Written))
		}
		if head := origin.clause.Head; head != nil && head.Is(later.Term.Name, len(later.Args)) {
			return "Make the recursive call first: it gives " + origin.mention(origin.a) + " its value", fix
		}
		if later.Builtin != nil || len(l.stages) == 1 {
			return "Put " + origin.atGoal(later).excerpt() + " first, if that gives " + origin.mention(origin.a) + " its value", fix
		}
		break
	}
	switch {
	case l.isBuiltin(at) && isComparison(goal) && len(l.stages) > 1 && !origin.inside && slices.ContainsFunc(goal.Args, isVariable) && !goal.Is("=:=", 2):
		return "A comparison only tests a number: pass one, or use between/3 to go through them", diagnostic.Fix{}
	case l.isBuiltin(at) && (l.backwards || goal.Is("=:=", 2) && !isVariable(goal.Args[0])):
		return "Arithmetic does not solve for " + at.mention(at.a) + ": give it its value first, or use #= from library(clpfd)", diagnostic.Fix{}
	case l.isBuiltin(at) && goal.Is("=:=", 2) && int(goal.Args[0].Var) == at.a:
		return "=:= only compares: to compute " + at.mention(at.a) + ", use is/2", diagnostic.Fix{}
	}
	return "", diagnostic.Fix{}
}

// swap makes the fix that exchanges two terms, the earlier first, unless their text has brackets or is not their own.
func swap(title string, a, b site) diagnostic.Fix {
	if a.term.Has(syntax.MadeUp|syntax.Parenthesised|syntax.NonTerminal) || b.term.Has(syntax.MadeUp|syntax.Parenthesised|syntax.NonTerminal) || a.term.End > b.term.Start {
		return diagnostic.Fix{}
	}
	return diagnostic.Fix{Title: title, Edits: []diagnostic.Edit{{Span: a.term.Span, Text: b.text()}, {Span: b.term.Span, Text: a.text()}}}
}
