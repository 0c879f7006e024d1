package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Two arguments that look separate may hold one variable. If the callee binds through both, its second
// binding becomes a test of the first, and the call fails or gives a wrong answer. Sharing that the callee
// only reads, or binds from one side as in a difference list, is how Prolog is meant to work.
var aliasedArguments = check{
	code: "aliased-arguments", severity: diagnostic.Warning,
	explanation: "Two arguments share a variable although their text does not show it, and a clause of the callee binds both.",
	wrong:       "corners(point(X), point(X)).\nplace(point(0), point(9)).\nmain :- corners(Low, High), place(Low, High).",
	right:       "corners(point(_), point(_)).\nplace(point(0), point(9)).\nmain :- corners(Low, High), place(Low, High).",
	suspicion:   facts.SharedArguments, suspect: hiddenAliases, examine: (*inquiry).aliasedArguments,
	shown:      onWitness{facts.Alias: shownPath.aliasedArguments},
	mayBeMeant: true, yieldsTo: []*check{&cyclicTerm},
}

// maxBindingDepth bounds the calls through which a binding is looked for.
const maxBindingDepth = 3

// hiddenAliases lists, as position, variable, position, variable, the arguments with no variable in common
// whose sharing the call binds.
func hiddenAliases(step *facts.Step) (found []int) {
	if step.Kind != facts.Call {
		return nil
	}
	for i, first := range step.Arguments {
		for j := i + 1; j < len(step.Arguments); j++ {
			// A callee that lost precision may only seem to bind them.
			if a, b, ok := boundAlias(step, first, step.Arguments[j]); ok && (step.Lost == 0 && step.Doubt == 0 || certainlyShare(step.Before, a, b)) {
				found = append(found, i, a, j, b)
			}
		}
	}
	return found
}

func boundAlias(step *facts.Step, first, second abstract.Term) (a, b int, ok bool) {
	before, after := step.Before, step.After
	for u := range variablesIn(first) {
		if hasVariable(second, u) {
			return 0, 0, false
		}
		for v := range variablesIn(second) {
			// An unbound variable inside the other argument is the open end of a difference list, or a hole to fill.
			if !ok && before.MayShare(u, v) && before.Unbound(u) == before.Unbound(v) && (after == nil || !after.MayShare(u, v) ||
				before.Unbound(u) && before.Unbound(v) && !after.Unbound(u) && !after.Unbound(v)) {
				a, b, ok = u, v, true
			}
		}
	}
	return a, b, ok
}

func (q *inquiry) aliasedArguments(p point, aliases []int) {
	if q.checker.modules[q.variant(p.visit).Predicate.Module] == nil {
		return
	}
	step := p.step()
	for alias := range slices.Chunk(aliases, 4) {
		i, a, j, b := alias[0], alias[1], alias[2], alias[3]
		s, sourced := q.site(p)
		if !sourced || s.name(a) == "" && s.name(b) == "" {
			continue
		}
		binder := q.bindsBoth(step.Callee, i, j)
		if binder == nil {
			continue
		}
		r, ok := q.aliasOrigin(p, a, b)
		if !ok || r.assumed {
			continue
		}
		if m := r.maker; m != nil && m.step().After.Unbound(m.a) != m.step().After.Unbound(m.b) {
			continue // a difference list again
		}
		// Passing one variable twice is a way to ask for equal answers. A witness tells if there are none.
		if r.maker == nil && r.last().a == r.last().b {
			continue
		}
		severity := diagnostic.Information
		if step.Before.Unbound(a) && step.Before.Unbound(b) && certainlyShare(step.Before, a, b) && r.maker != nil {
			severity = q.severityAlong(r)
		}
		f := aliasFinding(stage{s, r.hops[0]}, severity, q.because(r), step.Callee.Key)
		q.explainAlias(&f, r)
		if file := q.read.file(q.result.Program, binder.Path); file != nil {
			f.relateOnce(site{file, binder, binder.Head, nil}, fmt.Sprintf("this clause binds arguments %d and %d", i+1, j+1))
		}
		q.report(f)
		return
	}
}

func (p shownPath) aliasedArguments() (finding, bool) {
	here := p.stages[0]
	f := aliasFinding(here, p.severity(), p.because(), p.Callee)
	p.explain(&f, stage.passesAlias, stage.makesAlias)
	return f, here.name(here.a) != "" || here.name(here.b) != ""
}

func aliasFinding(here stage, severity diagnostic.Severity, because string, callee program.Key) finding {
	return here.finding(severity, fmt.Sprintf(
		"%s %s a variable in common%s. %s binds both, so the call fails unless the two values agree. Give each its own variables, or use copy_term/2.",
		capital(here.both()), pick(severity == diagnostic.Warning, "have", "may have"), because, indicator(callee)))
}

func (q *inquiry) clausesOf(id program.PredicateID) []*program.Clause {
	if q.checker.modules[id.Module] == nil {
		return nil
	}
	if predicate := q.read.predicate(q.result.Program, id); predicate != nil {
		return predicate.Clauses
	}
	return nil
}

// bindsBoth finds a clause that gives values to two arguments, and does not merely make one a part of the other.
func (q *inquiry) bindsBoth(callee program.PredicateID, i, j int) *program.Clause {
	for _, clause := range q.clausesOf(callee) {
		if arguments := clause.Head.Args; j < len(arguments) && !clause.Matching &&
			variablesOf(arguments[i]).Intersect(variablesOf(arguments[j])).Empty() &&
			q.binds(callee.Module, clause, i, maxBindingDepth) && q.binds(callee.Module, clause, j, maxBindingDepth) {
			return clause
		}
	}
	return nil
}

// binds reports whether the text of a clause gives a value to something in an argument.
func (q *inquiry) binds(module program.ModuleID, clause *program.Clause, position, depth int) bool {
	argument := clause.Head.Args[position]
	if argument.Kind != syntax.Variable || countOccurrences(int(argument.Var), clause.Head) > 1 {
		return true
	}
	for g := range exposedGoals(q.tree(clause, module)) {
		at := slices.IndexFunc(g.Args, func(t *syntax.Term) bool { return syntax.SameVariable(t, argument) })
		if at >= 0 && (g.Builtin != nil && mayBind(g.Builtin, at) || g.Predicate != nil && depth > 0 && q.someClauseBinds(g.Predicate.PredicateID, at, depth-1)) {
			return true
		}
	}
	return false
}

func (q *inquiry) someClauseBinds(callee program.PredicateID, position, depth int) bool {
	clauses := q.clausesOf(callee)
	return slices.ContainsFunc(clauses[:min(len(clauses), maxRoutes)], func(c *program.Clause) bool {
		return position < len(c.Head.Args) && q.binds(callee.Module, c, position, depth)
	})
}

// mayBind reports whether a built-in can give a value to an argument, rather than test or need it.
func mayBind(b *builtins.Builtin, position int) bool {
	effect := b.Arguments[position].Effect
	needed := slices.ContainsFunc(b.Needs, func(set []int) bool { return len(set) == 1 && set[0] == position })
	return effect != builtins.Read && effect != builtins.Evaluated && !needed && !b.Does(builtins.Tests)
}
