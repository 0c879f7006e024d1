package report_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

func (f fixture) hover(t *testing.T, piece string) string {
	t.Helper()
	hover, _ := f.Hover(f.path, f.offset(t, piece), report.Style{Markup: report.PlainText})
	return hover.Text
}

func (f fixture) fullHover(t *testing.T, piece string) string {
	t.Helper()
	hover, _ := f.Hover(f.path, f.offset(t, piece), report.Style{Markup: report.PlainText, Full: true})
	return hover.Text
}

func address(path string) string { return "file:///" + filepath.Base(path) }

const pairs = `main :-
    pair(a, X, P),
    pair(X, Y, Q),
    P = Q,
    done(Y).

%!  pair(?Left, ?Right, -Pair) is det.
%
%   Pair holds =|Left|= and Right.
%
%   @see done/1
pair(Left, Right, Left-Right).

done(_).
`

func TestTheLayoutOfEachKindOfHover(t *testing.T) {
	const golden = "testdata/hovers.md"
	f := analyse(t, pairs)
	var got strings.Builder
	for _, piece := range []string{"‸pair(Left", "‸pair(X, Y", "P ‸= Q", "done(‸Y)", "pair(Left, ‸Right"} {
		hover, _ := f.Hover(f.path, f.offset(t, piece), report.Style{Full: true, Address: address, Details: "command:details"})
		fmt.Fprintf(&got, "# %s\n\n%s\n\n", pairs[hover.Span.Start:hover.Span.End], hover.Text)
	}
	if *update {
		if err := os.WriteFile(golden, []byte(got.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(golden); err != nil || got.String() != string(want) {
		t.Errorf("not as in %s (%v); -update rewrites it:\n%s", golden, err, &got)
	}
}

func TestFullHovers(t *testing.T) {
	for _, test := range []struct {
		name, program, at string
		want              []string
	}{
		{"a recursive pattern names its callers", "main :- len([a], _).\nlen([], z).\nlen([_|T], s(N)) :- len(T, N).",
			"‸len([], z)", []string{"Called by main/0 (line 1) and itself", "len(++List:list(atom), --Arg2:", "not: Assumed"}},
		{"a closure is called where it is handed over", "main :- maplist(one, [_]).\none(1).",
			"maplist(‸one", []string{"by main/0 (line 1)", "one(--Arg1:integer)"}},
		{"an indicator", ":- module(m, [p/1]).\np(a).", "[‸p/1]", []string{"p(?Arg1:'a')", "in the module m", "On call"}},
		{"a built-in", "main :- atom_length(a, N), write(N).", "‸atom_length", []string{"--Length:integer) % built in", "On success: N is ground"}},
		{"a grammar rule", "main :- phrase(s, [a]).\ns --> w(_).\nw(X) --> [X].",
			"‸w(_)", []string{"w(--X:'a')//", "On this call: (input) and (rest) are ground"}},
		{"a built-in grammar rule", ":- use_module(library(dcg/basics)).\nmain :- phrase(s, `a`).\ns --> blanks, [_].",
			"‸blanks", []string{"On this call: (input) is ground"}},
		{"a call of a variable that holds a goal", "main :- G = p(X), call(G), q(X).\np(a).\nq(_).",
			"‸call(G)", []string{"It calls p/1", "Afterwards X is 'a'"}},
		{"a variable that holds a goal", "main :- G = p(X), call(G), q(X).\np(a).\nq(_).",
			"call(‸G)", []string{"It calls p/1", "Afterwards X is 'a'", "not: any term"}},
		{"a variable that is given a goal", "main :- try(p(_)).\ntry(G) :- catch(G, _, fail).\np(a).",
			"catch(‸G", []string{"G is a goal that the caller passes"}},
		{"a call of a variable that holds a closure", "main :- p = G, call(G, X), q(X).\np(a).\nq(_).",
			"‸call(G", []string{"It calls p/1", "Afterwards X is 'a'"}},
		{"a goal that another branch gives the variable", "main :- ( G = p(X), G ; G = q(X), call(G) ).\np(a).\nq(_).",
			"‸call(G)", []string{"It calls q/1", "not: p/1", "not: ground"}},
		{"a call that cannot succeed", "main :- p(_).\np(_) :- fail.", "‸p(_).", []string{"p(--Arg1) % never succeeds"}},
		{"a call's own pattern", "main :- p(a), p(_).\np(_).", "‸p(a)", []string{"p(++Arg1)", "not: unbound"}},

		{"independent goals", "main :- p(X), p(Y), p(X-Y).\np(_).", "‸p(Y)", []string{"Independent of p(X)", "parallel"}},
		{"goals with a ground variable in common", "main :- X = a, p(X), q(X).\np(_).\nq(_).",
			"‸q(X)", []string{"Independent of p(X)"}},
		{"goals that share in one pattern of two", "main :- r(_, _), r(V, V).\nr(X, Y) :- p(X), p(Y).\np(_).",
			"‸p(Y)", []string{"May depend on p(X) before it, through Y", "both call patterns", "not: Independent of"}},
		{"goals that share through an earlier one", "main :- X = f(Y), p(X), p(Y).\np(_).",
			"‸p(Y)", []string{"May depend on p(X)"}},

		{"a safe unification", "main :- X = f(Y), p(X, Y).\np(_, _).", "X ‸=", []string{"is safe without the occurs check"}},
		{"a unification that is safe in one pattern of two", "main :- r(_, _), r(V, V).\nr(X, Y) :- X = f(Y).",
			"X ‸=", []string{"builds a cyclic term on some call", "not: is safe"}},
		{"a unification of two terms that repeat a variable", "main :- p(X), p(Y), X = Y.\np(f(A, A)).\np(f(B, g(B))).",
			"X ‸=", []string{"not proved safe"}},
		{"a head that builds a cycle", "main :- p(X, X).\np(Y, f(Y)).", "‸p(Y", []string{"Matching this head", "cyclic term"}},

		{"the goal that made a variable ground", "main :- X = f(Y), p(Y), q(X).\np(a).\nq(_).",
			"q(‸X)", []string{"Before this goal: ground", "Made ground by p(Y) (line 1)"}},
		{"the goal that made an alias", "main :- same(X, Y), q(X), q(Y).\nsame(V, V).\nq(_).",
			"q(‸X)", []string{"It shares a variable with Y, because of same(X, Y) (line 1)"}},
		{"an alias that is only possible", "main :- same(X, Y), q(X), q(Y).\nsame(V, V).\nsame(_, _).\nq(_).",
			"q(‸X)", []string{"It may share a variable with Y, because of same(X, Y)", "not: shares"}},
		{"a goal in another branch is no cause", "main :- ( X = a ; X = b, q(X) ).\nq(_).",
			"q(‸X)", []string{"Made ground by X = b", "not: X = a"}},
		{"a variable from the caller", "main :- p(a).\np(X) :- q(X).\nq(_).", "q(‸X)", []string{"Made ground by the caller"}},
		{"a lambda's parameter", "main :- maplist([X]>>q(X), [a]).\nq(_).", "[‸X]", []string{"Before this goal: ground"}},

		{"a goal after one that fails", "main :- fail, q(a).\nq(_).", "‸q(a)", []string{"Not reached: fail (line 1) never succeeds"}},
		{"a clause that no call enters", "main :- p(a).\np(a).\np(b) :- true.", "‸p(b)", []string{"No call from the entries enters"}},
		{"a fact in a table", "main :- t(_, _, _).\n" + repeat(100, "t(k%d, X, X).\n"), "t(k50, ‸X", []string{"On call", "not: No "}},
		{"a clause past the limit", "main :- p(_).\np(X) :- X = f(" + repeat(2500, "V%[1]d, V%[1]d, ") + "a).",
			"X ‸=", []string{"could not be analysed", "not: safe", "not: No entry"}},

		{"an assumed entry", ":- module(m, [p/1]).\np(X) :- q(X).\nq(_).", "‸q(_)",
			[]string{"Assumed: p/1 is exported", "% shlsp: entry", "Entry p/1", "domain shlin2", `trees = "rational"`}},
		{"an assumption about a built-in", "main :- read(T), format(T, [a]), q(a).\nq(_).", "‸q(_)", []string{"Assumed: a format text that is computed"}},
		{"a template that is handed in", "main :- say('~w', [a]).\nsay(T, As) :- format(T, As).", "‸say(T", []string{"not: Assumed"}},
		{"a documented entry", "%! p(+X).\np(_).", "‸p(_)", []string{"has no known caller", "++ is ground, + is not", "On call: X is linear"}},
		{"a declared entry", "% shlsp: entry p(a)\np(_).", "‸p(_)", []string{"Entry p(a) (line 1)", "not: Assumed"}},
		{"an unknown call two calls down", "main :- p(X), q(X).\np(X) :- p(X).\np(X) :- r(X).\nr(X) :- oracle(X).\nq(_).",
			"q(‸X)", []string{"Less is known because oracle(X) (line 4)", "Define or import it"}},
		{"an unknown call on the way", "main :- p(X), q(X).\np(X) :- oracle(X).\nq(X) :- r(X).\nr(_).",
			"‸r(_)", []string{"Less is known because oracle(X) (line 2)"}},
		{"an unknown call that costs nothing", "main :- oracle(_), q(X).\nq(a).", "‸q(X)", []string{"q(--X:'a')", "not: Less"}},
		{"a goal known at run time", ":- module(m, [p/2]).\np(G, X) :- call(G, X).", "‸p(G",
			[]string{"Less is known because call(G, X)", "only known at run time"}},
	} {
		t.Run(test.name, func(t *testing.T) { expect(t, analyse(t, test.program).fullHover(t, test.at), test.want...) })
	}
}

func TestManyPatternsAreMergedAndAllAreInTheDetails(t *testing.T) {
	program := "p(_, _, _, _).\n"
	for bits := range 16 {
		program += strings.NewReplacer("0", "a,", "1", "_,").Replace(fmt.Sprintf("main :- p(%04b)", bits)) + ".\n"
	}
	f := analyse(t, strings.ReplaceAll(program, ",)", ")"))
	if brief := f.hover(t, "‸p("); strings.Count(brief, "p(") != 3 {
		t.Errorf("want three signatures in\n%s", brief)
	}
	expect(t, f.fullHover(t, "‸p("), "Pattern 1 of 16, called by main/0 (line 2)", "Pattern 16 of 16")
}

func TestCallersAreKnownManyModulesFromTheEntry(t *testing.T) {
	const depth = 8
	w, folder := workspace.New(), t.TempDir()
	path := func(i int) string { return filepath.Join(folder, fmt.Sprintf("m%d.pl", i)) }
	text := func(i int) string {
		return fmt.Sprintf(":- module(m%[1]d, [p%[1]d/1]).\n:- use_module(m%[2]d).\np%[1]d(X) :- p%[2]d(X).\n", i, i+1)
	}
	for i := range depth {
		w.SetOverlay(path(i), text(i))
	}
	chosen := settings.Default()
	chosen.Library, chosen.Entries = settings.NoLibrary, []string{"p0(a)"}
	explainer := report.NewExplainer(analyseWorkspace(t, w, chosen))
	for i := 1; i < depth; i++ {
		hover := fixture{explainer, path(i), text(i), nil}.fullHover(t, "‸(X) :-")
		expect(t, hover, fmt.Sprintf("Called by p%[1]d/1 (m%[1]d.pl:3) - On call", i-1), "Entry p0(a) ·")
	}
}

func TestAHoverAnswersAnywhereAndStaysInTheFile(t *testing.T) {
	f := analyse(t, pairs+`:- dynamic d/1.
:- initialization(go).
go :- G = d(X), call(G), \+ X, findall(Y, ( s(Y, [], _) -> true ; m:Y ), _), maplist({X}/[Z]>>(Z = X), []), X = _{a:1}.a.
s(X), [b] --> "a", !, {X = 1}, call(s, X), \+ [], X.
r(X), X > 0 => true.
`)
	for offset := -1; offset <= len(f.text)+1; offset++ {
		hover, found := f.Hover(f.path, offset, report.Style{Full: true})
		if found && (hover.Text == "" || offset < int(hover.Span.Start) || offset > int(hover.Span.End) || int(hover.Span.End) > len(f.text)) {
			t.Errorf("at %d: %v", offset, hover)
		}
	}
	if _, found := f.Hover("elsewhere.pl", 0, report.Style{}); found {
		t.Error("a hover in a file that is not there")
	}
}

func repeat(n int, format string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}
