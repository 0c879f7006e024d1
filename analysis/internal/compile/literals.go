package compile

import (
	"slices"
	"strconv"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// literals holds sharper rules for built-ins whose arguments are written out in the goal. A rule returns
// nil if they are not, and the built-in's model applies.
var literals map[program.Key]primitive

func init() {
	literals = map[program.Key]primitive{
		{Name: "arg", Arity: 3}:           (*compiler).literalArg,
		{Name: "=..", Arity: 2}:           (*compiler).literalUniv,
		{Name: "option", Arity: 3}:        (*compiler).literalOption,
		{Name: "main", Arity: 0}:          (*compiler).scriptMain,
		{Name: "indep", Arity: 2}:         (*compiler).independent,
		{Name: "format", Arity: 3}:        (*compiler).formatToSink,
		{Name: "term_to_atom", Arity: 2}:  (*compiler).writeOrRead,
		{Name: "term_string", Arity: 2}:   (*compiler).writeOrRead,
		{Name: "aggregate", Arity: 3}:     (*compiler).groupedAggregate,
		{Name: "aggregate", Arity: 4}:     (*compiler).groupedAggregate,
		{Name: "aggregate_all", Arity: 3}: (*compiler).literalCollection,
		{Name: "must_be", Arity: 2}:       (*compiler).literalTypeCheck,
		{Name: "is_of_type", Arity: 2}:    (*compiler).literalTypeCheck,
		{Name: "freeze", Arity: 2}:        (*compiler).suspends,
		{Name: "when", Arity: 2}:          (*compiler).suspends,
		{Name: "put_attr", Arity: 3}:      (*compiler).suspends,
		{Name: "put_attrs", Arity: 2}:     (*compiler).suspends,

		// These call goals that lie inside their data. A model could not tell whose names those are.
		{Name: syntax.DotCall, Arity: 3}:                orUnseen((*compiler).literalKey),
		{Name: "apply", Arity: 2}:                       orUnseen((*compiler).literalApply),
		{Name: "concurrent", Arity: 3}:                  orUnseen((*compiler).literalConcurrent),
		{Name: "first_solution", Arity: 3}:              orUnseen((*compiler).literalFirstSolution),
		{Name: "thread_create", Arity: 3}:               (*compiler).threadWithOptions,
		{Name: "on_signal", Arity: 3}:                   (*compiler).runsUnseen,
		{Name: "format_predicate", Arity: 2}:            (*compiler).runsUnseen,
		{Name: "prolog_listen", Arity: 2}:               (*compiler).runsUnseen,
		{Name: "prolog_listen", Arity: 3}:               (*compiler).runsUnseen,
		{Name: "call_continuation", Arity: 1}:           (*compiler).runsUnseen,
		{Name: "sgml_parse", Arity: 2}:                  (*compiler).runsUnseen,
		{Name: "arithmetic_expression_value", Arity: 2}: (*compiler).runsUnseen,
		{Name: "http_post", Arity: 4}:                   (*compiler).runsUnseen,
		{Name: "http_parameters", Arity: 3}:             (*compiler).runsUnseen,
		{Name: "broadcast", Arity: 1}:                   (*compiler).runsUnseenAside,
		{Name: "write_term", Arity: 2}:                  (*compiler).writesWithGoal,
		{Name: "write_term", Arity: 3}:                  (*compiler).writesWithGoal,
		{Name: "write_length", Arity: 3}:                (*compiler).writesWithGoal,
		{Name: "term_string", Arity: 3}:                 (*compiler).writesWithGoal,
		{Name: "print_message", Arity: 2}:               (*compiler).writesWithGoal,
		{Name: "html", Arity: 3}:                        markup(0, 1),
		{Name: "page", Arity: 4}:                        markup(0, 2),
		{Name: "reply_html_page", Arity: 2}:             markup(0, 2),
		{Name: "reply_html_page", Arity: 3}:             markup(1, 3),
	}
	const mostLambdaArguments = 7
	for extra := range mostLambdaArguments + 1 {
		literals[program.Key{Name: ">>", Arity: 2 + extra}] = (*compiler).runsUnseen
		literals[program.Key{Name: "/", Arity: 2 + extra}] = (*compiler).runsUnseen
	}
}

func orUnseen(rule primitive) primitive {
	return func(c *compiler, source call) *Goal {
		if g := rule(c, source); g != nil {
			return g
		}
		return c.runsUnseen(source)
	}
}

// runsUnseen compiles a built-in that may call whatever its arguments name.
func (c *compiler) runsUnseen(source call) *Goal {
	module := c.context(source.module)
	for _, arg := range source.args {
		c.noteCalled(arg, module)
	}
	return and(c.unknownCall(module, facts.VariableCall, c.allData(source.args, module)...))
}

// runsUnseenAside is runsUnseen for a built-in that undoes what those calls bind.
func (c *compiler) runsUnseenAside(source call) *Goal {
	return or(and(c.runsUnseen(source), operation(Fail)), and())
}

// instead compiles another built-in in the place of source, with no step of its own.
func (c *compiler) instead(source call, name string, args ...*syntax.Term) *Goal {
	source.name, source.args = name, args
	g := and(c.builtinCode(source, builtins.Lookup(name, len(args))))
	c.flowing(source, g)
	return g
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

// literalKey compiles Dict.Function, unless the function is one of the program's own.
func (c *compiler) literalKey(source call) *Goal {
	dict, function, value := source.args[0], source.args[1], source.args[2]
	switch {
	case function.Kind == syntax.Variable:
		// It is mostly a key, but may be bound to put(...).
		put := and(c.instead(source, "compound", function), c.instead(source, "put_dict", function, dict, value))
		return or(c.instead(source, "get_dict", function, dict, value), put)
	case function.Kind != syntax.Compound:
		return c.instead(source, "get_dict", function, dict, value)
	case function.Is("get", 1):
		return c.instead(source, "get_dict", function.Args[0], dict, value)
	case function.Is("get", 2):
		byDefault := operation(Unify, c.data(function.Args[1], c.context(source.module)), c.argument(source, 2))
		return or(c.instead(source, "get_dict", function.Args[0], dict, value), byDefault)
	case function.Is("put", 1):
		return c.instead(source, "put_dict", function.Args[0], dict, value)
	case function.Is("put", 2):
		added := function.Args[1]
		if path := function.Args[0]; path.Kind != syntax.Atom {
			// A path of keys makes the dicts that are missing, whose tags are unbound.
			added = &syntax.Term{Kind: syntax.Compound, Name: syntax.Dict, Args: []*syntax.Term{c.newVariable(path), added}, ID: added.ID}
		}
		return c.instead(source, "put_dict", function.Args[0], dict, added, value)
	}
	return nil
}

func (c *compiler) literalApply(source call) *Goal {
	extra, ok := source.args[1].Elements()
	if !ok {
		return nil
	}
	return and(c.opaque(source.args[0], source.module, extra))
}

// scriptMain compiles main/0 of library(main), which calls its caller's main/1 with the command line.
func (c *compiler) scriptMain(source call) *Goal {
	arguments := c.newVariable(&syntax.Term{ID: source.id})
	source.args = []*syntax.Term{arguments}
	own := c.ask(source.module, subject{topic: meaningOf, key: source.key()}).predicate
	if own.Module == unknownModule {
		return nil
	}
	return and(operation(MakeGround, convert(arguments, 0)), c.call(source, own))
}

// independent compiles a test that is certain to succeed where the terms cannot share.
func (c *compiler) independent(source call) *Goal {
	return and(apart(c.shown(source.args[0]), variablesOf(c.shown(source.args[1])), and(), operation(Maybe)))
}

// literalTypeCheck compiles must_be/2 with a type of library(error)'s own, whose test binds nothing.
func (c *compiler) literalTypeCheck(source call) *Goal {
	t, known := checkedType(source.args[0])
	if !known {
		return nil
	}
	g := and(operation(Maybe), c.hasType(source, t, source.args[1]))
	if !c.isClosure(source.args[1]) {
		g.Narrowings = append(g.Narrowings, Narrowing{Terms: []*term{convert(source.args[1], 0)}, Type: shapes.OfType(t, c.linker.portable)})
	}
	return g
}

func checkedType(written *syntax.Term) (*builtins.Type, bool) {
	if written.Is("list", 1) {
		element, known := checkedType(written.Args[0])
		return &builtins.Type{Name: "list", Args: []*builtins.Type{element}}, known
	}
	t, known := builtins.CheckedType(written.Name, len(written.Args))
	return t, known && written.Callable()
}

func (c *compiler) hasType(source call, t *builtins.Type, value *syntax.Term) *Goal {
	switch {
	case t == nil:
		return and()
	case t.IsGround():
		return c.ofType(operation(MakeGround, c.inspected(value)), value, t)
	}
	return c.ofType(and(c.instead(source, "nonvar", value)), value, t)
}

// suspends notes that the program has goals which a constraint solver may wake. See '$suspended'/1 in the models.
func (c *compiler) suspends(source call) *Goal {
	modelled := c.call(source, program.PredicateID{Module: modelModule, Key: source.key()})
	note := &syntax.Term{Kind: syntax.Compound, Name: "$suspended", ID: source.id}
	note.Args, source.module = []*syntax.Term{c.newVariable(note)}, modelModule
	return and(c.instead(source, "assertz", note), modelled)
}

func (c *compiler) literalOption(source call) *Goal {
	option := source.args[0]
	if option.Kind != syntax.Compound || len(option.Args) != 1 {
		return nil
	}
	byDefault := operation(Unify, c.data(option.Args[0], c.context(source.module)), c.argument(source, 2))
	return or(c.instead(source, "option", option, source.args[1]), byDefault)
}

// groupedAggregate compiles aggregate/3,4 in place, where bagof/3 can see which variables `^` quantifies.
// Whatever the aggregate, its result is made of numbers and of parts of the answers.
func (c *compiler) groupedAggregate(source call) *Goal {
	last := len(source.args) - 1
	template := &syntax.Term{Kind: syntax.Compound, Name: "-", Args: source.args[:last-1], ID: source.id}
	answers := c.newVariable(template)
	collected := c.instead(source, "bagof", template, source.args[last-1], answers)
	return and(collected, c.same(convert(answers, 0), tuple(c.argument(source, last), c.temporary())))
}

// literalCollection compiles a bag or a set of aggregate_all/3 in place, where the template keeps its structure.
func (c *compiler) literalCollection(source call) *Goal {
	aggregate, goal, result := source.args[0], source.args[1], source.args[2]
	switch {
	case aggregate.Is("bag", 1):
		return c.instead(source, "findall", aggregate.Args[0], goal, result)
	case aggregate.Is("set", 1):
		bag := c.newVariable(aggregate)
		return and(c.instead(source, "findall", aggregate.Args[0], goal, bag), c.instead(source, "sort", bag, result))
	}
	return nil
}

func (c *compiler) literalConcurrent(source call) *Goal {
	goals, ok := source.args[1].Elements()
	if !ok || len(goals) == 0 {
		return nil
	}
	if len(goals) == 1 {
		return and(c.opaque(goals[0], source.module, nil))
	}
	rest := joined("&", goals[1:], source.args[1].Args[1])
	return c.instead(source, "&", goals[0], rest)
}

func (c *compiler) literalFirstSolution(source call) *Goal {
	goals, ok := source.args[1].Elements()
	if !ok || len(goals) == 0 {
		return nil
	}
	template := c.argument(source, 0)
	collected, copies := c.collect(c.undone(joined(";", goals, source.args[1]), source.module), template)
	collected.Certain = true
	return and(collected, c.same(copies[0], tuple(template)))
}

// joined makes one goal of the goals of a list, with the IDs of the list's cells.
func joined(operator string, goals []*syntax.Term, list *syntax.Term) *syntax.Term {
	if len(goals) == 1 {
		return goals[0]
	}
	first := &syntax.Term{Kind: syntax.Compound, Name: "call", Args: goals[:1], ID: list.ID}
	return &syntax.Term{Kind: syntax.Compound, Name: operator, ID: list.ID, Args: []*syntax.Term{first, joined(operator, goals[1:], list.Args[1])}}
}

// threadWithOptions compiles thread_create/3, whose option at_exit(Goal) calls a copy of Goal.
func (c *compiler) threadWithOptions(source call) *Goal {
	created := c.instead(source, "thread_create", source.args[:2]...)
	options, ok := source.args[2].Elements()
	if ok && !slices.ContainsFunc(options, func(t *syntax.Term) bool { return !t.Callable() || t.Name == "at_exit" }) {
		return created
	}
	source.args = source.args[2:]
	return and(c.runsUnseenAside(source), created)
}

// formatToSink keeps the arguments of format/3 away from the model of sinks, so that they stay unbound.
func (c *compiler) formatToSink(source call) *Goal {
	c.scan(source.args[2], c.context(source.module))
	return c.instead(source, "normalize_space", source.args[:2]...)
}

// writeOrRead compiles a built-in that writes a term, binding nothing in it, if its text is unbound.
func (c *compiler) writeOrRead(source call) *Goal {
	writes, read := c.instead(source, "var", source.args[1]), operation(Mix, c.argument(source, 0)).doubting(facts.Stored)
	return and(&Goal{Op: If, Subgoals: []*Goal{writes, and(), read}}, operation(MakeGround, c.argument(source, 1)))
}

// formatted adds to a built-in that takes a template the goals that `~@` calls, whose bindings are undone.
func (c *compiler) formatted(source call, g *Goal) *Goal {
	if !builtins.CallsWhileWriting(source.args[len(source.args)-2]) {
		return g
	}
	source.args = source.args[len(source.args)-1:]
	return and(c.runsUnseenAside(source), g)
}

func (c *compiler) writesWithGoal(source call) *Goal {
	if !builtins.CallsWhileWriting(source.args[len(source.args)-1]) {
		return nil
	}
	return c.runsUnseen(source)
}

// markup compiles a predicate of library(http/html_write) whose arguments from first up to end are HTML
// terms. Each `\Rule` that is written out is called, and any variable may hold more of them.
func markup(first, end int) primitive {
	return func(c *compiler, source call) *Goal {
		module, context := c.context(source.module), unknownModule
		touched := c.allData(slices.Concat(source.args[:first], source.args[end:]), module)
		var rules []*Goal
		for _, spec := range source.args[first:end] {
			spec.Walk(func(t *syntax.Term) bool {
				switch {
				case t.Is(`\`, 1) && t.Args[0].Callable() && !goals.IsGrammarOnly(t.Args[0]):
					called, variables := c.callWithAnything(t.Args[0], source.module, "//")
					rules, touched = append(rules, called), append(touched, variables)
				case t.Kind == syntax.Variable || t.Is(":", 2) || t.Is("-", 2) && builtins.CallsWhileWriting(t.Args[0]):
					c.noteCalled(t, module)
					context, touched = module, append(touched, c.data(t, module))
				default:
					return true
				}
				return false
			})
		}
		return and(c.unknownCall(context, facts.VariableCall, touched...), and(rules...))
	}
}
