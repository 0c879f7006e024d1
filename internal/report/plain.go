package report

import (
	"slices"
	"strings"
)

// PlainPredicate is a predicate's facts as data, for the Go API.
type PlainPredicate struct {
	Module, Name, File string
	Arity, Line        int
	Overall            PlainPattern
	Patterns           []PlainPattern
}

// PlainPattern has an element for each argument on call and on success, or nil where that never happens.
type PlainPattern struct{ Call, Success []PlainArgument }

// PlainArgument is what is known of one argument. MayShare counts from 0.
type PlainArgument struct {
	Name                    string
	Ground, Unbound, Linear bool
	MayShare                []int
}

// Predicates lists what the wanted files define, by path and position.
func (e *Explainer) Predicates(paths Paths, wanted func(path string) bool) (all []PlainPredicate) {
	e = e.whole()
	for _, p := range e.allPredicates() {
		if !wanted(p.Path) {
			continue
		}
		plain := PlainPredicate{
			Module: e.moduleName(p.Module), Name: p.Name, Arity: p.Arity,
			File: paths.show(p.Path), Line: e.source(p.Path).line(p.Span.Start), Overall: p.plain(p.overall()),
		}
		for _, pattern := range p.patterns {
			plain.Patterns = append(plain.Patterns, p.plain(p.change(pattern.uses)))
		}
		all = append(all, plain)
	}
	return all
}

// SortByFile orders the findings of several programs.
func (findings Findings) SortByFile() {
	slices.SortStableFunc(findings, func(a, b finding) int { return strings.Compare(a.File, b.File) })
}

func (p *predicate) plain(c *change) PlainPattern {
	arguments := func(s *summary) []PlainArgument {
		if !s.reached() {
			return nil
		}
		all := make([]PlainArgument, len(s.traits))
		for i, t := range s.traits {
			all[i] = PlainArgument{p.names[i], t.ground, t.unbound, t.linear, slices.Collect(t.mayShare.All())}
		}
		return all
	}
	return PlainPattern{arguments(&c.before), arguments(&c.after)}
}
