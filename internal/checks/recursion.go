package checks

import (
	"slices"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// isRecursive reports whether a goal calls the predicate of its own clause, with all arguments at hand.
func (w *callWalker) isRecursive(g *goals.Goal) bool {
	return g.Predicate != nil && g.Predicate.PredicateID == w.predicate.PredicateID && g.Extra == 0
}

// isClosed reports whether the clauses in the text are all that a predicate has.
func isClosed(p *program.Predicate) bool {
	return p != nil && !p.Dynamic && !p.Multifile && !p.Generated && !p.Rewritten
}

// equalTo finds the term that a goal of the clause unifies a variable with, and returns any other term as it is.
func (w *callWalker) equalTo(t *syntax.Term) *syntax.Term {
	if t.Kind != syntax.Variable {
		return t
	}
	for g := range w.tree.All() {
		if g.Is("=", 2) && syntax.SameVariable(g.Args[0], t) && g.Args[1].Kind != syntax.Variable && !mayBeMeantToFail(g) {
			return g.Args[1]
		}
	}
	return t
}

// someHead finds a clause of p whose head has an argument that passes a test, or nil.
func someHead(p *program.Predicate, position int, test func(*syntax.Term) bool) *program.Clause {
	const most = 64 // a longer predicate is a table
	clauses := p.Clauses[:min(len(p.Clauses), most)]
	if i := slices.IndexFunc(clauses, func(c *program.Clause) bool { return test(c.Head.Args[position]) }); i >= 0 {
		return clauses[i]
	}
	return nil
}

// sameTerm reports whether two terms of one clause are identical.
func sameTerm(a, b *syntax.Term) bool {
	if a.Kind == syntax.Variable || b.Kind == syntax.Variable {
		return syntax.SameVariable(a, b)
	}
	return sameFunctor(a, b) && slices.EqualFunc(a.Args, b.Args, sameTerm)
}

func sameFunctor(a, b *syntax.Term) bool {
	return a.Kind == b.Kind && a.Name == b.Name && len(a.Args) == len(b.Args) && a.Flags&syntax.Meaning == b.Flags&syntax.Meaning
}

func isVariable(t *syntax.Term) bool { return t.Kind == syntax.Variable }

// isArithmetic reports whether a term looks like a counter's next value.
func isArithmetic(t *syntax.Term) bool {
	return (t.Is("+", 2) || t.Is("-", 2) || t.Is("*", 2) || t.Is("//", 2)) && t.Args[1].Kind == syntax.Integer
}
