package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

func (e *Explainer) explainVariable(c *clause, g *goal, v int) (d document) {
	name := say(strong(c.Variables[v]))
	for len(g.moments) == 0 && g.holder != nil {
		g = g.holder
	}
	if len(g.moments) == 0 {
		d.paragraph(name, ": ", c.whyNoFacts(g))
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
	if !known.Has(v) {
		d.paragraph(name, ": nothing is known about it here.")
		return d
	}
	var states *change
	rows := [][]phrase{{say("When"), say(c.Variables[v], " is")}}
	if g.isHead {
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
	b.exact = !slices.ContainsFunc(own, func(t trait) bool { return !t.ground })
	b.linear = slices.ContainsFunc(own, func(t trait) bool { return t.word() == linearWord })
	e.explainBasis(&d, b)
	return d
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

// describeFirst describes the first subject, and names the open ones that it is proved independent of.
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
	if apart.Empty() {
		return s.describe(0)
	}
	return say(s.describe(0), ", independent of ", s.names(apart))
}

// origins names the goals that made a variable ground, or that made it share.
func (c *clause) origins(at *goal, known *change, v int) phrase {
	var sentences []phrase
	explained := abstract.Set{}
	for _, s := range []*summary{&known.before, &known.after} {
		if !s.reached() {
			continue
		}
		through := at
		if at.isHead && s == &known.after {
			through = c.goals[len(c.goals)-1]
		}
		if s.traits[0].ground {
			makesGround := func(step *facts.Step) bool {
				return step.Known.Has(v) && step.After.Ground(v) && (step.Before == nil || !step.Before.Ground(v))
			}
			if causes := c.causes(at, through, makesGround); causes != nil {
				sentences = append(sentences, say("Made ground by ", causes, "."))
			}
			break
		}
		const maxPartners = 3
		for i := range s.traits[0].mayShare.Minus(explained).All() {
			w := s.subjects[i].term.Occurrences[0].Var
			aliases := func(step *facts.Step) bool {
				return step.Known.Has(v) && step.Known.Has(w) && step.After.MayShare(v, w) &&
					(step.Before == nil || !step.Before.MayShare(v, w))
			}
			explained.Add(i)
			if len(sentences) == maxPartners {
				break
			}
			if causes := c.causes(at, through, aliases); causes != nil {
				sentences = append(sentences, say("Sharing with ", s.subjects[i].label, " comes from ", causes, "."))
			}
		}
	}
	return joined(" ", sentences...)
}

// causes lists the goals up to through that may run on the way to at, and that make some change.
func (c *clause) causes(at, through *goal, makesChange func(*facts.Step) bool) phrase {
	var names []phrase
	for _, g := range c.goals {
		// What happens inside findall/3 and the like is credited to it, unless the reader is inside too.
		visible := g.holder == nil || at.isHeldBy(g.holder)
		changes := func(m moment) bool { return m.step().After != nil && makesChange(m.step()) }
		if visible && !at.isHeldBy(g) && !g.excludes(at) && slices.ContainsFunc(g.moments, changes) {
			switch {
			case g.isHead:
				names = append(names, say("the call to this clause"))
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
	const maxCauses = 3
	if len(names) > maxCauses {
		names = append(names[:maxCauses], say("others"))
	}
	return joined(" or ", names...)
}
