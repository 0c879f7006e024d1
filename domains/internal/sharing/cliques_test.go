package sharing_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// With cliques and a small budget, each operator must allow all that it gives on the written-out groups.
// That tries every substitution at once, where real terms try a few.
func TestCliquesCoverTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRandom(t)
		d := r.domain()
		d.Kind, d.Budget.Expand = pick(r, d.Kind, sharing.ShLin2), pick(r, 1, 1, d.Budget.Expand)
		p := newSpace(r, d)
		exactDomain := d
		exactDomain.Budget = unlimited
		exactDomain.Budget.Expand = 64
		exact := exactDomain.Operators()
		writtenOut := func(s abstract.State) abstract.State {
			return exact.Build(p.size, abstract.Description{Groups: allGroups(s), Unbound: s.Describe().Unbound})
		}
		some := func() abstract.Set { return abstract.SetOf(r.some(p.vars, 2)...) }
		var s abstract.State
		for step := range 12 {
			if step%2 == 0 {
				s = p.sparse()
			}
			drop := pick(r, nil, some())
			var got, want abstract.State
			if b := r.binding(p.vars); r.oneIn(2) && (d.Rational || !mustBeCyclic(writtenOut(s), b)) {
				t.Logf("%+v: %s, unify %v, drop %v", d, stored(s), b, slices.Collect(drop.All()))
				got, want = p.ops.Unify(s, []abstract.Binding{b}, drop), exact.Unify(writtenOut(s), []abstract.Binding{b}, drop)
			} else {
				over := some()
				exit := p.ops.Forget(p.sparse(), abstract.SetOf(p.vars...).Minus(over))
				t.Logf("%+v: %s, match %s over %v, drop %v", d, stored(s), stored(exit), slices.Collect(over.All()), slices.Collect(drop.All()))
				got, want = p.ops.Match(exit, over, s, drop), exact.Match(writtenOut(exit), over, writtenOut(s), drop)
			}
			groups, cliques := sharing.Parts(got)
			for _, g := range allGroups(want) {
				if !allows(groups, cliques, g) {
					t.Fatalf("%s lacks %v", stored(got), g)
				}
			}
			for _, v := range p.vars {
				if got.Unbound(v) && !want.Unbound(v) && !want.Ground(v) {
					t.Fatalf("%d is not unbound in %s", v, stored(want))
				}
			}
			s = got
		}
	})
}

// mustBeCyclic reports whether an unbound side of b surely occurs in the other. Finite trees leave the result open then.
func mustBeCyclic(s abstract.State, b abstract.Binding) bool {
	occursIn := func(v int, others ...abstract.Occurrence) bool {
		return s.Unbound(v) && !slices.ContainsFunc(s.Describe().Groups, func(g abstract.Group) bool {
			return countIn(g, v) > 0 && !slices.ContainsFunc(others, func(o abstract.Occurrence) bool { return countIn(g, o.Var) > 0 })
		})
	}
	return occursIn(b.Var, b.Term.Occurrences...) || b.Term.IsVariable && occursIn(b.Term.Occurrences[0].Var, abstract.Occurrence{Var: b.Var})
}

// sparse returns a state with few and mostly linear groups and cliques. A denser one would hide a lost group.
func (p space) sparse() abstract.State {
	counts := pick(p.random, []int{1}, []int{1, 1, 1, 2, abstract.Many})
	d := abstract.Description{Unbound: p.some(p.vars, pick(p.random, 2, 100))}
	for range p.IntN(5) {
		d.Groups = append(d.Groups, p.group(p.vars, counts...))
	}
	for range p.IntN(3) {
		d.Cliques = append(d.Cliques, p.group(p.vars, counts...))
	}
	return p.ops.Limit(p.ops.Build(p.size, d), p.IntN(10))
}
