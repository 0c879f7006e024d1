package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/syntax"
)

// bagof/3 and its kin give one answer for each value of every variable of their goal that is neither in the
// template nor marked with ^. If nothing else uses such a variable, the caller gets only part of the list.
var freeVariable = check{
	code: "free-variable", severity: diagnostic.Warning,
	explanation: "The goal of `bagof/3`, `setof/3` or `aggregate/3,4` binds a variable, perhaps `_`, that has no `^` and that nothing else uses.",
	wrong:       "keys(Pairs, Keys) :- setof(Key, member(Key-_, Pairs), Keys).",
	right:       "keys(Pairs, Keys) :- setof(Key, Value^member(Key-Value, Pairs), Keys).",
	goal: func(w *callWalker, t *syntax.Term, m *meaning) {
		if m.predicate == nil && m.defined && groupedGoal(t) > 0 {
			w.report(freeVariables(w.clause.at(t))...)
		}
	},
}

// groupedGoal is the position of the goal of a predicate that groups its answers, or 0 for any other term.
func groupedGoal(t *syntax.Term) int {
	switch {
	case t.Is("bagof", 3), t.Is("setof", 3), t.Is("aggregate", 3):
		return 1
	case t.Is("aggregate", 4):
		return 2
	}
	return 0
}

// splitGrouping returns the goal of a grouping call, and the variables that it does not group by.
func splitGrouping(call *syntax.Term) (goal *syntax.Term, quantified abstract.Set) {
	position := groupedGoal(call)
	goal, quantified = call.Args[position], variablesOf(call.Args[:position]...)
	for goal.Is("^", 2) || goal.Is(":", 2) {
		goal, quantified = goal.Args[1], quantified.Union(variablesOf(goal.Args[0]))
	}
	return goal, quantified
}

func freeVariables(s site) []finding {
	goal, settled := splitGrouping(s.term)
	around := surround(s.clause.Body, s.term)
	elsewhere := slices.Concat(around.before, around.after, around.beyond, around.beside,
		[]*syntax.Term{s.clause.Head, s.term.Args[len(s.term.Args)-1]})
	var free []*syntax.Term
	// A variable that the goal cannot bind splits nothing: those in \+, in findall/3 or in an inner template.
	walkExposed(goal, func(t *syntax.Term) {
		if groupedGoal(t) > 0 {
			_, inner := splitGrouping(t)
			settled = settled.Union(inner)
		}
		if v := int(t.Var); t.Kind == syntax.Variable && t != goal && !settled.Has(v) && s.name(v) != "" {
			settled = settled.Union(abstract.SetOf(v))
			if !usedIn(v, elsewhere) {
				free = append(free, t)
			}
		}
	})
	if free == nil {
		return nil
	}

	var names, marks []string
	var edits []diagnostic.Edit
	fresh := s.freshNames()
	for _, t := range free {
		name := s.name(int(t.Var))
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		if name[0] == '_' && countOccurrences(int(t.Var), s.clause.Body) == 1 {
			name = fresh(pick(markedAsSingleton(name) && name[1] != '_', name[1:], "Any"))
			edits = append(edits, diagnostic.Edit{Span: t.Span, Text: name})
		}
		marks = append(marks, name+"^")
	}
	prefix := strings.Join(marks, "")
	severity := diagnostic.Warning
	if slices.ContainsFunc(around.enclosing, func(t *syntax.Term) bool { return sealedArguments(t) > 1 || groupedGoal(t) > 0 }) {
		severity = diagnostic.Information // the clause goes on to collect every group, which may be the aim
	}
	f := s.finding(severity, fmt.Sprintf(
		"%s/%d gives a separate answer for each value of %s, which nothing else uses, so each answer covers only some solutions. %s %s before the goal, or use %s.",
		s.term.Name, len(s.term.Args), enumerate(names), pick(edits == nil, "Write", "Name it and write"), prefix,
		pick(s.term.Name == "aggregate", "aggregate_all", "findall/3")))
	for _, t := range free {
		f.relate(s.at(t), s.name(int(t.Var))+" splits the solutions")
	}
	f.offer("Write "+prefix+" before the goal", inOrder(append(quantify(s, prefix), edits...))...)
	return []finding{f}
}

// usedIn reports whether a variable occurs in terms, other than as the private variable of another grouping.
func usedIn(v int, terms []*syntax.Term) (used bool) {
	for _, term := range terms {
		if term != nil {
			term.Walk(func(t *syntax.Term) bool {
				if groupedGoal(t) > 0 {
					if _, private := splitGrouping(t); private.Has(v) {
						return false
					}
				}
				used = used || t.Kind == syntax.Variable && int(t.Var) == v
				return !used
			})
		}
	}
	return used
}

// quantify puts prefix before the goal of the grouping call at s, in parentheses if ^ would split it.
func quantify(s site, prefix string) []diagnostic.Edit {
	goal := s.term.Args[groupedGoal(s.term)]
	if goal.Has(syntax.Parenthesised) {
		if open := strings.TrimRight(s.file.Text[:goal.Start], " \t\r\n"); strings.HasSuffix(open, "(") && !strings.HasSuffix(open, "((") {
			return []diagnostic.Edit{insertion(int32(len(open))-1, prefix)}
		}
	} else if goal.Is("^", 2) || !goal.Has(syntax.Operator) {
		return []diagnostic.Edit{insertion(goal.Start, prefix)}
	}
	return []diagnostic.Edit{insertion(goal.Start, prefix+"("), insertion(goal.End, ")")}
}
