package sharing_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// TestMain seeds the properties. To search further: go test -rapid.seed=2 -rapid.checks=100000
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "3000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	allKinds  = []sharing.Kind{sharing.ShLin2, sharing.ShLinOmega, sharing.ShLin, sharing.Sharing}
	unlimited = sharing.Budget{Groups: 1 << 20, Work: 1 << 28, Generators: 1 << 20, Expand: 3}
	sizes     = append(slices.Repeat([]int{64}, 20), 65, 256, 300, 1024, abstract.MaxVariables)
)

// random makes the many small choices of a case evenly, where rapid would favour small values.
type random struct{ *rand.Rand }

func drawRandom(t *rapid.T) random {
	// Mixing several draws keeps rapid's favourite values from repeating a case.
	var seed uint64
	for _, part := range rapid.SliceOfN(rapid.Uint64(), 4, 4).Draw(t, "seed") {
		seed = seed*0x9e3779b97f4a7c15 + part
	}
	return random{rand.New(rand.NewPCG(seed, 0))}
}

func pick[T any](r random, from ...T) T { return from[r.IntN(len(from))] }

func (r random) oneIn(n int) bool { return r.IntN(n) == 0 }

// domain returns any domain, often with a tiny budget.
func (r random) domain() sharing.Domain {
	d := sharing.Domain{Kind: pick(r, allKinds...), Rational: r.oneIn(2), Bound: pick(r, 1, 2, 3, 3, 6, sharing.MaxBound)}
	d.Budget = sharing.DefaultBudget
	if !r.oneIn(3) {
		d.Budget = sharing.Budget{
			Groups: pick(r, 0, 1, 3, 8, 64), Work: pick(r, 0, 4, 30, 4096),
			Generators: pick(r, 0, 2, 64), Expand: pick(r, 1, 1, 2, 3),
		}
	}
	return d
}

// places returns n distinct variables of a state of that size, in ascending order.
func (r random) places(n, size int) []int {
	var places []int
	for len(places) < n {
		if v := r.IntN(size); !slices.Contains(places, v) {
			places = append(places, v)
		}
	}
	slices.Sort(places)
	return places
}

// some returns each of vars with probability 1/n.
func (r random) some(vars []int, n int) (chosen []int) {
	for _, v := range vars {
		if r.oneIn(n) {
			chosen = append(chosen, v)
		}
	}
	return chosen
}

func (r random) group(vars []int, counts ...int) (g abstract.Group) {
	for _, v := range r.some(vars, pick(r, 2, 3, 4)) {
		g = append(g, abstract.Occurrence{Var: v, Count: pick(r, counts...)})
	}
	if g == nil {
		g = abstract.Group{{Var: pick(r, vars...), Count: pick(r, counts...)}}
	}
	return g
}

// binding may have its variable in its term.
func (r random) binding(vars []int) abstract.Binding {
	b := abstract.Binding{Var: pick(r, vars...)}
	if r.oneIn(3) {
		b.Term = abstract.Term{Occurrences: []abstract.Occurrence{{Var: pick(r, vars...), Count: 1}}, IsVariable: true}
		return b
	}
	for _, i := range r.Perm(len(vars))[:min(len(vars), pick(r, 0, 1, 1, 1, 2, 2, 2, 3, 4))] {
		if vars[i] != b.Var || r.oneIn(4) {
			b.Term.Occurrences = append(b.Term.Occurrences, abstract.Occurrence{Var: vars[i], Count: pick(r, 1, 1, 1, 1, 1, 2, 2, 3)})
		}
	}
	return b
}

// state returns any state over vars, with cliques and unbound variables.
func (r random) state(ops abstract.Operators, size int, vars []int) abstract.State {
	var d abstract.Description
	for range r.IntN(7) {
		d.Groups = append(d.Groups, r.group(vars, 1, 1, 1, 2, abstract.Many))
	}
	for r.oneIn(4) {
		d.Cliques = append(d.Cliques, r.group(vars, 1, abstract.Many))
	}
	d.Unbound = r.some(vars, 4)
	s := ops.Build(size, d)
	if r.oneIn(4) {
		s = ops.Instantiate(s, abstract.SetOf(r.some(vars, 2)...))
	}
	return s
}

func key(s abstract.State) string { return string(s.AppendKey(nil)) }
