package grammar_test

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/syntax"
)

func meta(module string, goal *syntax.Term) []string {
	return map[string][]string{
		"findall": {"?", "0", "-"}, "bagof": {"?", "^", "-"}, "maplist": {"1", "?"}, "lib:run": {"0"},
	}[strings.TrimPrefix(module+":"+goal.Name, ":")]
}

func translate(t *testing.T, text string) (*syntax.Term, error) {
	t.Helper()
	sentence, err := syntax.ReadTerm(text, syntax.Options{})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	clause, names, before := sentence.Term, sentence.Variables, sentence.Term.String()
	newVariable := grammar.Variables(&names)
	if grammar.IsRule(clause) {
		clause, err = grammar.Rule(clause, newVariable)
	}
	if err == nil && sentence.Functional {
		clause = grammar.Dicts(clause, meta, newVariable)
	}
	if sentence.Term.String() != before {
		t.Errorf("the source of %s was changed", text)
	}
	return clause, err
}

func mustTranslate(t *testing.T, text string) *syntax.Term {
	t.Helper()
	clause, err := translate(t, text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return clause
}

func TestTranslations(t *testing.T) {
	for _, c := range [][2]string{
		{`a --> [x], b, "y"`, "a(_0, _1) :- _0 = [x|_2], b(_2, _3), _3 = [121|_1]"},
		{"m:a(X), [p] --> n:(X | [])", "m:a(X, _1, _2) :- n:(phrase(X, _1, _3) ; _1 = _3), _2 = [p|_3]"},
		{"a, g ==> !", "a(_0, _1), g => !, _1 = _0"},
		{"a, [p] ==> b", "a(_0, _1) => b(_0, _2), _1 = [p|_2]"},
		{"a(D) --> D.k", "a(D, _1, _2) :- '.'(D, k, _3), phrase(_3, _1, _2)"},
		{"p(D.k)", "p(_1) :- '.'(D, k, _1)"},
		{"p(D.a), g(D.b) => q", "p(_2), '.'(D, b, _1), g(_1) => '.'(D, a, _2), q"},
		{":- q(D.a.f(D.b))", ":- '.'(D, a, _1), '.'(D, b, _2), '.'(_1, f(_2), _3), q(_3)"},
		{`p :- a ; \+ b(D.k)`, `p :- a ; \+ ('.'(D, k, _1), b(_1))`},
		{"p :- findall(D.a, q(D.b), _)", "p :- '.'(D, a, _2), findall(_2, ('.'(D, b, _3), q(_3)), _)"},
		{"p :- bagof(X, Y^q(Y.k, X), _)", "p :- bagof(X, Y^v(_3)^('.'(Y, k, _3), q(_3, X)), _)"},
		{"p :- maplist(q(D.k), _)", "p :- '.'(D, k, _2), maplist(q(_2), _)"},
		{"p :- lib:run(q(D.k))", "p :- lib:run(('.'(D, k, _1), q(_1)))"},
		{"M.twice(F) := M.x*F :- q", "twice(F, M, _2*F) :- q, '.'(M, x, _2)"},
		{"m:M.one() := 1", "m:one(M, 1)"},
		{"p :- q({|html(X)||t|})", `p :- '.'(html(X), 'quasi_quotation'("t"), _1), q(_1)`},
	} {
		if got := mustTranslate(t, c[0]).String(); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestRulesThatDoNotLoad(t *testing.T) {
	for text, want := range map[string]string{"X --> a": "X", "[a] --> b": "[a]", "(a ; b) --> c": "a ; b", "a --> b, 1": "1", "a --> [b|c]": "[b|c]"} {
		var refusal *syntax.Error
		if _, err := translate(t, text); !errors.As(err, &refusal) || text[refusal.Start:refusal.End] != want {
			t.Errorf("%s gives the error %v", text, err)
		}
	}
}

func TestMadeUpTermsStandForSourceTerms(t *testing.T) {
	text := `greet(D), [x] --> "hi", \+ name(D.k), ({t} -> ! ; [y])`
	source, _ := syntax.ReadTerm(text, syntax.Options{})
	spans := map[int32]syntax.Span{}
	source.Term.Walk(func(term *syntax.Term) bool { spans[term.ID] = term.Span; return true })
	var nonTerminals []string
	mustTranslate(t, text).Walk(func(term *syntax.Term) bool {
		if span, ok := spans[term.ID]; !ok || span != term.Span {
			t.Errorf("%s has the ID %d and the span %v", term, term.ID, term.Span)
		}
		if name := syntax.FunctorSpan(text, term); term.Has(syntax.NonTerminal) {
			nonTerminals = append(nonTerminals, text[name.Start:name.End])
		}
		return true
	})
	if fmt.Sprint(nonTerminals) != "[greet name]" {
		t.Errorf("the non-terminals are %v", nonTerminals)
	}
}

func TestBodyAndLongRules(t *testing.T) {
	sentence, _ := syntax.ReadTerm("phrase((a, 1), S0, S)", syntax.Options{})
	args := sentence.Term.Args
	if got := grammar.Body(args[0], args[1], args[2], grammar.Variables(&sentence.Variables)).String(); got != "a(S0, _2), phrase(1, _2, S)" {
		t.Error(got)
	}
	const length = 100_000
	if got := mustTranslate(t, "a --> "+strings.Repeat("b(D.k), ", length)+"[]").String(); strings.Count(got, "'.'(D, k") != length {
		t.Errorf("a long rule became %.80s…", got)
	}
}

// TestRulesParseAsInSWIProlog runs each rule twice, once in our translation and once in SWI-Prolog's.
func TestRulesParseAsInSWIProlog(t *testing.T) {
	bodies := []string{
		"[]", `"ab"`, "`a`", "one(X), one(X)", "one(X), ! ; []", "(one(X) -> [0'b] ; [])", "(two(X) *-> [] ; [0'b])", `\+ [0'a], one(X)`,
		"{member(X, [1, 2])}, {!}", "{}", "call(one, X)", "{X = [0'a]}, X", "user:(one(X) | two(X))", "{X = `b`}, [0'a|X]", "(two(X), !, [] | [_])",
	}
	var program strings.Builder
	program.WriteString(`one(X) --> [X]. two(1) --> []. two(2) --> [_].
		answers(G, L) :- findall(X-S0-S, (member(S0, [[], [0'a], [0'b], [0'a, 0'a], [0'a, 0'b], [0'a|_]]), call(G, X, S0, S)), L).
		check(N, A, B) :- answers(A, As), answers(B, Bs), (As =@= Bs, As \== [] -> writeln(same) ; writeq(N-As-Bs), nl).
	`)
	for i, body := range bodies {
		for j, pushback := range []string{"", ", [0'z]"} {
			rule := fmt.Sprintf("%d_%d(X)%s --> %s", i, j, pushback, body)
			fmt.Fprintf(&program, "theirs%s.\n%s.\n:- check(%d, theirs%[3]d_%d, ours%[3]d_%d).\n", rule, mustTranslate(t, "ours"+rule), i, j)
		}
	}
	command := exec.Command("swipl", "-f", "none", "-q", "-g", "style_check(-singleton), load_files(rules, [stream(user_input)])", "-t", "halt")
	command.Stdin = strings.NewReader(program.String())
	output, err := command.Output()
	if err != nil || strings.Count(string(output), "same") != 2*len(bodies) {
		t.Errorf("swipl: %v\n%s", err, output)
	}
}
