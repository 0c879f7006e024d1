package compile

import (
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// lambda compiles the call of a lambda, whose variables are those of inner.
func (c *compiler) lambda(inner *value, args []*syntax.Term) *Goal {
	t, module := inner.closure.goal, inner.closure.module
	parts := goals.SplitLambda(t)
	free, parameters, body := parts.Free, parts.Parameters, parts.Body
	if body == nil || len(parameters) > len(args) {
		return c.unseen(call{t.ID, module, "call", append([]*syntax.Term{t}, args...)}, facts.Variable)
	}
	steps := []*Goal{c.enterLambda(inner, free)}
	// The closures in the lambda can be used as data only once they are copied.
	before := len(c.prelude)
	for i, parameter := range parameters {
		steps = append(steps, operation(Unify, c.data(parameter, c.context(module)), convert(args[i], 0)))
	}
	steps = append(steps, c.opaque(body, module, args[len(parameters):]))
	copied := and(c.prelude[before:]...)
	c.prelude = c.prelude[:before:before]
	return and(steps[0], copied, and(steps[1:]...))
}

// enterLambda gives the head variables of its own, and the lambda's variables their values. One that is
// not declared free is a copy of its value if the lambda is interpreted, and new if it is compiled.
func (c *compiler) enterLambda(inner *value, free *syntax.Term) *Goal {
	outer := c.instantiate(inner.closure, false)
	var freeVariables, from, to []*term
	isFree := map[int32]bool{}
	if free != nil {
		free.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable {
				isFree[t.Var] = true
			}
			return true
		})
	}
	for i, s := range inner.closure.slots {
		if isFree[s.variable] {
			outer.parts[i] = inner.parts[i]
			freeVariables = append(freeVariables, inner.parts[i].leaves()...)
		} else if s.shared {
			from, to = append(from, outer.parts[i].leaves()...), append(to, inner.parts[i].leaves()...)
		}
	}
	c.clause.Head[0] = outer.view()
	if len(from) == 0 {
		return and()
	}
	// The free variables are copied along and unified with their copies, which keeps what they share with the rest.
	var restore []*Goal
	for _, v := range freeVariables {
		copied := c.temporary()
		from, to = append(from, v), append(to, copied)
		restore = append(restore, operation(Unify, copied, v))
	}
	targets := make([]*term, len(to))
	var assign []*Goal
	for i := range to {
		targets[i] = c.temporary()
		assign = append(assign, operation(Unify, to[i], targets[i]))
	}
	interpreted := and(copyOf(from, targets), and(assign...), and(restore...))
	if inner.closure.goal.Name != ">>" && inner.closure.goal.Name != "/" {
		return interpreted
	}
	return or(interpreted, and())
}

func (p part) leaves() (variables []*term) {
	if p.nested == nil {
		return []*term{p.variable}
	}
	for _, inner := range p.nested.parts {
		variables = append(variables, inner.leaves()...)
	}
	return variables
}

// copyOf makes the new variables to a copy of the distinct variables from.
func copyOf(from, to []*term) *Goal {
	return (&Goal{Op: Copy}).with(Details{From: numbers(from), To: numbers(to)})
}

func numbers(variables []*term) []int {
	all := make([]int, len(variables))
	for i, v := range variables {
		all[i] = v.Var
	}
	return all
}

// grammarBody compiles a grammar body between two lists.
func (c *compiler) grammarBody(body *syntax.Term, module program.ModuleID, s0, s *syntax.Term) *Goal {
	if !goals.IsGrammarOnly(body) {
		return c.opaque(body, module, []*syntax.Term{s0, s})
	}
	return c.opaque(grammar.Body(body, s0, s, c.newVariable), module, nil)
}
