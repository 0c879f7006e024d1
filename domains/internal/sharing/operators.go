package sharing

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

func (o *operators[W, C]) Fresh(s abstract.State, vars abstract.Set) abstract.State {
	fresh := maskOf[W](vars)
	if fresh.empty() {
		return s
	}
	o.load(s.(*state[W, C]))
	for v := range fresh.all {
		o.groups = append(o.groups, group[W, C]{vars: mask[W]{}.with(v)})
	}
	o.unbound = o.unbound.or(fresh)
	return o.finish(nil)
}

func (o *operators[W, C]) MakeGround(s abstract.State, vars abstract.Set) abstract.State {
	return o.restricted(s.(*state[W, C]), maskOf[W](vars), mask[W]{})
}

func (o *operators[W, C]) Forget(s abstract.State, vars abstract.Set) abstract.State {
	return o.restricted(s.(*state[W, C]), mask[W]{}, maskOf[W](vars))
}

func (o *operators[W, C]) restricted(s *state[W, C], ground, drop mask[W]) abstract.State {
	if !s.vars.meets(ground.or(drop)) {
		return s
	}
	o.load(s)
	o.restrict(ground, drop)
	return o.finish(nil)
}

func (o *operators[W, C]) Beside(a, b abstract.State) abstract.State {
	s, t := a.(*state[W, C]), b.(*state[W, C])
	switch {
	case t.vars.empty():
		return s
	case s.vars.empty():
		return t
	}
	o.load(s)
	o.include(t)
	o.unbound = s.unbound.or(t.unbound)
	return o.finish(nil)
}

func (o *operators[W, C]) Join(a, b abstract.State) abstract.State {
	s, t := a.(*state[W, C]), b.(*state[W, C])
	generators := s.generatorCount() + t.generatorCount()
	*o.effort += generators * (generators + len(s.groups) + len(t.groups))
	switch {
	case s == t || s.covers(t):
		return s
	case t.covers(s):
		return t
	}
	o.load(s)
	o.include(t)
	o.unbound = s.unbound.and(t.unbound)
	return o.finish(nil)
}

func (o *operators[W, C]) Limit(s abstract.State, weight int) abstract.State {
	if s.Weight() <= weight {
		return s
	}
	widened := *o.widened
	o.load(s.(*state[W, C]))
	o.fold(func() bool { return len(o.groups)+len(o.cliques) <= weight })
	if limited := o.finish(nil); limited.Weight() < s.Weight() {
		return limited
	}
	*o.widened = widened
	return s
}

func (o *operators[W, C]) Instantiate(s abstract.State, set abstract.Set) abstract.State {
	old, vars := s.(*state[W, C]), maskOf[W](set)
	related := old.related(vars)
	if related.empty() {
		return old
	}
	o.begin()
	o.unbound = old.unbound.minus(related)
	o.touched, o.generators = o.touched[:0], o.generators[:0]
	for _, g := range old.groups {
		if g.vars.meets(vars) {
			o.touched, o.generators = append(o.touched, g), append(o.generators, g.vars)
		} else {
			o.groups = append(o.groups, g)
		}
	}
	for _, c := range old.cliques {
		if c.vars.meets(vars) {
			o.generators = append(o.generators, c.generators...)
		} else {
			o.cliques = append(o.cliques, c)
		}
	}
	// A clique cannot say that two groups of an unbound variable never merge.
	o.exclusive = contested(o.touched, old.unbound)
	if len(o.generators) == len(o.touched) && !o.exclusive.empty() {
		o.beginStep()
		if o.multisets(o.touched, infinite); !o.overBudget(o.sums) {
			o.groups = append(o.groups, o.sums.groups...)
			return o.finish(old)
		}
	}
	o.addClique(o.generators, related)
	return o.finish(old)
}

func (o *operators[W, C]) Entangle(s abstract.State, set abstract.Set) abstract.State {
	old, vars := s.(*state[W, C]), maskOf[W](set)
	o.load(old)
	o.unbound = old.unbound.minus(vars).minus(old.related(vars))
	o.generators = appendSingletons(o.generators[:0], vars)
	o.addClique(o.generators, vars)
	return o.finish(old)
}

func (o *operators[W, C]) Detach(s abstract.State) abstract.State {
	old := s.(*state[W, C])
	o.begin()
	addSubsets := func(vars, many mask[W]) {
		if !inSomeClique(o.cliques, vars, many) {
			o.generators = appendSingletons(o.generators[:0], vars)
			o.addClique(o.generators, many)
		}
	}
	for _, c := range old.cliques {
		addSubsets(c.vars, c.many)
	}
	for _, g := range slices.Backward(old.groups) {
		addSubsets(g.vars, g.many)
	}
	return o.finish(old)
}

func (o *operators[W, C]) AssumeUnbound(s abstract.State, v int) abstract.State {
	old := s.(*state[W, C])
	if old.unbound.has(v) {
		return old
	}
	o.load(old)
	o.groups = slices.DeleteFunc(o.groups, func(g group[W, C]) bool { return g.counted().has(v) })
	if vars, _ := o.summary(); !vars.has(v) {
		return nil
	}
	o.unbound = o.unbound.with(v)
	return o.finish(nil)
}

func (o *operators[W, C]) ForgetUnbound(s abstract.State, set abstract.Set) abstract.State {
	old, vars := s.(*state[W, C]), maskOf[W](set)
	if !old.unbound.meets(vars) {
		return old
	}
	o.load(old)
	o.unbound = old.unbound.minus(vars)
	return o.finish(nil)
}
