package compile

// Each shape that a call is told apart by costs an analysis of all that the callee runs. So a call keeps
// the more detail the less there is to run.

// Grade ranks procedures by the size of the code that they may run.
type Grade uint8

// The grades.
const (
	Light Grade = iota
	Medium
	Heavy
)

// The most goals that a call of each grade may lead to, counted once for each way to them.
const maxLight, maxMedium = 40, 400

// Detail tells how finely the calls of a procedure are told apart.
type Detail struct {
	Grade Grade
	// Goals has the arguments that may hold a goal which is only known at run time.
	Goals Targets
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
			own += len(clause.callees)
		}
		for _, callee := range p.callees {
			if callee.Component == c {
				c.Recursive = true
			} else {
				c.goals += callee.Component.goals
			}
		}
	}
	c.goals, c.Grade = min(c.goals+own, maxMedium+1), gradeOf(own)
	for _, p := range members {
		p.Detail = Detail{Grade: gradeOf(c.goals)}
	}
}
