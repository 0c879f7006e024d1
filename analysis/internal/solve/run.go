package solve

import (
	"fmt"

	"prolog-shlsp/analysis/internal/code"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
)

// Run is one clause analysed for one call, with all that the result depends on.
type Run struct {
	facts.Run
	// Writes lists what it may add to the database that is not ground facts.
	Writes []Write
	// Opens is set if it calls goals that are only known at run time.
	Opens bool
	// Fault describes the internal error, if there was one.
	Fault string

	solver *Solver
	node   *Node
	head   *code.Head
	// given holds the lasting effects that it was run under, and assumed those and its own local ones.
	given, assumed effects
	calls          []Call
	// probes counts the leading calls that were made only to find its local effects.
	probes int
	reads  []cellRead

	state            abstract.State
	effects, lasting effects
	doubt            facts.Doubt
	widened          bool
	// commits is set if it is certain to reach a cut.
	commits bool
	// failed is set if it could not be analysed, and counts as doing anything.
	failed bool

	next     *Run
	lastUsed int
}

// Call is a call that a run makes.
type Call struct {
	Node *Node
	// Doubt is what may have cost the call pattern precision within the run.
	Doubt facts.Doubt

	goal   *code.Goal
	answer *answer
	// context holds the caller's variables that the shape's context stood for.
	context abstract.Set
}

// GoalID is the ID of the source goal that makes the call.
func (c *Call) GoalID() int32 { return c.goal.GoalID }

// Write is an addition to a cell.
type Write struct {
	Cell code.Cell
	Bits code.CellBits
}

// Calls lists the calls that the run makes, in order.
func (r *Run) Calls() []Call { return r.calls[r.probes:] }

// Escapes is what the clause makes available to goals that are only known at run time, or nil.
func (r *Run) Escapes() *code.Escapes {
	if r.failed {
		module := []program.ModuleID{r.node.shape.Procedure.Predicate.Module}
		return &code.Escapes{Modules: module}
	}
	return r.head.Escapes
}

// Callees implements facts.Tracer.
func (r *Run) Callees() []program.PredicateID {
	callees := make([]program.PredicateID, 0, len(r.Calls()))
	for _, call := range r.Calls() {
		callees = append(callees, call.Node.shape.Procedure.Predicate)
	}
	return callees
}

// compute analyses one clause. A clause that cannot be analysed costs only its own precision.
func (w *Worker) compute(n *Node, head *code.Head, level int, lasting effects) (run *Run) {
	w.analysed.Add(1)
	run = &Run{solver: w.Solver, node: n, head: head, given: lasting, assumed: lasting, Fault: head.Fault}
	run.Run = facts.Run{Clause: head.Hash, Index: head.Index, Tracer: run}
	if !head.Analysable() {
		w.giveUp(run)
		return run
	}
	defer func() {
		if cause := recover(); cause == (cancelled{}) {
			panic(cause)
		} else if cause != nil {
			w.Operators, run.Fault = w.domain.Operators(), fmt.Sprint(cause)
			w.giveUp(run)
		}
	}()
	for {
		m := machine{ops: w.Operators, worker: w, run: run, level: level}
		m.clause()
		if m.localLasting&^run.assumed == 0 {
			return run
		}
		run.assumed |= m.localLasting
		run.probes, run.Writes, run.commits, run.Suspicions = len(run.calls), nil, false, 0
	}
}

func (w *Worker) giveUp(run *Run) {
	run.failed, run.Opens, run.widened, run.commits, run.Suspicions = true, true, true, false, 0
	run.state = w.Operators.Instantiate(run.node.call, abstract.Range(0, run.node.shape.Width))
	run.effects, run.doubt = exposes, facts.Widened
}
