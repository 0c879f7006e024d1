package compile

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

// Each shape that a call is told apart by costs an analysis of all that the callee runs. So a call keeps
// the more detail the less there is to run.

// Grade ranks procedures by the size of the code that they may run.
type Grade uint8

// The grades.
const (
	// Blind is for calls whose shapes count for nothing: those of a vast component, and of some models.
	Blind Grade = iota
	Light
	Medium
	Heavy
)

// The most goals that a call of each grade may lead to, counted once for each way to them.
const maxLight, maxMedium = 40, 400

// maxShaped is the most goals of a component that is not Blind.
const maxShaped = 1200

// Detail tells how finely the calls of a procedure are told apart.
type Detail struct {
	Grade Grade
	// Goals has the arguments that may hold a goal which is only known at run time.
	Goals Targets
	// Dispatches is set if it may lead to such a goal.
	Dispatches bool
}

func gradeOf(goals int) Grade {
	switch {
	case goals <= maxLight:
		return Light
	case goals <= maxMedium:
		return Medium
	}
	return Heavy
}

// weigh sets the details of a component's members, once those of their other callees are known.
func (c *Component) weigh(members []*Procedure) {
	own := 0
	for _, p := range members {
		own += len(p.Clauses)
		for _, clause := range p.Clauses {
			own, c.dispatches = own+len(clause.callees), c.dispatches || clause.dispatches
		}
		for _, callee := range p.callees {
			if callee.Component == c {
				c.Recursive = true
			} else {
				c.goals, c.dispatches = c.goals+callee.Component.goals, c.dispatches || callee.Component.dispatches
			}
		}
	}
	c.goals, c.Grade = min(c.goals+own, maxMedium+1), gradeOf(own)
	for _, p := range members {
		p.Detail = Detail{Grade: gradeOf(c.goals), Dispatches: c.dispatches}
		if p.IsDispatched() {
			p.Detail.Goals = TargetOf(0)
		} else if own > maxShaped || p.isBlind() {
			p.Detail.Grade = Blind
		}
	}
	// Large code is not worth analysing once for each goal that it may be given.
	for grown := c.dispatches && c.Grade == Light; grown; {
		grown = false
		for _, p := range members {
			for _, clause := range p.Clauses {
				if found := clause.goalArguments(); found&^p.Detail.Goals != 0 {
					p.Detail.Goals, grown = p.Detail.Goals|found, c.Recursive
				}
			}
		}
	}
}

// isBlind reports whether p models a built-in whose flows tell all that its clauses could of shapes.
func (p *Procedure) isBlind() bool {
	return p.Predicate.Module == modelModule && !p.Specialised() && !p.Component.dispatches && (flows()[p.Predicate.Key] != nil || rules[p.Predicate.Key] != nil)
}

// goalArguments finds the arguments from which a term may get to where it is called, or stored as a clause.
func (c *Clause) goalArguments() (found Targets) {
	if !c.dispatches && !slices.ContainsFunc(c.callees, func(p *Procedure) bool { return p.Detail.Goals != 0 }) || c.Body == nil {
		return 0
	}
	var goals abstract.Set
	c.Body.addGoals(&goals)
	for i, arg := range c.Head {
		if !variablesOf(arg).Intersect(goals).Empty() {
			found |= TargetOf(i)
		}
	}
	return found
}

// addGoals goes backwards, from where a goal is called to where it comes from.
func (g *Goal) addGoals(goals *abstract.Set) {
	for _, subgoal := range slices.Backward(g.Subgoals) {
		subgoal.addGoals(goals)
	}
	switch {
	case g.Dispatches():
		g.Terms[0].EachVariable(goals.Add)
		*goals = goals.Union(g.Others)
	case g.Op == Store && g.Head.Kind == abstract.Variable:
		goals.Add(g.Head.Var)
	case g.Op == Call:
		for i, arg := range g.Terms {
			if g.callee.Detail.Goals&TargetOf(i) != 0 {
				arg.EachVariable(goals.Add)
			}
		}
	}
	if passes := g.Op == Unify || g.Op == Call && g.callee.Detail.Grade <= Light; passes && !g.Operands.Intersect(*goals).Empty() {
		*goals = goals.Union(g.Operands)
	}
}

// GoalVariables returns the variables in the arguments that may hold a goal.
func (s *Skeleton) GoalVariables() (variables abstract.Set) {
	p := s.Procedure
	if p.Detail.Goals == 0 {
		return nil
	}
	for i, arg := range s.args {
		if p.Detail.Goals&TargetOf(i) != 0 {
			arg.EachVariable(variables.Add)
		}
	}
	return variables
}
