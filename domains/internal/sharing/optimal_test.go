package sharing_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// small is a random case over smallSize variables, which lie anywhere in a state of any size.
type small struct {
	random
	t      *rapid.T
	domain sharing.Domain
	ops    abstract.Operators
	size   int
	vars   []int
	// unbound has the variables that build marks as unbound, and kept those that expect never drops.
	unbound, kept multiset
}

func drawSmall(t *rapid.T, kinds ...sharing.Kind) small {
	r := drawRandom(t)
	c := small{random: r, t: t, size: pick(r, sizes...)}
	c.domain = sharing.Domain{Kind: pick(r, kinds...), Rational: r.oneIn(3), Bound: pick(r, 2, 3, 3, sharing.MaxBound), Budget: unlimited}
	c.ops, c.vars = c.domain.Operators(), r.places(smallSize, c.size)
	return c
}

func (c small) multiset(oneIn int, counts ...int) multiset {
	return multiset{}.mapped(func(_, _ int) int {
		if c.oneIn(oneIn) {
			return pick(c.random, counts...)
		}
		return 0
	})
}

// groups returns at most n groups of the domain, over the variables of u.
func (c small) groups(n int, u multiset, counts ...int) (groups []multiset) {
	for range n {
		groups = append(groups, c.multiset(pick(c.random, 2, 3), counts...).on(u))
	}
	return abstraction(c.domain, groups)
}

func (c small) occurrences(o multiset) (g abstract.Group) {
	for v, n := range o {
		if n > 0 {
			g = append(g, abstract.Occurrence{Var: c.vars[v], Count: n})
		}
	}
	return g
}

func (c small) set(u multiset) (set abstract.Set) {
	for _, o := range c.occurrences(u) {
		set.Add(o.Var)
	}
	return set
}

func (c small) build(groups []multiset) abstract.State {
	d := abstract.Description{Unbound: slices.Collect(c.set(c.unbound).All())}
	for _, o := range groups {
		d.Groups = append(d.Groups, c.occurrences(o))
	}
	return c.ops.Build(c.size, d)
}

func (c small) read(d abstract.Description) (groups []multiset) {
	for _, g := range d.Groups {
		groups = append(groups, multiset{}.mapped(func(v, _ int) int { return countIn(g, c.vars[v]) }))
	}
	slices.SortFunc(groups, func(o, p multiset) int { return slices.Compare(o[:], p[:]) })
	return groups
}

// expect holds an operator equal to its definition, with and without variables to drop.
func (c small) expect(operator func(drop abstract.Set) abstract.State, defined []multiset) {
	for _, kept := range []multiset{everything, sum(c.kept, c.multiset(2, 1)).support()} {
		var projected []multiset
		for _, o := range defined {
			projected = append(projected, o.on(kept))
		}
		got := operator(c.set(everything).Minus(c.set(kept))).Describe()
		if want := abstraction(c.domain, projected); !slices.Equal(c.read(got), want) || len(got.Cliques) > 0 || c.ops.TakeWidened() {
			c.t.Fatalf("%+v, keeping %v:\ngot  %v %v\nwant %v", c.domain, kept, c.read(got), got.Cliques, want)
		}
	}
}

var everything = multiset{1, 1, 1, 1, 1}

// equation returns x = t, and the operator that applies it to groups.
func (c small) equation(groups []multiset) (x, t multiset, operator func(drop abstract.Set) abstract.State) {
	x[0], t = 1, c.multiset(2, 1, 1, 1, 2, 3)
	if !c.oneIn(8) {
		t[0] = 0
	}
	c.t.Logf("%v with the first variable = %v", groups, t)
	binding := abstract.Binding{Var: c.vars[0], Term: abstract.Term{Occurrences: c.occurrences(t)}}
	return x, t, func(drop abstract.Set) abstract.State {
		return c.ops.Unify(c.build(groups), []abstract.Binding{binding}, drop)
	}
}

func (c small) needsClassicRule(groups []multiset, x, t multiset) bool {
	return (c.domain.Rational || t.meets(x)) && !safe(groups, x, t)
}

func TestUnifyEqualsItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawSmall(t, sharing.ShLin2, sharing.ShLin2, sharing.ShLin, sharing.Sharing)
		groups := c.groups(2+c.IntN(6), everything, 1, 1, 1, 1, inf)
		if x, term, operator := c.equation(groups); c.needsClassicRule(groups, x, term) {
			c.expect(operator, mguClassic(groups, x, term))
		} else {
			c.expect(operator, mgu2(groups, x, term))
		}
	})
}

// The definition gives infinitely many groups unless the binding is safe. Then the result must cover those
// of up to eight parts, and be no worse than that of shlin2.
func TestUnifyInOmegaEqualsItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawSmall(t, sharing.ShLinOmega)
		groups := c.groups(2+c.IntN(4), everything, 1, 1, 1, 1, 1, 2)
		x, term, operator := c.equation(groups)
		switch {
		case c.needsClassicRule(groups, x, term):
			c.expect(operator, mguClassic(groups, x, term))
		case safe(groups, x, term):
			parts := 1
			for _, o := range groups {
				parts = max(parts, 1+o.chi(x), 1+o.chi(term))
			}
			c.expect(operator, mguOmega(groups, x, term, parts))
		default:
			got := c.read(operator(nil).Describe())
			expectCovered(t, mguOmega(groups, x, term, 8), got)
			shlin2 := sharing.Domain{Kind: sharing.ShLin2}
			expectCovered(t, got, abstraction(shlin2, mgu2(abstraction(shlin2, groups), x, term)))
		}
	})
}

func expectCovered(t *rapid.T, groups, by []multiset) {
	for _, o := range groups {
		if o != (multiset{}) && !slices.ContainsFunc(by, func(p multiset) bool { return p.covers(o) }) {
			t.Fatalf("%v is not covered by %v", o, by)
		}
	}
}

// matching returns the arguments of a matching, and the operator applied to them.
func (c small) matching(counts ...int) (exit []multiset, u1 multiset, before []multiset, operator func(drop abstract.Set) abstract.State) {
	u1 = multiset{1, 1, c.IntN(2), c.IntN(2) * c.IntN(2), 0}
	exit, before = c.groups(2+c.IntN(4), u1, append(counts, counts[len(counts)-1])...), c.groups(3+c.IntN(5), everything, counts...)
	c.t.Logf("exit %v over %v, before %v", exit, u1, before)
	return exit, u1, before, func(drop abstract.Set) abstract.State {
		return c.ops.Match(c.build(exit), c.set(u1), c.build(before), drop)
	}
}

func TestMatchEqualsItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawSmall(t, allKinds...)
		if c.domain.Kind == sharing.ShLinOmega {
			exit, u1, before, operator := c.matching(1, 1, 1, 1, 2)
			defined, _ := matchOmega(exit, u1, before)
			c.expect(operator, defined)
			return
		}
		exit, u1, before, operator := c.matching(1, 1, 1, inf)
		c.expect(operator, match2(exit, u1, before))
		if c.domain.Kind == sharing.ShLin {
			c.expect(operator, matchShLin(exit, u1, before))
		}
	})
}

// Two groups of an unbound variable are never both there at run time. So an operator gives what its
// definition gives on the sets of groups that can be.
func TestGroupsOfAnUnboundVariableNeverMerge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plain := drawSmall(t, sharing.ShLin2)
		plain.domain.Rational = false
		plain.ops = plain.domain.Operators()
		c := plain
		c.unbound = multiset{0, c.IntN(2), c.IntN(2), c.IntN(2), 1}
		var groups []multiset
		for _, o := range c.groups(8, everything, 1, 1, 1, inf) {
			groups = append(groups, o.mapped(func(v, n int) int { return min(n, inf-(inf-1)*c.unbound[v]) }))
		}
		groups = abstraction(c.domain, groups)
		possible := func(define func(groups []multiset) []multiset) (all []multiset) {
			for _, set := range subsets(groups) {
				if total := sum(set...).on(c.unbound); total == total.support() {
					all = append(all, define(set)...)
				}
			}
			return all
		}
		if x, term, operator := c.equation(groups); c.oneIn(3) && !term.meets(x) {
			c.kept = c.unbound // one that the equation lacks would be dropped before it can tell groups apart
			c.expect(operator, possible(func(set []multiset) []multiset { return mgu2(set, x, term) }))
			return
		}
		exit, u1, _, _ := plain.matching(1, inf, inf)
		c.expect(func(drop abstract.Set) abstract.State {
			return c.ops.Match(plain.build(exit), c.set(u1), c.build(groups), drop)
		},
			possible(func(set []multiset) []multiset { return match2(exit, u1, set) }))
	})
}

// Each group that matching returns is produced by two real substitutions, built as in the paper's
// proof of completeness on the second argument.
func TestEachMatchedGroupHasAWitness(t *testing.T) {
	witnessed := 0
	rapid.Check(t, func(t *rapid.T) {
		c := drawSmall(t, sharing.ShLinOmega)
		c.domain.Bound = sharing.MaxBound
		c.ops = c.domain.Operators()
		exit, u1, before, operator := c.matching(1, 1, 1, 1, 2)
		_, origins := matchOmega(exit, u1, before)
		for _, wanted := range c.read(operator(nil).Describe()) {
			theta1, theta2 := c.witnesses(u1, before, origins[wanted])
			over := slices.Collect(c.set(u1).All())
			exitGroups := c.read(theta1.alpha(over))
			expectCovered(t, exitGroups, exit)
			expectCovered(t, c.read(theta2.alpha(c.vars)), before)
			for _, v := range over {
				if !unify(theta2[v], theta1[v]) {
					t.Fatalf("the witnesses for %v do not unify", wanted)
				}
			}
			if !slices.Equal(c.read(theta1.alpha(over)), exitGroups) {
				t.Fatalf("the exit for %v is no instance of before", wanted)
			}
			if !slices.Contains(c.read(theta2.alpha(c.vars)), wanted) {
				t.Fatalf("no witness for %v", wanted)
			}
			if wanted.meets(u1) {
				witnessed++
			}
		}
	})
	if witnessed == 0 {
		t.Error("no case had a matched group")
	}
}

// witnesses returns θ2, with one variable for each group of before, and its instance θ1 over u1. There the
// variable of a group holds one new variable as often as the group is in origin.
func (c small) witnesses(u1 multiset, before, origin []multiset) (theta1, theta2 substitution) {
	list := func(leaves []*term) *term {
		all := constant()
		for _, leaf := range leaves {
			all = f(leaf, all)
		}
		return all
	}
	shared := variable()
	general, special := map[int][]*term{}, map[int][]*term{}
	for _, h := range before {
		own := variable()
		copies := len(where(origin, func(o multiset) bool { return o == h }))
		instance := list(slices.Repeat([]*term{shared}, copies))
		for v, n := range h {
			general[v] = append(general[v], slices.Repeat([]*term{own}, n)...)
			special[v] = append(special[v], slices.Repeat([]*term{instance}, n)...)
		}
	}
	theta1, theta2 = substitution{}, substitution{}
	for v, place := range c.vars {
		if theta2[place] = list(general[v]); u1[v] > 0 {
			theta1[place] = list(special[v])
		}
	}
	return theta1, theta2
}
