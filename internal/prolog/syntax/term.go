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

// reserved starts the names that no written atom has: the reader doubles it where a user's atom starts with it.
const reserved = "\uFDD0"

// Names for what SWI-Prolog adds to terms. docs/syntax.md shows each of them.
const (
	// Dict is the functor of Tag{k1:V1, ...}. Its arguments are Tag, V1, k1, ..., sorted by key.
	Dict = reserved + "dict"
	// DotCall is the functor of Dict.Function. In other dialects '.'/2 is read as ListCell.
	DotCall = "."
	// QuasiQuotation is the functor of {|Syntax||Text|}.
	QuasiQuotation = reserved + "quasi_quotation"
	// QuotedEmptyList is the atom '[]' where it differs from [].
	QuotedEmptyList = reserved + EmptyList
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
	// Args is empty in the Compound foo().
	Args []*Term
	// Span leaves out parentheses around the term itself.
	Span
	// ID tells this occurrence from the others in its clause, and does not depend on layout or comments.
	// A term that a translation makes up has the ID and Span of the source term that it stands for.
	ID int32
	// Var numbers a Variable within its clause, from 0. Each `_` has a number of its own.
	Var   int32
	Kind  Kind
	Flags Flags
	// nameStart is where the name of an infix or postfix operator is written.
	nameStart int32
}

// Flags record how a term was written.
type Flags uint16

// The flags. Only those in Meaning change which term it is.
const (
	// Quoted marks an atom or functor name in single quotes.
	Quoted Flags = 1 << iota
	Parenthesised
	// Prefix, Infix and Postfix mark a compound written with an operator.
	Prefix
	Infix
	Postfix
	// Bracketed marks what has no written name: the cells and end of [a,b], {a}, a dict, a quasi-quotation,
	// and Ciao's P(a).
	Bracketed
	DoubleQuoted
	BackQuoted
	// Character marks an integer written as 0'c.
	Character
	// A Text has exactly one of AsCodes, AsChars, AsAtom and AsString.
	AsCodes
	AsChars
	AsAtom
	AsString
	// MadeUp marks a term that a translation added, and NonTerminal one that it gave two more arguments.
	MadeUp
	NonTerminal

	Operator = Prefix | Infix | Postfix
	Meaning  = AsCodes | AsChars | AsAtom | AsString
)

// Has reports whether t has any of the flags.
func (t *Term) Has(flags Flags) bool { return t.Flags&flags != 0 }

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
	// Functional is set if Term holds a DotCall or a QuasiQuotation, which stand for their values.
	Functional bool
}

// Error is a place where the text cannot be read.
type Error struct {
	Span
	Message string
	// Lost is the text that was skipped because of the error.
	Lost Span
	// Head is the lost fact, or what stands before the lost rule's Neck (such as :-), if that much could be read.
	Head *Term
	Neck string
	// Name is the atom with which the lost clause starts, if any, even where its Head cannot be read.
	Name string
	// Limit is set if the text may be right but is past one of the reader's limits.
	Limit bool
	// Bare lists the names at the error that may be meant as operators. Doubt says why one may really be so.
	Bare  []string
	Doubt string
}
