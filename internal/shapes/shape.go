// Package shapes is the domain of shapes: sets of terms that hold every instance of their members, so that
// no later binding can make one false. docs/theory.md defines it. Shapes are immutable and minimal, and
// every result depends on the arguments alone.
package shapes

import (
	"cmp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// Kinds is a set of classes of terms.
type Kinds uint16

// The classes. Each is as SWI-Prolog's test of that name has it.
const (
	Atoms Kinds = 1 << iota
	Integers
	Floats
	Fractions
	Strings
	// Blobs holds what else is atomic: streams and other handles, and the empty list.
	Blobs
	GroundCompounds
	openCompounds
	variables

	Numbers   = Integers | Floats | Fractions
	Atomics   = Atoms | Numbers | Strings | Blobs
	Compounds = GroundCompounds | openCompounds
)

// Constant is an atom, an integer in canonical form, or the empty list.
type Constant struct {
	Kind Kinds
	Name string
}

// Functor is the compound terms of one name whose arguments fit Fields.
type Functor struct {
	Name   string
	Fields []*Shape
}

// Shape is the terms that are of one of its Kinds, are one of its Constants, or fit one of its Functors.
// A field may lead back to the shape, which then also holds the infinite terms that fit.
type Shape struct {
	kinds  Kinds
	ground bool
	// size counts the nodes of the shape written out as a tree, up to maxSize.
	size int32
	// hash is equal just for equal shapes, and is 0 while the shape is a draft.
	hash uint64
	// constants and functors are sorted, and hold nothing that kinds has. A functor's fields include
	// Ground if kinds has GroundCompounds, so that the functor alone tells which of its terms fit.
	constants []Constant
	functors  []Functor
	// cycle lists the shapes that lead to this one and back, itself included, if there are any.
	cycle []*Shape
}

// The most alternatives that one shape tells apart. Past them it holds their whole class.
const (
	maxAtoms    = 64
	maxIntegers = 4
	maxFunctors = 64
	maxSize     = 1 << 20
)

// The commonest shapes. Any is the only shape that holds a variable.
var (
	None   = Of(0)
	Any    = Of(Atomics | Compounds | variables)
	Bound  = Of(Atomics | Compounds)
	Ground = Of(Atomics | GroundCompounds)
	Nil    = Atom(syntax.EmptyList)
)

var nilConstant = Constant{Blobs, syntax.EmptyList}

var ofKinds = func() (all [2 * variables]*Shape) {
	for kinds := range all {
		all[kinds] = seal(&Shape{kinds: Kinds(kinds)})
	}
	return all
}()

// Of returns the shape of all terms of the kinds.
func Of(kinds Kinds) *Shape { return ofKinds[kinds] }

// Atom returns the shape of one atom, or of the empty list, named as the reader names it.
func Atom(name string) *Shape { return only(atomConstant(name)) }

// Integer returns the shape of one integer.
func Integer(digits string) *Shape { return only(Constant{Integers, digits}) }

func atomConstant(name string) Constant {
	if name == syntax.EmptyList {
		return nilConstant
	}
	return Constant{Atoms, name}
}

func only(c Constant) *Shape {
	return remember(mix(hashName(c.Name), uint64(c.Kind)), func() *Shape {
		return seal(&Shape{constants: []Constant{{c.Kind, strings.Clone(c.Name)}}})
	})
}

// Compound returns the shape of the terms with that name and arguments.
func Compound(name string, fields ...*Shape) *Shape {
	key := mix(hashName(name), opCompound)
	for _, field := range fields {
		if field.IsNone() {
			return None
		}
		key = mix(key, field.hash)
	}
	return remember(key, func() *Shape {
		return seal(&Shape{functors: []Functor{{strings.Clone(name), slices.Clone(fields)}}})
	})
}

// Hash is equal just for equal shapes, in every process.
func (s *Shape) Hash() uint64 { return s.hash }

// Equal reports whether two shapes hold the same terms.
func (s *Shape) Equal(other *Shape) bool { return s.hash == other.hash }

// IsAny reports whether s holds variables, and so every term.
func (s *Shape) IsAny() bool { return s.kinds&variables != 0 }

// IsNone reports whether s holds no term.
func (s *Shape) IsNone() bool { return s.kinds == 0 && len(s.constants) == 0 && len(s.functors) == 0 }

// IsGround reports whether every term of s is ground.
func (s *Shape) IsGround() bool { return s.ground }

// Size counts the nodes of s written out as a tree, up to about a million.
func (s *Shape) Size() int { return int(s.size) }

// Kinds returns the classes of which s holds every term.
func (s *Shape) Kinds() Kinds { return s.kinds &^ variables }

// Constants lists the other atomic terms of s. The caller must not change the list.
func (s *Shape) Constants() []Constant { return s.constants }

// Functors lists the other compound terms of s. The caller must not change the list.
func (s *Shape) Functors() []Functor { return s.functors }

// Only returns the one constant that s holds, if that is all.
func (s *Shape) Only() (Constant, bool) {
	if s.kinds != 0 || len(s.constants) != 1 || len(s.functors) != 0 {
		return Constant{}, false
	}
	return s.constants[0], true
}

// Has reports whether s holds a constant.
func (s *Shape) Has(c Constant) bool {
	if s.kinds&c.Kind != 0 {
		return true
	}
	_, found := slices.BinarySearchFunc(s.constants, c, compareConstants)
	return found
}

// Field returns the shape of an argument, from 0, in those terms of s that have the name and arity.
// It is None if there are no such terms.
func (s *Shape) Field(name string, arity, position int) *Shape {
	if f := s.functor(name, arity); f != nil {
		return f.Fields[position]
	}
	return s.OtherField()
}

// OtherField returns the shape of the arguments of those compound terms of s that are not among its Functors.
func (s *Shape) OtherField() *Shape {
	switch {
	case s.kinds&openCompounds != 0:
		return Any
	case s.kinds&GroundCompounds != 0:
		return Ground
	}
	return None
}

func (s *Shape) functor(name string, arity int) *Functor {
	for i := range s.functors {
		if f := &s.functors[i]; f.is(name, arity) {
			return f
		}
	}
	return nil
}

func (f *Functor) is(name string, arity int) bool { return len(f.Fields) == arity && f.Name == name }

func (f *Functor) isCell() bool { return f.is(syntax.ListCell, 2) }

func compareConstants(a, b Constant) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
}

func compareFunctors(a, b Functor) int {
	return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(len(a.Fields), len(b.Fields)))
}
