package report

import (
	"slices"
	"strconv"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A goal is a clause's head, or a term in its body that is called.
type goal struct {
	*syntax.Term
	context
	isHead bool
	// previous is the goal that runs just before it in a conjunction.
	previous *goal
	moments  []moment
	// standsFor is the term that runs in the place of a variable, as in `G = p(X), call(G)`.
	standsFor *syntax.Term
}

// context is how a term comes to be called.
type context struct {
	module program.ModuleID
	// extra is the number of arguments that a closure is given.
	extra int
	// holder is the goal that has this one as an argument.
	holder *goal
	// branches lists the side that is taken at each disjunction on the way.
	branches []branch
}

type branch struct {
	disjunction *syntax.Term
	side        int
}

// A moment is a goal in one run.
type moment struct {
	trace *trace
	index int
}

func (m moment) step() *facts.Step { return &m.trace.steps[m.index] }

func (g *goal) key() program.Key { return program.Key{Name: g.Name, Arity: len(g.Args) + g.extra} }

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

type goalFinder struct {
	*Explainer
	goals   []*goal
	moments map[int32][]moment
}

// findGoals lists the head and then the goals, in the order of the text.
func (e *Explainer) findGoals(c *clause) []*goal {
	f := goalFinder{Explainer: e, moments: map[int32][]moment{}}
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
		f.goals = append(f.goals, &goal{Term: c.Head, context: context{module: c.module}, isHead: true, moments: entered})
	}
	if c.Body != nil {
		f.body(c.Body, context{module: c.module}, nil)
	}
	return f.goals
}

// body collects the goals of t, and returns the last one if t is a plain sequence.
func (f *goalFinder) body(t *syntax.Term, at context, previous *goal) *goal {
	for t.Is(",", 2) {
		previous, t = f.body(t.Args[0], at, previous), t.Args[1]
	}
	switch {
	case t.Is(";", 2), t.Is("|", 2):
		for side, alternative := range t.Args {
			inner := at
			inner.branches = append(slices.Clip(at.branches), branch{t, side})
			f.body(alternative, inner, nil)
		}
	case t.Is("->", 2), t.Is("*->", 2):
		f.body(t.Args[0], at, nil)
		f.body(t.Args[1], at, nil)
	case t.Is(":", 2) && t.Args[0].Kind == syntax.Atom:
		at.module = f.result.Program.Qualified(at.module, t.Args[0].Name)
		return f.body(t.Args[1], at, previous)
	case t.Is("^", 2) && at.holder != nil:
		f.body(t.Args[1], at, nil)
	case t.Is(">>", 2) && at.holder != nil, t.Is("{}", 1) && at.extra > 0:
		at.extra = 0
		f.body(t.Args[len(t.Args)-1], at, nil)
	case t.Is("=", 2) && t.Has(syntax.MadeUp) && t.Args[0].Kind == syntax.Variable && t.Args[1].Kind == syntax.Variable:
		// A grammar rule only passes its list on here.
	case t.Kind == syntax.Variable, t.Callable() && t.Name != syntax.ListCell && t.Name != syntax.EmptyList:
		return f.call(t, at, previous)
	}
	return nil
}

func (f *goalFinder) call(t *syntax.Term, at context, previous *goal) *goal {
	g := &goal{Term: t, context: at, previous: previous, moments: f.moments[t.ID]}
	// A translation may give several goals one ID.
	named := slices.DeleteFunc(slices.Clone(g.moments), func(m moment) bool { return m.step().Callee.Name != t.Name })
	if len(named) > 0 || t.Is("!", 0) {
		g.moments = named
	}
	if t.Kind == syntax.Variable && len(g.moments) == 0 {
		if g.standsFor = f.valueOf(g); g.standsFor != nil {
			g.moments = f.moments[g.standsFor.ID]
		}
	}
	f.goals = append(f.goals, g)
	specifiers := f.resolve(at.module, g.key()).meta()
	for i, arg := range t.Args {
		inner := context{module: at.module, holder: g, branches: at.branches}
		specifier := ""
		if i < len(specifiers) {
			specifier = specifiers[i]
		}
		extra, err := strconv.Atoi(specifier)
		switch {
		case err == nil:
			inner.extra = extra
		case specifier == "//":
			inner.extra = 2
		case specifier != "^" && !t.Is(`\+`, 1) && !f.isRun(arg):
			continue
		}
		// The analysis looks through call/N, and credits the step to the closure.
		if called := f.body(arg, inner, nil); t.Name == "call" && len(g.moments) == 0 && called != nil && called.previous == nil {
			g.moments, g.standsFor, called.moments = called.moments, called.standsFor, nil
		}
	}
	return g
}

// valueOf finds the goal that a variable has been unified with on every way to where it is called.
// The analysis credits the steps to that term.
func (f *goalFinder) valueOf(variable *goal) *syntax.Term {
	for _, earlier := range slices.Backward(f.goals) {
		if !earlier.Is("=", 2) || earlier.isHead || !earlier.leadsTo(variable) {
			continue
		}
		for side, arg := range earlier.Args {
			if value := earlier.Args[1-side]; arg.Kind == syntax.Variable && arg.Var == variable.Var && value.Callable() {
				return value
			}
		}
	}
	return nil
}

// isRun reports whether the analysis ran an argument as a goal, although nothing declares it one.
func (f *goalFinder) isRun(arg *syntax.Term) (run bool) {
	for arg.Is(",", 2) || arg.Is(";", 2) || arg.Is("->", 2) {
		arg = arg.Args[0]
	}
	if arg.Is(">>", 2) {
		return f.isRun(arg.Args[1])
	}
	return arg.Kind == syntax.Compound && f.moments[arg.ID] != nil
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

// A callee is what a name means: a predicate of the workspace, a built-in, a library's, or nothing.
type callee struct {
	program.Resolution
	builtin *builtins.Builtin
}

func (e *Explainer) resolve(module program.ModuleID, key program.Key) callee {
	builtin := builtins.Lookup(key.Name, key.Arity)
	if module == "" || builtin != nil && builtin.Protected {
		return callee{builtin: builtin}
	}
	resolution := e.result.Program.Resolve(module, key)
	if resolution.Predicate != nil || builtin != nil && builtin.Library != "" && resolution.Library != "" && builtin.Library != resolution.Library {
		builtin = nil
	}
	return callee{resolution, builtin}
}

func (c callee) meta() (specifiers []string) {
	if c.Predicate != nil {
		return c.Predicate.Meta
	}
	if c.builtin != nil {
		for _, argument := range c.builtin.Arguments {
			specifiers = append(specifiers, argument.Meta)
		}
	}
	return specifiers
}
