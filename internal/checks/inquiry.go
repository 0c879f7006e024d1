package checks

import (
	"iter"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// inquiry is the checking of one reach, by one goroutine.
type inquiry struct {
	*reachUnit
	reporter
	result   *facts.Result
	checker  *Checker
	finished bool
	// given is set if the user gave the entries, so that no module has a reach of its own.
	given bool
	// answersFor tells, for each visit, whether a cause in it is reported, and calledHere whether one in a caller is.
	answersFor, calledHere []bool
	// shown holds the witnesses that already have a way from an entry.
	shown map[shownAs]bool
	trees map[*program.Clause]*goals.Goal

	// firstCall and nextCall chain the calls of each visit, as indexes into Reach.Calls plus one.
	firstCall, nextCall []int32
	// succeeding holds the goals whose calls may succeed, once maySucceed has been asked.
	succeeding map[goalInClause]bool
	// budget is the number of places that the current search may still look at.
	budget int
}

// point is one step of a run, in one visit.
type point struct {
	visit int32
	run   *facts.Run
	steps []facts.Step
	index int
}

func (p point) step() *facts.Step { return &p.steps[p.index] }

func (p point) at(index int) point { return point{p.visit, p.run, p.steps, index} }

// state is what holds when the step starts; for a head, once it is unified.
func (p point) state() abstract.State {
	if step := p.step(); step.Before != nil {
		return step.Before
	}
	return p.step().After
}

func (q *inquiry) variant(visit int32) *facts.Variant { return q.reach.Visits[visit].Variant }

// pointAt finds the step of a goal. It is not ok if the run never gets there.
func (q *inquiry) pointAt(visit int32, run *facts.Run, goal int32) (p point, ok bool) {
	p = point{visit, run, q.steps(run), -1}
	// A translation may give a unification the ID of the call beside it.
	for i := range p.steps {
		if step := &p.steps[i]; step.Goal == goal && step.Kind != facts.Head && step.Kind != facts.Exit &&
			(p.index < 0 || p.step().Kind == facts.Unify) {
			p.index = i
		}
	}
	return p, p.index >= 0
}

// siteOf finds a term of a run in the workspace. It is not ok for a model, a library or a given entry.
func (q *inquiry) siteOf(visit int32, run *facts.Run, id int32) (s site, ok bool) {
	variant := q.variant(visit)
	if variant.Kind == facts.Model || q.checker.modules[variant.Predicate.Module] == nil {
		return s, false
	}
	if s.clause = q.result.Clause(variant, run); s.clause == nil {
		return s, false
	}
	s.file, s.term = q.read.file(q.result.Program, s.clause.Path), s.clause.Find(id)
	if s.file == nil || s.term == nil {
		return s, false
	}
	return s.within(q.tree(s.clause, variant.Predicate.Module)), true
}

func (q *inquiry) tree(clause *program.Clause, module program.ModuleID) *goals.Goal {
	tree, known := q.trees[clause]
	if !known {
		tree = goals.Tree(q.checker.uses.In(q.result.Program), clause, module)
		q.trees[clause] = tree
	}
	return tree
}

// pointOf finds the step of a goal, or of the call that runs it.
func (q *inquiry) pointOf(visit int32, run *facts.Run, g *goals.Goal) (p point, ok bool) {
	for ; g != nil && !ok; g = g.Parent {
		if p, ok = q.pointAt(visit, run, g.Term.ID); !ok {
			p, ok = q.pointAt(visit, run, g.Written.ID)
		}
		if g.Parent != nil && !isWrapper(g.Parent) && (g.Parent.IsControl() || g.Parent.Kind == goals.Lambda || g.Extra == 0 && g.Parent.Builtin != nil) {
			break
		}
	}
	return p, ok
}

func (q *inquiry) site(p point) (site, bool) { return q.siteOf(p.visit, p.run, p.step().Goal) }

// callsOf yields the calls that lead to a visit.
func (q *inquiry) callsOf(visit int32) iter.Seq[*facts.Edge] {
	if calls := q.reach.Calls; q.firstCall == nil {
		q.firstCall, q.nextCall = make([]int32, len(q.reach.Visits)), make([]int32, len(calls))
		for i := len(calls) - 1; i >= 0; i-- {
			q.nextCall[i], q.firstCall[calls[i].To] = q.firstCall[calls[i].To], int32(i+1)
		}
	}
	return func(yield func(*facts.Edge) bool) {
		for i := q.firstCall[visit]; i > 0 && yield(&q.reach.Calls[i-1]); i = q.nextCall[i-1] {
		}
	}
}

// callers yields the steps that call a visit, while the budget lasts.
func (q *inquiry) callers(visit int32) iter.Seq[point] {
	return func(yield func(point) bool) {
		for call := range q.callsOf(visit) {
			if q.budget--; q.budget < 0 {
				return
			}
			if p, ok := q.pointAt(call.From, call.Run, call.Goal); ok && !yield(p) {
				return
			}
		}
	}
}

// earlier lists the steps whose bindings p sees, the latest first. The head is not among them.
func (q *inquiry) earlier(p point) (points []point) {
	var seen abstract.Set
	s, sourced := q.site(p)
	if sourced {
		before := []*goals.Goal{q.tree(s.clause, q.variant(p.visit).Predicate.Module)}
		if p.step().Kind != facts.Exit {
			before = surround(s.goal, nil).before
		}
		for g := range exposedGoals(before...) {
			seen.Add(int(g.Term.ID))
			seen.Add(int(g.Written.ID))
		}
	}
	for i := p.index - 1; i > 0; i-- {
		if step := &p.steps[i]; step.After != nil && (!sourced || seen.Has(int(step.Goal))) {
			points = append(points, p.at(i))
		}
	}
	return points
}

// variablesIn yields the variables of arguments, once for each argument that has them.
func variablesIn(arguments ...abstract.Term) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, argument := range arguments {
			for _, occurrence := range argument.Occurrences {
				if !yield(occurrence.Var) {
					return
				}
			}
		}
	}
}

func hasVariable(argument abstract.Term, v int) bool {
	return slices.ContainsFunc(argument.Occurrences, func(o abstract.Occurrence) bool { return o.Var == v })
}

func unboundVariables(state abstract.State, arguments ...abstract.Term) (unbound []int) {
	for v := range variablesIn(arguments...) {
		if state.Unbound(v) && !slices.Contains(unbound, v) {
			unbound = append(unbound, v)
		}
	}
	return unbound
}

// isUnbound reports whether an argument is itself certainly an unbound variable.
func isUnbound(state abstract.State, argument abstract.Term) bool {
	return argument.IsVariable && state.Unbound(argument.Occurrences[0].Var)
}

// certainlyShare reports whether an unbound variable is certain to be in both.
func certainlyShare(state abstract.State, a, b int) bool {
	return a == b && state.Unbound(a) || state.MustContain(a, b) || state.MustContain(b, a)
}

// touches reports whether a step may bind something in v.
func touches(step *facts.Step, v int) bool {
	for u := range variablesIn(step.Arguments...) {
		if u == v || step.Known.Has(v) && step.Before.MayShare(u, v) {
			return true
		}
	}
	return false
}
