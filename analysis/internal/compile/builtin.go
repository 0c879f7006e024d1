package compile

import (
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// builtin compiles a call of a predicate in the catalogue.
func (c *compiler) builtin(source call, b *builtins.Builtin) *Goal {
	source.name = b.Name
	key := source.key()
	if b.MakesNames {
		c.noteMaker(source, b)
	}
	c.noteConstruction(source)
	g := c.builtinCode(source, b)
	if g.Site != nil {
		return g
	}
	g = c.typed(source, b, g)
	if b.Formats {
		g = c.formatted(source, g)
	}
	if g = c.at(source, facts.Builtin, g); g.Site != nil {
		g.Site.transparent, g.Site.Builtin = primitives[key] != nil && onlyRunsGoals(b), b
	}
	return g
}

// onlyRunsGoals reports whether b has goals, and leaves all that they bind.
func onlyRunsGoals(b *builtins.Builtin) bool {
	return b.Position(builtins.Sealed) < 0 && slices.ContainsFunc(b.Arguments, func(a builtins.Argument) bool { return a.Meta == "0" })
}

// builtinCode uses the compiler's own rule for a built-in, the clauses that model it, or its line.
func (c *compiler) builtinCode(source call, b *builtins.Builtin) *Goal {
	key := source.key()
	if literal := literals[key]; literal != nil {
		if g := literal(c, source); g != nil {
			return g
		}
	}
	if primitive := primitives[key]; primitive != nil {
		return primitive(c, source)
	}
	if modelPredicates()[key] != nil {
		return c.call(source, program.PredicateID{Module: modelModule, Key: key})
	}
	return c.byEffects(source, b)
}

// noteConstruction follows a made name into the goal that is built from it.
func (c *compiler) noteConstruction(source call) {
	switch key := source.key(); key {
	case program.Key{Name: "=..", Arity: 2}:
		name := source.args[1]
		if name.Is(syntax.ListCell, 2) {
			name = name.Args[0]
		}
		c.noteBuilt(source.args[0], name)
		c.constructions = c.constructions.Unified(source.args[0], compound(key.Name, source.args...))
	case program.Key{Name: "functor", Arity: 3}, program.Key{Name: "compound_name_arguments", Arity: 3},
		program.Key{Name: "compound_name_arity", Arity: 3}:
		c.noteBuilt(source.args[0], source.args[1])
		c.constructions = c.constructions.Unified(source.args[0], compound(key.Name, source.args...))
	case program.Key{Name: "=", Arity: 2}:
		c.noteBuilt(source.args[0], source.args[1].Unqualified())
		c.noteBuilt(source.args[1], source.args[0].Unqualified())
	}
}

// byEffects compiles a built-in from its line in the catalogue.
func (c *compiler) byEffects(source call, b *builtins.Builtin) *Goal {
	module := c.context(source.module)
	var ground, mixed []*term
	var before, after []*Goal
	for i, argument := range b.Arguments {
		arg := source.args[i]
		if isCalled(metaLetter(argument.Meta)) {
			called, variables := c.callWithAnything(arg, source.module, argument.Meta)
			before, mixed = append(before, called), append(mixed, variables)
			continue
		}
		if argument.Effect == builtins.Evaluated {
			ground = append(ground, c.inspected(arg))
			continue
		}
		if b.Does(builtins.Inert | builtins.Tests) {
			c.inspected(arg)
		} else {
			c.scan(arg, module)
		}
		switch converted := convert(arg, 0); argument.Effect {
		case builtins.Grounded:
			ground = append(ground, converted)
		case builtins.Fresh:
			after = append(after, c.fresh(converted))
		case builtins.Copied, builtins.Any:
			mixed = append(mixed, converted)
		}
	}
	if b.Fails {
		return and(append(before, operation(Fail))...)
	}
	if len(mixed) > 0 {
		// Mixing comes first, as the goals may run once the other arguments are bound.
		before = append([]*Goal{operation(Mix, mixed...).doubting(facts.Stored)}, before...)
	}
	grounding := operation(MakeGround, ground...)
	if len(before)+len(after) == 0 {
		return grounding
	}
	return and(and(before...), grounding, and(after...))
}

// callWithAnything calls a closure, perhaps, with extra arguments that may be anything. It also returns
// a term of all the variables that the call may bind.
func (c *compiler) callWithAnything(closure *syntax.Term, module program.ModuleID, specifier string) (*Goal, *term) {
	variables := tuple(c.shown(closure))
	count, _ := goals.ExtraArguments(specifier)
	extra := c.newVariables(closure, count)
	for _, arg := range extra {
		variables.Args = append(variables.Args, convert(arg, 0))
	}
	called := c.alternative(func() *Goal {
		if specifier == "//" {
			return c.grammarBody(closure, module, extra[0], extra[1])
		}
		return c.opaque(closure, module, extra)
	})
	// It may run any number of times, so an assignment in it may precede any of its goals.
	return &Goal{Op: Not, Postponed: true, Subgoals: []*Goal{called}}, variables
}

// fresh unifies t with a linear term whose variables are new.
func (c *compiler) fresh(t *term) *Goal {
	linear := c.temporary()
	return and(operation(Blur, linear), operation(Unify, linear, t))
}
