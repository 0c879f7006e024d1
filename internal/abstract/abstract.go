// Package abstract is what the analysis asks of a sharing domain. The domains themselves are in domains/.
package abstract

// MaxVariables is the largest size of a state.
const MaxVariables = 2048

// Domain is a way of describing which variables may share. It is safe for concurrent use.
type Domain interface {
	Name() string
	// Operators returns operators with scratch space of their own, for use by one goroutine.
	Operators() Operators
}

// State describes the terms that the variables 0..size-1 may stand for. It is immutable, and nil is
// bottom. A variable in no group is ground; so is one that is not in use.
type State interface {
	// AppendKey appends bytes that are equal just for equal states, whatever their sizes.
	AppendKey(key []byte) []byte
	// Weight is the number of groups and cliques.
	Weight() int
	Ground(v int) bool
	Linear(v int) bool
	// Unbound reports whether v is certainly an unbound variable.
	Unbound(v int) bool
	// MayShare reports whether some group or clique has both variables.
	MayShare(v, w int) bool
	// MustContain reports whether v is certainly an unbound variable that occurs in w.
	MustContain(w, v int) bool
	// Related returns the variables that may share with one of vars, those of vars that are not ground included.
	Related(vars Set) Set
	// Describe lists the groups in a fixed order.
	Describe() Description
}

// Operators computes with the states of one domain. No method takes or returns nil unless it says so.
// Two states given to one method have the same size. Results depend on the arguments alone: a step that
// would pass the budget folds groups into cliques, and sets the flag that TakeWidened reads.
type Operators interface {
	// Build returns the best state of that size that covers the description.
	Build(size int, d Description) State
	// Fresh adds each of vars, which are in no group, as a distinct unbound variable.
	Fresh(s State, vars Set) State
	// Unify applies the bindings, which need not be in solved form, and then forgets the variables of drop.
	// Those that make something ground go first; the rest keep their order.
	Unify(s State, bindings []Binding, drop Set) State
	// MakeGround binds each of vars to some ground term.
	MakeGround(s State, vars Set) State
	// Forget projects vars away.
	Forget(s State, vars Set) State
	// Select returns a state of the given size whose variable i is s's variable from[i], or is unused
	// where from[i] is negative. No variable is selected twice.
	Select(s State, size int, from []int) State
	// Match instantiates before as far as exit, which is over the variables of over, and then forgets drop.
	// A variable outside over stays unbound only if nothing that it may share with can have been bound.
	Match(exit State, over Set, before State, drop Set) State
	// Beside joins two states over distinct variables, which share nothing.
	Beside(a, b State) State
	// Join returns the least upper bound. Either state may be nil.
	Join(a, b State) State
	// Limit folds s into cliques until its Weight is at most weight, or it cannot shrink further.
	Limit(s State, weight int) State

	// Instantiate binds vars in any way, as an unknown call may. Its cliques do not count as widening.
	Instantiate(s State, vars Set) State
	// Entangle lets vars be anything and share in any way with each other, even those that were ground.
	// vars holds every variable that is related to one of vars. Its cliques do not count as widening.
	Entangle(s State, vars Set) State
	// Detach lets any occurrence of a variable vanish from any term, as assigning a ground term may.
	// Nothing is unbound afterwards. Its cliques do not count as widening.
	Detach(s State) State
	// AssumeUnbound narrows s to where var(v) holds, and returns nil if it cannot.
	AssumeUnbound(s State, v int) State
	// ForgetUnbound stops claiming that vars are unbound. It changes no group.
	ForgetUnbound(s State, vars Set) State

	// TakeWidened reports whether the budget cost precision since it was last called.
	TakeWidened() bool
	// TakeEffort returns about how many pairs of groups the costly steps have compared since it was last called.
	TakeEffort() int

	// OpenScope starts a scope, which CloseScope ends. Scopes nest. A state that is made within one is
	// cheaper, but is overwritten once the scope has ended.
	OpenScope()
	CloseScope()
	// Keep returns a state that equals s and outlives every scope. That is s itself if it does.
	Keep(s State) State
}

// Term is a term as a domain sees it: its variables, each listed once.
type Term struct {
	Occurrences []Occurrence
	// IsVariable is set if the term is its one variable. Otherwise the term is not a variable.
	IsVariable bool
	// Tree is its structure, or nil if that is not known.
	Tree *Tree
}

// Occurrence is a variable with the number of times that it occurs.
type Occurrence struct{ Var, Count int }

// Many is the Count "any number from 1 up". It may stand in a Group, but not in a Term.
const Many = 1 << 30

// Binding is the equation Var = Term. Var may occur in Term.
type Binding struct {
	Var  int
	Term Term
}

// Group tells how often one run-time variable occurs in each program variable, by ascending Var.
type Group []Occurrence

// Description is a state as plain data.
type Description struct {
	Groups []Group
	// A clique stands for each of its non-empty subsets, with at most its counts.
	Cliques []Group
	Unbound []int
}
