package checks

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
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
			w.report(hiddenBy(w.headOf(committing[hiding]), w.headOf(clause), "matches every call that it does,", twin != nil))
		// A fact with no constant is repeated to succeed twice.
		case twin != nil && twin.Source != clause.Source && (clause.Body != nil || !allVariables(clause.Head.Args)):
			f := w.headOf(clause).finding(diagnostic.Warning, "This clause repeats an earlier one, so it gives no new answer. Remove it, or mend what was to differ.")
			f.relate(w.headOf(twin), "this is the earlier one")
			f.cause = place{p.Path, p.Span}
			w.report(f)
		case slices.ContainsFunc(committing, func(earlier *program.Clause) bool { return w.watchResult(earlier, clause) }):
		case clause.Body != nil && len(committing) < maxCommitting && commits(goals.Tree(w.names, clause, p.Module)):
			committing = append(committing, clause)
		}
		seen[clause.Hash] = clause
	}
}

// watchResult reports whether an earlier clause is a catch-all but for its last argument. It then hides the later one
// if no call has a value there.
func (w *callWalker) watchResult(earlier, later *program.Clause) bool {
	last := len(later.Head.Args) - 1
	if last < 1 || earlier.Matching || !matchAnything(earlier.Head.Args[:last]) {
		return false
	}
	catchAll, hidden := w.headOf(earlier), w.headOf(later)
	w.notes++
	w.watched[earlier.Hash] = append(w.watched[earlier.Hash], watch{w.current, earlier, earlier.Head.ID, func(q *inquiry, visit int32, _ *facts.Run, _ int32) {
		id := q.variant(visit).Predicate
		if id.Module != q.reach.Module || !later.Head.Is(id.Name, id.Arity) || slices.ContainsFunc(q.reach.Visits, func(v facts.Visit) bool {
			return v.Variant.Predicate == id && v.Variant.Kind == facts.Source && !v.Variant.Call().Unbound(last)
		}) {
			return
		}
		q.read.file(q.result.Program, later.Path)
		q.read.file(q.result.Program, earlier.Path)
		q.report(hiddenBy(catchAll, hidden, "matches every call, since each leaves the last argument unbound,", false))
	}})
	return true
}

func hiddenBy(earlier, later site, matches string, isCopy bool) finding {
	f := later.finding(diagnostic.Warning, "No call gets to this clause: "+earlier.excerpt()+" comes first, "+matches+" and cuts. "+
		pick(isCopy, "Remove it.", "Put it before that one, or give that one a condition."))
	f.relate(earlier, "this clause takes the call")
	f.cause = earlier.place()
	return f
}

func allVariables(terms []*syntax.Term) bool {
	return !slices.ContainsFunc(terms, func(t *syntax.Term) bool { return !isVariable(t) })
}

// matchAnything reports whether some terms are distinct variables.
func matchAnything(terms []*syntax.Term) bool {
	return !slices.ContainsFunc(terms, func(t *syntax.Term) bool { return !isVariable(t) || countOccurrences(int(t.Var), terms...) > 1 })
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
