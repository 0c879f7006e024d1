package goals

import "prolog-shlsp/internal/prolog/syntax"

// Values holds the callable terms that variables have been unified with on every way to a goal.
// It is immutable, so a branch ends by going back to the Values from before it. nil holds none.
type Values struct {
	variable int32
	value    *syntax.Term
	earlier  *Values
}

// MaxFollowed bounds a chain of values, which may lead round in a circle.
const MaxFollowed = 4

// Unified returns the values after left = right.
func (v *Values) Unified(left, right *syntax.Term) *Values {
	if right.Kind == syntax.Variable {
		left, right = right, left
	}
	if left.Kind != syntax.Variable || !right.Callable() {
		return v
	}
	return &Values{left.Var, right, v}
}

// Of returns the value of t, or nil if t is no variable or has none.
func (v *Values) Of(t *syntax.Term) *syntax.Term {
	// Generated clauses have thousands of unifications, and a goal is seldom built far from its call.
	const farthest = 256
	for steps := 0; v != nil && t.Kind == syntax.Variable && steps < farthest; v, steps = v.earlier, steps+1 {
		if v.variable == t.Var {
			return v.value
		}
	}
	return nil
}
