package syntax_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestWriterKeepsUsualLayout(t *testing.T) {
	for _, text := range []string{
		`p(X, 'A b', "c\n") :- q, (r ; \+s), X is 1-(2-3)*4 mod 5`, "[a, [], '[]'|T]", "{a, b}", "f(',', '|', ;, -, (a :- b))",
		"1- -1", "-(1)", "- -a", "- (a+b)", "(-)-(-)", ":- dynamic p/1", "m:p", "t{a:1, b:X}.put(c, 2)", "f()", "'.'(a, 1)", "'/*'",
	} {
		if got := mustRead(t, text, syntax.Options{}).Term.String(); got != text {
			t.Errorf("%s is written as %s", text, got)
		}
	}
}

func TestWriterStyle(t *testing.T) {
	style := syntax.Style{Limit: 9, Variable: func(*syntax.Term) string { return "_" }}
	if got := style.Write(mustRead(t, "f(Long, ééé, b)", syntax.Options{}).Term); got != "f(_, éé…" {
		t.Error(got)
	}
}

func randomTerm(random *rand.Rand, depth int) *syntax.Term {
	names := strings.Fields(`a , ; :- - + \+ = ^ ** * mod dynamic xf yf fx yfx late [|] [] {} | . $ B ' é`)
	term := &syntax.Term{Kind: syntax.Atom, Name: names[random.IntN(len(names))]}
	switch choice := random.IntN(8); {
	case choice == 0:
		term.Kind, term.Name = syntax.Integer, []string{"1", "-1", "0"}[random.IntN(3)]
	case choice == 1:
		term.Kind, term.Name = syntax.Variable, "X"
	case choice > 2 && depth > 0:
		term.Kind = syntax.Compound
		for range 1 + random.IntN(2) {
			term.Args = append(term.Args, randomTerm(random, depth-1))
		}
	}
	return term
}

// checkReadsBack holds the writer and the reader against each other.
func checkReadsBack(t *testing.T, term *syntax.Term, options syntax.Options) {
	t.Helper()
	text := syntax.Style{Operators: options.Operators}.Write(term)
	if again, err := syntax.ReadTerm(text, options); err != nil {
		t.Errorf("%s, written for %s: %v", text, dump(term), err)
	} else if dump(again.Term) != dump(term) {
		t.Errorf("%s, written for %s, reads as %s", text, dump(term), dump(again.Term))
	}
}

func TestWrittenTermsReadBack(t *testing.T) {
	random, options := rand.New(rand.NewPCG(3, 4)), oracleOptions(t)
	for range 50_000 {
		checkReadsBack(t, randomTerm(random, 4), options)
	}
}
