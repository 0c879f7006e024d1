package shapes

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// List returns the shape of the proper lists whose elements fit element.
func List(element *Shape) *Shape {
	if element.IsNone() {
		return Nil
	}
	return remember(mix(element.hash, opList), func() *Shape {
		list := &Shape{constants: []Constant{nilConstant}}
		list.functors = []Functor{{syntax.ListCell, []*Shape{element, list}}}
		return finish(list)
	})
}

// Cells returns a shape of the lists of one or more elements that end in a term of rest.
func Cells(element, rest *Shape) *Shape {
	switch {
	case rest.IsList():
		rest = List(Join(element, rest.Element()))
	case rest.ground && element.ground:
		rest = Ground
	default:
		rest = Any
	}
	return Compound(syntax.ListCell, element, rest)
}

// spine lists s and the shapes of all its tails.
func (s *Shape) spine() (spine []*Shape) {
	for ; !s.IsNone() && !slices.ContainsFunc(spine, s.Equal); s = s.Field(syntax.ListCell, 2, 1) {
		spine = append(spine, s)
	}
	return spine
}

// isListOnly reports whether s holds nothing but the empty list and list cells.
func (s *Shape) isListOnly() bool {
	return s.kinds == 0 && (len(s.constants) == 0 || len(s.constants) == 1 && s.constants[0] == nilConstant) &&
		(len(s.functors) == 0 || len(s.functors) == 1 && s.functors[0].isCell())
}

// IsList reports whether every finite term of s is a proper list.
func (s *Shape) IsList() bool {
	return s.isListOnly() && !slices.ContainsFunc(s.spine(), func(tail *Shape) bool { return !tail.isListOnly() })
}

// Element returns the shape of the elements of the lists in s, whether they are proper or not.
func (s *Shape) Element() *Shape {
	if len(s.functors) == 0 {
		return s.OtherField()
	}
	return remember(mix(s.hash, opElement), func() *Shape {
		element := None
		for _, tail := range s.spine() {
			element = Join(element, tail.Field(syntax.ListCell, 2, 0))
		}
		return element
	})
}

// NoList returns a shape that holds the terms of s that are neither the empty list nor a list cell.
func (s *Shape) NoList() *Shape {
	rest := Of(s.kinds)
	for _, c := range s.constants {
		if c != nilConstant {
			rest = Join(rest, only(c))
		}
	}
	for _, f := range s.functors {
		if !f.isCell() {
			rest = Join(rest, Compound(f.Name, f.Fields...))
		}
	}
	return rest
}

// Tree returns the shape of the trees whose leaves are the atom name, and whose nodes have that name and the fields.
// A nil field is a subtree.
func Tree(name string, fields ...*Shape) *Shape {
	key := mix(hashName(name), opList)
	for _, field := range fields {
		if key = mix(key, opList); field != nil {
			if key = mix(key, field.hash); field.IsNone() {
				return Atom(name)
			}
		}
	}
	return remember(key, func() *Shape {
		tree, node := &Shape{constants: []Constant{atomConstant(name)}}, Functor{name, slices.Clone(fields)}
		for i, field := range fields {
			if field == nil {
				node.Fields[i] = tree
			}
		}
		tree.functors = []Functor{node}
		return finish(tree)
	})
}
