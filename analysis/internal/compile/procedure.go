// Package compile compiles predicates into a small language of abstract operations, and keeps the compiled
// code in step with the program. Closures are resolved here: a predicate is compiled once for each
// combination of closures that it is given, so the call graph is known before any state is computed.
package compile

import (
	"sync"
	"sync/atomic"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// Procedure is something that can be called: a predicate with given closures, a lifted goal or an entry goal.
type Procedure struct {
	Kind      facts.VariantKind
	Predicate program.PredicateID
	Arity     int

	// The fields below are valid once Linker.Link has returned.
	Clauses []*Clause
	// Component is the procedure's strongly connected component. A call within it to a procedure of
	// lower Rank cannot close a cycle.
	Component *Component
	Rank      int
	Detail    Detail
	// Stamp changes whenever the procedure's answers may change, and CodeStamp with its code or a callee's.
	Stamp, CodeStamp uint64

	// Work belongs to the solver.
	Work atomic.Int64

	// name identifies it, and orders procedures the same way whatever the history of edits.
	name     string
	closures []*closure
	lifted   *closure
	goal     *entryGoal
	dispatch *dispatched

	skeletons Keyed[Skeleton]

	compileMu sync.Mutex
	compiled  bool
	// charged is what it has cost the budget for copies.
	charged int32
	// definition is the question whose answer changes with the predicate's clauses.
	definition *question

	callees, callers []*Procedure
	cells            []Cell
	search           searchState
}

// Component is a set of procedures that call each other. Its lock guards whatever is being computed for them.
type Component struct {
	sync.Mutex
	// effects is what its members and their callees may do in the worst state.
	effects CellBits
	// Grade is that of its own code, and goals counts what its callees have too.
	Grade Grade
	goals int
	// Recursive is set if a member calls a member.
	Recursive, dispatches bool
	// readsCells is set if a member or a callee may have effects that only a cell tells.
	readsCells bool
}

// Specialised reports whether the procedure exists only because of a closure that some goal passes.
func (p *Procedure) Specialised() bool { return p.closures != nil || p.lifted != nil }

// Goals measures its code.
func (p *Procedure) Goals() (count int) {
	for _, clause := range p.Clauses {
		count += clause.Goals
	}
	return count
}

// Callees lists the procedures that its clauses call.
func (p *Procedure) Callees() []*Procedure { return p.callees }

// Clause is a compiled clause.
type Clause struct {
	// Hash and Index name the source. Hash is 0 for a clause that stands for unseen ones.
	Hash  uint64
	Index int
	// HeadID is the ID of the source's head.
	HeadID int32
	// Size is the number of variables, temporary ones included.
	Size int
	// Goals counts the operations, and one for the head.
	Goals int
	// HeadVariables holds those of the head, and Kept those of them that the body may instantiate.
	HeadVariables, Kept abstract.Set
	// Body is nil if the clause could not be compiled, and must be taken to do anything.
	Body *Goal
	// Fault says why, if the cause was an internal error.
	Fault string
	// Matching is set if the head only matches. Guards is set if the body has a cut that can hide the later clauses.
	Matching, Guards bool
	// Escapes is nil if there are none.
	Escapes *Escapes

	// Head holds the head's arguments.
	Head []*term

	twin, branchy bool
	// dispatches is set if it has a goal that is called by its shape.
	dispatches bool
	// stays and transparent are what the predicate's declarations said when it was compiled.
	stays, transparent bool
	effects            CellBits
	questions          []*question
	callees            []*Procedure
	cells              []Cell
}

// HeadArguments returns the head's arguments.
func (c *Clause) HeadArguments() []abstract.Term { return abstractAll(c.Head) }

// Escapes is what a clause makes available to goals that are only known at run time.
type Escapes struct {
	// Predicates lists the predicates that it names in data.
	Predicates []program.PredicateID
	// Modules lists those in which it may come by the name of any predicate.
	Modules []program.ModuleID
	// Asserts lists the modules in which it names a built-in that adds clauses.
	Asserts []program.ModuleID
	// Indirect is set if it names a built-in that calls its arguments, through which any call may be made.
	Indirect bool
	// globals lists the global variables that it sets, and effects holds those of the built-ins that it names.
	globals []string
	effects CellBits
}
