package compile

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// Equation is a unification solved as far as the text allows.
type Equation struct {
	Bindings []abstract.Binding
	// Clash is set if it always fails, and Uncertain if it may fail although every binding succeeds.
	Clash, Uncertain bool
	// Circular is set if the bindings lead from a variable back to itself.
	Circular bool
	// Variables holds those that the bindings mention.
	Variables abstract.Set
}

// maxLookThroughs bounds the solver's work on bindings that lead round in a circle.
const maxLookThroughs = 64

type equationSolver struct {
	Equation
	bound        map[int]*term
	lookThroughs int
	// unbound holds the variables at their first occurrence, which are the cheapest to bind.
	unbound abstract.Set
}

// solveEquation unifies left and right pairwise.
func solveEquation(left, right []*term, unbound abstract.Set) Equation {
	s := equationSolver{unbound: unbound}
	for i := range left {
		s.unify(left[i], right[i])
	}
	s.Circular = isCircular(s.Bindings)
	if cap(s.Bindings) > len(s.Bindings) {
		s.Bindings = slices.Clone(s.Bindings)
	}
	return s.Equation
}

func isCircular(bindings []abstract.Binding) bool {
	var bound, used abstract.Set
	for _, binding := range bindings {
		bound.Add(binding.Var)
		for _, o := range binding.Term.Occurrences {
			used.Add(o.Var)
		}
	}
	// Only a variable that is both bound and used can lie on a circle. Peel off those that lead to no other.
	for open := bound.Intersect(used); !open.Empty(); {
		var leading abstract.Set
		for _, binding := range bindings {
			if open.Has(binding.Var) && slices.ContainsFunc(binding.Term.Occurrences, func(o abstract.Occurrence) bool { return open.Has(o.Var) }) {
				leading.Add(binding.Var)
			}
		}
		if open.Within(leading) {
			return true
		}
		open = leading
	}
	return false
}

func (s *equationSolver) unify(a, b *term) {
	for !s.Clash {
		a, b = s.lookThrough(a), s.lookThrough(b)
		if b.Kind == abstract.Variable && (a.Kind != abstract.Variable || s.unbound.Has(b.Var) && !s.unbound.Has(a.Var)) {
			a, b = b, a
		}
		switch {
		case a.Kind == abstract.Variable:
			if b.Kind != abstract.Variable || b.Var != a.Var {
				s.bind(a.Var, b)
			}
		case a.Kind == abstract.SomeGround || b.Kind == abstract.SomeGround:
			s.Uncertain = true
			if a.Shape == nil {
				a, b = b, a
			}
			s.unifyGround(b, a.Shape)
		case a.Kind != b.Kind || a.Name != b.Name || len(a.Args) != len(b.Args) || a.Kind == abstract.Constant && !a.Shape.Equal(b.Shape):
			s.Clash = true
		case len(a.Args) > 0:
			last := len(a.Args) - 1
			for i := range last {
				s.unify(a.Args[i], b.Args[i])
			}
			a, b = a.Args[last], b.Args[last]
			continue
		}
		return
	}
}

// unifyGround unifies t with a ground term of which only the shape is known.
func (s *equationSolver) unifyGround(t *term, shape *shapes.Shape) {
	for len(t.Args) > 0 {
		field := func(i int) *shapes.Shape {
			if t.IsOpaque() {
				return shapes.Ground
			}
			return shape.Field(t.Name, len(t.Args), i)
		}
		last := len(t.Args) - 1
		for i, arg := range t.Args[:last] {
			s.unifyGround(arg, field(i))
		}
		t, shape = t.Args[last], field(last)
	}
	if t.Kind == abstract.Variable {
		s.bind(t.Var, someGround(shape))
	}
}

// lookThrough replaces a bound variable by its term. Leaving it is sound too, only less precise.
func (s *equationSolver) lookThrough(t *term) *term {
	for t.Kind == abstract.Variable && s.Variables.Has(t.Var) && s.bound[t.Var] != nil {
		if s.lookThroughs++; s.lookThroughs > maxLookThroughs {
			s.Uncertain = true
			break
		}
		t = s.bound[t.Var]
	}
	return t
}

func (s *equationSolver) bind(v int, t *term) {
	if s.bound == nil {
		s.bound = map[int]*term{}
	}
	s.bound[v] = t
	binding := abstract.Binding{Var: v, Term: t.Term()}
	s.Bindings = append(s.Bindings, binding)
	s.Variables.Add(v)
	for _, o := range binding.Term.Occurrences {
		s.Variables.Add(o.Var)
	}
}

// Mentions reports whether v occurs in t.
func Mentions(t abstract.Term, v int) bool {
	return slices.ContainsFunc(t.Occurrences, func(o abstract.Occurrence) bool { return o.Var == v })
}
