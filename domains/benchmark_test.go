package domains_test

import (
	"slices"
	"testing"
	"time"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
)

// BenchmarkOperators also reports each time as a ratio to that of copying a state's description.
func BenchmarkOperators(b *testing.B) {
	for _, name := range domains.Names() {
		n := newNotation(b, name, 26)
		clause := n.set("uvw")
		call := n.Fresh(n.state("ax bx y z"), clause)
		head := n.bindings("u=x", "y=fvw", "z=fv")
		before := n.Unify(call, head, nil)
		exit := n.state("uw v")
		tangled := n.Instantiate(n.state("a b c d e g h u v w"), n.set("abcdeghuvw"))
		tangledExit, pair := n.state("u*v* u*w* u*v*w*"), n.bindings("u=fvw")
		from := []int{n.variable('w'), n.variable('v'), n.variable('u')}
		for _, c := range []struct {
			name     string
			operator func() abstract.State
		}{
			{"Unify", func() abstract.State { return n.Unify(call, head, nil) }},
			{"Match", func() abstract.State { return n.Match(exit, clause, before, clause) }},
			{"Select", func() abstract.State { return n.Select(before, 3, from) }},
			{"Join", func() abstract.State { return n.Join(call, before) }},
			{"UnifyClique", func() abstract.State { return n.Unify(tangled, pair, nil) }},
			{"MatchClique", func() abstract.State { return n.Match(tangledExit, clause, tangled, nil) }},
		} {
			b.Run(name+"/"+c.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					c.operator()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(copyTime(before.Describe(), b.N)), "×copy")
			})
		}
	}
}

func copyTime(d abstract.Description, times int) time.Duration {
	start := time.Now()
	for range times {
		for i, g := range d.Groups {
			d.Groups[i] = slices.Clone(g)
		}
	}
	return time.Since(start)
}
