package solve

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// Opening tells what a goal that is only known at run time may call. The zero Opening allows every call.
type Opening struct {
	// Name is the goal's, if it is known.
	Name string
	// Added counts the arguments that are added to the goal, and Ground has those of them that are ground.
	Added  int
	Ground compile.Targets
	// IsName is set if the goal has no arguments of its own, and IsGround if those are ground.
	IsName, IsGround bool
}

func (m *machine) open(opening Opening) {
	if m.worker != nil && !slices.Contains(m.run.rare.openings, opening) {
		rare := m.run.ownRareParts()
		rare.openings = append(rare.openings, opening)
	}
}

// runTimeGoal runs an UnknownCall, and forgets the variables of drop.
func (m *machine) runTimeGoal(g *compile.Goal, f flow, drop abstract.Set) flow {
	contents, opening := m.read(g), Opening{}
	if f.sure = false; g.Dispatches() && m.isShaped() {
		goal := m.ops.Shape(f.state, g.Terms[0])
		if next, known := m.dispatch(g, f, goal, contents, drop); known {
			return next
		}
		opening = Opening{Added: len(g.Terms) - 1, IsName: shapes.Includes(shapes.Of(shapes.Atomics), goal), IsGround: goal.IsGround()}
		for i, added := range g.Terms[1:] {
			if m.ops.Shape(f.state, added).IsGround() {
				opening.Ground |= compile.TargetOf(i) &^ compile.Anywhere
			}
		}
	}
	for _, opening.Name = range m.namesOf(g, f.state) {
		m.open(opening)
	}
	f = m.unknownCall(g, f, g.Operands, contents.effects)
	f.state = m.ops.Forget(f.state, drop)
	return f
}

// namesOf lists the names of what an UnknownCall may call in its Context. The empty name stands for any.
func (m *machine) namesOf(g *compile.Goal, s abstract.State) (names []string) {
	if g.Context == "" {
		return nil
	}
	if g.Name == nil || m.ops.Shape(s, g.Name).Kinds() != 0 {
		return []string{""}
	}
	for _, constant := range m.ops.Shape(s, g.Name).Constants() {
		names = append(names, constant.Name)
	}
	return names
}

// dispatch calls each predicate that the goal's shape allows, if it tells which.
func (m *machine) dispatch(g *compile.Goal, f flow, goal *shapes.Shape, contents cellContents, drop abstract.Set) (next flow, known bool) {
	var answers []*answer
	var callees []*compile.Skeleton
	if m.worker != nil {
		callees = g.Callees(m.run.node.Procedure(), goal)
	} else if m.run.Openings() == nil {
		// A goal that ran twice may have been known only once.
		answers = m.run.answersTo(g)
	}
	if len(answers)+len(callees) == 0 {
		return f, false
	}
	bound := m.bindParts(g, f)
	if bound.state == nil {
		return flow{}, true
	}
	for _, callee := range callees {
		answers = append(answers, m.resolve(g, callee, &bound))
	}
	for _, answer := range answers {
		if answer != unasked {
			next = m.join(next, m.returned(g, bound, answer, drop))
		}
	}
	if slices.Contains(answers, unasked) {
		f = m.unknownCall(g, f, g.Operands, contents.effects)
		f.state = m.ops.Forget(f.state, drop)
		next = m.join(next, f)
	}
	return next, true
}

// unknownCall lets unseen code run with args. named holds the side effects that it may have.
func (m *machine) unknownCall(g *compile.Goal, f flow, args abstract.Set, named compile.CellBits) flow {
	if m.mix(&f, args, g.Doubt) {
		m.happen(&f, compile.Exposes)
	}
	effects, lasting := named.Effects()
	m.noteAssignment(effects)
	m.happen(&f, m.passOn(compile.Anywhere, effects, lasting))
	return m.disturb(f, g.Live, effects)
}
