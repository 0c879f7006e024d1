package facts

import (
	"context"

	"prolog-shlsp/internal/prolog/program"
)

// Searcher looks for witnesses in the code that an analysis has compiled.
type Searcher interface {
	// Witnesses lists those whose paths start in each of the modules. A list that no edit has changed is the
	// same slice as before.
	Witnesses(ctx context.Context, p program.Program, modules []*program.Module) (map[program.ModuleID][]Witness, error)
}

// Witness is one path through a clause and its callees, on which something happens that may be a bug.
// States merge paths, so much of what they allow never happens. A witness is the proof that some of it does.
type Witness struct {
	Kind WitnessKind
	// Certain is set if the path makes no choice that depends on an unknown value.
	Certain bool
	// Places holds the goal where it happens and the calls that lead to it, outwards. It has only goals of
	// the workspace. For Lack it ends in the clause that introduces the variable.
	Places []Place
	// Callee is the built-in in which it happens, or the predicate that the first place calls.
	Callee program.Key
	// Entered holds the heads that bear on it: for Loop, the one with which the first place is unified.
	Entered []Place
	// Maker is the ID of the earlier goal, in the last place's clause, that made the variables share or gave
	// the repeated term its shape, or -1.
	Maker int32
	// Documented is set if the path needs an output argument of a mode line to be unbound.
	Documented bool
	// Asked is set if the path is certain once a caller leaves the term that it fills unbound.
	Asked bool
	// IfUnbound is set if the path means nothing unless the last place's variable is unbound before it.
	IfUnbound bool
}

// WitnessKind tells what happens on a path.
type WitnessKind uint8

// The kinds of witness.
const (
	Lack       WitnessKind = iota // a built-in needs a value and gets an unbound variable
	Loop                          // a variable is bound to a term that contains it
	Alias                         // a call binds one variable through two arguments, in different ways
	Repeat                        // every cell of a term is the same term, with unbound variables
	Dependence                    // two parallel goals have an unbound variable in common
)

// Place is a goal or a head. Clause and Index are as in a Run.
type Place struct {
	Predicate program.PredicateID
	Clause    uint64
	Index     int
	Goal      int32
	// Leads lists the variables of the goal whose values hold the culprit. For Repeat they are the repeated
	// term and the term that it fills, each -1 if no variable is.
	Leads []Lead
}

// Lead is a variable of a clause. Inside is set if the culprit is only a part of its value.
type Lead struct {
	Variable int
	Inside   bool
}

// ClauseAt finds the source of a place, or nil.
func (r *Result) ClauseAt(at Place) *program.Clause {
	return r.Clause(&Variant{Predicate: at.Predicate}, &Run{Clause: at.Clause, Index: at.Index})
}
