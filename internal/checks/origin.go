package checks

import (
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/syntax"
)

// A finding is only as good as its reason. The searches here follow a fact back through earlier goals and
// callers to the place in the user's code that makes it hold. Where they meet an assumption or a loss of
// precision instead, they say so.

const (
	// searchBudget bounds the calls that one search looks at. It counts work, so results are repeatable.
	searchBudget = 96
	maxRoutes    = 8
)

// hop is a point, with the variables that a search follows there. b equals a if it follows one.
type hop struct {
	point
	a, b int
	// inside is set if what is followed is only a part of the value of a.
	inside bool
}

// route leads from a step through its callers to the clause that is the cause.
type route struct {
	hops []hop
	// maker is the goal in the last hop's clause that makes the fact hold, if one goal does.
	maker *hop
	// assumed is set if the fact may rest on what was assumed of an entry.
	assumed bool
}

func (r route) last() hop { return r.hops[len(r.hops)-1] }

func (r route) extended(h hop) route { return route{hops: append(slices.Clip(r.hops), h)} }

func startAt(p point, a, b int) route { return route{hops: []hop{{p, a, b, false}}} }

// headPositions lists the arguments of the head that v comes from.
func headPositions(p point, v int) (positions []int) {
	state, known := p.state(), p.step().Known
	for i, argument := range p.steps[0].Arguments {
		for u := range variablesIn(argument) {
			if u == v || known.Has(u) && state.Unbound(u) && state.MustContain(u, v) && state.MustContain(v, u) {
				positions = append(positions, i)
				break
			}
		}
	}
	return positions
}

// passed lists the caller's variables that v, in the head of callee, may come from.
func (q *inquiry) passed(caller, callee point, v int) (variables []int) {
	arguments := caller.step().Arguments
	positions := headPositions(callee, v)
	if len(arguments) != len(callee.steps[0].Arguments) {
		return slices.Collect(variablesIn(arguments...))
	}
	for _, i := range positions {
		from := slices.Collect(variablesIn(arguments[i]))
		if len(from) > 1 {
			from = q.narrow(from, caller, callee, i, v)
		}
		variables = append(variables, from...)
	}
	return variables
}

// narrow keeps those variables of an argument that meet v when the goal's text is laid over the head's.
func (q *inquiry) narrow(variables []int, caller, callee point, position, v int) []int {
	goal, ok := q.site(caller)
	head, sourced := q.site(callee.at(0))
	if q.variant(callee.visit).Kind == facts.Lifted && sourced && position == 0 && slices.Contains(variables, v) && ok && goal.clause == head.clause {
		return []int{v}
	}
	call := unwrapped(goal.goal)
	if !ok || !sourced || call == nil || !head.term.Is(call.Term.Name, len(call.Args)) || position >= len(head.term.Args) {
		return variables
	}
	given, taken := call.Args[position], head.term.Args[position]
	for given.Is(taken.Name, len(taken.Args)) {
		i := slices.IndexFunc(taken.Args, func(t *syntax.Term) bool { return countOccurrences(v, t) > 0 })
		if i < 0 {
			break
		}
		given, taken = given.Args[i], taken.Args[i]
	}
	met := variablesOf(given)
	return slices.DeleteFunc(variables, func(u int) bool { return !met.Has(u) })
}

// entryAt tells whether a visit is an entry, and whether its arguments were assumed rather than written.
func (q *inquiry) entryAt(visit int32) (isEntry, assumed bool) {
	return q.reach.Visits[visit].Parent < 0 && !q.reach.Visits[visit].Continued, q.variant(visit).Kind != facts.Goal
}

// unboundOrigins finds the clauses that introduce a variable that is unbound at p.
func (q *inquiry) unboundOrigins(p point, v int) (found []route) {
	q.budget = searchBudget
	type stop struct {
		run     *facts.Run
		step, v int
	}
	seen := map[stop]bool{{p.run, p.index, v}: true}
	for queue := []route{startAt(p, v, v)}; len(queue) > 0 && len(found) < maxRoutes; queue = queue[1:] {
		r := queue[0]
		here := r.last()
		if headPositions(here.point, here.a) == nil {
			found = append(found, r)
			continue
		}
		// A clause that has itself asked whether the variable is unbound means what follows.
		if !here.unboundOnEntry() {
			continue
		}
		// The callers of a continued visit are in another reach, and without them there is no cause to show.
		explained := q.reach.Visits[here.visit].Continued
		if isEntry, assumed := q.entryAt(here.visit); isEntry {
			found, explained = append(found, route{hops: r.hops, assumed: assumed}), true
		}
		for caller := range q.callers(here.visit) {
			from := q.passed(caller, here.point, here.a)
			if i := slices.IndexFunc(from, caller.state().Unbound); i >= 0 {
				explained = true
				if next := (stop{caller.run, caller.index, from[i]}); !seen[next] {
					seen[next], queue = true, append(queue, r.extended(hop{caller, from[i], from[i], false}))
				}
			}
		}
		if !explained {
			found = append(found, r)
		}
	}
	return found
}

// isPartOfArgument reports whether the variable lies inside an argument that came unbound. Another caller, or the
// real one where the states have merged several, gives it a value through that.
func (h hop) isPartOfArgument() bool {
	head, known := &h.steps[0], h.step().Known
	for u := range variablesIn(head.Arguments...) {
		if u != h.a && known.Has(u) && head.After.Unbound(u) && !h.state().Unbound(u) && h.state().MayShare(u, h.a) {
			return true
		}
	}
	return false
}

// unboundOnEntry reports whether the variable was known to be unbound when its clause was entered.
func (h hop) unboundOnEntry() bool {
	head := &h.steps[0]
	return !head.Known.Has(h.a) || head.After.Unbound(h.a)
}

// openOrigin finds the goal that gives v unbound variables of its own. It is not ok if v may be
// non-ground only for want of knowing better.
func (q *inquiry) openOrigin(p point, v int) (route, bool) {
	q.budget = searchBudget
	return q.open(startAt(p, v, v))
}

func (q *inquiry) open(r route) (route, bool) {
	here, v := r.last().point, r.last().a
	if q.budget--; q.budget < 0 || here.state().Ground(v) {
		return r, false
	}
	if here.state().Unbound(v) {
		return r, true
	}
	for _, p := range q.earlier(here) {
		step := p.step()
		if !step.Known.Has(v) {
			continue
		}
		if step.Lost != 0 && touches(step, v) {
			return r, false
		}
		if step.Before.Unbound(v) && !step.After.Unbound(v) && !step.After.Ground(v) {
			r.maker = &hop{p, v, v, false}
			return r, q.makesOpen(p, v)
		}
	}
	if headPositions(here, v) == nil {
		return r, false
	}
	if isEntry, assumed := q.entryAt(here.visit); isEntry && !assumed {
		return r, true
	}
	for caller := range q.callers(here.visit) {
		for _, u := range q.passed(caller, here, v) {
			if !r.passes(caller) {
				if found, ok := q.open(r.extended(hop{caller, u, u, false})); ok {
					return found, true
				}
			}
		}
	}
	return r, false
}

func (r route) passes(p point) bool {
	return slices.ContainsFunc(r.hops, func(h hop) bool { return h.visit == p.visit })
}

// makesOpen reports whether the step that binds v gives it new variables, or those of a term that has some.
func (q *inquiry) makesOpen(p point, v int) bool {
	step, own := p.step(), true
	for u := range variablesIn(step.Arguments...) {
		if u == v || step.After.Ground(u) {
			continue
		}
		if step.Before.Unbound(u) && !step.After.Unbound(u) {
			continue // another output
		}
		_, ok := q.open(startAt(p, u, u))
		if ok && step.After.MayShare(u, v) {
			return true
		}
		own = own && ok
	}
	return own
}

// aliasOrigin finds the goal that makes a and b share. It is not ok if no goal of the user's does.
func (q *inquiry) aliasOrigin(p point, a, b int) (route, bool) {
	q.budget = searchBudget
	return q.alias(startAt(p, a, b))
}

func (q *inquiry) alias(r route) (route, bool) {
	here := r.last()
	a, b := here.a, here.b
	if a == b {
		_, open := q.open(startAt(here.point, a, a))
		r.assumed = !open
		return r, true
	}
	certain := certainlyShare(here.state(), a, b)
	for _, p := range q.earlier(here.point) {
		step := p.step()
		if !step.Known.Has(a) || !step.Known.Has(b) || !step.After.MayShare(a, b) {
			continue
		}
		if !certain && step.Lost != 0 && (touches(step, a) || touches(step, b)) {
			return r, false
		}
		if !step.Before.MayShare(a, b) {
			r.maker = &hop{p, a, b, false}
			if !certain {
				_, openA := q.open(startAt(p, a, a))
				_, openB := q.open(startAt(p, b, b))
				r.assumed = !openA || !openB || !makesItsOwnSharing(step, a, b)
			}
			return r, true
		}
	}
	if headPositions(here.point, a) == nil || headPositions(here.point, b) == nil {
		return r, false
	}
	if isEntry, assumed := q.entryAt(here.visit); isEntry && !assumed {
		return r, true
	}
	best, found := r, false
	for caller := range q.callers(here.visit) {
		if r.passes(caller) {
			continue
		}
		for _, u := range q.passed(caller, here.point, a) {
			for _, v := range q.passed(caller, here.point, b) {
				if u == v && caller.state().Ground(u) || u != v && !caller.state().MayShare(u, v) {
					continue
				}
				// One variable that holds both says nothing of whether its parts share.
				if u == v && slices.Equal(headPositions(here.point, a), headPositions(here.point, b)) && !repeats(caller.step(), u) {
					continue
				}
				next, ok := q.alias(r.extended(hop{caller, u, v, false}))
				if ok && !next.assumed {
					return next, true
				}
				if ok && !found {
					best, found = next, true
				}
			}
		}
	}
	return best, found
}

// makesItsOwnSharing reports whether a goal has no input from which a and b could inherit a variable.
func makesItsOwnSharing(step *facts.Step, a, b int) bool {
	for v := range variablesIn(step.Arguments...) {
		if v != a && v != b && !step.Before.Ground(v) && !step.Before.Unbound(v) {
			return false
		}
	}
	return true
}

// repeats reports whether the text of a goal has a variable more than once.
func repeats(step *facts.Step, v int) bool {
	count := 0
	for _, argument := range step.Arguments {
		for _, occurrence := range argument.Occurrences {
			if occurrence.Var == v {
				count += occurrence.Count
			}
		}
	}
	return count > 1
}
