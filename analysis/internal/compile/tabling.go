package compile

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// combined compiles the answer that a table makes of two answers which differ only in their moded arguments.
func (c *compiler) combined(p *program.Predicate, head []*term) *Goal {
	at := compound(p.Name)
	answer := make([]*syntax.Term, len(head))
	for i, arg := range head {
		answer[i] = &syntax.Term{Kind: syntax.Variable, Var: int32(arg.Var)}
	}
	older, newer := slices.Clone(answer), c.newVariables(at, len(head))
	index, copied := slices.Clone(answer), slices.Clone(newer)
	var choices []*syntax.Term
	for _, moded := range p.Aggregates {
		i, made := moded.Argument, c.newVariable(at)
		older[i], index[i], copied[i] = c.newVariable(at), compound(syntax.EmptyList), compound(syntax.EmptyList)
		choice := compound(";", compound("=", made, older[i]), compound("=", made, newer[i]))
		switch with := moded.With; {
		case moded.Sums:
			choice = compound("is", made, compound("+", older[i], newer[i]))
		case with.Arity == 3:
			choice = compound(with.Name, older[i], newer[i], made)
		case with.Arity == 2:
			either := compound(";", compound(with.Name, older[i], newer[i]), compound(";", compound(with.Name, newer[i], older[i]), compound("true")))
			choice = compound(",", either, choice)
		}
		// The table keeps the argument apart from the rest.
		choices = append(choices, choice, compound("copy_term", made, answer[i]))
	}
	indexes := []*syntax.Term{compound("$index", index...), compound("$index", copied...)}
	steps := []*syntax.Term{compound("copy_term", indexes...), compound(p.Name, older...), compound(p.Name, newer...), compound("=", indexes...)}
	body := and()
	for _, step := range append(steps, choices...) {
		body.Subgoals = append(body.Subgoals, c.opaque(step, p.Module, nil))
	}
	return body
}
