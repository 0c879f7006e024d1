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
	// the repeated term its form, or -1.
	Maker int32
	// Documented is set if the path needs an output argument of a mode line to be unbound.
	Documented bool
	// Asked is set if the path is certain once a caller leaves the term that it fills unbound.
	Asked bool
	// IfUnbound is set if the path means nothing unless the last place's variable is unbound before it.
	IfUnbound bool

	// Source is the goal or head to which the culprit owes its state, for the Reason.
	Reason Reason
	Source Place
	// Functor is that of the term that was Built.
	Functor program.Key
	// Value is the culprit, as text or by its type, and Other the constant that it meets in a Mixup.
	Value, Other string
	// Part is set if the culprit is only a part of the Argument.
	Part bool
	// Wanted is the type that a built-in asks of its Argument, or of the term for the directive Letter in a template.
	// For a Mixup it is the culprit's type, and Argument is that of the entered head.
	Wanted   string
	Argument int
	Letter   rune
	// Count is the number of terms that a template takes, if it gets another. Letter is then a tilde.
	Count int
	// Values holds the arguments of the goal that fails, or of the call that has two answers.
	Values []string
	// Testing is set if failure is an answer, and Computed if a call of the program's own has given the last place its values.
	Testing, Computed bool
}

// Reason tells what a goal or a clause has done to a variable.
type Reason uint8

// The reasons.
const (
	NoReason    Reason = iota
	Left               // the clause was given it, and has succeeded without binding it
	Undone             // the goal has bound it, and undone that
	Constrained        // the goal has given it a domain, and no value
	Made               // the built-in has given it its value
	Built              // the clause or the built-in has built the term that is the culprit
)

// WitnessKind tells what happens on a path.
type WitnessKind uint8

// The kinds of witness.
const (
	Lack       WitnessKind = iota // a built-in needs a value and gets an unbound variable
	Loop                          // a variable is bound to a term that contains it
	Alias                         // a call binds one variable through two arguments, in different ways
	Repeat                        // every cell of a term is the same term, with unbound variables
	Dependence                    // two parallel goals have an unbound variable in common
	Failure                       // the last place fails on every path, and got furthest when the first one failed
	Mistype                       // a built-in gets a term of a type that it rejects
	Mixup                         // a text meets a constant that looks like it but has another type, as "on" and on
	Misprint                      // a term is printed that was meant to be another: a list with an element for a tail, or an unevaluated sum
	Unset                         // an unbound variable is printed, or is left in a documented output
	Overlap                       // the clause of the one place and the entered one answer the same call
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
