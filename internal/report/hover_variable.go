package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

func (e *Explainer) explainVariable(c *clause, g *goal, at *syntax.Term) (a answer) {
	v := int(at.Var)
	name := say(strong(c.Variables[v]))
	g = c.insideLambda(g, at)
	for len(g.moments) == 0 && g.holder != nil {
		g = g.holder
	}
	if len(g.moments) == 0 {
		if note := e.whyNoFacts(c, g); note != nil {
			a.paragraph(name, ": ", note)
		}
		return a
	}
	// The variable comes first, and then the others that every run still tracks here.
	known := g.known()
	subjects := []subject{variableSubject(say(c.Variables[v]), v)}
	for w := range known.All() {
		if w != v && c.isNamed(w) {
			subjects = append(subjects, variableSubject(say(c.Variables[w]), w))
		}
	}
	switch {
	case known.Has(v):
	case g.standsFor != nil:
		return e.explainGoal(c, g)
	case g.runsClosure(at):
		a.paragraph(name, " is a goal that the caller passes. Hover on it there for its facts.")
		return a
	default:
		a.paragraph(name, ": nothing is known about it here.")
		return a
	}
	states, when := g.change(subjects), aroundGoal
	if g.isHead() {
		states, when = g.wholeClause(subjects), aroundClause
	}
	own := &change{states.before.first(), states.after.first()}
	b := e.goalBasis(c, g, own)
	a.typeOfFirst(states, when)
	a.paragraph(name, " ", states.stateOfFirst(when))
	a.paragraph(c.origins(g, states, v, when, b.isRough()))
	a.paragraph(e.lossLine(b))
	a.details = func() (d document) {
		d.items(say(capitalised(when.before), ": ", states.before.describeFirst("never reached")),
			say(capitalised(when.after), ": ", states.after.describeFirst(neverSucceeds)))
		d.paragraph(g.coverage())
		d.paragraph(glossary(own))
		e.explainBasis(&d, b)
		return d
	}
	return a
}

// A period names the two points at which a variable is described, and both together.
type period struct{ before, after, both, failure string }

var (
	aroundGoal   = period{"before this goal", "after this goal", "before and after this goal", "which " + neverSucceeds}
	aroundClause = period{"once the head matches", "when the clause succeeds", "throughout this clause", "and the clause " + neverSucceeds}
)

// typeOfFirst adds the type of the first subject, if that says more than its state does.
func (d *document) typeOfFirst(c *change, when period) {
	const width = 70
	var lines, times []string
	for i, s := range []*summary{&c.before, &c.after} {
		if !s.reached() {
			continue
		}
		line := s.subjects[0].label.String() + ": " + s.kind(0, width)
		if slices.Contains(lines, line) {
			times = nil
		} else if !slices.Contains([]string{anyType, boundType, groundType}, s.kind(0, width)) {
			lines, times = append(lines, line), append(times, []string{when.before, when.after}[i])
		}
	}
	for i, time := range times {
		lines[i] += "  % " + time
	}
	d.prolog(lines...)
}

// stateOfFirst completes a sentence that starts with the first subject.
func (c *change) stateOfFirst(when period) phrase {
	if !c.before.reached() {
		return say("is never bound here: the head cannot match.")
	}
	before := c.before.state(0)
	last, then := c.before.traits[0], ""
	text := say(before, " ", when.before, ", ", when.failure, ".")
	if c.after.reached() {
		last = c.after.traits[0]
		if after := c.after.state(0); after == before && last.unbound {
			// It may be bound in between, as under a negation.
			text = say(before, " ", when.before, ", and still ", strings.Replace(when.after, "this goal", "it", 1), ".")
		} else if after == before {
			text = say(before, " ", when.both, ".")
		} else {
			text = say(before, " ", when.before, ", and ", after, " ", strings.Replace(when.after, "this goal", "it", 1), ".")
			then = "then "
		}
	}
	switch last.word() {
	case linearWord:
		return say(text, " It may ", then, "hold variables, but none twice: it is linear.")
	case anyWord:
		return say(text, " It may ", then, "hold variables, even the same one twice.")
	}
	return text
}

// state says how far a subject is bound.
func (s *summary) state(i int) string {
	return [...]string{
		groundMode: "is ground", unboundMode: "is unbound", boundMode: "is bound", anyMode: "may be bound or unbound",
	}[s.mode(i)]
}

// runsClosure reports whether the goal calls a variable, and the analysis knows what that holds.
func (g *goal) runsClosure(variable *syntax.Term) bool {
	called := g.Term
	if g.node != nil && g.node.Kind == goals.Apply {
		called = g.node.Args[0]
	}
	return called.Kind == syntax.Variable && called.Var == variable.Var && !g.is(facts.Variable)
}

// insideLambda moves from a lambda's parameter to the first goal that uses it, since outside it is never bound.
func (c *clause) insideLambda(g *goal, variable *syntax.Term) *goal {
	lambda := c.termAt(int(variable.Start), goals.IsLambda)
	if lambda == nil || !slices.ContainsFunc(goals.SplitLambda(lambda).Parameters, func(p *syntax.Term) bool { return encloses(p.Span, variable.Span) }) {
		return g
	}
	isIt := func(o abstract.Occurrence) bool { return o.Var == int(variable.Var) }
	for _, inner := range c.goals {
		if encloses(lambda.Span, inner.Span) && slices.ContainsFunc(termSubject(nil, inner.Term).term.Occurrences, isIt) {
			return inner
		}
	}
	return g
}

// known gives the variables that every run of the goal speaks of.
func (g *goal) known() abstract.Set {
	known := g.moments[0].step().Known
	for _, m := range g.moments[1:] {
		known = known.Intersect(m.step().Known)
	}
	return known
}

// wholeClause is the change from a head that has matched to the clause's exit.
func (g *goal) wholeClause(subjects []subject) *change {
	c := newChange(subjects)
	for _, m := range g.moments {
		c.before.add(m.step().After, m.step().Known)
		if last := m.trace.steps[len(m.trace.steps)-1]; last.Kind == facts.Exit {
			c.after.add(last.After, last.Known)
		}
	}
	return c
}

// describeFirst describes the first subject, and the open ones that it is proved independent of.
func (s *summary) describeFirst(unreached string) phrase {
	if !s.reached() {
		return say(unreached)
	}
	var apart abstract.Set
	for i, t := range s.traits {
		if i > 0 && !t.ground && !s.traits[0].ground && !s.traits[0].mayShare.Has(i) {
			apart.Add(i)
		}
	}
	const maxApart = 3
	switch {
	case apart.Empty():
		return s.describe(0)
	case size(apart) > maxApart:
		return say(s.describe(0), ", independent of the ", size(apart), " other variables in use")
	}
	return say(s.describe(0), ", independent of ", s.names(apart, maxApart))
}

// origins says what a variable, the first subject, shares with, and names the goals that did that or bound it.
func (c *clause) origins(at *goal, states *change, v int, when period, rough bool) phrase {
	way := &history{clause: c, at: at, quoted: map[*goal]bool{}}
	last := &states.after
	if !last.reached() {
		last = &states.before
	}
	if !last.reached() {
		return nil
	}
	var statements []phrase
	if bound := last.mode(0); bound&boundMode != 0 {
		verb, holds := "Bound by ", func(s abstract.State) bool { return !abstract.ShapeOf(s, v).IsAny() }
		if bound == groundMode {
			verb, holds = "Made ground by ", func(s abstract.State) bool { return s.Ground(v) }
		}
		cause := way.causes(func(step *facts.Step) bool {
			return step.Known.Has(v) && holds(step.After) && (step.Before == nil || !holds(step.Before))
		})
		// That this goal did it has just been said.
		if cause != nil && cause.String() != thisGoal {
			statements = append(statements, say(verb, cause))
		}
	}
	return sentences(append(statements, way.partners(states, last, when, rough)...))
}

// partners says what the first subject shares with and why, with one statement for those of which the same holds.
func (way *history) partners(states *change, last *summary, when period, rough bool) (statements []phrase) {
	variable := func(i int) int { return last.subjects[i].term.Occurrences[0].Var }
	because := func(partners abstract.Set) phrase {
		cause := way.causes(func(step *facts.Step) bool {
			v := variable(0)
			return step.Known.Has(v) && slices.ContainsFunc(slices.Collect(partners.All()), func(i int) bool {
				w := variable(i)
				return step.Known.Has(w) && step.After.MayShare(v, w) && (step.Before == nil || !step.Before.MayShare(v, w))
			})
		})
		if cause == nil {
			return nil
		}
		return say(", because of ", cause)
	}
	tell := func(start string, t trait, among abstract.Set) {
		if certain := t.mustShare.Intersect(among); !certain.Empty() {
			statements = append(statements, say(start, " shares a variable with ", last.strongNames(certain), because(certain)))
		}
		if possible := t.mayShare.Minus(t.mustShare).Intersect(among); !possible.Empty() {
			statements = append(statements, say(start, " may share a variable with ", last.strongNames(possible), because(possible)))
		}
	}
	before, after := states.before.traits[0], last.traits[0]
	if rough {
		before = after
	}
	same := before.mayShare.Intersect(after.mayShare).Minus(before.mustShare.Union(after.mustShare)).Union(before.mustShare.Intersect(after.mustShare))
	start := "It"
	if !slices.Equal(slices.Collect(states.before.traits[0].mayShare.All()), slices.Collect(before.mayShare.All())) {
		start = "Afterwards it"
	}
	earlier, later := before.mayShare.Minus(same), after.mayShare.Minus(same)
	tell(capitalised(when.before)+", it", before, earlier)
	// A goal that may bind the variable in common leaves a certain sharing only possible.
	if !earlier.Empty() && earlier.Within(before.mustShare.Intersect(later)) {
		statements[0], later = say(statements[0], ", and it may still afterwards"), later.Minus(earlier)
	}
	tell(start, after, same)
	tell("Afterwards it", after, later)
	return statements
}

const thisGoal = "this goal"

const maxCauses = 2

// A history is the goals that may run on the way to one. For a head, that is all of the clause.
type history struct {
	clause *clause
	at     *goal
	// quoted holds the goals that the hover has written out already.
	quoted map[*goal]bool
}

// causes lists the goals that make some change.
func (way *history) causes(makesChange func(*facts.Step) bool) phrase {
	c, at := way.clause, way.at
	var names []phrase
	for _, g := range c.goals {
		// What happens inside findall/3 and the like is credited to it, unless the reader is inside too.
		visible := g.holder == nil || at.isHeldBy(g.holder)
		changes := func(m moment) bool { return m.step().After != nil && makesChange(m.step()) }
		if visible && !at.isHeldBy(g) && !g.excludes(at) && slices.ContainsFunc(g.moments, changes) {
			switch {
			case g.isHead():
				names = append(names, say("the caller"))
			case g == at:
				names = append(names, say(thisGoal))
			case way.quoted[g]:
				names = append(names, say("the goal on ", c.source.place(g.Start, c.Path)))
			default:
				names = append(names, c.source.quote(g.Span, c.Path))
				way.quoted[g] = len(names) <= maxCauses
			}
		}
		if g == at && !at.isHead() {
			break
		}
	}
	if len(names) > maxCauses {
		names = append(names[:maxCauses], say("others"))
	}
	if n := len(names); n > 1 {
		return say(joined(", ", names[:n-1]...), " or ", names[n-1])
	}
	return joined("", names...)
}
