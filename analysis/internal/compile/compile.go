package compile

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// maxDistinctFacts is the most facts that a predicate may have before their constants are forgotten.
const maxDistinctFacts = 64

// entryGoal is the source of a procedure of the kind Goal.
type entryGoal struct {
	origin
	body      *syntax.Term
	arguments []int
	variables int
}

func (l *Linker) compile(p *Procedure) []*Clause {
	switch {
	case p.lifted != nil:
		return []*Clause{l.compileClause(p.lifted.origin, p.lifted.variables, func(c *compiler) *Goal {
			return c.liftedClause(p.lifted, p.Arity-1)
		})}
	case p.dispatch != nil:
		return []*Clause{l.compileClause(origin{kind: p.Kind, predicate: p.Predicate}, 0, func(c *compiler) *Goal {
			return c.dispatchClause(p.dispatch.dispatch)
		})}
	case p.goal != nil:
		return []*Clause{l.compileClause(p.goal.origin, p.goal.variables, func(c *compiler) *Goal {
			for _, v := range p.goal.arguments {
				c.clause.Head = append(c.clause.Head, variable(v))
			}
			c.keepsHead, c.source = true, []*syntax.Term{p.goal.body}
			return c.opaque(p.goal.body, p.Predicate.Module, nil)
		})}
	}
	l.askDefinition(p)
	predicate := l.definition(p.Predicate)
	if predicate == nil {
		return nil
	}
	return append(l.compileSource(p, predicate), l.compileUnseen(p, predicate)...)
}

// compileSource keeps the compiled form of each clause that is as it was.
func (l *Linker) compileSource(p *Procedure, predicate *program.Predicate) (clauses []*Clause) {
	previous := make(map[uint64]*Clause, len(p.Clauses))
	for _, clause := range p.Clauses {
		previous[clause.Hash] = clause
	}
	var table *factTable
	if isTable(predicate) {
		table = l.newFactTable(p, predicate)
	}
	transparent := isTransparent(predicate)
	copies := map[uint64]int{}
	for _, source := range predicate.Clauses {
		if table == nil || source.Body != nil {
			copies[source.Hash]++
		}
	}
	for index, source := range predicate.Clauses {
		from := origin{p.Kind, p.Predicate, source.Hash, index, copies[source.Hash] > 1, len(predicate.Clauses) > maxWrappingClauses}
		if table != nil && source.Body == nil {
			clauses = table.add(clauses, from, source)
			continue
		}
		// A cut hides the later clauses only if its own clause is certain to be there, and no unseen one may come before it.
		stays := !source.Conditional && !predicate.Dynamic && !predicate.Rewritten && !predicate.Generated && !predicate.Multifile
		clause := previous[source.Hash]
		if clause == nil || clause.outdated() || clause.twin || from.twin || clause.stays != stays || clause.transparent != transparent ||
			clause.branchy != from.branchy {
			clause = l.compileClause(from, len(source.Variables), func(c *compiler) *Goal {
				if transparent {
					c.callersModule = new(unknownModule)
				}
				return c.sourceClause(source, p.closures, groundDepth)
			})
			clause.stays, clause.transparent, clause.Guards = stays, transparent, clause.Guards && stays
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

func (c *compiler) sourceClause(source *program.Clause, closures []*closure, depth int) *Goal {
	c.clause.HeadID, c.clause.Matching = source.Head.ID, source.Matching
	c.source = []*syntax.Term{source.Head, source.Body}
	module := c.origin.predicate.Module
	c.clause.Head = make([]*term, len(source.Head.Args))
	var patterns []int
	for i, arg := range source.Head.Args {
		if closures != nil && closures[i] != nil && !c.receive(i, arg, closures[i]) {
			patterns = append(patterns, i)
		}
	}
	var body []*Goal
	for i, arg := range source.Head.Args {
		if slices.Contains(patterns, i) {
			received := c.instantiate(closures[i], false)
			c.clause.Head[i] = received.view()
			c.leak(received.closure)
			body = append(body, operation(Maybe), c.same(received.view(), c.data(arg, module)))
		} else if c.clause.Head[i] == nil {
			c.scan(arg, module)
			c.clause.Head[i] = c.withExact(convert(arg, depth), arg)
		}
	}
	if source.Body != nil {
		body = append(body, c.goal(source.Body, module, nil))
	}
	return and(body...)
}

// compileUnseen makes the clauses that stand for those which no source shows.
func (l *Linker) compileUnseen(p *Procedure, predicate *program.Predicate) (clauses []*Clause) {
	module := predicate.Module
	add := func(body func(c *compiler, head []*term) *Goal) {
		clauses = append(clauses, l.compileClause(origin{kind: p.Kind, predicate: p.Predicate}, 0, func(c *compiler) *Goal {
			for i := range predicate.Arity {
				c.clause.Head = append(c.clause.Head, c.temporary())
				if p.closures != nil && p.closures[i] != nil {
					c.leak(p.closures[i])
				}
			}
			return body(c, c.clause.Head)
		}))
	}
	for _, source := range predicate.Implied {
		clauses = append(clauses, l.compileImplied(p, source))
	}
	switch {
	case (predicate.Rewritten || predicate.Generated) && predicate.Implied == nil:
		add(func(c *compiler, head []*term) *Goal {
			// What a rewriter makes of the clauses may call anything that they could.
			if predicate.Rewritten || l.program.Module(module).Rewriter != "" {
				c.escapes().Modules = append(c.escapes().Modules, module)
				return unseenCode(module, facts.Rewritten, head...)
			}
			return unseenCode(unknownModule, facts.Rewritten, head...)
		})
	case predicate.Multifile && !predicate.Dynamic && (predicate.Hook || l.program.Module(module).Name != "user" && predicate.Meta == nil):
		// The system's own clauses call nothing that the program names, and another module's would need to be told the module.
		add(func(_ *compiler, head []*term) *Goal { return unseenCode(unknownModule, facts.UnknownCall, head...) })
	case predicate.Multifile:
		add(func(_ *compiler, head []*term) *Goal { return unseenCode(module, facts.UnknownCall, head...) })
	case predicate.Dynamic:
		add(func(c *compiler, head []*term) *Goal {
			load := c.load(p.Predicate, head)
			load.Runs = true
			if l.openToOutside(predicate) {
				load.Bits = AnyArgument
			}
			return load
		})
	}
	if len(predicate.Aggregates) > 0 {
		add(func(c *compiler, head []*term) *Goal { return c.combined(predicate, head) })
	}
	return clauses
}

// compileImplied compiles a clause that the loader wrote. It has no hash, so that nothing is reported in it.
func (l *Linker) compileImplied(p *Procedure, source *program.Clause) *Clause {
	from := origin{kind: p.Kind, predicate: p.Predicate, index: int(source.Hash >> 33), twin: true}
	clause := l.compileClause(from, len(source.Variables), func(c *compiler) *Goal {
		for _, passed := range p.closures {
			if passed != nil {
				c.leak(passed)
			}
		}
		return c.sourceClause(source, nil, groundDepth)
	})
	clause.Index = 0
	return clause
}

// compileClause runs build, which sets the clause's head and returns its body.
func (l *Linker) compileClause(from origin, variables int, build func(*compiler) *Goal) (clause *Clause) {
	clause = &Clause{Hash: from.hash, Index: from.index, twin: from.twin, branchy: from.branchy}
	// Unless it compiles, it may have any effect.
	clause.effects = anyEffects
	if variables > abstract.MaxVariables {
		return clause
	}
	defer func() {
		if cause := recover(); cause != nil {
			clause.Body, clause.callees, clause.Fault = nil, nil, fmt.Sprint(cause)
		}
	}()
	c := &compiler{linker: l, origin: from, clause: clause, variables: variables, keepsHead: l.keepsHeads}
	body := build(c)
	body = and(append(c.prelude, body)...)
	if c.variables > abstract.MaxVariables || c.tooDeep {
		clause.callees = nil
		return clause
	}
	c.noteMadeGoals()
	l.pools.shareTerms(clause.Head, body)
	clause.HeadVariables = variablesOf(clause.Head...)
	clause.Kept = gather(body).Intersect(clause.HeadVariables)
	if c.keepsHead {
		clause.Kept = clause.HeadVariables
	}
	placer := layout{variables: c.variables, head: clause.Head}
	placer.place(body, clause.Kept, clause.Kept)
	clause.Body, clause.Size, clause.effects = flatten(body), c.variables+placer.temporaries, possibleEffects(body)
	clause.Goals = 1 + placer.operations
	l.pools.shareLayout(clause.Body)
	return clause
}

// flatten removes the conjunctions that do nothing of their own.
func flatten(g *Goal) *Goal {
	subgoals := make([]*Goal, 0, len(g.Subgoals))
	for _, subgoal := range g.Subgoals {
		if subgoal = flatten(subgoal); g.Op == And && subgoal.onlyGroups() {
			subgoals = append(subgoals, subgoal.Subgoals...)
		} else {
			subgoals = append(subgoals, subgoal)
		}
	}
	if g.Subgoals = subgoals; g.onlyGroups() && len(subgoals) == 1 {
		return subgoals[0]
	}
	return g
}

func (g *Goal) onlyGroups() bool {
	return g.Op == And && g.Site == nil && g.Narrowings == nil && g.Fresh.Empty() && g.Drop.Empty()
}
