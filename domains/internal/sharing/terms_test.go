package sharing_test

import (
	"fmt"
	"maps"
	"slices"

	"prolog-shlsp/internal/abstract"
)

// term is a real term, perhaps cyclic: a variable, the constant a, or f with two arguments.
type term struct {
	isVariable bool
	arguments  []*term
	// value is set once the term has been unified with another.
	value *term
}

func variable() *term    { return &term{isVariable: true} }
func constant() *term    { return &term{} }
func f(a, b *term) *term { return &term{arguments: []*term{a, b}} }
func (t *term) now() *term {
	for t.value != nil {
		t = t.value
	}
	return t
}

// unify is unification of rational trees.
func unify(a, b *term) bool {
	a, b = a.now(), b.now()
	if b.isVariable {
		a, b = b, a
	}
	if a == b {
		return true
	}
	if !a.isVariable && len(a.arguments) != len(b.arguments) {
		return false
	}
	a.value = b
	for i := range a.arguments {
		if !unify(a.arguments[i], b.arguments[i]) {
			return false
		}
	}
	return true
}

// subterms lists the distinct subterms of the roots in a fixed order.
func subterms(roots ...*term) (all []*term) {
	seen := map[*term]bool{}
	for pending := slices.Clone(roots); len(pending) > 0; pending = pending[1:] {
		if t := pending[0].now(); !seen[t] {
			seen[t], all, pending = true, append(all, t), append(pending, t.arguments...)
		}
	}
	return all
}

func variablesOf(roots ...*term) []*term {
	return slices.DeleteFunc(subterms(roots...), func(t *term) bool { return !t.isVariable })
}

// occurrences counts the paths from the root to each variable. Past a cycle there are Many.
func occurrences(root *term) (counts map[*term]int, cyclic bool) {
	all := subterms(root)
	parents := map[*term]int{}
	for _, t := range all {
		for _, argument := range t.arguments {
			parents[argument.now()]++
		}
	}
	paths := map[*term]int{all[0]: 1}
	var ready []*term
	if parents[all[0]] == 0 {
		ready = append(ready, all[0])
	}
	for ; len(ready) > 0; ready = ready[1:] {
		for _, argument := range ready[0].arguments {
			t := argument.now()
			paths[t] = min(paths[t]+paths[ready[0]], abstract.Many)
			if parents[t]--; parents[t] == 0 {
				ready = append(ready, t)
			}
		}
	}
	counts = map[*term]int{}
	for _, t := range all {
		if parents[t] > 0 {
			paths[t], cyclic = abstract.Many, true
		}
		if t.isVariable {
			counts[t] = paths[t]
		}
	}
	return counts, cyclic
}

// substitution gives each program variable a real term.
type substitution map[int]*term

func (s substitution) terms(vars []int) (terms []*term) {
	for _, v := range vars {
		terms = append(terms, s[v])
	}
	return terms
}

func (s substitution) cyclic() bool {
	for _, t := range s {
		if _, cyclic := occurrences(t); cyclic {
			return true
		}
	}
	return false
}

// alpha is the exact description of s on vars.
func (s substitution) alpha(vars []int) (d abstract.Description) {
	groups := map[*term]abstract.Group{}
	for _, v := range slices.Sorted(slices.Values(vars)) {
		counts, _ := occurrences(s[v])
		for t, n := range counts {
			groups[t] = append(groups[t], abstract.Occurrence{Var: v, Count: n})
		}
		if s[v].now().isVariable {
			d.Unbound = append(d.Unbound, v)
		}
	}
	for _, t := range variablesOf(s.terms(vars)...) {
		d.Groups = append(d.Groups, groups[t])
	}
	return d
}

func (s substitution) String() string {
	return fmt.Sprint(s.alpha(slices.Sorted(maps.Keys(s))))
}

// tree returns a term of random shape with just these leaves.
func (r random) tree(leaves []*term) *term {
	if len(leaves) == 0 {
		return constant()
	}
	r.Shuffle(len(leaves), func(i, j int) { leaves[i], leaves[j] = leaves[j], leaves[i] })
	if len(leaves) == 1 {
		return leaves[0]
	}
	split := 1 + r.IntN(len(leaves)-1)
	return f(r.tree(leaves[:split]), r.tree(leaves[split:]))
}

// term returns a small term, of the variables in pool and new ones.
func (r random) term(pool []*term) *term {
	var leaves []*term
	for range pick(r, 0, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5) {
		switch {
		case r.oneIn(12):
			leaves = append(leaves, constant())
		case len(pool) == 0 || r.oneIn(3):
			leaves = append(leaves, variable())
			pool = append(slices.Clip(pool), leaves[len(leaves)-1])
		default:
			leaves = append(leaves, pick(r, pool...))
		}
	}
	return r.tree(leaves)
}

// instance returns the real term for t under s.
func (r random) instance(t abstract.Term, s substitution) *term {
	var leaves []*term
	for _, o := range t.Occurrences {
		leaves = append(leaves, slices.Repeat([]*term{s[o.Var]}, o.Count)...)
	}
	if !t.IsVariable && len(leaves) == 1 {
		leaves = append(leaves, pick(r, constant(), f(constant(), constant())))
	}
	return r.tree(leaves)
}

// instantiate binds some variables of the terms, as a call may that sees only these terms.
func (r random) instantiate(terms []*term) {
	for range r.IntN(5) {
		if pool := variablesOf(terms...); len(pool) > 0 {
			v := pick(r, pool...)
			if !r.oneIn(4) {
				pool = slices.DeleteFunc(pool, func(t *term) bool { return t == v })
			}
			unify(v, r.term(pool))
		}
	}
}

// detach copies t with some subterms replaced by the constant.
func (r random) detach(t *term, depth int) *term {
	switch t = t.now(); {
	case r.oneIn(5) || depth == 0:
		return constant()
	case len(t.arguments) == 0:
		return t
	}
	return f(r.detach(t.arguments[0], depth-1), r.detach(t.arguments[1], depth-1))
}
