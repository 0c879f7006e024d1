package report_test

import (
	"strings"
	"testing"
)

const joining = `main :- join([1,2], [3], _), join(_, _, [a,b]), join([1], _, _).
join([], Back, Back).
join([X|Front], Back, [X|All]) :- join(Front, Back, All).
`

type hoverCase struct {
	name, program, at string
	want              []string
}

func expectHovers(t *testing.T, cases []hoverCase) {
	for _, test := range cases {
		t.Run(test.name, func(t *testing.T) { expect(t, analyse(t, test.program).hover(t, test.at), test.want...) })
	}
}

func TestShapesAreWrittenAsTypes(t *testing.T) {
	for clauses, want := range map[string]string{
		"p([]). p([1|T]) :- p(T).":                "p(--List:list(integer))",
		"p(a-_).":                                 "p(--Arg1:pair(atom, any))",
		"p(red). p(green).":                       "p(--Arg1:green | red)",
		"p(true). p(false).":                      "p(--Arg1:boolean)",
		"p(a). p(b). p(c). p(d). p(e). p(f).":     "p(--Arg1:atom)",
		"p(list). p(set).":                        "p(--Arg1:'list' | set)",
		"p(list(1)).":                             "p(--List:'list'(integer))",
		"p([a/1]).":                               "p(--List:list(atom / integer))",
		"p([a|_]).":                               "p(--List:[atom|any])",
		"p(1). p(2.0). p(\"s\").":                 "p(--Arg1:integer | float | string)",
		"p(a(1)). p(b(1)). p(c(1)). p(d(1)).":     "p(--Arg1:a(integer) | b(integer) | c(integer) | ...) Arg1 ends up ground.",
		"p(f(g(h(i(1))))).":                       "p(--Arg1:f(g(h(...)))) Arg1 ends up ground.",
		"p(nil). p(node(L, _, R)) :- p(L), p(R).": "p(--Arg1:nil | node(...))",
		"%! p(-N:nonneg).\np(1).":                 "p(--N:nonneg)",
		"%! p(-N:nonneg).\np(a). p(b).":           "p(--N:a | b)",
		"%! p(-N:any).\np(1).":                    "p(--N:integer)",
		"%! p(-T:tree).\np(t(_, _)).":             "p(--T:tree)",
		"%! p(-T:tree).\np(_).":                   "p(--T)",
	} {
		expect(t, analyse(t, "main :- p(_).\n"+clauses).hover(t, "main :- p(_).\n"+clauses[:strings.LastIndex(clauses, "\n")+1]+"‸p("), want)
	}
}

func TestAPredicatesHover(t *testing.T) {
	expectHovers(t, []hoverCase{
		{"a signature for each mode", joining, "‸join([], B", []string{
			"join(++List1:list(integer), ++Back:list(integer), --List3:list(integer))",
			"join(--List1:list(atom), --Back:list(atom), ++List3:list(atom))",
			"List3 ends up sharing a variable with Back: binding it in one changes the other.",
			"When the last succeeds, List3 is ground if Back is", "Called by main/0 and itself", "not: shlin2", "not: inear", "not: ssumed",
		}},
		{"a call that a more general one says all about", "main :- p(f(_), _), q(X), p(X, _).\nq(_).\nq(a).\np(_, 1).", "‸p(_, 1", []string{"p(?Arg1, --Arg2:integer)", "not: +Arg1"}},
		{"names from functors", "p(at(_), at(_), go(_)).", "‸p(", []string{"p(?At1:at(...), ?At2:at(...), ?Go:go(...))"}},
		{"an export", ":- module(m, [join/3]).\n" + joining[strings.Index(joining, "\n"):], "‸join([], B", []string{
			"List3 is ground if List1 and Back are, and the other way round.", "Exported; assumed to get arguments that share no variable",
		}},
		{"a dependency in one direction", "p(X, f(X, _)).", "‸p(", []string{"X is ground if Arg2 is.", "not: other way"}},
		{"a dependency that one call breaks", "main :- p(_, _), p(a, _).\np(X, Y) :- ( var(X) -> X = Y ; true ).", "‸p(X", []string{"not: Y is ground if"}},
		{"a dependency in any call", ":- public(q/0).\nattr_unify_hook(X, f(X)).", "‸attr", []string{"When any call succeeds, Arg2 is ground if X is"}},
		{"a repeated variable", "main :- p(_).\np(f(X, X)).", "‸p(f", []string{"may end up holding the same variable twice.", "not: Less"}},
		{"sharing on call", "main :- p(X, f(X)).\np(_, _).", "‸p(_", []string{"Arg2 shares a variable with Arg1 on call."}},
		{"the lists of a grammar rule", "main :- phrase(s(_), _, _).\ns(X) --> [X].", "‸s(X", []string{"s(--X)//", "with the input list", "not: its rest"}},
		{"a plain comment", "main.\n\n%%%%%%%%\n% len(+Items, -Count)\n% Counts them.\n% shlsp: ignore singleton-variable\nlen([], 0).", "‸len([", []string{
			"len(?Items:[], ?Count:integer)", "Counts them.", "not: %", "not: shlsp",
		}},
		{"a block comment", "main.\n/* Does\n * nothing. */\np.", "\n‸p.", []string{"p Does nothing."}},
		{"code that is commented out", "main.\n% p(X) :- q(X).\np(1).", "‸p(1", []string{"not: q(X)"}},
		{"a section's title", "main.\n\n/* Parser */\n\np(1).", "‸p(1", []string{"not: Parser"}},
		{"an example in PlDoc", "%! p(?X).\n% Holds. Example:\n%\n% ==\n% ?- p(1).\n% ==\np(1).", "\n‸p(1", []string{"Holds.", "not: ==", "not: Example"}},
		{"a comment on the file", "% Copyright.\n\np(1).", "‸p(1", []string{"not: Copyright"}},
		{"an assumption about a built-in", "main :- read(T), format(T, [a]), q(a).\nq(_).", "‸q(_)", []string{"Assumed: a format text"}},
	})
}

func TestALossIsNamedOnlyWhereItShows(t *testing.T) {
	expectHovers(t, []hoverCase{
		{"it shows", "main :- p(_).\np(X) :- oracle(X).", "‸p(X", []string{"Less is known because oracle(X) (line 2) calls code that", "Define or import it"}},
		{"it does not", "main :- p(_).\np(X) :- oracle(X), X = 1.", "‸p(X", []string{"not: Less"}},
		{"a multifile callee", ":- multifile h/1.\nh(a).\nmain :- p(_).\np(X) :- h(X).", "‸p(X", []string{"h(X) (line 4) calls a predicate that is multifile", "not: Define"}},
		{"a hook", ":- multifile h/1.\nh(a).", "‸h(a", []string{"it is a hook or multifile", "not: Define"}},
		{"a dynamic callee", ":- dynamic d/1.\nmain :- assertz(d(f(_))), p(_).\np(X) :- d(X).", "‸p(X", []string{"d(X) (line 3) calls a predicate that is dynamic"}},
		{"a loss that brings widening about", "main :- p(_, _).\np(A, B) :- oracle(A, B, C, D, E, F, G, H), q(C, D, E, F, G, H, A).\nq(A, B, C, D, E, F, f(A, B, C, D, E, F)).",
			"‸p(A", []string{"because oracle(", "not: ways to share"}},
	})
}

func TestTheHoverOfAGoalOrVariable(t *testing.T) {
	expectHovers(t, []hoverCase{
		{"a call in the reader's names", "main :- p(X, Y), q(X, Y).\np(A, f(A)).\nq(_, _).", "‸p(X", []string{"p(--X, --Y:f(...))", "Y ends up sharing a variable with X"}},
		{"a call in the names of its documentation", pairs, "‸pair(X, Y", []string{"pair(--Left, --Right, --Pair:pair)", "Q ends up sharing a variable with X and Y"}},
		{"a term in the reader's words", "main :- p([_|T]), write(T).\np([1]).", "‸p([_", []string{"p(+[_|T]:list"}},
		{"an operator", "main :- X is 1 + 2, write(X).", "‸is", []string{" is ++Expression:evaluable % built in", "Evaluates", "Afterwards X is"}},
		{"a unification", "main :- X = [1], write(X).", "‸= [", []string{"Afterwards X is list(integer)."}},
		{"a comparison", "main :- p(a).\np(X) :- X = a.", "‸= a", []string{"only compares"}},
		{"a variable", "main :- p(X), q(X), q(X).\np([1]).\np([a|_]).\nq(_).", "q(‸X", []string{"X: [(a | 1)|any]", "X is bound before and after this goal.", "none twice: it is linear", "Bound by p(X) (line 1)."}},
		{"a goal that is the cause twice", "main :- p(X, Y), q(X), q(Y).\np(f(A), A).\nq(_).", "q(‸X", []string{"Bound by p(X, Y) (line 1). Before this goal, it shares a variable with Y, because of the goal on line 1, and it may still afterwards."}},
		{"a call of a lambda", "main :- call([Z]>>(Z = a), W), write(W).", "‸call", []string{"Afterwards W is 'a'.", "not: It calls"}},
		{"a goal in a clause that no call enters", "main :- p(a).\np(a).\np(b) :- write(b).", "‸write", []string{"No call from the entries enters this clause."}},
		{"a goal in a lambda", "main :- call([Z]>>(Z = a), W), write(W).", "Z ‸= a", []string{"Afterwards Z is 'a'."}},
		{"an unknown predicate", "main :- oracle(a).", "‸oracle", []string{"No oracle/1 is known here"}},
		{"the neck of a rule that commits", "p(X) => write(X).", "‸=>", []string{"not: Commits"}},
		{"a goal in a wrapper", "main :- findall(X, p(X), L, []), catch(user:p(Y), _, fail), write(L-Y).\np(1).", "user:‸p(Y", []string{"p(--Y:integer)"}},
		{"a part of a grammar body", "main :- phrase((w(_), [b]), [a,b]).\nw(X) --> [X].", "‸w(_", []string{"w(--X:"}},
	})
}

func TestANameShowsItsDocumentation(t *testing.T) {
	expectHovers(t, []hoverCase{
		{"an indicator", ":- use_module(library(lists), [append/3]).", "‸append/3", []string{"append(", "library(lists)"}},
		{"a qualified indicator", "main :- write(lists:append/3).", "‸append/3", []string{"library(lists)"}},
		{"a bare name", "main :- G = atom_length, write(G).", "‸atom_length", []string{"Counts the characters"}},
		{"a wrong arity", "main :- atom_length(a).", "‸atom_length", []string{"Counts the characters", "No atom_length/1 is known here"}},
		{"several arities", "main :- findall.", "‸findall", []string{"Collects a copy", "As findall/3"}},
		{"data", "main :- p(true).\np(_).", "‸true", []string{"p(++Arg1)"}},
	})
}

func TestANameInAClauseThatIsBeingTyped(t *testing.T) {
	expect(t, analyseBroken(t, "main :- atom_length(a, \n").hover(t, "‸atom_length"), "Counts the characters")
}
