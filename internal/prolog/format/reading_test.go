package format

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestAChangeOfMeaningIsRefused(t *testing.T) {
	const text = "a.\np(- 1, 'x y'). % note \nq :- \\+ (a, b).\nbad one.\nlast.\n"
	before := read(text, func(int32) syntax.Options { return syntax.Options{} })
	if err := before.confirm(strings.ReplaceAll(text, ", ", ",  ")); err != nil {
		t.Error(err)
	}
	for _, test := range [][3]string{
		{"- 1", "-1", "clause at line 2"}, {"x y", "x  y", "clause at line 2"}, {"+ (", "+(", "clause at line 3"},
		{"note ", "note", "comment at line 2"}, {"% note ", "", "comment at line 2"}, {"last.", "last. % more", "comment at line 5"},
		{"bad one", "bad  one", "unreadable clause at line 4"}, {"last.", "", "clause at line 5"}, {"last.", "last. more.", "clause at line 5"},
	} {
		if err := before.confirm(strings.Replace(text, test[0], test[1], 1)); err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%q for %q: got %v", test[1], test[0], err)
		}
	}
}
