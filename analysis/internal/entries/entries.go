package entries

import (
	"hash/maphash"
	"slices"
	"strings"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/shapes"
)

// start is an entry before it is solved.
type start struct {
	facts.Entry
	procedure *compile.Procedure
	call      abstract.Description
	// shapes has one element for each argument, or none.
	shapes []*shapes.Shape
	// anything is set if the arguments may be any terms of those shapes, with any goals delayed on them.
	anything bool
	doubt    facts.Doubt
}

// goalStart is the start for a goal. index and twin are as for compile.Linker.Goal.
func goalStart(l *compile.Linker, kind facts.EntryKind, entry program.Entry, index int, twin bool) start {
	s := start{Entry: facts.Entry{Kind: kind, Text: entry.Text}}
	var variables []int
	for v, name := range entry.Clause.Variables {
		isAnonymous := name == "" || name == "_" && !entry.HasGroups
		if !isAnonymous && len(entry.Clause.Variables) < abstract.MaxVariables/2 {
			variables, s.Variables = append(variables, v), append(s.Variables, strings.Clone(name))
		}
	}
	s.procedure = l.Goal(entry.Module, entry.Clause, variables, index, twin)
	for position, v := range variables {
		if !entry.HasGroups {
			s.call.Groups = append(s.call.Groups, abstract.Group{{Var: position, Count: 1}})
		}
		if !entry.HasGroups || slices.Contains(entry.Unbound, v) {
			s.call.Unbound = append(s.call.Unbound, position)
		}
	}
	for _, counts := range entry.Groups {
		var group abstract.Group
		for position, v := range variables {
			if count, ok := counts[v]; ok {
				if count == 0 {
					count = abstract.Many
				}
				group = append(group, abstract.Occurrence{Var: position, Count: count})
			}
		}
		if len(group) > 0 {
			s.call.Groups = append(s.call.Groups, group)
		}
	}
	return s
}

func directiveStarts(l *compile.Linker, module *program.Module) (starts []start) {
	copies := map[uint64]int{}
	for _, directive := range module.Directives {
		copies[directive.Hash]++
	}
	for i, directive := range module.Directives {
		entry := program.Entry{Clause: directive, Module: module.ID}
		starts = append(starts, goalStart(l, facts.Directive, entry, i, copies[directive.Hash] > 1))
	}
	return starts
}

// predicateStarts are the starts for a predicate of which nothing is known but its documented modes.
func predicateStarts(l *compile.Linker, kind facts.EntryKind, p *program.Predicate) (starts []start) {
	modes := p.Modes
	if len(modes) == 0 {
		modes = []program.Mode{{}}
	}
	for _, mode := range modes {
		s := start{Entry: facts.Entry{Kind: kind, Documented: mode.Arguments != nil}, procedure: l.Predicate(p.PredicateID)}
		s.Predicate = s.procedure.Predicate
		for i := range p.Arity {
			var documented program.ModeArgument
			if i < len(mode.Arguments) {
				documented = mode.Arguments[i]
			}
			if !documented.Ground {
				s.call.Groups, s.doubt = append(s.call.Groups, abstract.Group{{Var: i, Count: 1}}), facts.Assumed
			}
			if s.shapes = append(s.shapes, shapes.Any); strings.HasPrefix(documented.Indicator, "+") {
				s.shapes[i] = l.DocumentedShape(documented.Type)
			}
			if documented.Unbound && !documented.Ground {
				s.call.Unbound = append(s.call.Unbound, i)
			}
		}
		starts = append(starts, s)
	}
	return starts
}

// worstStart is the start for a predicate that may be called with anything.
func worstStart(l *compile.Linker, kind facts.EntryKind, id program.PredicateID) start {
	procedure := l.Predicate(id)
	s := start{Entry: facts.Entry{Kind: kind, Predicate: procedure.Predicate}, procedure: procedure, anything: true, doubt: facts.Assumed}
	if kind == facts.Named {
		s.doubt = facts.VariableCall
	}
	return s
}

// foundStarts lists a module's entries, except for the predicates that nothing reaches.
func foundStarts(l *compile.Linker, module *program.Module) (starts []start) {
	for _, entry := range module.Entries {
		starts = append(starts, goalStart(l, facts.Declared, entry, 0, false))
	}
	starts = append(starts, directiveStarts(l, module)...)
	for _, p := range module.Predicates {
		if p.Multifile || p.Hook {
			starts = append(starts, worstStart(l, facts.Hook, p.PredicateID))
		} else if p.Exported || p.Public {
			starts = append(starts, predicateStarts(l, facts.Exported, p)...)
		}
	}
	return starts
}

// givenStarts lists the user's entries, and the hooks that the system may call while they run.
func givenStarts(l *compile.Linker, p program.Program, entries []program.Entry) (starts []start) {
	for _, entry := range entries {
		starts = append(starts, goalStart(l, facts.Given, entry, 0, false))
	}
	for _, module := range p.Modules() {
		for _, predicate := range module.Predicates {
			if predicate.Multifile || predicate.Hook {
				starts = append(starts, worstStart(l, facts.Hook, predicate.PredicateID))
			}
		}
	}
	return starts
}

// callersFirst orders a module's predicates so that each comes after those that call it, cycles apart.
func callersFirst(l *compile.Linker, module *program.Module) []program.Key {
	var order []program.Key
	seen := map[*compile.Procedure]bool{}
	var visit func(p *compile.Procedure)
	visit = func(p *compile.Procedure) {
		own := p.Predicate.Module == module.ID && p.Kind == facts.Source
		if seen[p] || !own && !p.Specialised() {
			return
		}
		seen[p] = true
		for _, callee := range p.Callees() {
			visit(callee)
		}
		if own && p.Specialised() {
			visit(l.Predicate(p.Predicate))
		} else if own {
			order = append(order, p.Predicate.Key)
		}
	}
	for _, p := range module.Predicates {
		visit(l.Predicate(p.PredicateID))
	}
	slices.Reverse(order)
	return order
}

var fingerprintSeed = maphash.MakeSeed()

// fingerprint covers all that a module's entries are made from, except for its predicates' clauses.
func fingerprint(h *maphash.Hash, module *program.Module) {
	maphash.WriteComparable(h, module.ID)
	maphash.WriteComparable(h, module.Incomplete)
	for _, p := range module.Predicates {
		maphash.WriteComparable(h, struct {
			key                         program.Key
			exported, public, multifile bool
			modes                       int
		}{p.Key, p.Exported, p.Public, p.Multifile || p.Hook, len(p.Modes)})
		for _, mode := range p.Modes {
			for _, argument := range mode.Arguments {
				argument.Name = ""
				maphash.WriteComparable(h, argument)
			}
		}
	}
	for _, directive := range module.Directives {
		fingerprintGoal(h, directive)
	}
	fingerprintEntries(h, module.Entries)
}

func fingerprintEntries(h *maphash.Hash, entries []program.Entry) {
	for _, entry := range entries {
		maphash.WriteComparable(h, [2]string{entry.Text, string(entry.Module)})
		maphash.WriteComparable(h, entry.HasGroups)
		fingerprintGoal(h, entry.Clause)
		for _, group := range entry.Groups {
			for v := range entry.Clause.Variables {
				count, ok := group[v]
				maphash.WriteComparable(h, count)
				maphash.WriteComparable(h, ok)
			}
		}
		for _, v := range entry.Unbound {
			maphash.WriteComparable(h, v)
		}
	}
}

func fingerprintGoal(h *maphash.Hash, clause *program.Clause) {
	maphash.WriteComparable(h, clause.Hash)
	for _, name := range clause.Variables {
		maphash.WriteComparable(h, name)
	}
}
