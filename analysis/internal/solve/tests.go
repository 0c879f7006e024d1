package solve

import (
	"strconv"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// test runs a goal that binds nothing, and narrows the state to where it holds.
func (m *machine) test(g *compile.Goal, f flow) flow {
	s := f.state
	switch g.Op {
	case compile.IsUnbound:
		v := first(g.Operands)
		// The else-branch of nonvar/1 is no test of its own: it holds wherever it is reached.
		f.sure = f.sure && (s.Unbound(v) || !g.Certain)
		if !abstract.ShapeOf(s, v).IsAny() {
			return flow{}
		}
		// A delayed goal could bind the variable at any moment.
		if !f.exposed {
			f.state = m.ops.AssumeUnbound(s, v)
		}
	case compile.IsBound:
		v := first(g.Operands)
		if f.sure = f.sure && (g.Certain && !abstract.ShapeOf(s, v).IsAny() || m.passes(s, g)); s.Unbound(v) {
			return flow{}
		}
		f.state = m.ops.Narrow(s, g.Terms[0], shapes.Bound)
	case compile.IsGround:
		f.sure = f.sure && (g.Certain && allGround(s, g.Operands) || m.passes(s, g))
		f.state = m.assumeGround(s, g.Operands)
	case compile.Identical:
		// Identical terms have the same variables, so what the other side cannot have is ground.
		left, right := g.Operands.Minus(s.Related(g.Others)), g.Others.Minus(s.Related(g.Operands))
		f.sure, f.state = f.sure && m.isOneConstant(s, g.Narrowings[0].Terms), m.assumeGround(s, left.Union(right))
	case compile.Apart:
		if !s.Related(g.Operands).Intersect(g.Others).Empty() {
			return flow{}
		}
	}
	return f
}

func (m *machine) assumeGround(s abstract.State, vars abstract.Set) abstract.State {
	if anyUnbound(s, vars) {
		return nil
	}
	return m.ops.MakeGround(s, vars)
}

// cannotFail reports whether an equation only binds unbound variables that it meets nowhere else.
func cannotFail(s abstract.State, equation *compile.Equation, fresh abstract.Set) bool {
	if equation.Uncertain || equation.Circular {
		return false
	}
	for _, binding := range equation.Bindings {
		if fresh.Has(binding.Var) {
			continue
		}
		if !s.Unbound(binding.Var) {
			if onlyMatches(abstract.ShapeOf(s, binding.Var), binding.Term.Tree, equation, fresh) {
				continue
			}
			return false
		}
		for other := range equation.Variables.All() {
			if other != binding.Var && s.MayShare(binding.Var, other) {
				return false
			}
		}
	}
	return true
}

func first(vars abstract.Set) int {
	for v := range vars.All() {
		return v
	}
	panic("a test has no variable")
}

func allGround(s abstract.State, vars abstract.Set) bool {
	for v := range vars.All() {
		if !s.Ground(v) {
			return false
		}
	}
	return true
}

func anyUnbound(s abstract.State, vars abstract.Set) bool {
	for v := range vars.All() {
		if s.Unbound(v) {
			return true
		}
	}
	return false
}

// compare runs an arithmetic comparison, whose outcome is known where each side is one integer.
func (m *machine) compare(g *compile.Goal, f flow) flow {
	left, isLeft := integerOf(m.ops.Shape(f.state, g.Terms[0]))
	right, isRight := integerOf(m.ops.Shape(f.state, g.Terms[1]))
	if f.sure = f.sure && isLeft && isRight; isLeft && isRight && g.Orders&compile.OrderOf(left, right) == 0 {
		return flow{}
	}
	f.state = m.ops.MakeGround(f.state, g.Operands)
	return f
}

func integerOf(s *shapes.Shape) (value int, known bool) {
	if constant, single := s.Only(); single && constant.Kind == shapes.Integers {
		value, err := strconv.Atoi(constant.Name)
		return value, err == nil
	}
	return 0, false
}
