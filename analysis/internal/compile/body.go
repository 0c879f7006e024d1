package compile

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// maxFollowed bounds the chain of aliases and closures that one goal is resolved through.
const maxFollowed = 4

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
	switch {
	case t.Kind == syntax.Variable:
		return c.metaCall(module, func(module program.ModuleID) *Goal { return c.variableGoal(t, module, extra) })
	case !t.Callable():
		return operation(Fail)
	case t.Is(":", 2):
		return c.qualified(t, module, extra)
	case len(extra) == 0 && t.IsControl():
		return c.control(t, module)
	case len(extra) == 0 && t.Is("!", 0):
		if c.opaqueDepth > 0 {
			// It may make the goal around it fail where that would otherwise succeed.
			return operation(Maybe)
		}
		c.clause.Guards = true
		return operation(Cut)
	case isLambda(t) && !c.defines(module, t.Name, len(t.Args)+len(extra)):
		return c.metaCall(module, func(module program.ModuleID) *Goal { return c.apply(c.lift(t, module), t.ID, module, extra) })
	}
	args := t.Args
	if len(extra) > 0 {
		args = slices.Concat(args, extra)
	}
	return c.named(call{t.ID, module, t.Name, args})
}

func (c *compiler) defines(module program.ModuleID, name string, arity int) bool {
	return c.ask(module, subject{topic: meaningOf, key: program.Key{Name: name, Arity: arity}}).predicate.Module == module &&
		module != unknownModule
}

func (c *compiler) control(t *syntax.Term, module program.ModuleID) *Goal {
	switch t.Name {
	case ",":
		var goals []*Goal
		for ; t.Is(",", 2); t = t.Args[1] {
			goals = append(goals, c.goal(t.Args[0], module, nil))
		}
		return and(append(goals, c.goal(t, module, nil))...)
	case `\+`:
		return c.negation(call{t.ID, module, t.Name, t.Args}, c.undone(t.Args[0], module))
	case "->", "*->":
		return c.conditional(t, nil, module)
	}
	if first := t.Args[0]; first.Is("->", 2) || first.Is("*->", 2) {
		return c.conditional(first, t.Args[1], module)
	}
	return or(c.branch(t.Args[0], module), c.branch(t.Args[1], module))
}

func (c *compiler) branch(t *syntax.Term, module program.ModuleID) *Goal {
	return c.alternative(func() *Goal { return c.goal(t, module, nil) })
}

func (c *compiler) conditional(ifThen, otherwise *syntax.Term, module program.ModuleID) *Goal {
	g := c.alternative(func() *Goal {
		return &Goal{Op: If, Subgoals: []*Goal{c.opaque(ifThen.Args[0], module, nil), c.goal(ifThen.Args[1], module, nil)}}
	})
	last := operation(Fail)
	if otherwise != nil {
		last = c.branch(otherwise, module)
	}
	if condition := g.Subgoals[0]; condition.Op == IsBound && condition.Certain {
		last = and(&Goal{Op: IsUnbound, terms: condition.terms}, last)
	}
	g.Subgoals = append(g.Subgoals, last)
	return g
}

func not(g *Goal) *Goal { return &Goal{Op: Not, Subgoals: []*Goal{g}} }

func (c *compiler) negation(source call, negated *Goal) *Goal {
	g := c.at(source, facts.Negation, not(negated))
	g.Site.Watched = variablesOf(g.Site.args...)
	return g
}

// at marks g as the code for a goal of the source.
func (c *compiler) at(source call, kind facts.StepKind, g *Goal) *Goal {
	if c.origin.hash == 0 {
		return g
	}
	// A call's own terms have its closures spelled out.
	args := g.terms
	if g.Op != Call && g.Op != UnknownCall && g.Op != Unify || g.Site != nil || len(args) != len(source.args) {
		args = make([]*term, len(source.args))
		for i, arg := range source.args {
			args[i] = c.shown(arg)
		}
	}
	if g.Site != nil || len(g.Subgoals) > 0 && g.Op != And {
		g = and(g)
	}
	callee := program.PredicateID{Key: program.Key{Name: strings.Clone(source.name), Arity: len(source.args)}}
	g.Site = &Site{Kind: kind, ID: source.id, Callee: callee, args: args}
	return g
}

// qualified compiles Module:Goal.
func (c *compiler) qualified(t *syntax.Term, module program.ModuleID, extra []*syntax.Term) *Goal {
	qualifier, inner := t.Args[0], t.Args[1]
	if target, known := c.qualifier(qualifier, module); known {
		return c.goal(inner, target, extra)
	}
	if qualifier.Kind == syntax.Atom || inner.Kind != syntax.Variable || c.closures[inner.Var] != nil {
		return and(operation(MakeGround, c.inspected(qualifier)), c.goal(inner, unknownModule, extra))
	}
	// Such a goal mostly comes from strip_module/3, so that its name is data in its own module already.
	return c.unseen(call{t.ID, module, "call", slices.Concat([]*syntax.Term{t}, extra)}, facts.Variable)
}

func (c *compiler) qualifier(t *syntax.Term, module program.ModuleID) (program.ModuleID, bool) {
	target := unknownModule
	if t.Kind == syntax.Variable {
		target = c.modules[t.Var]
	} else if t.Kind == syntax.Atom && module != modelModule {
		target = program.ModuleID(c.ask(c.context(module), subject{topic: moduleNamed, key: program.Key{Name: t.Name}}).text)
	}
	return target, target != unknownModule
}

func (c *compiler) variableGoal(t *syntax.Term, module program.ModuleID, extra []*syntax.Term) *Goal {
	if known := c.closures[t.Var]; known != nil {
		return c.apply(known, t.ID, module, extra)
	}
	if alias := c.alias(t); alias != nil && c.followed < maxFollowed {
		c.followed++
		defer func() { c.followed-- }()
		return c.opaque(alias, module, extra)
	}
	return c.unseen(call{t.ID, module, "call", slices.Concat([]*syntax.Term{t}, extra)}, facts.Variable)
}

// unseen compiles a call of a variable or of an unknown predicate.
func (c *compiler) unseen(source call, kind facts.StepKind) *Goal {
	context := c.context(source.module)
	args := c.allData(source.args, context)
	switch {
	case kind == facts.Variable:
		c.noteCalled(source.args[0], context)
		return c.at(source, kind, c.unknownCall(context, facts.VariableCall, args...))
	case slices.ContainsFunc(source.args, func(t *syntax.Term) bool { return c.mayBeGoal(t, source.module) }):
		return c.at(source, kind, c.unknownCall(context, facts.UnknownCall, args...))
	case !slices.ContainsFunc(source.args, func(t *syntax.Term) bool { return t.Callable() || t.Kind == syntax.Variable }):
		// It is given nothing that could name a predicate.
		context = unknownModule
	}
	return c.at(source, kind, unseenCode(context, facts.UnknownCall, args...))
}

// named compiles a goal whose name is known.
func (c *compiler) named(source call) *Goal {
	if source.name == "call" && len(source.args) > 0 {
		return c.metaCall(source.module, func(module program.ModuleID) *Goal { return c.opaque(source.args[0], module, source.args[1:]) })
	}
	if primitive := modelPrimitives[source.key()]; primitive != nil && source.module == modelModule {
		return primitive(c, source)
	}
	meaning := c.ask(source.module, subject{topic: meaningOf, key: source.key()})
	if source.module == unknownModule && (meaning.builtin == nil || !meaning.builtin.Protected) {
		anywhere := c.ask(unknownModule, subject{topic: namedAnywhere, key: program.Key{Name: source.name}}).predicates
		if anywhere = slices.DeleteFunc(slices.Clone(anywhere), func(id program.PredicateID) bool {
			return id.Arity != len(source.args)
		}); len(anywhere) > 0 {
			c.escape(anywhere)
			return c.at(source, facts.Variable,
				c.unknownCall(c.context(source.module), facts.VariableCall, c.allData(source.args, c.context(source.module))...))
		}
	}
	switch {
	case meaning.builtin != nil || meaning.predicate.Module != unknownModule:
		return c.metaCall(source.module, func(module program.ModuleID) *Goal {
			source.module = module
			return c.defined(source, meaning.answer)
		})
	case source.name == "^" && len(source.args) == 2:
		return c.opaque(source.args[1], source.module, nil)
	}
	return c.undefined(source)
}

func (c *compiler) defined(source call, meaning answer) *Goal {
	if meaning.builtin != nil {
		return c.builtin(source, meaning.builtin)
	}
	g := c.at(source, facts.Call, c.call(source, meaning.predicate))
	if g.Site != nil {
		g.Site.Callee = meaning.predicate
	}
	return g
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
				args[i] = &term{kind: compoundTerm, name: anyFunctor, args: []*term{args[i]}}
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
	return g
}

func (c *compiler) callProcedure(callee *Procedure, id int32, depths string, args []*term) *Goal {
	c.clause.callees = append(c.clause.callees, callee)
	return &Goal{Op: Call, terms: args, CallSite: &CallSite{GoalID: id, callee: callee, depths: depths}}
}
