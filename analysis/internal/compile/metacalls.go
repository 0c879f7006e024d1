package compile

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

func (c *compiler) once(source call) *Goal {
	return and(c.opaque(source.args[0], source.module, nil))
}

func (c *compiler) ignore(source call) *Goal {
	return &Goal{Op: If, Subgoals: []*Goal{c.undone(source.args[0], source.module), and(), and()}}
}

func (c *compiler) not(source call) *Goal {
	return c.negation(source, c.undone(source.args[0], source.module))
}

// inContext compiles @/2, which tells the module of its goal's meta-arguments.
func (c *compiler) inContext(source call) *Goal {
	module := c.Qualifier(source.module, source.args[1])
	c.callersModule = &module
	defer func() { c.callersModule = nil }()
	return and(operation(MakeGround, c.inspected(source.args[1])), c.opaque(source.args[0], source.module, nil))
}

func (c *compiler) forall(source call) *Goal {
	return not(c.alternative(func() *Goal {
		return and(c.opaque(source.args[0], source.module, nil), not(c.undone(source.args[1], source.module)))
	}))
}

func (c *compiler) catch(source call) *Goal {
	recovery := func() *Goal {
		// A ball is copied with its attributes.
		ball := c.argument(source, 1)
		return and(operation(Mix, ball).doubting(facts.Stored), operation(Expose, ball), c.opaque(source.args[2], source.module, nil))
	}
	// The goal's variables exist before it runs, so a lasting assignment in it may reach the recovery.
	born := operation(Maybe)
	for v := range variablesOf(c.shown(source.args[0])).Intersect(variablesOf(c.shown(source.args[2]))).All() {
		born.Terms = append(born.Terms, variable(v))
	}
	// An exception may skip a test that is certain to succeed, so nothing after it is certain.
	return and(born, or(c.undone(source.args[0], source.module), c.alternative(recovery)), operation(Maybe))
}

func (c *compiler) throw(source call) *Goal {
	return operation(Fail, c.argument(source, 0))
}

func (c *compiler) phrase(source call) *Goal {
	rest := &syntax.Term{Kind: syntax.Atom, Name: syntax.EmptyList, ID: source.id}
	if len(source.args) == 3 {
		rest = source.args[2]
	}
	body := source.args[0]
	if alias := c.alias(body); alias != nil && c.followed < goals.MaxFollowed {
		c.followed++
		defer func() { c.followed-- }()
		body = alias
	}
	if !goals.IsGrammarOnly(body) {
		return and(c.grammarBody(body, source.module, source.args[1], rest))
	}
	// The translation may use each list more than once.
	s0, s := c.newVariable(body), c.newVariable(body)
	module := c.context(source.module)
	return and(
		operation(Unify, convert(s0, 0), c.data(source.args[1], module)),
		operation(Unify, convert(s, 0), c.data(rest, module)),
		c.grammarBody(body, source.module, s0, s))
}

// answerFunctor wraps what is collected, since the copy of an unbound variable stands for many.
const answerFunctor = "$answer"

// collect runs a goal, and returns copies of the terms as they stand in its answers.
func (c *compiler) collect(goal *Goal, terms ...*term) (*Goal, []*term) {
	from, to := make([]*term, len(terms)), make([]*term, len(terms))
	steps := []*Goal{goal}
	for i, t := range terms {
		from[i], to[i] = c.temporary(), c.temporary()
		steps = append(steps, operation(Unify, from[i], &term{Kind: abstract.Compound, Name: answerFunctor, Args: []*term{t}}))
	}
	return (&Goal{Op: Collect, Subgoals: []*Goal{and(steps...)}}).with(Details{From: numbers(from), To: numbers(to)}), to
}

func (c *compiler) findall(source call) *Goal {
	collected, copies := c.collect(c.undone(source.args[1], source.module), c.argument(source, 0))
	list := c.argument(source, 2)
	if len(source.args) == 3 {
		return and(collected, c.same(copies[0], list)).narrowed(listOfAnswers, copies[0], list, someGround(shapes.Nil))
	}
	// With no answer the list is the tail itself, which may be unbound.
	tail := c.argument(source, 3)
	return and(collected, operation(Maybe), or(c.same(tuple(copies[0], tail), list), operation(Unify, list, tail))).
		narrowed(listOfAnswers, copies[0], list, tail)
}

func (c *compiler) bagof(source call) *Goal {
	goal, template := source.args[1], c.argument(source, 0)
	quantified := variablesOf(template)
	inner := goal
	for ; inner.Is("^", 2) || inner.Is(":", 2); inner = inner.Args[1] {
		if inner.Name == "^" {
			quantified = quantified.Union(variablesOf(c.shown(inner.Args[0])))
		}
	}
	witness := tuple()
	for v := range variablesOf(c.shown(goal)).Minus(quantified).All() {
		witness.Args = append(witness.Args, variable(v))
	}
	collected, copies := c.collect(c.undone(goal, source.module), template, witness)
	collected.Certain = true
	elements, witnessCopy := copies[0], copies[1]
	// The answers' witnesses are unified with each other, so an element may repeat a variable of the witness.
	exact := and(
		apart(elements, variablesOf(witnessCopy), and(), operation(Mix, elements, witnessCopy)),
		c.same(witnessCopy, witness))
	// Only the witness's run-time variables that are not quantified get bound.
	binding := operation(Mix, witness, elements)
	if inner.Kind != syntax.Variable {
		binding = apart(witness, quantified, exact, binding)
	}
	list := c.argument(source, 2)
	return and(collected, binding, c.same(elements, list)).narrowed(listOfAnswers, elements, list, someGround(shapes.Nil))
}

// later compiles a goal that may be called at any later time, or never.
func (c *compiler) later(source call) *Goal {
	return and(
		operation(Delay, c.shown(source.args[0])).doubting(facts.Delayed),
		&Goal{Op: Not, Postponed: true, Subgoals: []*Goal{c.undone(source.args[0], source.module)}})
}
