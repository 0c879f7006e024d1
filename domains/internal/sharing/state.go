package sharing

import (
	"encoding/binary"
	"slices"

	"prolog-shlsp/internal/abstract"
)

// state is immutable. Its groups are sorted and maximal, and no clique covers one of them.
type state[W words, C counts[W]] struct {
	groups  []group[W, C]
	cliques []clique[W]
	// vars has the variables that are not ground, and many those that may not be linear.
	vars, many mask[W]
	// unbound lies within vars and outside many.
	unbound mask[W]
	kind    Kind
	// scoped is set if it may lie in an arena.
	scoped bool
}

func (s *state[W, C]) capacity() int { return s.vars.capacity() }

func (s *state[W, C]) AppendKey(key []byte) []byte {
	key = s.unbound.appendKey(key)
	key = binary.AppendUvarint(key, uint64(len(s.groups)))
	for _, g := range s.groups {
		key = g.many.appendKey(g.vars.appendKey(key))
		for i := 0; i < len(g.exact) && !g.many.empty(); i++ {
			key = g.exact[i].appendKey(key)
		}
	}
	key = binary.AppendUvarint(key, uint64(len(s.cliques)))
	for _, c := range s.cliques {
		key = binary.AppendUvarint(c.many.appendKey(key), uint64(len(c.generators)))
		for _, generator := range c.generators {
			key = generator.appendKey(key)
		}
	}
	return key
}

func (s *state[W, C]) Weight() int        { return len(s.groups) + len(s.cliques) }
func (s *state[W, C]) Ground(v int) bool  { return !s.vars.has(v) }
func (s *state[W, C]) Linear(v int) bool  { return !s.many.has(v) }
func (s *state[W, C]) Unbound(v int) bool { return s.unbound.has(v) }

func (s *state[W, C]) MayShare(v, w int) bool {
	return s.vars.has(v) && s.vars.has(w) && s.related(mask[W]{}.with(v)).has(w)
}

func (s *state[W, C]) MustContain(w, v int) bool {
	if !s.unbound.has(v) {
		return false
	}
	lacks := func(support mask[W]) bool { return support.has(v) && !support.has(w) }
	return !slices.ContainsFunc(s.groups, func(g group[W, C]) bool { return lacks(g.vars) }) &&
		!slices.ContainsFunc(s.cliques, func(c clique[W]) bool { return slices.ContainsFunc(c.generators, lacks) })
}

func (s *state[W, C]) Related(vars abstract.Set) abstract.Set {
	return s.related(maskOf[W](vars)).set()
}

func (s *state[W, C]) related(vars mask[W]) (related mask[W]) {
	for i := range s.groups {
		if s.groups[i].vars.meets(vars) {
			related = related.or(s.groups[i].vars)
		}
	}
	for i := range s.cliques {
		if s.cliques[i].vars.meets(vars) {
			related = related.or(s.cliques[i].vars)
		}
	}
	return related
}

// describedMembers is how many groups Describe writes out for a clique, to show its groundness dependencies.
const describedMembers = 32

func (s *state[W, C]) Describe() (d abstract.Description) {
	groups := slices.Clone(s.groups)
	describe := func(g group[W, C]) abstract.Group {
		if s.kind == Sharing {
			g = g.squared()
		}
		return g.describe()
	}
	for _, c := range s.cliques {
		if !c.plain() {
			if members, all := c.members(nil, describedMembers); all {
				for _, support := range members {
					groups = append(groups, group[W, C]{vars: support, many: support.and(c.many)})
				}
				continue
			}
		}
		d.Cliques = append(d.Cliques, describe(group[W, C]{vars: c.vars, many: c.many}))
	}
	for _, g := range maximal(groups) {
		d.Groups = append(d.Groups, describe(g))
	}
	d.Unbound = slices.Collect(s.unbound.all)
	return d
}

// coversGroup reports whether the state allows all that g stands for.
func (s *state[W, C]) coversGroup(g group[W, C]) bool {
	low, high := 0, len(s.groups)
	for low < high {
		if middle := (low + high) / 2; s.groups[middle].vars.less(g.vars) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	for ; low < len(s.groups) && s.groups[low].vars == g.vars; low++ {
		if s.groups[low].covers(g) {
			return true
		}
	}
	return inSomeClique(s.cliques, g.vars, g.many)
}

// comparedMembers is how many groups of a clique are looked up one by one when no single clique covers it.
const comparedMembers = 1024

func (s *state[W, C]) coversClique(c clique[W]) bool {
	if slices.ContainsFunc(s.cliques, c.within) {
		return true
	}
	missing := func(support mask[W]) bool {
		return !s.coversGroup(group[W, C]{vars: support, many: support.and(c.many)})
	}
	if missing(c.vars) || slices.ContainsFunc(c.generators, missing) {
		return false
	}
	members, all := c.members(nil, comparedMembers)
	return all && !slices.ContainsFunc(members, missing)
}

// covers reports whether t adds nothing to s.
func (s *state[W, C]) covers(t *state[W, C]) bool {
	if !t.vars.within(s.vars) || !t.many.within(s.many) || !s.unbound.within(t.unbound) {
		return false
	}
	for _, g := range t.groups {
		if !s.coversGroup(g) {
			return false
		}
	}
	for _, c := range t.cliques {
		if !s.coversClique(c) {
			return false
		}
	}
	return true
}

func (s *state[W, C]) generatorCount() (count int) {
	for i := range s.cliques {
		count += len(s.cliques[i].generators)
	}
	return count
}
