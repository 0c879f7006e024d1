package entries

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/shapes"
)

func (w *walker) open(opening solve.Opening) {
	if w.opens = true; !slices.Contains(w.openings, opening) && !slices.Contains(w.openings, solve.Opening{}) {
		w.openings = append(w.openings, opening)
	}
}

// groundArguments tells which arguments of a predicate are ground whenever a goal only known at run time
// calls it, and whether one can.
func (w *walker) groundArguments(key program.Key) (ground compile.Targets, called bool) {
	ground = ^compile.Anywhere
	for _, opening := range w.openings {
		own := key.Arity - opening.Added
		if own < 0 || own > 0 && opening.IsName || opening.Name != "" && opening.Name != key.Name {
			continue
		}
		known := opening.Ground << own
		if opening.IsGround {
			known |= compile.TargetOf(own) - 1
		}
		ground, called = ground&known, true
	}
	return ground, called
}

// isIndirect reports whether an unknown goal may be a built-in that calls others, whatever its own arguments are.
func isIndirect(escapes *compile.Escapes) bool { return escapes.Indirect || len(escapes.Modules) > 0 }

// followEscapes makes an entry of each predicate that a goal only known at run time may call.
func (w *walker) followEscapes() {
	opened := map[program.ModuleID]bool{}
	follow := func(id program.PredicateID) {
		ground, called := w.groundArguments(id.Key)
		if before, known := w.started[id]; !called || known && before == ground {
			return
		}
		w.started[id] = ground
		s := worstStart(w.linker, facts.Named, id)
		for i := range id.Arity {
			if s.shapes = append(s.shapes, shapes.Any); ground&compile.TargetOf(i) != 0 {
				s.shapes[i] = shapes.Ground
			}
		}
		w.add(s)
	}
	if slices.ContainsFunc(w.escapes, isIndirect) && len(w.openings) > 0 {
		w.open(solve.Opening{})
	}
	// What is followed may bring more names, and more ways to call them.
	for openings := 0; openings < len(w.openings); {
		openings = len(w.openings)
		for i := 0; i < len(w.escapes); i++ {
			escapes := w.escapes[i]
			if isIndirect(escapes) {
				w.open(solve.Opening{})
			}
			for _, id := range escapes.Predicates {
				follow(id)
			}
			for _, id := range escapes.Modules {
				if module := w.program.Module(id); module != nil && !module.Library && !opened[id] {
					if opened[id] = true; !slices.Contains(w.modules, id) {
						w.modules = append(w.modules, id)
					}
					for _, p := range module.Predicates {
						follow(p.PredicateID)
					}
				}
			}
			for _, id := range escapes.Asserts {
				w.writes[compile.Cell{Module: id, Key: compile.AnyPredicate}] = compile.AnyContents
				w.writes[compile.AnyGlobal] = compile.AnyContents
			}
		}
		clear(opened)
	}
}
