package report_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestInlayHintsHoldInEveryCall(t *testing.T) {
	f := analyse(t, "main :- p(a, _, a), p(a, _, _), t(a), phrase(s(_), []).\np(A, B, C) :- B = 1, C = A.\np(a, _, _) :- fail.\nt(X).\nt(b).\ns(X) --> [], {var(X)}.\n")
	text := f.text
	for _, hint := range slices.Backward(f.InlayHints(f.path, syntax.Span{End: int32(len(text))})) {
		text = text[:hint.Offset] + hint.Label + text[hint.Offset:]
	}
	expect(t, text, "p(‹atom›A, ‹unbound → integer›B, C) :- B = 1, C = A. p(a, _, _) :- fail. t(X). t(b). s(‹unbound›X) -->")
	if hints := f.InlayHints(f.path, syntax.Span{End: 10}); len(hints) > 0 {
		t.Errorf("hints outside the range: %v", hints)
	}
}

func TestCodeLensesCountPatternsOnceAPredicate(t *testing.T) {
	f := analyse(t, "main :- p(a), p(_), fail, q.\np(a).\nq.\np(b).\n", "main")
	var got string
	for _, lens := range f.CodeLenses(f.path) {
		got += fmt.Sprintf("%s: %s. ", f.text[lens.Span.Start:lens.Span.End], lens.Title)
	}
	if want := "main: 1 call pattern. p(a): 2 call patterns. q: not reached from any entry. "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// act applies the action with that title, and analyses the result. The action must not be on offer again.
func (f fixture) act(t *testing.T, piece, title string) fixture {
	t.Helper()
	for _, fix := range f.Actions(f.path, f.offset(t, piece)) {
		if edit := fix.Edits[0]; strings.HasPrefix(fix.Title, title) {
			changed := analyse(t, f.text[:edit.Span.Start]+edit.Text+f.text[edit.Span.End:])
			for _, again := range changed.Actions(changed.path, changed.offset(t, piece)) {
				if again.Title == fix.Title {
					t.Errorf("%q is still on offer in\n%s", fix.Title, changed.text)
				}
			}
			return changed
		}
	}
	t.Fatalf("no action %q", title)
	return f
}

func TestTheInferredModesAreWrittenAsPlDoc(t *testing.T) {
	for program, want := range map[string]string{
		"main :- p(a, _).\n% Copies.\n‸p(In, Out) :- Out = In.\n": "main :- p(a, _).\n%!  p(++In:atom, --Out:atom).\n% Copies.\np(In",
		"main :- p(a), p(_).\r\n‸p(X) :- X = a.\r\n":              ".\r\n%!  p(?X:atom).\r\np(X)",
		"main :- phrase(s(_), [a]).\n‸s(X) --> [X].\n":            "\n%!  s(--X:atom)//\ns(X)",
		"main :- p(1, _), p(a, _).\n‸p(1, on).\np(1, off).\n":     "%!  p(++Arg1:(integer | a), --Arg2:(off | on)).\n",
		"main :- p(_, _).\n‸p([a/1], 'a,b').\np([], c).\n":        "%!  p(--List:ground, --Arg2:atom).\n",
		"main :- 'a b'(1). ‸'a b'(N) :- N > 0.\n":                 "\n%!  'a b'(++N:integer).\n'a b'(N)",
	} {
		f := analyse(t, strings.Replace(program, cursor, "", 1))
		if got := f.act(t, program[strings.Index(program, cursor):], "Write the inferred modes").text; !strings.Contains(got, want) {
			t.Errorf("want %q in %q", want, got)
		}
	}
}

func TestAnAddedEntryIsAnEntry(t *testing.T) {
	f := analyse(t, "%! p(++In, ?Out).\np(In, Out) :- Out = In.\n").act(t, "‸p(In, Out) :-", "Add an entry")
	expect(t, f.text, "% shlsp: entry p(In, Out) with [[Out]] %! p(++In")
	expect(t, f.fullHover(t, "‸p(In, Out) :-"), "Entry p(In, Out) (line 1)", "On call: In is ground", "not: Assumed")
}
