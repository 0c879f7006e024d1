package checks

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A clause that no call reaches is most often in the wrong order, or a copy that was not edited.
var unreachableClause = check{
	code: "unreachable-clause", severity: diagnostic.Warning,
	explanation: "An earlier clause takes every call that this one could and then cuts, or this one repeats an earlier one.",
	wrong:       "sound(_, Sound) :- !, Sound = unknown.\nsound(dog, bark).",
	right:       "sound(dog, bark) :- !.\nsound(_, unknown).",
	predicate: func(w *callWalker, p *program.Predicate) {
		if len(p.Clauses) > 1 && isClosed(p) {
			w.unlessQuiet(quietClause{clause: p.Hash}, func() { w.checkReachable(p) })
		}
	},
}

// maxCommitting bounds the clauses with a sure cut that each later one is compared with.
const maxCommitting = 100

func (w *callWalker) checkReachable(p *program.Predicate) {
	var committing []*program.Clause
	seen := make(map[uint64]*program.Clause, len(p.Clauses))
	for _, clause := range p.Clauses {
		if clause.Conditional {
			continue
		}
		hiding := slices.IndexFunc(committing, func(earlier *program.Clause) bool {
			return earlier.Matching == clause.Matching && subsumes(earlier.Head, clause.Head, map[int32]*syntax.Term{})
		})
		switch twin := seen[clause.Hash]; {
		case hiding >= 0:
			earlier := w.headOf(committing[hiding])
			f := w.headOf(clause).finding(diagnostic.Warning, "No call gets to this clause: "+earlier.excerpt()+" comes first, matches every call that it does, and cuts. "+
				pick(twin != nil, "Remove it.", "Put it before that one, or give that one a condition."))
			f.relate(earlier, "this clause takes the call")
			f.cause = earlier.place()
			w.report(f)
		// A fact with no constant is repeated to succeed twice.
		case twin != nil && twin.Source != clause.Source && (clause.Body != nil || !allVariables(clause.Head.Args)):
			f := w.headOf(clause).finding(diagnostic.Warning, "This clause repeats an earlier one, so it gives no new answer. Remove it, or mend what was to differ.")
			f.relate(w.headOf(twin), "this is the earlier one")
			f.cause = place{p.Path, p.Span}
			w.report(f)
		case clause.Body != nil && len(committing) < maxCommitting && commits(goals.Tree(w.names, clause, p.Module)):
			committing = append(committing, clause)
		}
		seen[clause.Hash] = clause
	}
}

func allVariables(terms []*syntax.Term) bool {
	return !slices.ContainsFunc(terms, func(t *syntax.Term) bool { return !isVariable(t) })
}

// commits reports whether a body gets to a cut whatever the call is.
func commits(body *goals.Goal) bool {
	if body.Kind != goals.And {
		return body.Kind == goals.Cut
	}
	for _, part := range body.Parts {
		if commits(part) {
			return true
		}
		if !part.Builtin.Does(builtins.Total) && !part.Is("true", 0) {
			break
		}
	}
	return false
}

// subsumes reports whether a term is an instance of a general one, whose variables so far have the values given.
func subsumes(general, t *syntax.Term, values map[int32]*syntax.Term) bool {
	if !isVariable(general) {
		return sameFunctor(general, t) && slices.EqualFunc(general.Args, t.Args, func(a, b *syntax.Term) bool { return subsumes(a, b, values) })
	}
	if values[general.Var] == nil {
		values[general.Var] = t
	}
	return sameTerm(values[general.Var], t)
}
