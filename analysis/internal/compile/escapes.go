package compile

import (
	"regexp"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A goal that is only known at run time may call any predicate whose name the program has as data,
// or can build. This file finds those names.

func (c *compiler) escapes() *Escapes {
	if c.clause.Escapes == nil {
		c.clause.Escapes = &Escapes{}
	}
	return c.clause.Escapes
}

func (c *compiler) escape(predicates []program.PredicateID) {
	for _, id := range predicates {
		if !c.escaped[id] {
			setEntry(&c.escaped, id, true)
			c.escapes().Predicates = append(c.escapes().Predicates, id)
		}
	}
}

func mergeEscapes(a, b *Escapes) *Escapes {
	if a == nil || b == nil {
		if a == nil {
			return b
		}
		return a
	}
	return &Escapes{
		Predicates: slices.Concat(a.Predicates, b.Predicates), Modules: slices.Concat(a.Modules, b.Modules),
		Asserts: slices.Concat(a.Asserts, b.Asserts), Indirect: a.Indirect || b.Indirect,
		globals: slices.Concat(a.globals, b.globals), effects: a.effects | b.effects,
	}
}

// scan notes the names in a term that is used as data.
func (c *compiler) scan(t *syntax.Term, module program.ModuleID) {
	t.Walk(func(part *syntax.Term) bool {
		if known := c.materialise(part); known != nil {
			c.leak(known.closure)
		}
		if part.Is(":", 2) {
			if target := c.Qualifier(module, part.Args[0]); target != unknownModule && target != module {
				c.scan(part.Args[1], target)
				return false
			}
		}
		c.scanName(part, module)
		return true
	})
}

// leak notes the names in a closure that is used as data.
func (c *compiler) leak(leaked *closure) {
	if c.leaked[leaked] {
		return
	}
	setEntry(&c.leaked, leaked, true)
	// The goal's variables are another clause's, so they must not be taken for this one's closures.
	closures, modules := c.closures, c.modules
	c.closures, c.modules = nil, nil
	module := leaked.module
	if module == unknownModule {
		module = leaked.origin.predicate.Module
	}
	c.scan(leaked.goal, module)
	c.closures, c.modules = closures, modules
	for _, s := range leaked.slots {
		if s.nested != nil {
			c.leak(s.nested)
		}
	}
}

func (c *compiler) scanName(t *syntax.Term, module program.ModuleID) {
	// A library cannot name the workspace's predicates, and its own are not reported.
	if !t.Callable() || t.Name == syntax.ListCell || t.Name == syntax.EmptyList || c.linker.scope(module).outsideWorkspace() {
		return
	}
	if effects, ok := namedEffects()[t.Name]; ok {
		escapes := c.escapes()
		if effects.assigns {
			escapes.effects |= effectBits(Assigns, true)
		}
		if effects.reaches {
			escapes.effects |= effectBits(Reaches, false)
		}
		if effects.asserts && !slices.Contains(escapes.Asserts, module) {
			escapes.Asserts = append(escapes.Asserts, module)
		}
	}
	if runsGoals(t) {
		c.escapes().Indirect = true
	}
	if c.inBulk {
		c.escape(c.linker.named(module, t.Name))
	} else {
		c.escape(c.ask(module, subject{topic: namedBy, key: program.Key{Name: t.Name}}).predicates)
	}
}

// runsGoals reports whether a term, if it were called, might call its parts.
func runsGoals(t *syntax.Term) bool {
	return goals.IsLambda(t) || slices.Contains([]string{",", ";", "|", "->", "*->", `\+`, "{}", "^", ">>", "call"}, t.Name) ||
		slices.ContainsFunc(builtins.Named(t.Name), func(b *builtins.Builtin) bool {
			return slices.ContainsFunc(b.Arguments, func(a builtins.Argument) bool { return a.Meta != "" })
		})
}

func (s *scope) outsideWorkspace() bool { return s.module == nil || s.module.Library }

// madeNames tracks, within a clause, the variables that may hold a name made at run time.
type madeNames struct {
	escaped map[program.PredicateID]bool
	leaked  map[*closure]bool
	// made holds the variables of the goals that make names, and of the terms built from them.
	made abstract.Set
	// calledIn lists the modules in which one of them is called.
	calledIn []program.ModuleID
}

var nameWord = regexp.MustCompile(`(?:~\d*[a-zA-Z])|([\pL\d_]{2,})`)

// noteMaker notes a goal that may make a name. The words in its text are likely parts of that name.
func (c *compiler) noteMaker(source call, b *builtins.Builtin) {
	module := c.context(source.module)
	if c.linker.scope(module).outsideWorkspace() {
		return
	}
	for i, arg := range source.args {
		if b.Arguments[i].Meta == "" && (!b.Formats || i == 0) && (i < len(source.args)-1 || !isFramed(source)) {
			c.made = c.made.Union(variablesOf(convert(arg, 0)))
		}
		arg.Walk(func(t *syntax.Term) bool {
			if (t.Kind == syntax.Atom || t.Kind == syntax.Text) && !b.Does(builtins.Inert) {
				for _, match := range nameWord.FindAllStringSubmatch(t.Name, -1) {
					if match[1] != "" {
						c.escape(c.ask(module, subject{topic: resembling, key: program.Key{Name: match[1]}}).predicates)
					}
				}
			}
			return true
		})
	}
}

// isFramed reports whether a goal joins texts of which the first or the last is a word, so that the result resembles it.
func isFramed(source call) bool {
	var parts []*syntax.Term
	switch source.key() {
	case program.Key{Name: "atom_concat", Arity: 3}:
		parts = source.args[:2]
	case program.Key{Name: "atomic_list_concat", Arity: 2}:
		if elements, proper := source.args[0].Elements(); proper {
			parts = elements
		}
	}
	isWord := func(t *syntax.Term) bool {
		match := nameWord.FindStringSubmatch(t.Name)
		return t.Kind == syntax.Atom && match != nil && match[1] == t.Name
	}
	return len(parts) > 0 && (isWord(parts[0]) || isWord(parts[len(parts)-1]))
}

func (c *compiler) holdsMadeName(t *syntax.Term) bool {
	return !c.made.Empty() && !variablesOf(convert(t, 0)).Intersect(c.made).Empty()
}

// noteBuilt notes a goal that builds a term from a name, or unifies two terms.
func (c *compiler) noteBuilt(built, name *syntax.Term) {
	if name.Kind == syntax.Variable && c.made.Has(int(name.Var)) && built.Kind == syntax.Variable {
		c.made.Add(int(built.Var))
	}
}

// noteCalled notes that a term that is only known at run time is called.
func (c *compiler) noteCalled(t *syntax.Term, module program.ModuleID) {
	if c.holdsMadeName(t.Unqualified()) && !slices.Contains(c.calledIn, module) {
		c.calledIn = append(c.calledIn, module)
	}
}

// notePassed notes the made names that a call hands to a predicate that calls them.
func (c *compiler) notePassed(source call, callee program.PredicateID) {
	for i, arg := range source.args {
		if arg.Kind == syntax.Variable && c.made.Has(int(arg.Var)) &&
			c.ask(callee.Module, subject{topic: callsArgument, key: callee.Key, argument: i}).number == 1 {
			c.noteCalled(arg, c.context(source.module))
		}
	}
}

func (c *compiler) noteMadeGoals() {
	if len(c.calledIn) > 0 && c.origin.kind != facts.Model {
		c.escapes().Modules = append(c.escapes().Modules, c.calledIn...)
	}
}
