package solve

import (
	"math/bits"

	"prolog-shlsp/analysis/internal/code"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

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
	return cellContents{stored: code.AnyArgument | code.HasRules}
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
			m.happen(&f, code.Exposes)
		}
	case code.Expose:
		if !allGround(f.state, g.Operands) {
			m.happen(&f, code.Exposes)
		}
	case code.Reach:
		m.mix(&f, g.Operands, g.Doubt)
		f = m.disturb(f, g.Live, code.Reaches)
		m.happen(&f, code.Reaches|code.Exposes)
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
func (m *machine) happen(f *flow, happened code.Effects) {
	f.effects, m.seen = f.effects|happened, m.seen|happened
	f.exposed = f.exposed || happened&code.Exposes != 0
}

// last records effects that backtracking does not undo.
func (m *machine) last(lasting code.Effects) {
	if m.worker != nil {
		m.run.lasting |= lasting
	}
}

// disturb lets the effects happen to the variables in use.
func (m *machine) disturb(f flow, live abstract.Set, happened code.Effects) flow {
	before := f.state
	switch {
	case happened&code.Assigns != 0:
		f.state = m.ops.Entangle(f.state, live)
	case happened&code.Reaches != 0 && f.exposed:
		f.state = m.ops.Entangle(f.state, f.state.Related(live))
	case happened&code.Detaches != 0:
		f.state = m.ops.Detach(f.state)
	}
	if f.state != before {
		m.lose(&f, facts.Assignment)
	}
	return f
}

func (m *machine) assign(g *code.Goal, f flow) flow {
	effect := code.Assigns
	if allGround(f.state, g.Operands) {
		effect = code.Detaches
	}
	var lasting code.Effects
	if g.Lasting {
		lasting = effect
	}
	m.happen(&f, m.passOn(f.targetsOf(g.Target), effect, lasting))
	return m.disturb(f, g.Live, effect)
}

const assignments = code.Assigns | code.Detaches

// passOn records a goal's lasting effects, and returns those of its others that concern the clause's callers.
// targets is what its assignments go to.
func (m *machine) passOn(targets code.Targets, effects, lasting code.Effects) code.Effects {
	if targets == 0 {
		m.localLasting |= lasting & assignments
		effects, lasting = effects&^assignments, lasting&^assignments
	} else if m.worker != nil && (effects|lasting)&assignments != 0 {
		m.run.targets |= targets
	}
	m.last(lasting)
	return effects
}

func (f *flow) targetsOf(holder code.Holder) code.Targets {
	if f.made.Has(int(holder.Variable)) {
		return 0
	}
	return holder.Targets
}

// targetsThrough tells what a callee's assignments go to, as the clause's callers see it.
func (f *flow) targetsThrough(g *code.Goal, callee code.Targets) code.Targets {
	targets := callee & code.Anywhere
	for rest := callee &^ code.Anywhere; rest != 0; rest &= rest - 1 {
		targets |= f.targetsOf(g.Holders[bits.TrailingZeros16(uint16(rest))])
	}
	return targets
}

// noteMade follows a goal of the source. What comes back unbound, or from a global variable, may be anyone's.
func (f *flow) noteMade(site *code.Site) {
	f.made |= site.Made
	if f.state == nil || f.effects&code.Reaches != 0 {
		return
	}
	for rest := site.MadeIfGround; rest != 0; rest &= rest - 1 {
		if v := bits.TrailingZeros64(uint64(rest)); f.state.Ground(v) {
			f.made |= 1 << v
		}
	}
}

func (m *machine) unknownCall(g *code.Goal, f flow, args abstract.Set, contents cellContents) flow {
	if g.Context != "" && m.worker != nil {
		m.run.Opens = true
	}
	if m.mix(&f, args, g.Doubt) {
		m.happen(&f, code.Exposes)
	}
	named, lasting := contents.effects.Effects()
	m.happen(&f, m.passOn(code.Anywhere, named, lasting))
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
