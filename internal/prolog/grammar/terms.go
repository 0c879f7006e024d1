// Package grammar translates grammar rules and dict calls into plain goals, as SWI-Prolog does when it loads them.
// It changes no term. Each term that it makes has the ID and Span of the source term that it stands for.
package grammar

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// NewVariable returns a variable that is new to the clause, with the ID and Span of at.
type NewVariable = func(at *syntax.Term) *syntax.Term

// Variables returns a NewVariable that numbers its variables after names, and adds an empty name for each.
func Variables(names *[]string) NewVariable {
	*names = slices.Clip(*names)
	return func(at *syntax.Term) *syntax.Term {
		variable := &syntax.Term{Kind: syntax.Variable, Var: int32(len(*names)), ID: at.ID, Span: at.Span, Flags: syntax.MadeUp}
		*names = append(*names, "")
		return variable
	}
}

// madeUp returns a compound that stands for at.
func madeUp(at *syntax.Term, name string, args ...*syntax.Term) *syntax.Term {
	return &syntax.Term{Kind: syntax.Compound, Name: name, Args: args, ID: at.ID, Span: at.Span, Flags: syntax.MadeUp}
}

// withArguments returns t with other arguments.
func withArguments(t *syntax.Term, args ...*syntax.Term) *syntax.Term {
	copied := *t
	copied.Args = args
	return &copied
}

// extended returns a callable term with two more arguments.
func extended(t, first, second *syntax.Term) *syntax.Term {
	goal := withArguments(t, append(slices.Clip(t.Args), first, second)...)
	goal.Kind, goal.Flags = syntax.Compound, t.Flags&^syntax.Operator
	return goal
}

// underQualifiers applies change to what is inside a term's module qualifiers.
func underQualifiers(t *syntax.Term, change func(*syntax.Term) *syntax.Term) (result *syntax.Term) {
	hole := &result
	for ; t.Is(":", 2); t = t.Args[1] {
		*hole = withArguments(t, t.Args[0], nil)
		hole = &(*hole).Args[1]
	}
	*hole = change(t)
	return result
}

func isSequence(t *syntax.Term) bool { return t.Is(",", 2) || t.Is("->", 2) || t.Is("*->", 2) }

func isChoice(t *syntax.Term) bool { return t.Is(";", 2) || t.Is("|", 2) }
