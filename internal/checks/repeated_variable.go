package checks

import (
	"cmp"
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// Putting one term into every cell of a list does not copy it. If it has unbound variables, as the row of a
// new matrix does, then binding one cell binds them all.
var repeatedVariable = check{
	code: "repeated-variable", severity: diagnostic.Warning,
	explanation: "Every cell of a term gets the same non-ground term, so binding one cell binds them all.",
	wrong:       "board(Rows) :- length(Rows, 3), length(Row, 3), maplist(=(Row), Rows).",
	right:       "board(Rows) :- length(Rows, 3), maplist(row, Rows).\nrow(Row) :- length(Row, 3).",
	goal:        (*callWalker).watchFillingGoal,
	shown:       onWitness{facts.Repeat: shownPath.repeatedVariable},
	mayBeMeant:  true,
}

// watchFillingGoal watches `maplist(=(Row), Rows)` and its variations. A witness shows the other ways to fill a term.
func (w *callWalker) watchFillingGoal(s site) {
	if filler(s.goal) != nil {
		w.watchIn(s, atGoal((*inquiry).filledByMaplist))
	}
}

// filler is the term that a call of maplist/2 unifies with every element, or nil.
func filler(g *goals.Goal) *syntax.Term {
	if !g.Is("maplist", 2) {
		return nil
	}
	switch closure := unwrapped(g.Parts[0]); {
	case isCopiedLambda(closure) && (closure.Parts[0].Is("=", 2) || closure.Parts[0].Is("true", 0)):
		return goals.SplitLambda(closure.Term).Free
	case closure.Term.Is("=", 1):
		return closure.Term
	}
	return nil
}

func (q *inquiry) filledByMaplist(p point, s site) {
	step, element := p.step(), slices.Collect(variablesOf(filler(s.goal)).All())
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
			if r, ok := q.openOrigin(p, v); ok && !isBoundByNameLater(p, v) {
				q.reportRepeated(s, r, s.mention(container))
				return
			}
		}
	}
}

// isBoundByNameLater reports whether the clause goes on to give v its value, and so to all cells at once.
func isBoundByNameLater(p point, v int) bool {
	return slices.ContainsFunc(p.steps[p.index+1:], func(step facts.Step) bool {
		return step.Kind != facts.Exit && step.After != nil && slices.Contains(slices.Collect(variablesIn(step.Arguments...)), v) &&
			(step.After.Ground(v) || step.Before.Unbound(v) && !step.After.Unbound(v))
	})
}

func (q *inquiry) reportRepeated(s site, r route, container string) {
	severity := diagnostic.Information
	if r.maker != nil && q.certainlyOpen(r) {
		severity = q.severityAlong(r)
	}
	f := repeatFinding(stage{s, r.hops[0]}, severity, container)
	q.explain(&f, r, stage.passesOn, stage.makesOpen)
	q.report(f)
}

func (p shownPath) repeatedVariable() (finding, bool) {
	here := p.stages[0]
	// A clause that comes back to the element by name knows that there is only one.
	for t := range occurrences(here.clause.Source.Term) {
		if int(t.Var) == here.a && t.Start >= here.term.End && here.goal != nil {
			return finding{}, false
		}
	}
	f := repeatFinding(here, p.severity(), cmp.Or(here.name(here.b), "the term"))
	p.explain(&f, stage.passesOn, stage.makesOpen)
	return f, true
}

// filledArgument is the position of the filled term in its clause's head, or -1.
func (p shownPath) filledArgument() int {
	here := p.stages[0]
	if here.clause.Head == nil {
		return -1
	}
	return slices.IndexFunc(here.clause.Head.Args, func(t *syntax.Term) bool {
		return t.Kind == syntax.Variable && int(t.Var) == here.b || here.term == here.clause.Head && countOccurrences(here.a, t) > 1
	})
}

func (s stage) passesOn() string  { return s.mention(s.a) + " is passed on here" }
func (s stage) makesOpen() string { return s.mention(s.a) + " gets its unbound variables here" }

func repeatFinding(here stage, severity diagnostic.Severity, container string) finding {
	name := here.name(here.a)
	if name == "_" || name == "" {
		name = "term"
	}
	return here.finding(severity, fmt.Sprintf(
		"Every cell of %s gets the same %s, which %s, so binding one cell binds them all. Make each cell anew, or with copy_term/2.",
		container, name, pick(severity == diagnostic.Warning, "has unbound variables", "may have unbound variables")))
}

func makesNewVariables(b *builtins.Builtin) bool {
	i := b.Position(builtins.Built)
	return i >= 0 && b.Arguments[i].Effect == builtins.Fresh
}

// certainlyOpen reports whether a route's maker is length/2 or the like, and no goal binds its variables since.
func (q *inquiry) certainlyOpen(r route) bool {
	maker := r.maker.step()
	if maker.Kind != facts.Unify && !(maker.Kind == facts.Builtin && makesNewVariables(builtins.Lookup(maker.Callee.Name, maker.Callee.Arity))) {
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
