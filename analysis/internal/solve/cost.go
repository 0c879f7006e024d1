package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
)

// A unit of work takes about as long whatever it is spent on, so that a budget bounds time.

const (
	// A run may do baseAllowance, and sizeAllowance more for each goal and each variable of its clause.
	baseAllowance, sizeAllowance = 30_000, 100
	// In a state of more than narrow variables, a unification or a join costs far more than other operations.
	narrow = 64
	// effortPerUnit is how much of the domain's effort makes a unit.
	effortPerUnit = 512
	// Once the budget is spent, a clause that is not narrow has one in spentShare of its allowance.
	spentShare = 16
)

// exhausted unwinds a run that has used up its allowance.
type exhausted struct{}

// charge counts work that is about to be done. The allowance depends on the clause alone, and so keeps a run pure.
func (m *machine) charge(work int) {
	if m.worker == nil {
		return
	}
	head := m.run.head
	allowance, total := baseAllowance+sizeAllowance*(head.Goals+head.Size), int(m.run.work)+work
	if total > allowance || total > allowance/spentShare && head.Width > narrow && m.worker.Patterns.Refuses(0) {
		panic(exhausted{})
	}
	m.run.work += int32(work)
}

func (m *machine) chargeStep(g *compile.Goal, s abstract.State) {
	width, weight := m.run.head.Width, s.Weight()
	m.charge(1 + weight/4 + width/32)
	m.chargeEffort()
	if width > narrow && m.worker != nil {
		m.worker.Poll()
	}
	if g.Equation != nil {
		m.chargeEquation(g.Equation, s)
	}
	if width > narrow && (g.Op == compile.Or || g.Op == compile.If) {
		for range g.Live.All() {
			weight++
		}
		m.charge(weight * weight / 512)
	}
}

// chargeEffort counts what the domain has done for this run.
func (m *machine) chargeEffort() { m.charge(m.ops.TakeEffort() / effortPerUnit) }

func (m *machine) chargeEquation(equation *compile.Equation, s abstract.State) {
	if width := m.run.head.Width; width > narrow {
		occurrences := 0
		for _, binding := range equation.Bindings {
			occurrences += len(binding.Term.Occurrences)
		}
		m.charge((len(equation.Bindings) + occurrences/8) * (width + s.Weight()) * (1 + width/128) / 32)
	}
}

// exhaust gives a run the worst case, with each side effect that its code may have.
func (w *Worker) exhaust(run *Run) {
	w.Operators.TakeWidened()
	w.giveUp(run)
	effects, lasting := run.node.Procedure().WorstEffects()
	if run.exhausted = true; effects != 0 {
		run.effects, run.lasting, run.targets = run.effects|effects, lasting, compile.Anywhere
	}
	if effects != 0 || run.given != 0 || run.node.exposed {
		run.effects |= run.given
		run.state = w.Operators.Keep(w.Operators.Entangle(run.state, abstract.Range(0, run.node.skeleton.Width)))
	}
}
