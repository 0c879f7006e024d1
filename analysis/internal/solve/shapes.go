package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// mayEnter reports whether the functors that a head gives the call's variables fit their shapes.
func mayEnter(call abstract.State, head *compile.Head) bool {
	for _, binding := range head.Bindings {
		if v, t := binding.Var-head.Size, binding.Term.Tree; v >= 0 && t.Kind != abstract.Variable && !t.IsOpaque() {
			shape := abstract.ShapeOf(call, v)
			if t.Shape != nil && shapes.Meet(shape, t.Shape).IsNone() || t.Shape == nil && shape.Field(t.Name, len(t.Args), 0).IsNone() {
				return false
			}
		}
	}
	return true
}

// narrow applies what a goal tells of shapes. s may be nil.
func (m *machine) narrow(before, s abstract.State, narrowings []compile.Narrowing) abstract.State {
	if !m.isShaped() {
		return s
	}
	for _, n := range narrowings {
		if s == nil {
			break
		}
		if n.IfUnbound && !before.Unbound(n.Terms[0].Var) {
			continue
		}
		if n.Rule == nil {
			s = m.ops.Narrow(s, n.Terms[0], n.Type)
			continue
		}
		of := make([]*shapes.Shape, len(n.Terms))
		for i, t := range n.Terms {
			of[i] = m.ops.Shape(s, t)
		}
		n.Rule(of)
		for i := 0; i < len(of) && s != nil; i++ {
			s = m.ops.Narrow(s, n.Terms[i], of[i])
		}
	}
	return s
}

// passes reports whether a type test is certain to succeed.
func (m *machine) passes(s abstract.State, test *compile.Goal) bool {
	return test.Details != nil && shapes.Includes(test.Passing, m.ops.Shape(s, test.Terms[0]))
}

func (m *machine) isOneConstant(s abstract.State, sides []*abstract.Tree) bool {
	shape := m.ops.Shape(s, sides[0])
	_, single := shape.Only()
	return single && shape.Equal(m.ops.Shape(s, sides[1]))
}

// onlyMatches reports whether each term of a shape is an instance of t, whose variables are new and
// occur nowhere else in the equation.
func onlyMatches(shape *shapes.Shape, t *abstract.Tree, equation *compile.Equation, fresh abstract.Set) bool {
	switch t.Kind {
	case abstract.Variable:
		count := 0
		for _, binding := range equation.Bindings {
			if binding.Var == t.Var {
				count++
			}
			for _, o := range binding.Term.Occurrences {
				if o.Var == t.Var {
					count += o.Count
				}
			}
		}
		return count == 1 && fresh.Has(t.Var)
	case abstract.Compound:
		if shape.Kinds() != 0 || len(shape.Constants()) > 0 || len(shape.Functors()) != 1 {
			return false
		}
		for i, arg := range t.Args {
			if field := shape.Field(t.Name, len(t.Args), i); field.IsNone() || !onlyMatches(field, arg, equation, fresh) {
				return false
			}
		}
		return true
	}
	_, single := shape.Only()
	return single && shape.Equal(t.Shape)
}
