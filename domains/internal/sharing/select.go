package sharing

import "prolog-shlsp/internal/abstract"

// builder receives a state piece by piece, from a description or from a state of another width.
type builder interface {
	begin()
	addDescribedGroup(g abstract.Group)
	addDescribedClique(generators []abstract.Set, many abstract.Set)
	end(unbound abstract.Set) abstract.State
}

func (o *operators[W, C]) addDescribedGroup(described abstract.Group) {
	var g group[W, C]
	for _, occurrence := range described {
		g = g.withCount(occurrence.Var, occurrence.Count, o.Bound)
	}
	o.groups = append(o.groups, g)
}

func (o *operators[W, C]) addDescribedClique(generators []abstract.Set, many abstract.Set) {
	o.generators = o.generators[:0]
	for _, generator := range generators {
		o.generators = append(o.generators, maskOf[W](generator))
	}
	o.addClique(o.generators, maskOf[W](many))
}

func (o *operators[W, C]) end(unbound abstract.Set) abstract.State {
	o.unbound = maskOf[W](unbound)
	return o.finish(nil)
}

func build(b builder, d abstract.Description) abstract.State {
	b.begin()
	for _, g := range d.Groups {
		b.addDescribedGroup(g)
	}
	for _, c := range d.Cliques {
		var generators []abstract.Set
		var many abstract.Set
		for _, occurrence := range c {
			generators = append(generators, abstract.SetOf(occurrence.Var))
			if occurrence.Count > 1 {
				many.Add(occurrence.Var)
			}
		}
		b.addDescribedClique(generators, many)
	}
	return b.end(abstract.SetOf(d.Unbound...))
}

// prepareRenaming inverts from. It returns the variables of s that are not selected, and whether any other moves.
func (o *operators[W, C]) prepareRenaming(s *state[W, C], from []int) (drop mask[W], moves bool) {
	drop = s.vars
	for to, v := range from {
		if s.vars.has(v) {
			o.renaming[v], drop, moves = to, drop.without(v), moves || to != v
		}
	}
	return drop, moves
}

// selectWithin is Select where the width stays the same.
func (o *operators[W, C]) selectWithin(s abstract.State, from []int) abstract.State {
	old := s.(*state[W, C])
	if old.vars.empty() {
		return old
	}
	drop, moves := o.prepareRenaming(old, from)
	if !moves {
		return o.restricted(old, mask[W]{}, drop)
	}
	o.begin()
	for _, g := range old.groups {
		if !g.vars.within(drop) {
			o.groups = append(o.groups, g.minus(drop).renamed(o.renaming))
		}
	}
	for _, c := range old.cliques {
		o.generators = o.generators[:0]
		for _, generator := range c.generators {
			o.generators = append(o.generators, generator.minus(drop).renamed(o.renaming))
		}
		o.addClique(o.generators, c.many.minus(drop).renamed(o.renaming))
	}
	o.unbound = old.unbound.minus(drop).renamed(o.renaming)
	return o.finish(nil)
}

// selectInto is Select into another width.
func (o *operators[W, C]) selectInto(b builder, s abstract.State, from []int) abstract.State {
	old := s.(*state[W, C])
	drop, _ := o.prepareRenaming(old, from)
	renamed := func(vars mask[W]) (set abstract.Set) {
		for v := range vars.minus(drop).all {
			set.Add(o.renaming[v])
		}
		return set
	}
	b.begin()
	var described abstract.Group
	for i := range old.groups {
		g := &old.groups[i]
		if g.vars.within(drop) {
			continue
		}
		described = described[:0]
		for v := range g.vars.minus(drop).all {
			described = append(described, abstract.Occurrence{Var: o.renaming[v], Count: g.count(v)})
		}
		b.addDescribedGroup(described)
	}
	for _, c := range old.cliques {
		var generators []abstract.Set
		for _, generator := range c.generators {
			if !generator.within(drop) {
				generators = append(generators, renamed(generator))
			}
		}
		b.addDescribedClique(generators, renamed(c.many))
	}
	return b.end(renamed(old.unbound))
}
