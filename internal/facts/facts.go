// Package facts is what the analysis found, as the checks and reports read it. Everything here is
// immutable and safe for concurrent use, also while a later analysis runs.
//
// Facts hold no positions: they name a clause by its hash and a term by its ID, which Result resolves
// in its own Program. So whatever an edit did not affect is the same pointer in the next Result.
package facts

import (
	"sync"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/program"
)

// Result is the analysis of one Program.
type Result struct {
	Program                 program.Program
	Domain, Backward, Trees string
	// Reaches has one element for each module with entries, by module ID. What lies several modules away
	// from its entries is in one more reach, which has no Entries.
	Reaches []*Reach
	// Faults describes each internal error that cost a predicate its precision.
	Faults []string
	// Partial is set if the entries of some modules were left out.
	Partial bool
	// Analysed counts the clause runs that this analysis computed rather than reused.
	Analysed int
	// Searcher is not immutable as the rest is: its calls take turns with later analyses.
	Searcher Searcher

	// byModule holds, for each module asked about, the reaches that visit it.
	byModule sync.Map
}

// Reach is what the entries of one module lead to, in any module.
type Reach struct {
	Module  program.ModuleID
	Entries []*Entry
	// Visits has each variant once, by the path with the least doubt, and after its Parent.
	Visits []Visit
	// Calls has every call between visits, not only those on the paths with the least doubt.
	Calls []Edge

	indexOnce sync.Once
	index     map[program.ModuleID]map[program.Key][]int32
}

// Edge is a call from one visit to another, both given as indexes.
type Edge struct {
	From, To int32
	// Run is the caller's run, and Goal the ID of the call in its clause.
	Goal int32
	Run  *Run
}

// Visit is a variant with one path to it from an entry.
type Visit struct {
	Variant *Variant
	Entry   *Entry
	// Parent is the index of the caller's visit, or -1 for the entry's own variant and where Continued is set.
	Parent int32
	// Run is the caller's run, and Goal the ID of the call in its clause.
	Goal int32
	Run  *Run
	// Doubt is what may have made the call pattern less precise on the way.
	Doubt Doubt
	// Continued is set if the path comes from another reach, which has this variant too, with its callers.
	Continued bool
}

// Entry is a place where the analysis starts.
type Entry struct {
	Kind EntryKind
	// Text is the goal of a Given or Declared entry.
	Text string
	// Predicate is set if only the predicate was known; Documented, if a mode line then gave the call.
	Predicate  program.PredicateID
	Documented bool
	// Variant's arguments are, for a goal, the variables named in Variables.
	Variant   *Variant
	Variables []string
}

// EntryKind tells why something is an entry.
type EntryKind uint8

// The kinds of entry.
const (
	Given     EntryKind = iota // by a flag or a setting
	Declared                   // by a comment or `:- entry`
	Directive                  // a directive, an initialization goal or a unit test
	Exported
	Unreached // nothing else calls it
	Hook      // multifile or public: unseen code may call it with anything
	Named     // named in data, in a program that calls goals that the analysis cannot see
)

// Doubt is a set of reasons why a state may allow more than any real run does.
type Doubt uint8

// The reasons for doubt.
const (
	Assumed      Doubt = 1 << iota // the arguments of an entry were assumed
	UnknownCall                    // a predicate with neither source nor model
	VariableCall                   // a goal that is only known at run time
	Widened
	Assignment // setarg/3 and its kin, global variables, attributes
	Delayed    // freeze/2 and its kin, constraints
	Stored     // a term from the database or from input
	Rewritten  // an expansion may change or add clauses
)

// Variant is one way in which something is called, with its answer.
type Variant struct {
	Kind VariantKind
	// Predicate is the predicate called; for a Lifted goal, the one that it is written in.
	// A Goal, and what is lifted from one, has only its Module.
	Predicate program.PredicateID
	// Runs has the clauses that the call may enter, in order. A large table of ground facts is one run.
	Runs []*Run
	// Fails is set if the call never succeeds.
	Fails bool
	// Widened is set if one of Runs passed the budget; Doubt also covers everything that they call.
	Widened bool
	Doubt   Doubt
	// Suspicions holds those of all its runs.
	Suspicions Suspicions
	Patterns
}

// Patterns gives a variant's states over the argument positions, from 0. They are computed on first use.
type Patterns interface {
	Call() abstract.State
	// Success is nil if the call never succeeds.
	Success() abstract.State
}

// VariantKind tells what a Variant is a call of.
type VariantKind uint8

// The kinds of variant.
const (
	Source  VariantKind = iota // a predicate of the workspace
	Library                    // a library predicate read from disk
	Model                      // a predicate modelled by clauses in the binary; its runs have no source
	Lifted                     // a lambda or compound goal passed as a closure; its run is part of a source clause
	Goal                       // an entry goal or a directive
)

// Run is one clause analysed for one call.
type Run struct {
	// Clause is the program.Clause.Hash of the source, and Index its last known place among its siblings.
	Clause uint64
	Index  int
	// Suspicions lets a check skip the cost of Trace.
	Suspicions Suspicions
	Tracer
}

// Suspicions tells what some step of a run may show. What is not among them, no step shows.
type Suspicions uint8

// The suspicions.
const (
	// MayCycle is a Cycle of Likely or worse.
	MayCycle Suspicions = 1 << iota
	// UnboundInput is a certainly unbound variable that a built-in evaluates, or needs a value for.
	UnboundInput
	// UnboundTest is a certainly unbound variable under a negation, or on one side of a comparison of terms.
	UnboundTest
	// SharedArguments is a Call with two distinct variables that may share.
	SharedArguments
)

// Tracer computes the steps of a run again, at about the cost of analysing the clause once.
type Tracer interface {
	// Trace lists the steps that are reached, in the order of execution: Head first, and Exit last.
	// A step that holds other goals comes before them.
	Trace() []Step
	// Callees lists the predicates that the run calls through clauses, without the cost of Trace.
	Callees() []program.PredicateID
}

// Step is the state around one goal. The states are over the clause's variable numbers; higher numbers
// are the analysis's own. They speak only of the variables in Known: all those of the goal, those that
// the head and the body have in common, and those that occur both earlier and later. At Head and Exit,
// Known has all of the head's variables.
type Step struct {
	Kind StepKind
	// Goal is the ID of the goal's term, or of the head.
	Goal int32
	// Before is nil at Head, and equals After at Exit. After is nil if the goal cannot succeed.
	Before, After abstract.State
	Known         abstract.Set
	// Callee and Arguments are what is really called, with closures applied. A built-in has no Module.
	// At Head, Arguments are the head's. A closure is passed as a term of its own variables. A Lifted
	// goal gets that term as its first argument, before those of the call.
	Callee    program.PredicateID
	Arguments []abstract.Term
	// Doubt is what may have cost precision in this clause before the goal; Lost is what the goal adds.
	Doubt, Lost Doubt
	// Cycle tells, at Head and Unify, whether the unification can build a cyclic term.
	Cycle Cycle
}

// StepKind tells what a Step does.
type StepKind uint8

// The kinds of step.
const (
	Head     StepKind = iota
	Unify             // =/2
	Call              // a predicate with source
	Builtin           // a predicate in the catalogue of built-ins, findall/3 and the like included
	Negation          // \+ or \=
	Unknown           // a predicate with neither source nor model
	Variable          // a goal that is only known at run time
	Exit
)

// Cycle is a verdict on a unification.
type Cycle uint8

// The verdicts, from best to worst.
const (
	Safe    Cycle = iota // it needs no occurs check
	Unsure               // the sides may share or neither is linear, but nothing points to a cycle
	Likely               // a variable meets a compound term that may contain it
	Certain              // it builds a cyclic term, unless it fails
)
