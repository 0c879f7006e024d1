package compile

import (
	"cmp"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// primitive compiles a built-in that neither a line nor a clause can describe.
type primitive func(c *compiler, source call) *Goal

// primitives apply wherever the program does not define the predicate itself; modelPrimitives apply
// only in the clauses that model built-ins.
var primitives, modelPrimitives map[program.Key]primitive

func init() {
	primitives, modelPrimitives = map[program.Key]primitive{}, map[program.Key]primitive{}
	define := func(table map[program.Key]primitive, arity int, rule primitive, names ...string) {
		for _, name := range names {
			table[program.Key{Name: name, Arity: arity}] = rule
		}
	}
	define(primitives, 0, always(And), "true", "otherwise")
	define(primitives, 0, always(Fail), "fail", "false")
	define(primitives, 1, (*compiler).once, "once", "$")
	define(primitives, 1, (*compiler).ignore, "ignore")
	define(primitives, 1, (*compiler).not, "not", `\+`)
	define(primitives, 2, (*compiler).inContext, "@")
	define(primitives, 2, (*compiler).forall, "forall")
	define(primitives, 3, (*compiler).catch, "catch", "catch_with_backtrace")
	define(primitives, 1, (*compiler).throw, "throw")
	define(primitives, 2, (*compiler).phrase, "phrase")
	define(primitives, 3, (*compiler).phrase, "phrase")
	define(primitives, 3, (*compiler).findall, "findall")
	define(primitives, 4, (*compiler).findall, "findall")
	define(primitives, 3, (*compiler).bagof, "bagof", "setof")

	define(primitives, 2, (*compiler).unify, "=")
	define(primitives, 2, (*compiler).unifyChecked, "unify_with_occurs_check")
	define(primitives, 2, (*compiler).notUnifiable, `\=`)
	define(primitives, 2, (*compiler).identical, "==")
	define(primitives, 2, (*compiler).compare, `\==`, "@<", "@>", "@=<", "@>=")
	for name, orders := range map[string]Orders{"<": less, "=<": less | equal, "=:=": equal, `=\=`: less | greater, ">=": equal | greater, ">": greater} {
		define(primitives, 2, comparison(orders), name)
	}
	define(primitives, 1, (*compiler).isVar, "var")
	define(primitives, 1, isBound(true), "nonvar")
	define(primitives, 1, isBound(false), "compound", "callable", "is_list", "is_dict")
	define(primitives, 1, isGroundTest(true), "ground")
	define(primitives, 1, isGroundTest(false), "atom", "atomic", "number", "integer", "float", "rational", "string", "is_stream")
	define(primitives, 2, (*compiler).copyTerm, "copy_term")

	for _, arity := range []int{1, 2} {
		define(primitives, arity, (*compiler).assert, "assert", "asserta", "assertz")
	}
	define(primitives, 1, (*compiler).retract, "retract")
	define(primitives, 1, (*compiler).compare, "retractall")
	define(primitives, 2, (*compiler).readClause, "clause")
	define(primitives, 3, (*compiler).readClause, "clause")
	define(primitives, 2, setGlobal(true), "b_setval", "nb_linkval")
	define(primitives, 2, setGlobal(false), "nb_setval")
	define(primitives, 2, (*compiler).getGlobal, "b_getval", "nb_getval", "nb_current")
	define(primitives, 3, setArgument(false), "setarg")
	define(primitives, 3, setArgument(true), "nb_setarg", "nb_linkarg")

	define(modelPrimitives, 0, always(Maybe), "$maybe")
	define(modelPrimitives, 1, onData(MakeGround, 0), "$ground")
	define(modelPrimitives, 1, onData(Mix, facts.Stored), "$any", "$copied")
	define(modelPrimitives, 1, onData(Delay, facts.Delayed), "$delay")
	define(modelPrimitives, 2, (*compiler).copyTerm, "$copy")
	define(modelPrimitives, 2, assignment(false), "$assign")
	define(modelPrimitives, 2, assignment(true), "$assign_lasting")
	define(modelPrimitives, 1, (*compiler).later, "$later")
	define(modelPrimitives, 1, func(c *compiler, s call) *Goal { return c.fresh(c.argument(s, 0)) }, "$fresh")
	define(modelPrimitives, 1, func(c *compiler, s call) *Goal { return c.reach(Reach, c.argument(s, 0)) }, "$reach")
	define(modelPrimitives, 1, func(c *compiler, s call) *Goal { return c.reach(Capture, c.argument(s, 0)) }, "$frames")
	define(modelPrimitives, 2, func(c *compiler, s call) *Goal { return c.same(c.argument(s, 0), c.argument(s, 1)) }, "$same")
}

func (c *compiler) argument(source call, i int) *term {
	return c.data(source.args[i], c.context(source.module))
}

func always(op Op) primitive {
	return func(*compiler, call) *Goal { return operation(op) }
}

func onData(op Op, doubt facts.Doubt) primitive {
	return func(c *compiler, source call) *Goal { return operation(op, c.argument(source, 0)).doubting(doubt) }
}

func (c *compiler) unify(source call) *Goal {
	c.aliases = c.aliases.Unified(source.args[0], source.args[1])
	return c.at(source, facts.Unify, operation(Unify, c.argument(source, 0), c.argument(source, 1)))
}

func (c *compiler) unifyChecked(source call) *Goal {
	return and(operation(Unify, c.argument(source, 0), c.argument(source, 1)))
}

func (c *compiler) notUnifiable(source call) *Goal {
	// The terms keep their constants, so that a clash in the text is seen.
	c.inspected(source.args[0])
	c.inspected(source.args[1])
	return c.negation(source, operation(Unify, convert(source.args[0], groundDepth), convert(source.args[1], groundDepth)))
}

func (c *compiler) identical(source call) *Goal {
	left, right := c.inspected(source.args[0]), c.inspected(source.args[1])
	return operation(Identical, left).with(Details{Others: variablesOf(right)}).narrowed(identicalShapes, left, right)
}

// compare compiles a built-in that only looks at its arguments.
func (c *compiler) compare(source call) *Goal {
	g := operation(Maybe)
	for _, arg := range source.args {
		g.Terms = append(g.Terms, c.inspected(arg))
	}
	return g
}

// Orders is a set of the ways in which two numbers may compare.
type Orders uint8

const (
	less Orders = 1 << iota
	equal
	greater
)

// OrderOf tells how two integers compare.
func OrderOf(a, b int) Orders { return 1 << (1 + cmp.Compare(a, b)) }

func comparison(orders Orders) primitive {
	return func(c *compiler, source call) *Goal {
		return &Goal{Op: Compare, Orders: orders, Terms: []*term{c.inspected(source.args[0]), c.inspected(source.args[1])}}
	}
}

// isClosure reports whether t stands for a closure that is certainly no variable.
func (c *compiler) isClosure(t *syntax.Term) bool {
	return t.Kind == syntax.Variable && c.closures[t.Var] != nil && c.closures[t.Var].closure.goal.Kind != syntax.Variable
}

func (c *compiler) isVar(source call) *Goal {
	if arg := source.args[0]; arg.Kind == syntax.Variable && !c.isClosure(arg) {
		return &Goal{Op: IsUnbound, Certain: true, Terms: []*term{c.inspected(arg)}}
	}
	return operation(Fail)
}

func isBound(certain bool) primitive {
	return func(c *compiler, source call) *Goal {
		if arg := source.args[0]; arg.Kind == syntax.Variable && !c.isClosure(arg) {
			return &Goal{Op: IsBound, Certain: certain, Terms: []*term{c.inspected(arg)}}
		}
		return operation(Maybe)
	}
}

func isGroundTest(certain bool) primitive {
	return func(c *compiler, source call) *Goal {
		return &Goal{Op: IsGround, Certain: certain, Terms: []*term{c.inspected(source.args[0])}}
	}
}

func (c *compiler) copyTerm(source call) *Goal {
	original, copied := c.argument(source, 0), c.temporary()
	name := and()
	if original.Kind != abstract.Variable {
		named := c.temporary()
		name, original = operation(Unify, named, original), named
	}
	return and(name, copyOf([]*term{original}, []*term{copied}), operation(Unify, copied, c.argument(source, 1)))
}

func apart(these *term, those abstract.Set, then, otherwise *Goal) *Goal {
	return &Goal{Op: If, Subgoals: []*Goal{operation(Apart, these).with(Details{Others: those}), then, otherwise}}
}
