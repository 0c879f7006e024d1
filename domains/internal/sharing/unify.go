package sharing

import "prolog-shlsp/internal/abstract"

// unification is the scratch space of Unify.
type unification[W words, C counts[W]] struct {
	pending []equation[W]
	// occurrences[v] is how often v occurs in the current term, if it does.
	occurrences []int
	// touched has the groups that the current equation touches, and chis their counts for its two sides.
	touched []group[W, C]
	chis    []chi
	// projected has the touched groups without the variables that are no longer needed.
	projected []group[W, C]
	chosen    []group[W, C]
	sides     [2]side[W]
}

// equation is the binding x = t.
type equation[W words] struct {
	x int
	// t has the term's variables, and repeated those that occur more than once.
	t, repeated mask[W]
	// index is the position among the bindings.
	index      int
	isVariable bool
	// drop has the variables that are not needed after this equation.
	drop mask[W]
}

func (e *equation[W]) vars() mask[W] { return e.t.with(e.x) }

// chi holds χ(o,x) and χ(o,t).
type chi struct{ x, t int }

func (o *operators[W, C]) Unify(s abstract.State, bindings []abstract.Binding, dropped abstract.Set) abstract.State {
	old, drop := s.(*state[W, C]), maskOf[W](dropped)
	if old.vars.empty() {
		return old
	}
	o.pending = o.pending[:0]
	for i := range bindings {
		b := &bindings[i]
		e := equation[W]{x: b.Var, index: i, isVariable: b.Term.IsVariable}
		for _, occurrence := range b.Term.Occurrences {
			e.t = e.t.with(occurrence.Var)
			if occurrence.Count > 1 {
				e.repeated = e.repeated.with(occurrence.Var)
			}
		}
		if trivial := e.isVariable && e.t.has(e.x); !trivial && e.vars().meets(old.vars) {
			o.pending = append(o.pending, e)
		}
	}
	if len(o.pending) == 0 && !drop.meets(old.vars) {
		return old
	}
	o.load(old)
	o.applyGrounding(old.vars)
	for i := len(o.pending) - 1; i >= 0; i-- {
		e := &o.pending[i]
		e.drop = drop.and(e.vars())
		drop = drop.minus(e.drop)
	}
	if drop.meets(old.vars) {
		o.restrict(mask[W]{}, drop)
	}
	for i := range o.pending {
		e := &o.pending[i]
		for _, occurrence := range bindings[e.index].Term.Occurrences {
			o.occurrences[occurrence.Var] = occurrence.Count
		}
		size := len(o.groups) + len(o.cliques)
		o.bind(e)
		if i < len(o.pending)-1 && len(o.groups)+len(o.cliques) > size {
			o.tidyIfLarge()
		}
	}
	return o.finish(old)
}

// tidyIfLarge keeps the draft small between two equations.
func (o *operators[W, C]) tidyIfLarge() {
	if len(o.groups) > min(shortSort, o.Budget.Groups) || len(o.cliques) > 1 {
		o.tidy()
		o.keepToBudget()
	}
}

// applyGrounding applies and removes the pending equations that have a ground side, until none is left.
func (o *operators[W, C]) applyGrounding(nonGround mask[W]) {
	for {
		var ground mask[W]
		rest := o.pending[:0]
		for i := range o.pending {
			if e := &o.pending[i]; nonGround.has(e.x) && nonGround.meets(e.t) {
				rest = append(rest, *e)
			} else {
				ground = ground.or(e.vars().and(nonGround))
				nonGround = nonGround.minus(ground)
			}
		}
		if o.pending = rest; ground.empty() {
			return
		}
		o.restrict(ground, mask[W]{})
		nonGround, _ = o.summary()
	}
}

// bind applies one equation to the draft.
func (o *operators[W, C]) bind(e *equation[W]) {
	if e.isVariable && !o.unbound.has(e.x) && e.t.within(o.unbound) {
		e.x, e.t = e.t.first(), mask[W]{}.with(e.x)
		o.occurrences[e.t.first()] = 1
	}
	withX, withT, inClique := o.takeTouched(e)
	switch {
	case withX.empty() || withT.empty():
		if inClique {
			o.restrict(e.vars(), e.drop)
		}
		o.unbound = o.unbound.minus(withX).minus(withT)
		return
	case inClique:
		o.bindCliques(e)
	case o.unbound.has(e.x):
		if !o.bindUnbound(e) {
			*o.widened = true
			o.bindCliques(e)
		}
	default:
		*o.effort += len(o.touched) * len(o.touched) * sumEffort
		if !o.bindGroups(e) {
			*o.widened = *o.widened || !o.cliquesAreExact()
			o.bindCliques(e)
		}
	}
	switch {
	case !o.unbound.has(e.x):
		o.unbound = o.unbound.minus(withX).minus(withT)
	case !e.isVariable || !e.t.within(o.unbound):
		o.unbound = o.unbound.minus(withX)
	}
	o.unbound = o.unbound.minus(e.drop)
}

// takeTouched moves the groups that e touches out of the draft.
// It returns the variables that may share with each side, and whether e touches a clique.
func (o *operators[W, C]) takeTouched(e *equation[W]) (withX, withT mask[W], inClique bool) {
	o.touched, o.chis = o.touched[:0], o.chis[:0]
	vars := e.vars()
	untouched := o.groups[:0]
	for _, g := range o.groups {
		if !g.vars.meets(vars) {
			untouched = append(untouched, g)
			continue
		}
		var c chi
		if g.vars.has(e.x) {
			c.x, withX = g.count(e.x), withX.or(g.vars)
		}
		if g.vars.meets(e.t) {
			c.t, withT = o.chiOfTerm(g, e), withT.or(g.vars)
		}
		o.touched, o.chis = append(o.touched, g), append(o.chis, c)
	}
	o.groups = untouched
	for i := range o.cliques {
		c := &o.cliques[i]
		if c.vars.has(e.x) {
			withX, inClique = withX.or(c.vars), true
		}
		if c.vars.meets(e.t) {
			withT, inClique = withT.or(c.vars), true
		}
	}
	return withX, withT, inClique
}

// chiOfTerm is χ(g,t).
func (o *operators[W, C]) chiOfTerm(g group[W, C], e *equation[W]) int {
	common := g.vars.and(e.t)
	if !common.meets(g.many.or(e.repeated)) {
		return common.size()
	}
	if common.meets(g.unbounded()) {
		return infinite
	}
	n := 0
	for v := range common.all {
		n += g.count(v) * o.occurrences[v]
	}
	return min(n, infinite)
}

// bindUnbound applies x = t where x is unbound. Just one of its groups is there at run time,
// and joins each group of t as often as that occurs in t. It reports whether the budget was enough.
func (o *operators[W, C]) bindUnbound(e *equation[W]) bool {
	ofX, outsideT := 0, 0
	for _, c := range o.chis {
		if c.x > 0 {
			ofX++
			if c.t == 0 {
				outsideT++
			}
		}
	}
	if ofX > 1 && ofX*(len(o.chis)-ofX) > o.Budget.Work {
		return false
	}
	// Where x surely occurs in t, finite trees would leave no run to describe.
	cyclic := o.Rational || outsideT == 0
	for i, g := range o.touched {
		if o.chis[i].x == 0 {
			continue
		}
		if o.chis[i].t > 0 {
			if e.isVariable { // the two sides may be the same variable already
				o.groups = append(o.groups, g.minus(e.drop))
			}
			if !cyclic {
				continue
			}
			g = g.squared()
		}
		exclusive := g.vars.and(o.unbound)
		g = g.minus(e.drop)
		for j, h := range o.touched {
			if !h.vars.meets(exclusive) {
				o.groups = append(o.groups, h.minus(e.drop).plus(g.times(o.chis[j].t, o.Bound), o.Bound))
			}
		}
	}
	return true
}
