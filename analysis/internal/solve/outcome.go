package solve

import (
	"slices"
	"sync"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// Outcome is the final result for a node. It is immutable, and stays the same pointer across edits
// that do not change its runs.
type Outcome struct {
	facts.Variant
	// ClauseRuns holds the runs that Variant.Runs shows.
	ClauseRuns []*Run

	solver *Solver
	node   *Node
	answer *answer

	once          sync.Once
	call, success abstract.State
}

func (w *Worker) newOutcome(n *Node, final *evaluation) *Outcome {
	o := &Outcome{ClauseRuns: final.runs, solver: w.Solver, node: n, answer: final.answer}
	o.Variant = facts.Variant{
		Kind: n.shape.Procedure.Kind, Predicate: n.shape.Procedure.Predicate, Runs: make([]*facts.Run, len(final.runs)),
		Fails: final.answer.state == nil, Widened: final.widened || n.crowded, Doubt: final.answer.doubt, Patterns: o,
	}
	for i, run := range final.runs {
		o.Runs[i] = &run.Run
		o.Widened = o.Widened || run.widened
	}
	return o
}

func (o *Outcome) describes(final *evaluation) bool {
	return slices.Equal(o.ClauseRuns, final.runs) && o.answer.equal(final.answer) &&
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
	o.solver.withOperators(func(ops abstract.Operators) {
		if o.call = o.overArguments(ops, o.node.call); o.answer.state == nil {
			return
		}
		o.success = o.overArguments(ops, o.answer.state)
		// An assignment may also change the parts of the arguments that the shape has.
		if o.answer.effects&assigns != 0 {
			o.success = ops.Entangle(o.success, abstract.Range(0, o.node.shape.Procedure.Arity))
		} else if o.answer.effects&detaches != 0 {
			o.success = ops.Detach(o.success)
		}
	})
}

// overArguments turns a state over the shape's variables into one over the argument positions.
func (o *Outcome) overArguments(ops abstract.Operators, s abstract.State) abstract.State {
	shape := o.node.shape
	arity := shape.Procedure.Arity
	from := make([]int, shape.Width+arity)
	for i := range from {
		from[i] = i
	}
	if shape.Plain {
		return ops.Select(s, arity, from[:arity])
	}
	if len(from) > abstract.MaxVariables {
		return ops.Entangle(ops.Build(arity, abstract.Description{}), abstract.Range(0, arity))
	}
	bindings := make([]abstract.Binding, arity)
	for i, argument := range shape.Arguments() {
		bindings[i] = abstract.Binding{Var: shape.Width + i, Term: argument}
	}
	positions := slices.Clone(from[shape.Width:])
	for i := shape.Width; i < len(from); i++ {
		from[i] = -1
	}
	s = ops.Fresh(ops.Select(s, len(from), from), abstract.SetOf(positions...))
	return ops.Select(ops.Unify(s, bindings, abstract.Range(0, shape.Width)), arity, positions)
}
