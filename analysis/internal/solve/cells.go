package solve

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// storedDetail is what a cell keeps of each argument.
var storedDetail = shapes.Detail{Depth: 3}

// cellRead is what one goal found in its cells.
type cellRead struct {
	goal     *compile.Goal
	contents cellContents
}

// cellContents has the bits of a goal's first cell, which the code alone decides, and what is stored in the rest.
type cellContents struct {
	effects compile.CellBits
	stored  compile.Contents
}

func (c cellContents) equal(other cellContents) bool {
	return c.effects == other.effects && c.stored.Equal(other.stored)
}

// Write is an addition to a cell.
type Write struct {
	Cell compile.Cell
	compile.Contents
}

func (w *Worker) read(g *compile.Goal) (contents cellContents) {
	if len(w.Cells) > 0 {
		contents.effects = w.Cells[g.Cells[0]].Bits
		hasEffects := g.Op != compile.Load
		for _, cell := range g.Cells[1:] {
			stored := w.Cells[cell]
			contents.stored = contents.stored.Join(stored)
			hasEffects = hasEffects || stored.Bits&compile.HasRules != 0 && cell != compile.AnyClause
		}
		if !hasEffects {
			contents.effects = 0
		}
	}
	return contents
}

func (m *machine) read(g *compile.Goal) (contents cellContents) {
	if g.Details == nil || len(g.Cells) == 0 {
		return contents
	}
	if m.worker != nil {
		contents = m.worker.read(g)
		rare := m.run.ownRareParts()
		rare.reads = append(rare.reads, cellRead{g, contents})
		return contents
	}
	for _, read := range m.run.rare.reads {
		if read.goal == g {
			return read.contents
		}
	}
	return cellContents{stored: compile.AnyContents}
}

func (m *machine) write(cell compile.Cell, contents compile.Contents) {
	if contents.Bits != 0 && m.worker != nil {
		rare := m.run.ownRareParts()
		rare.writes = append(rare.writes, Write{cell, contents})
	}
}

func (m *machine) store(g *compile.Goal, s abstract.State) {
	stored, head := compile.Contents{Bits: g.Bits}, m.ops.Shape(s, g.Head)
	if g.Whole && isFact(head) {
		stored.Bits = 0
	}
	for i, argument := range g.Arguments {
		if allGround(s, argument) {
			continue
		}
		if stored.Bits |= compile.ArgumentBit(i); g.Cells[0].Key == compile.AnyPredicate {
			stored.Bits |= compile.AnyArgument
		}
	}
	if stored.Bits&compile.AnyArgument != 0 {
		if stored.Open = shapes.Any; g.Head.Kind != abstract.Variable || isFact(head) {
			stored.Open = foldFields(head)
		}
	}
	m.write(g.Cells[0], stored)
}

// isFact reports whether no term of a shape is a rule, or has a module.
func isFact(clause *shapes.Shape) bool {
	return !slices.ContainsFunc([]string{":-", "=>", "?=>", ":"}, func(name string) bool { return !clause.Field(name, 2, 0).IsNone() })
}

func foldFields(heads *shapes.Shape) *shapes.Shape {
	folded := shapes.Of(heads.Kinds())
	for _, f := range heads.Functors() {
		fields := make([]*shapes.Shape, len(f.Fields))
		for i, field := range f.Fields {
			fields[i] = shapes.Join(shapes.Ground, shapes.Fold(field, storedDetail))
		}
		folded = shapes.Join(folded, shapes.Compound(f.Name, fields...))
	}
	return folded
}

// argumentOf returns the shape of an argument of the stored heads.
func argumentOf(stored compile.Contents, name string, arity, position int) *shapes.Shape {
	if stored.Open == nil {
		return shapes.Ground
	}
	return shapes.Join(shapes.Ground, stored.Open.Field(name, arity, position))
}

func (m *machine) load(g *compile.Goal, f flow) flow {
	contents := m.read(g)
	bits := g.Bits | contents.stored.Bits
	runs := g.Runs && bits&compile.HasRules != 0
	var ground, mixed abstract.Set
	var narrowings []compile.Narrowing
	for i, argument := range g.Arguments {
		shape := shapes.Any
		if bits&compile.ArgumentBit(i) == 0 {
			shape = shapes.Ground
		} else if g.Bits&compile.ArgumentBit(i) == 0 {
			shape = argumentOf(contents.stored, g.Head.Name, len(g.Arguments), i)
		}
		if shape.IsGround() {
			ground = ground.Union(argument)
		} else {
			mixed, narrowings = mixed.Union(argument), append(narrowings, compile.Narrowing{Terms: g.Head.Args[i : i+1], Type: shape})
		}
	}
	if bits&compile.HasRules == 0 {
		ground = ground.Union(g.Others)
	} else {
		mixed = mixed.Union(g.Others)
	}
	if f.state = m.narrow(f.state, m.ops.MakeGround(f.state, ground), narrowings); f.state == nil {
		return f
	}
	if !runs {
		m.mix(&f, mixed, g.Doubt)
		return f
	}
	if g.Context != "" {
		m.open(Opening{})
	}
	return m.unknownCall(g, f, mixed, contents.effects)
}

// global returns the shape of what a Reach finds. Nothing is known of a variable that no seen goal sets.
func (m *machine) global(g *compile.Goal) *shapes.Shape {
	if !m.isShaped() {
		return shapes.Any
	}
	contents := m.read(g)
	value := argumentOf(contents.stored, compile.GlobalFunctor, 1, 0)
	if contents.effects != compile.IsSet || contents.stored.Bits&compile.FieldsChange != 0 && !value.IsGround() {
		return shapes.Any
	}
	return value
}

// noteAssignment records that the term assigned to may be the value of a global variable.
func (m *machine) noteAssignment(effects compile.Effects) {
	if effects&compile.Assigns != 0 {
		m.write(compile.AnyGlobal, compile.AnyContents)
	} else if effects&compile.Detaches != 0 {
		m.write(compile.AnyGlobal, compile.Contents{Bits: compile.FieldsChange})
	}
}
