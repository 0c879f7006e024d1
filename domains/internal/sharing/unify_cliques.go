package sharing

import "slices"

// side holds the groups and cliques that touch one side of an equation.
type side[W words] struct {
	parts []part[W]
	// supports backs the parts' slices.
	supports []mask[W]
	linear   bool
}

// part is a group, a clique, or several of them pooled.
type part[W words] struct {
	vars, many mask[W]
	// touching has the generators that touch the side. The riders touch neither side, but may come along.
	touching, riders []mask[W]
}

func (s *side[W]) reset() {
	s.parts, s.supports, s.linear = s.parts[:0], s.supports[:0], true
}

// add adds a group or clique if it has one of the side's vars, of which repeated occur more than once.
func (s *side[W]) add(c clique[W], vars, repeated mask[W], e *equation[W]) {
	common := c.vars.and(vars)
	if common.empty() {
		return
	}
	s.linear = s.linear && common.size() == 1 && !common.meets(c.many.or(repeated))
	start := len(s.supports)
	for _, generator := range c.generators {
		if generator.meets(vars) {
			s.supports = append(s.supports, generator.minus(e.drop))
		}
	}
	middle := len(s.supports)
	for _, generator := range c.generators {
		if !generator.meets(e.vars()) {
			s.supports = append(s.supports, generator)
		}
	}
	s.parts = append(s.parts, part[W]{c.vars, c.many, s.supports[start:middle], s.supports[middle:]})
}

// pool replaces the parts by one that stands for all their unions.
func (o *operators[W, C]) pool(s *side[W]) {
	if len(s.parts) == 1 {
		return
	}
	var pooled part[W]
	for _, p := range s.parts {
		pooled.vars, pooled.many = pooled.vars.or(p.vars), pooled.many.or(p.many)
		pooled.touching = append(pooled.touching, p.touching...)
		pooled.riders = append(pooled.riders, p.riders...)
	}
	// A group whose variables are all dropped still has to pair with the other side.
	vanishes := slices.Contains(pooled.touching, mask[W]{})
	if pooled.touching = o.affordable(pooled.touching); vanishes {
		pooled.touching = append(pooled.touching, mask[W]{})
	}
	s.parts = append(s.parts[:0], pooled)
}

// bindCliques applies x = t to the touched groups and cliques, by the classic rule for sharing with
// linearity: a side is closed under union unless the other is linear and independent of it.
// Each closure is left as a clique, so the work is polynomial.
func (o *operators[W, C]) bindCliques(e *equation[W]) {
	x, t := &o.sides[0], &o.sides[1]
	independent := o.collectSides(e)
	// These tell whether one run-time variable of the side may come to hold several of the other's.
	xRepeats, tRepeats := !independent || !t.linear, !independent || !x.linear
	if o.unbound.has(e.x) {
		tRepeats = false
	} else if xRepeats {
		o.pool(x)
	}
	// In a cycle the group of an unbound x brings its part of t along to each other part.
	if tRepeats || !independent && (o.Rational || e.t.has(e.x)) {
		o.pool(t)
	}
	for _, s := range []*side[W]{x, t} {
		if len(x.parts)*len(t.parts) > max(o.Budget.Groups, len(x.parts), len(t.parts)) {
			*o.widened = true
			o.pool(s)
		}
	}
	for _, p := range x.parts {
		for _, q := range t.parts {
			many := p.many.or(q.many).or(p.vars.and(q.vars))
			if xRepeats {
				many = many.or(p.vars)
			}
			if tRepeats {
				many = many.or(q.vars)
			}
			o.addClique(o.joinParts(p, q), many)
		}
	}
}

// collectSides moves the touched cliques out of the draft, and sorts them and the touched groups
// into the two sides. It reports whether these are independent.
func (o *operators[W, C]) collectSides(e *equation[W]) (independent bool) {
	x, t := &o.sides[0], &o.sides[1]
	x.reset()
	t.reset()
	independent = true
	add := func(c clique[W]) {
		independent = independent && !(c.vars.has(e.x) && c.vars.meets(e.t))
		x.add(c, mask[W]{}.with(e.x), mask[W]{}, e)
		t.add(c, e.t, e.repeated, e)
	}
	for _, g := range o.touched {
		add(clique[W]{g.vars, g.many, []mask[W]{g.vars}})
	}
	for _, c := range o.takeCliques() {
		if c.vars.meets(e.vars()) {
			add(c)
		} else {
			o.cliques = append(o.cliques, c)
		}
	}
	return independent
}

// joinParts returns generators for the unions that take from both parts, and for their riders.
func (o *operators[W, C]) joinParts(p, q part[W]) []mask[W] {
	o.generators = append(append(o.generators[:0], p.riders...), q.riders...)
	if len(p.touching)*len(q.touching) > max(o.Budget.Work/4, len(p.touching), len(q.touching)) {
		*o.widened = true
		o.generators = append(append(o.generators, p.touching...), q.touching...)
		return o.generators
	}
	for _, g := range p.touching {
		for _, h := range q.touching {
			o.generators = append(o.generators, g.or(h))
		}
	}
	return o.generators
}
