package product

import "prolog-shlsp/internal/abstract"

// arena holds the states of the open scopes, most of which die with the clause that made them.
type arena struct {
	states abstract.Slab[state]
	slots  abstract.Slab[slot]
	marks  [][2]int
}

func (a *arena) open() { a.marks = append(a.marks, [2]int{a.states.Used, a.slots.Used}) }

func (a *arena) close() {
	last := len(a.marks) - 1
	a.states.Used, a.slots.Used, a.marks = a.marks[last][0], a.marks[last][1], a.marks[:last]
}

// newSlots returns slots that the caller must fill.
func (a *arena) newSlots(count int) []slot {
	if len(a.marks) == 0 {
		return make([]slot, count)
	}
	return a.slots.Take(count)
}

func (a *arena) newState(sharing abstract.State, slots []slot) *state {
	if len(a.marks) == 0 {
		return &state{State: sharing, slots: slots}
	}
	s := &a.states.Take(1)[0]
	*s = state{sharing, slots, true}
	return s
}
