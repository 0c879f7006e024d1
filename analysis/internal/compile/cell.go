package compile

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/shapes"
)

// Cell is something that the whole program may write and read: a dynamic predicate's clauses, a global
// variable, or the side effects of the predicates that a module names in data.
type Cell struct {
	// Module is empty for a predicate of that name in any module, and for a global variable.
	Module program.ModuleID
	// Key is a predicate's, or has a negative arity.
	Key program.Key
}

// Keys of cells that are not one predicate's.
var (
	AnyPredicate = program.Key{Arity: -1}
	NamedEffects = program.Key{Arity: -2}
)

// AnyClause is the cell for the clauses of which neither the predicate nor the module is known. They are
// assumed to assign to no term: otherwise one such assert would let each dynamic predicate change any term.
var AnyClause = Cell{unknownModule, AnyPredicate}

// AnyGlobal is the cell for what may be in any global variable.
var AnyGlobal = Cell{Key: program.Key{Arity: -3}}

func globalCell(name string) Cell {
	return Cell{Key: program.Key{Name: strings.Clone(name), Arity: -4}}
}

// setterCell holds IsSet if the workspace has a goal that sets the global variable.
func setterCell(name string) Cell {
	return Cell{Key: program.Key{Name: strings.Clone(name), Arity: -5}}
}

// Contents is what a Cell holds beyond ground facts.
type Contents struct {
	Bits CellBits
	// Open holds the heads that may not be ground. It is nil if there are none.
	Open *shapes.Shape
}

// AnyContents stands for all clauses.
var AnyContents = Contents{AnyArgument | HasRules, shapes.Any}

// Join returns the least contents that hold both.
func (c Contents) Join(other Contents) Contents {
	if c.Bits |= other.Bits; c.Open == nil {
		c.Open = other.Open
	} else if other.Open != nil {
		c.Open = shapes.Join(c.Open, other.Open)
	}
	return c
}

// Equal reports whether two contents hold the same.
func (c Contents) Equal(other Contents) bool {
	return c.Bits == other.Bits && (c.Open == other.Open || c.Open != nil && other.Open != nil && c.Open.Equal(other.Open))
}

// CellBits tells, for a predicate, which arguments may not be ground.
type CellBits uint64

const (
	// HasRules is set in a predicate's cell if a clause may have a body.
	HasRules CellBits = 1 << 63
	// AnyArgument has the bit of every argument.
	AnyArgument = HasRules - 1
	// IsSet is all that a setterCell holds.
	IsSet CellBits = 1
	// FieldsChange is set in AnyGlobal if some term is assigned to.
	FieldsChange CellBits = 1 << 1
)

// ArgumentBit returns the bit for an argument. Those of a very long head share one.
func ArgumentBit(position int) CellBits { return 1 << min(position, 62) }
