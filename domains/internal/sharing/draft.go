package sharing

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

// operators computes with the states of one width. Each operator builds its result in the draft,
// and finish turns that into a state.
type operators[W words, C counts[W]] struct {
	Domain
	widened   *bool
	allGround *state[W, C]

	// The draft.
	groups  []group[W, C]
	cliques []clique[W]
	unbound mask[W]

	arena[W, C]
	closure[W, C]
	unification[W, C]
	matching[W, C]
	folding[W]
	spareCliques []clique[W]
	generators   []mask[W]
	members      []mask[W]
	renaming     []int
}

func newOperators[W words, C counts[W]](d *dispatcher) sized {
	o := &operators[W, C]{Domain: d.domain, widened: &d.widened, allGround: &state[W, C]{kind: d.domain.Kind}}
	o.scopes = &d.scopes
	o.renaming = make([]int, o.unbound.capacity())
	o.occurrences = make([]int, o.unbound.capacity())
	o.closure = newClosure[W, C](d.domain, &d.effort)
	return o
}

func (o *operators[W, C]) begin() {
	o.groups, o.cliques, o.unbound = o.groups[:0], o.cliques[:0], mask[W]{}
}

// load makes the draft a copy of s.
func (o *operators[W, C]) load(s *state[W, C]) {
	o.begin()
	o.include(s)
	o.unbound = s.unbound
}

func (o *operators[W, C]) include(s *state[W, C]) {
	o.groups = append(o.groups, s.groups...)
	if len(s.cliques) > 0 {
		o.cliques = append(o.cliques, s.cliques...)
	}
}

// takeCliques removes the cliques from the draft. The result is good until the next call.
func (o *operators[W, C]) takeCliques() []clique[W] {
	o.cliques, o.spareCliques = o.spareCliques[:0], o.cliques
	return o.spareCliques
}

// addClique adds all unions of the generators to the draft. It reorders them, and does not keep the slice.
func (o *operators[W, C]) addClique(generators []mask[W], many mask[W]) {
	generators = o.affordable(generators)
	c := clique[W]{vars: unionOf(generators), generators: generators}
	c.many = many.and(c.vars)
	if len(generators) > o.Budget.Expand {
		c.generators = o.newGenerators(generators)
		o.cliques = append(o.cliques, c)
		return
	}
	o.members, _ = c.members(o.members, infinite)
	for _, support := range o.members {
		o.groups = append(o.groups, group[W, C]{vars: support, many: support.and(many)})
	}
}

// affordable returns generators for at least the same unions, and no more than the budget allows.
func (o *operators[W, C]) affordable(generators []mask[W]) []mask[W] {
	*o.effort += len(generators) * len(generators) / 2
	generators = irreducible(generators, mask[W]{})
	if len(generators) > o.Budget.Generators && len(generators) > o.Budget.Generators+unionOf(generators).size() {
		*o.widened = true
		return coarsened(generators)
	}
	return generators
}

// restrict removes from the draft each group that has a variable of ground, and projects drop away.
func (o *operators[W, C]) restrict(ground, drop mask[W]) {
	kept := o.groups[:0]
	for _, g := range o.groups {
		if !g.vars.meets(ground) && !g.vars.within(drop) {
			kept = append(kept, g.minus(drop))
		} else if g.vars.meets(ground) {
			o.unbound = o.unbound.minus(g.vars)
		}
	}
	o.groups = kept
	if len(o.cliques) > 0 {
		for _, c := range o.takeCliques() {
			if c.vars.meets(ground) {
				o.unbound = o.unbound.minus(c.vars)
			}
			o.addRestricted(c, ground, drop)
		}
	}
	o.unbound = o.unbound.minus(drop)
}

// addRestricted adds those groups of c that have no variable of without, with drop projected away.
func (o *operators[W, C]) addRestricted(c clique[W], without, drop mask[W]) {
	if !c.vars.meets(without.or(drop)) {
		o.cliques = append(o.cliques, c)
		return
	}
	o.generators = o.generators[:0]
	for _, generator := range c.generators {
		if !generator.meets(without) {
			o.generators = append(o.generators, generator.minus(drop))
		}
	}
	o.addClique(o.generators, c.many)
}

// summary returns the draft's variables that are not ground, and those that may not be linear.
func (o *operators[W, C]) summary() (vars, many mask[W]) {
	for i := range o.groups {
		vars, many = vars.or(o.groups[i].vars), many.or(o.groups[i].many)
	}
	for i := range o.cliques {
		vars, many = vars.or(o.cliques[i].vars), many.or(o.cliques[i].many)
	}
	return vars, many
}

// forgetDetail reduces the draft's counts to what the domain keeps, and returns its summary.
func (o *operators[W, C]) forgetDetail() (vars, many mask[W]) {
	vars, many = o.summary()
	o.unbound = o.unbound.and(vars)
	if o.Kind == Sharing {
		many = vars
	}
	perVariable := o.Kind >= ShLin
	if !perVariable && !many.meets(o.unbound) {
		return vars, many
	}
	many = many.minus(o.unbound)
	for i := range o.groups {
		g := &o.groups[i]
		if perVariable {
			g.many = g.vars.and(many)
		} else {
			*g = g.linearIn(o.unbound)
		}
	}
	for i := range o.cliques {
		c := &o.cliques[i]
		if perVariable {
			c.many = c.vars
		}
		c.many = c.many.and(many)
	}
	return vars, many
}

// tidy drops what is redundant in the draft, and sorts it.
func (o *operators[W, C]) tidy() {
	if len(o.cliques) > 1 {
		o.mergeCliques()
	}
	if len(o.cliques) > 0 {
		o.groups = slices.DeleteFunc(o.groups, func(g group[W, C]) bool { return inSomeClique(o.cliques, g.vars, g.many) })
	}
	o.groups = maximal(o.groups)
}

// finish returns the draft as a state. That is old, which may be nil, if it says the same.
func (o *operators[W, C]) finish(old *state[W, C]) abstract.State {
	if len(o.groups)+len(o.cliques) == 0 {
		return o.allGround
	}
	vars, many := o.forgetDetail()
	o.tidy()
	o.keepToBudget()
	if old != nil && o.unbound == old.unbound && slices.Equal(o.groups, old.groups) &&
		slices.EqualFunc(o.cliques, old.cliques, clique[W].equal) {
		return old
	}
	s := o.newState(o.groups, o.cliques)
	s.vars, s.many, s.unbound, s.kind = vars, many, o.unbound, o.Kind
	return s
}
