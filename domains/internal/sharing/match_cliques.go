package sharing

import "slices"

// matchAsCliques matches the exit's cliques and its deferred groups, which it first clusters.
func (o *operators[W, C]) matchAsCliques(exit *state[W, C]) {
	if len(o.deferred) == 0 {
		for _, c := range exit.cliques {
			o.matchClique(c)
		}
		return
	}
	findNeighbours(&o.folding, exit.vars, exit.groups, exit.cliques)
	for _, c := range exit.cliques {
		o.place(c.vars, c.many, c.generators...)
	}
	placeGroups(&o.folding, o.deferred)
	for _, c := range o.clusters {
		c.generators = o.affordable(c.generators)
		o.matchClique(c.clique)
	}
}

// matchClique adds the unions of groups of R whose variables in over are a group of c.
// These are closed under union, so they are a clique again.
func (o *operators[W, C]) matchClique(c clique[W]) {
	many := o.findOrigins(c)
	if !o.dropUnmatched(c) {
		return
	}
	if !o.completeOrigins() {
		*o.widened = true
		// Each origin still brings along whatever its variables never occur without.
		o.generators = o.generators[:0]
		for _, origin := range o.origins {
			for v := range origin.and(o.over).all {
				origin = origin.or(companions(o.targets, v, c.vars))
			}
			o.generators = append(o.generators, origin)
		}
	}
	o.generators = append(o.generators, o.riders...)
	for i, generator := range o.generators {
		o.generators[i] = generator.minus(o.drop)
	}
	o.addClique(o.generators, many)
}

// findOrigins collects the groups and generators of R that fit c, and the generators that may ride along.
// It returns the variables that may not be linear in the result.
func (o *operators[W, C]) findOrigins(c clique[W]) (many mask[W]) {
	excluded, linear := o.over.minus(c.vars), c.vars.minus(c.many)
	early := o.drop.minus(o.over)
	o.origins, o.riders = o.origins[:0], o.riders[:0]
	var seen mask[W]
	note := func(vars, itsMany mask[W], repeats bool) {
		if repeats {
			itsMany = vars
		}
		many, seen = many.or(itsMany).or(seen.and(vars)), seen.or(vars)
	}
	for _, r := range o.reached {
		if !r.vars.meets(excluded) {
			o.origins = append(o.origins, r.vars.minus(early))
			note(r.vars, r.many, !r.vars.meets(linear))
		}
	}
	for _, r := range o.reachedCliques {
		fitting := unionWithin(r.generators, r.vars.minus(excluded))
		inner := fitting.and(o.over)
		if inner.empty() {
			continue
		}
		note(fitting, r.many, inner.size() > 1 || !inner.within(linear))
		for _, generator := range r.generators {
			if !generator.meets(o.over) {
				o.riders = append(o.riders, generator)
			} else if !generator.meets(excluded) {
				o.origins = append(o.origins, generator.minus(early))
			}
		}
	}
	return many.minus(o.over).or(c.many)
}

// dropUnmatched sets the targets to c's generators, and removes the targets and origins that have a variable
// of over which the others lack. It reports whether any are left.
func (o *operators[W, C]) dropUnmatched(c clique[W]) bool {
	o.targets = append(o.targets[:0], c.generators...)
	o.origins = irreducible(o.origins, mask[W]{})
	for {
		inTargets, inOrigins := unionOf(o.targets), unionOf(o.origins).and(o.over)
		if inTargets == inOrigins {
			return !inTargets.empty()
		}
		unmatched := inTargets.or(inOrigins).minus(inTargets.and(inOrigins))
		o.targets = slices.DeleteFunc(o.targets, unmatched.meets)
		o.origins = slices.DeleteFunc(o.origins, unmatched.meets)
	}
}

// completeOrigins sets the generators to the ways in which an origin grows into a support that is both a union
// of origins and, on over, a union of targets. It reports whether the budget was enough.
func (o *operators[W, C]) completeOrigins() bool {
	o.generators = o.generators[:0]
	seen := o.sums
	seen.reset()
	for _, origin := range o.origins {
		seen.add(group[W, C]{vars: origin})
	}
	limit := 2*len(o.origins) + len(o.targets) + 4*o.Budget.Generators
	for i := 0; i < len(seen.groups); i++ {
		if len(seen.groups) > limit {
			return false
		}
		support := seen.groups[i].vars
		inner := support.and(o.over)
		from, missing := o.targets, inner.minus(unionWithin(o.targets, support))
		if missing.empty() && i >= len(o.origins) {
			from, missing = o.origins, inner.minus(unionWithin(o.origins, support))
		}
		if missing.empty() {
			o.generators = append(o.generators, support)
			continue
		}
		v := missing.first()
		for _, more := range from {
			if more.has(v) {
				seen.add(group[W, C]{vars: support.or(more)})
			}
		}
	}
	return true
}
