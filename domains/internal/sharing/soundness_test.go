package sharing_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// run applies random operators to a state, and the real operations to substitutions that it describes.
type run struct {
	random
	t      *rapid.T
	domain sharing.Domain
	ops    abstract.Operators
	size   int
	vars   []int
	state  abstract.State
	worlds []substitution
}

func TestOperatorsAreSoundForRealTerms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := &run{random: drawRandom(t), t: t}
		r.domain, r.size = r.random.domain(), pick(r.random, sizes...)
		r.ops = r.domain.Operators()
		r.vars = r.places(pick(r.random, 2, 3, 4, 4, 5, 5, 6, 6, 7, 8, 10, 14), r.size)
		if r.size > 256 && r.oneIn(20) {
			r.vars = r.places(90, r.size)
		}
		t.Logf("%+v over %v", r.domain, r.vars)
		for range pick(r.random, 1, 2, 3, 5) {
			r.worlds = append(r.worlds, r.substitution(r.vars))
		}
		r.state = r.describe(r.vars)
		steps := []func(){
			r.unify, r.unify, r.unify, r.unify, r.unify, r.unify, r.match, r.match, r.match, r.match,
			r.fresh, r.fresh, r.beside, r.makeGround, r.selectAnew, r.join, r.limit,
			r.instantiateSome, r.entangle, r.detachAll, r.assumeUnbound, r.forgetUnbound,
		}
		for step := 0; step < 8 && len(r.worlds) > 0; step++ {
			r.check()
			pick(r.random, steps...)()
		}
		r.check()
	})
}

func (r *run) substitution(vars []int) substitution {
	var pool []*term
	for range r.IntN(2 * len(vars)) {
		pool = append(pool, variable())
	}
	s := substitution{}
	for i, v := range vars {
		// The same variables tend to be unbound in every substitution, so that the state can know it.
		if s[v] = r.term(pool); i%3 == 0 && len(pool) > 0 && !r.oneIn(8) {
			s[v] = pick(r.random, pool...)
		}
	}
	return s
}

// describe returns a state that describes each substitution on vars, often not the best one.
func (r *run) describe(vars []int) (s abstract.State) {
	for _, world := range r.worlds {
		s = r.ops.Join(s, r.ops.Build(r.size, world.alpha(vars)))
	}
	if s == nil || len(vars) == 0 {
		return r.ops.Build(r.size, abstract.Description{})
	}
	switch r.IntN(8) {
	case 0:
		return r.ops.Limit(s, r.IntN(4))
	case 1:
		return r.ops.Instantiate(s, abstract.SetOf(r.some(vars, 3)...))
	case 2:
		return r.ops.ForgetUnbound(s, abstract.SetOf(vars...))
	case 3:
		noise := abstract.Description{Unbound: s.Describe().Unbound, Cliques: []abstract.Group{r.group(vars, 1, 1, abstract.Many)}}
		for _, v := range noise.Unbound {
			noise.Groups = append(noise.Groups, abstract.Group{{Var: v, Count: 1}})
		}
		return r.ops.Join(s, r.ops.Build(r.size, noise))
	}
	return s
}

// each applies a real operation, and keeps the substitutions for which it succeeds.
func (r *run) each(operation func(s substitution) bool) {
	r.worlds = slices.DeleteFunc(r.worlds, func(s substitution) bool {
		return !operation(s) || !r.domain.Rational && s.cyclic()
	})
}

func (r *run) assign(vars []int, value func(s substitution) *term) {
	r.each(func(s substitution) bool {
		for _, v := range vars {
			s[v] = value(s)
		}
		return true
	})
}

// drop takes vars out of use, which makes them ground.
func (r *run) drop(vars []int) { r.assign(vars, func(substitution) *term { return constant() }) }

func (r *run) unify() {
	var bindings []abstract.Binding
	for range pick(r.random, 1, 1, 1, 2, 3) {
		bindings = append(bindings, r.binding(r.vars))
	}
	drop := r.some(r.vars, pick(r.random, 4, 100))
	r.t.Logf("unify %v, drop %v", bindings, drop)
	r.state = r.ops.Unify(r.state, bindings, abstract.SetOf(drop...))
	for _, b := range bindings {
		r.each(func(s substitution) bool { return unify(s[b.Var], r.instance(b.Term, s)) })
	}
	r.drop(drop)
}

func (r *run) match() {
	over := r.some(r.vars, 2)
	drop := pick(r.random, nil, over, r.some(r.vars, 4))
	r.each(func(s substitution) bool { r.instantiate(s.terms(over)); return true })
	exit := r.describe(over)
	r.t.Logf("match %s over %v, drop %v", stored(exit), over, drop)
	r.state = r.ops.Match(exit, abstract.SetOf(over...), r.state, abstract.SetOf(drop...))
	r.drop(drop)
}

func (r *run) fresh() {
	vars := slices.DeleteFunc(slices.Clone(r.vars), func(v int) bool { return !r.state.Ground(v) && !r.oneIn(5) })
	r.t.Logf("fresh %v", vars)
	r.state = r.ops.Fresh(r.ops.Forget(r.state, abstract.SetOf(vars...)), abstract.SetOf(vars...))
	r.assign(vars, func(substitution) *term { return variable() })
}

func (r *run) beside() {
	vars := append(r.some(r.vars[1:], 3), r.vars[0])
	r.each(func(s substitution) bool {
		maps.Copy(s, r.substitution(vars))
		return true
	})
	r.t.Logf("beside %v", vars)
	r.state = r.ops.Beside(r.ops.Forget(r.state, abstract.SetOf(vars...)), r.describe(vars))
}

func (r *run) makeGround() {
	vars := r.some(r.vars, 6)
	r.t.Logf("ground %v", vars)
	r.state = r.ops.MakeGround(r.state, abstract.SetOf(vars...))
	r.each(func(s substitution) bool {
		for _, v := range variablesOf(s.terms(vars)...) {
			unify(v, constant())
		}
		return true
	})
}

func (r *run) selectAnew() {
	if len(r.vars) <= 64 {
		r.size = pick(r.random, sizes...)
	}
	places, drop := r.places(len(r.vars), r.size), r.some(r.vars, 6)
	r.drop(drop)
	from := slices.Repeat([]int{-1}, r.size)
	order := r.Perm(len(places))
	for i, j := range order {
		if !slices.Contains(drop, r.vars[j]) {
			from[places[i]] = r.vars[j]
		}
	}
	for k, world := range r.worlds {
		r.worlds[k] = substitution{}
		for i, j := range order {
			r.worlds[k][places[i]] = world[r.vars[j]]
		}
	}
	r.t.Logf("select %v as %v by %v, drop %v", r.vars, places, order, drop)
	r.state, r.vars = r.ops.Select(r.state, r.size, from), places
}

func (r *run) join() {
	old := r.worlds
	r.worlds = []substitution{r.substitution(r.vars)}
	other := r.describe(r.vars)
	r.t.Logf("join %s", stored(other))
	r.state, r.worlds = r.ops.Join(r.state, other), append(old, r.worlds...)
}

func (r *run) limit() {
	r.t.Logf("limit")
	r.state = r.ops.Limit(r.state, r.IntN(6))
}

func (r *run) instantiateSome() {
	vars := r.some(r.vars, 2)
	r.t.Logf("instantiate %v", vars)
	r.state = r.ops.Instantiate(r.state, abstract.SetOf(vars...))
	r.each(func(s substitution) bool { r.instantiate(s.terms(vars)); return true })
}

func (r *run) entangle() {
	set := abstract.SetOf(r.some(r.vars, 3)...)
	for range r.vars {
		set = set.Union(r.state.Related(set))
	}
	vars := slices.Collect(set.All())
	r.t.Logf("entangle %v", vars)
	r.state = r.ops.Entangle(r.state, set)
	r.assign(vars, func(s substitution) *term { return r.term(variablesOf(s.terms(vars)...)) })
}

func (r *run) detachAll() {
	r.t.Logf("detach")
	r.state = r.ops.Detach(r.state)
	r.each(func(s substitution) bool {
		for _, v := range r.vars {
			s[v] = r.detach(s[v], 5)
		}
		return true
	})
}

func (r *run) assumeUnbound() {
	v := pick(r.random, r.vars...)
	r.t.Logf("assume %d unbound", v)
	r.each(func(s substitution) bool { return s[v].now().isVariable })
	if r.state = r.ops.AssumeUnbound(r.state, v); r.state == nil && len(r.worlds) > 0 {
		r.t.Fatalf("bottom, but %v is possible", r.worlds[0])
	}
}

func (r *run) forgetUnbound() {
	r.t.Logf("forget unbound")
	r.state = r.ops.ForgetUnbound(r.state, abstract.SetOf(r.some(r.vars, 2)...))
}

// check holds the stored state, its description and its answers against each substitution.
func (r *run) check() {
	if len(r.worlds) == 0 {
		return
	}
	r.t.Logf("  %s", stored(r.state))
	groups, cliques := sharing.Parts(r.state)
	described := r.state.Describe()
	for _, world := range r.worlds {
		real := world.alpha(r.vars)
		for _, g := range real.Groups {
			if !allows(groups, cliques, g) || !allows(described.Groups, plainCliques(described), g) {
				r.t.Fatalf("the real group %v of %v is missing", g, world)
			}
			r.checkAnswers(g)
		}
		for _, v := range r.vars {
			if r.state.Unbound(v) != slices.Contains(described.Unbound, v) || r.state.Unbound(v) && !slices.Contains(real.Unbound, v) {
				r.t.Fatalf("%d is not unbound in %v", v, world)
			}
		}
	}
}

func (r *run) checkAnswers(real abstract.Group) {
	for _, o := range real {
		if r.state.Ground(o.Var) || o.Count > 1 && r.state.Linear(o.Var) {
			r.t.Fatalf("%d is neither ground nor linear in %v", o.Var, real)
		}
		related := r.state.Related(abstract.SetOf(o.Var))
		for _, w := range r.vars {
			if shares := countIn(real, w) > 0; shares && !(related.Has(w) && r.state.MayShare(o.Var, w)) || !shares && r.state.MustContain(w, o.Var) {
				r.t.Fatalf("wrong answer about %d and %d in %v", o.Var, w, real)
			}
		}
	}
}

func stored(s abstract.State) string {
	groups, cliques := sharing.Parts(s)
	text := fmt.Sprint(groups, " unbound ", s.Describe().Unbound)
	for _, c := range cliques {
		text += fmt.Sprint(" clique, many ", slices.Collect(c.Many.All()), ":")
		for _, generator := range c.Generators {
			text += fmt.Sprint(slices.Collect(generator.All()))
		}
	}
	return text
}

func countIn(g abstract.Group, v int) int {
	for _, o := range g {
		if o.Var == v {
			return o.Count
		}
	}
	return 0
}

func plainCliques(d abstract.Description) (cliques []sharing.Clique) {
	for _, described := range d.Cliques {
		var c sharing.Clique
		for _, o := range described {
			c.Generators = append(c.Generators, abstract.SetOf(o.Var))
			if o.Count > 1 {
				c.Many.Add(o.Var)
			}
		}
		cliques = append(cliques, c)
	}
	return cliques
}

// allows reports whether one of the groups or cliques stands for g. A number in a group is exact.
func allows(groups []abstract.Group, cliques []sharing.Clique, g abstract.Group) bool {
	var support, many abstract.Set
	for _, o := range g {
		if support.Add(o.Var); o.Count > 1 {
			many.Add(o.Var)
		}
	}
	return slices.ContainsFunc(groups, func(h abstract.Group) bool {
		return slices.EqualFunc(h, g, func(a, b abstract.Occurrence) bool {
			return a == b || a.Var == b.Var && a.Count == abstract.Many
		})
	}) || slices.ContainsFunc(cliques, func(c sharing.Clique) bool {
		missing := support
		for _, generator := range c.Generators {
			if generator.Minus(support).Empty() {
				missing = missing.Minus(generator)
			}
		}
		return missing.Empty() && many.Minus(c.Many).Empty()
	})
}
