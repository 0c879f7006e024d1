package code

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/builtins"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
	"prolog-shlsp/internal/syntax"
)

// literals holds sharper rules for built-ins whose arguments are written out in the goal. A rule returns
// nil if they are not, and the built-in's model applies.
var literals map[program.Key]primitive

func init() {
	literals = map[program.Key]primitive{
		{Name: "arg", Arity: 3}:            (*compiler).literalArg,
		{Name: "=..", Arity: 2}:            (*compiler).literalUniv,
		{Name: syntax.DotCall, Arity: 3}:   (*compiler).literalKey,
		{Name: "option", Arity: 3}:         (*compiler).literalOption,
		{Name: "concurrent", Arity: 3}:     (*compiler).literalConcurrent,
		{Name: "first_solution", Arity: 3}: (*compiler).literalFirstSolution,
		{Name: "thread_create", Arity: 3}:  (*compiler).literalThreadOptions,
	}
}

// elements returns the elements of a list that is written out to its end.
func elements(list *syntax.Term) (all []*syntax.Term, ok bool) {
	for ; list.Is(syntax.ListCell, 2); list = list.Args[1] {
		all = append(all, list.Args[0])
	}
	return all, list.Is(syntax.EmptyList, 0)
}

// instead compiles another built-in in the place of source, with no step of its own.
func (c *compiler) instead(source call, name string, args ...*syntax.Term) *Goal {
	source.name, source.args = name, args
	return and(c.builtinCode(source, builtins.Lookup(name, len(args))))
}

func (c *compiler) literalArg(source call) *Goal {
	position, err := strconv.Atoi(source.args[0].Name)
	whole := source.args[1]
	if source.args[0].Kind != syntax.Integer || err != nil || position < 1 || position > len(whole.Args) {
		return nil
	}
	return and(operation(Unify, c.data(whole.Args[position-1], c.context(source.module)), c.argument(source, 2)))
}

// literalUniv keeps apart the arguments of a term that =../2 builds or takes apart.
func (c *compiler) literalUniv(source call) *Goal {
	list := source.args[1]
	if !list.Is(syntax.ListCell, 2) {
		return nil
	}
	module := c.context(source.module)
	name := operation(MakeGround, c.data(list.Args[0], module))
	return and(name, c.same(c.data(list.Args[1], module), c.argument(source, 0)))
}

func (c *compiler) literalKey(source call) *Goal {
	if key := source.args[1]; key.Kind == syntax.Atom || key.Kind == syntax.Integer {
		return c.instead(source, "get_dict", key, source.args[0], source.args[2])
	}
	return nil
}

func (c *compiler) literalOption(source call) *Goal {
	option := source.args[0]
	if option.Kind != syntax.Compound || len(option.Args) != 1 {
		return nil
	}
	byDefault := operation(Unify, c.data(option.Args[0], c.context(source.module)), c.argument(source, 2))
	return or(c.instead(source, "option", option, source.args[1]), byDefault)
}

func (c *compiler) literalConcurrent(source call) *Goal {
	goals, ok := elements(source.args[1])
	if !ok || len(goals) < 2 {
		return nil
	}
	rest := joined("&", goals[1:], source.args[1].Args[1])
	return c.instead(source, "&", goals[0], rest)
}

func (c *compiler) literalFirstSolution(source call) *Goal {
	goals, ok := elements(source.args[1])
	if !ok || len(goals) == 0 {
		return nil
	}
	template := c.argument(source, 0)
	collected, copies := c.collect(c.undone(joined(";", goals, source.args[1]), source.module), template)
	collected.Certain = true
	return and(collected, c.same(copies[0], template))
}

// joined makes one goal of the goals of a list, with the IDs of the list's cells.
func joined(operator string, goals []*syntax.Term, list *syntax.Term) *syntax.Term {
	if len(goals) == 1 {
		return goals[0]
	}
	first := &syntax.Term{Kind: syntax.Compound, Name: "call", Args: goals[:1], ID: list.ID}
	return &syntax.Term{Kind: syntax.Compound, Name: operator, ID: list.ID, Args: []*syntax.Term{first, joined(operator, goals[1:], list.Args[1])}}
}

func (c *compiler) literalThreadOptions(source call) *Goal {
	options, ok := elements(source.args[2])
	if !ok || slices.ContainsFunc(options, func(t *syntax.Term) bool { return !t.Callable() || t.Name == "at_exit" }) {
		return nil
	}
	return c.instead(source, "thread_create", source.args[:2]...)
}

// formatted adds to a built-in that takes a template the goals that `~@` calls.
func (c *compiler) formatted(source call, g *Goal) *Goal {
	template := source.args[len(source.args)-2]
	if !strings.Contains(template.Name, "~@") || template.Kind != syntax.Text && template.Kind != syntax.Atom {
		return g
	}
	return and(c.unknownCall(c.context(source.module), facts.VariableCall, c.argument(source, len(source.args)-1)), g)
}
