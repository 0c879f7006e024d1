package sharing

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

const countBits = 4

// MaxBound is the largest count that a group can hold exactly.
const MaxBound = 1<<countBits - 1

// infinite is the count ∞, which reads "1 or more".
const infinite = abstract.Many

// counts holds exact counts, one mask for each binary digit. Only shlin-omega has any.
type counts[W words] interface {
	[0]mask[W] | [countBits]mask[W]
}

// group tells how often one run-time variable occurs in each program variable.
type group[W words, C counts[W]] struct {
	// exact has the counts from 2 to the bound, and zero for all others.
	exact C
	// vars is the support. Those of many have a count other than 1: exact, or else ∞.
	vars, many mask[W]
}

// counted returns the variables that have an exact count above 1.
func (g group[W, C]) counted() (vars mask[W]) {
	for i := range len(g.exact) {
		vars = vars.or(g.exact[i])
	}
	return vars
}

// unbounded returns the variables whose count is ∞.
func (g group[W, C]) unbounded() mask[W] {
	if len(g.exact) == 0 {
		return g.many
	}
	return g.many.minus(g.counted())
}

func (g group[W, C]) count(v int) int {
	switch {
	case !g.vars.has(v):
		return 0
	case !g.many.has(v):
		return 1
	}
	n := 0
	for i := range len(g.exact) {
		if g.exact[i].has(v) {
			n |= 1 << i
		}
	}
	if n == 0 {
		return infinite
	}
	return n
}

// withCount gives v the count n, or ∞ if n is above the bound.
func (g group[W, C]) withCount(v, n, bound int) group[W, C] {
	g.vars = g.vars.with(v)
	g.many = g.many.without(v)
	if n > 1 {
		g.many = g.many.with(v)
	}
	for i := range len(g.exact) {
		g.exact[i] = g.exact[i].without(v)
		if 1 < n && n <= bound && n&(1<<i) != 0 {
			g.exact[i] = g.exact[i].with(v)
		}
	}
	return g
}

// plus is ⊎.
func (g group[W, C]) plus(h group[W, C], bound int) group[W, C] {
	both := g.vars.and(h.vars)
	sum := group[W, C]{vars: g.vars.or(h.vars), many: g.many.or(h.many).or(both)}
	if len(g.exact) > 0 {
		for i := range len(g.exact) {
			sum.exact[i] = g.exact[i].or(h.exact[i])
		}
		for v := range both.minus(g.unbounded().and(h.unbounded())).all {
			sum = sum.withCount(v, min(g.count(v), infinite-bound-1)+min(h.count(v), bound+1), bound)
		}
	}
	return sum
}

// squared is o², and stands for any number of copies of o.
func (g group[W, C]) squared() group[W, C] { return group[W, C]{vars: g.vars, many: g.vars} }

// times is the sum of n copies.
func (g group[W, C]) times(n, bound int) group[W, C] {
	if n == 1 {
		return g
	}
	product := g.squared()
	if n <= bound {
		for v := range g.vars.minus(g.unbounded()).all {
			product = product.withCount(v, n*g.count(v), bound)
		}
	}
	return product
}

// linearIn gives the count 1 to those of vars that the group has.
func (g group[W, C]) linearIn(vars mask[W]) group[W, C] {
	g.many = g.many.minus(vars)
	for i := 0; i < len(g.exact); i++ {
		g.exact[i] = g.exact[i].minus(vars)
	}
	return g
}

// unboundedIn gives the count ∞ to those of vars that the group has.
func (g group[W, C]) unboundedIn(vars mask[W]) group[W, C] {
	g = g.linearIn(vars)
	g.many = g.many.or(g.vars.and(vars))
	return g
}

// minus projects vars away.
func (g group[W, C]) minus(vars mask[W]) group[W, C] {
	g = g.linearIn(vars)
	g.vars = g.vars.minus(vars)
	return g
}

// covers reports whether g stands for all that h does, given that they have the same support.
func (g group[W, C]) covers(h group[W, C]) bool {
	if len(g.exact) == 0 {
		return h.many.within(g.many)
	}
	free := g.unbounded()
	return g.linearIn(free) == h.linearIn(free)
}

// compare orders groups by support first.
func (g group[W, C]) compare(h group[W, C]) int {
	if g.vars != h.vars {
		return g.vars.compare(h.vars)
	}
	order := g.many.compare(h.many)
	for i := 0; order == 0 && i < len(g.exact); i++ {
		order = g.exact[i].compare(h.exact[i])
	}
	return order
}

func (g group[W, C]) renamed(to []int) group[W, C] {
	g.vars, g.many = g.vars.renamed(to), g.many.renamed(to)
	for i := 0; i < len(g.exact); i++ {
		g.exact[i] = g.exact[i].renamed(to)
	}
	return g
}

func (g group[W, C]) describe() abstract.Group {
	described := make(abstract.Group, 0, g.vars.size())
	for v := range g.vars.all {
		described = append(described, abstract.Occurrence{Var: v, Count: g.count(v)})
	}
	return described
}

// maximal sorts groups in place, and drops the empty ones and those that another covers.
func maximal[W words, C counts[W]](groups []group[W, C]) []group[W, C] {
	sortGroups(groups)
	kept := groups[:0]
	sameSupport := 0 // where the kept groups with the current support begin
next:
	for _, g := range groups {
		if g.vars.empty() {
			continue
		}
		if len(kept) == 0 || kept[len(kept)-1].vars != g.vars {
			sameSupport = len(kept)
			kept = append(kept, g)
			continue
		}
		for _, h := range kept[sameSupport:] {
			if h.covers(g) {
				continue next
			}
		}
		rivals := kept[sameSupport:]
		kept = kept[:sameSupport]
		for _, h := range rivals {
			if !g.covers(h) {
				kept = append(kept, h)
			}
		}
		kept = append(kept, g)
	}
	return kept
}

func sortGroups[W words, C counts[W]](groups []group[W, C]) {
	if len(groups) > shortSort {
		slices.SortFunc(groups, group[W, C].compare)
		return
	}
	for i := 1; i < len(groups); i++ {
		g, j := groups[i], i
		for ; j > 0 && (g.vars.less(groups[j-1].vars) || g.vars == groups[j-1].vars && g.compare(groups[j-1]) < 0); j-- {
			groups[j] = groups[j-1]
		}
		groups[j] = g
	}
}
