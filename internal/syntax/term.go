// Package syntax turns bytes into Prolog terms with positions, plus errors. It never touches the disk.
package syntax

// Kind tells what sort of term a Term is.
type Kind uint8

// The kinds of term.
const (
	Variable Kind = iota
	Atom
	Integer
	Rational
	Float
	// Text is double- or back-quoted text, whichever term the quote flags make of it.
	Text
	Compound
)

// Names that are the same in every dialect.
const (
	ListCell  = "[|]"
	EmptyList = "[]"
)

// Span is a range of byte offsets into a file's decoded UTF-8 text.
type Span struct{ Start, End int32 }

// Contains reports whether offset lies in the span or at its end, where a cursor may rest.
func (s Span) Contains(offset int) bool { return int(s.Start) <= offset && offset <= int(s.End) }

// Term is one occurrence of a term in a clause. It never changes once its clause is read.
// A list nests in its last argument, a million deep if need be, so walk that one with a loop.
type Term struct {
	// Name is the atom, functor or variable name, the contents of a Text, or a number in canonical form.
	Name string
	Args []*Term
	Span
	// ID tells this occurrence from the others in its clause, and does not depend on layout or comments.
	// A term that a translation makes up has the ID and Span of the source term that it stands for.
	ID int32
	// Var numbers a Variable within its clause, from 0. Each `_` has a number of its own.
	Var   int32
	Kind  Kind
	Flags Flags
}

// Flags record how a term was written.
type Flags uint16

// Is reports whether t is the atom (arity 0) or compound name/arity.
func (t *Term) Is(name string, arity int) bool {
	return len(t.Args) == arity && t.Name == name && t.Callable()
}

// Callable reports whether t is an atom or a compound.
func (t *Term) Callable() bool { return t.Kind == Atom || t.Kind == Compound }

// Walk visits t and its subterms from left to right, skipping the arguments of a term that visit refuses.
func (t *Term) Walk(visit func(*Term) bool) {
	for visit(t) && len(t.Args) > 0 {
		last := len(t.Args) - 1
		for _, arg := range t.Args[:last] {
			arg.Walk(visit)
		}
		t = t.Args[last]
	}
}

// Sentence is a term that ends in a full stop.
type Sentence struct {
	Term *Term
	// Span includes the full stop.
	Span
	// Variables holds the name of each variable, by Term.Var.
	Variables []string
}

// Error is a place where the text cannot be read.
type Error struct {
	Span
	Message string
}
