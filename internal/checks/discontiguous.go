package checks

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// Clauses that stand apart most often mean that the one between them has a misspelt name or a wrong arity.
var discontiguous = check{
	code: "discontiguous", severity: diagnostic.Warning,
	explanation: "The clauses of a predicate are not together in their file.",
	wrong:       "size(small, 1).\nsize(medium).\nsize(large, 3).",
	right:       "size(small, 1).\nsize(medium, 2).\nsize(large, 3).",
	ofStyle:     true,
	predicate:   (*callWalker).checkContiguity,
}

func (w *callWalker) checkContiguity(p *program.Predicate) {
	if len(p.Clauses) < 2 || p.Discontiguous || p.Multifile || p.Rewritten || p.Generated {
		return
	}
	var file *program.File
	next := 0
	for i, clause := range p.Clauses {
		if i == 0 || clause.Path != file.Path {
			file = w.headOf(clause).file
			next, _ = slices.BinarySearchFunc(file.Clauses, clause, func(a, b *program.Clause) int { return int(a.Source.Start - b.Source.Start) })
		}
		var between *program.Clause
		for ; next < len(file.Clauses) && file.Clauses[next].Source.Start <= clause.Source.Start; next++ {
			if other := file.Clauses[next]; other.Head != nil && !other.Conditional && !other.Head.Is(p.Name, p.Arity) && other.Source != clause.Source &&
				other.Source != p.Clauses[max(i-1, 0)].Source && (between == nil || other.Head.Name == p.Name) {
				between = other
			}
		}
		if between == nil || clause.Conditional || p.Clauses[i-1].Conditional || clause.Unchecked&program.Discontiguity != 0 || w.mayBeDeclared(p) {
			continue
		}
		other := program.Key{Name: between.Head.Name, Arity: len(between.Head.Args)}
		f := w.headOf(clause).finding(diagnostic.Warning, "The clauses of "+indicator(p.Key)+" are not together: "+indicator(other)+" stands between them. "+
			pick(other.Name == p.Name || oneSlipApart(other.Name, p.Name), "If that is meant to be one of them, mend its head.", "Move them together, or declare them discontiguous."))
		f.relate(w.headOf(between), "this clause is for "+indicator(other))
		f.cause, f.through = place{p.Path, p.Span}, []place{{}} // it yields to a finding on the same head
		w.report(f)
	}
}

// mayBeDeclared reports whether an expansion, or a predicate that a directive calls, may declare p discontiguous.
func (w *callWalker) mayBeDeclared(p *program.Predicate) bool {
	module := w.names.program.Module(p.Module)
	declares := func(c *program.Clause) bool { return c.Body != nil && mentions(c.Body, "discontiguous") }
	for _, directive := range module.Directives {
		for g := range goals.Tree(w.names, directive, module.ID).All() {
			if g.Predicate != nil && slices.ContainsFunc(g.Predicate.Clauses, declares) {
				return true
			}
		}
	}
	return module.Rewriter != ""
}
