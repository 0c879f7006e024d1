package solve

import (
	"math/bits"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// primitive runs an operation that binds variables or has an effect.
func (m *machine) primitive(g *compile.Goal, f flow) flow {
	switch g.Op {
	case compile.MakeGround:
		f.state = m.ops.MakeGround(f.state, g.Operands)
	case compile.Blur:
		f.state = m.ops.ForgetUnbound(f.state, g.Operands)
	case compile.Copy:
		f.state = m.ops.Beside(f.state, m.copies(g, f.state))
	case compile.Mix:
		m.mix(&f, g.Operands, g.Doubt)
	case compile.Delay:
		// The goal may find its way along the attributes of any variable that these share with.
		if m.mix(&f, f.state.Related(g.Operands), g.Doubt) {
			m.happen(&f, compile.Exposes)
		}
	case compile.Expose:
		if !allGround(f.state, g.Operands) {
			m.happen(&f, compile.Exposes)
		}
	case compile.Reach:
		value := m.global(g)
		if value.IsGround() {
			f.state = m.ops.MakeGround(f.state, g.Operands)
			m.happen(&f, compile.Reaches)
			break
		}
		m.mix(&f, g.Operands, g.Doubt)
		f = m.disturb(f, g.Live, compile.Reaches)
		m.happen(&f, compile.Reaches|compile.Exposes)
		f.state = m.ops.Narrow(f.state, g.Terms[0], value)
	case compile.Capture:
		m.mix(&f, g.Operands, g.Doubt)
		f = m.disturb(f, g.Live, compile.Captures)
		m.happen(&f, compile.Reaches|compile.Exposes|compile.Captures)
	case compile.Assign:
		f = m.assign(g, f)
	case compile.Fills:
		if !allGround(f.state, g.Operands) {
			f.unfilled |= g.Target.Targets
		}
	case compile.Store:
		m.store(g, f.state)
	case compile.Load:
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
func (m *machine) happen(f *flow, happened compile.Effects) {
	f.effects, m.seen = f.effects|happened, m.seen|happened
	f.exposed = f.exposed || happened&compile.Exposes != 0
}

// last records effects that backtracking does not undo.
func (m *machine) last(lasting compile.Effects) {
	if m.worker != nil {
		m.run.lasting |= lasting
	}
}

// disturb lets the effects happen to the variables in use.
func (m *machine) disturb(f flow, live abstract.Set, happened compile.Effects) flow {
	before := f.state
	switch {
	case happened&compile.Assigns != 0:
		f.state = m.ops.Entangle(f.state, live)
	case happened.Entangles(f.exposed):
		if f.state = m.ops.Alias(f.state, f.state.Related(live)); happened&compile.Detaches != 0 {
			f.state = m.ops.ForgetShapes(f.state)
		}
	case happened&compile.Detaches != 0:
		f.state = m.ops.Detach(f.state)
	}
	if f.state != before {
		m.lose(&f, facts.Assignment)
	}
	return f
}

func (m *machine) assign(g *compile.Goal, f flow) flow {
	effect := compile.Assigns
	if allGround(f.state, g.Operands) {
		effect = compile.Detaches
	}
	m.noteAssignment(effect)
	var lasting compile.Effects
	if g.Lasting {
		lasting = effect
	}
	m.happen(&f, m.passOn(f.targetsOf(g.Target), effect, lasting))
	return m.disturb(f, g.Live, effect)
}

const assignments = compile.Assigns | compile.Detaches

// passOn records a goal's lasting effects, and returns those of its others that concern the clause's callers.
// targets is what its assignments go to.
func (m *machine) passOn(targets compile.Targets, effects, lasting compile.Effects) compile.Effects {
	if targets == 0 {
		m.localLasting |= lasting & assignments
		effects, lasting = effects&^assignments, lasting&^assignments
	} else if m.worker != nil && (effects|lasting)&assignments != 0 {
		m.run.targets |= targets
	}
	m.last(lasting)
	return effects
}

func (f *flow) targetsOf(holder compile.Holder) compile.Targets {
	if f.made.Has(int(holder.Variable)) {
		return 0
	}
	return holder.Targets
}

// targetsThrough tells what a callee's assignments go to, as the clause's callers see it.
func (f *flow) targetsThrough(g *compile.Goal, callee compile.Targets) compile.Targets {
	targets := callee & compile.Anywhere
	for rest := callee &^ compile.Anywhere; rest != 0; rest &= rest - 1 {
		targets |= f.targetsOf(g.Holders[bits.TrailingZeros16(uint16(rest))])
	}
	return targets
}

// noteMade follows a goal of the source. What comes back unbound, or from a global variable, may be anyone's.
func (f *flow) noteMade(site *compile.Site) {
	f.made |= site.Made
	if f.state == nil || f.effects&compile.Reaches != 0 {
		return
	}
	for rest := site.MadeIfGround; rest != 0; rest &= rest - 1 {
		if v := bits.TrailingZeros64(uint64(rest)); f.state.Ground(v) {
			f.made |= 1 << v
		}
	}
}
