package compile

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// layout decides where each variable of a clause comes into being and where it dies. Small states are
// what keeps set sharing cheap.
type layout struct {
	// variables counts the clause's variables; temporaries is the most that one call adds to them.
	variables, temporaries int
	head                   []*term
	// operations counts the goals that have no parts.
	operations int
}

// gather fills in the variables that each goal mentions.
func gather(g *Goal) abstract.Set {
	g.Lifetimes = &Lifetimes{Operands: variablesOf(g.Terms...)}
	mentions := g.Operands
	if g.Details != nil {
		mentions = mentions.Union(abstract.SetOf(g.From...)).Union(abstract.SetOf(g.To...)).Union(g.Others)
		for _, argument := range g.Arguments {
			mentions = mentions.Union(argument)
		}
	}
	if g.Site != nil {
		g.Site.SiteVariables = &SiteVariables{Variables: variablesOf(g.Site.args...)}
		if !g.Site.transparent {
			mentions = mentions.Union(g.Site.Variables)
		}
	}
	if len(g.Subgoals) > 0 {
		mentions = mentions.Union(nil)
	}
	for _, subgoal := range g.Subgoals {
		for v := range gather(subgoal).All() {
			mentions.Add(v)
		}
	}
	g.mentions = mentions
	return mentions
}

// place lays g out, given the variables that exist before it and those needed after it.
// It returns those that exist after it.
func (l *layout) place(g *Goal, existing, needed abstract.Set) abstract.Set {
	for i, n := range g.Narrowings {
		g.Narrowings[i].IfUnbound = n.IfUnbound && existing.Has(n.Terms[0].Var)
	}
	switch g.Op {
	case And:
		g.Live = l.placeSequence(g, existing, needed)
	case Or, If:
		g.Fresh = g.mentions.Intersect(needed).Minus(existing)
		g.Live = existing.Union(g.Fresh)
		g.SetsFlag = g.Written && setsFlag(g)
		l.placeBranches(g, g.Live, needed)
	case Not, Collect:
		var copied, copies abstract.Set
		if g.Details != nil {
			copied, copies = abstract.SetOf(g.From...), abstract.SetOf(g.To...)
		}
		g.Live = existing.Union(copies)
		l.placeBranch(g, 0, existing, copied)
	default:
		g.Fresh = g.mentions.Minus(existing)
		g.Live = existing.Union(g.Fresh)
		l.prepare(g, needed)
		l.operations++
	}
	g.Drop = g.Live.Minus(needed)
	if g.Site != nil {
		g.Site.Unborn = g.Site.Variables.Minus(existing)
		g.Site.noteMade(g.CallSite)
	}
	g.mentions = nil
	return g.Live.Intersect(needed)
}

func (l *layout) placeSequence(g *Goal, existing, needed abstract.Set) abstract.Set {
	if g.Site != nil && !g.Site.transparent {
		// A hover shows the goal's variables before and after it, so they outlive its parts.
		g.Fresh = g.Site.Variables.Minus(existing)
		existing, needed = existing.Union(g.Fresh), needed.Union(g.Site.Variables)
	}
	later := make([]abstract.Set, len(g.Subgoals))
	for i := len(later) - 1; i >= 0; i-- {
		later[i], needed = needed, needed.Union(g.Subgoals[i].mentions)
	}
	for i, subgoal := range g.Subgoals {
		existing = l.place(subgoal, existing, later[i])
	}
	return existing
}

func (l *layout) placeBranches(g *Goal, existing, needed abstract.Set) {
	first := 0
	if g.Op == If {
		afterCondition := l.placeBranch(g, 0, existing, needed.Union(g.Subgoals[1].mentions))
		l.place(g.Subgoals[1], afterCondition, needed)
		first = 2
	}
	for i := first; i < len(g.Subgoals); i++ {
		l.placeBranch(g, i, existing, needed)
	}
}

// placeBranch lays out a subgoal that starts a line of its own, on which other lines' variables are dead.
func (l *layout) placeBranch(g *Goal, i int, existing, needed abstract.Set) abstract.Set {
	branch := g.Subgoals[i]
	if !existing.Minus(needed).Within(branch.mentions) {
		branch = &Goal{Op: And, Subgoals: []*Goal{{Op: And, Lifetimes: &Lifetimes{}}, branch}, Lifetimes: &Lifetimes{mentions: branch.mentions}}
		g.Subgoals[i] = branch
	}
	return l.place(branch, existing, needed)
}

// prepare does the work on terms that needs to know which variables are new.
func (l *layout) prepare(g *Goal, needed abstract.Set) {
	switch g.Op {
	case Unify:
		equation := solveEquation(g.Terms[:1], g.Terms[1:], g.Fresh)
		g.Equation = &equation
	case Call:
		l.prepareCall(g, needed)
	case UnknownCall:
		if g.Dispatches() {
			l.prepareCall(g, needed)
		}
	case Assign:
		g.Target = l.holderOf(g.target)
	case MakeGround:
		g.Fresh = g.Fresh.Minus(g.Operands)
	case Copy:
		g.Fresh = g.Fresh.Minus(abstract.SetOf(g.To...))
	}
}

func (l *layout) prepareCall(g *Goal, needed abstract.Set) {
	s := cutter{firstTemporary: l.variables}
	args := make([]*term, len(g.Terms))
	g.Passings = &Passings{Holders: make([]Holder, len(args))}
	for i, arg := range g.Terms {
		depth := 0
		if i < len(g.depths) {
			depth = int(g.depths[i])
		}
		args[i], g.Holders[i] = s.skeleton(arg, depth), l.holderOf(arg)
	}
	if g.Op == Call {
		g.Skeleton = g.callee.skeleton(args, len(s.actuals))
	} else {
		g.cut = args
	}
	g.Passed = abstract.SetOf(s.actuals...)
	g.Actuals = append(s.actuals, l.variables+len(s.cut))
	l.temporaries = max(l.temporaries, len(s.cut)+1)
	for i, part := range s.cut {
		// A variable in no group is ground already.
		if binding := (abstract.Binding{Var: l.variables + i, Term: part.Term()}); len(binding.Term.Occurrences) == 0 {
			g.GroundParts = append(g.GroundParts, binding)
		} else {
			if g.Equation == nil {
				g.Equation = &Equation{}
			}
			g.Bindings = append(g.Bindings, binding)
			g.Temporary.Add(binding.Var)
		}
	}
	g.Spent = g.Live.Minus(needed).Minus(g.Passed)
	g.Finished = g.Live.Minus(needed).Union(abstract.Range(l.variables, l.variables+len(s.cut)+1))
}

// setsFlag reports whether two branches give a new variable different constants, and only one mentions another.
func setsFlag(g *Goal) bool {
	first, second := g.Subgoals[len(g.Subgoals)-2], g.Subgoals[len(g.Subgoals)-1]
	if g.Fresh.Within(first.mentions.Union(g.Subgoals[0].mentions)) && g.Fresh.Within(second.mentions) {
		return false
	}
	for v := range g.Fresh.All() {
		if a, b := first.constantFor(v), second.constantFor(v); a != nil && b != nil && !a.Equal(b) {
			return true
		}
	}
	return false
}

func (g *Goal) constantFor(v int) *shapes.Shape {
	if g.Op == Unify && g.Terms[0].Kind == abstract.Variable && g.Terms[0].Var == v && g.Terms[1].Kind == abstract.Constant {
		return g.Terms[1].Shape
	}
	for i := 0; g.Op == And && i < len(g.Subgoals); i++ {
		if constant := g.Subgoals[i].constantFor(v); constant != nil {
			return constant
		}
	}
	return nil
}
