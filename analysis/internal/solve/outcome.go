package solve

import (
	"slices"
	"sync"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// Outcome is the final result for a node. It is immutable, and stays the same pointer across edits
// that do not change its runs.
type Outcome struct {
	facts.Variant
	// Calls lists the calls of all its runs, in order.
	Calls []Edge
	// Notable holds the runs that write to a cell, call an unseen goal, have escapes or met a fault.
	Notable []*Run

	runs   []*Run
	node   *Node
	answer *answer

	once          sync.Once
	call, success abstract.State
}

// Edge is a call that a run makes.
type Edge struct {
	Node *Node
	Run  *facts.Run
	// Goal is the ID of the source goal.
	Goal int32
	// Doubt is what may have cost the call pattern precision within the run.
	Doubt facts.Doubt
}

func (w *Worker) newOutcome(n *Node, final *evaluation) *Outcome {
	o := &Outcome{runs: final.runs, node: n, answer: final.answer}
	o.Variant = facts.Variant{
		Kind: n.skeleton.Procedure.Kind, Predicate: n.skeleton.Procedure.Predicate, Runs: make([]*facts.Run, len(final.runs)),
		Fails: final.answer.state == nil, Widened: final.widened || n.crowded, Doubt: final.answer.doubt, Patterns: o,
	}
	calls := 0
	for i, run := range final.runs {
		o.Runs[i], o.Widened, calls = &run.Run, o.Widened || run.widened, calls+len(run.realCalls())
		o.Suspicions |= run.Suspicions
		if run.Openings() != nil || run.Writes() != nil || run.Escapes() != nil || run.Fault() != "" {
			o.Notable = append(o.Notable, run)
		}
	}
	o.Calls = make([]Edge, 0, calls)
	for _, run := range final.runs {
		for _, call := range run.realCalls() {
			o.Calls = append(o.Calls, Edge{call.node, &run.Run, call.goal.GoalID, call.doubt})
		}
	}
	return o
}

func (o *Outcome) describes(final *evaluation) bool {
	return slices.Equal(o.runs, final.runs) && o.answer.equal(final.answer) &&
		o.Widened == (final.widened || o.node.crowded || slices.ContainsFunc(final.runs, func(r *Run) bool { return r.widened }))
}

// Call implements facts.Patterns.
func (o *Outcome) Call() abstract.State {
	o.once.Do(o.computePatterns)
	return o.call
}

// Success implements facts.Patterns.
func (o *Outcome) Success() abstract.State {
	o.once.Do(o.computePatterns)
	return o.success
}

func (o *Outcome) computePatterns() {
	o.node.solver.withOperators(func(ops abstract.Product) {
		if o.call = o.overArguments(ops, o.node.call); o.answer.state == nil {
			return
		}
		o.success = o.overArguments(ops, o.answer.state)
		// An assignment may also change the parts of the arguments that the skeleton has.
		if o.answer.effects&compile.Assigns != 0 {
			o.success = ops.Entangle(o.success, abstract.Range(0, o.node.skeleton.Procedure.Arity))
		} else if o.answer.effects&compile.Detaches != 0 {
			o.success = ops.Detach(o.success)
		}
	})
}

// overArguments turns a state over the skeleton's variables into one over the argument positions.
func (o *Outcome) overArguments(ops abstract.Product, s abstract.State) abstract.State {
	skeleton := o.node.skeleton
	arity := skeleton.Procedure.Arity
	from := make([]int, skeleton.Width+arity)
	for i := range from {
		from[i] = i
	}
	if skeleton.Plain {
		return ops.Select(s, arity, from[:arity])
	}
	if len(from) > abstract.MaxVariables {
		return ops.Entangle(ops.Build(arity, abstract.Description{}), abstract.Range(0, arity))
	}
	bindings := make([]abstract.Binding, arity)
	for i, argument := range skeleton.Arguments() {
		bindings[i] = abstract.Binding{Var: skeleton.Width + i, Term: argument}
	}
	positions := slices.Clone(from[skeleton.Width:])
	for i := skeleton.Width; i < len(from); i++ {
		from[i] = -1
	}
	s = ops.Fresh(ops.Select(s, len(from), from), abstract.SetOf(positions...))
	return ops.Select(ops.Unify(s, bindings, abstract.Range(0, skeleton.Width)), arity, positions)
}
