package solve

import (
	"slices"
	"sync/atomic"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

const (
	// maxGrowth is how often an answer may grow before it jumps to the worst case.
	maxGrowth = 32
	// keptTimelines is how many recomputations a clause run survives without being used. Finding what
	// the program stores takes a few rounds, each with its own runs.
	keptTimelines = 4
	// A node costs nodeWork apart from its runs, and slotWork for each variable of its call.
	nodeWork, slotWork = 12, 2
)

// Node is one call pattern of one skeleton.
type Node struct {
	// Number counts the nodes of a solver from 0, in no repeatable order.
	Number int32

	solver   *Solver
	skeleton *compile.Skeleton
	call     abstract.State
	exposed  bool
	// crowded is set if it stands in for patterns that the budget did not allow.
	crowded bool
	// isWorst is set once it is known that no pattern of its skeleton is coarser.
	isWorst atomic.Bool

	// outcome is final if finalAt is one more than the procedure's Stamp.
	outcome atomic.Pointer[Outcome]
	finalAt atomic.Uint64

	// The lock of the procedure's component guards the rest.
	stamp uint64
	// levels[i] is the evaluation at level i+1. Once settled, the last holds for all later levels.
	levels  []*evaluation
	settled bool
	// runs has, for each of heads, a list of runs that may serve again.
	heads           []*compile.Head
	runs            []*Run
	timelines, work int32
	visitedIn       *settling
}

// Procedure is what the node is a call of.
func (n *Node) Procedure() *compile.Procedure { return n.skeleton.Procedure }

// evaluation is a node at one level.
type evaluation struct {
	answer  *answer
	runs    []*Run
	growth  int
	widened bool
}

// answer is what a call does, as its caller sees it.
type answer struct {
	// state is over the skeleton's variables, and nil if the call never succeeds.
	state abstract.State
	key   string
	// effects happen if the call succeeds, and lasting ones whether or not.
	effects, lasting compile.Effects
	// targets tells which terms their assignments go to.
	targets compile.Targets
	// unfilled has the terms of which a loop may have left an argument open.
	unfilled compile.Targets
	doubt    facts.Doubt
}

var (
	noAnswer = &answer{}
	// unasked stands for the answer of a callee that was found by shape, and may lead back to its caller.
	unasked      = &answer{key: "?"}
	notEvaluated = &evaluation{answer: noAnswer}
)

func (a *answer) equal(b *answer) bool {
	return a == b || a.key == b.key && a.effects == b.effects && a.lasting == b.lasting && a.targets == b.targets &&
		a.unfilled == b.unfilled && a.doubt == b.doubt
}

func (n *Node) isFinal() bool { return n.finalAt.Load() == n.skeleton.Procedure.Stamp+1 }

// Solve returns the final outcome of a call to a linked procedure.
func (w *Worker) Solve(n *Node) *Outcome {
	procedure := n.skeleton.Procedure
	if !n.isFinal() {
		procedure.Component.Lock()
		defer procedure.Component.Unlock()
		w.settle(n)
	}
	return n.outcome.Load()
}

// settling is one search for a level from which nothing that a node depends on changes.
type settling struct {
	level int
	// next is the first later level at which the search might succeed.
	next    int
	members []*Node
}

func (w *Worker) settle(root *Node) {
	root.refresh()
	for level := max(1, len(root.levels)); !root.settled; {
		s := &settling{level: level, next: level + 1}
		if w.isStable(root, s) {
			for _, member := range s.members {
				w.finish(member)
			}
		}
		level, s.members = s.next, nil
	}
}

// isStable reports whether every call that closes a cycle under n would get the same answer one level up.
func (w *Worker) isStable(n *Node, s *settling) bool {
	if n.visitedIn == s {
		return true
	}
	current := w.at(n, s.level)
	if n.settled {
		s.next = max(s.next, len(n.levels))
		return len(n.levels) <= s.level
	}
	n.visitedIn, s.members = s, append(s.members, n)
	caller := n.skeleton.Procedure
	for _, run := range current.runs {
		for i := range run.calls {
			call := &run.calls[i]
			if call.node.skeleton.Procedure.Component != caller.Component || call.answer == unasked {
				continue
			}
			if !w.at(call.node, s.level).answer.equal(call.answer) || !w.isStable(call.node, s) {
				return false
			}
		}
	}
	return true
}

func (w *Worker) finish(n *Node) {
	last := n.levels[len(n.levels)-1]
	n.levels, n.settled = n.levels[:slices.Index(n.levels, last)+1], true
	if previous := n.outcome.Load(); previous == nil || !previous.describes(last) {
		n.outcome.Store(w.newOutcome(n, last))
	}
	n.finalAt.Store(n.stamp + 1)
}

// refresh forgets the levels if the code has changed since they were computed. The runs stay, and serve
// again wherever their calls get the same answers: that is where an edit stops spreading.
func (n *Node) refresh() {
	procedure := n.skeleton.Procedure
	if n.timelines > 0 && n.stamp == procedure.Stamp {
		return
	}
	n.stamp, n.levels, n.settled = procedure.Stamp, nil, false
	n.timelines++
	heads := n.skeleton.Heads()
	if clashes := func(head *compile.Head) bool { return !mayEnter(n.call, head) }; n.solver.isShaped() && slices.ContainsFunc(heads, clashes) {
		heads = slices.Clone(slices.DeleteFunc(slices.Clone(heads), clashes))
	}
	if !slices.Equal(heads, n.heads) {
		old := make(map[*compile.Head]*Run, len(n.heads))
		for i, head := range n.heads {
			old[head] = n.runs[i]
		}
		n.heads, n.runs = heads, make([]*Run, len(heads))
		for i, head := range heads {
			n.runs[i] = old[head]
		}
	}
	kept := nodeWork + slotWork*n.skeleton.Width
	for i := range n.runs {
		for link := &n.runs[i]; *link != nil; {
			if n.timelines-(*link).lastUsed > keptTimelines {
				*link = (*link).next
			} else {
				kept, link = kept+int((*link).work), &(*link).next
			}
		}
	}
	n.spend(kept - int(n.work))
}

// spend counts work for as long as the runs that it went into are kept, so that edits use up no budget.
func (n *Node) spend(work int) {
	n.work += int32(work)
	n.solver.Patterns.Spend(work)
	n.Procedure().Work.Add(int64(work))
}

// at returns a node's evaluation at a level. The caller holds the lock of its component.
func (w *Worker) at(n *Node, level int) *evaluation {
	if level == 0 {
		return notEvaluated
	}
	n.refresh()
	for !n.settled && len(n.levels) < level {
		if w.depth++; w.depth%evaluationsPerStack == 0 {
			onNewStack(func() { w.addLevel(n) })
		} else {
			w.addLevel(n)
		}
		w.depth--
	}
	return n.levels[min(level, len(n.levels))-1]
}

func (w *Worker) addLevel(n *Node) {
	next := w.evaluate(n, len(n.levels)+1)
	n.levels = append(n.levels, next)
}

// answerFor returns what a callee answers to a caller that is being evaluated at a level.
func (w *Worker) answerFor(caller, callee *Node, level int) *answer {
	from, to := caller.skeleton.Procedure, callee.skeleton.Procedure
	switch {
	case to.IsDispatched() && to.Detail.Dispatches:
		return unasked
	case from.Component != to.Component:
		return w.Solve(callee).answer
	case to.Rank >= from.Rank:
		level--
	}
	return w.at(callee, level).answer
}

func (w *Worker) evaluate(n *Node, level int) *evaluation {
	w.Poll()
	previous := w.at(n, level-1)
	runs, lasting := w.runClauses(n, level, previous)
	if level > 1 && slices.Equal(runs, previous.runs) {
		return previous
	}
	w.Operators.OpenScope()
	defer w.Operators.CloseScope()
	next := &evaluation{runs: runs, growth: previous.growth, widened: previous.widened}
	joined := *previous.answer
	joined.lasting = lasting
	for i, run := range runs {
		joined.targets |= run.targets
		if run.state != nil && (i >= len(previous.runs) || run != previous.runs[i]) {
			joined.state = w.Operators.Join(joined.state, run.state)
			joined.effects |= run.effects
			joined.unfilled |= run.unfilled
			joined.doubt |= run.doubt
		}
	}
	if joined.state != previous.answer.state {
		joined.state = w.widen(n, joined.state, next.growth)
		if next.growth++; next.growth > maxGrowth {
			joined.state, next.widened = w.Operators.Entangle(joined.state, abstract.Range(0, n.skeleton.Width)), true
		}
		kept := w.keepAnswer(joined.state, n.skeleton)
		joined.state, joined.key = kept.state, kept.key
	}
	if next.widened = w.Operators.TakeWidened() || next.widened; next.widened {
		joined.doubt |= facts.Widened
	}
	if next.answer = previous.answer; !joined.equal(previous.answer) {
		next.answer = &joined
	} else {
		next.growth = previous.growth
	}
	return next
}

// runClauses runs the clauses up to the first that is certain to cut off the rest. A lasting effect in
// one clause reaches the others, so finding one starts them all again.
func (w *Worker) runClauses(n *Node, level int, previous *evaluation) ([]*Run, compile.Effects) {
	for lasting := previous.answer.lasting; ; {
		// Most levels change nothing, so the runs are copied only once one of them differs.
		runs, count, found := previous.runs, 0, lasting
		for i := range n.heads {
			run := w.run(n, i, level, lasting)
			if i >= len(runs) || runs[i] != run {
				if len(previous.runs) > 0 && &runs[0] == &previous.runs[0] || runs == nil {
					runs = append(make([]*Run, 0, len(n.heads)), runs[:i]...)
				}
				runs = append(runs, run)
			}
			if count, found = i+1, found|run.lasting; run.commits {
				break
			}
		}
		if found == lasting {
			return runs[:count], lasting
		}
		lasting = found
	}
}

// run returns the run of one clause, computing it only if no earlier one saw the same answers.
func (w *Worker) run(n *Node, clause, level int, lasting compile.Effects) *Run {
	for run := n.runs[clause]; run != nil; run = run.next {
		if run.given == lasting && w.stillHolds(n, run, level) {
			run.lastUsed = n.timelines
			return run
		}
	}
	run := w.compute(n, n.heads[clause], level, lasting)
	run.lastUsed, run.next = n.timelines, n.runs[clause]
	n.runs[clause] = run
	n.spend(int(run.work))
	return run
}

// stillHolds asks for the callees' answers in the order in which the clause would.
func (w *Worker) stillHolds(n *Node, run *Run, level int) bool {
	if run.exhausted && run.lastUsed != n.timelines {
		// It depends on callees that it has not got to.
		return false
	}
	for _, read := range run.rare.reads {
		if !w.read(read.goal).equal(read.contents) {
			return false
		}
	}
	for i := range run.calls {
		call := &run.calls[i]
		callee := call.node.Procedure()
		if w.Patterns.Passed() && !call.node.isFinal() && !call.node.isWorst.Load() && w.Patterns.Refuses(callee.Work.Load()*sharingShares) {
			// A new run calls the worst case, and so ends the work on this pattern.
			return false
		}
		if callee.IsDispatched() {
			callee.LinkFor(n.Procedure())
		}
		if call.kind != kindOfCall(n.Procedure(), callee) || !w.answerFor(n, call.node, level).equal(call.answer) {
			return false
		}
	}
	return true
}
