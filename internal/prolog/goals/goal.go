// Package goals takes clause bodies apart into trees of resolved goals. It is the one place that knows
// control constructs, module qualifiers, call/N, lambdas and grammar bodies, and what a name means.
package goals

import (
	"iter"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Kind tells what sort of goal a Goal is.
type Kind uint8

// The kinds. Those up to Qualified are control constructs.
const (
	And       Kind = iota // Parts in order
	Or                    // either of two Parts
	If                    // Parts are the condition, the then-branch and, if it is written, the else-branch
	Not                   // \+ Parts[0]
	Cut                   //
	Qualified             // Parts[0] under the qualifier Args[0], whose module only a run can tell

	Call        // a goal with a name; Parts are those of its arguments that it runs
	Apply       // call/N, or V^Goal; Parts[0] is the closure Args[0], given the other Args
	Lambda      // Parts[0] is its body, if the parameters are written out
	Variable    // Parts[0], if there is one, is the goal that it has been unified with on every way here
	NotCallable // a number or a string
)

// Goal is a node of the tree.
type Goal struct {
	Kind Kind
	// Soft is set for an If that is written with *->.
	Soft bool
	// Doubtful is set for an argument that its callee runs in some clause, but may also treat as data.
	Doubtful bool
	// Term is the goal without its qualifiers, and Written is with them.
	Term, Written *syntax.Term
	// Module is where it runs, or "" if only a run can tell.
	Module program.ModuleID
	// Args holds Term's own arguments, and then those that call/N or phrase/3 adds. A Lambda or a Variable
	// has only the added ones. Extra counts the further ones that a meta-predicate will add.
	Args  []*syntax.Term
	Extra int
	// Callee is set for a Call.
	Callee

	Parts  []*Goal
	Parent *Goal
	// Position is the index into the Parent's Args of the argument that holds it, if the Parent is a Call.
	Position int
}

// Key is the name and arity that a Call has in its own module. An import may rename it: see Callee.
func (g *Goal) Key() program.Key { return program.Key{Name: g.Term.Name, Arity: len(g.Args) + g.Extra} }

// Is reports whether g calls the built-in of that name, with all of its arguments at hand.
func (g *Goal) Is(name string, arity int) bool {
	return g.Builtin != nil && g.Builtin.Name == name && len(g.Args) == arity && g.Extra == 0
}

// IsControl reports whether g is a control construct.
func (g *Goal) IsControl() bool { return g.Kind <= Qualified }

// All yields g and the goals inside it, each before its parts. g may be nil.
func (g *Goal) All() iter.Seq[*Goal] {
	return func(yield func(*Goal) bool) {
		more := true
		g.Walk(func(part *Goal) bool {
			more = more && yield(part)
			return more
		})
	}
}

// Walk visits g and the goals inside it, skipping the parts of a goal that visit refuses. g may be nil.
func (g *Goal) Walk(visit func(*Goal) bool) {
	if g != nil && visit(g) {
		for _, part := range g.Parts {
			part.Walk(visit)
		}
	}
}

func (g *Goal) add(part *Goal) *Goal {
	part.Parent, g.Parts = g, append(g.Parts, part)
	return part
}
