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

// maxCallers bounds the calls that a finding lists between its cause and the entry.
const maxCallers = 6

// stage is a hop of a route that lies in the workspace.
type stage struct {
	site
	hop
}

// stages lists the hops that have a source.
func (q *inquiry) stages(r route) (all []stage) {
	for _, h := range r.hops {
		if s, ok := q.site(h.point); ok {
			all = append(all, stage{s, h})
		}
	}
	return all
}

// inevitable reports whether a run that gets to the cause goes on to the route's start. The analysis does not
// follow values, so it cannot tell which of several clauses or branches a real call takes.
func (q *inquiry) inevitable(r route) bool {
	for _, h := range r.hops[:len(r.hops)-1] {
		variant := q.variant(h.visit)
		s, ok := q.site(h.point)
		if !ok {
			if variant.Kind == facts.Library && !variant.Fails && len(variant.Runs) > 1 {
				return false
			}
			continue
		}
		if s.caught("instantiation_error") {
			return false
		}
		// A recursive clause is there to be used: the others only end the recursion.
		recursive := slices.Contains(h.run.Callees(), variant.Predicate)
		if !variant.Fails && (surround(s.goal, nil).inBranch || len(variant.Runs) > 1 && !recursive) {
			return false
		}
	}
	return true
}

// passesGuard reports whether a route needs some test of a type to fail: one in a condition, or before the cut of an
// earlier clause. The states often know too little of a term to tell.
func (q *inquiry) passesGuard(r route) bool {
	asksForType := func(g *goals.Goal) bool {
		g = firstGoal(g)
		return g != nil && len(g.Args) == 1 && g.Builtin.Does(builtins.Tests)
	}
	return slices.ContainsFunc(r.hops[:len(r.hops)-1], func(h hop) bool {
		s, ok := q.site(h.point)
		if !ok {
			return false
		}
		predicate := q.variant(h.visit).Predicate
		clauses := q.clausesOf(predicate)
		return enclosing(s.goal, func(g *goals.Goal) bool { return g.Kind == goals.If && asksForType(g.Parts[0]) }) != nil ||
			slices.ContainsFunc(clauses[:max(0, slices.Index(clauses, s.clause))], func(earlier *program.Clause) bool {
				return asksForType(q.tree(earlier, predicate.Module)) && mentions(earlier.Body, "!")
			})
	})
}

// severityAlong is the severity of something that the facts hold for certain at the start of a route.
func (q *inquiry) severityAlong(r route) diagnostic.Severity {
	if r.assumed || !q.inevitable(r) {
		return diagnostic.Information
	}
	return diagnostic.Warning
}

// explain relates a finding to each stage of a route, to the goal that is the cause, and to the calls that
// lead there from the entry.
func (q *inquiry) explain(f *finding, r route, passing, making func(stage) string) {
	for _, s := range q.stages(r) {
		f.cause = s.place()
		f.relateOnce(s.site, passing(s))
	}
	if r.maker != nil {
		if s, ok := q.site(r.maker.point); ok {
			f.cause = s.place()
			f.relateOnce(s, making(stage{s, *r.maker}))
		}
	}
	q.relateEntry(f, r.last().visit)
}

func (q *inquiry) explainAlias(f *finding, r route) {
	q.explain(f, r, stage.passesAlias, stage.makesAlias)
	if r.maker == nil {
		return
	}
	if s, ok := q.site(r.maker.point); ok {
		f.relateAliasingClause(stage{s, *r.maker}, q.clausesOf(r.maker.step().Callee), func(path string) *program.File {
			return q.read.file(q.result.Program, path)
		})
	}
}

// relateAliasingClause points to the head that gives one variable to both of the arguments of a call.
func (f *finding) relateAliasingClause(call stage, callee []*program.Clause, fileAt func(string) *program.File) {
	goal := unwrapped(call.goal)
	if goal == nil {
		return
	}
	i := slices.IndexFunc(goal.Args, func(t *syntax.Term) bool { return countOccurrences(call.a, t) > 0 })
	j := slices.IndexFunc(goal.Args, func(t *syntax.Term) bool { return countOccurrences(call.b, t) > 0 })
	for _, clause := range callee[:min(len(callee), maxRoutes)] {
		if head := clause.Head; i >= 0 && j >= 0 && i != j && head.Is(goal.Term.Name, len(goal.Args)) {
			for v := range variablesOf(head.Args[i]).Intersect(variablesOf(head.Args[j])).All() {
				at := site{fileAt(clause.Path), clause, head, nil}
				f.relateOnce(at, "this clause puts "+at.mention(v)+" into both")
				return
			}
		}
	}
}

func (s stage) passesAlias() string {
	if s.a == s.b {
		return "this call passes " + s.mention(s.a) + " twice"
	}
	return "this call passes " + s.both() + ", which have a variable in common"
}

func (s stage) makesAlias() string {
	if s.a == s.b {
		return s.mention(s.a) + " comes to hold one variable twice here"
	}
	return s.both() + " come to have a variable in common here"
}

// both names the two variables of a stage.
func (s stage) both() string {
	if s.name(s.a) == "" && s.name(s.b) == "" {
		return "two arguments"
	}
	return s.mention(s.a) + " and " + s.mention(s.b)
}

// because names the goal that is the cause of an alias, as the end of a sentence.
func (q *inquiry) because(r route) string {
	cause := r.last()
	if r.maker != nil {
		cause = *r.maker
	}
	if s, ok := q.site(cause.point); ok && (r.maker != nil || len(r.hops) > 1) {
		return " because of " + s.excerpt()
	}
	return ""
}

func (q *inquiry) relateEntry(f *finding, visit int32) {
	for listed := 0; listed < maxCallers && q.reach.Visits[visit].Parent >= 0; {
		v := &q.reach.Visits[visit]
		if s, ok := q.siteOf(v.Parent, v.Run, v.Goal); ok {
			fromEntry, _ := q.entryAt(v.Parent)
			f.relateOnce(s, pick(fromEntry, "reached from this call in an entry", "reached through this call"))
			listed++
		}
		visit = v.Parent
	}
}

func (f *finding) relateOnce(at site, message string) {
	here := func(path string, span syntax.Span) bool { return path == at.file.Path && span == at.term.Span }
	if !here(f.Path, f.Span) && !slices.ContainsFunc(f.Related, func(r diagnostic.Related) bool { return here(r.Path, r.Span) }) {
		f.relate(at, message)
	}
}

// atGoal adapts a check of a step to a watch, which names only a goal.
func atGoal(check func(q *inquiry, p point, s site)) func(*inquiry, int32, *facts.Run, int32) {
	return func(q *inquiry, visit int32, run *facts.Run, goal int32) {
		if s, ok := q.siteOf(visit, run, goal); ok {
			if p, ok := q.pointOf(visit, run, s.goal); ok {
				check(q, p, s)
			}
		}
	}
}
