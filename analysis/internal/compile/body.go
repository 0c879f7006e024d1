package compile

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// call is a goal of the source, with a closure's extra arguments applied.
type call struct {
	id     int32
	module program.ModuleID
	name   string
	args   []*syntax.Term
}

func (g call) key() program.Key { return program.Key{Name: g.name, Arity: len(g.args)} }

// goal compiles t, called in module with the extra arguments.
func (c *compiler) goal(t *syntax.Term, module program.ModuleID, extra []*syntax.Term) *Goal {
	return c.path(goals.Read(c, t, module, extra, 0))
}

func (c *compiler) node(g *goals.Goal) *Goal {
	switch g.Kind {
	case goals.And:
		parts := make([]*Goal, len(g.Parts))
		for i, part := range g.Parts {
			parts[i] = c.node(part)
		}
		return and(parts...)
	case goals.Or:
		return &Goal{Op: Or, Written: true, Subgoals: []*Goal{c.branch(g.Parts[0]), c.branch(g.Parts[1])}}
	case goals.If:
		return c.conditional(g)
	case goals.Not:
		return c.negation(sourceOf(g), c.alternative(func() *Goal { return c.sealed(g.Parts[0]) }))
	case goals.Cut:
		if c.opaqueDepth > 0 {
			// It may make the goal around it fail where that would otherwise succeed.
			return operation(Maybe)
		}
		c.clause.Guards = true
		return operation(Cut)
	case goals.Qualified:
		return c.qualified(g)
	case goals.Call:
		return c.named(sourceOf(g), g.Callee)
	case goals.NotCallable:
		return operation(Fail)
	}
	return c.metaCall(g.Module, func(module program.ModuleID) *Goal {
		switch g.Kind {
		case goals.Apply:
			return c.opaque(g.Args[0], module, g.Args[1:])
		case goals.Lambda:
			return c.apply(c.lift(g.Term, module), g.Term.ID, module, g.Args)
		}
		return c.variableGoal(g.Term, module, g.Args)
	})
}

func sourceOf(g *goals.Goal) call { return call{g.Term.ID, g.Module, g.Term.Name, g.Args} }

func (c *compiler) branch(g *goals.Goal) *Goal {
	return c.alternative(func() *Goal { return c.path(g) })
}

func (c *compiler) conditional(source *goals.Goal) *Goal {
	g := c.alternative(func() *Goal {
		return &Goal{Op: If, Written: true, Soft: source.Soft, Subgoals: []*Goal{c.sealed(source.Parts[0]), c.path(source.Parts[1])}}
	})
	last := operation(Fail)
	if len(source.Parts) > 2 {
		last = c.branch(source.Parts[2])
	}
	if condition := g.Subgoals[0]; condition.Op == IsBound && condition.Certain {
		last = and(&Goal{Op: IsUnbound, Terms: condition.Terms}, last)
	}
	g.Subgoals = append(g.Subgoals, last)
	return g
}

func not(g *Goal) *Goal { return &Goal{Op: Not, Subgoals: []*Goal{g}} }

func (c *compiler) negation(source call, negated *Goal) *Goal {
	return c.at(source, facts.Negation, not(negated))
}

// at marks g as the code for a goal of the source.
func (c *compiler) at(source call, kind facts.StepKind, g *Goal) *Goal {
	if c.origin.hash == 0 {
		return g
	}
	// A call's own terms have its closures spelled out.
	args := g.Terms
	if g.Op != Call && g.Op != UnknownCall && g.Op != Unify || g.Site != nil || len(args) != len(source.args) {
		args = make([]*term, len(source.args))
		for i, arg := range source.args {
			args[i] = c.withExact(c.shown(arg), arg)
		}
	}
	if g.Site != nil || len(g.Subgoals) > 0 && g.Op != And {
		g = and(g)
	}
	callee := program.PredicateID{Key: program.Key{Name: strings.Clone(source.name), Arity: len(source.args)}}
	g.Site = &Site{Kind: kind, ID: source.id, Callee: callee, args: args}
	return g
}

// qualified compiles a goal whose module only a run can tell.
func (c *compiler) qualified(g *goals.Goal) *Goal {
	qualifier, inner := g.Args[0], g.Parts[0]
	if qualifier.Kind == syntax.Atom || inner.Kind != goals.Variable || c.closures[inner.Term.Var] != nil {
		return and(operation(MakeGround, c.inspected(qualifier)), c.node(inner))
	}
	// Such a goal mostly comes from strip_module/3, so that its name is data in its own module already.
	return c.unseen(call{g.Term.ID, g.Module, "call", slices.Concat([]*syntax.Term{g.Term}, inner.Args)}, facts.Variable)
}

func (c *compiler) variableGoal(t *syntax.Term, module program.ModuleID, extra []*syntax.Term) *Goal {
	if known := c.closures[t.Var]; known != nil {
		return c.apply(known, t.ID, module, extra)
	}
	if alias := c.alias(t); alias != nil && c.followed < goals.MaxFollowed {
		c.followed++
		defer func() { c.followed-- }()
		return c.opaque(alias, module, extra)
	}
	source := call{t.ID, module, "call", slices.Concat([]*syntax.Term{t}, extra)}
	if g := c.builtGoal(source); g != nil {
		return g
	}
	return c.unseen(source, facts.Variable)
}

// unseen compiles a call of a variable or of an unknown predicate.
func (c *compiler) unseen(source call, kind facts.StepKind) *Goal {
	context := c.context(source.module)
	args := c.allData(source.args, context)
	switch {
	case kind == facts.Variable:
		c.noteCalled(source.args[0], context)
		return c.at(source, kind, c.dispatching(c.unknownCall(context, facts.VariableCall, args...), source))
	case slices.ContainsFunc(source.args, func(t *syntax.Term) bool { return c.mayBeGoal(t, source.module) }):
		return c.at(source, kind, c.unknownCall(context, facts.UnknownCall, args...))
	case !slices.ContainsFunc(source.args, func(t *syntax.Term) bool { return t.Callable() || t.Kind == syntax.Variable }):
		// It is given nothing that could name a predicate.
		context = unknownModule
	}
	return c.at(source, kind, unseenCode(context, facts.UnknownCall, args...))
}

// named compiles a goal whose name is known.
func (c *compiler) named(source call, callee goals.Callee) *Goal {
	if primitive := modelPrimitives[source.key()]; primitive != nil && (source.module == modelModule || c.origin.hash == 0) {
		return primitive(c, source)
	}
	if source.module == unknownModule && (callee.Builtin == nil || !callee.Builtin.Protected) {
		anywhere := c.ask(unknownModule, subject{topic: namedAnywhere, key: program.Key{Name: source.name}}).predicates
		if anywhere = slices.DeleteFunc(slices.Clone(anywhere), func(id program.PredicateID) bool {
			return id.Arity != len(source.args)
		}); len(anywhere) > 0 {
			c.escape(anywhere)
			return c.at(source, facts.Variable,
				c.unknownCall(c.context(source.module), facts.VariableCall, c.allData(source.args, c.context(source.module))...))
		}
	}
	if callee.Builtin == nil && callee.Predicate == nil {
		return c.undefined(source)
	}
	return c.metaCall(source.module, func(module program.ModuleID) *Goal {
		if source.module = module; callee.Builtin != nil {
			return c.builtin(source, callee.Builtin)
		}
		id := ownID(callee.Predicate.PredicateID)
		g := c.at(source, facts.Call, c.call(source, id))
		if g.Site != nil {
			g.Site.Callee = id
		}
		return g
	})
}

// undefined compiles a call of a predicate that has neither source nor model. It may be one that the
// program asserts without declaring it, in which case its clauses may be rules.
func (c *compiler) undefined(source call) *Goal {
	g := c.unseen(source, facts.Unknown)
	if g.Context == unknownModule && source.module != unknownModule {
		load := c.load(program.PredicateID{Module: source.module, Key: source.key()}, nil)
		load.Runs = true
		return and(g, load)
	}
	return g
}

// call compiles a call of a predicate with clauses, specialised for the closures that it is given.
func (c *compiler) call(source call, id program.PredicateID) *Goal {
	signature := c.ask(id.Module, subject{topic: signatureOf, key: id.Key})
	args := make([]*term, len(source.args))
	var closures []*closure
	for i, arg := range source.args {
		passed := c.closureArgument(arg, source.module, id, i, signature.meta[i])
		if passed == nil {
			args[i] = c.data(arg, c.context(source.module))
			if signature.meta[i] == plainArgument && id.Module != source.module && id.Module != modelModule {
				// Without a declaration the callee would look a name up in its own module.
				c.scan(arg, id.Module)
			}
			if isQualified(signature.meta[i]) && id.Module != modelModule && !arg.Is(":", 2) {
				args[i] = &term{Kind: abstract.Compound, Name: anyFunctor, Args: []*term{args[i]}}
			}
			continue
		}
		if closures == nil {
			closures = make([]*closure, len(args))
		}
		closures[i], args[i] = passed.closure, passed.view()
	}
	c.notePassed(source, id)
	g := c.callProcedure(c.linker.specialised(id, closures), source.id, signature.text, args)
	g.builds = signature.number
	c.noteLoop(g, source, id)
	return g
}

func (c *compiler) callProcedure(callee *Procedure, id int32, depths string, args []*term) *Goal {
	c.clause.callees = append(c.clause.callees, callee)
	return &Goal{Op: Call, Terms: args, CallSite: &CallSite{GoalID: id, callee: callee, depths: depths}}
}
