package solve

import (
	"math/bits"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

const (
	// maxCallWeight is the most groups that a call pattern keeps. Larger patterns are seldom met twice.
	maxCallWeight = 32
	// maxContextWeight is the most groups that a call pattern may have and still be given its context.
	maxContextWeight = 3
)

// call runs a Call: it projects the state on the goal's variables, looks the answer up, and matches it.
func (m *machine) call(g *compile.Goal, f flow, drop abstract.Set) flow {
	if f = m.bindParts(g, f); f.state == nil {
		return f
	}
	if m.worker != nil {
		answer := m.resolve(g, g.Skeleton, &f)
		return m.returned(g, f, answer, drop)
	}
	f.state = m.withContext(g, f.state, m.run.rare.contexts[g])
	var next flow
	for _, answer := range m.run.answersTo(g) {
		next = m.join(next, m.returned(g, f, answer, drop))
	}
	return next
}

// bindParts gives their variables to the parts of a call's arguments that its skeleton leaves out.
func (m *machine) bindParts(g *compile.Goal, f flow) flow {
	spent := g.Spent
	if f.sure = false; m.tracer != nil {
		spent = nil
	}
	if f.state = m.ops.Define(f.state, g.GroundParts); g.Equation != nil {
		f.state = m.ops.Unify(m.ops.Fresh(f.state, g.Temporary), g.Bindings, spent)
	}
	return f
}

// finished returns the variables that die with a call.
func (m *machine) finished(g *compile.Goal, drop abstract.Set) abstract.Set {
	if m.tracer != nil {
		return g.Finished.Minus(g.Drop).Union(drop)
	}
	return g.Finished
}

// returned goes on after a call that has an answer.
func (m *machine) returned(g *compile.Goal, f flow, answer *answer, drop abstract.Set) flow {
	finished := m.finished(g, drop)
	passed := m.passOn(f.targetsThrough(g, answer.targets), answer.effects, answer.lasting)
	if answer.state == nil {
		return flow{}
	}
	if answer.state.Weight() > 0 {
		m.lose(&f, answer.doubt)
	}
	if answer.effects&assignments != 0 {
		f.state = m.ops.Forget(m.afterAssignment(g, f.state, answer), finished)
		m.lose(&f, facts.Assignment)
	} else {
		f.state = m.extend(g, f.state, m.filled(g, answer), finished)
	}
	if g.Repeats {
		f.unfilled |= answer.unfilled
	}
	if f.state == nil {
		return flow{}
	}
	if answer.effects != 0 {
		f = m.disturb(f, g.Live.Minus(drop), answer.effects&^compile.Detaches)
		m.happen(&f, passed)
	}
	return f
}

// resolve finds the node for a call and asks for its answer.
func (m *machine) resolve(g *compile.Goal, callee *compile.Skeleton, f *flow) *answer {
	made := call{goal: g, kind: kindOfCall(m.run.node.Procedure(), callee.Procedure)}
	pattern := m.ops.Select(f.state, callee.Width, g.Actuals)
	if others := contextOf(g, f.state, pattern); others != nil && m.splits == 0 {
		rare := m.run.ownRareParts()
		if rare.contexts == nil {
			rare.contexts = map[*compile.Goal]abstract.Set{}
		}
		rare.contexts[g], f.state = others, m.withContext(g, f.state, others)
		pattern = m.ops.Select(f.state, callee.Width, g.Actuals)
	}
	if pattern.Weight() > maxCallWeight {
		pattern = m.ops.Limit(pattern, maxCallWeight)
	}
	pattern = m.generalise(callee, made.kind, pattern)
	m.noteWidening(f)
	m.chargeEffort()
	made.node = m.worker.Node(callee, pattern, f.exposed)
	if pattern.Weight() > 0 {
		made.doubt = f.doubt
	}
	if made.node.crowded {
		made.doubt, m.run.widened = made.doubt|facts.Widened, true
	}
	made.answer = m.worker.answerFor(m.run.node, made.node, m.level)
	// What the callee took depends on the memo table, and must not count for this run.
	m.ops.TakeEffort()
	m.worker.calls = append(m.worker.calls, made)
	return made.answer
}

// contextOf returns the caller's other variables if the callee should see them, as one more variable.
// Projection loses precision where one group lies within another: from the larger in the answer, the
// caller cannot tell whether the smaller took part. The context tells them apart, but makes more
// patterns, so only small ones get it.
func contextOf(g *compile.Goal, s, pattern abstract.State) abstract.Set {
	if weight := pattern.Weight(); weight < 2 || weight > maxContextWeight || g.Dispatches() {
		return nil
	}
	others := s.Related(g.Passed).Minus(g.Passed)
	if others.Empty() {
		return nil
	}
	groups := pattern.Describe().Groups
	for _, small := range groups {
		for _, large := range groups {
			if len(small) < len(large) && !slices.ContainsFunc(small, func(o abstract.Occurrence) bool {
				return !compile.Mentions(abstract.Term{Occurrences: large}, o.Var)
			}) {
				return others
			}
		}
	}
	return nil
}

func (m *machine) withContext(g *compile.Goal, s abstract.State, others abstract.Set) abstract.State {
	if others == nil {
		return s
	}
	binding := abstract.Binding{Var: g.Actuals[len(g.Actuals)-1]}
	for v := range others.All() {
		binding.Term.Occurrences = append(binding.Term.Occurrences, abstract.Occurrence{Var: v, Count: 1})
	}
	return m.ops.Unify(m.ops.Fresh(s, abstract.SetOf(binding.Var)), []abstract.Binding{binding}, nil)
}

// filled is the state of an answer, in which a term is ground if a loop has left each of its arguments ground.
func (m *machine) filled(g *compile.Goal, a *answer) abstract.State {
	var ground abstract.Set
	for rest := g.Covers &^ a.unfilled; rest != 0 && m.isShaped(); rest &= rest - 1 {
		ground.Add(slices.Index(g.Actuals, g.Terms[bits.TrailingZeros16(uint16(rest))].Var))
	}
	if ground == nil {
		return a.state
	}
	return m.ops.MakeGround(a.state, ground)
}

// extend instantiates the caller's state as far as the answer.
func (m *machine) extend(g *compile.Goal, s, answer abstract.State, drop abstract.Set) abstract.State {
	over, actuals := g.Passed, g.Actuals[:len(g.Actuals)-1]
	if m.run.rare.contexts[g] != nil {
		over, actuals = abstract.SetOf(g.Actuals...), g.Actuals
	}
	from := m.selection(m.run.head.Width)
	for formal, actual := range actuals {
		from[actual] = formal
	}
	return m.ops.Match(m.ops.Export(answer, len(from), from), over, s, drop)
}

// afterAssignment takes the place of matching, which holds only if the callee did nothing but
// instantiate. An argument that comes back ground may have lost its variables rather than bound them.
func (m *machine) afterAssignment(g *compile.Goal, s abstract.State, a *answer) abstract.State {
	var ground abstract.Set
	for formal, actual := range g.Actuals {
		if a.state.Ground(formal) {
			ground.Add(actual)
		}
	}
	return m.ops.Forget(m.ops.Detach(m.ops.Instantiate(s, g.Passed)), ground)
}
