package compile

import (
	"slices"
	"strconv"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// origin names the source clause that some code comes from.
type origin struct {
	kind      facts.VariantKind
	predicate program.PredicateID
	hash      uint64
	index     int
	// twin is set if the hash alone does not tell the clause from its siblings.
	twin bool
	// branchy is set if its predicate has more than maxWrappingClauses.
	branchy bool
}

func (o origin) appendKey(key []byte) []byte {
	key = appendName(appendName(key, string(o.predicate.Module)), o.predicate.Key.String())
	key = strconv.AppendUint(key, o.hash, 36)
	if o.branchy {
		key = append(key, '*')
	}
	if o.twin {
		key = strconv.AppendInt(append(key, '#'), int64(o.index), 10)
	}
	return key
}

// compiler holds what is known while one clause is compiled.
type compiler struct {
	linker *Linker
	origin origin
	clause *Clause
	// variables counts the source's variables and those made up since.
	variables int
	keepsHead bool
	// inBulk is set while a table is scanned, whose many names are not worth a question each.
	inBulk bool
	// source holds the clause's terms, and outside the variables that also occur in a clause around them.
	source  []*syntax.Term
	outside []int32

	// closures holds the variables that stand for a known closure, and modules those that stand for its module.
	closures map[int32]*value
	modules  map[int32]program.ModuleID
	// aliases holds the terms that variables have been unified with on every path to the current goal.
	aliases *goals.Values
	// constructions holds, likewise, the goals that have taken variables apart or built them.
	constructions *goals.Values
	// fills holds the checks that are due at the end of the current branch of a loop.
	fills []*Goal
	// prelude gives their values to the closure variables that are used as data.
	prelude []*Goal
	// opaqueDepth counts the enclosing goals that a cut does not get out of.
	opaqueDepth int
	// nesting counts the enclosing meta-calls, and tooDeep is set once that has passed maxNesting.
	nesting int
	tooDeep bool
	// followed counts the aliases being followed, which may lead round in a circle.
	followed int
	// callersModule is where the next goal's meta-arguments belong, if that is not the goal's own module:
	// under @/2, and in a module_transparent predicate.
	callersModule *program.ModuleID

	madeNames
}

func (c *compiler) ask(module program.ModuleID, about subject) *question {
	q := c.linker.ask(module, about)
	const recent = 16
	if !slices.Contains(c.clause.questions[max(0, len(c.clause.questions)-recent):], q) {
		c.clause.questions = append(c.clause.questions, q)
	}
	return q
}

func (c *compiler) temporary() *term {
	c.variables++
	return variable(c.variables - 1)
}

// newVariable makes up a variable for a translation of the term at.
func (c *compiler) newVariable(at *syntax.Term) *syntax.Term {
	return &syntax.Term{Kind: syntax.Variable, Name: "_", Var: int32(c.temporary().Var), ID: at.ID}
}

func (c *compiler) newVariables(at *syntax.Term, count int) []*syntax.Term {
	variables := make([]*syntax.Term, count)
	for i := range variables {
		variables[i] = c.newVariable(at)
	}
	return variables
}

func compound(name string, args ...*syntax.Term) *syntax.Term {
	if len(args) == 0 {
		return &syntax.Term{Kind: syntax.Atom, Name: name}
	}
	return &syntax.Term{Kind: syntax.Compound, Name: name, Args: args}
}

// data converts a term that the program may store, return or take apart.
func (c *compiler) data(t *syntax.Term, module program.ModuleID) *term {
	c.scan(t, module)
	return c.withExact(convert(t, groundDepth), t)
}

func (c *compiler) allData(terms []*syntax.Term, module program.ModuleID) []*term {
	converted := make([]*term, len(terms))
	for i, t := range terms {
		converted[i] = c.data(t, module)
	}
	return converted
}

// inspected converts a term that is only looked at, so that its names go nowhere.
func (c *compiler) inspected(t *syntax.Term) *term {
	if len(c.closures) > 0 {
		t.Walk(func(part *syntax.Term) bool {
			c.materialise(part)
			return true
		})
	}
	return convert(t, 0)
}

// alternative compiles a goal whose bindings do not hold for all that follows.
func (c *compiler) alternative(compile func() *Goal) *Goal {
	aliases, constructions := c.aliases, c.constructions
	defer func() { c.aliases, c.constructions = aliases, constructions }()
	return compile()
}

// opaque compiles a goal as call/N would run it, with its cuts local.
func (c *compiler) opaque(t *syntax.Term, module program.ModuleID, extra []*syntax.Term) *Goal {
	return c.sealed(goals.Read(c, t, module, extra, 0))
}

func (c *compiler) sealed(g *goals.Goal) *Goal {
	c.opaqueDepth++
	defer func() { c.opaqueDepth-- }()
	return c.path(g)
}

// undone compiles a goal whose bindings may be undone.
func (c *compiler) undone(t *syntax.Term, module program.ModuleID) *Goal {
	return c.alternative(func() *Goal { return c.opaque(t, module, nil) })
}

// maxNesting bounds the meta-calls that one clause has within each other, since each keeps all its goal as a term.
const maxNesting = 20

// metaCall compiles a goal of module that runs or stores its arguments, in the module that they belong to.
func (c *compiler) metaCall(module program.ModuleID, compile func(program.ModuleID) *Goal) *Goal {
	if c.tooDeep = c.tooDeep || c.nesting > maxNesting; c.tooDeep {
		return and()
	}
	c.nesting++
	defer func() { c.nesting-- }()
	if callers := c.callersModule; callers != nil {
		module, c.callersModule = *callers, nil
		defer func() { c.callersModule = callers }()
	}
	return compile(module)
}

// same unifies b with a term that is no variable and has just the variable occurrences of a.
func (c *compiler) same(a, b *term) *Goal {
	if b.Kind == abstract.Variable {
		return and(operation(Maybe), operation(Unify, b, tuple(a)))
	}
	link := c.temporary()
	return and(operation(Maybe), operation(Unify, link, tuple(a)), operation(Unify, link, b))
}

// unknownCall stands for a goal that may be any that the context module names in data, with its side effects.
func (c *compiler) unknownCall(context program.ModuleID, doubt facts.Doubt, args ...*term) *Goal {
	g := unseenCode(context, doubt, args...)
	if context != unknownModule {
		g.Cells = c.reads(Cell{context, NamedEffects})
	}
	return g
}

// unseenCode may call what the context module names in data too, but is assumed to assign to no term.
func unseenCode(context program.ModuleID, doubt facts.Doubt, args ...*term) *Goal {
	return operation(UnknownCall, args...).with(Details{Context: context}).doubting(doubt)
}

func (c *compiler) reads(cells ...Cell) []Cell {
	c.clause.cells = append(c.clause.cells, cells...)
	return cells
}

// context is the module whose names a goal of unknown meaning may have come from.
func (c *compiler) context(module program.ModuleID) program.ModuleID {
	if module == unknownModule {
		return c.origin.predicate.Module
	}
	return module
}
