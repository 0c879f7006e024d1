package builtins

import "slices"

// Traits is a set of things that a built-in does. Each is a flag on its line.
type Traits uint32

// The traits, in the order of traitNames.
const (
	Tests          Traits = 1 << iota // it looks at how far its arguments are bound, and never binds them
	Total                             // it succeeds or raises an error, and never fails
	AddsClauses                       // it adds clauses
	RemovesClauses                    // it removes clauses
	ReadsClauses                      // it unifies its arguments with stored clauses
	Reflects                          // it asks about a predicate, which need not exist
	Declares                          // it declares something of the predicates that it names
	Loads                             // it brings in predicates that the text of the call does not show
	Assigns                           // it replaces a part of a term in place
	ReadsGlobal                       // it gives the value of a global variable
	WritesGlobal                      // it sets a global variable
	Lasts                             // backtracking does not undo what it assigns or sets
	Parallel                          // it runs goals side by side, so they must be independent
	Inert                             // no name in its arguments is kept, called or given back
	Redefines                         // it changes how the predicates that it names get their clauses or answers
	Wraps                             // it runs its goals as they are, and gives the program nothing else
)

var traitNames = []string{
	"tests", "total", "adds", "removes", "reads", "reflects", "declares", "loads", "assigns", "gets", "sets", "lasts", "parallel",
	"inert", "redefines", "wraps",
}

// Roles is a set of things that an argument is to its built-in. They stand in braces after its type.
// The bindings of a goal survive the call, unless it has one of the roles in Sealed, or Later.
type Roles uint32

// The roles, in the order of roleNames.
const (
	Undone       Roles = 1 << iota // what is bound in it is unbound again after the call
	OnCopy                         // a goal of which a copy runs, as in a thread; it is itself left as it is
	Later                          // a goal that may run after the call has exited, or never
	Caught                         // a goal whose errors may not reach the caller
	Optional                       // a goal that may fail, or not run, in a call that succeeds
	Once                           // a goal of which only the first answer is taken
	Negated                        // a goal whose success makes the call fail
	Continues                      // a goal that starts with the bindings of the goal argument before it
	Template                       // a term that is copied for each answer of the goal
	Collected                      // what is made of those copies
	Grouping                       // a goal whose free variables group its answers, and are bound
	Catcher                        // what a thrown term must unify with
	Goals                          // a list of goals
	Options                        // a list of options, of which some hold goals
	WriteOptions                   // options for writing, of which portray_goal holds a closure
	Clause                         // a clause, or a fact
	Head                           // the head of a predicate, which is not called
	Body                           // the body of a stored clause, which is not called
	Indicator                      // Name/Arity, or a list or a conjunction of them
	Mentions                       // a term that may name predicates in some other way
	Files                          // the source files that it loads
	Target                         // the term that is assigned to
	Key                            // the name of a global variable
	Stored                         // the value that is assigned, set or got
	Built                          // if unbound, it gets a new term of which nothing else is a part

	// Sealed holds the roles of arguments whose bindings the rest of the clause never sees.
	Sealed = Undone | OnCopy | Template
)

var roleNames = []string{
	"undone", "copy", "later", "caught", "optional", "once", "negated", "continues", "template", "collected", "grouping", "catcher",
	"goals", "options", "writing", "clause", "head", "body", "indicator", "mentions", "files", "target", "key", "stored", "built",
}

// Does reports whether b has any of the traits. A nil b has none.
func (b *Builtin) Does(traits Traits) bool { return b != nil && b.Traits&traits != 0 }

// Is reports whether the argument has any of the roles.
func (a Argument) Is(roles Roles) bool { return a.Roles&roles != 0 }

// Position returns the place, from 0, of the first argument with any of the roles, or -1. A nil b has none.
func (b *Builtin) Position(roles Roles) int {
	if b == nil {
		return -1
	}
	return slices.IndexFunc(b.Arguments, func(a Argument) bool { return a.Is(roles) })
}

// NamesWith lists the names of the built-ins that have an argument with any of the roles, each once.
func NamesWith(roles Roles) (names []string) {
	for _, b := range All() {
		if b.Position(roles) >= 0 && !slices.Contains(names, b.Name) {
			names = append(names, b.Name)
		}
	}
	return names
}
