package checks

import (
	"fmt"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// Goals that run in parallel work on copies, so none sees what another binds, and their answers are only
// unified at the end. That equals running them in turn only if they share no variable.
var dependentGoals = check{
	code: "dependent-goals", severity: diagnostic.Warning,
	explanation: "Goals that run in parallel share a variable, so one cannot see what another binds.",
	wrong:       "main :- concurrent(2, [succ(1, N), print(N)], []).",
	right:       "main :- succ(1, N), concurrent(2, [print(N), print(N)], []).",
	goal:        (*callWalker).watchParallelGoal,
	shown:       onWitness{facts.Dependence: shownPath.dependentGoals},
	mayBeMeant:  true,
}

func (w *callWalker) watchParallelGoal(s site) {
	if isParallel(s.goal) {
		w.watchIn(s, atGoal((*inquiry).dependentGoals))
	}
}

// isParallel goes by the name of an operator such as &. Most systems lack it, so a program that defines it is
// taken to stand in for the parallel one.
func isParallel(g *goals.Goal) bool {
	return g.Extra == 0 && (g.Builtin.Does(builtins.Parallel) ||
		g.Kind == goals.Call && g.Term.Has(syntax.Infix) && builtins.Lookup(g.Term.Name, len(g.Args)).Does(builtins.Parallel))
}

// parallelParts lists the terms that must be independent of each other. A term that is listed twice goes to
// several of the goals.
func parallelParts(g *goals.Goal) (parts []*syntax.Term) {
	b := builtins.Lookup(g.Term.Name, len(g.Args))
	if i := b.Position(builtins.Goals); i >= 0 {
		return elements(g.Args[i])
	}
	if b.Arguments[0].Meta == "0" {
		for _, side := range g.Args {
			for ; side.Is(b.Name, 2); side = side.Args[1] {
				parts = append(parts, side.Args[0])
			}
			parts = append(parts, side)
		}
		return parts
	}
	parts = []*syntax.Term{g.Args[0], g.Args[0]}
	for _, list := range g.Args[1:] {
		for i, element := range elements(list) {
			if i+2 == len(parts) {
				parts = append(parts, &syntax.Term{Kind: syntax.Compound})
			}
			parts[i+2].Args = append(parts[i+2].Args, element)
		}
	}
	return parts
}

func (q *inquiry) dependentGoals(p point, s site) {
	parts := parallelParts(s.goal)
	step := p.step()
	severity, reason := diagnostic.Hint+1, route{}
	for i, first := range parts {
		for a := range setOf(sharedOccurrences(first)).Intersect(step.Known).All() {
			for b := range setOf(sharedOccurrences(parts[i+1:]...)).Intersect(step.Known).All() {
				if severity == diagnostic.Warning || step.Before.Ground(a) || a != b && !step.Before.MayShare(a, b) {
					continue
				}
				r, ok := q.aliasOrigin(p, a, b)
				rank := diagnostic.Hint
				if certainlyShare(step.Before, a, b) {
					rank = q.severityAlong(r)
				} else if ok && !r.assumed {
					rank = diagnostic.Information
				}
				if rank < severity && (ok || rank < diagnostic.Hint) {
					severity, reason = rank, r
				}
			}
		}
	}
	if severity > diagnostic.Hint {
		return
	}
	f := dependenceFinding(stage{s, reason.hops[0]}, severity, q.because(reason))
	q.explainAlias(&f, reason)
	f.cause = place{}
	q.report(f)
}

func (p shownPath) dependentGoals() (finding, bool) {
	f := dependenceFinding(p.stages[0], p.severity(), p.because())
	p.explain(&f, func(stage) string { return "the goals come from this call" }, stage.makesAlias)
	f.cause = place{}
	return f, true
}

func dependenceFinding(here stage, severity diagnostic.Severity, because string) finding {
	certain := severity == diagnostic.Warning
	problem := here.mention(here.a) + " goes to more than one, and " + pick(certain, "is unbound", "may have unbound variables")
	if here.a != here.b {
		problem = here.both() + pick(certain, " have", " may have") + " a variable in common" + because
	} else if because != "" && countOccurrences(here.a, here.term) == 1 && countOccurrences(here.a, here.term.Args[0]) == 0 {
		problem = "two of them have an unbound variable in common" + because
	}
	return here.finding(severity, fmt.Sprintf(
		"These parallel goals %s on each other: %s, so one cannot see what another binds. Bind it first, or run them in turn.",
		pick(certain, "depend", "may depend"), problem))
}
