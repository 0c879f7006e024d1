package sharing

import "prolog-shlsp/internal/abstract"

// matching is the scratch space of Match.
type matching[W words, C counts[W]] struct {
	over, drop mask[W]
	// reached is R: the groups of before with a variable of over, less those that the exit made ground.
	reached        []group[W, C]
	reachedCliques []clique[W]
	// sole has before's unbound variables that tell two groups of R apart.
	sole mask[W]
	// candidates has the groups of R that fit the current group of the exit.
	candidates []group[W, C]
	// deferred has the groups of the exit that are matched as cliques.
	deferred []group[W, C]
	// The generators of the exit's clique, and those of before that it may have come from.
	targets, origins, riders []mask[W]
}

func (o *operators[W, C]) Match(exitState abstract.State, over abstract.Set, beforeState abstract.State, drop abstract.Set) abstract.State {
	exit, before := exitState.(*state[W, C]), beforeState.(*state[W, C])
	if before.vars.empty() {
		return before
	}
	o.over, o.drop = maskOf[W](over), maskOf[W](drop)
	if !before.vars.meets(o.over.or(o.drop)) {
		return before
	}
	o.splitBefore(exit, before)
	o.beginStep()
	o.deferred = o.deferred[:0]
	for _, g := range exit.groups {
		if !o.matchGroup(g) {
			o.deferred = append(o.deferred, g)
		}
	}
	o.groups = append(o.groups, o.results.groups...)
	if len(o.deferred)+len(exit.cliques) > 0 {
		o.matchAsCliques(exit)
	}
	return o.finish(before)
}

// splitBefore starts the draft with the groups that stay and the variables that stay unbound, and finds R.
func (o *operators[W, C]) splitBefore(exit, before *state[W, C]) {
	o.begin()
	o.reached, o.reachedCliques = o.reached[:0], o.reachedCliques[:0]
	ground := o.over.minus(exit.vars)
	unbound := before.unbound
	for _, g := range before.groups {
		if !g.vars.meets(o.over) {
			o.groups = append(o.groups, g.minus(o.drop))
			continue
		}
		// A run-time variable within a term that is unbound at the exit is that term, and so still unbound.
		if !g.vars.meets(exit.unbound) {
			unbound = unbound.minus(g.vars)
		}
		if !g.vars.meets(ground) {
			o.reached = append(o.reached, g)
		}
	}
	for _, c := range before.cliques {
		o.addRestricted(c, o.over, o.drop)
		if c.vars.meets(o.over) {
			o.reachedCliques = append(o.reachedCliques, c)
		}
		for _, generator := range c.generators {
			if generator.meets(o.over) && !generator.meets(exit.unbound) {
				unbound = unbound.minus(c.vars)
			}
		}
	}
	o.unbound = unbound.minus(o.over).or(exit.unbound).minus(o.drop)
	o.sole = contested(o.reached, before.unbound)
	if early := o.drop.minus(o.over).minus(o.sole); early.meets(before.vars) {
		for i, g := range o.reached {
			o.reached[i] = g.minus(early)
		}
	}
}

// matchGroup adds to the results each way to glue the exit's group g to groups of R.
// It reports false if g needs a clique of before, or more than the budget.
func (o *operators[W, C]) matchGroup(g group[W, C]) bool {
	excluded, linear := o.over.minus(g.vars), g.vars.minus(g.many)
	o.candidates = o.candidates[:0]
	var reach mask[W]
	for _, r := range o.reached {
		if !r.vars.meets(excluded) && (len(r.exact) == 0 || !r.counted().meets(linear)) {
			o.candidates = append(o.candidates, r)
			reach = reach.or(r.vars)
		}
	}
	inClique := false
	for i := range o.reachedCliques {
		c := &o.reachedCliques[i]
		if fitting := unionWithin(c.generators, c.vars.minus(excluded)); fitting.meets(g.vars) {
			reach, inClique = reach.or(fitting), true
		}
	}
	if !g.vars.within(reach) || reach.within(o.drop) {
		return true
	}
	if !inClique {
		if o.glue(g) {
			return true
		}
		o.exceeded = false // the next group may be easier
	}
	if reach.within(g.vars.or(o.drop)) { // no other variable comes along
		o.results.add(g.minus(o.drop))
		return true
	}
	*o.widened = *o.widened || !inClique && !o.gluesFreely(g)
	return false
}

// gluesFreely reports whether any candidates may be glued to g any number of times, as a clique has it.
func (o *operators[W, C]) gluesFreely(g group[W, C]) bool {
	return g.unbounded() == g.vars && contested(o.candidates, o.sole).empty()
}

// glue adds (g ∧ ⊎X) ⊎ ⊎(X ∩ T) to the results for each valid set X of candidates.
// It reports whether the budget was enough.
func (o *operators[W, C]) glue(g group[W, C]) bool {
	bounded := g.vars.minus(g.unbounded())
	counted := len(g.exact) > 0 && !g.counted().empty()
	if !counted {
		for i, r := range o.candidates {
			if r.vars.meets(bounded) {
				o.candidates[i] = r.linearIn(bounded).unboundedIn(g.many.and(o.drop))
			} else { // r is in T
				o.candidates[i] = r.squared()
			}
		}
		if len(o.candidates) == 1 {
			o.results.add(o.candidates[0].minus(o.drop))
			return true
		}
	}
	var once mask[W]
	if counted {
		once = bounded
		o.exclusive = o.sole.minus(g.unbounded()) // closeUnderRest takes all candidates for these together
		o.coverCounts(g, bounded)
	} else {
		once = bounded.or(o.sole.and(g.vars))
		o.exclusive = bounded.or(o.sole)
		o.coverOnce(once)
	}
	o.closeUnderRest(once)
	if o.exceeded {
		return false
	}
	for _, sum := range o.sums.groups {
		if g.vars.within(sum.vars) {
			o.results.add(sum.minus(o.drop))
		}
	}
	return true
}

// coverOnce makes the sums of candidates in which each of vars comes from exactly one.
func (o *operators[W, C]) coverOnce(vars mask[W]) {
	o.sums.reset()
	o.sums.add(group[W, C]{})
	for !vars.empty() && len(o.sums.groups) > 0 {
		v := vars.first()
		o.next.reset()
		for _, sum := range o.sums.groups {
			if sum.vars.has(v) {
				o.next.add(sum)
				continue
			}
			for _, r := range o.candidates {
				if r.vars.has(v) {
					o.addSum(o.next, sum, r)
				}
			}
			if o.overBudget(o.next) {
				return
			}
		}
		o.advance()
		covered := vars
		for i := range o.sums.groups {
			covered = covered.and(o.sums.groups[i].vars)
		}
		vars = vars.minus(covered)
	}
}

// closeUnderRest closes the sums under the candidates that have no variable of once. These are all in T.
func (o *operators[W, C]) closeUnderRest(once mask[W]) {
	// A candidate that brings no variable from outside can only help to cover the exit's group.
	var inner mask[W]
	o.addends = o.addends[:0]
next:
	for _, r := range o.candidates {
		outer := r.vars.minus(o.over)
		switch {
		case r.vars.meets(once):
		case outer.empty():
			inner = inner.or(r.vars)
		default:
			// Likewise two that bring the same ones are best taken together.
			for i := 0; i < len(o.addends) && !outer.meets(o.exclusive); i++ {
				if o.addends[i].minus(o.over) == outer {
					o.addends[i] = o.addends[i].or(r.vars)
					continue next
				}
			}
			o.addends = append(o.addends, r.vars)
		}
	}
	if !inner.empty() {
		o.next.reset()
		for _, sum := range o.sums.groups {
			o.addSum(o.next, sum, group[W, C]{vars: inner, many: inner})
		}
		o.advance()
	}
	if len(o.addends) > 0 {
		o.close()
	}
}
