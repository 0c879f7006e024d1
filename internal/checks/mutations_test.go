package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// mutation is a slip that may plant a bug of one kind. Only a run tells whether it does.
type mutation struct {
	code   string
	clause syntax.Span
	edits  []diagnostic.Edit
}

// mutator makes every slip that it knows at every place in a clause where it fits.
type mutator struct {
	site
	module *program.Module
	all    []mutation
}

func (m *mutator) add(code string, edits ...diagnostic.Edit) {
	m.all = append(m.all, mutation{code, m.clause.Source.Span, inOrder(edits)})
}

func replacement(t *syntax.Term, text string) diagnostic.Edit {
	return diagnostic.Edit{Span: t.Span, Text: text}
}

func (m *mutator) of(t *syntax.Term) string { return m.at(t).text() }

// goal is a goal's text, fit to stand anywhere.
func (m *mutator) goal(t *syntax.Term) string { return "(" + m.of(t) + ")" }

func (m *mutator) swap(code string, a, b *syntax.Term, text func(*syntax.Term) string) {
	m.add(code, replacement(a, text(b)), replacement(b, text(a)))
}

func conjuncts(t *syntax.Term) []*syntax.Term {
	if t.Is(",", 2) {
		return append(conjuncts(t.Args[0]), conjuncts(t.Args[1])...)
	}
	return []*syntax.Term{t}
}

func mutationsOf(p program.Program, path string) []mutation {
	m := mutator{site: site{file: p.File(path)}, module: p.ModulesOf(path)[0]}
	for _, m.clause = range m.file.Clauses {
		source := m.clause.Source.Term
		if m.clause.Head == nil || m.clause.Path != path {
			continue
		}
		if !source.Is(":-", 2) && !source.Is("-->", 2) {
			m.mistakeVariables(source)
			continue
		}
		m.mistakeVariables(source.Args[0])
		goals := conjuncts(source.Args[1])
		for i, goal := range goals {
			if source.Is(":-", 2) {
				m.reorder(goals[:i], goal)
				m.mistakeCall(goals[:i], goal)
			}
		}
		source.Args[1].Walk(func(t *syntax.Term) bool {
			if t.Is("=", 2) || slices.Contains(goals, t) && m.defined(t) != nil {
				m.mistakeVariables(t)
			}
			m.mistakeConstruct(t, source.Args[0])
			return true
		})
	}
	return m.all
}

func (m *mutator) defined(goal *syntax.Term) *program.Predicate {
	return m.module.ByKey[program.Key{Name: goal.Name, Arity: len(goal.Args)}]
}

// mistakeVariables writes one variable of a head or goal for another, or misspells it.
func (m *mutator) mistakeVariables(t *syntax.Term) {
	var names []string
	for v := range variablesOf(t).All() {
		if m.name(v) != "_" {
			names = append(names, m.name(v))
		}
	}
	for occurrence := range occurrences(t) {
		if occurrence.Name == "_" {
			continue
		}
		m.add("singleton-variable", replacement(occurrence, occurrence.Name+"x"))
		for _, name := range names {
			if name != occurrence.Name {
				m.add("cyclic-term", replacement(occurrence, name))
			}
		}
	}
}

// reorder runs a goal too early, or at the same time as the one before it.
func (m *mutator) reorder(before []*syntax.Term, goal *syntax.Term) {
	for i, earlier := range before {
		if variablesOf(earlier).Intersect(variablesOf(goal)).Empty() {
			continue
		}
		if goal.Is(`\+`, 1) || goal.Is("not", 1) || goal.Is(`\=`, 2) {
			m.swap("nonground-negation", earlier, goal, m.goal)
		} else if i == len(before)-1 {
			m.swap("unbound-argument", earlier, goal, m.goal)
			if m.defined(goal) != nil && !slices.ContainsFunc(before, func(t *syntax.Term) bool { return m.defined(t) == m.defined(m.clause.Head) }) &&
				m.defined(goal) != m.defined(m.clause.Head) {
				m.add("dependent-goals", replacement(earlier, "concurrent(2, ["+m.goal(earlier)), replacement(goal, m.goal(goal)+"], [])"))
			}
		}
	}
}

func (m *mutator) mistakeCall(before []*syntax.Term, goal *syntax.Term) {
	callee := m.defined(goal)
	if callee == nil || len(goal.Args) == 0 {
		return
	}
	last := goal.Args[len(goal.Args)-1]
	m.add("unknown-predicate", insertion(last.Start, "_, "))
	m.add("unknown-predicate", insertion(goal.Start+1, "e"))
	seen := variablesOf(append(slices.Clip(before), m.clause.Source.Term.Args[0])...)
	for i, a := range goal.Args {
		m.add("unbound-argument", replacement(a, "_"))
		for _, b := range goal.Args[i+1:] {
			if callee.Modes != nil {
				m.swap("mode-mismatch", a, b, m.of)
			}
			// Two results are made one, by a goal that does not show it.
			if a.Kind == syntax.Variable && b.Kind == syntax.Variable && a.Name != "_" && b.Name != "_" && !seen.Has(int(a.Var)) && !seen.Has(int(b.Var)) {
				m.add("aliased-arguments", insertion(goal.Start, fmt.Sprintf("planted_pair(%s, %s), ", a.Name, b.Name)),
					insertion(int32(len(m.file.Text)), "\nplanted_pair(Same, Same).\n"))
			}
		}
	}
}

func (m *mutator) mistakeConstruct(t, head *syntax.Term) {
	switch {
	case t.Is("is", 2) && t.Args[0].Kind == syntax.Variable:
		for operand := range occurrences(t.Args[1]) {
			m.swap("unbound-argument", t.Args[0], operand, m.of)
		}
	case t.Is("^", 2) && t.Args[0].Kind == syntax.Variable && t.Args[1].Callable():
		m.add("free-variable", diagnostic.Edit{Span: syntax.Span{Start: t.Start, End: t.Args[0].End + 1}})
	case t.Is("maplist", 2) && m.module.ByKey[program.Key{Name: t.Args[0].Name, Arity: len(t.Args[0].Args) + 1}] != nil:
		closure, list := t.Args[0], m.of(t.Args[1])
		once := pick(len(closure.Args) == 0, closure.Name+"(Cell)", strings.TrimSuffix(m.of(closure), ")")+", Cell)")
		m.add("repeated-variable", replacement(t, once+", maplist(=(Cell), "+list+")"))
		m.add("repeated-variable", replacement(t, once+", planted_fill("+list+", Cell)"),
			insertion(int32(len(m.file.Text)), "\nplanted_fill([], _).\nplanted_fill([X|Xs], X) :- planted_fill(Xs, X).\n"))
	case t.Is(">>", 2) && goals.SplitLambda(t).Body != nil:
		l := goals.SplitLambda(t)
		if l.Free != nil {
			m.add("lambda-variable", diagnostic.Edit{Span: syntax.Span{Start: l.Free.Start, End: parameterList(t).Start}})
		}
		for parameter := range variablesOf(parameterList(t)).All() {
			for outer := range variablesOf(head).Minus(variablesOf(t)).All() {
				var edits []diagnostic.Edit
				for occurrence := range occurrences(t) {
					if int(occurrence.Var) == parameter {
						edits = append(edits, replacement(occurrence, m.name(outer)))
					}
				}
				m.add("lambda-variable", edits...)
			}
		}
	}
}
