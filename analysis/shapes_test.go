package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// outline writes a shape with _ for any term, g for any ground one, and ^ for a way back to an enclosing shape.
func outline(s *shapes.Shape, enclosing ...*shapes.Shape) string {
	switch {
	case s.IsAny():
		return "_"
	case slices.ContainsFunc(enclosing, s.Equal):
		return "^"
	case s.IsList() && len(s.Constants()) > 0 && len(s.Functors()) > 0:
		return "list(" + outline(s.Element(), append(enclosing, s)...) + ")"
	}
	var parts []string
	if kinds := s.Kinds(); kinds != 0 {
		names := map[shapes.Kinds]string{
			shapes.Ground.Kinds(): "g", shapes.Bound.Kinds(): "bound", shapes.Atoms: "atom", shapes.Integers: "integer", shapes.Numbers: "number",
		}
		parts = append(parts, cmp.Or(names[kinds], fmt.Sprint("kinds", kinds)))
	}
	for _, c := range s.Constants() {
		parts = append(parts, c.Name)
	}
	for _, f := range s.Functors() {
		var fields []string
		for _, field := range f.Fields {
			fields = append(fields, outline(field, append(enclosing, s)...))
		}
		parts = append(parts, f.Name+"("+strings.Join(fields, ",")+")")
	}
	return strings.Join(parts, "|")
}

const countDown = "fill(0, _) :- !.\nfill(N, T) :- arg(N, T, A), item(A), M is N - 1, fill(M, T).\n"

// TestShapes has the shape of R once t(R) has succeeded, or "fails".
func TestShapes(t *testing.T) {
	const sized = "t(R) :- size(N), functor(T, f, N), %s, ( ground(T) -> R = ground ; R = open ).\nsize(N) :- random_between(0, 9, N).\nitem(a).\n"
	loop := func(call, text string) string { return fmt.Sprintf(sized, call) + text }
	for _, c := range []struct{ name, text, want string }{
		{"a record keeps its ground fields", "t(R) :- step(s(0, _), R).\nstep(s(N, H), s(M, H)) :- M is N + 1.\n", "s(integer,_)"},
		{"a list of records", "t(R) :- keys([a, b, c], R).\nkeys([], []).\nkeys([K|Ks], [K-_|Ps]) :- keys(Ks, Ps).\n", "list(-(atom,_))"},
		{"a tree", "t(nil).\nt(n(L, 1.5, _, R)) :- t(L), t(R).\n", "nil|n(^,kinds4,_,^)"},
		{"a difference list", "t(R) :- holes(3, R, S), holes(2, S, []).\nholes(0) --> [].\nholes(N) --> [h(N,_)], { M is N-1 }, holes(M).\n", "[|](h(integer,_),list(h(integer,_)))"},
		{"a clause that no call reaches", "t(R) :- pass(on, R).\npass(M, R) :- pick(M, R).\npick(on, a).\npick(off, _).\n", "a"},
		{"bound and unbound at once", "t(R) :- read(R), nonvar(R), var(R).\n", "fails"},
		{"a flag tells what is bound", "t(R) :- ( maybe -> F = 1, X = a ; F = 0 ), ( F =:= 1 -> R = X ; R = b ).\n", "a|b"},

		{"a goal from a table", "t(R) :- job(G), call(G, R).\njob(one).\njob(twice(2)).\none(a).\ntwice(_, b).\n", "a|b"},
		{"a goal built from a name", "t(R) :- name(N), G =.. [N, R], G.\nname(one).\none(a).\none(_, _).\n", "a"},
		{"a goal in another module", "t(R) :- job(G), call(G, R).\njob(lists:last([1.0])).\n", "kinds4"},
		{"a variable grammar body", "t(R) :- body(B), phrase(B, R).\nbody([a]).\nbody(word).\nword --> [b].\n", "list(a|b)"},
		{"a goal that may call goals has no answer", "t(R) :- job(G), call(G, R).\njob(t).\njob(=(a)).\n", "_"},

		{"a stored record", ":- dynamic d/1.\nt(R) :- assertz(d(k(a, _))), d(k(R, _)).\n", "g"},
		{"a stored variable", ":- dynamic d/1.\nt(R) :- assertz(d(k(a, _))), assertz(d(_)), d(k(R, _)).\n", "_"},
		{"a fact stored through a variable", ":- dynamic d/2.\nt(R) :- keep(d(a, _)), d(R, _).\nkeep(F) :- assertz(F).\n", "g"},
		{"a rule stored through a variable", ":- dynamic d/2.\nt(R) :- keep((d(_, _) :- true)), d(R, _).\nkeep(F) :- assertz(F).\n", "_"},
		{"a global by its key", "t(R) :- nb_setval(k, a), nb_setval(other, f(_)), nb_getval(k, R).\n", "g"},
		{"a global with an open field", "t(R) :- b_setval(k, f(a, _)), b_getval(k, f(R, _)).\n", "g"},
		{"a global that no seen goal sets", "t(R) :- nb_getval(k, R).\n", "_"},
		{"a global under any key", "t(R) :- nb_setval(k, a), read(K), nb_setval(K, _), nb_getval(k, R).\n", "_"},
		{"a global that is assigned into", "t(R) :- nb_setval(k, f(a)), spoil, nb_getval(k, R).\nspoil :- nb_getval(k, T), nb_setarg(1, T, _).\n", "_"},
		{"a global linked to a local term", "t(R) :- link, b_getval(k, R).\nlink :- T = f(a), b_setval(k, T), setarg(1, T, _).\n", "_"},

		{"a lattice", ":- table t(lattice(both/3)).\nt(a).\nboth(_, _, b).\n", "a|b"},
		{"a sum", ":- table t(sum).\nt(1).\nt(2).\n", "integer"},
		{"a moded argument is a copy", ":- table m(_, max).\nm(X, f(X)).\nt(R) :- m(A, R), A = a.\n", "f(_)"},
		{"an order", ":- table t(po(before/2)).\nt(a).\nt(b).\nbefore(a, b).\n", "a|b"},

		{"a loop down", loop("fill(N, T)", countDown), "ground"},
		{"a loop up", loop("up(1, N, T)", "up(I, N, T) :- ( I > N -> true ; arg(I, T, A), item(A), succ(I, J), up(J, N, T) ).\n"), "ground"},
		{"a loop from zero", loop("up(0, N, T)", "up(N, N, _).\nup(I, N, T) :- I < N, J is I + 1, item(A), up(J, N, T), arg(J, T, A).\n"), "ground"},
		{"a loop with a guard", loop("go(N, T)", "go(N, T) :- N > 0, !, arg(N, T, a), M is N - 1, go(M, T).\ngo(_, _).\n"), "ground"},
		{"a loop until arg fails", loop("go(1, T)", "go(I, T) :- arg(I, T, A), !, item(A), J is I + 1, go(J, T).\ngo(_, _).\n"), "ground"},
		{"a loop that leaves a gap", loop("fill(N, T)", countDown+"item(_).\n"), "ground|open"},
		{"a loop that starts late", loop("M is N - 1, fill(M, T)", countDown), "ground|open"},
		{"a loop that may stop early", loop("fill(N, T)", countDown+"fill(_, _).\n"), "ground|open"},
		{"a loop that stops short", loop("up(1, N, T)", "up(N, N, _) :- !.\nup(I, N, T) :- arg(I, T, a), J is I + 1, up(J, N, T).\n"), "ground|open"},
		{"a loop that skips", loop("go(N, T)", "go(N, _) :- N =< 0, !.\ngo(N, T) :- arg(N, T, a), M is N - 2, go(M, T).\n"), "ground|open"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := "fails"
			if success := newProject(t, map[string]string{"p.pl": c.text}, "t(R)").analyze().Reaches[0].Entries[0].Variant.Success(); success != nil {
				got = outline(abstract.ShapeOf(success, 0))
			}
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestDocumentedTypesGiveTheCall(t *testing.T) {
	text := "%! s(+Names:list(atom), +Count:nonneg, ?Other:atom, +Thing:widget).\ns(_, _, _, _).\n"
	call := newProject(t, map[string]string{"p.pl": text}).analyze().Reaches[0].Entries[0].Variant.Call()
	for i, want := range []string{"list(atom)", "integer", "_", "_"} {
		if got := outline(abstract.ShapeOf(call, i)); got != want {
			t.Errorf("argument %d: got %s, want %s", i+1, got, want)
		}
	}
}

func TestBuiltGoalOpensOnlyWhatFits(t *testing.T) {
	for _, c := range []struct{ name, goal, want string }{
		{"one arity", "seen([X|_]), atom(X), G =.. [X, 1]", "one/1"},
		{"one name", "seen(Args), G =.. [two|Args]", "two/2"},
		{"a name that calls others", "seen(Args), G =.. [call|Args]", "one/1 two/2"},
		{"a name that may call others", "assertz(seen([maplist])), seen([X|_]), atom(X), G =.. [X, one, [1]]", "one/1 two/2"},
		{"a name from outside", "read(X), G =.. [X, 1]", "one/1 two/2 own_one/1 other/2"},
		{"a name with a known start", "read(X), atom_concat(own_, X, Name), G =.. [Name, _]", "one/1 own_one/1"},
	} {
		text := ":- dynamic seen/1.\nmain :- assertz(seen([one, two])), " + c.goal + ", G.\none(_).\ntwo(_, _).\nown_one(_).\nother(_, _).\n"
		result := newProject(t, map[string]string{"p.pl": text}, "main").analyze()
		reached := slices.DeleteFunc([]string{"one/1", "two/2", "own_one/1", "other/2"}, func(p string) bool { return patterns(result, p) == nil })
		if got := strings.Join(reached, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestEditReachesAGoalCalledByShape(t *testing.T) {
	const rest = "t(R) :- job(G), call(G, R).\njob(one).\n"
	p := newProject(t, map[string]string{"p.pl": rest + "one(a).\n"}, "t(R)")
	for _, step := range []struct{ text, want string }{{"one(a).\n", "-"}, {"one(_).\n", "R ?R"}, {"two(a).\n", "R*"}, {"one(b).\n", "-"}} {
		p.write("p.pl", rest+step.text)
		if got := answer(p.analyze()); got != step.want {
			t.Errorf("with %q: got %s, want %s", step.text, got, step.want)
		}
	}
}
