package spelling_test

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/spelling"
)

func TestNearest(t *testing.T) {
	names := []string{"append", "appends", "length", "lists", "list", "Xs", "Result", "atom_length", "größe"}
	for typed, want := range map[string]string{
		"apend": "append", "lenght": "length", "lsts": "lists", "liste": "lists list", "XS": "Xs", "Ys": "", "Reslut": "Result",
		"atomlenght": "atom_length", "größ": "größe", "member": "", "length": "",
	} {
		if got := strings.Join(spelling.Nearest(typed, names), " "); got != want {
			t.Errorf("%s gives %q, want %q", typed, got, want)
		}
	}
}
