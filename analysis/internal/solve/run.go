package solve

import (
	"cmp"
	"fmt"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// Run is one clause analysed for one call, with all that the result depends on. There are very many,
// so what few of them have is kept apart.
type Run struct {
	facts.Run
	node  *Node
	head  *compile.Head
	calls []call
	state abstract.State
	rare  *rareParts
	next  *Run

	// work counts its operations, each by the size of its state.
	lastUsed, work int32
	// given holds the lasting effects that it was run under, and assumed those and its own local ones.
	given, assumed    compile.Effects
	effects, lasting  compile.Effects
	targets, unfilled compile.Targets
	doubt             facts.Doubt
	widened           bool
	// commits is set if it is certain to reach a cut.
	commits bool
	// failed is set if it could not be analysed, and counts as doing anything. exhausted is set too if that is for its cost.
	failed, exhausted bool
}

type rareParts struct {
	writes   []Write
	reads    []cellRead
	openings []Opening
	// contexts holds the caller's variables that the skeleton's context stood for, by call.
	contexts map[*compile.Goal]abstract.Set
	// probes counts the leading calls that were made only to find the run's local effects.
	probes int
	fault  string
}

// runWork is what a run costs apart from its operations.
const runWork = 3

var noRareParts = &rareParts{}

// ownRareParts returns the rare parts for writing.
func (r *Run) ownRareParts() *rareParts {
	if r.rare == noRareParts {
		r.rare = &rareParts{}
	}
	return r.rare
}

// call is a call that a run makes, and the answer that it got.
type call struct {
	node   *Node
	goal   *compile.Goal
	answer *answer
	doubt  facts.Doubt
	kind   callKind
}

// Writes lists what the run may add to the database that is not ground facts.
func (r *Run) Writes() []Write { return r.rare.writes }

// Openings tells of the goals that it calls which are only known at run time.
func (r *Run) Openings() []Opening { return r.rare.openings }

// Fault describes the internal error that the run met, if any.
func (r *Run) Fault() string { return cmp.Or(r.rare.fault, r.head.Fault) }

func (r *Run) realCalls() []call { return r.calls[r.rare.probes:] }

// answersTo lists the answers that a goal got: one for each callee, and each time that it ran.
func (r *Run) answersTo(g *compile.Goal) (answers []*answer) {
	for _, call := range r.realCalls() {
		if call.goal == g && !slices.Contains(answers, call.answer) {
			answers = append(answers, call.answer)
		}
	}
	return answers
}

// Escapes is what the clause makes available to goals that are only known at run time, or nil.
func (r *Run) Escapes() *compile.Escapes {
	if r.failed {
		return r.head.Unanalysed(r.node.Procedure().Predicate.Module)
	}
	return r.head.Escapes
}

// Callees implements facts.Tracer.
func (r *Run) Callees() []program.PredicateID {
	callees := make([]program.PredicateID, 0, len(r.realCalls()))
	for _, call := range r.realCalls() {
		callees = append(callees, call.node.skeleton.Procedure.Predicate)
	}
	return callees
}

// compute analyses one clause. A clause that cannot be analysed costs only its own precision.
func (w *Worker) compute(n *Node, head *compile.Head, level int, lasting compile.Effects) (run *Run) {
	w.analysed.Add(1)
	run = &Run{node: n, head: head, given: lasting, assumed: lasting, work: runWork, rare: noRareParts}
	run.Run = facts.Run{Clause: head.Hash, Index: head.Index, Tracer: run}
	if !head.Analysable() {
		w.exhaust(run)
		return run
	}
	// The calls gather on the worker's stack, so that the run keeps no spare capacity.
	bottom, ops := len(w.calls), w.Operators
	ops.OpenScope()
	ops.TakeEffort()
	defer func() {
		// To recover and panic again in each run on the stack would take quadratic time.
		if w.isCancelled {
			return
		}
		ops.CloseScope()
		if cause := recover(); cause == (exhausted{}) {
			w.exhaust(run)
		} else if cause != nil {
			run.ownRareParts().fault = fmt.Sprint(cause)
			ops.TakeWidened()
			w.giveUp(run)
		}
		if len(w.calls) > bottom {
			run.calls, w.calls = slices.Clone(w.calls[bottom:]), w.calls[:bottom]
		}
	}()
	for {
		m := machine{ops: w.Operators, worker: w, run: run, level: level}
		m.clause()
		if m.localLasting&^run.assumed == 0 {
			return run
		}
		run.assumed |= m.localLasting
		rare := run.ownRareParts()
		rare.probes, rare.writes, rare.contexts = len(w.calls)-bottom, nil, nil
		run.commits, run.Suspicions = false, 0
	}
}

func (w *Worker) giveUp(run *Run) {
	run.failed, run.widened, run.commits, run.Suspicions, run.unfilled = true, true, false, 0, ^compile.Targets(0)
	run.ownRareParts().openings = []Opening{{}}
	run.state = w.Operators.Keep(w.Operators.Instantiate(run.node.call, abstract.Range(0, run.node.skeleton.Width)))
	run.effects, run.doubt = compile.Exposes, facts.Widened
}
