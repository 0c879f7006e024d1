package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// tracer collects the steps of a run. States at each goal are too many to keep, so they are computed
// again on demand, from the answers that the run saw.
type tracer struct {
	steps []facts.Step
	// lost is the precision that the current goal has cost so far.
	lost facts.Doubt
}

// Trace implements facts.Tracer.
func (r *Run) Trace() []facts.Step {
	if r.failed {
		return nil
	}
	t := &tracer{}
	r.node.solver.withOperators(func(ops abstract.Product) {
		(&machine{ops: ops, run: r, tracer: t}).clause()
	})
	return t.steps
}

// traceHead records the head, and returns the state in which the body starts.
func (m *machine) traceHead(start, before abstract.State, entry flow) abstract.State {
	head := m.run.head
	entry.state = m.ops.Forget(before, head.Outer)
	m.noteWidening(&entry)
	entry = m.disturb(entry, head.HeadVariables, m.run.given)
	m.tracer.steps = append(m.tracer.steps, facts.Step{
		Kind: facts.Head, Goal: head.HeadID, After: entry.state, Known: head.HeadVariables, Lost: entry.doubt,
		Callee: m.run.node.skeleton.Procedure.Predicate, Arguments: head.HeadArguments(), Cycle: m.cycle(start, &head.Equation),
	})
	return m.ops.Forget(entry.state, head.Unused)
}

func (m *machine) traceExit(before abstract.State, exit flow) {
	head := m.run.head
	if exit.effects&assignments == 0 {
		if exit.state = m.ops.Match(exit.state, head.Kept, before, head.Outer); exit.state == nil {
			return
		}
	} else {
		exit.state = m.ops.Instantiate(m.ops.Forget(before, head.Outer), head.Kept)
	}
	exit = m.disturb(exit, head.HeadVariables, exit.effects)
	m.tracer.steps = append(m.tracer.steps, facts.Step{
		Kind: facts.Exit, Goal: head.HeadID, Before: exit.state, After: exit.state, Known: head.HeadVariables, Doubt: exit.doubt,
		Callee: m.run.node.skeleton.Procedure.Predicate, Arguments: head.HeadArguments(),
	})
}

func (m *machine) traceGoal(g *compile.Goal, f flow) flow {
	t, site := m.tracer, g.Site
	step := facts.Step{
		Kind: site.Kind, Goal: site.ID, Before: m.ops.Fresh(f.state, site.Unborn), Known: g.Live,
		Callee: site.Callee, Arguments: site.Arguments(), Doubt: f.doubt,
	}
	if site.Kind == facts.Unify && !g.Clash {
		step.Cycle = m.cycle(step.Before, g.Equation)
	}
	index, lostBefore := len(t.steps), t.lost
	t.steps, t.lost = append(t.steps, step), 0
	f = m.step(g, f, nil)
	t.steps[index].After, t.steps[index].Lost = f.state, t.lost
	t.lost |= lostBefore
	return m.settle(step.Before, f, g, g.Drop, g.Drop)
}
