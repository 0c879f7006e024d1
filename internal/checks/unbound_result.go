package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// A result that nothing binds raises no error: it is printed as _123, or handed to the caller. Where a built-in
// does raise one, unbound-argument has the news, with the same cause.
var unboundResult = check{
	code: "unbound-result", severity: diagnostic.Warning,
	explanation: "A result that is printed or documented is left unbound on some path, or its binding is undone by `\\+`, `forall/2` or `findall/3`.",
	wrong:       "total([], _, _).\ntotal([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).\nmain :- total([1, 2], 0, Sum), print(Sum).",
	right:       "total([], Sum, Sum).\ntotal([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).\nmain :- total([1, 2], 0, Sum), print(Sum).",
	shown:       onWitness{facts.Unset: shownPath.unboundResult},
	yieldsTo:    []*check{&unboundArgument},
}

func (p shownPath) unboundResult() (finding, bool) {
	origin := p.origin()
	loss, found := p.loss()
	if p.Callee.Name == "" {
		// Elsewhere a documented output that stays open may be the answer, as a new variable is.
		// A branch that calls something may be there to raise an error.
		if !found || p.Reason != facts.NoReason || loss.at.goal.Parent == nil || loss.at.goal.Parent.Kind > goals.If || callsOut(loss.at.goal) {
			return finding{}, false
		}
		f := loss.at.finding(diagnostic.Information, fmt.Sprintf("Argument %d is documented as a result, but %s. %s.", p.Argument+1, loss.what, loss.advice))
		return f, true
	}
	if !found || p.Documented {
		return finding{}, false
	}
	shown := p.stages[slices.IndexFunc(p.stages, func(s stage) bool { return s.file == origin.file })]
	f := shown.finding(p.severity(), fmt.Sprintf("%s %s when it is printed here: %s. %s.", capital(shown.mention(shown.a)),
		pick(shown.inside, pick(p.Certain, "holds", "can hold")+" an unbound variable", pick(p.Certain, "is", "can be")+" unbound"), loss.what, loss.advice))
	p.explain(&f, func(s stage) string { return s.mention(s.a) + " has no value in this call" }, nil)
	loss.blame(&f)
	f.through = p.clauses
	return f, true
}

func callsOut(branch *goals.Goal) bool {
	for g := range branch.All() {
		if !g.IsControl() && (g.Builtin == nil || g.Builtin.Library != "") {
			return true
		}
	}
	return false
}

// loss is the place that was to give a variable its value, with what it does instead and how to mend that.
type loss struct {
	at           site
	what, advice string
}

func (l loss) blame(f *finding) {
	f.relateOnce(l.at, l.what)
	f.cause, f.rank = l.at.place(), -1
}

// loss finds why the culprit of a path is unbound.
func (p shownPath) loss() (loss, bool) {
	source, origin := p.source, p.origin()
	switch p.Reason {
	case facts.Left:
		if l, found := lossIn(source.site, source.a, p.trees[source.clause]); found {
			return l, true
		}
		return loss{source.site, source.excerpt() + " leaves " + pick(source.name(source.a) == "_", "an argument", source.mention(source.a)) + " unbound", "Give it its value in that clause"}, true
	case facts.Undone:
		// `\+ \+ Goal` is there to undo them.
		return undoing(source.site), source.goal != nil && negated(source.goal) == nil
	case facts.Constrained:
		return loss{source.site, source.excerpt() + " only narrows its domain", "Call label/1 first, or use #= in the place of arithmetic"}, true
	}
	if origin.goal == nil {
		return lossIn(origin.site, origin.a, p.trees[origin.clause])
	}
	return lossIn(origin.site, origin.a, surround(origin.goal, nil).before...)
}

func undoing(s site) loss {
	name, advice := `\+`, "Find the value with a goal outside it"
	if g := unwrapped(s.goal); g != nil && g.Builtin != nil {
		name = indicator(g.Key())
		if g.Is("forall", 2) {
			advice = "To bind something for each element, use maplist/2"
		} else if g.Builtin.Position(builtins.Collected) >= 0 {
			advice = "Only the collected answers outlive it: take the value from those"
		}
	}
	return loss{s, name + " undoes the bindings of its goals", advice}
}

// lossIn looks among some goals for one that undoes the binding of a variable, or a branch that forgets it.
func lossIn(s site, v int, roots ...*goals.Goal) (loss, bool) {
	has := func(g *goals.Goal) bool { return v >= 0 && countOccurrences(v, g.Written) > 0 }
	ends := func(g *goals.Goal) bool {
		if g.Kind == goals.And {
			g = g.Parts[len(g.Parts)-1]
		}
		return g.Builtin != nil && g.Builtin.Fails
	}
	for g := range exposedGoals(roots...) {
		if slices.ContainsFunc(g.Parts, func(part *goals.Goal) bool {
			return roles(part)&builtins.Undone != 0 && has(part) && !isTest(part) && !isNegation(part)
		}) {
			return undoing(s.atGoal(g)), true
		}
		if g.Kind != goals.Or && (g.Kind != goals.If || len(g.Parts) < 3) || !has(g) {
			continue
		}
		for i, branch := range g.Parts {
			// The first of three parts is a condition, whose bindings the second sees.
			if !has(branch) && !ends(branch) && (g.Kind == goals.Or || i == 2 || i == 1 && !has(g.Parts[0])) && !branch.Term.Has(syntax.MadeUp) {
				return loss{s.atGoal(branch), "the branch " + s.atGoal(branch).excerpt() + " gives " + s.mention(v) + " no value", "Give it one in every branch"}, true
			}
		}
	}
	return loss{}, false
}
