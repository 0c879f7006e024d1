package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// machine runs one clause on abstract states: for a worker, or again from a finished run to trace it.
type machine struct {
	ops   abstract.Product
	run   *Run
	level int
	// Just one of worker and tracer is set. A trace must leave the run as it is.
	worker *Worker
	tracer *tracer

	// seen holds every effect so far, on any path, and localLasting the lasting ones that stay in the clause.
	seen, localLasting compile.Effects
	// splits counts the branches that have been followed apart.
	splits int
}

// flow is what holds at one point of a clause.
type flow struct {
	// state is nil if the point is not reached.
	state abstract.State
	// exposed is set if some variable may have a delayed goal or be reachable from a global variable.
	exposed bool
	// sure is set if all goals so far were certain not to fail.
	sure    bool
	effects compile.Effects
	// made holds the variables whose terms no caller can hold, but through an instantiation.
	made compile.Variables
	// unfilled has the terms of which a loop may have left an argument open.
	unfilled compile.Targets
	doubt    facts.Doubt
}

func (m *machine) isShaped() bool { return m.run.node.solver.isShaped() }

func (m *machine) join(a, b flow) flow {
	if a.state == nil {
		return b
	}
	if b.state == nil {
		return a
	}
	return flow{
		state: m.ops.Join(a.state, b.state), exposed: a.exposed || b.exposed, effects: a.effects | b.effects,
		made: a.made & b.made, unfilled: a.unfilled | b.unfilled, doubt: a.doubt | b.doubt,
	}
}

// goal runs g from f.
func (m *machine) goal(g *compile.Goal, f flow) flow {
	switch {
	case g.Site == nil:
		return m.step(g, f, g.Drop)
	case m.tracer != nil:
		f = m.traceGoal(g, f)
	default:
		m.suspect(g, f.state)
		f = m.step(g, f, g.Drop)
	}
	f.noteMade(g.Site)
	return f
}

// step runs g from f, and then forgets the variables of drop.
func (m *machine) step(g *compile.Goal, f flow, drop abstract.Set) flow {
	if m.isShaped() && (arrival{g.Site, f.state}).raises() {
		return flow{}
	}
	m.chargeStep(g, f.state)
	before := f.state
	if len(g.Fresh) > 0 {
		f.state = m.ops.Fresh(f.state, g.Fresh)
	}
	switch g.Op {
	case compile.And:
		if f = m.sequence(g.Subgoals, f); f.state == nil {
			return f
		}
	case compile.Or, compile.If:
		f = m.join(m.branches(g, f))
	case compile.Not:
		f = m.negation(g, f)
	case compile.Collect:
		f = m.collect(g, f)
	case compile.Cut:
		if f.sure && m.worker != nil && m.run.head.Guards {
			m.run.commits = true
		}
	case compile.Fail:
		return flow{}
	case compile.Unify:
		f = m.unify(g, f, drop)
		return m.settle(before, f, g, drop, nil)
	case compile.Call:
		f = m.call(g, f, drop)
		return m.settle(before, f, g, drop, nil)
	case compile.UnknownCall:
		f = m.runTimeGoal(g, f, drop)
		return m.settle(before, f, g, drop, nil)
	case compile.Compare:
		f = m.compare(g, f)
	case compile.IsUnbound, compile.IsBound, compile.IsGround, compile.Identical, compile.Apart:
		f = m.test(g, f)
	default:
		f.sure = false
		f = m.primitive(g, f)
	}
	return m.settle(before, f, g, drop, drop)
}

// settle ends a goal, after which drop is dead and pending is still to be forgotten.
func (m *machine) settle(before abstract.State, f flow, g *compile.Goal, drop, pending abstract.Set) flow {
	if f.state = m.narrow(before, f.state, g.Narrowings); f.state != nil {
		if len(pending) > 0 {
			f.state = m.ops.Forget(f.state, pending)
		}
		if m.run.assumed != 0 {
			f = m.disturb(f, g.Live.Minus(drop), m.run.assumed)
		}
	}
	m.noteWidening(&f)
	if f.state != nil && f.state.Weight() == 0 {
		f.exposed, f.doubt = false, 0
	}
	return f
}

func (m *machine) noteWidening(f *flow) {
	if m.ops.TakeWidened() {
		m.lose(f, facts.Widened)
		if m.worker != nil {
			m.run.widened = true
		}
	}
}

func (m *machine) lose(f *flow, doubt facts.Doubt) {
	f.doubt |= doubt
	if m.tracer != nil {
		m.tracer.lost |= doubt
	}
}

// maxSplits is how often one run may follow two branches apart.
const maxSplits = 7

// sequence runs goals in order. After branches that set a flag, the rest runs once for each.
func (m *machine) sequence(goals []*compile.Goal, f flow) flow {
	for i := 0; i < len(goals) && f.state != nil; i++ {
		g := goals[i]
		if !g.SetsFlag || m.tracer != nil || !m.isShaped() || m.splits == maxSplits {
			f = m.goal(g, f)
			continue
		}
		m.splits++
		f.state = m.ops.Fresh(f.state, g.Fresh)
		first, second := m.branches(g, f)
		first = m.sequence(goals[i+1:], m.settle(f.state, first, g, g.Drop, g.Drop))
		return m.join(first, m.sequence(goals[i+1:], m.settle(f.state, second, g, g.Drop, g.Drop)))
	}
	return f
}

// branches runs each branch of an Or or an If.
func (m *machine) branches(g *compile.Goal, f flow) (first, second flow) {
	if g.Op == compile.Or {
		f.sure = false
		return m.goal(g.Subgoals[0], f), m.goal(g.Subgoals[1], f)
	}
	condition := f
	condition.sure = true
	if condition = m.goal(g.Subgoals[0], condition); condition.state == nil {
		return flow{}, m.goal(g.Subgoals[2], f)
	}
	if condition.sure {
		condition.sure = f.sure
		return m.goal(g.Subgoals[1], condition), flow{}
	}
	f.sure = false
	return m.goal(g.Subgoals[1], condition), m.goal(g.Subgoals[2], f)
}

func (m *machine) negation(g *compile.Goal, f flow) flow {
	inner, seen := f, m.seen
	inner.sure, m.seen = true, 0
	inner = m.aside(g.Subgoals[0], inner)
	if g.Postponed {
		m.last(m.seen &^ compile.Exposes)
		f.sure = false
	} else if inner.state != nil {
		if inner.sure {
			f.state = nil
		}
		f.sure = false
	}
	m.seen |= seen
	return f
}

// aside runs a goal whose bindings are undone, so that what it loses is not lost to the goals after it.
func (m *machine) aside(g *compile.Goal, f flow) flow {
	if m.tracer != nil {
		defer func(lost facts.Doubt) { m.tracer.lost = lost }(m.tracer.lost)
	}
	return m.goal(g, f)
}

func (m *machine) collect(g *compile.Goal, f flow) flow {
	f.sure = false
	answers := m.aside(g.Subgoals[0], f)
	if answers.state == nil {
		if g.Certain {
			return flow{}
		}
		return f
	}
	copies := m.copies(g, answers.state)
	if f.state = m.ops.Beside(f.state, copies); copies.Weight() > 0 {
		// Attributes are copied along.
		f.exposed, f.effects = f.exposed || answers.exposed, f.effects|answers.effects&compile.Exposes
		m.lose(&f, answers.doubt)
	}
	return f
}

// copies returns the state in which g.To is as g.From is in s, and nothing else is in use.
func (m *machine) copies(g *compile.Goal, s abstract.State) abstract.State {
	from := m.selection(m.run.head.Width)
	for i, to := range g.To {
		from[to] = g.From[i]
	}
	return m.ops.Select(s, len(from), from)
}

// selection returns scratch space for the argument of Select, with nothing selected.
func (m *machine) selection(size int) []int {
	var from []int
	if m.worker != nil {
		if cap(m.worker.numbers) < size {
			m.worker.numbers = make([]int, size)
		}
		from = m.worker.numbers[:size]
	} else {
		from = make([]int, size)
	}
	for i := range from {
		from[i] = -1
	}
	return from
}

func (m *machine) unify(g *compile.Goal, f flow, drop abstract.Set) flow {
	if g.Clash {
		return flow{}
	}
	// In the guard of a `=>` rule it may only match.
	f.sure = f.sure && !m.run.head.Matching && cannotFail(f.state, g.Equation, g.Fresh)
	f.state = m.ops.Unify(f.state, g.Bindings, drop)
	return f
}
