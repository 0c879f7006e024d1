package shapes

import (
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// termDepth is how many levels of a written term its shape has, and shortList how many elements it tells apart.
	termDepth = 8
	shortList = 4
	// largeSize is the size past which Limit folds.
	largeSize = 96
)

// Fine is the most detail that a folded shape has.
var Fine = Detail{Depth: 5, GroundDepth: 4, Atoms: maxAtoms}

// Limit folds s if it has grown large.
func Limit(s *Shape) *Shape {
	if s.size > largeSize {
		return Fold(s, Fine)
	}
	return s
}

// OfTerm returns a shape that holds a written term.
func OfTerm(t *syntax.Term) *Shape { return Extend(None, t) }

// Extend returns a shape that includes s and holds a written term. It is quick if s holds that already.
func Extend(s *Shape, t *syntax.Term) *Shape { return extend(s, t, termDepth) }

func extend(s *Shape, t *syntax.Term, depth int) *Shape {
	if s.Holds(t) {
		return s
	}
	if s = Join(s, ofTerm(t, depth)); s.size > largeSize {
		return Fold(s, bulkDetail)
	}
	return s
}

// bulkDetail is what large written terms keep. A finer shape would be folded again for nearly each term that it takes in.
var bulkDetail = Detail{Depth: 3, GroundDepth: 2, Atoms: maxAtoms}

func ofTerm(t *syntax.Term, depth int) *Shape {
	switch t = t.Denoted(); {
	case t.Kind == syntax.Variable:
		return Any
	case t.Kind == syntax.Atom:
		return Atom(t.Name)
	case t.Kind == syntax.Integer:
		return Integer(t.Name)
	case t.Kind != syntax.Compound || depth == 0 || !IsPlainFunctor(t.Name, len(t.Args)):
		return Of(classOf(t))
	}
	length, end := 0, t
	for ; end.Is(syntax.ListCell, 2); end = end.Args[1] {
		length++
	}
	if length > shortList {
		element := None
		for ; t != end; t = t.Args[1] {
			element = extend(element, t.Args[0], depth-1)
		}
		return Cells(element, ofTerm(end, depth-1))
	}
	fields := make([]*Shape, len(t.Args))
	for i, arg := range t.Args {
		if length > 0 && i == 1 {
			depth++
		}
		fields[i] = ofTerm(arg, depth-1)
	}
	return Compound(t.Name, fields...)
}

// maxArity is the most arguments that a functor tells apart.
const maxArity = 64

// IsPlainFunctor reports whether shapes tell the arguments of such terms apart. A real dict has its own
// order of keys, and foo() would be taken for an atom.
func IsPlainFunctor(name string, arity int) bool {
	return arity > 0 && arity <= maxArity && name != syntax.Dict
}

func classOf(t *syntax.Term) Kinds {
	switch t.Kind {
	case syntax.Float:
		return Floats
	case syntax.Rational:
		return Fractions | Integers
	case syntax.Text:
		return Strings
	}
	class := GroundCompounds
	t.Walk(func(part *syntax.Term) bool {
		if part.Kind == syntax.Variable {
			class = Compounds
		}
		return class == GroundCompounds
	})
	return class
}

// Holds reports whether a written term is in s.
func (s *Shape) Holds(t *syntax.Term) bool {
	for !s.IsAny() {
		switch t = t.Denoted(); t.Kind {
		case syntax.Variable:
			return false
		case syntax.Atom:
			return s.Has(atomConstant(t.Name))
		case syntax.Integer:
			return s.Has(Constant{Integers, t.Name})
		}
		f := s.functor(t.Name, len(t.Args))
		if f == nil {
			return s.kinds != 0 && classOf(t)&^s.kinds == 0
		}
		last := len(t.Args) - 1
		for i, arg := range t.Args[:last] {
			if !f.Fields[i].Holds(arg) {
				return false
			}
		}
		s, t = f.Fields[last], t.Args[last]
	}
	return true
}

// MayUnify reports whether some instance of a written term is in s. It builds no shape for a compound term.
func (s *Shape) MayUnify(t *syntax.Term) bool {
	switch t = t.Denoted(); {
	case s.IsAny():
		return true
	case s.IsNone():
		return false
	case t.Kind != syntax.Compound || !IsPlainFunctor(t.Name, len(t.Args)):
		return !Meet(s, OfTerm(t)).IsNone()
	}
	for i, arg := range t.Args {
		if !s.Field(t.Name, len(t.Args), i).MayUnify(arg) {
			return false
		}
	}
	return true
}

var typeKinds = map[string]Kinds{
	"nonvar": Atomics | Compounds, "ground": Atomics | GroundCompounds, "atomic": Atomics, "atom": Atoms, "number": Numbers,
	"integer": Integers, "float": Floats, "string": Strings, "compound": Compounds, "callable": Atoms | Compounds,
	"evaluable": Atomics | GroundCompounds, "stream": Atomics, "text": Atomics,
}

// OfType returns the shape of a type of the catalogue. If portable is set it also holds what the type has
// in other systems than SWI-Prolog, where [] is an atom and a stream is a compound term.
func OfType(t *builtins.Type, portable bool) *Shape {
	switch {
	case t == nil:
		return Any
	case t.Constant:
		return Atom(t.Name)
	}
	parts, all := []*Shape{Any}, None
	for i, arg := range t.Args {
		parts = append(parts[:i], OfType(arg, portable))
		all = Join(all, parts[i])
	}
	s := Of(typeKinds[t.Name])
	switch {
	case t.Name == builtins.Union:
		return all
	case t.Name == "list":
		return List(parts[0])
	case t.Name == "pair":
		return Compound("-", parts...)
	case t.Name == "text":
		return Join(s, Cells(Of(Atoms|Integers), Nil))
	case portable && (t.Name == "stream" || t.Name == "string"):
		return Ground
	case portable && s.kinds&Atoms != 0:
		return Join(s, Nil)
	}
	return s
}
