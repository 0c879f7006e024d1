package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A goal is a clause's head, or a leaf of its goal tree, with what the analysis knows there.
type goal struct {
	*syntax.Term
	context
	// node is nil for the head.
	node *goals.Goal
	// previous is the goal that runs just before it in a conjunction.
	previous *goal
	moments  []moment
	// standsFor is the term that runs in the place of a variable, as in `G = p(X), call(G)`.
	standsFor *syntax.Term
}

// context is the way to a goal.
type context struct {
	// holder is the goal that has this one as an argument.
	holder *goal
	// branches lists the side that is taken at each disjunction on the way.
	branches []branch
}

type branch struct {
	disjunction *goals.Goal
	side        int
}

// A moment is a goal in one run.
type moment struct {
	trace *trace
	index int
}

func (m moment) step() *facts.Step { return &m.trace.steps[m.index] }

func (g *goal) isHead() bool { return g.node == nil }

func (g *goal) isCut() bool { return g.node != nil && g.node.Kind == goals.Cut }

// isClosure reports whether the goal is called with more arguments than are written.
func (g *goal) isClosure() bool {
	return g.node != nil && g.node.Kind == goals.Call && g.node.Key().Arity > len(g.Args)
}

// callee is unknown for a head, and for a goal that is no plain call.
func (g *goal) callee() goals.Callee {
	switch {
	case g.node == nil:
		return goals.Callee{}
	case g.node.Kind == goals.Call || !g.Callable():
		return g.node.Callee
	}
	return goals.Resolve(nil, "", keyOf(g.Term))
}

// excludes reports whether the two goals are on different sides of a disjunction.
func (g *goal) excludes(other *goal) bool {
	for i, b := range g.branches[:min(len(g.branches), len(other.branches))] {
		if b != other.branches[i] {
			return b.disjunction == other.branches[i].disjunction
		}
	}
	return false
}

// leadsTo reports whether every way to a later goal goes through g.
func (g *goal) leadsTo(later *goal) bool {
	return g.holder == nil && !later.isHeldBy(g) && len(g.branches) <= len(later.branches) &&
		slices.Equal(g.branches, later.branches[:len(g.branches)])
}

func (g *goal) isHeldBy(outer *goal) bool {
	return g.holder != nil && (g.holder == outer || g.holder.isHeldBy(outer))
}

// change sums up every run of the goal.
func (g *goal) change(subjects []subject) *change {
	c := newChange(subjects)
	for _, m := range g.moments {
		c.before.add(m.step().Before, m.step().Known)
		c.after.add(m.step().After, m.step().Known)
	}
	return c
}

// tree returns the goal tree of a clause's body.
func (e *Explainer) tree(c *program.Clause, module program.ModuleID) *goals.Goal {
	return e.trees.get(c, func() *goals.Goal { return goals.Tree(e.names, c, module) })
}

// A goalFinder lays the steps of a clause's runs beside its goal tree.
type goalFinder struct {
	clause  *clause
	goals   []*goal
	moments map[int32][]moment
}

// findGoals lists the head and then the goals, in the order of the text.
func (e *Explainer) findGoals(c *clause) []*goal {
	f := goalFinder{clause: c, moments: map[int32][]moment{}}
	var entered []moment
	for _, t := range c.traces {
		for i, step := range t.steps {
			switch {
			case step.Kind != facts.Head && step.Kind != facts.Exit:
				f.moments[step.Goal] = append(f.moments[step.Goal], moment{t, i})
			case step.Kind == facts.Head && t.use.Kind != facts.Lifted:
				entered = append(entered, moment{t, i})
			}
		}
	}
	if c.Head != nil {
		f.goals = append(f.goals, &goal{Term: c.Head, moments: entered})
	}
	if c.Body != nil {
		f.collect(e.tree(c.Clause, c.module), context{}, nil)
	}
	return f.goals
}

// collect lists the goals of a tree, and returns the last one if the tree is a plain sequence.
func (f *goalFinder) collect(node *goals.Goal, at context, previous *goal) *goal {
	switch {
	case node.Kind == goals.And:
		for _, part := range node.Parts {
			previous = f.collect(part, at, previous)
		}
		return previous
	case node.Kind == goals.Or || node.Kind == goals.If && len(node.Parts) > 2:
		for i, part := range node.Parts {
			inner := at
			inner.branches = append(slices.Clip(at.branches), branch{node, i / (len(node.Parts) - 1)})
			f.collect(part, inner, nil)
		}
	case node.Kind == goals.If, node.Kind == goals.Qualified, node.Kind == goals.Lambda, node.Kind == goals.Apply && node.Term.Has(syntax.Infix):
		for _, part := range node.Parts {
			f.collect(part, at, nil)
		}
	case node.Is("=", 2) && node.Term.Has(syntax.MadeUp) && node.Args[0].Kind == syntax.Variable && node.Args[1].Kind == syntax.Variable:
		// A grammar rule only passes its list on here.
	case node.Kind == goals.Cut && node.Term.Has(syntax.MadeUp):
		// The neck of a rule that commits is no goal to its reader.
	case node.Kind != goals.NotCallable:
		return f.call(node, at, previous)
	}
	return nil
}

func (f *goalFinder) call(node *goals.Goal, at context, previous *goal) *goal {
	g := &goal{Term: f.written(node.Term), node: node, context: at, previous: previous, moments: f.moments[node.Term.ID]}
	if g.Term == nil {
		return nil
	}
	// A translation may give several goals one ID.
	named := slices.DeleteFunc(slices.Clone(g.moments), func(m moment) bool { return m.step().Callee.Name != g.Name })
	if len(named) > 0 || g.isCut() {
		g.moments = named
	}
	f.goals = append(f.goals, g)
	for _, part := range node.Parts {
		if node.Kind == goals.Variable {
			// The analysis credits the steps to the term that the variable holds.
			if len(g.moments) == 0 {
				g.standsFor, g.moments = part.Term, f.moments[part.Term.ID]
			}
			continue
		}
		called := f.collect(part, context{g, at.branches}, nil)
		// It looks through call/N too, and credits the step to the closure.
		if node.Kind == goals.Apply && len(g.moments) == 0 && called != nil && called.previous == nil {
			g.moments, g.standsFor, called.moments = called.moments, called.standsFor, nil
		} else if node.Kind == goals.Apply && len(g.moments) == 0 && part.Kind == goals.Lambda {
			g.moments = f.moments[part.Term.ID]
		}
	}
	return g
}

// written takes off the lists that the tree gave a part of a grammar body, since the analysis numbers them
// in its own way. It returns nil if there is no more to the goal than that.
func (f *goalFinder) written(t *syntax.Term) *syntax.Term {
	added := slices.IndexFunc(t.Args, func(arg *syntax.Term) bool {
		return slices.ContainsFunc(termSubject(nil, arg).term.Occurrences, func(o abstract.Occurrence) bool { return o.Var >= len(f.clause.Variables) })
	})
	switch {
	case added < 0:
		return t
	case !t.Has(syntax.NonTerminal) || added < len(t.Args)-2:
		return nil
	}
	closure := *t
	closure.Args, closure.Flags = t.Args[:len(t.Args)-2], t.Flags&^syntax.NonTerminal
	return &closure
}

// goalAt finds the innermost goal at offset. A cursor just after a goal counts only if it is on no other.
func (c *clause) goalAt(offset int) (found *goal) {
	for _, at := range []int{offset, offset - 1} {
		for _, g := range c.goals {
			if int(g.Start) <= at && at < int(g.End) && (found == nil || g.End-g.Start < found.End-found.Start) {
				found = g
			}
		}
		if found != nil {
			break
		}
	}
	return found
}
