package sharing_test

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// space is a few variables of some domain and size.
type space struct {
	random
	ops  abstract.Operators
	size int
	vars []int
}

func newSpace(r random, d sharing.Domain) space {
	size := pick(r, sizes...)
	return space{r, d.Operators(), size, r.places(2+r.IntN(5), size)}
}

func (p space) any() abstract.State { return p.state(p.ops, p.size, p.vars) }

// allGroups writes out the cliques of s.
func allGroups(s abstract.State) []abstract.Group {
	groups, cliques := sharing.Parts(s)
	for _, c := range cliques {
		unions := []abstract.Set{nil}
		for _, generator := range c.Generators {
			for _, union := range unions {
				if union = union.Union(generator); !slices.ContainsFunc(unions, func(u abstract.Set) bool { return slices.Equal(u, union) }) {
					unions = append(unions, union)
				}
			}
		}
		for _, union := range unions[1:] {
			var g abstract.Group
			for v := range union.All() {
				if g = append(g, abstract.Occurrence{Var: v, Count: 1}); c.Many.Has(v) {
					g[len(g)-1].Count = abstract.Many
				}
			}
			groups = append(groups, g)
		}
	}
	return groups
}

// below is the order of the lattice.
func below(a, b abstract.State) bool {
	groups, cliques := sharing.Parts(b)
	return !slices.ContainsFunc(allGroups(a), func(g abstract.Group) bool { return !allows(groups, cliques, g) }) &&
		!slices.ContainsFunc(b.Describe().Unbound, func(v int) bool { return !a.Unbound(v) })
}

func TestJoinIsTheLeastUpperBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		d := r.domain()
		d.Budget = unlimited
		d.Budget.Expand = 64 // no cliques, which merge when they are joined
		p := newSpace(r, d)
		a, b, c, join := p.any(), p.any(), p.any(), p.ops.Join
		for law, sides := range map[string][2]abstract.State{
			"identity":    {join(nil, a), join(a, nil)},
			"idempotent":  {join(a, a), a},
			"commutative": {join(a, b), join(b, a)},
			"associative": {join(join(a, b), c), join(a, join(b, c))},
		} {
			if key(sides[0]) != key(sides[1]) {
				t.Fatalf("not %s: %s, %s", law, stored(sides[0]), stored(sides[1]))
			}
		}
		if least := below(join(a, b), c); least != (below(a, c) && below(b, c)) {
			t.Fatalf("the join of %s and %s is below %s: %t", stored(a), stored(b), stored(c), least)
		}
		if (key(a) == key(b)) != (below(a, b) && below(b, a)) {
			t.Fatalf("the keys of %s and %s disagree with the order", stored(a), stored(b))
		}
	})
}

func TestWideningOnlyLosesFacts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		p := newSpace(r, r.domain())
		a, b := p.any(), p.any()
		joined := p.ops.Join(a, b)
		limited := p.ops.Limit(joined, r.IntN(6))
		for _, pair := range [][2]abstract.State{{a, joined}, {b, joined}, {joined, limited}, {a, limited}} {
			if !below(pair[0], pair[1]) {
				t.Fatalf("%s is not below %s", stored(pair[0]), stored(pair[1]))
			}
			if key(p.ops.Join(pair[1], pair[0])) != key(pair[1]) {
				t.Fatalf("%s adds nothing to %s, but the join differs", stored(pair[0]), stored(pair[1]))
			}
		}
		if limited.Weight() > joined.Weight() {
			t.Fatalf("limiting %s gave the heavier %s", stored(joined), stored(limited))
		}
		for _, v := range p.vars {
			if limited.Ground(v) != joined.Ground(v) || limited.Linear(v) != joined.Linear(v) || limited.Unbound(v) != joined.Unbound(v) {
				t.Fatalf("limiting %s to %s lost a fact about %d", stored(joined), stored(limited), v)
			}
		}
	})
}

func TestKeyIsTheSameAtEverySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		p := newSpace(r, r.domain())
		s, size := p.any(), max(p.size, pick(r, sizes...))
		from := slices.Repeat([]int{-1}, size)
		for _, v := range p.vars {
			from[v] = v
		}
		if other := p.ops.Select(s, size, from); key(other) != key(s) || !reflect.DeepEqual(other.Describe(), s.Describe()) {
			t.Fatalf("%s became %s at size %d", stored(s), stored(other), size)
		}
	})
}

// Operators keep scratch space, and nothing in it may reach a later result or an earlier one.
func TestResultsDependOnArgumentsAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		d := r.domain()
		p := newSpace(r, d)
		keys := map[abstract.State]string{}
		for range 4 {
			a, b, over := p.any(), p.any(), abstract.SetOf(r.some(p.vars, 2)...)
			bindings := []abstract.Binding{r.binding(p.vars), r.binding(p.vars)}
			compute := func(ops abstract.Operators) (abstract.State, bool) {
				ops.TakeWidened()
				exit := ops.Forget(b, abstract.SetOf(p.vars...).Minus(over))
				return ops.Join(b, ops.Match(exit, over, ops.Unify(a, bindings, nil), nil)), ops.TakeWidened()
			}
			keys[a], keys[b] = key(a), key(b)
			got, widened := compute(p.ops)
			if want, wantWidened := compute(d.Operators()); key(got) != key(want) || widened != wantWidened {
				t.Fatalf("used operators gave %s, new ones %s", stored(got), stored(want))
			}
			keys[got] = key(got)
		}
		for s, old := range keys {
			if key(s) != old {
				t.Fatalf("%s has changed", stored(s))
			}
		}
	})
}

func TestScopesSpareWhatIsKeptOrOlder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		p := newSpace(r, r.domain())
		keys := map[abstract.State]string{}
		var nest func(depth int)
		nest = func(depth int) {
			p.ops.OpenScope()
			defer p.ops.CloseScope()
			own := p.any()
			kept, want := p.ops.Keep(own), key(own)
			keys[kept] = want
			for range depth {
				nest(depth - 1)
			}
			if key(own) != want {
				t.Fatalf("an inner scope has changed %s", stored(kept))
			}
		}
		nest(3)
		for s, old := range keys {
			if key(s) != old {
				t.Fatalf("%s has changed after it was kept", stored(s))
			}
		}
	})
}
