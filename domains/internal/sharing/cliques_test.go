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
		p := newSpace(r, d)
		exactDomain := d
		exactDomain.Budget = unlimited
		exactDomain.Budget.Expand = 64
		exact := exactDomain.Operators()
		writtenOut := func(s abstract.State) abstract.State {
			return exact.Build(p.size, abstract.Description{Groups: allGroups(s), Unbound: s.Describe().Unbound})
		}
		some := func() abstract.Set { return abstract.SetOf(r.some(p.vars, 2)...) }
		s := p.ops.Limit(p.any(), r.IntN(8))
		for range 3 {
			drop := pick(r, nil, some())
			var got, want abstract.State
			if b := r.binding(p.vars); r.oneIn(2) && (d.Rational || !mustBeCyclic(writtenOut(s), b)) {
				t.Logf("%+v: %s, unify %v, drop %v", d, stored(s), b, slices.Collect(drop.All()))
				got, want = p.ops.Unify(s, []abstract.Binding{b}, drop), exact.Unify(writtenOut(s), []abstract.Binding{b}, drop)
			} else {
				over := some()
				exit := p.ops.Forget(p.ops.Limit(p.any(), r.IntN(8)), abstract.SetOf(p.vars...).Minus(over))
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
