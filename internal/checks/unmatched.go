package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// unmatchedCall reports the calls whose shapes fit no head, or none that ends a recursion, in every way in which their
// clause is run. It sees past any amount of computation, which the search does not.
func (q *inquiry) unmatchedCall(visit int32, unit *moduleUnit) {
	variant := q.variant(visit)
	if !variant.Fails || variant.Kind != facts.Source || unit == nil {
		return
	}
	callee := q.read.predicate(q.result.Program, variant.Predicate)
	if !isClosed(callee) || len(callee.Clauses) == 0 || slices.ContainsFunc(callee.Clauses, func(c *program.Clause) bool { return c.Conditional || c.Matching }) {
		return
	}
	reason := q.whyUnmatched(variant, callee)
	if reason == "" {
		return
	}
	first := site{q.read.file(q.result.Program, callee.Clauses[0].Path), callee.Clauses[0], callee.Clauses[0].Head, nil}
	for call := range q.callsOf(visit) {
		caller := q.variant(call.From).Predicate
		if caller.Module != q.reach.Module || len(variant.Runs) > 0 && caller == variant.Predicate {
			continue
		}
		s, ok := q.siteOf(call.From, call.Run, call.Goal)
		if !ok || s.goal == nil || s.goal.Extra > 0 || mayBeMeantToFail(s.goal) || len(first.file.Errors)+len(s.file.Errors) > 0 ||
			enclosing(s.goal, func(g *goals.Goal) bool { return g.Parent != nil && g.Parent.Predicate != nil }) != nil || q.maySucceed(call) {
			continue
		}
		f := s.finding(diagnostic.Warning, "This call never succeeds: "+reason+".")
		f.relate(first, "this is the first clause of "+indicator(callee.Key))
		f.rank, f.through = 2, []place{{s.clause.Path, s.clause.Source.Span}}
		for _, clause := range callee.Clauses[:min(len(callee.Clauses), maxRoutes)] {
			f.through = append(f.through, place{clause.Path, clause.Source.Span})
		}
		q.relateEntry(&f, call.From)
		q.report(f)
	}
}

// maySucceed reports whether the goal of a call succeeds in some other run of its clause.
func (q *inquiry) maySucceed(call *facts.Edge) bool {
	if q.succeeding == nil {
		q.succeeding = map[goalInClause]bool{}
		for _, other := range q.reach.Calls {
			if !q.variant(other.To).Fails {
				q.succeeding[goalInClause{other.Run.Clause, other.Goal}] = true
			}
		}
	}
	return q.succeeding[goalInClause{call.Run.Clause, call.Goal}]
}

type goalInClause struct {
	clause uint64
	goal   int32
}

// whyUnmatched tells why a variant fails, or is "" if that may be meant.
func (q *inquiry) whyUnmatched(variant *facts.Variant, callee *program.Predicate) string {
	for _, run := range variant.Runs {
		if clause := q.result.Clause(variant, run); clause == nil || !slices.Contains(run.Callees(), variant.Predicate) ||
			allVariables(clause.Head.Args) || !isInertButFor(callee, q.tree(clause, variant.Predicate.Module)) {
			return ""
		}
	}
	if len(variant.Runs) > 0 {
		return indicator(callee.Key) + " has no clause that fits it and ends the recursion"
	}
	for i := range callee.Arity {
		// That a constant is missing from the data is for the search to judge.
		given := abstract.ShapeOf(variant.Call(), i)
		if (len(given.Functors()) > 0 || len(given.Constants()) == 0) &&
			!slices.ContainsFunc(callee.Clauses, func(c *program.Clause) bool { return given.MayUnify(c.Head.Args[i]) }) {
			return fmt.Sprintf("argument %d has a form that no clause of %s takes", i+1, indicator(callee.Key))
		}
	}
	return ""
}
