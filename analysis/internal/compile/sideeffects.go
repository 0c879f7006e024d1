package compile

import (
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// storedClause is a term that names a clause of the database.
type storedClause struct {
	// predicate has the Key AnyPredicate if the head is a variable, and no Module if that is unknown.
	predicate  program.PredicateID
	head, body *syntax.Term
	// whole is set if head is all that there is, and is a variable that may hold a rule.
	whole bool
	// qualifiers holds the variables that stand for modules.
	qualifiers []*term
}

func (c *compiler) storedClause(t *syntax.Term, module program.ModuleID) (stored storedClause) {
	for followed := 0; ; {
		switch alias := c.alias(t); {
		case alias != nil && followed < goals.MaxFollowed:
			t = alias
			followed++
		case t.Is(":", 2):
			stored.qualifiers = append(stored.qualifiers, c.inspected(t.Args[0]))
			module = c.Qualifier(module, t.Args[0])
			t = t.Args[1]
		case (t.Is(":-", 2) || t.Is("=>", 2)) && stored.body == nil:
			t, stored.body = t.Args[0], t.Args[1]
		default:
			stored.head, stored.whole = t, !t.Callable() && stored.body == nil
			stored.predicate = c.storedPredicate(t, module)
			return stored
		}
	}
}

func (c *compiler) storedPredicate(head *syntax.Term, module program.ModuleID) program.PredicateID {
	if !head.Callable() {
		// A predicate that is told its caller's module may store into any.
		own := c.origin.predicate
		if own.Module == modelModule || own.Name != "" &&
			strings.Trim(c.ask(own.Module, subject{topic: signatureOf, key: own.Key}).meta, string(plainArgument)) != "" {
			module = unknownModule
		}
		return program.PredicateID{Module: module, Key: AnyPredicate}
	}
	key := program.Key{Name: head.Name, Arity: len(head.Args)}
	if meaning := c.ask(module, subject{topic: meaningOf, key: key}); meaning.predicate.Module != unknownModule {
		return meaning.predicate
	}
	return ownID(program.PredicateID{Module: module, Key: key})
}

func (c *compiler) assert(source call) *Goal {
	module := c.context(source.module)
	stored := c.storedClause(source.args[0], source.module)
	details := Details{Cells: []Cell{{stored.predicate.Module, stored.predicate.Key}}}
	if stored.whole || stored.body != nil && !stored.body.Is("true", 0) {
		details.Bits = HasRules
	}
	if stored.body != nil {
		c.scan(stored.body, module)
		c.noteCalled(stored.body, module)
	}
	arguments := stored.head.Args
	if !stored.head.Callable() {
		arguments = []*syntax.Term{stored.head}
		c.noteCalled(stored.head, module)
	}
	head := &term{Kind: abstract.Compound, Name: stored.predicate.Name, Args: c.allData(arguments, module)}
	if details.storing(head); !stored.head.Callable() {
		details.Head, details.Whole = head.Args[0], stored.whole
		c.clause.dispatches = true
	}
	store := (&Goal{Op: Store}).with(details)
	if len(source.args) == 1 {
		return store
	}
	return and(store, operation(MakeGround, c.inspected(source.args[1])))
}

func (d *Details) storing(head *term) {
	d.Head = head
	for _, arg := range head.Args {
		d.Arguments = append(d.Arguments, variablesOf(arg))
	}
}

// load unifies args with the head of a clause that the program has asserted.
func (c *compiler) load(id program.PredicateID, args []*term) *Goal {
	id = ownID(id)
	details := Details{Context: id.Module}
	details.Cells = c.reads(
		Cell{id.Module, NamedEffects}, Cell{id.Module, id.Key}, Cell{id.Module, AnyPredicate},
		Cell{unknownModule, id.Key}, AnyClause)
	details.storing(&term{Kind: abstract.Compound, Name: id.Name, Args: args})
	return (&Goal{Op: Load}).with(details).doubting(facts.Stored)
}

func (c *compiler) retract(source call) *Goal {
	return c.read(c.storedClause(source.args[0], source.module), source)
}

func (c *compiler) readClause(source call) *Goal {
	stored := c.storedClause(source.args[0], source.module)
	stored.body, stored.whole = source.args[1], false
	g := c.read(stored, source)
	if len(source.args) == 3 {
		return and(g, operation(MakeGround, c.inspected(source.args[2])))
	}
	return g
}

// read unifies a clause term with a clause of the database, without running it.
func (c *compiler) read(stored storedClause, source call) *Goal {
	id, module := stored.predicate, c.context(source.module)
	var body []*term
	readsRules := stored.whole || stored.body != nil && !stored.body.Is("true", 0)
	if stored.body != nil {
		body = append(body, c.inspected(stored.body))
	}
	qualifiers := operation(MakeGround, stored.qualifiers...)
	declared := id.Key != AnyPredicate && id.Module != unknownModule &&
		c.ask(id.Module, subject{topic: meaningOf, key: id.Key}).predicate == id
	if !declared {
		if readsRules && !c.linker.scope(module).outsideWorkspace() {
			c.escapes().Modules = append(c.escapes().Modules, module)
		}
		return and(qualifiers, operation(Mix, append(body, c.inspected(stored.head))...).doubting(facts.Stored))
	}
	var args []*term
	for _, arg := range stored.head.Args {
		args = append(args, c.inspected(arg))
	}
	g := c.load(id, args)
	shown := c.ask(id.Module, subject{topic: storedIn, key: id.Key})
	g.Bits, g.Others = CellBits(shown.number), variablesOf(body...)
	// The names in the clauses that the source shows are data from here on.
	if shown.text != "" {
		c.escape([]program.PredicateID{id})
	}
	if readsRules && g.Bits&HasRules != 0 {
		c.escapes().Modules = append(c.escapes().Modules, id.Module)
	}
	return and(qualifiers, g)
}

// GlobalFunctor wraps the value of a global variable, as if that were a predicate.
const GlobalFunctor = "$global"

func setGlobal(links bool) primitive {
	return func(c *compiler, source call) *Goal {
		name, value := source.args[0], c.argument(source, 1)
		details := Details{Cells: []Cell{AnyGlobal}}
		if details.storing(&term{Kind: abstract.Compound, Name: GlobalFunctor, Args: []*term{value}}); name.Kind == syntax.Atom {
			details.Cells[0] = globalCell(name.Name)
			c.escapes().globals = append(c.escapes().globals, details.Cells[0].Key.Name)
		}
		g := and(operation(MakeGround, c.inspected(name)), (&Goal{Op: Store}).with(details))
		if links {
			g.Subgoals = append(g.Subgoals, operation(Expose, value))
		}
		return g
	}
}

func (c *compiler) getGlobal(source call) *Goal {
	name, g := source.args[0], c.reach(Reach, c.argument(source, 1))
	// The system sets the variables whose names start with a dollar.
	if name.Kind == syntax.Atom && !strings.HasPrefix(name.Name, "$") {
		g.Subgoals[0].with(Details{Cells: c.reads(setterCell(name.Name), globalCell(name.Name), AnyGlobal)})
	}
	return and(operation(MakeGround, c.inspected(name)), g)
}

func (c *compiler) reach(op Op, t *term) *Goal {
	found := c.temporary()
	return and(operation(op, found).doubting(facts.Assignment), operation(Unify, found, t))
}

func setArgument(lasting bool) primitive {
	return func(c *compiler, source call) *Goal {
		position := operation(MakeGround, c.inspected(source.args[0]))
		source.args = source.args[1:]
		return and(position, assignment(lasting)(c, source))
	}
}

func assignment(lasting bool) primitive {
	return func(c *compiler, source call) *Goal {
		target := source.args[0]
		details := Details{Lasting: lasting, Others: variablesOf(c.inspected(target)), target: convert(target, 1), local: c.isMadeHere(target)}
		return operation(Assign, c.argument(source, 1)).with(details).doubting(facts.Assignment)
	}
}
