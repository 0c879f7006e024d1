package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// bagof/3 and its kin give one answer for each value of every variable of their goal that is neither in the
// template nor marked with ^. If nothing else uses such a variable, the caller gets only part of the list.
var freeVariable = check{
	code: "free-variable", severity: diagnostic.Warning,
	explanation: "The goal of `bagof/3`, `setof/3` or `aggregate/3,4` binds a variable, perhaps `_`, that has no `^` and that nothing else uses.",
	wrong:       "keys(Pairs, Keys) :- setof(Key, member(Key-_, Pairs), Keys).",
	right:       "keys(Pairs, Keys) :- setof(Key, Value^member(Key-Value, Pairs), Keys).",
	goal: func(w *callWalker, s site) {
		if goal, _ := grouping(s.goal); goal != nil && !s.discards() {
			w.report(freeVariables(s, w.tree)...)
		}
	},
}

// discards reports whether a goal's result is _, so that it is run only for its effect.
func (s site) discards() bool {
	result := s.goal.Args[len(s.goal.Args)-1]
	return isVariable(result) && s.name(int(result.Var)) == "_"
}

// grouping returns the goal whose answers a call groups, or nil, and the variables that it does not group by.
func grouping(call *goals.Goal) (goal *goals.Goal, quantified abstract.Set) {
	position := call.Builtin.Position(builtins.Grouping)
	if position < 0 || len(call.Parts) == 0 || call.Extra > 0 {
		return nil, nil
	}
	goal, quantified = call.Parts[0], variablesOf(call.Args[:position]...)
	for ; goal.Kind == goals.Qualified || goal.Kind == goals.Apply && goal.Term.Is("^", 2); goal = goal.Parts[0] {
		quantified = quantified.Union(variablesOf(goal.Term.Args[0]))
	}
	return goal, quantified
}

func freeVariables(s site, tree *goals.Goal) []finding {
	goal, settled := grouping(s.goal)
	// A variable that the goal cannot bind splits nothing: those in \+, in findall/3 or in an inner template.
	for g := range exposedGoals(goal) {
		_, inner := grouping(g)
		settled = settled.Union(inner)
	}
	var free []*syntax.Term
	for t := range sharedOccurrences(exposedTerms(goal)...) {
		if v := int(t.Var); t != goal.Term && !settled.Has(v) && s.name(v) != "" && holds(s.term, t) {
			settled.Add(v)
			free = append(free, t)
		}
	}
	if free = unusedElsewhere(free, s, tree); len(free) == 0 {
		return nil
	}

	var names, marks []string
	var edits []diagnostic.Edit
	fresh, counts := s.freshNames(), map[int32]int{}
	for t := range occurrences(s.clause.Body) {
		counts[t.Var]++
	}
	for _, t := range free {
		name := s.name(int(t.Var))
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		if name[0] == '_' && counts[t.Var] == 1 {
			name = fresh(pick(markedAsSingleton(name) && name[1] != '_', name[1:], "Any"))
			edits = append(edits, diagnostic.Edit{Span: t.Span, Text: name})
		}
		marks = append(marks, name+"^")
	}
	prefix := strings.Join(marks, "")
	severity := diagnostic.Warning
	if enclosing(s.goal, func(g *goals.Goal) bool {
		return roles(g)&(builtins.Undone|builtins.Grouping) != 0 && roles(g)&(builtins.Negated|builtins.Once) == 0
	}) != nil {
		severity = diagnostic.Information // the clause goes on to collect every group, which may be the aim
	}
	f := s.finding(severity, fmt.Sprintf(
		"%s/%d gives a separate answer for each value of %s, which nothing else uses, so each answer covers only some solutions. %s %s before the goal, or use %s.",
		s.term.Name, len(s.goal.Args), enumerate(names), pick(edits == nil, "Write", "Name it and write"), prefix,
		pick(s.term.Name == "aggregate", "aggregate_all", "findall/3")))
	for _, t := range free {
		f.relate(s.at(t), s.name(int(t.Var))+" splits the solutions")
	}
	f.offer("Write "+prefix+" before the goal", inOrder(append(quantify(s, prefix), edits...))...)
	return []finding{f}
}

// unusedElsewhere keeps the variables that occur beside a grouping only as the private variables of another, if at all.
func unusedElsewhere(variables []*syntax.Term, s site, tree *goals.Goal) []*syntax.Term {
	if variables == nil {
		return nil
	}
	around := surround(s.goal, nil)
	terms := append(around.beside, s.clause.Head, s.goal.Args[len(s.goal.Args)-1])
	for _, g := range slices.Concat(around.before, around.after, around.beyond) {
		terms = append(terms, g.Written)
	}
	privateIn := map[int][]*syntax.Term{}
	for g := range tree.All() {
		if _, private := grouping(g); !holds(g.Term, s.term) {
			for v := range private.All() {
				privateIn[v] = append(privateIn[v], g.Term)
			}
		}
	}
	var used abstract.Set
	for t := range occurrences(terms...) {
		holdsIt := func(other *syntax.Term) bool { return holds(other, t) }
		if v := int(t.Var); !used.Has(v) && !holdsIt(s.goal.Parts[0].Written) && !slices.ContainsFunc(privateIn[v], holdsIt) {
			used.Add(v)
		}
	}
	return slices.DeleteFunc(variables, func(t *syntax.Term) bool { return used.Has(int(t.Var)) })
}

// quantify puts prefix before the goal of the grouping call at s, in parentheses if ^ would split it.
func quantify(s site, prefix string) []diagnostic.Edit {
	goal := s.goal.Parts[0].Written
	if goal.Has(syntax.Parenthesised) {
		if open := strings.TrimRight(s.file.Text[:goal.Start], " \t\r\n"); strings.HasSuffix(open, "(") && !strings.HasSuffix(open, "((") {
			return []diagnostic.Edit{insertion(int32(len(open))-1, prefix)}
		}
	} else if goal.Is("^", 2) || !goal.Has(syntax.Operator) {
		return []diagnostic.Edit{insertion(goal.Start, prefix)}
	}
	return []diagnostic.Edit{insertion(goal.Start, prefix+"("), insertion(goal.End, ")")}
}
