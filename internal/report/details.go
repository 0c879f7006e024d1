package report

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// The details of a hover are all that the analysis holds there, and all that it rests on.

func (e *Explainer) predicateDetails(p *predicate, here string) (d document) {
	const maxPatterns = 50
	if len(p.Modes) > 0 {
		var lines []phrase
		for _, line := range e.modeLines(goals.Callee{Predicate: p.Predicate}, p.Key) {
			lines = append(lines, say(code(line)))
		}
		d.paragraph("Documented as ", list(lines, maxNames), ".")
	}
	shown := p.patterns
	if len(shown) > maxPatterns {
		shown = shown[:maxPatterns]
		d.paragraph(strong("All "+plural(len(p.patterns), "call pattern")+" together"), " (the first ", len(shown), " follow)")
		d.items(p.overall().inFull("On call", "On success")...)
	}
	for i, pattern := range shown {
		heading := say(strong("Called"))
		if len(p.patterns) > 1 {
			heading = say(strong("Pattern "+strconv.Itoa(i+1)+" of "+strconv.Itoa(len(p.patterns))), ", called")
		}
		if callers := e.callers(p, pattern.uses, here).inFull(); callers != nil {
			heading = say(heading, " by ", callers)
		}
		d.paragraph(heading)
		c := p.change(pattern.uses)
		if len(p.patterns) > 1 && p.Arity > 0 {
			d.prolog(p.signatureOf(c).String())
		}
		d.items(append(c.inFull("On call", "On success"), p.groups(pattern))...)
	}
	if module := e.moduleName(p.Module); module != "user" {
		d.paragraph("It is in the module ", code(syntax.QuoteAtom(module)), ".")
	}
	d.paragraph(glossary(p.overall()))
	e.explainBasis(&d, e.predicateBasis(p, here))
	return d
}

// inFull has a line on each side of a change.
func (c *change) inFull(before, after string) (lines []phrase) {
	if len(c.before.subjects) > 0 {
		lines = append(lines, say(before, ": ", c.before.sentence()))
	}
	if !c.after.reached() {
		return append(lines, say("It ", neverSucceeds))
	} else if len(c.after.subjects) > 0 {
		lines = append(lines, say(after, ": ", c.after.sentence()))
	}
	return lines
}

func (e *Explainer) goalDetails(c *clause, g *goal, shown *change) (d document) {
	if g.is(facts.Unify) {
		d.items(shown.inFull("Before", "After")...)
		if worstCycle(g) < facts.Likely {
			d.paragraph("This unification ", cycleVerdicts[worstCycle(g)])
		}
	} else {
		d.items(shown.inFull("On this call", "On success")...)
		d.paragraph(c.independence(g))
	}
	d.paragraph(g.coverage())
	d.paragraph(glossary(shown))
	e.explainBasis(&d, e.goalBasis(c, g, shown))
	return d
}

const linearMeans = "Linear: may hold variables, but none twice."

// glossary explains the details to a reader who is new to them, as far as they need it.
func glossary(c *change) (p phrase) {
	if c.before.uses(linearWord) || c.after.uses(linearWord) {
		p = say(linearMeans)
	}
	if c.before.hasIndependentPair() || c.after.hasIndependentPair() {
		p = joined(" ", p, say("Those that are not said to share are independent."))
	}
	return p
}

// coverage says that the facts sum up several runs of the clause.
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

// groups writes a pattern's states as an entry would, as "[[A,B^inf],[C]]".
func (p *predicate) groups(pattern *pattern) phrase {
	var successes []abstract.State
	for _, u := range pattern.uses {
		if u.Success() != nil {
			successes = append(successes, u.Success())
		}
	}
	if pattern.uses[0].Call().Weight() == 0 && !slices.ContainsFunc(successes, func(s abstract.State) bool { return s.Weight() > 0 }) {
		return nil
	}
	text := say("Sharing groups: ", groupsText([]abstract.State{pattern.uses[0].Call()}, p.names), " on call")
	if successes != nil {
		text = say(text, ", ", groupsText(successes, p.names), " on success")
	}
	return text
}

// groupsText gives only their number if the groups would not fit a line. A clique stands for many.
func groupsText(states []abstract.State, names []string) phrase {
	const maxLength = 60
	var texts []string
	seen := map[string]bool{}
	for _, state := range states {
		description := state.Describe()
		if len(description.Cliques) > 0 {
			return say("many")
		}
		for _, group := range description.Groups {
			if text := groupText(group, names); !seen[text] {
				texts, seen[text] = append(texts, text), true
			}
		}
	}
	switch text := strings.Join(texts, ","); {
	case text == "":
		return say("none")
	case len(text) <= maxLength:
		return say(code("[" + text + "]"))
	}
	return say(len(texts))
}

func groupText(group abstract.Group, names []string) string {
	members := make([]string, len(group))
	for i, o := range group {
		members[i] = names[o.Var]
		if o.Count == abstract.Many {
			members[i] += "^inf"
		} else if o.Count > 1 {
			members[i] += "^" + strconv.Itoa(o.Count)
		}
	}
	return "[" + strings.Join(members, ",") + "]"
}
