// Package terms takes apart the terms that declarations are made of, and builds goals.
package terms

import (
	"iter"
	"strconv"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const maxArity = 1 << 16

// Key returns the name and arity of a callable term.
func Key(t *syntax.Term) program.Key { return program.Key{Name: t.Name, Arity: len(t.Args)} }

// Members yields the members of lists and conjunctions, however nested, or else t itself.
func Members(t *syntax.Term) iter.Seq[*syntax.Term] {
	return func(yield func(*syntax.Term) bool) { members(t, yield) }
}

func members(t *syntax.Term, yield func(*syntax.Term) bool) bool {
	for t.Is(",", 2) || t.Is(syntax.ListCell, 2) {
		if !members(t.Args[0], yield) {
			return false
		}
		t = t.Args[1]
	}
	return t.Is(syntax.EmptyList, 0) || yield(t)
}

// Operands lists the operands of a chain of one right-associative operator, such as a list's cells.
func Operands(t *syntax.Term, operator string) (operands []*syntax.Term) {
	for ; t.Is(operator, 2); t = t.Args[1] {
		operands = append(operands, t.Args[0])
	}
	return append(operands, t)
}

// List returns the elements of a proper list.
func List(t *syntax.Term) (elements []*syntax.Term, ok bool) {
	elements = Operands(t, syntax.ListCell)
	last := len(elements) - 1
	return elements[:last], elements[last].Is(syntax.EmptyList, 0)
}

// Unqualify strips `Module:` from t, and returns the innermost module, or the given one if there is none.
func Unqualify(module string, t *syntax.Term) (string, *syntax.Term) {
	for t.Is(":", 2) && t.Args[0].Kind == syntax.Atom {
		module, t = t.Args[0].Name, t.Args[1]
	}
	return module, t
}

// Int returns the value of a small integer that is not negative.
func Int(t *syntax.Term) (int, bool) {
	if t.Kind != syntax.Integer {
		return 0, false
	}
	n, err := strconv.Atoi(t.Name)
	return n, err == nil && n >= 0 && n < maxArity
}

// Indicator reads Name/Arity or Name//Arity. The name may have a module, as `m:p/1` has in some dialects.
func Indicator(module string, t *syntax.Term) (string, program.Key, bool) {
	module, t = Unqualify(module, t)
	if !t.Is("/", 2) && !t.Is("//", 2) {
		return "", program.Key{}, false
	}
	module, name := Unqualify(module, t.Args[0])
	arity, ok := Int(t.Args[1])
	if t.Name == "//" {
		arity += 2
	}
	return module, program.Key{Name: name.Name, Arity: arity}, ok && name.Kind == syntax.Atom
}

// Make builds an atom or a compound that stands for the source term at.
func Make(at *syntax.Term, name string, args ...*syntax.Term) *syntax.Term {
	kind := syntax.Compound
	if len(args) == 0 {
		kind = syntax.Atom
	}
	return &syntax.Term{Kind: kind, Name: name, Args: args, Span: at.Span, ID: at.ID, Flags: syntax.MadeUp}
}

// Conjunction joins goals with commas. It is nil if there are none.
func Conjunction(goals []*syntax.Term) *syntax.Term {
	if len(goals) == 0 {
		return nil
	}
	body := goals[len(goals)-1]
	for i := len(goals) - 2; i >= 0; i-- {
		body = Make(goals[i], ",", goals[i], body)
	}
	return body
}

// Goal is a goal of a body with the module that it is qualified by, if any.
type Goal struct {
	*syntax.Term
	Module string
	// Branch is set if the goal runs only on some condition.
	Branch bool
	// Caught is set inside catch/3.
	Caught bool
}

// Goals visits the goals of a body from left to right, looking through control constructs.
func Goals(body *syntax.Term, visit func(Goal)) { goals(Goal{Term: body}, visit) }

func goals(goal Goal, visit func(Goal)) {
	goal.Module, goal.Term = Unqualify(goal.Module, goal.Term)
	for goal.Is(",", 2) {
		goals(Goal{goal.Args[0], goal.Module, goal.Branch, goal.Caught}, visit)
		goal.Module, goal.Term = Unqualify(goal.Module, goal.Args[1])
	}
	wrapper := goal.Builtin()
	if !wrapper.Does(builtins.Wraps) {
		visit(goal)
		return
	}
	// Where there are several goals, one may keep another from running.
	hasSeveral := len(goal.Args) > 1 && wrapper.Arguments[len(goal.Args)-1].Meta != ""
	for i, argument := range wrapper.Arguments {
		if argument.Meta != "" {
			chosen := hasSeveral && !argument.Is(builtins.Caught)
			goals(Goal{goal.Args[i], goal.Module, goal.Branch || chosen, goal.Caught || argument.Is(builtins.Caught)}, visit)
		}
	}
}

// Builtin returns the line of the catalogue that has the goal's name and arity, or nil.
func (g Goal) Builtin() *builtins.Builtin {
	if !g.Callable() {
		return nil
	}
	return builtins.Lookup(g.Name, len(g.Args))
}

// Directive returns the goal of `:- Goal` or `?- Goal`, or nil.
func Directive(t *syntax.Term) *syntax.Term {
	if t.Is(":-", 1) || t.Is("?-", 1) {
		return t.Args[0]
	}
	return nil
}
