package compile

import (
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// A goal that is only known at run time is called by its shape. For each functor there is a procedure with
// the one clause call(name(A, ...), Extra, ...) :- name(A, ..., Extra, ...), which is linked when it is first needed.

// maxDispatched is the most functors that one goal is called with.
const maxDispatched = 96

// dispatch is the source of such a procedure.
type dispatch struct {
	module program.ModuleID
	// qualifier is the module written before the goal, if any.
	qualifier string
	key       program.Key
	extra     int
}

// dispatching lets the call of a variable be resolved by the variable's shape.
func (c *compiler) dispatching(g *Goal, source call) *Goal {
	if source.args[0].Kind == syntax.Variable && source.module != unknownModule && source.module != modelModule {
		g.CallSite, g.linker = &CallSite{GoalID: source.id}, c.linker
		c.clause.dispatches = true
	}
	return g
}

// Dispatches reports whether g is an UnknownCall whose first term is the goal, and whose others are added to it.
func (g *Goal) Dispatches() bool { return g.Op == UnknownCall && g.CallSite != nil }

// Callees returns what a goal that Dispatches may call for caller, or nil if its shape does not tell.
func (g *Goal) Callees(caller *Procedure, goal *shapes.Shape) (callees []*Skeleton) {
	targets, known := dispatchesOf(goal, dispatch{module: g.Context, extra: len(g.Terms) - 1})
	if !known || len(targets) > maxDispatched {
		return nil
	}
	for _, target := range targets {
		p := g.linker.dispatched(target)
		p.LinkFor(caller)
		callees = append(callees, p.skeleton(g.cut, len(g.Actuals)-1))
	}
	return callees
}

func dispatchesOf(goal *shapes.Shape, d dispatch) (targets []dispatch, known bool) {
	if goal.Kinds()&^shapes.Numbers != 0 {
		return nil, false
	}
	for _, constant := range goal.Constants() {
		if d.key = (program.Key{Name: constant.Name}); constant.Kind != shapes.Integers {
			targets = append(targets, d)
		}
	}
	for _, f := range goal.Functors() {
		d.key = program.Key{Name: f.Name, Arity: len(f.Fields)}
		inner := []dispatch{d}
		if module, single := f.Fields[0].Only(); single && d.key == (program.Key{Name: ":", Arity: 2}) && d.qualifier == "" {
			if inner, known = dispatchesOf(f.Fields[1], dispatch{d.module, module.Name, d.key, d.extra}); !known || module.Name == "" {
				return nil, false
			}
		}
		targets = append(targets, inner...)
	}
	return targets, true
}

func (l *Linker) dispatched(d dispatch) *Procedure {
	return intern(l, l.dispatches, d, func() *Procedure {
		id := program.PredicateID{Module: d.module, Key: program.Key{Name: "call", Arity: 1 + d.extra}}
		return &Procedure{Kind: facts.Model, Predicate: id, Arity: id.Arity, dispatch: &dispatched{dispatch: d, linker: l}}
	})
}

// dispatched is what a procedure has that is only called by shape.
type dispatched struct {
	dispatch
	linker *Linker
	// callers holds each procedure that has ever called it. The linker's graphMu guards it.
	callers map[*Procedure]bool
}

// IsDispatched reports whether the procedure is only called by shape.
func (p *Procedure) IsDispatched() bool { return p.dispatch != nil }

// LinkFor makes a procedure that IsDispatched ready to run, and has caller change with it.
func (p *Procedure) LinkFor(caller *Procedure) {
	l := p.dispatch.linker
	l.Link(p)
	l.graphMu.Lock()
	defer l.graphMu.Unlock()
	setEntry(&p.dispatch.callers, caller, true)
}

func (c *compiler) dispatchClause(d dispatch) *Goal {
	goal := &syntax.Term{Kind: syntax.Atom, Name: d.key.Name}
	if d.key.Arity > 0 {
		goal.Kind, goal.Args = syntax.Compound, c.newVariables(goal, d.key.Arity)
	}
	if d.qualifier != "" {
		goal = compound(":", &syntax.Term{Kind: syntax.Atom, Name: d.qualifier}, goal)
	}
	extra := c.newVariables(goal, d.extra)
	c.source, c.clause.Head = []*syntax.Term{goal}, []*term{convert(goal, groundDepth)}
	for _, arg := range extra {
		c.clause.Head = append(c.clause.Head, convert(arg, 0))
	}
	if terminals := goal.Unqualified(); terminals.Is(syntax.ListCell, 2) && d.extra == 2 {
		source := call{module: modelModule, name: "$terminals", args: []*syntax.Term{terminals, extra[0], extra[1]}}
		return c.call(source, program.PredicateID{Module: modelModule, Key: source.key()})
	}
	return c.closureCall(goal, d.module, extra)
}

// builtGoal compiles the call of a variable that =../2 has made from a name, or returns nil.
func (c *compiler) builtGoal(source call) *Goal {
	goal, context := source.args[0], c.context(source.module)
	made := c.constructions.Of(goal)
	if made == nil || made.Name != "=.." || !made.Args[1].Is(syntax.ListCell, 2) || c.isAssignedTo(goal) {
		return nil
	}
	name := made.Args[1].Args[0]
	if c.closures[name.Var] != nil && name.Kind == syntax.Variable {
		return nil
	}
	c.noteCalled(goal, context)
	called := source
	if parts, proper := made.Args[1].Elements(); proper && name.Kind == syntax.Variable {
		// Whatever its name, the goal tells its arity.
		called.args = slices.Concat(parts, source.args[1:])
	}
	g := c.dispatching(c.unknownCall(context, facts.VariableCall, c.allData(called.args, context)...), called)
	g.Name = convert(name, 0)
	g.Others = variablesOf(g.Name)
	return c.at(source, facts.Variable, and(g))
}
