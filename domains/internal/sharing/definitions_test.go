package sharing_test

import (
	"maps"
	"slices"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// This file has the operators as they are defined, with no regard for speed.

const (
	smallSize = 5
	inf       = abstract.Many
)

// multiset is a group over the variables 0 to smallSize-1. It serves for terms and sets of variables too.
type multiset [smallSize]int

func (o multiset) mapped(f func(v, n int) int) multiset {
	for v, n := range o {
		o[v] = f(v, n)
	}
	return o
}

func (o multiset) support() multiset { return o.mapped(func(_, n int) int { return min(n, 1) }) }
func (o multiset) squared() multiset { return o.mapped(func(_, n int) int { return min(n, 1) * inf }) }
func (o multiset) on(u multiset) multiset {
	return o.mapped(func(v, n int) int { return n * min(u[v], 1) })
}

func (o multiset) meets(u multiset) bool { return o.on(u) != multiset{} }

// bounded turns the counts above the bound into ∞.
func (o multiset) bounded(bound int) multiset {
	return o.mapped(func(_, n int) int {
		if n > bound {
			return inf
		}
		return n
	})
}

func (o multiset) chi(t multiset) (sum int) {
	for v, n := range o {
		sum += n * t[v]
	}
	return min(sum, inf)
}

func sum(groups ...multiset) (total multiset) {
	for _, o := range groups {
		total = total.mapped(func(v, n int) int { return min(n+o[v], inf) })
	}
	return total
}

func where(groups []multiset, holds func(o multiset) bool) (chosen []multiset) {
	return slices.DeleteFunc(slices.Clone(groups), func(o multiset) bool { return !holds(o) })
}

func subsets(groups []multiset) [][]multiset {
	all := [][]multiset{nil}
	for _, o := range groups {
		for _, subset := range all {
			all = append(all, append(slices.Clone(subset), o))
		}
	}
	return all
}

// multisetsUpTo lists the multisets of at most size groups.
func multisetsUpTo(groups []multiset, size int) [][]multiset {
	all := [][]multiset{nil}
	for _, o := range groups {
		for i := 0; i < len(all); i++ {
			if len(all[i]) < size {
				all = append(all, append(slices.Clone(all[i]), o))
			}
		}
	}
	return all
}

func (o multiset) covers(p multiset) bool {
	return o.support() == p.support() && o == p.mapped(func(v, n int) int {
		if o[v] == inf {
			return inf
		}
		return n
	})
}

// abstraction returns the sorted maximal groups that a domain keeps of the given ones.
func abstraction(d sharing.Domain, groups []multiset) (kept []multiset) {
	many := multiset{}
	for _, o := range groups {
		many = many.mapped(func(v, n int) int { return max(n, o[v]) })
	}
	for _, o := range where(groups, func(o multiset) bool { return o != multiset{} }) {
		switch d.Kind {
		case sharing.ShLinOmega:
			o = o.bounded(d.Bound)
		case sharing.ShLin2:
			o = o.bounded(1)
		case sharing.ShLin:
			o = many.on(o).bounded(1)
		case sharing.Sharing:
			o = o.squared()
		}
		kept = append(kept, o)
	}
	slices.SortFunc(kept, func(o, p multiset) int { return slices.Compare(o[:], p[:]) })
	kept = slices.Compact(kept)
	return where(kept, func(o multiset) bool {
		return !slices.ContainsFunc(kept, func(p multiset) bool { return p != o && p.covers(o) })
	})
}

func split(groups []multiset, u multiset) (untouched, touched []multiset) {
	return where(groups, func(o multiset) bool { return !o.meets(u) }), where(groups, u.meets)
}

// mguOmega lists the results of shlin-omega's unification that are sums of at most size groups.
func mguOmega(groups []multiset, x, t multiset, size int) []multiset {
	result, touched := split(groups, sum(x, t))
	for _, y := range multisetsUpTo(touched, size) {
		if o := sum(y...); o.chi(x) == o.chi(t) && o.chi(x) >= len(y)-1 {
			result = append(result, o)
		}
	}
	return result
}

func manyFor(groups []multiset, t multiset) bool {
	return slices.ContainsFunc(groups, func(o multiset) bool { return o.chi(t) > 1 })
}

// mgu2 is the table for shlin2.
func mgu2(groups []multiset, x, t multiset) []multiset {
	result, touched := split(groups, sum(x, t))
	for _, set := range subsets(touched) {
		xx, rest := split(set, t)
		xt, xxt := split(rest, x)
		manyX, manyT := manyFor(set, x), manyFor(set, t)
		unbounded := manyFor(xxt, t) || slices.ContainsFunc(xt, func(o multiset) bool { return o.chi(t) == inf })
		switch {
		case manyX && manyT:
			result = append(result, sum(set...).squared())
		case manyX && len(xx) <= 1 && len(xt) >= 1:
			result = append(result, sum(sum(xx...), sum(xxt...).squared(), sum(xt...).squared()))
		case !manyX && unbounded && len(xx) >= 1 && len(xt) <= 1:
			result = append(result, sum(sum(xx...).squared(), sum(xxt...).squared(), sum(xt...)))
		case !manyX && !unbounded && len(xt) <= 1:
			n := sum(xt...).chi(t)
			for _, z := range multisetsUpTo(xx, n) {
				if len(z) == n && len(slices.Compact(slices.Clone(z))) == len(xx) {
					result = append(result, sum(sum(z...), sum(xxt...).squared(), sum(xt...)))
				}
			}
		}
		if len(xx)+len(xt) == 0 && !slices.ContainsFunc(set, func(o multiset) bool { return o.support().chi(t) != 1 }) {
			result = append(result, sum(set...).squared())
		}
	}
	return result
}

// safe reports whether the two sides are independent and one is linear.
func safe(groups []multiset, x, t multiset) bool {
	return !slices.ContainsFunc(groups, func(o multiset) bool { return o.meets(x) && o.meets(t) }) &&
		!(manyFor(groups, x) && manyFor(groups, t))
}

// mguClassic is the rule for bindings that may build a cyclic term.
func mguClassic(groups []multiset, x, t multiset) []multiset {
	result, touched := split(groups, sum(x, t))
	for _, set := range subsets(touched) {
		if o := sum(set...); o.meets(x) && o.meets(t) {
			result = append(result, o.squared())
		}
	}
	return result
}

// matchOmega is the paper's matching for exact counts. It also returns the multiset behind each new group.
func matchOmega(exit []multiset, u1 multiset, before []multiset) (result []multiset, origins map[multiset][]multiset) {
	result, reached := split(before, u1)
	origins = map[multiset][]multiset{}
	for _, o := range exit {
		for _, origin := range multisetsUpTo(reached, o.chi(u1)) {
			if total := sum(origin...); total.on(u1) == o {
				result, origins[total] = append(result, total), origin
			}
		}
	}
	return result, origins
}

func downwardClosure(groups []multiset) (closed []multiset) {
	closed = slices.Clone(groups)
	for i := 0; i < len(closed); i++ {
		for v, n := range closed[i] {
			lower := closed[i]
			if lower[v] = min(n, 1); !slices.Contains(closed, lower) {
				closed = append(closed, lower)
			}
		}
	}
	return closed
}

// match2 is the paper's matching for shlin2, on downward closed sets.
func match2(exit []multiset, u1 multiset, before []multiset) []multiset {
	result, reached := split(downwardClosure(before), u1)
	star := map[multiset]bool{{}: true}
	for _, o := range slices.Concat(reached, reached) {
		for _, p := range slices.Collect(maps.Keys(star)) {
			star[sum(o, p).bounded(1)] = true
		}
	}
	exit = downwardClosure(exit)
	for o := range star {
		if slices.Contains(exit, o.on(u1)) {
			result = append(result, o)
		}
	}
	return result
}

// matchShLin is the paper's direct matching for shlin. A pair ⟨B, L⟩ is returned as the group B_(L ∪ L1).
func matchShLin(exit []multiset, u1 multiset, before []multiset) []multiset {
	nonLinear := func(groups []multiset) (vars multiset) {
		for _, o := range groups {
			vars = sum(vars, o.mapped(func(_, n int) int { return n / inf }))
		}
		return vars
	}
	l1 := u1.mapped(func(v, n int) int { return n - min(nonLinear(exit)[v], 1) })
	result, reached := split(before, u1)
	for _, b := range exit {
		for _, set := range subsets(reached) {
			var uses multiset
			for _, o := range set {
				uses = sum(uses, o.support())
			}
			nl := uses.mapped(func(_, n int) int { return n / 2 })
			if uses.on(u1).support() != b.support() || nl.meets(l1) {
				continue
			}
			repeatable, _ := split(set, l1)
			lost := sum(nonLinear(before), nl, sum(repeatable...))
			result = append(result, uses.support().mapped(func(v, n int) int {
				if lost[v] > 0 && l1[v] == 0 {
					return n * inf
				}
				return n
			}))
		}
	}
	return result
}
