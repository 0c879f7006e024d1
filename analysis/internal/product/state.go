package product

import (
	"encoding/binary"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// state is a sharing state with a slot for each variable.
type state struct {
	abstract.State
	slots []slot
	// scoped is set if it or its slots belong to an open scope.
	scoped bool
}

// slot is what is known of one variable's term. It outlives the variable, since the equations of others
// may still mention it. The zero slot is that of a variable that has not come into being.
type slot struct {
	// equal is the term that the variable equals, if shape is nil. Otherwise it is nil, or has as its
	// arguments some terms of which the variable equals one.
	equal *abstract.Tree
	shape *shapes.Shape
	// inUse is set while the sharing state speaks of the variable.
	inUse bool
}

func (s slot) exists() bool { return s.shape != nil || s.equal != nil }

func (s slot) isBound() bool { return s.shape == nil && s.equal != nil }

func (s *state) Sharing() abstract.State { return s.State }

func (s *state) Shape(v int) *shapes.Shape {
	if v >= len(s.slots) {
		return shapes.Any
	}
	r := reader{state: s}
	return r.variable(v, maxDepth)
}

func (s *state) AppendKey(key []byte) []byte {
	start := len(key)
	key = s.State.AppendKey(key)
	length := len(key) - start
	for v := range s.slots {
		if shape := s.Shape(v); !shape.IsAny() && !shape.Equal(shapes.Ground) {
			key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint16(key, uint16(v)), shape.Hash())
		}
		if element, tail, ok := s.slots[v].prefix(); ok {
			key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint16(key, ^uint16(v)), element.Hash()+uint64(tail))
		}
	}
	return binary.LittleEndian.AppendUint32(key, uint32(length))
}

const (
	// maxDepth bounds how far equations are followed, and maxSteps the work of following them once.
	// Stopping early only loses precision, so equations need no occurs check.
	maxDepth = 12
	maxSteps = 400
	// longList is the number of written elements past which they are not told apart.
	longList = 4
)

// reader computes shapes from a state's equations.
type reader struct {
	*state
	steps int
	// choosing holds the variables whose alternatives are being read, which may lead back to them.
	choosing abstract.Set
}

func (r *reader) isGround(v int) bool { return r.slots[v].inUse && r.Ground(v) }

func (r *reader) variable(v, depth int) *shapes.Shape {
	s := r.slots[v]
	shape := s.shape
	switch {
	case s.isBound():
		shape = r.tree(s.equal, depth)
	case shape == nil:
		shape = shapes.Any
	case s.equal != nil && !r.choosing.Has(v):
		outer, either := r.choosing, shapes.None
		r.choosing = outer.Union(abstract.SetOf(v))
		for _, alternative := range s.equal.Args {
			either = shapes.Join(either, r.tree(alternative, depth))
		}
		r.choosing, shape = outer, shapes.Meet(shape, either)
	}
	if !shape.IsGround() && r.isGround(v) {
		return shapes.Meet(shape, shapes.Ground)
	}
	return shape
}

func (r *reader) tree(t *abstract.Tree, depth int) *shapes.Shape {
	if r.steps++; t.Shape != nil {
		return t.Shape
	}
	switch {
	case r.steps > maxSteps:
		return shapes.Any
	case t.Kind == abstract.Variable:
		return r.variable(t.Var, depth)
	case t.Name == prefixFunctor:
		rest := r.tree(t.Args[1], depth)
		return shapes.Join(rest, shapes.Cells(t.Args[0].Shape, rest))
	case depth == 0 || !hasFields(t):
		ground := true
		t.EachVariable(func(v int) {
			ground = ground && (r.isGround(v) || r.slots[v].shape != nil && r.slots[v].shape.IsGround())
		})
		switch {
		case t.IsOpaque() && ground:
			return shapes.Ground
		case t.IsOpaque():
			return shapes.Bound
		case ground:
			return shapes.Of(shapes.GroundCompounds)
		}
		return shapes.Of(shapes.Compounds)
	}
	length, end := 0, t
	for ; end.IsCell(); end = end.Args[1] {
		length++
	}
	if length > longList {
		element := shapes.None
		for ; t != end; t = t.Args[1] {
			element = shapes.Limit(shapes.Join(element, r.tree(t.Args[0], depth-1)))
		}
		return shapes.Cells(element, r.tree(end, depth-1))
	}
	var buffer [8]*shapes.Shape
	fields := buffer[:0]
	for _, arg := range t.Args {
		fields = append(fields, r.tree(arg, depth-1))
	}
	return shapes.Compound(t.Name, fields...)
}

func hasFields(t *abstract.Tree) bool {
	return !t.IsOpaque() && shapes.IsPlainFunctor(t.Name, len(t.Args))
}
