// Package solve computes the answer to each call pattern of the compiled code.
//
// Recursion is solved in levels. At level 0 every answer is bottom. At level n a call that closes a
// cycle takes its callee's answer at level n-1, any other call within the component takes the answer at
// level n, and a call out of the component takes the final answer. So each answer at each level is a
// pure function of the code and the call, and neither the order of the work, nor threads, nor the
// history of edits can change it, even though widening is not monotone.
package solve

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/product"
	"prolog-shlsp/internal/abstract"
)

// The calls of one procedure keep their shapes up to one in shapedShares of the budget, and their sharing up to one in sharingShares.
const shapedShares, sharingShares = 6, 2

// Solver holds what all workers share.
type Solver struct {
	domain abstract.Domain
	// matches is set if a clause's exit reaches its caller by matching, and not by unification.
	matches bool
	shapes  Shapes
	// Cells is what the program is taken to store. It changes only while no worker runs.
	Cells map[compile.Cell]compile.Contents

	idle, kept sync.Pool
	nodes      atomic.Int64
	analysed   atomic.Int64
	// Patterns counts the work of the runs.
	Patterns compile.Budget
	// GivesUp, unless it is nil, ends the work as soon as it is true.
	GivesUp func() bool
}

// New returns a solver with an empty memo table.
func New(domain abstract.Domain, matches bool, shapes Shapes) *Solver {
	s := &Solver{domain: domain, matches: matches, shapes: shapes, Cells: map[compile.Cell]compile.Contents{}}
	s.Patterns.Base, s.Patterns.PerClause, s.Patterns.PerByte = 500_000, 400, 5
	s.kept.New = func() any { return new(keptStates) }
	s.idle.New = func() any { return s.operators() }
	return s
}

func (s *Solver) isShaped() bool { return s.shapes != NoShapes }

func (s *Solver) operators() abstract.Product {
	if s.isShaped() {
		return product.WithShapes(s.domain.Operators())
	}
	return product.Plain(s.domain.Operators())
}

// Size counts the call patterns in the memo table, in use or not.
func (s *Solver) Size() int { return int(s.nodes.Load()) }

// Analysed counts the clause runs computed so far.
func (s *Solver) Analysed() int { return int(s.analysed.Load()) }

// withOperators lends operators to work that is done outside the workers.
func (s *Solver) withOperators(work func(abstract.Product)) {
	ops := s.idle.Get().(abstract.Product)
	work(ops)
	ops.TakeWidened()
	s.idle.Put(ops)
}

// Worker solves calls on one goroutine.
type Worker struct {
	*Solver
	Operators abstract.Product
	done      <-chan struct{}
	key       []byte
	kept      *keptStates
	numbers   []int
	calls     []call
	// depth counts the evaluations in progress.
	depth       int
	isCancelled bool
}

// ErrGaveUp is what Work returns for Solver.GivesUp.
var ErrGaveUp = errors.New("the analysis has passed its budget")

// cancelled unwinds a worker whose context has ended.
type cancelled struct{}

// Work runs work with a worker of its own, and abandons it if the context ends. Whatever it had
// finished by then stays in the memo table.
func (s *Solver) Work(ctx context.Context, work func(*Worker)) (err error) {
	defer func() {
		if cause := recover(); cause == (cancelled{}) {
			err = cmp.Or(ctx.Err(), ErrGaveUp)
		} else if cause != nil {
			panic(cause)
		}
	}()
	kept := s.kept.Get().(*keptStates)
	defer s.kept.Put(kept)
	work(&Worker{Solver: s, Operators: s.operators(), done: ctx.Done(), kept: kept})
	return nil
}

// Poll abandons the work if its context has ended.
func (w *Worker) Poll() {
	select {
	case <-w.done:
		w.isCancelled = true
	default:
		w.isCancelled = w.GivesUp != nil && w.GivesUp()
	}
	if w.isCancelled {
		panic(cancelled{})
	}
}

// evaluationsPerStack fits in a stack of 2 MB.
const evaluationsPerStack = 512

// onNewStack waits while another goroutine does the work. One stack would be copied each time that it
// doubles, and a long enough chain of calls would overflow it, which ends the process.
func onNewStack(work func()) {
	outcome := make(chan any)
	go func() {
		defer func() { outcome <- recover() }()
		work()
	}()
	if cause := <-outcome; cause != nil {
		panic(cause)
	}
}

// table holds the call patterns of one skeleton.
type table = compile.Keyed[Node]

// Node returns the entry of the memo table for a call. exposed tells that the call's variables may
// have delayed goals, or be reachable through global variables.
func (w *Worker) Node(skeleton *compile.Skeleton, call abstract.State, exposed bool) *Node {
	t, _ := skeleton.Memo.Load().(*table)
	if t == nil {
		skeleton.Memo.CompareAndSwap(nil, &table{})
		t = skeleton.Memo.Load().(*table)
	}
	t.Lock()
	defer t.Unlock()
	exposed = exposed && call.Weight() > 0
	node := t.Get(w.keyOf(call, exposed))
	work, crowded := skeleton.Procedure.Work.Load(), false
	if node == nil {
		if shapeless := w.Operators.ForgetShapes(call); shapeless != call && w.Patterns.Refuses(work*shapedShares) {
			call, crowded = shapeless, true
			node = t.Get(w.keyOf(call, exposed))
		}
	}
	worst := (node == nil || !node.isFinal()) && w.Patterns.Refuses(work*sharingShares)
	if worst {
		call, exposed, crowded = w.Operators.Entangle(call, abstract.Range(0, skeleton.Width)), true, true
		node = t.Get(w.keyOf(call, exposed))
	}
	if node == nil {
		node = &Node{solver: w.Solver, skeleton: skeleton, call: w.keep(call, skeleton, w.key[1:]).state, exposed: exposed, crowded: crowded}
		node.Number = int32(w.nodes.Add(1)) - 1
		t.Add(w.key, node)
	}
	if worst {
		node.isWorst.Store(true)
	}
	return node
}

func (w *Worker) keyOf(s abstract.State, exposed bool) []byte {
	if w.key = append(w.key[:0], 0); exposed {
		w.key[0] = 1
	}
	w.key = s.AppendKey(w.key)
	return w.key
}
