package solve

import (
	"prolog-shlsp/analysis/internal/code"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// effects are the ways in which a goal can do more than instantiate its arguments. Matching cannot see
// them, so an answer carries them to every caller.
type effects uint8

const (
	// assigns puts variables into a term that anyone may hold, even one that was ground.
	assigns effects = 1 << iota
	// detaches replaces a part of a term that anyone may hold by a ground term.
	detaches
	// reaches gets at variables through a global variable or an attribute.
	reaches
	// exposes lets later goals reach or wake up its variables.
	exposes
)

// lastingShift places the lasting effects beside the others in a cell.
const lastingShift = 8

// What a NamedEffects cell holds if a built-in that assigns to terms is named, or one that reaches them.
const (
	Assigning = code.CellBits(assigns) | code.CellBits(assigns)<<lastingShift
	Reaching  = code.CellBits(reaches)
)

// Effects returns the outcome's side effects as the contents of a NamedEffects cell.
func (o *Outcome) Effects() code.CellBits {
	// An unknown call exposes its variables in any case.
	return code.CellBits(o.answer.effects&^exposes) | code.CellBits(o.answer.lasting)<<lastingShift
}

// cellRead is what one goal found in its cells.
type cellRead struct {
	goal     *code.Goal
	contents cellContents
}

type cellContents struct{ effects, stored code.CellBits }

// read looks into a goal's cells, of which the first has effects and the rest have clauses.
func (w *Worker) read(g *code.Goal) (contents cellContents) {
	if len(w.Cells) > 0 {
		contents.effects = w.Cells[g.Cells[0]]
		mayAssign := len(g.Cells) == 1
		for _, cell := range g.Cells[1:] {
			bits := w.Cells[cell]
			contents.stored |= bits
			mayAssign = mayAssign || bits&code.HasRules != 0 && cell != code.AnyClause
		}
		if !mayAssign {
			contents.effects = 0
		}
	}
	return contents
}

func (m *machine) read(g *code.Goal) (contents cellContents) {
	if len(g.Cells) == 0 {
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
	return cellContents{Assigning | Reaching, code.AnyArgument | code.HasRules}
}

// primitive runs an operation that binds variables or has an effect.
func (m *machine) primitive(g *code.Goal, f flow) flow {
	switch g.Op {
	case code.MakeGround:
		f.state = m.ops.MakeGround(f.state, g.Operands)
	case code.Blur:
		f.state = m.ops.ForgetUnbound(f.state, g.Operands)
	case code.Copy:
		f.state = m.ops.Beside(f.state, m.copies(g, f.state))
	case code.Mix:
		m.mix(&f, g.Operands, g.Doubt)
	case code.Delay:
		// The goal may find its way along the attributes of any variable that these share with.
		if m.mix(&f, f.state.Related(g.Operands), g.Doubt) {
			m.happen(&f, exposes)
		}
	case code.Expose:
		if !allGround(f.state, g.Operands) {
			m.happen(&f, exposes)
		}
	case code.Reach:
		m.mix(&f, g.Operands, g.Doubt)
		f = m.disturb(f, g.Live, reaches)
		m.happen(&f, reaches|exposes)
	case code.Assign:
		f = m.assign(g, f)
	case code.UnknownCall:
		f = m.unknownCall(g, f, g.Operands, m.read(g))
	case code.Store:
		m.store(g, f.state)
	case code.Load:
		f = m.load(g, f)
	}
	return f
}

// mix binds vars in any way, and reports whether any of them was not ground.
func (m *machine) mix(f *flow, vars abstract.Set, doubt facts.Doubt) bool {
	if allGround(f.state, vars) {
		return false
	}
	f.state = m.ops.Instantiate(f.state, vars)
	m.lose(f, doubt)
	return true
}

// happen records effects that the clause's callers must know of.
func (m *machine) happen(f *flow, happened effects) {
	f.effects, m.seen = f.effects|happened, m.seen|happened
	f.exposed = f.exposed || happened&exposes != 0
}

// last records effects that backtracking does not undo.
func (m *machine) last(lasting effects) {
	if m.worker != nil {
		m.run.lasting |= lasting
	}
}

// disturb lets the effects happen to the variables in use.
func (m *machine) disturb(f flow, live abstract.Set, happened effects) flow {
	before := f.state
	switch {
	case happened&assigns != 0:
		f.state = m.ops.Entangle(f.state, live)
	case happened&reaches != 0 && f.exposed:
		f.state = m.ops.Entangle(f.state, f.state.Related(live))
	case happened&detaches != 0:
		f.state = m.ops.Detach(f.state)
	}
	if f.state != before {
		m.lose(&f, facts.Assignment)
	}
	return f
}

func (m *machine) assign(g *code.Goal, f flow) flow {
	effect := assigns
	if allGround(f.state, g.Operands) {
		effect = detaches
	}
	switch {
	case g.Local && g.Lasting:
		m.localLasting |= effect
	case g.Lasting:
		m.last(effect)
	}
	if !g.Local {
		m.happen(&f, effect)
	}
	return m.disturb(f, g.Live, effect)
}

func (m *machine) unknownCall(g *code.Goal, f flow, args abstract.Set, contents cellContents) flow {
	if g.Context != "" && m.worker != nil {
		m.run.Opens = true
	}
	if m.mix(&f, args, g.Doubt) {
		m.happen(&f, exposes)
	}
	named := effects(contents.effects)
	m.last(effects(contents.effects >> lastingShift))
	m.happen(&f, named)
	return m.disturb(f, g.Live, named)
}

func (m *machine) store(g *code.Goal, s abstract.State) {
	bits := g.Bits
	for i, argument := range g.Arguments {
		if allGround(s, argument) {
			continue
		}
		if bits |= code.ArgumentBit(i); g.Cells[0].Key == code.AnyPredicate {
			bits |= code.AnyArgument
		}
	}
	if bits != 0 && m.worker != nil {
		rare := m.run.ownRareParts()
		rare.writes = append(rare.writes, Write{g.Cells[0], bits})
	}
}

func (m *machine) load(g *code.Goal, f flow) flow {
	contents := m.read(g)
	bits := g.Bits | contents.stored
	var ground, mixed abstract.Set
	sort := func(vars abstract.Set, bit code.CellBits) {
		if bits&bit == 0 {
			ground = ground.Union(vars)
		} else {
			mixed = mixed.Union(vars)
		}
	}
	for i, argument := range g.Arguments {
		sort(argument, code.ArgumentBit(i))
	}
	sort(g.Others, code.HasRules)
	f.state = m.ops.MakeGround(f.state, ground)
	if g.Runs && bits&code.HasRules != 0 {
		return m.unknownCall(g, f, mixed, contents)
	}
	m.mix(&f, mixed, g.Doubt)
	return f
}
