package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// clause runs the whole clause: forward unification, the body, and backward unification.
func (m *machine) clause() {
	run, head := m.run, m.run.head
	call := m.ops.Select(run.node.call, head.Width, head.In)
	if head.Matching && anyUnbound(call, head.Binds) {
		return
	}
	start := m.ops.Fresh(call, head.HeadVariables)
	entry := flow{exposed: run.node.exposed}
	entry.sure = head.Guards && cannotFail(start, &head.Equation, head.HeadVariables) && (!head.Matching || !bindsCaller(head))
	unused := head.Unused
	if m.tracer != nil {
		unused = nil
	} else {
		m.suspectCycle(call, &head.Equation)
	}
	m.chargeEquation(&head.Equation, start)
	before := m.ops.Unify(start, head.Bindings, unused)
	if before == nil {
		return
	}
	if m.tracer != nil {
		entry.state = m.traceHead(start, before, entry)
	} else {
		entry.state = m.ops.Forget(before, head.Outer)
	}
	m.noteWidening(&entry)
	if run.assumed != 0 {
		entry = m.disturb(entry, head.Kept, run.assumed)
	}
	exit := m.goal(head.Body, entry)
	if exit.effects |= run.given; exit.state != nil && m.tracer == nil {
		exit.state = m.backward(call, before, entry.state, exit)
	}
	if exit.state == nil {
		if m.worker != nil {
			run.state = nil
		}
		return
	}
	if m.tracer != nil {
		m.traceExit(before, exit)
		return
	}
	exit.state = m.ops.Export(exit.state, len(head.Out), head.Out)
	m.noteWidening(&exit)
	if exit.state.Weight() == 0 {
		exit.effects, exit.doubt = exit.effects&^compile.Exposes, 0
	}
	run.state, run.effects, run.doubt, run.unfilled = m.worker.keepAnswer(exit.state, run.node.skeleton).state, exit.effects, exit.doubt, exit.unfilled
}

func bindsCaller(head *compile.Head) bool {
	for _, binding := range head.Bindings {
		if head.Outer.Has(binding.Var) {
			return true
		}
	}
	return false
}

// backward carries a clause's exit back to the variables of the call.
func (m *machine) backward(call, before, entry abstract.State, exit flow) (s abstract.State) {
	head := m.run.head
	switch {
	case exit.effects&compile.Assigns != 0:
		return m.ops.Entangle(call, head.Outer)
	case exit.effects&compile.Detaches != 0:
		s = m.ops.Forget(m.ops.Detach(m.ops.Instantiate(call, head.Outer)), groundAfterAssignment(head, exit.state))
	case m.run.node.skeleton.Procedure.Kind == facts.Goal:
		// The head of an entry's goal only renames the call's variables, and matching would blur their counts.
		from := m.selection(head.Width)
		for i, argument := range head.Head {
			from[head.Size+i] = argument.Var
		}
		s = m.ops.Select(exit.state, head.Width, from)
	case !m.run.node.solver.matches:
		s = m.ops.Unify(m.ops.Beside(call, exit.state), head.Bindings, head.HeadVariables)
	case exit.state == entry && head.Body.Op == compile.And && len(head.Body.Subgoals) == 0:
		s = before
	default:
		s = m.ops.Match(exit.state, head.Kept, before, head.Kept)
	}
	if s != nil && exit.effects.Entangles(m.run.node.exposed) {
		s = m.ops.Forget(s, head.Kept)
		s = m.ops.Alias(s, s.Related(head.Outer))
	}
	return s
}

// groundAfterAssignment returns the call's variables whose whole terms the clause has seen to be ground.
func groundAfterAssignment(head *compile.Head, exit abstract.State) (ground abstract.Set) {
	isGround := func(v int) bool { return head.Kept.Has(v) && exit.Ground(v) }
	for _, binding := range head.Bindings {
		if !head.Outer.Has(binding.Var) {
			if binding.Term.IsVariable && isGround(binding.Var) {
				ground.Add(binding.Term.Occurrences[0].Var)
			}
			continue
		}
		whole := true
		for _, o := range binding.Term.Occurrences {
			whole = whole && isGround(o.Var)
		}
		if whole {
			ground.Add(binding.Var)
		}
	}
	return ground
}
