package compile

import (
	"slices"
	"strconv"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// noteLoop marks a call that starts a loop at the first argument of a term, or with which a loop goes on.
func (c *compiler) noteLoop(g *Goal, source call, callee program.PredicateID) {
	repeats := callee == c.origin.predicate && c.origin.hash != 0 && c.mentionsArg()
	if !repeats && (len(source.args) < 2 || !slices.ContainsFunc(source.args, func(t *syntax.Term) bool { return c.constructions.Of(t) != nil })) {
		return
	}
	for _, l := range c.ask(callee.Module, subject{topic: loopsIn, key: callee.Key}).loops {
		if parts := l.parts[goalID{c.origin.hash, source.id}]; repeats && parts != nil {
			g.Repeats = true
			c.fills = append(c.fills, operation(Fills, parts...).with(Details{Target: Holder{Targets: TargetOf(l.term)}}))
		}
		if c.covers(l, source.args) && g.Terms[l.term].Kind == abstract.Variable {
			g.Covers |= TargetOf(l.term)
		}
	}
}

func (c *compiler) mentionsArg() (found bool) {
	c.walkSource(func(t *syntax.Term) bool {
		found = found || t.Is("arg", 3)
		return !found
	})
	return found
}

// covers reports whether a loop with these arguments goes from one end of its term to the other.
func (c *compiler) covers(l loop, args []*syntax.Term) bool {
	made, start := c.constructions.Of(args[l.term]), args[l.counter-1]
	if made == nil || made.Name != "functor" && made.Name != "compound_name_arity" {
		return false
	}
	isArity := func(t *syntax.Term) bool {
		return syntax.SameVariable(t, made.Args[2]) || t.Kind == syntax.Integer && made.Args[2].Kind == syntax.Integer && t.Name == made.Args[2].Name
	}
	if l.step < 0 {
		return isArity(start)
	}
	return start.Kind == syntax.Integer && start.Name == strconv.Itoa(1-l.offset) && (l.limit == zero || isArity(args[l.limit-1]))
}

// path compiles a branch of a body, and then looks at what the steps of a loop in it have visited.
func (c *compiler) path(g *goals.Goal) *Goal {
	outer := len(c.fills)
	compiled := c.node(g)
	if len(c.fills) > outer {
		compiled, c.fills = and(compiled, and(slices.Clone(c.fills[outer:])...)), c.fills[:outer]
	}
	return compiled
}
