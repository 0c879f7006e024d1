package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// Shapes tells how much the states know of shapes.
type Shapes uint8

// The choices.
const (
	NoShapes Shapes = iota
	// CoarseShapes tells only the calls of light procedures apart by their shapes.
	CoarseShapes
	FineShapes
)

// callDetails has, for each grade of callee, what is worth a call pattern of its own.
var callDetails = [...][compile.Heavy + 1]shapes.Detail{
	CoarseShapes: {compile.Light: {Depth: 1, OnlyOpen: true}, compile.Medium: shapes.Nothing, compile.Heavy: shapes.Nothing},
	FineShapes: {
		compile.Light:  {Depth: 3, GroundDepth: 2, Atoms: 8},
		compile.Medium: {Depth: 3, GroundDepth: 1, Atoms: 1},
		compile.Heavy:  {Depth: 2, OnlyOpen: true},
	},
}

// goalDetail keeps the names of goals, also within a list or a rule.
var goalDetail = shapes.Detail{Depth: 3, GroundDepth: 3, Atoms: 64}

// answerDetails has, for each grade of recursive component, what an answer keeps, and how often it may
// grow before it keeps no structure.
var answerDetails = [...]struct {
	shapes.Detail
	growth int
}{
	compile.Light:  {shapes.Detail{Depth: 4, GroundDepth: 2, Atoms: 8}, 5},
	compile.Medium: {shapes.Detail{Depth: 3, GroundDepth: 1, Atoms: 4}, 4},
	compile.Heavy:  {shapes.Detail{Depth: 2, OnlyOpen: true}, 3},
}

// generalise keeps as much of a call's shapes as is worth a call pattern of its own.
func (m *machine) generalise(callee *compile.Skeleton, call abstract.State) abstract.State {
	own, goals, grade := m.run.node, callee.GoalVariables(), callee.Procedure.Detail.Grade
	usual := callDetails[own.solver.shapes][grade]
	if grade == compile.Blind || usual == shapes.Nothing && goals == nil {
		return m.ops.ForgetShapes(call)
	}
	loops := callee.Procedure.Component == own.Procedure().Component && callee.Procedure.Rank >= own.Procedure().Rank
	isWide := loops && callee.Procedure.Component.Grade == compile.Heavy
	return m.ops.Blur(call, func(v int, shape *shapes.Shape) *shapes.Shape {
		detail := usual
		if goals.Has(v) {
			detail = goalDetail
		}
		if isWide && !goals.Has(v) && shape.IsGround() && !own.wasGiven(shape) {
			return shapes.Ground
		}
		// What a loop builds up would otherwise get a pattern for each set of the names that it may add.
		if loops && len(shape.Functors()) > 0 && !own.wasGiven(shape) {
			detail.Atoms, detail.Functors = min(detail.Atoms, 1), growingFunctors[callee.Procedure.Component.Grade]
			if goals.Has(v) {
				// It is a continuation, which each turn wraps again.
				detail.Depth = 1
			}
		}
		return shapes.Fold(shape, detail)
	})
}

// growingFunctors has, for each grade of component, how many functors one place of such a term tells apart.
var growingFunctors = [...]int{compile.Light: 3, compile.Medium: 1, compile.Heavy: 1}

// wasGiven reports whether a shape is that of a part of the call.
func (n *Node) wasGiven(shape *shapes.Shape) bool {
	for v := range n.skeleton.Width {
		if abstract.ShapeOf(n.call, v).HasPart(shape) {
			return true
		}
	}
	return false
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
