package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Prolog answers "false" and does not say where. A goal that fails on every path makes the rest of its clause
// dead, which is no news only where failure is an answer.
var neverSucceeds = check{
	code: "never-succeeds", severity: diagnostic.Warning,
	explanation: "No clause matches a call, or a unification or `is/2` cannot hold.",
	wrong:       "area(square(Side), Area) :- Area is Side * Side.\nmain :- area(sqare(3), Area), print(Area).",
	right:       "area(square(Side), Area) :- Area is Side * Side.\nmain :- area(square(3), Area), print(Area).",
	goal: func(w *callWalker, s site) {
		w.checkLeftOfIs(s)
		w.checkUnevaluatedInput(s)
		if _, ok := containsItself(s); ok {
			w.watchIn(s, atGoal((*inquiry).assignment))
		}
	},
	visit: (*inquiry).unmatchedCall,
	shown: onWitness{facts.Failure: shownPath.neverSucceeds},
}

func (p shownPath) neverSucceeds() (finding, bool) {
	here, blamed := p.origin(), p.stages[0]
	goal := unwrapped(here.goal)
	if goal == nil || p.Testing || mayBeMeantToFail(here.goal) || isTest(goal) || isNegation(goal) || p.readsSetting() || p.dependsOnData() ||
		p.Computed && goal.Is("=", 2) && here.goal.Parent != nil && here.goal.Parent.Kind == goals.Or {
		return finding{}, false
	}
	message := "This call never succeeds: it leads to " + p.failure() + "."
	switch {
	// Two terms that differ on sight are the way to fail, or are for another interpreter.
	case len(p.stages) == 1 && (here.term.Has(syntax.MadeUp) || goal.Is("=", 2) && !goal.Term.Has(syntax.MadeUp) && !slices.ContainsFunc(goal.Args, isVariable) && !sameFunctor(goal.Args[0], goal.Args[1])):
		return finding{}, false
	case len(p.stages) == 1 && (goal.Is("=", 2) || goal.Is("is", 2)):
		message = fmt.Sprintf("This never succeeds: here it is %s %s %s.", p.Values[0], p.Callee.Name, p.Values[1])
		if left := goal.Args[0]; isVariable(left) {
			message += " " + here.mention(int(left.Var)) + " has a value already, and a variable cannot be assigned: use a new one."
		}
	case len(p.stages) == 1:
		message = "This call never succeeds: it is " + p.failure() + "."
	}
	f := here.finding(pick(p.asksTable(), diagnostic.Hint, diagnostic.Warning), message)
	f.relateOnce(blamed.site, "the call gets as far as this goal, which fails")
	for _, head := range p.entered {
		f.relateOnce(head.site, "this clause does not answer it")
	}
	p.explainValue(&f)
	return f, true
}

// failure is the goal to blame with its values.
func (p shownPath) failure() string {
	goal := p.callText()
	if p.entered != nil {
		return goal + ", which no clause of " + indicator(p.Callee) + " answers"
	}
	return goal + ", which fails"
}

// callText writes the Callee with its Values.
func (p shownPath) callText() string {
	name := syntax.QuoteAtom(p.Callee.Name)
	switch b := builtins.Lookup(p.Callee.Name, p.Callee.Arity); {
	case len(p.Values) == 0:
		return name
	case len(p.Values) == 2 && b != nil && (name == "is" || name[0] < 'a'):
		return oneLine(p.Values[0]) + " " + name + " " + oneLine(p.Values[1])
	}
	return name + "(" + oneLine(strings.Join(p.Values, ", ")) + ")"
}

// dependsOnData reports whether a rule fails only for want of facts that fit those which it has just looked up.
func (p shownPath) dependsOnData() bool {
	head := p.origin().clause.Head
	return p.Computed && head != nil && len(head.Args) > 0 && (p.entered == nil || !slices.ContainsFunc(p.entered, func(s stage) bool {
		return slices.ContainsFunc(s.clause.Head.Args, func(t *syntax.Term) bool { return t.Kind == syntax.Compound }) && len(s.clause.Variables) > 0
	}))
}

// asksTable reports whether the goal that fails only asks a table for a constant, as a query or the rule of an expert
// system does. That is news if the constant is nearly there, or if a script was to go on.
func (p shownPath) asksTable() bool {
	here := p.origin()
	if p.callee == nil || (here.clause.Head == nil || len(here.clause.Head.Args) == 0) && surround(here.goal, nil).after != nil ||
		slices.ContainsFunc(p.Values, func(value string) bool { return strings.ContainsAny(value, `(["`) }) {
		return false
	}
	for _, clause := range p.callee.Clauses {
		for i, t := range clause.Head.Args {
			if isVariable(t) || len(t.Args) > 0 || slices.ContainsFunc(p.Values, func(value string) bool {
				return value == t.Name && p.Values[i] != value && !holdsConstant(p.callee, value, p.Values) || oneSlipApart(value, t.Name)
			}) {
				return false
			}
		}
	}
	return true
}

// holdsConstant reports whether a table has the same sort of constant in the column in which a call has one.
func holdsConstant(table *program.Predicate, value string, values []string) bool {
	isNumber := value[0] >= '0' && value[0] <= '9'
	return someHead(table, slices.Index(values, value), func(t *syntax.Term) bool { return t.Callable() != isNumber }) != nil
}

// readsSetting reports whether the goal that fails asks a lone fact, which is there to be edited, for a constant.
func (p shownPath) readsSetting() bool {
	if len(p.entered) != 1 || p.entered[0].clause.Body != nil || p.Callee.Arity != 1 {
		return false
	}
	goal := unwrapped(p.stages[0].goal)
	return goal != nil && len(goal.Args) == 1 && len(goal.Args[0].Args) == 0 && goal.Args[0].Kind == p.entered[0].clause.Head.Args[0].Kind
}

// checkLeftOfIs reports `Year mod 4 is 0`.
func (w *callWalker) checkLeftOfIs(s site) {
	g := s.goal
	if !g.Is("is", 2) || g.Args[0].Kind != syntax.Compound || g.Args[0].Is(syntax.DotCall, 2) || s.term.Has(syntax.MadeUp) {
		return
	}
	left, right := s.at(g.Args[0]), s.at(g.Args[1])
	f := s.finding(diagnostic.Warning, "This never succeeds: is/2 evaluates only its right side, and "+left.excerpt()+" is no number. ")
	if isVariable(right.term) && sharedOccurrence(int(right.term.Var), exposedTerms(surround(g, nil).before...)...) == nil {
		f.Message += "To compute " + right.excerpt() + ", swap the sides; to compare them, use =:=."
	} else {
		f.Message += "To compare two values, use =:=."
		if s.term.Has(syntax.Infix) {
			f.offer("Change to =:=", diagnostic.Edit{Span: syntax.FunctorSpan(s.file.Text, s.term), Text: "=:="})
		}
	}
	f.through = []place{s.place()} // it yields to an unbound variable on the right
	w.report(f)
}

// checkUnevaluatedInput reports `count(N - 1)` in a predicate that stops at a number.
func (w *callWalker) checkUnevaluatedInput(s site) {
	if !w.isRecursive(s.goal) {
		return
	}
	for i, argument := range s.goal.Args {
		sum := w.equalTo(argument)
		if !isArithmetic(sum) && !(sum.Is("/", 2) && sum.Args[1].Kind == syntax.Integer) || !syntax.SameVariable(sum.Args[0], s.clause.Head.Args[i]) {
			continue
		}
		base := someHead(w.predicate, i, func(t *syntax.Term) bool { return t.Kind == syntax.Integer })
		if base == nil || base.Head.Args[i].Name == "0" && sum.Name == "+" ||
			someHead(w.predicate, i, func(t *syntax.Term) bool { return t.Kind == syntax.Compound }) != nil {
			continue
		}
		at, stop := s.at(sum), w.headOf(base)
		f := at.finding(diagnostic.Warning, fmt.Sprintf("%s is passed as a term, not as its value, so it never matches %s. Compute it first: %s is %s.",
			at.excerpt(), stop.excerpt(), s.freshNames()(s.mention(int(sum.Args[0].Var))), at.excerpt()))
		f.relateOnce(s, "it is passed here")
		f.relate(stop, "this clause wants a number")
		w.report(f)
	}
}

// assignment reports `Pile = [Box|Pile]` where Pile has a value.
func (q *inquiry) assignment(p point, s site) {
	if v, _ := containsItself(s); p.step().Known.Has(v) && p.state().Ground(v) {
		name := s.mention(v)
		f := s.finding(diagnostic.Warning, fmt.Sprintf("This never succeeds: %s has a value already, and a variable cannot be assigned. %s", name, newVariableAdvice(s, v)))
		q.relateEntry(&f, p.visit)
		q.report(f)
	}
}
