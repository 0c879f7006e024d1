package awkward

import (
	"fmt"
	"strings"
)

const steps = "step(X, X).\nstep(X, f(X, _)).\ntest(a).\ntest(f(_, _))."

// nestedControl has one clause whose control constructs nest as deep as it is long.
func nestedControl(w *writer, size int) {
	count := w.between(2, 12)
	forms := w.some("( test(#) -> $ ; step(#, #) )", "( $ -> test(#) ; true )", "( step(#, #) ; $ )", "\\+ ( step(#, #), $ )",
		"findall(#, ( $ ), #)", "forall(step(#, #), ( $ ))", "catch(( $ ), _, test(#))", "once(( $ ))", "ignore(( $ ))",
		"( $ *-> test(#) ; true )", "setof(#, ( $ ), #)", "setup_call_cleanup(true, ( $ ), test(#))", "freeze(#, ( $ ))")
	var before, after []string
	for range size {
		form := w.pick(forms...)
		for strings.Contains(form, "#") {
			form = strings.Replace(form, "#", w.variable(count), 1)
		}
		opening, closing, _ := strings.Cut(form, "$")
		before, after = append(before, opening+"\n"), append(after, closing)
	}
	w.line("%s\nmain(%s) :-\n%s test(V0)", steps, numbered("V", count), strings.Join(before, ""))
	for i := range after {
		w.current.WriteString(after[len(after)-1-i])
	}
	w.line(".")
}

// branchesInRow has one clause whose paths double with each goal.
func branchesInRow(w *writer, size int) {
	forms := w.some("( test(X%d) -> X%d = a ; X%[2]d = b )", "( step(X%d, X%d) ; X%[2]d = X%[1]d )", "( var(X%d) -> X%d = 1 ; true )",
		"( X%d == a -> X%d = X0, F%[2]d = yes ; F%[2]d = no ), ( F%[2]d == yes -> test(X%[2]d) ; true )")
	w.line("%s\nmain(X0, X%d) :-", steps, size)
	for n := range size {
		w.line("    "+w.pick(forms...)+",", n, n+1)
	}
	w.line("    true.")
}

// longCases has one conditional with very many cases.
func longCases(w *writer, size int) {
	forms := w.some("X == c%d -> Y = d%[1]d", "X = c%d(A%[1]d) -> step(A%[1]d, Y)", "X = c%d, step(X, Y)", "X =:= %d -> Y is X + 1")
	w.line("%s\nmain(X, Y) :-\n    (   fail", steps)
	for n := range size {
		w.line("    ;   "+w.pick(forms...), n)
	}
	w.line("    ).")
}

// manyOperators declares an operator before each clause.
func manyOperators(w *writer, size int) {
	exported := w.IntN(2) == 0
	if exported {
		w.line(":- use_module(ops).")
	}
	for n := range size / 2 {
		if !exported {
			w.line(":- op(%d, xfy, o%d).", w.between(200, 699), n)
		}
		w.line("p%d(X o%[1]d Y, Z) :- Z = (Y o%d X).", n, w.IntN(n+1))
	}
	if exported {
		w.open("ops")
		w.line(":- module(ops, [%s]).", list(size/2, func(i int) string { return fmt.Sprintf("\n    op(%d, xfy, o%d)", w.between(200, 699), i) }))
	}
}

// operatorChains has long terms without brackets, of operators that are prefix, infix and postfix at once.
func operatorChains(w *writer, size int) {
	operator, operands := w.pick("+", "^", "and", "then", "- -", "and not"), w.some("X", "1", "- X", "Y", "2 * X")
	use := w.pick("Y = $", "Y is $", "Y = [$]", "step($, Y)")
	w.line(":- op(600, xfy, and), op(600, yfx, then), op(550, fy, not), op(100, yf, not).\n%s", steps)
	var chain strings.Builder
	for range 2 * size {
		fmt.Fprintf(&chain, "%s %s ", w.pick(operands...), operator)
	}
	w.line("main(X, Y) :- %s.", w.fill(chain.String()+"X", use))
}

// importChain has modules that each call the next, and maybe an earlier one.
func importChain(w *writer, size int) {
	count, circular := max(1, size/4), w.IntN(2) == 0
	body := w.pick("p%d([X|Y], Z), Z = Y", "maplist(p%d, X, Y)", "G = p%d(X), call(G, Y)", "p%d(X, Z), assertz(seen(Z)), seen(Y)")
	w.line(":- use_module(m0).\nmain(X) :- p0([a], X).")
	for n := range count {
		w.open(fmt.Sprint("m", n))
		next := (n + 1) % count
		w.line(":- module(m%d, [p%[1]d/2]).\n:- dynamic seen/1.\np%[1]d(X, X).", n)
		if next > 0 || circular {
			w.line(":- use_module(m%d). p%d(X, Y) :- %s.", next, n, fmt.Sprintf(body, next))
		}
	}
}

// reexportChain has modules that each export all that the next does.
func reexportChain(w *writer, size int) {
	count, operators := max(1, size/3), w.IntN(2) == 0
	w.line(":- use_module(m0).\nmain(X) :- p0(a, X), p%d(X, _).", count)
	for n := range count + 1 {
		w.open(fmt.Sprint("m", n))
		if operators {
			w.line(":- module(m%d, [p%[1]d/2, op(700, xfx, o%[1]d)]).", n)
		} else {
			w.line(":- module(m%d, [p%[1]d/2]).", n)
		}
		if n < count {
			w.line(":- reexport(m%d).\np%d(X, Y) :- p%[1]d(f(X), Y).", n+1, n)
		} else {
			w.line("p%d(X, X).", n)
		}
	}
}

// consultChain has plain files that each load the next, and maybe one more.
func consultChain(w *writer, size int) {
	count, load, twice := max(1, size/3), w.pick("ensure_loaded", "consult", "include"), w.IntN(2) == 0
	w.line(":- %s(f0).\nmain(X) :- p0(a, X).", load)
	for n := range count {
		w.open(fmt.Sprint("f", n))
		if twice {
			w.line(":- ensure_loaded(f%d).", min(n+2, count))
		}
		w.line(":- %s(f%d).\np%d(X, Y) :- p%[2]d(f(X), Y).", load, n+1, n)
	}
	w.open(fmt.Sprint("f", count))
	w.line("p%d(X, X).", count)
}
