package implied

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// Hook is a clause of term_expansion or goal_expansion, taken apart.
type Hook struct {
	Input *syntax.Term
	// Body has an answer for each time that Outputs are made.
	Body *syntax.Term
	// Outputs holds the clauses that it makes, or the one goal, as far as they are written out.
	Outputs []*syntax.Term
	// variables counts those of the clause.
	variables  int
	bindsInput bool
}

// The scopes of the parts: the hook's variables when the made clause runs and when it is made, and then each input's.
const (
	running = 1 + iota
	loading
	firstInput
)

// NewHook reads a clause whose input comes first, and whose output starts the second half of its arguments.
func NewHook(clause *program.Clause, ofGoals bool) Hook {
	head := clause.Head
	h := Hook{Input: head.Args[0], Body: clause.Body, variables: len(clause.Variables)}
	if h.Body == nil {
		h.Body = terms.Make(head, "true")
	}
	output := h.resolve(head, head.Args[len(head.Args)/2], ofGoals)
	if h.Outputs = []*syntax.Term{output}; !ofGoals {
		h.Outputs = slices.Collect(terms.Members(output))
	}
	h.bindsInput = ofGoals && h.mayBindInput()
	return h
}

// resolve follows an output that the body only sets, with =/2 or with findall/3.
func (h *Hook) resolve(head, output *syntax.Term, ofGoals bool) *syntax.Term {
	if output.Kind != syntax.Variable || len(variablesIn(head, h.Body)[output.Var]) != 2 {
		return output
	}
	isOutput := func(t *syntax.Term) bool { return t.Kind == syntax.Variable && t.Var == output.Var }
	goals := terms.Operands(h.Body, ",")
	for i, goal := range goals {
		switch {
		case goal.Is("=", 2) && isOutput(goal.Args[0]):
			goals[i] = terms.Make(goal, "true")
			h.Body = terms.Conjunction(goals)
			return goal.Args[1]
		case goal.Is("findall", 3) && isOutput(goal.Args[2]) && !ofGoals:
			// With no answer, the hook still goes on to the later goals. It is itself analysed for that.
			h.Body = terms.Conjunction(append(goals[:i], terms.Make(goal, "call", goal.Args[1])))
			return goal.Args[0]
		}
	}
	return output
}

// MayBind reports whether the hook may bind a variable of a goal that it expands, and so change the whole clause.
func (h Hook) MayBind(goal *syntax.Term) (hasVariable bool) {
	if h.bindsInput || !covers(h.Input, goal) {
		goal.Walk(func(t *syntax.Term) bool {
			hasVariable = hasVariable || t.Kind == syntax.Variable
			return !hasVariable
		})
	}
	return hasVariable
}

// covers reports whether t has structure wherever pattern has.
func covers(pattern, t *syntax.Term) bool {
	return pattern.Kind == syntax.Variable || t.Kind != syntax.Variable && slices.EqualFunc(pattern.Args, t.Args, covers)
}

// mayBindInput reports whether a variable of the input occurs in it twice, or in a goal of the body that is no test.
func (h Hook) mayBindInput() (binds bool) {
	inputs := variablesIn(h.Input)
	for _, occurrences := range inputs {
		binds = binds || len(occurrences) > 1
	}
	terms.Goals(h.Body, func(called terms.Goal) {
		for v := range variablesIn(called.Term) {
			binds = binds || inputs[v] != nil && !called.Builtin().Does(builtins.Tests)
		}
	})
	return binds
}

// variablesIn lists the occurrences of each variable.
func variablesIn(all ...*syntax.Term) map[int32][]*syntax.Term {
	found := map[int32][]*syntax.Term{}
	for _, t := range all {
		t.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable {
				found[t.Var] = append(found[t.Var], t)
			}
			return true
		})
	}
	return found
}

// Use is a hook as it applies in one module.
type Use struct {
	Hook
	// Module is where Body runs, or "" if that is the module at hand.
	Module string
	// Inputs holds the sentences that a term expansion is given. A goal expansion may be given anything.
	Inputs []*syntax.Term
}

// solve writes goals that bind the variables of made as the hook does when it makes that term.
func (u Use) solve(parts Parts, made *syntax.Term, boundBy ...*syntax.Term) string {
	bound, occurring := variablesIn(boundBy...), variablesIn(made)
	var shared []*syntax.Term
	for _, v := range slices.Sorted(maps.Keys(occurring)) {
		if bound[v] != nil {
			shared = append(shared, occurring[v][0])
		}
	}
	if len(shared) == 0 {
		return "true"
	}
	body, inputs := u.Body, numbered("I", len(u.Inputs))
	if u.Module != "" {
		body = terms.Make(body, ":", terms.Make(body, u.Module), body)
	}
	for i, input := range u.Inputs {
		parts[inputs[i]] = Part{input, firstInput + i}
	}
	values := terms.Make(made, "values", shared...)
	parts["Values"], parts["Found"] = Part{values, running}, Part{values, loading}
	parts["Input"], parts["Body"] = Part{u.Input, loading}, Part{body, loading}
	given := "'$any'(Input)"
	if len(inputs) > 0 {
		given = "(Input = " + strings.Join(inputs, " ; Input = ") + ")"
	}
	return "findall(Found, (" + given + ", Body), All), '$member'(Values, All)"
}

// Goal returns a clause for the predicate of the goals that are expanded, which runs what they become.
func (u Use) Goal(key program.Key) *program.Clause {
	parts := Parts{"Goal": {u.Input, running}, "Output": {u.Outputs[0], running}}
	solve := u.solve(parts, terms.Make(u.Input, "-", u.Input, u.Outputs[0]), u.Body)
	if u.Input.Is(key.Name, key.Arity) {
		return clauseFor("", parts, "Goal :- %s, call(Output)", solve)
	}
	head := withArguments(own, numbered("A", key.Arity))
	return clauseFor(key.Name, parts, "%s :- (Goal = %[1]s ; Goal = _:%[1]s), %s, call(Output)", head, solve)
}

// Written returns the clause that an output stands for, or nil if the output does not show its predicate.
func (u Use) Written(output *syntax.Term) *program.Clause {
	if output.Is("-->", 2) {
		names := make([]string, u.variables)
		translated, err := grammar.Rule(output, grammar.Variables(&names))
		if err != nil {
			return nil
		}
		output = translated
	}
	head, body := output, terms.Make(output, "true")
	if output.Is(":-", 2) {
		head, body = output.Args[0], output.Args[1]
	}
	if !head.Callable() || slices.Contains([]string{":", ":-", "?-", "=>", "==>", ","}, head.Name) {
		return nil
	}
	parts := Parts{"Head": {head, running}, "Goals": {body, running}}
	return clauseFor("", parts, "Head :- %s, call(Goals)", u.solve(parts, output, u.Input, u.Body))
}

// Computed returns a clause for key that stands for those which an output may turn out to hold.
func (u Use) Computed(output *syntax.Term, key program.Key) *program.Clause {
	parts := Parts{"Output": {output, running}}
	args := numbered("A", key.Arity)
	rules := "(Clause = (Left :- Goals) ; Clause = (Left => Goals)), (Left = Head ; Left = _:Head ; Left = (Head, Guard), Guard), Goals"
	if key.Arity >= 2 {
		short, state := args[:key.Arity-2], args[key.Arity-2:]
		rules += fmt.Sprintf(` ; Clause = (Left --> Goals), Short = %s,
			((Left = Short ; Left = _:Short), phrase(Goals, %s, %s) ; Left = (Short, Back), phrase(Goals, %[2]s, Rest), phrase(Back, %[3]s, Rest))`,
			withArguments(own, short), state[0], state[1])
	}
	return clauseFor(key.Name, parts, `%s :- Head = %[1]s, %s,
		(Item = Output ; '$member'(Item, Output) ; '$member'(Inner, Output), '$member'(Item, Inner)),
		(Clause = Item ; Item = _:Clause), (Clause = Head ; %s)`,
		withArguments(own, args), u.solve(parts, output, u.Input, u.Body), rules)
}

// Nothing returns a clause that adds no answer to key.
func Nothing(key program.Key) *program.Clause {
	return clauseFor(key.Name, nil, "%s :- fail", withArguments(own, numbered("A", key.Arity)))
}

// Expanded returns a copy of a clause in which each goal may also run as one of its alternatives, which are clauses
// for that goal. The variables of the bound goals may be anything from the start. It is nil if some term has
// alternatives and may or may not be a goal.
func Expanded(clause *program.Clause, bound []*syntax.Term, alternatives func(goal *syntax.Term) []*program.Clause) *program.Clause {
	parts, certain := Parts{"Head": {clause.Head, running}}, true
	hole := func(t *syntax.Term, scope int) *syntax.Term {
		name := fmt.Sprint("Hole", len(parts))
		parts[name] = Part{t, scope}
		return &syntax.Term{Kind: syntax.Variable, Name: name, Var: holeVariable}
	}
	var expand func(goal *syntax.Term) *syntax.Term
	expand = func(goal *syntax.Term) *syntax.Term {
		if !goal.Callable() {
			return goal
		}
		expanded, builtin := new(*goal), builtins.Lookup(goal.Name, len(goal.Args))
		expanded.Args = slices.Clone(goal.Args)
		for i, arg := range goal.Args {
			if builtin != nil && (builtin.Arguments[i].Meta == "0" || builtin.Arguments[i].Meta == "^") {
				expanded.Args[i] = expand(arg)
			} else if builtin == nil || builtin.Arguments[i].Meta != "" {
				arg.Walk(func(t *syntax.Term) bool {
					certain = certain && (!t.Callable() || alternatives(t) == nil)
					return certain
				})
			}
		}
		for _, other := range alternatives(goal) {
			scope := firstInput + len(parts)
			instead := terms.Make(goal, ",", terms.Make(goal, "=", goal, hole(other.Head, scope)), hole(other.Body, scope))
			expanded = terms.Make(goal, ";", instead, terms.Make(goal, "call", expanded))
		}
		return expanded
	}
	if parts["Goals"] = (Part{expand(clause.Body), running}); !certain {
		return nil
	}
	parts["Bound"] = Part{terms.Make(clause.Head, "bound", bound...), running}
	return clauseFor("", parts, "Head :- '$any'(Bound), call(Goals)")
}
