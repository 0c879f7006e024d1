package awkward

import (
	"fmt"
	"strings"
)

// deepShapes wraps a term again at each level, in one of several ways.
func deepShapes(w *writer, size int) {
	wraps := w.some("f($)", "[$]", "[a|$]", "g($, $)", "h(_, $)", "$-1", "k(k(k($)))")
	w.line("d0(X, X).")
	for n := range size / 2 {
		w.line("d%d(X, Y) :- d%d(%s, Z), Y = %s.", n+1, n, w.fill("X", wraps...), w.fill("Z", wraps...))
		w.line("d%d(%s, Y) :- d%d(%s, Y).", n+1, w.fill("X", wraps...), n, w.fill("X", wraps...))
	}
	w.line("main(Y) :- d%d(%s, Y).", size/2, w.pick("a", "_", "[]"))
}

// wideShapes has a type of very many functors, and predicates that take it apart.
func wideShapes(w *writer, size int) {
	width := w.between(1, 8)
	for n := range size / 3 {
		w.line("make(c%d(%s)) :- %s.", n, numbered("V", width), list(width, func(i int) string {
			return w.fill(fmt.Sprint("V", i), "make($)", "$ = a", "$ = 1", "$ = [_]", "$ = []")
		}))
	}
	for n := range size / 3 {
		w.line("turn(c%d(%s), c%d(%s)) :- turn(V0, W).", n, numbered("V", width), w.IntN(size/3), list(width, func(int) string { return w.pick("W", w.variable(width)) }))
	}
	w.line("turn(a, a).")
	for n := range size / 3 {
		w.line("main%d(Y) :- make(X), turn(c%[1]d(%s), Y).", n, list(width, func(int) string { return w.pick("X", "a", "_") }))
	}
}

// doublingShapes has terms whose size doubles with each goal.
func doublingShapes(w *writer, size int) {
	length, leaf := w.between(5, 60), w.pick("a", "_", "[]")
	steps := w.some("X%d = f(X%d, X%[2]d)", "pair(X%[2]d, X%[1]d)", "X%d = [X%d, X%[2]d|X%[2]d]", "copy_term(X%[2]d-X%[2]d, X%[1]d)")
	w.line("pair(X, p(X, X)).")
	for n := range max(1, size/length) {
		w.line("big%d(X0, X%d) :-", n, length)
		for i := range length {
			w.line("    "+w.pick(steps...)+",", i+1, i)
		}
		w.line("    true.\nmain%d(A) :- big%[1]d(%s, A), big%[1]d(A, B), big%[1]d(_, C), B = C, A \\== C.", n, leaf)
	}
}

// recursiveShapes has one component whose members build different terms of each other's answers.
func recursiveShapes(w *writer, size int) {
	count, functors := max(1, size/3), w.between(1, 12)
	for n := range count {
		w.line("r%d(e%d, A, A).", n, w.IntN(functors))
		w.line("r%d(f%d(X, Y), A, C) :- r%d(X, [Y|A], B), r%d(Y, B, C).", n, w.IntN(functors), (n+1)%count, w.IntN(count))
		w.line("r%d([X|Y], A, g%d(B, Y)) :- r%d(X, h%d(A), B).", n, w.IntN(functors), w.IntN(count), w.IntN(functors))
	}
	w.line("main(X, Y) :- r0(X, [], Y), r0(Y, X, _).")
}

// levels writes predicates that each call the one before, or any other, with arguments made from their own.
func levels(w *writer, size, width int, templates []string) {
	recursive := w.IntN(2) == 0
	w.line("p0(%s) :- V0 = V1.", numbered("V", width))
	count := max(1, size/2)
	for n := range count {
		for clause := range 2 {
			callee, order := n, w.Perm(width)
			if recursive && clause == 1 {
				callee = w.IntN(count + 1)
			}
			w.line("p%d(%s) :- p%d(%s).", n+1, numbered("V", width), callee, list(width, func(i int) string {
				return strings.ReplaceAll(w.fill(fmt.Sprint("V", order[i]), templates...), "#", w.variable(width))
			}))
		}
	}
	w.line("main(%s) :- p%d(a, %[1]s).", numbered("V", width-1), count)
}

// permutations calls each predicate with very many patterns of sharing.
func permutations(w *writer, size int) {
	levels(w, size, w.between(3, 12), append(w.some("#", "f($, #)", "_", "[$|$]"), "$", "$", "$"))
}

// constants calls each predicate with very many shapes.
func constants(w *writer, size int) {
	levels(w, size, w.between(3, 10), append(w.some("a", "1", "[]", "[$]", "s($)", "b", "0.5"), "$", "$", "$", "$"))
}

// manyHeads calls one predicate of many clauses in as many ways.
func manyHeads(w *writer, size int) {
	keys := w.some("k$", "f(k$, _)", "_", "[k$|_]", "g(_, _)")
	key := func(n int) string { return w.fill(fmt.Sprint(n), keys...) }
	w.line("ok(_, _).")
	for n := range size / 2 {
		w.line("rule(%s, %s, X, Y) :- ok(X, Y), %s.", key(n), key(w.IntN(size)), w.pick("true", "X = Y", "Y = t(X)"))
	}
	for n := range size / 2 {
		w.line("use%d(X, Y) :- rule(%s, %s, X, Y).", n, key(n), key(w.IntN(size)))
	}
}

// stores hands a term that is not ground from one dynamic predicate or global variable to the next.
func stores(w *writer, size int) {
	steps := w.some("s%d(X), assertz(s%d(X))", "retract(s%d(X)), asserta(s%d(f(X)))", "s%d(X), nb_setval(k%d, X), nb_getval(k%[2]d, Y), assertz(s%[2]d(Y))")
	w.line(":- dynamic s0/1.\nstart :- assertz(s0(_)).")
	for n := range size / 2 {
		w.line(":- dynamic s%d/1.\nmove%[1]d :- %s.", n+1, fmt.Sprintf(w.pick(steps...), n, n+1))
	}
}

// linked writes one clause whose goals link its variables at random.
func linked(w *writer, size int, goals []string) {
	count, kept := max(3, size/w.between(1, 8)), w.IntN(2) == 0
	w.line("link(X, X).\nlink(f(X, _), X).\nlink(_, _).\njoin(X, Y, X-Y).\njoin(X, _, X).\njoin(_, Y, Y).")
	if kept {
		w.line("main(t(%s)) :-", numbered("V", count))
	} else {
		w.line("main(V0) :-")
	}
	for range size {
		w.line("    "+w.pick(goals...)+",", w.variable(count), w.variable(count), w.variable(count))
	}
	w.line("    true.")
}

func linkedByCalls(w *writer, size int) {
	linked(w, size, w.some("link(%s, %s-%s)", "join(%s, %s, %s)", "append(%s, %s, %s)", "member(%s, [%s, %s])"))
}

func linkedByEquations(w *writer, size int) {
	linked(w, size, w.some("( %s = f(%s, %s) ; true )", "( %s = %s ; %[1]s = %[3]s )", "( %s = [%s|%s] -> true ; true )"))
}

// manyArguments has a recursion that shuffles and links as many arguments as the program has lines.
func manyArguments(w *writer, size int) {
	width, templates := max(2, size/2), append(w.some("f($, #)", "#", "[$]"), "$", "$")
	w.line("spin([], %s).", numbered("_V", width))
	for range 3 {
		order := w.Perm(width)
		w.line("spin([_|T], %s) :- spin(T, %s).", numbered("V", width), list(width, func(i int) string {
			return strings.ReplaceAll(w.fill(fmt.Sprint("V", order[i]), templates...), "#", w.variable(width))
		}))
	}
	w.line("main(L, t(%s)) :- spin(L, %[1]s).", numbered("V", width))
}
