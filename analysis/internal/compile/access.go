package compile

import (
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// This file has what the search for a witness reads of compiled code, beyond what the solver does.

// maxExact is the most subterms, and characters in a name, that an Exact tree has.
const maxExact = 160

// Terms returns the goal's arguments with their structure.
func (s *Site) Terms() []*abstract.Tree { return s.args }

// Called returns the procedure that is called.
func (s *CallSite) Called() *Procedure { return s.callee }

// IsClosure reports whether t is the term that travels for a closure.
func IsClosure(t *abstract.Tree) bool { return t.Name == closureFunctor }

// IsLifted reports whether the procedure's one clause is a goal that is written in another clause.
func (p *Procedure) IsLifted() bool { return p.lifted != nil }

// HoldsGoals reports whether a lifted goal is whole as it is written, and not a closure that lacks arguments.
func (p *Procedure) HoldsGoals() bool {
	return p.lifted != nil && (p.Arity == 1 || goals.IsLambda(p.lifted.goal) || goals.IsGrammarOnly(p.lifted.goal))
}

// MayAssign reports whether a call of the linked procedure may change a term in place.
func (p *Procedure) MayAssign() bool {
	effects, _ := p.Component.effects.Effects()
	return effects&(Assigns|Detaches) != 0
}

// Source returns the predicate that a procedure is compiled from, or nil.
func (l *Linker) Source(p *Procedure) *program.Predicate { return l.definition(p.Predicate) }

// Definition returns the procedure that gives the very answers of a built-in whose model only sums them up, or nil.
func (l *Linker) Definition(builtin program.Key) *Procedure {
	builtin.Name = "$exact " + builtin.Name
	if modelPredicates()[builtin] == nil {
		return nil
	}
	return l.Predicate(program.PredicateID{Module: modelModule, Key: builtin})
}

// withExact adds to the tree that was made of t the one that leaves nothing out.
func (c *compiler) withExact(converted *term, t *syntax.Term) *term {
	if t.Kind == syntax.Variable {
		return converted
	}
	room, tree := maxExact, *converted
	if tree.Exact = c.exact(t, &room); room < 0 {
		return converted
	}
	return &tree
}

var exactKinds = [...]abstract.TreeKind{
	syntax.Atom: abstract.Atom, syntax.Integer: abstract.Integer, syntax.Rational: abstract.Number, syntax.Float: abstract.Number,
	syntax.Text: abstract.String, syntax.Compound: abstract.Compound,
}

func (c *compiler) exact(t *syntax.Term, room *int) *term {
	if *room--; *room < 0 || t.Kind == syntax.Variable && c.closures[t.Var] != nil {
		*room = -1
		return nil
	}
	if t.Kind == syntax.Variable {
		return variable(int(t.Var))
	}
	if len(t.Name) > maxExact {
		return &term{Kind: abstract.SomeGround}
	}
	t = t.Denoted()
	tree := &term{Kind: exactKinds[t.Kind], Name: strings.Clone(t.Name), Args: make([]*term, len(t.Args))}
	for i, arg := range t.Args {
		tree.Args[i] = c.exact(arg, room)
	}
	return tree
}
