package compile

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// closureFunctor wraps the variables of a closure when it is passed.
	closureFunctor = abstract.Opaque + "closure"
	// maxClosureDepth stops a recursion that wraps its closure again at each step.
	maxClosureDepth = 3
	// A predicate with more than maxWrappingClauses wraps no closure that is a wrapper itself. An interpreter
	// that passes continuations would otherwise be compiled once for each pair of its clauses.
	maxWrappingClauses = 8
)

// closure is a goal that is passed as an argument. It is lifted into a procedure of its own, and what
// travels in its place is a term of its variables.
type closure struct {
	origin origin
	goal   *syntax.Term
	module program.ModuleID
	// variables counts those of the clause that it was lifted from.
	variables int
	slots     []slot
	key       string
	depth     int
	// nesting counts the meta-calls around it in its clause.
	nesting int
}

// slot is one variable of a closure's goal.
type slot struct {
	variable int32
	count    int
	// shared is set if the variable occurs outside the goal too.
	shared bool
	// nested is set if the variable itself stands for a closure, and module if for a closure's module.
	nested *closure
	module program.ModuleID
}

// value is a closure with the current clause's variables in its slots.
type value struct {
	closure *closure
	// parts has a variable or a nested value for each slot.
	parts        []part
	materialised bool
}

type part struct {
	variable *term
	nested   *value
}

// view is the term that travels for the closure. It has the same variables as the goal, as often.
func (v *value) view() *term {
	view := &term{Kind: abstract.Compound, Name: closureFunctor}
	for i, part := range v.parts {
		arg := part.variable
		if part.nested != nil {
			arg = part.nested.view()
		}
		for range v.closure.slots[i].count {
			view.Args = append(view.Args, arg)
		}
	}
	return view
}

// lift makes a closure of a term of the current clause.
func (c *compiler) lift(t *syntax.Term, module program.ModuleID) *value {
	lifted := &closure{origin: c.origin, goal: cloneTerm(t), module: module, variables: c.variables, depth: 1, nesting: c.nesting}
	t.Walk(func(part *syntax.Term) bool {
		if part.Kind == syntax.Variable {
			i := slices.IndexFunc(lifted.slots, func(s slot) bool { return s.variable == part.Var })
			if i < 0 {
				i, lifted.slots = len(lifted.slots), append(lifted.slots, slot{variable: part.Var, module: c.modules[part.Var]})
			}
			lifted.slots[i].count++
		}
		return true
	})
	result := &value{closure: lifted, parts: make([]part, len(lifted.slots))}
	key := strconv.AppendInt(appendName(c.origin.appendKey(nil), string(module)), int64(c.variables), 10)
	key = appendSyntax(strconv.AppendInt(append(key, '@'), int64(t.ID), 10), t)
	for i := range lifted.slots {
		s := &lifted.slots[i]
		s.shared = c.occursOutside(t, *s)
		key = strconv.AppendInt(append(appendName(append(key, ','), string(s.module)), '_'), int64(s.variable), 10)
		if nested := c.closures[s.variable]; nested != nil && c.mayWrap(nested.closure) {
			s.nested, result.parts[i].nested = nested.closure, nested
			lifted.depth = max(lifted.depth, nested.closure.depth+1)
			key = appendName(append(key, '('), nested.closure.key)
		} else {
			if nested != nil {
				// Were it wrapped again, each sequence of wrappers would get procedures of its own.
				lifted.depth, key = maxClosureDepth, append(key, '!')
			}
			result.parts[i].variable = c.data(&syntax.Term{Kind: syntax.Variable, Var: s.variable}, module)
		}
	}
	lifted.key = string(strconv.AppendInt(append(key, '^'), int64(c.nesting), 10))
	return result
}

func (c *compiler) mayWrap(inner *closure) bool {
	return inner.depth == 1 || inner.depth < maxClosureDepth && !c.origin.branchy
}

// appendSyntax tells apart the terms that a translation has given one ID.
func appendSyntax(key []byte, t *syntax.Term) []byte {
	if t.Kind == syntax.Variable {
		return strconv.AppendInt(append(key, '_'), int64(t.Var), 10)
	}
	key = appendName(key, t.Name)
	for _, arg := range t.Args {
		if key = append(key, ' '); arg.Kind == syntax.Variable {
			key = strconv.AppendInt(key, int64(arg.Var), 10)
		}
	}
	return key
}

// occursOutside reports whether a variable of a lambda may have a value from the clause around it.
func (c *compiler) occursOutside(lambda *syntax.Term, s slot) bool {
	if slices.Contains(c.outside, s.variable) {
		return true
	}
	count := 0
	c.walkSource(func(t *syntax.Term) bool {
		if t.Kind == syntax.Variable && t.Var == s.variable {
			count++
		}
		return count <= s.count
	})
	// A lambda that is also unified with a variable may be bound through that variable.
	return count != s.count || c.followed > 0 && goals.IsLambda(lambda)
}

// instantiate gives a closure that the clause receives its variables: the source's own, or new ones.
func (c *compiler) instantiate(received *closure, ownVariables bool) *value {
	result := &value{closure: received, parts: make([]part, len(received.slots))}
	for i, s := range received.slots {
		switch {
		case s.nested != nil:
			result.parts[i].nested = c.instantiate(s.nested, false)
		case ownVariables:
			result.parts[i].variable = variable(int(s.variable))
		default:
			result.parts[i].variable = c.temporary()
		}
	}
	return result
}

// receive binds a head argument to a closure, unless the head takes the closure apart.
func (c *compiler) receive(position int, arg *syntax.Term, received *closure) bool {
	var qualifier *syntax.Term
	if arg.Is(":", 2) && arg.Args[0].Kind == syntax.Variable && !received.goal.Is(":", 2) && received.goal.Kind != syntax.Variable {
		qualifier, arg = arg.Args[0], arg.Args[1]
	}
	if arg.Kind != syntax.Variable || c.closures[arg.Var] != nil {
		return false
	}
	if qualifier != nil {
		setEntry(&c.modules, qualifier.Var, received.module)
		c.prelude = append(c.prelude, operation(MakeGround, convert(qualifier, 0)))
	}
	setEntry(&c.closures, arg.Var, c.instantiate(received, false))
	c.clause.Head[position] = c.closures[arg.Var].view()
	return true
}

func setEntry[K comparable, V any](table *map[K]V, key K, v V) {
	if *table == nil {
		*table = map[K]V{}
	}
	(*table)[key] = v
}

// materialise gives a closure variable a place in the state, once it is used as data.
func (c *compiler) materialise(t *syntax.Term) *value {
	if t.Kind != syntax.Variable {
		return nil
	}
	known := c.closures[t.Var]
	if known == nil || known.materialised {
		return known
	}
	known.materialised = true
	target := variable(int(t.Var))
	if known.closure.goal.Kind == syntax.Variable {
		// What was passed may be unbound, or may have been given a module.
		c.prelude = append(c.prelude, or(operation(Unify, target, tuple(known.view())), operation(Unify, target, known.bare())))
	} else {
		c.prelude = append(c.prelude, operation(Maybe), operation(Unify, target, tuple(known.view())))
	}
	return known
}

// bare is the term of a closure whose goal is a variable.
func (v *value) bare() *term {
	if v.parts[0].nested != nil {
		return tuple(v.view())
	}
	return v.parts[0].variable
}

// shown converts an argument for display, without making its closures data.
func (c *compiler) shown(t *syntax.Term) *term {
	converted := convert(t, 0)
	if len(c.closures) == 0 {
		return converted
	}
	if t.Kind == syntax.Variable && c.closures[t.Var] == nil {
		return converted
	}
	parts := tuple()
	converted.EachVariable(func(v int) {
		if known := c.closures[int32(v)]; known != nil {
			parts.Args = append(parts.Args, known.view())
		} else {
			parts.Args = append(parts.Args, variable(v))
		}
	})
	return parts
}

// closureArgument returns the closure that an argument of a call stands for, or nil if it is data.
func (c *compiler) closureArgument(t *syntax.Term, module program.ModuleID, callee program.PredicateID, position int, meta byte) *value {
	declared := isCalled(meta)
	if !declared && !(c.mayBeGoal(t, module) &&
		c.ask(callee.Module, subject{topic: callsArgument, key: callee.Key, argument: position}).number == 1) {
		return nil
	}
	// A model is small, and cannot look a name up.
	if callee.Module != modelModule && c.linker.Copies.Refuses(0) {
		if t.Kind == syntax.Variable {
			c.noteCalled(t, c.context(module))
		}
		return nil
	}
	if meta == plainArgument {
		module = callee.Module
	}
	if t.Is(":", 2) && t.Args[0].Kind == syntax.Variable && t.Args[1].Kind == syntax.Variable {
		if known := c.closures[t.Args[1].Var]; known != nil && c.modules[t.Args[0].Var] != unknownModule {
			return known
		}
	}
	if t.Kind != syntax.Variable {
		return c.lift(t, module)
	}
	if known := c.closures[t.Var]; known != nil {
		return known
	}
	if alias := c.alias(t); alias != nil {
		c.followed++
		defer func() { c.followed-- }()
		return c.lift(alias, module)
	}
	// Lifting even a variable keeps the module in which it is to be called.
	c.noteCalled(t, c.context(module))
	return c.lift(t, module)
}

func (c *compiler) mayBeGoal(t *syntax.Term, module program.ModuleID) bool {
	switch {
	case t.Kind == syntax.Variable:
		alias := c.alias(t)
		return c.closures[t.Var] != nil || alias != nil && c.mayBeGoal(alias, module)
	case !t.Callable() || t.Name == syntax.ListCell || t.Name == syntax.EmptyList:
		return false
	}
	return t.IsControl() || goals.IsLambda(t) || t.Is(":", 2) || len(builtins.Named(t.Name)) > 0 ||
		module != modelModule && len(c.ask(c.context(module), subject{topic: namedBy, key: program.Key{Name: t.Name}}).predicates) > 0
}

// apply calls a closure with extra arguments.
func (c *compiler) apply(v *value, id int32, module program.ModuleID, extra []*syntax.Term) *Goal {
	args := append([]*term{v.view()}, c.allData(extra, c.context(module))...)
	g := c.callProcedure(c.linker.applied(v.closure, len(extra)), id, "", args)
	if c.origin.hash != 0 {
		g.Site = &Site{Kind: facts.Builtin, ID: id, Callee: program.PredicateID{Key: program.Key{Name: "call", Arity: len(args)}}, args: args}
	}
	return g
}

// liftedClause compiles the clause that calls a closure with extra arguments.
func (c *compiler) liftedClause(lifted *closure, extra int) *Goal {
	c.clause.HeadID, c.source, c.nesting = lifted.goal.ID, []*syntax.Term{lifted.goal}, lifted.nesting
	inner := c.instantiate(lifted, true)
	for i, s := range lifted.slots {
		if s.nested != nil {
			setEntry(&c.closures, s.variable, inner.parts[i].nested)
		}
		if s.module != unknownModule {
			setEntry(&c.modules, s.variable, s.module)
		}
		if s.shared {
			c.outside = append(c.outside, s.variable)
		}
	}
	c.clause.Head = []*term{inner.view()}
	args := c.newVariables(lifted.goal, extra)
	for _, arg := range args {
		c.clause.Head = append(c.clause.Head, convert(arg, 0))
	}
	if goals.IsLambda(lifted.goal) && goals.Read(c, lifted.goal, lifted.module, nil, extra).Kind == goals.Lambda {
		return c.lambda(inner, args)
	}
	return c.closureCall(lifted.goal, lifted.module, args)
}

// closureCall compiles a goal with added arguments, which may be those of a grammar body.
func (c *compiler) closureCall(goal *syntax.Term, module program.ModuleID, added []*syntax.Term) *Goal {
	if len(added) == 2 {
		return c.grammarBody(goal, module, added[0], added[1])
	}
	return c.opaque(goal, module, added)
}

// cloneTerm copies a term out of the file that it was read from.
func cloneTerm(t *syntax.Term) *syntax.Term {
	var root *syntax.Term
	for slot := &root; ; t = t.Args[len(t.Args)-1] {
		clone := *t
		clone.Name, clone.Args = strings.Clone(t.Name), make([]*syntax.Term, len(t.Args))
		if *slot = &clone; len(t.Args) == 0 {
			return root
		}
		last := len(t.Args) - 1
		for i, arg := range t.Args[:last] {
			clone.Args[i] = cloneTerm(arg)
		}
		slot = &clone.Args[last]
	}
}
