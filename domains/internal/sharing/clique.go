package sharing

import "slices"

// clique stands for every union of some of its generators, with the count ∞ for the variables of many
// and 1 for the others. With one generator for each variable it is the plain clique of the literature.
// Larger generators keep groundness dependencies, and let a closure be stored without being built.
type clique[W words] struct {
	vars, many mask[W]
	// generators is never changed. In a state it is sorted, and none is a union of others.
	generators []mask[W]
}

// plain reports whether the clique stands for all subsets of its variables.
func (c clique[W]) plain() bool {
	return !slices.ContainsFunc(c.generators, func(generator mask[W]) bool { return generator.size() > 1 })
}

func (c clique[W]) hasSupport(support mask[W]) bool {
	return support.within(c.vars) && unionWithin(c.generators, support) == support
}

func (c clique[W]) within(d clique[W]) bool {
	if !c.vars.within(d.vars) || !c.many.within(d.many) {
		return false
	}
	for _, generator := range c.generators {
		if !d.hasSupport(generator) {
			return false
		}
	}
	return true
}

func (c clique[W]) equal(d clique[W]) bool {
	return c.many == d.many && slices.Equal(c.generators, d.generators)
}

// compare puts cliques with more variables first.
func (c clique[W]) compare(d clique[W]) int {
	if order := d.vars.size() - c.vars.size(); order != 0 {
		return order
	}
	if order := slices.CompareFunc(c.generators, d.generators, mask[W].compare); order != 0 {
		return order
	}
	return c.many.compare(d.many)
}

// members lists the supports that the clique stands for in buffer, unless there are more than limit.
func (c clique[W]) members(buffer []mask[W], limit int) (supports []mask[W], all bool) {
	supports = buffer[:0]
	for _, generator := range c.generators {
		for _, support := range supports {
			supports = append(supports, support.or(generator))
		}
		supports = append(supports, generator)
		sortMasks(supports)
		if supports = slices.Compact(supports); len(supports) > limit {
			return supports, false
		}
	}
	return supports, true
}

func inSomeClique[W words](cliques []clique[W], support, many mask[W]) bool {
	for i := range cliques {
		if many.within(cliques[i].many) && cliques[i].hasSupport(support) {
			return true
		}
	}
	return false
}

// irreducible sorts generators in place, and drops each that is a union of others.
// Two generators with a common variable of exclusive do not count as having a union.
func irreducible[W words](generators []mask[W], exclusive mask[W]) []mask[W] {
	sortMasks(generators)
	kept := generators[:0]
	var seen, previous mask[W]
	for _, generator := range generators {
		if generator == previous {
			continue
		}
		previous = generator
		var union mask[W]
		if generator.within(seen) {
			for i := range kept {
				if smaller := &kept[i]; smaller.liesIn(&generator) && !smaller.and(union).meets(exclusive) {
					union = union.or(*smaller)
				}
			}
		}
		if union != generator {
			kept = append(kept, generator)
			seen = seen.or(generator)
		}
	}
	return kept
}

// companions returns the variables that are in every generator that has v.
func companions[W words](generators []mask[W], v int, all mask[W]) mask[W] {
	for _, generator := range generators {
		if generator.has(v) {
			all = all.and(generator)
		}
	}
	return all
}

// coarsened returns at most one generator for each variable, of which all the given ones are unions.
// It keeps the dependencies of the form "if this variable is ground, so is that one".
func coarsened[W words](generators []mask[W]) []mask[W] {
	vars := unionOf(generators)
	coarse := make([]mask[W], 0, vars.size())
	for v := range vars.all {
		coarse = append(coarse, companions(generators, v, vars))
	}
	return irreducible(coarse, mask[W]{})
}

// appendSingletons appends the generators of the plain clique over vars.
func appendSingletons[W words](generators []mask[W], vars mask[W]) []mask[W] {
	for v := range vars.all {
		generators = append(generators, mask[W]{}.with(v))
	}
	return generators
}
