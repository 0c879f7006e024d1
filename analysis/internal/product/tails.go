package product

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// A shape cannot say that a list ends in a variable, so a difference list would lose its elements. An equation
// can: a variable may equal a prefix, which is any number of elements of one shape before another variable.

const prefixFunctor = abstract.Opaque + "prefix"

// prefix is the equation of a variable that has elements before the variable tail.
func prefix(element *shapes.Shape, tail int) *abstract.Tree {
	parts := &struct {
		alternatives, prefix, element abstract.Tree
		args                          [3]*abstract.Tree
	}{element: abstract.Tree{Kind: abstract.SomeGround, Shape: element}}
	parts.args = [...]*abstract.Tree{&parts.prefix, &parts.element, abstract.VariableTree(tail)}
	parts.prefix = abstract.Tree{Kind: abstract.Compound, Name: prefixFunctor, Args: parts.args[1:]}
	parts.alternatives = abstract.Tree{Kind: abstract.Compound, Args: parts.args[:1]}
	return &parts.alternatives
}

// prefix returns the parts of the slot's equation, if that is just a prefix.
func (s slot) prefix() (element *shapes.Shape, tail int, ok bool) {
	if s.shape == nil || s.equal == nil || len(s.equal.Args) != 1 || s.equal.Args[0].Name != prefixFunctor {
		return nil, 0, false
	}
	return s.equal.Args[0].Args[0].Shape, s.equal.Args[0].Args[1].Var, true
}

// tailOf finds another variable, among some, that v ends in whatever has happened, and the shape of the elements before it.
func (s *state) tailOf(v int, among []int) (element *shapes.Shape, tail int, ok bool) {
	if len(among) < 2 || s.Ground(v) {
		return nil, 0, false
	}
	t := abstract.VariableTree(v)
	// Each variable on the way to the end of the first alternative is a candidate.
	for steps := 0; steps < maxSteps; steps++ {
		if t.IsCell() || t.Name == prefixFunctor {
			t = t.Args[1]
			continue
		}
		if t.Kind != abstract.Variable {
			break
		}
		end := s.slots[t.Var]
		if end.isBound() {
			t = end.equal
			continue
		}
		for _, tail := range among {
			if tail != v && s.root(tail) == t.Var {
				r, element := reader{state: s}, shapes.None
				ok = r.endsIn(abstract.VariableTree(v), t.Var, &element)
				return element, tail, ok
			}
		}
		if end.equal == nil {
			break
		}
		t, steps = end.equal.Args[0], steps+maxSteps/maxDepth
	}
	return nil, 0, false
}

// endsIn reports whether t is some elements before the variable end, and joins their shapes to element.
func (r *reader) endsIn(t *abstract.Tree, end int, element **shapes.Shape) bool {
	for ; r.steps < maxSteps; r.steps++ {
		switch {
		case t.IsCell() || t.Name == prefixFunctor:
			*element = shapes.Limit(shapes.Join(*element, (&reader{state: r.state}).tree(t.Args[0], maxDepth)))
			t = t.Args[1]
		case t.Kind != abstract.Variable:
			return false
		case t.Var == end:
			return true
		case r.slots[t.Var].isBound():
			t = r.slots[t.Var].equal
		default:
			alternatives := r.slots[t.Var].equal
			r.steps += maxSteps / maxDepth / 2
			return alternatives != nil && !slices.ContainsFunc(alternatives.Args, func(t *abstract.Tree) bool { return !r.endsIn(t, end, element) })
		}
	}
	return false
}

// keepTail makes v end in tail, unless it has an equation.
func (c *change) keepTail(v int, element *shapes.Shape, tail int) {
	if element.IsNone() {
		c.unify(abstract.VariableTree(v), abstract.VariableTree(tail))
	} else if root := c.root(v); c.slots[root].equal == nil && root != c.root(tail) {
		c.set(root, slot{equal: prefix(element, tail), shape: c.slots[root].shape, inUse: c.slots[root].inUse})
	}
}
