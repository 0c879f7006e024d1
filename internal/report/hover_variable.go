package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

func (e *Explainer) explainVariable(c *clause, g *goal, at *syntax.Term) (d document) {
	v := int(at.Var)
	name := say(strong(c.Variables[v]))
	g = c.insideLambda(g, at)
	for len(g.moments) == 0 && g.holder != nil {
		g = g.holder
	}
	if len(g.moments) == 0 {
		if note := c.whyNoFacts(g); note != nil {
			d.paragraph(name, ": ", note)
		}
		return d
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
		d.paragraph(name, " is a goal that the caller passes. Hover on it there for its facts.")
		return d
	default:
		d.paragraph(name, ": nothing is known about it here.")
		return d
	}
	var states *change
	rows := [][]phrase{{say("When"), say(c.Variables[v], " is")}}
	if g.isHead() {
		states = g.wholeClause(subjects)
		d.paragraph(name, " in the head of ", e.predicateName(c.definition.PredicateID))
		rows = append(rows, []phrase{say("Once the head matches"), states.before.describeFirst("never: the head cannot match")},
			[]phrase{say("When the clause succeeds"), states.after.describeFirst("never succeeds")})
	} else {
		states = g.change(subjects)
		d.paragraph(name, " at ", code(c.source.excerpt(g.Span, excerptLength)))
		rows = append(rows, []phrase{say("Before"), states.before.describeFirst("")},
			[]phrase{say("After"), states.after.describeFirst("never succeeds")})
	}
	d = append(d, block{Table: rows})
	d.paragraph(c.origins(g, states, v))
	d.paragraph(g.coverage())
	b := e.goalBasis(c, g, states)
	own := slices.Concat(states.before.traits[:min(len(states.before.traits), 1)], states.after.traits[:min(len(states.after.traits), 1)])
	b.exact = !slices.ContainsFunc(own, func(t trait) bool { return !t.isExact() })
	b.glossary = nil
	if slices.ContainsFunc(own, func(t trait) bool { return t.word() == linearWord }) {
		b.glossary = say(linearMeans)
	}
	e.explainBasis(&d, b)
	return d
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

// origins names the goals that made a variable, the first subject, ground or made it share.
func (c *clause) origins(at *goal, states *change, v int) phrase {
	through := at
	if at.isHead() {
		through = c.goals[len(c.goals)-1]
	}
	var partners, certain abstract.Set
	ground := false
	for _, s := range []*summary{&states.before, &states.after} {
		if s.reached() {
			partners, ground = partners.Union(s.traits[0].mayShare), ground || s.traits[0].ground
			certain = certain.Union(s.traits[0].mustShare)
		}
	}
	// Partners with the same causes go into one sentence.
	var causes []phrase
	var caused []abstract.Set
	for i := range partners.All() {
		w := states.before.subjects[i].term.Occurrences[0].Var
		cause := c.causes(at, through, func(step *facts.Step) bool {
			return step.Known.Has(v) && step.Known.Has(w) && step.After.MayShare(v, w) &&
				(step.Before == nil || !step.Before.MayShare(v, w))
		})
		if same := slices.IndexFunc(causes, func(other phrase) bool { return slices.Equal(other, cause) }); same >= 0 {
			caused[same].Add(i)
		} else if cause != nil {
			causes, caused = append(causes, cause), append(caused, abstract.SetOf(i))
		}
		if len(causes) == maxCauses {
			break
		}
	}
	var sentences []phrase
	for i, cause := range causes {
		verb := "It may share with "
		if caused[i].Within(certain) {
			verb = "It shares with "
		}
		sentences = append(sentences, say(verb, states.before.names(caused[i], maxNames), " because of ", cause, "."))
	}
	cause := c.causes(at, through, func(step *facts.Step) bool {
		return step.Known.Has(v) && step.After.Ground(v) && (step.Before == nil || !step.Before.Ground(v))
	})
	if ground && cause != nil {
		sentences = append(sentences, say("Made ground by ", cause, "."))
	}
	return joined(" ", sentences...)
}

const maxCauses = 3

// causes lists the goals up to through that may run on the way to at, and that make some change.
func (c *clause) causes(at, through *goal, makesChange func(*facts.Step) bool) phrase {
	var names []phrase
	for _, g := range c.goals {
		// What happens inside findall/3 and the like is credited to it, unless the reader is inside too.
		visible := g.holder == nil || at.isHeldBy(g.holder)
		changes := func(m moment) bool { return m.step().After != nil && makesChange(m.step()) }
		if visible && !at.isHeldBy(g) && !g.excludes(at) && slices.ContainsFunc(g.moments, changes) {
			switch {
			case g.isHead():
				names = append(names, say("the caller's arguments"))
			case g == at:
				names = append(names, say("this goal"))
			default:
				names = append(names, c.source.quote(g.Span, c.Path))
			}
		}
		if g == through {
			break
		}
	}
	if len(names) > maxCauses {
		names = append(names[:maxCauses], say("later goals"))
	}
	return joined(" or ", names...)
}
