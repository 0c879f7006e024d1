// Package builtins is the catalogue of built-in and library predicates that the binary knows without
// a Prolog on disk: their modes, their meta-arguments and a line on each.
package builtins

// Builtin is one line of the catalogue.
type Builtin struct {
	Name      string
	Arguments []Argument
	// Library is where it comes from, as "lists", or "" for a predicate that every module sees.
	Library string
	// Protected is set if a program cannot redefine it, so that it wins over the program's own clauses.
	Protected bool
	// Needs lists sets of arguments, from 0. If every argument of some set is unbound, the call raises
	// an instantiation error.
	Needs [][]int
	// Fails is set if it never succeeds, as halt/0 and type_error/2 never do.
	Fails bool
	// MakesNames is set if it may return an atom that no source text has, as atom_concat/3 and read/1 may.
	MakesNames bool
	// Formats is set if its last two arguments are a format/2 template and its arguments, so that `~@`
	// in the template calls one of them.
	Formats bool
	// Dialects lists the systems that have it, if SWI-Prolog 9.0.4 does not; "swi" then means other
	// versions. A library on disk wins over it.
	Dialects []string
	Traits   Traits
	Doc      string
}

// Argument is what a built-in does with one argument. Where the analysis has clauses for the built-in,
// they give its meaning instead, and Effect does not count.
type Argument struct {
	Name   string
	Effect Effect
	// Meta is "" for data, or a meta_predicate specifier: "0" to "9", "//" or "^".
	Meta string
	// Type is what the argument is whenever the call has succeeded, or nil for any term.
	Type  *Type
	Roles Roles
}

// Effect is what holds for an argument when a built-in succeeds.
type Effect uint8

// The effects.
const (
	Read      Effect = iota // it is left as it is
	Grounded                // it is ground
	Evaluated               // it is ground, and any unbound variable in it raises an instantiation error
	Fresh                   // it is unified with a linear term whose variables are new
	Copied                  // the Copied arguments are unified with terms whose variables are new, and may repeat
	Any                     // the Any arguments, and the meta-arguments, may be bound and aliased in any way
)
