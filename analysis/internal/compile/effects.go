package compile

import "prolog-shlsp/internal/prolog/program"

// Effects are the ways in which a goal can do more than instantiate its arguments. Matching cannot see
// them, so an answer carries them to every caller.
type Effects uint8

// The effects.
const (
	// Assigns puts variables into a term that anyone may hold, even one that was ground.
	Assigns Effects = 1 << iota
	// Detaches replaces a part of a term that anyone may hold by a ground term.
	Detaches
	// Reaches gets at variables through a global variable or an attribute.
	Reaches
	// Exposes lets later goals reach or wake up its variables.
	Exposes
	// Captures gets at the variables of all running clauses, exposed or not, as a continuation does.
	Captures
)

// Entangles reports whether the effects get at the variables of a clause, some of which may be exposed.
func (e Effects) Entangles(exposed bool) bool { return e&Captures != 0 || e&Reaches != 0 && exposed }

// lastingShift places the effects that backtracking does not undo beside the others in a cell.
const lastingShift = 8

func effectBits(effects Effects, lasting bool) CellBits {
	if lasting {
		return CellBits(effects) | CellBits(effects)<<lastingShift
	}
	return CellBits(effects)
}

// Effects reads the contents of a NamedEffects cell.
func (b CellBits) Effects() (effects, lasting Effects) { return Effects(b), Effects(b >> lastingShift) }

// possibleEffects is what a goal may do in the worst state, leaving aside what it calls.
func possibleEffects(g *Goal) (bits CellBits) {
	switch {
	case g.Op == Reach:
		return effectBits(Reaches, false)
	case g.Op == Capture:
		return effectBits(Reaches|Captures, false)
	case g.Op == Assign && !g.local && g.Operands.Empty():
		return effectBits(Detaches, g.Lasting)
	case g.Op == Assign && !g.local:
		return effectBits(Assigns, g.Lasting)
	}
	for _, subgoal := range g.Subgoals {
		bits |= possibleEffects(subgoal)
	}
	return bits
}

// Named is what some code names in data.
type Named struct {
	Procedures []*Procedure
	// Modules lists those of which it may name any predicate.
	Modules []program.ModuleID
	// Effects is the contents of a NamedEffects cell.
	Effects CellBits
	// Setters holds a cell for each global variable that the code sets.
	Setters []Cell
}

// NamedBy finds what linked procedures name. It rests on the code alone, and not on what is reached:
// otherwise the effects could be their own cause, and each edit would have to find them again from nothing.
func (l *Linker) NamedBy(namers []*Procedure) (named Named) {
	seen, opened := map[*Procedure]bool{}, map[program.ModuleID]bool{}
	name := func(id program.PredicateID) {
		if p := l.Predicate(id); !seen[p] {
			l.Compile(p, func() {})
			seen[p], named.Procedures = true, append(named.Procedures, p)
		}
	}
	var scan func(p *Procedure)
	scan = func(p *Procedure) {
		for _, clause := range p.Clauses {
			if clause.Escapes == nil {
				continue
			}
			named.Effects |= clause.Escapes.effects
			for _, name := range clause.Escapes.globals {
				named.Setters = append(named.Setters, setterCell(name))
			}
			for _, id := range clause.Escapes.Predicates {
				name(id)
			}
			for _, id := range clause.Escapes.Modules {
				if module := l.module(id); !opened[id] && module != nil && !module.Library {
					opened[id], named.Modules = true, append(named.Modules, id)
					for _, predicate := range module.Predicates {
						name(predicate.PredicateID)
					}
				}
			}
		}
		for _, callee := range p.callees {
			if callee.Specialised() && !seen[callee] {
				seen[callee] = true
				scan(callee)
			}
		}
	}
	for _, p := range namers {
		scan(p)
	}
	l.Link(named.Procedures...)
	for _, p := range named.Procedures {
		named.Effects |= p.Component.effects
	}
	return named
}

var anyEffects = effectBits(Reaches|Exposes|Captures, false) | effectBits(Assigns|Detaches, true)

// WorstEffects is what a linked procedure may do in any state, whatever the program stores and names.
func (p *Procedure) WorstEffects() (effects, lasting Effects) {
	if p.Component.readsCells || p.Component.dispatches {
		return anyEffects.Effects()
	}
	return p.Component.effects.Effects()
}

// Unanalysed stands for all that a linked clause of a module may call and store, where no run of it tells.
func (c *Clause) Unanalysed(module program.ModuleID) *Escapes {
	all, seen := &Escapes{Modules: []program.ModuleID{module}}, map[*Procedure]bool{}
	addStore := func(g *Goal) {
		if g.Op == Store {
			all.Asserts = append(all.Asserts, g.Cells[0].Module)
		}
	}
	for pending := []*Clause{c}; len(pending) > 0; pending = pending[1:] {
		clause := pending[0]
		if clause.Body != nil {
			clause.Body.each(addStore)
		}
		if e := clause.Escapes; e != nil {
			all.Predicates, all.Modules = append(all.Predicates, e.Predicates...), append(all.Modules, e.Modules...)
			all.Asserts = append(all.Asserts, e.Asserts...)
		}
		for _, callee := range clause.callees {
			if seen[callee] {
				continue
			}
			if seen[callee] = true; callee.Specialised() || callee.Predicate.Module == modelModule {
				pending = append(pending, callee.Clauses...)
			}
			if callee.lifted == nil && callee.Predicate.Module != modelModule {
				all.Predicates = append(all.Predicates, callee.Predicate)
			}
		}
	}
	return all
}
