package compile

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/shapes"
)

// Op is an operation of the small language that every body is compiled to.
type Op uint8

// The operations. "Its variables" are Goal.Operands.
const (
	And     Op = iota // Subgoals in order; true if there are none
	Or                // either of Subgoals
	If                // Subgoals are the condition, the then-branch and the else-branch
	Not               // runs Subgoals[0] and undoes its bindings
	Collect           // runs Subgoals[0], undoes its bindings, and copies From out of its answers into To
	Cut
	Fail
	Maybe // may succeed or fail, and binds nothing

	Unify
	Call
	Copy // To becomes a copy of From

	IsUnbound  // var/1 on its variable
	IsBound    // its variable is not unbound
	IsGround   // a test that its variables are ground
	Identical  // ==/2 on Operands and Others
	Compare    // an arithmetic comparison of its two terms, which makes them ground
	Apart      // succeeds if Operands and Others are independent, and is only a condition
	MakeGround // binds its variables to ground terms
	Blur       // its variables, which are new, become unknown linear terms
	Mix        // binds and aliases its variables in any way
	Fills      // the loop's arguments Target.Targets stay open if its variables are not ground

	Delay       // Mix, now or at any later time
	Reach       // its variable, which is new, may become anything that was ever exposed
	Capture     // as Reach, and it may hold any variable of the running clauses too
	Expose      // its variables can be reached from elsewhere from now on
	Assign      // a term with its variables replaces a part of another
	UnknownCall // unseen code runs with its variables
	Store       // a clause with the head arguments Arguments is added to Cells[0]
	Load        // Arguments are unified with the head arguments of a clause in Cells
)

// Goal is a node of a compiled body.
type Goal struct {
	Subgoals []*Goal
	// Site is set if the goal stands for one in the source.
	Site *Site
	*Lifetimes

	Op Op
	// Doubt is what the goal costs if it touches anything that is not ground.
	Doubt facts.Doubt
	// Certain is set for a test that succeeds whenever its abstract condition is known to hold,
	// and for a Collect that fails without an answer.
	Certain bool
	// SetsFlag marks an Or or an If whose branches tell later goals, by a constant, which variables they have bound.
	SetsFlag bool
	// Orders holds those for which a Compare succeeds.
	Orders Orders
	// Postponed marks a Not whose goal may run at any later time.
	Postponed bool
	// Written marks an Or or an If that some clause has as such, and Soft an If that is written with *->.
	Written, Soft bool

	*Equation
	*CallSite
	*Details

	// Narrowings tells what else holds of the shapes once it has succeeded.
	Narrowings []Narrowing
	// Terms holds the arguments of the operation.
	Terms []*term
}

// Lifetimes tells which variables a goal has to do with.
type Lifetimes struct {
	// Fresh holds the variables that come into being before the goal, and Drop those that die with it.
	Fresh, Drop abstract.Set
	// Live holds the variables in use after it, those of Drop included.
	Live     abstract.Set
	Operands abstract.Set

	// mentions is only set while the clause is laid out.
	mentions abstract.Set
}

// each visits g and all the goals in it.
func (g *Goal) each(visit func(*Goal)) {
	visit(g)
	for _, subgoal := range g.Subgoals {
		subgoal.each(visit)
	}
}

// Details holds what only the rarer operations need.
type Details struct {
	From, To []int
	Others   abstract.Set
	// Passing holds terms on which a type test is certain to succeed.
	Passing *shapes.Shape
	// Target is the term that an Assign changes, and Lasting is set if backtracking does not undo that.
	Target    Holder
	Lasting   bool
	Cells     []Cell
	Arguments []abstract.Set
	// Head is the term whose arguments those are.
	Head *term
	// Bits is what a Store adds whatever the state, and what a Load finds whatever the cells say.
	Bits CellBits
	// Name is that of the goal of an UnknownCall, if a term holds it.
	Name *term
	// Whole marks a Store whose Head is a variable that may hold a rule.
	Whole bool
	// Runs marks a Load that calls the clause found, rather than returning its body in Others.
	Runs bool
	// Context is the module whose named predicates unseen code may call; it is empty if there are none.
	Context program.ModuleID

	linker *Linker
	target *term
	// local is set if the text alone shows that the clause has made the target.
	local bool
}

// Site describes a goal of the source.
type Site struct {
	Kind facts.StepKind
	// transparent is set if the goal only runs other goals, which need not keep its variables alive.
	transparent bool
	ID          int32
	Callee      program.PredicateID
	// Builtin is its line of the catalogue, if it has one.
	Builtin *builtins.Builtin
	*SiteVariables

	args []*term
}

// SiteVariables tells what a goal of the source does to its variables.
type SiteVariables struct {
	// Variables holds those of the arguments, and Unborn those of them that do not exist yet.
	Variables, Unborn abstract.Set
	// Made holds the variables that the goal gives a new term. The goal is handed nothing that a caller
	// holds if there is any in MadeIfGround.
	Made, MadeIfGround Variables
}

// Arguments returns the goal's arguments.
func (s *Site) Arguments() []abstract.Term { return abstractAll(s.args) }

// CallSite is a call of a procedure. The parts of the arguments that its Skeleton leaves out are bound to
// temporary variables by the goal's Equation.
type CallSite struct {
	Skeleton *Skeleton
	*Passings
	// GroundParts binds the temporary variables of the parts that are ground, which the Equation leaves out.
	GroundParts []abstract.Binding
	// GoalID is the ID of the source goal that makes the call.
	GoalID int32

	// Covers has the arguments of which a loop visits every part.
	Covers Targets
	// Repeats is set for the call with which a loop goes on.
	Repeats bool

	callee *Procedure
	// cut holds the arguments of the Skeleton, for a goal that has none until it runs.
	cut    []*term
	depths string
	// builds is the callee's builtArguments.
	builds uint64
}

// Passings tells which of the caller's variables a call is given.
type Passings struct {
	// Actuals lists the caller's variable for each variable of the skeleton, the last being the context.
	Actuals []int
	// Passed holds Actuals without the context.
	Passed abstract.Set
	// Temporary holds the variables that the Equation binds, and Spent those that only it needs.
	Temporary, Spent abstract.Set
	// Finished holds the goal's Drop, the temporary variables and the context.
	Finished abstract.Set
	// Holders has an element for each argument.
	Holders []Holder
}

func and(goals ...*Goal) *Goal { return &Goal{Op: And, Subgoals: goals} }

func or(goals ...*Goal) *Goal { return &Goal{Op: Or, Subgoals: goals} }

func operation(op Op, terms ...*term) *Goal { return &Goal{Op: op, Terms: terms} }

func (g *Goal) with(details Details) *Goal {
	g.Details = &details
	return g
}

func (g *Goal) doubting(doubt facts.Doubt) *Goal {
	g.Doubt = doubt
	return g
}
