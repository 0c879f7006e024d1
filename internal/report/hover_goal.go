package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// cycleVerdicts each complete a sentence about a unification.
var cycleVerdicts = [...]phrase{
	facts.Safe:   say("is safe without the occurs check: it cannot build a cyclic term."),
	facts.Unsure: say("is not proved safe without the occurs check: its sides may share a variable, or may both repeat one."),
	facts.Likely: say("may build a cyclic term: a variable meets a term that may contain it. ",
		code("unify_with_occurs_check/2"), " would fail instead."),
	facts.Certain: say("builds a cyclic term on some call, unless it fails. ",
		code("unify_with_occurs_check/2"), " would always fail there."),
}

func worstCycle(g *goal) (worst facts.Cycle) {
	for _, m := range g.moments {
		worst = max(worst, m.step().Cycle)
	}
	return worst
}

func (g *goal) is(kind facts.StepKind) bool {
	return slices.ContainsFunc(g.moments, func(m moment) bool { return m.step().Kind == kind })
}

func (e *Explainer) explainGoal(c *clause, g *goal) (d document) {
	to, key := g.callee(), g.node.Key()
	if len(g.moments) == 0 && !g.isClosure() {
		if note := c.whyNoFacts(g); note != nil {
			e.introduce(&d, to, key, longDoc)
			d.paragraph(note)
			return d
		}
	}
	if len(g.moments) == 0 || g.isClosure() || len(g.Args) == 0 && to.Predicate != nil {
		return e.explainCallee(to, key, c.Path)
	}
	unifies := g.is(facts.Unify)
	if unifies || !to.Known() {
		d.prolog(c.source.excerpt(g.Span, 2*excerptLength))
	} else {
		e.introduce(&d, to, key, shortDoc)
	}
	if unifies {
		d.paragraph(strong("This unification"), " ", cycleVerdicts[worstCycle(g)])
	}
	what, subjects := "Variable", c.variableSubjects(g.Term)
	if g.standsFor != nil {
		// The analysis does not track the variable that holds the goal.
		known := g.known()
		subjects = slices.DeleteFunc(c.variableSubjects(&syntax.Term{Kind: syntax.Compound, Args: []*syntax.Term{g.standsFor, g.Term}}),
			func(s subject) bool { return !known.Has(s.term.Occurrences[0].Var) })
	}
	if (to.Builtin == nil || g.Has(syntax.NonTerminal) && subjects == nil) && !unifies && g.Callable() {
		what, subjects = "Argument", c.argumentSubjects(g)
	}
	change := g.change(subjects)
	d.paragraph(e.targets(g))
	if unifies {
		d.table(change, what, "Before", "After")
	} else {
		d.table(change, what, "On this call", "On success")
		d.paragraph(c.independence(g))
	}
	d.paragraph(g.coverage())
	e.explainBasis(&d, e.goalBasis(c, g, change))
	return d
}

// whyNoFacts explains a goal that has no steps, where the reason is certain.
func (c *clause) whyNoFacts(g *goal) phrase {
	switch {
	case c.skipped:
		return say(notAnalysed)
	case c.isUnreached():
		return say(notReached)
	}
	for _, earlier := range c.goals[:slices.Index(c.goals, g)] {
		succeeds := func(m moment) bool { return m.step().After != nil }
		if earlier.leadsTo(g) && len(earlier.moments) > 0 && !slices.ContainsFunc(earlier.moments, succeeds) {
			return say("Not reached: ", c.source.quote(earlier.Span, c.Path), " never succeeds.")
		}
	}
	return nil
}

// argumentSubjects labels each argument by its text, and those that a grammar rule hides by their role.
func (c *clause) argumentSubjects(g *goal) []subject {
	const labelLength = 20
	subjects := make([]subject, len(g.Args))
	for i, arg := range g.Args {
		label := say(code(c.source.excerpt(arg.Span, labelLength)))
		if arg.Kind == syntax.Variable {
			label = say(c.Variables[arg.Var])
		}
		if g.Has(syntax.NonTerminal) && i >= len(g.Args)-2 {
			label = say([]string{"(rest)", "(input)"}[len(g.Args)-1-i])
		} else if label.String() == "" {
			label = say(code(c.source.excerpt(arg.Span, labelLength)))
		}
		subjects[i] = termSubject(label, arg)
	}
	return subjects
}

// targets names what a meta-call was followed to.
func (e *Explainer) targets(g *goal) phrase {
	var names []phrase
	seen := map[program.Key]bool{g.node.Key(): true}
	for _, m := range g.moments {
		if to := m.step().Callee; to.Name != "" && to.Name != g.Name && !seen[to.Key] && m.step().Kind != facts.Unify {
			seen[to.Key] = true
			names = append(names, say(e.predicateName(to)))
		}
	}
	if names == nil || g.node.Kind == goals.Call && g.node.Specifier(0) != "//" {
		return nil
	}
	return say("It calls ", list(names, maxNames), ".")
}

// coverage says that a table sums up several runs of the clause.
func (g *goal) coverage() phrase {
	calls := map[string]bool{}
	for _, m := range g.moments {
		if m.trace.use.Kind == facts.Source {
			calls[stateKey(m.trace.use.Call())] = true
		}
	}
	switch len(calls) {
	case 0, 1:
		return nil
	case 2:
		return say("This holds in both call patterns that come here.")
	}
	return say("This holds in all ", len(calls), " call patterns that come here.")
}

// independence tells whether a goal and the one before it have a variable in common when the first starts.
func (c *clause) independence(g *goal) phrase {
	first := g.previous
	if first == nil || len(first.moments) == 0 || first.Span == g.Span || first.isCut() {
		return nil
	}
	earlier := c.variablesBefore(first)
	left := termSubject(nil, first.Term).term.Occurrences
	var inLeft, culprits abstract.Set
	for _, o := range left {
		inLeft.Add(o.Var)
	}
	right := termSubject(nil, g.Term).term.Occurrences
	sure := true
	for _, m := range first.moments {
		step := m.step()
		leftKnown := inLeft.Within(step.Known)
		related := step.Before.Related(inLeft.Intersect(step.Known))
		for _, o := range right {
			switch {
			case !step.Known.Has(o.Var):
				// A variable that has not occurred yet shares with nothing.
				sure = sure && !earlier.Has(o.Var)
			case related.Has(o.Var):
				culprits.Add(o.Var)
			case !step.Before.Ground(o.Var):
				sure = sure && leftKnown
			}
		}
	}
	other := code(c.source.excerpt(first.Span, excerptLength))
	if !culprits.Empty() {
		return say(strong("May depend"), " on ", other, " before it, through ", c.variableList(culprits), ".")
	}
	if !sure {
		return say("Not proved independent of ", other, " before it.")
	}
	return say(strong("Independent"), " of ", other, " before it: they share no unbound variable, so they could run in parallel, side effects apart.")
}

// variablesBefore gives the variables that occur in or before a goal.
func (c *clause) variablesBefore(last *goal) (variables abstract.Set) {
	for _, g := range c.goals {
		g.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable && (t.Start < last.End || !last.isHeldBy(g)) {
				variables.Add(int(t.Var))
			}
			return true
		})
		if g == last {
			break
		}
	}
	return variables
}

// variableList names some variables, and sums up those that the user did not write.
func (c *clause) variableList(variables abstract.Set) phrase {
	var names []phrase
	hidden := false
	for v := range variables.All() {
		if c.isNamed(v) {
			names = append(names, say(c.Variables[v]))
		} else {
			hidden = true
		}
	}
	if hidden && c.definition != nil && c.definition.Grammar {
		names = append(names, say("the list being parsed"))
	} else if hidden {
		names = append(names, say("an unnamed variable"))
	}
	return list(names, maxNames)
}
