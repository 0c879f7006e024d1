package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// callDetails has, for each grade of callee, what is worth a call pattern of its own.
var callDetails = [...]shapes.Detail{
	compile.Light:  {Depth: 3, GroundDepth: 2, Atoms: 8},
	compile.Medium: {Depth: 3, GroundDepth: 1, Atoms: 1},
	compile.Heavy:  {Depth: 2},
}

// answerDetails has, for each grade of recursive component, what an answer keeps, and how often it may
// grow before it keeps no structure.
var answerDetails = [...]struct {
	shapes.Detail
	growth int
}{
	compile.Light:  {shapes.Detail{Depth: 4, GroundDepth: 2, Atoms: 8}, 5},
	compile.Medium: {shapes.Detail{Depth: 3, GroundDepth: 1, Atoms: 4}, 4},
	compile.Heavy:  {shapes.Detail{Depth: 2}, 3},
}

func (m *machine) generalise(callee *compile.Skeleton, call abstract.State) abstract.State {
	detail := callDetails[callee.Procedure.Detail.Grade]
	return m.ops.Blur(call, func(_ int, shape *shapes.Shape) *shapes.Shape { return shapes.Fold(shape, detail) })
}

// widen keeps the shapes of an answer from growing for ever.
func (w *Worker) widen(n *Node, answer abstract.State, growth int) abstract.State {
	component := n.skeleton.Procedure.Component
	kept := answerDetails[component.Grade]
	return w.Operators.Blur(answer, func(_ int, shape *shapes.Shape) *shapes.Shape {
		switch {
		case !component.Recursive:
			return shapes.Limit(shape)
		case growth < kept.growth:
			return shapes.Fold(shape, kept.Detail)
		}
		return shapes.Fold(shape, shapes.Detail{})
	})
}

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

func forgetShape(int, *shapes.Shape) *shapes.Shape { return shapes.Any }

// narrow applies what a goal tells of shapes. s may be nil.
func (m *machine) narrow(before, s abstract.State, narrowings []compile.Narrowing) abstract.State {
	if !m.run.node.solver.shaped {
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
