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

// callKind is all of the code's layout that decides which shapes a call keeps.
type callKind struct {
	compile.Detail
	// cycle is the grade of the component of which the call closes a cycle, and Blind if it closes none.
	cycle compile.Grade
}

func kindOfCall(caller, callee *compile.Procedure) callKind {
	if callee.Component == caller.Component && callee.Rank >= caller.Rank {
		return callKind{callee.Detail, callee.Component.Grade}
	}
	return callKind{Detail: callee.Detail}
}

// generalise keeps as much of a call's shapes as is worth a call pattern of its own.
func (m *machine) generalise(callee *compile.Skeleton, kind callKind, call abstract.State) abstract.State {
	own, goals := m.run.node, callee.GoalVariables()
	usual := callDetails[own.solver.shapes][kind.Grade]
	if kind.Grade == compile.Blind || usual == shapes.Nothing && goals == nil {
		return m.ops.ForgetShapes(call)
	}
	return m.ops.Blur(call, func(v int, shape *shapes.Shape) *shapes.Shape {
		detail := usual
		if goals.Has(v) {
			detail = goalDetail
		}
		// What a loop builds up would otherwise get a pattern for each set of the names that it may add.
		switch {
		case kind.cycle == compile.Blind || own.wasGiven(shape):
		case kind.cycle == compile.Heavy && shape.IsGround():
			return shapes.Ground
		case len(shape.Functors()) > 0:
			detail.Atoms, detail.Functors = min(detail.Atoms, 1), growingFunctors[kind.cycle]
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
