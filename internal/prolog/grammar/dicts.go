package grammar

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// MetaArguments returns a goal's meta_predicate specifiers, one for each argument, or nil if it has none.
// Module is the goal's innermost qualifier, or "" for the clause's own module.
type MetaArguments = func(module string, goal *syntax.Term) []string

// Dicts replaces each dot call in a clause or directive by a new variable, and puts the goal
// '.'(Dict, Function, Variable) before the goal that held it. That is inside control constructs and inside
// arguments that meta calls "0" or "^"; the calls of a head start the body. `M.f(A) := V :- Body` defines f(A, M, V).
//
// A quasi-quotation stands for whatever its parser returns, so it is treated as the call of an unknown function on
// its syntax term. Only a Sentence that is Functional needs this translation, after Rule if it is a grammar rule.
func Dicts(clause *syntax.Term, meta MetaArguments, newVariable NewVariable) *syntax.Term {
	e := expander{meta: meta, newVariable: newVariable}
	return underQualifiers(clause, e.clause)
}

type expander struct {
	meta        MetaArguments
	newVariable NewVariable
	// results holds the variables made so far.
	results []*syntax.Term
}

func (e *expander) clause(t *syntax.Term) *syntax.Term {
	if t.Is(":-", 1) || t.Is("?-", 1) {
		return withArguments(t, e.goal(t.Args[0], ""))
	}
	head := t
	var guard, body *syntax.Term
	if t.Is(":-", 2) || t.Is("=>", 2) {
		head, body = t.Args[0], t.Args[1]
		if t.Name == "=>" && head.Is(",", 2) {
			head, guard = head.Args[0], e.goal(head.Args[1], "")
		}
	}
	var goals, afterBody []*syntax.Term
	if head.Is(":=", 2) && isFunctionHead(head.Args[0]) {
		value := e.replace(head.Args[1], &afterBody)
		head = underQualifiers(head.Args[0], func(call *syntax.Term) *syntax.Term {
			return extended(call.Args[1], call.Args[0], value)
		})
	}
	head = e.replace(head, &goals)
	if guard != nil {
		head = withArguments(t.Args[0], head, guard)
	}
	if body != nil {
		return withArguments(t, head, conjunction(slices.Concat(goals, []*syntax.Term{e.goal(body, "")}, afterBody)))
	}
	if goals = append(goals, afterBody...); len(goals) == 0 {
		return head
	}
	return madeUp(t, ":-", head, conjunction(goals))
}

func isFunctionHead(t *syntax.Term) bool {
	for t.Is(":", 2) {
		t = t.Args[1]
	}
	return t.Is(syntax.DotCall, 2) && t.Args[1].Kind == syntax.Compound
}

func conjunction(goals []*syntax.Term) *syntax.Term {
	all := goals[len(goals)-1]
	for _, goal := range slices.Backward(goals[:len(goals)-1]) {
		all = madeUp(goal, ",", goal, all)
	}
	return all
}

func (e *expander) goal(t *syntax.Term, module string) (goal *syntax.Term) {
	for hole := &goal; ; hole, t = &(*hole).Args[1], t.Args[1] {
		switch {
		case isSequence(t) || t.Is(";", 2):
			*hole = withArguments(t, e.goal(t.Args[0], module), nil)
		case t.Is(":", 2) && t.Args[0].Kind == syntax.Atom:
			*hole, module = withArguments(t, t.Args[0], nil), t.Args[0].Name
		case t.Is(`\+`, 1):
			*hole = withArguments(t, e.goal(t.Args[0], module))
			return goal
		default:
			*hole = e.call(t, module)
			return goal
		}
	}
}

func (e *expander) call(t *syntax.Term, module string) *syntax.Term {
	var specifiers []string
	if e.meta != nil && t.Kind == syntax.Compound && !isFunction(t) {
		specifiers = e.meta(module, t)
	}
	var goals []*syntax.Term
	if len(specifiers) == 0 || len(specifiers) != len(t.Args) {
		t = e.replace(t, &goals)
		return conjunction(append(goals, t))
	}
	args := make([]*syntax.Term, len(t.Args))
	for i, arg := range t.Args {
		switch specifiers[i] {
		case "0":
			args[i] = e.goal(arg, module)
		case "^":
			args[i] = e.existential(arg, module)
		default:
			args[i] = e.replace(arg, &goals)
		}
	}
	return conjunction(append(goals, withArguments(t, args...)))
}

// existential expands the goal of bagof/3, and keeps the new variables from being free in it.
func (e *expander) existential(t *syntax.Term, module string) (goal *syntax.Term) {
	hole := &goal
	for ; t.Is("^", 2) || t.Is(":", 2) && t.Args[0].Kind == syntax.Atom; t = t.Args[1] {
		if t.Name == ":" {
			module = t.Args[0].Name
		}
		*hole = withArguments(t, t.Args[0], nil)
		hole = &(*hole).Args[1]
	}
	before := len(e.results)
	if *hole = e.goal(t, module); len(e.results) > before {
		// The wrapper takes its place from a dot call, so that the goal stays the outermost term with its own ID.
		hidden := slices.Clone(e.results[before:])
		*hole = madeUp(hidden[0], "^", madeUp(hidden[0], "v", hidden...), *hole)
		e.results = e.results[:before]
	}
	return goal
}

func isFunction(t *syntax.Term) bool {
	return t.Is(syntax.DotCall, 2) || t.Is(syntax.QuasiQuotation, 2)
}

// replace returns t with a variable for each function, and adds the goals that bind them, innermost first.
func (e *expander) replace(t *syntax.Term, goals *[]*syntax.Term) *syntax.Term {
	// The chain of last arguments may be very long: go down it in one loop, and back up in another.
	var chain []*syntax.Term
	for ; len(t.Args) > 0; t = t.Args[len(t.Args)-1] {
		args := make([]*syntax.Term, len(t.Args))
		for i, arg := range t.Args[:len(args)-1] {
			args[i] = e.replace(arg, goals)
		}
		chain = append(chain, withArguments(t, args...))
	}
	for _, outer := range slices.Backward(chain) {
		outer.Args[len(outer.Args)-1] = t
		if t = outer; isFunction(outer) {
			function := outer.Args[1]
			if outer.Name == syntax.QuasiQuotation {
				function = madeUp(function, syntax.QuasiQuotation, function)
			}
			t = e.newVariable(outer)
			e.results = append(e.results, t)
			*goals = append(*goals, madeUp(outer, syntax.DotCall, outer.Args[0], function, t))
		}
	}
	return t
}
