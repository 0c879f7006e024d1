package syntax_test

import (
	"fmt"
	"slices"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestTokens(t *testing.T) {
	text := "'p q'(X, 0'%) :- % c\n\"s\" /* d */.\nw('open).\nw('x')"
	kinds := []string{"name", "variable", "number", "text", "mark", "end", "comment", "invalid"}
	var got []string
	for token := range syntax.Tokens(text, syntax.Options{}) {
		got = append(got, fmt.Sprint(kinds[token.Kind], " ", written(text, token.Span)))
	}
	want := []string{"name 'p q'", "mark (", "variable X", "mark ,", "number 0'%", "mark )", "name :-", "comment % c", `text "s"`,
		"comment /* d */", "end .", "name w", "mark (", "invalid 'open).", "name w", "mark (", "name 'x'", "mark )"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
