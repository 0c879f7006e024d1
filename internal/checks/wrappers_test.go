package checks

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// bug is a goal with one finding, and the clauses that it needs. In the goal, <| and |> mark a part that is
// also wrapped on its own, by the wrappers that keep its bindings.
type bug struct{ code, clauses, goal string }

var bugs = []bug{
	{"unbound-argument", "", "<|_ is X + 1|>, X = 2"},
	{"unbound-argument", "first([X|_], X).", "length(L, 2), first(L, X), <|Y is X + 1|>, print(Y)"},
	{"cyclic-term", "", "<|X = f(X)|>"},
	{"cyclic-term", "push(X, S, [X|S]).", "<|push(a, S, S)|>"},
	{"aliased-arguments", "bounds(1, 9).", "Low = High, <|bounds(Low, High)|>"},
	{"repeated-variable", "", "length(Rows, 3), length(Row, 3), <|maplist(=(Row), Rows)|>, print(Rows)"},
	{"dependent-goals", "", "<|concurrent(2, [succ(1, N), print(N)], [])|>"},
	{"nonground-negation", "taken(1).\nseat(2).", `\+ taken(S), <|seat(S)|>`},
	{"lambda-variable", "", "<|maplist([X]>>(K = X), [1])|>, print(K)"},
	{"free-variable", "pair(a, 1).", "<|bagof(K, pair(K, _), Ks)|>, print(Ks)"},
	{"mode-mismatch", "%! remember(++Key) is det.\nremember(Key) :- print(Key).", "<|remember(user(_))|>"},
	{"unknown-predicate", "", "<|nope§(1)|>"},
	{"never-succeeds", "area(square(S), S).", "<|area(circle(1), A)|>, print(A)"},
	{"wrong-type", "", "L = [a, b], <|X is L + 1|>, print(X)"},
	{"constant-test", "", "string_concat(a, b, S), <|S == ab|>"},
	{"unbound-result", "total§(_, _).", "<|total§([], Sum)|>, print(Sum)"},
	{"endless-loop", "", "X = 1, repeat, print(X), X > 1"},
	{"format-arguments", "", `<|format("~w and ~w", [a])|>`},
	{"static-predicate", "count§(0).", "<|assertz(count§(1))|>"},
}

// wrapper is a text with # in the place of a goal.
type wrapper struct {
	text string
	// keeps is set if what the goal binds is sure to stay bound, and sees what was bound before.
	keeps bool
	// mayFail is set where a goal may be meant to fail, and collects where all of its answers are used.
	mayFail, collects bool
	// suspends is set if other code may bind the goal's variables before it has run, so that less is certain.
	suspends bool
}

const wrapperClauses = ":- use_module(library(apply), [maplist/2 as each]).\n:- use_module(library(dcg/high_order)).\n" +
	":- dynamic maybe/0.\nrun(G) :- call(G).\n"

var writtenWrappers = []wrapper{
	{text: "true, #, true", keeps: true}, {text: "user:(#)", keeps: true}, {text: "call((#))", keeps: true},
	{text: "( (#) ; true )", mayFail: true}, {text: "( maybe ; (#) )"}, {text: "( (#) -> true ; true )", mayFail: true},
	{text: "( maybe -> (#) ; true )"}, {text: "( maybe -> true ; (#) )"}, {text: "( (#) *-> true ; true )", mayFail: true},
	{text: "( maybe *-> (#) )"}, {text: `\+ (#)`, mayFail: true}, {text: "call(call, (#))", keeps: true},
	{text: "phrase({#}, [])", keeps: true},
	{text: "run((#))", keeps: true}, {text: "G = (#), call(G)"}, {text: "concurrent(1, [(#)], [])"},
	{text: "phrase(sequence([_, _, _]>>(#), [1]), _)"}, {text: "each([_]>>(#), [1])"},
}

var suspending = []string{"reset", "foreach", "start_tabling", "start_subsumptive_tabling", "start_abstract_tabling", "start_moded_tabling"}

// catalogueWrappers has a wrapper for each goal argument of each built-in of SWI-Prolog.
func catalogueWrappers() (all []wrapper) {
	for _, b := range builtins.All() {
		// The control constructs, call/N and the lambdas are among the written wrappers.
		if b.Dialects != nil || b.Name == "call" || b.Name[0] < 'a' || b.Name[0] > 'z' {
			continue
		}
		for i, a := range b.Arguments {
			if _, isGoal := goals.ExtraArguments(a.Meta); !isGoal && !a.Is(builtins.Goals) {
				continue
			}
			var arguments []string
			for j, other := range b.Arguments {
				arguments = append(arguments, argumentFor(b, other, pick(i == j, "(#)", "true"), fmt.Sprint("In", j)))
			}
			all = append(all, wrapper{
				text:     "input(f(In0, In1, In2, In3, In4, In5, In6)), " + syntax.QuoteAtom(b.Name) + "(" + strings.Join(arguments, ", ") + ")",
				suspends: a.Is(builtins.Later) || slices.Contains(suspending, b.Name),
				mayFail:  a.Is(builtins.Negated|builtins.Grouping) || a.Is(builtins.Optional) && a.Is(builtins.Once) && !a.Is(builtins.Continues), collects: a.Is(builtins.Undone|builtins.Grouping) && !a.Is(builtins.Negated|builtins.Once),
			})
		}
	}
	return all
}

// argumentFor writes an argument that runs a goal, or else one of which the analysis knows nothing.
func argumentFor(b *builtins.Builtin, a builtins.Argument, goal, unknown string) string {
	switch extra, isGoal := goals.ExtraArguments(a.Meta); {
	case a.Is(builtins.Goals):
		return "[" + goal + "]"
	case a.Is(builtins.Options):
		return "[]"
	case a.Is(builtins.Catcher):
		return "other_ball"
	case a.Meta == "//":
		return "{" + goal + "}"
	case a.Is(builtins.Grouping):
		return "once(ignore(\\+ \\+ " + goal + "))"
	case isGoal && extra > 0:
		return "[" + strings.Repeat(", _", extra)[2:] + "]>>" + goal
	case isGoal:
		return goal
	case a.Is(builtins.Template) && strings.HasPrefix(b.Name, "aggregate"):
		return "count"
	}
	return unknown
}

func (b bug) wrapped(whole, part string) string {
	if !strings.Contains(b.goal, "<|") {
		return strings.Replace(whole, "#", b.goal, 1)
	}
	before, rest, _ := strings.Cut(b.goal, "<|")
	inner, after, _ := strings.Cut(rest, "|>")
	return strings.Replace(whole, "#", before+strings.Replace(part, "#", inner, 1)+after, 1)
}

func TestEveryBugInEveryWrapper(t *testing.T) {
	wrappers := slices.Concat(writtenWrappers, catalogueWrappers())
	if len(wrappers) < 120 {
		t.Fatalf("there are only %d wrappers", len(wrappers))
	}
	for _, b := range bugs {
		goals, used := []string{b.wrapped("#", "#")}, []wrapper{{}}
		for _, w := range wrappers {
			goals, used = append(goals, b.wrapped(w.text, "#")), append(used, w)
			if w.keeps {
				goals, used = append(goals, b.wrapped("#", w.text)), append(used, w)
			}
		}
		// One cause is reported once, so each form gets a name of its own for §.
		// One program holds all the forms of a bug, each on a line of its own.
		text := wrapperClauses + "input(In) :- read(In), ground(In).\n"
		for i := range pick(strings.Contains(b.clauses, "§"), len(goals), 1) {
			text += strings.ReplaceAll(b.clauses, "§", fmt.Sprint(i)) + "\n"
		}
		first := strings.Count(text, "\n") + 1
		for i, goal := range goals {
			text += fmt.Sprintf("form%d :- %s.\n", i, strings.ReplaceAll(goal, "§", fmt.Sprint(i)))
		}
		o, found := openText(t, text).check(), map[string][]diagnostic.Severity{}
		for _, d := range o.aboveHints() {
			if d.Code == b.code {
				found[o.lines(d)[0]] = append(found[o.lines(d)[0]], d.Severity)
			}
		}
		for i, goal := range goals {
			want := []diagnostic.Severity{diagnostic.Warning}
			if b.code == "free-variable" && used[i].collects {
				want[0] = diagnostic.Information
			}
			if b.code == "never-succeeds" && used[i].mayFail {
				want = nil
			}
			if got := found[lineName("program.pl", first+i)]; !slices.Equal(got, want) && !(used[i].suspends && len(got) <= 1) {
				t.Errorf("%s: %s gives %v, want %v", b.code, goal, got, want)
			}
		}
	}
}

func TestEverySemanticCheckHasABug(t *testing.T) {
	for _, c := range registry {
		aboutGoals := c.goal != nil || c.visit != nil || c.suspect != nil || c.shown != nil
		if aboutGoals && !slices.ContainsFunc(bugs, func(b bug) bool { return b.code == c.code }) && c != &secondAnswer {
			t.Errorf("%s is missing from the bugs that are tried in every wrapper", c.code)
		}
	}
}

func TestUnknownClosures(t *testing.T) {
	for _, goal := range []string{
		"run(nope(1))", "G = nope(1), call(G)", "concurrent(2, [nope(1), true], [])", "phrase(sequence(nope, [1]), _)", "each(nope, [1])",
	} {
		if found := openText(t, wrapperClauses+"main :- "+goal+".").check().all; len(found) != 1 || found[0].Code != "unknown-predicate" {
			t.Errorf("%s gives %v", goal, found)
		}
	}
}
