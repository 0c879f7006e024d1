package report

import (
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// A culprit is a goal that lost precision, itself or in the library code that it runs.
type culprit struct {
	site
	// callee is set if the goal only passes the loss on from a predicate with clauses.
	callee *program.Predicate
	// library is set if it calls a library whose source was not found.
	library string
}

// A culpritSearch follows one kind of doubt down the calls, to the goal that the user would have to change.
type culpritSearch struct {
	*Explainer
	doubt facts.Doubt
	seen  map[visit]bool
	// entered holds the predicates on the way down. A call back to one of them only repeats a loss.
	entered map[program.PredicateID]int
	traces  int
}

// A hover cannot wait for a long search, and then names a goal nearer by, or none.
const (
	maxCulpritVisits = 200
	maxCulpritTraces = 12
)

func (e *Explainer) searchCulprit(doubt facts.Doubt) *culpritSearch {
	return &culpritSearch{Explainer: e, doubt: doubt, seen: map[visit]bool{}, entered: map[program.PredicateID]int{}}
}

// under searches a visit's clauses and everything that they call.
func (s *culpritSearch) under(v visit) (culprit, bool) {
	variant := v.get().Variant
	if variant.Doubt&s.doubt == 0 || s.seen[v] || len(s.seen) >= maxCulpritVisits {
		return culprit{}, false
	}
	s.seen[v] = true
	s.entered[variant.Predicate]++
	defer func() { s.entered[variant.Predicate]-- }()
	if s.doubt != facts.Widened || !variant.Widened {
		for _, callee := range s.callsFrom(v) {
			if at, found := s.under(callee); found {
				return at, true
			}
		}
	}
	return s.inClauses(variant)
}

// inClauses prefers a goal that loses precision itself to a call that passes a loss on.
func (s *culpritSearch) inClauses(variant *facts.Variant) (call culprit, found bool) {
	for _, run := range variant.Runs {
		if !isWritten(variant) || s.traces >= maxCulpritTraces {
			break
		}
		s.traces++
		for _, step := range run.Trace() {
			switch {
			case step.Lost&s.doubt == 0:
			case step.Kind != facts.Call:
				return s.blame(variant, run, &step)
			case !found && s.entered[step.Callee] == 0:
				call, found = s.blame(variant, run, &step)
			}
		}
	}
	return call, found
}

// behind searches what one goal calls, and else names that goal.
func (s *culpritSearch) behind(v visit, run *facts.Run, step *facts.Step) (culprit, bool) {
	for edge, callee := range s.callsFrom(v) {
		if edge.Run == run && edge.Goal == step.Goal {
			if at, found := s.under(callee); found {
				return at, true
			}
		}
	}
	return s.blame(v.get().Variant, run, step)
}

// before searches the clause in which the doubt came into the path from the entry to a visit.
func (s *culpritSearch) before(v visit) (culprit, bool) {
	parent, ok := v.parent()
	for ok && parent.get().Doubt&s.doubt != 0 {
		v = parent
		parent, ok = v.parent()
	}
	if !ok {
		return culprit{}, false
	}
	for _, step := range v.get().Run.Trace() {
		if step.Lost&s.doubt != 0 {
			return s.behind(parent, v.get().Run, &step)
		}
	}
	return culprit{}, false
}

func (s *culpritSearch) blame(variant *facts.Variant, run *facts.Run, step *facts.Step) (culprit, bool) {
	at, found := s.site(variant, run, step.Goal)
	blamed := culprit{site: at}
	switch step.Kind {
	case facts.Call:
		blamed.callee = s.definition(step.Callee)
	case facts.Unknown:
		blamed.library = s.names.Resolve(variant.Predicate.Module, step.Callee.Key).Library
	}
	return blamed, found
}

// anyIn finds a goal with that loss in the reach of a visit, or else in another. It is zero if there is none.
func (s *culpritSearch) anyIn(v visit) culprit {
	for _, reach := range slices.Concat([]*facts.Reach{v.reach}, s.result.Reaches) {
		for i := range reach.Visits {
			if reach.Visits[i].Parent < 0 {
				if at, found := s.under(visit{reach, i}); found {
					return at
				}
			}
		}
		// Unrelated scripts do not call each other.
		if s.moduleName(v.reach.Module) == "user" {
			break
		}
	}
	return culprit{}
}

// isWritten reports whether a variant's clauses may be in the workspace.
func isWritten(variant *facts.Variant) bool {
	return variant.Kind != facts.Model && variant.Kind != facts.Library
}
