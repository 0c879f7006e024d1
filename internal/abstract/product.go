package abstract

import "prolog-shlsp/internal/shapes"

// Product is the operators of a reduced product: a sharing domain, and what else is known of the terms.
// Since the other part may show that a point is never reached, each operator that binds may return nil.
// Entangle and Detach stand for assignments, and forget the shapes.
type Product interface {
	Operators
	// Shape returns what is known of a term. Its variables need no longer be in use.
	Shape(s State, t *Tree) *shapes.Shape
	// Narrow keeps the part of s in which t has the shape, and returns nil if there is none.
	Narrow(s State, t *Tree, shape *shapes.Shape) State
	// Define lets variables that are not in use, and so ground, stand for ground terms.
	Define(s State, terms []Binding) State
	// Alias is Entangle for variables that are only bound, so that their shapes stay.
	Alias(s State, vars Set) State
	// Export is Select for an answer, which also keeps that a list ends in another variable.
	Export(s State, size int, from []int) State
	// ForgetShapes keeps only the sharing state.
	ForgetShapes(s State) State
	// Blur replaces the shape of each variable in a state that Select or Export made by one that includes it.
	Blur(s State, blur func(v int, shape *shapes.Shape) *shapes.Shape) State
}

// Shaped is a State that knows more than sharing.
type Shaped interface {
	State
	Shape(v int) *shapes.Shape
	// Sharing is the rest of the state.
	Sharing() State
}

// ShapeOf returns the shape of a variable that is in use, in a state of any domain.
func ShapeOf(s State, v int) *shapes.Shape {
	if shaped, ok := s.(Shaped); ok {
		return shaped.Shape(v)
	}
	if s.Ground(v) {
		return shapes.Ground
	}
	return shapes.Any
}

// SharingOf returns a state without its shapes. s may be nil.
func SharingOf(s State) State {
	if shaped, ok := s.(Shaped); ok {
		return shaped.Sharing()
	}
	return s
}
