package awkward

import (
	"fmt"
	"strings"
)

const wrapping = `leaf(_).
once1(G, X) :- call(G, X), !.
twice(G, X) :- call(G, X), call(G, X).
either(G, H, X) :- ( call(G, X) ; call(H, X) ).`

// wrappers has levels that each may wrap a closure in several ways.
func wrappers(w *writer, size int) {
	wraps := append([]string{"once1(G)", "twice(G)"}, w.some("G", "either(G, G)", "maplist(G)", "[Y]>>call(G, Y)")...)
	w.line("%s\nw0(G, X) :- call(G, X).", wrapping)
	for n := range size {
		var body strings.Builder
		for i, wrap := range wraps {
			fmt.Fprintf(&body, "X == c%d -> w%d(%s, X) ; ", i, n, wrap)
		}
		w.line("w%d(G, X) :- ( %sw%d(G, X) ).", n+1, &body, n)
	}
	w.line("main(X) :- w%d(leaf, X).", size)
}

const outlines = `:- module(p, [convert/4]).
convert(From, To, In, Out) :- once(phrase(block(From, blank, Tree), In)), once(phrase(block(To, blank, Tree), Out)).
blank --> [].
blank --> [' '].
indented(Indent) --> Indent, [tab].
spaced(Part) --> blank, Part, blank.
enclosed(Part) --> ['('], Part, [')'].
with(Rule, Value) --> call(Rule, Value).
many(Rule, [Value]) --> call(Rule, Value).
many(Rule, [Value|Values]) --> call(Rule, Value), [','], many(Rule, Values).
name_(Name) --> [name(Name)].
item(_, name(Name)) --> name_(Name).
item(Style, group(Tree)) --> enclosed(item(Style, Tree)).
blocks(Style, Indent, [Tree]) --> block(Style, Indent, Tree).
blocks(Style, Indent, [Tree|Trees]) --> block(Style, Indent, Tree), blocks(Style, Indent, Trees).`

// grammars passes nonterminals to rules that have one clause for each style, and that wrap them.
func grammars(w *writer, size int) {
	styles, nesting := w.between(7, 9), w.between(3, 5)
	arities := []int{1}
	for len(arities) < max(2, size/(styles+3)) {
		arities = append(arities, w.between(2, 4))
	}
	w.line("%s", outlines)
	for n, arity := range arities {
		w.line("block(Style, Indent, form%d(%s)) -->\n    Indent, form%[1]d(Style, Indent, %[3]s).", n, numbered("V", arity), list(arity, func(i int) string {
			if 0 < n && n <= nesting && i == arity-1 {
				return fmt.Sprintf("blocks(Style, indented(Indent), V%d)", i)
			}
			return w.fill(fmt.Sprint("V", i), "item(Style, $)", "name_($)", "many(item(Style), $)", "with(name_, $)")
		}))
	}
	for n, arity := range arities {
		for style := range styles {
			body := fmt.Sprintf("form%d(s0, Indent, %s)", n, numbered("P", arity))
			if order := w.Perm(arity); style < 2 || w.IntN(4) > 0 {
				body = list(arity, func(i int) string {
					return w.fill(fmt.Sprint("P", order[i]), "$", "$", "spaced($)", "enclosed($)", "( $ ; [none] )") + w.pick(", blank", ", [',']")
				}) + ", ( Indent ; [end] )"
			}
			w.line("form%d(s%d, Indent, %s) --> [s%[2]d, %[1]d], %[4]s.", n, style, numbered("P", arity), body)
		}
	}
}

// closureTuples passes several closures at once, in ever new combinations.
func closureTuples(w *writer, size int) {
	width, calls, back := w.between(2, 8), w.between(2, 4), w.IntN(2)
	wraps := append(w.some("leaf", "once1($)", "either($, leaf)", "=(_)"), "$", "$")
	w.line("%s\nt0(%s, X) :- %s.", wrapping, numbered("V", width), list(width, func(i int) string { return fmt.Sprintf("call(V%d, X)", i) }))
	for n := range size / calls {
		w.line("t%d(%s, X) :- call(V0, X),\n    %s.", n+1, numbered("V", width), list(calls, func(i int) string {
			return fmt.Sprintf("t%d(%s, X)", min(n+back*i, size/calls), list(width, func(int) string { return w.fill(w.variable(width), wraps...) }))
		}))
	}
	w.line("main(X) :- t%d(%s, X).", size/calls, list(width, func(int) string { return "leaf" }))
}

// nestedLambdas has closures within closures within one clause.
func nestedLambdas(w *writer, size int) {
	wraps := w.some("maplist([X#]>>($), L)", "call([X#]>>(leaf(X#), $), L)", "twice([X#]>>($), L)", "foldl([X#,_,_]>>($), L, 0, _)", "run(($))")
	w.line("%s\nrun(G) :- G, G.", wrapping)
	goal := "leaf(L)"
	for n := range size / 4 {
		goal = strings.Replace(strings.ReplaceAll(w.pick(wraps...), "#", fmt.Sprint(n)), "$", goal, 1)
	}
	w.line("main(L) :- %s.", goal)
}

// goalAliases builds each goal from earlier ones, and calls the last.
func goalAliases(w *writer, size int) {
	length := w.between(4, 40)
	forms := w.some("($, $)", "($ ; $)", "($, $, $, $, $, $)", "forall($, $)", "run($)", "($ -> $ ; $)")
	w.line("%s\nrun(G) :- G, G.", wrapping)
	for n := range max(1, size/length) {
		w.line("main%d(X) :- G0 = leaf(X),", n)
		for i := range length {
			w.line("    G%d = %s,", i+1, w.fill(fmt.Sprint("G", i), forms...))
		}
		w.line("    call(G%d).", length)
	}
}

// goalsInData keeps goals in terms, from which an interpreter takes them.
func goalsInData(w *writer, size int) {
	forms := w.some("run([$, $])", "G = $, run([G])", "step(_, G), call(G, X, Y), run([$])", "G =.. [F, X, Y], step(F, _), G, $")
	w.line("run([]).\nrun([G|Gs]) :- call(G), run(Gs).\nmain(X, Y) :- step(_, G), call(G, X, Y).\ng0(X, X).")
	for n := range size / 2 {
		w.line("step(s%d, g%[1]d).", n)
	}
	for n := range size / 2 {
		w.line("g%d(X, Y) :- %s.", n+1, w.fill(fmt.Sprintf("g%d(%s, Y)", w.IntN(n+1), w.pick("X", "f(X)", "[X|Y]", "_")), forms...))
	}
}
