package document

import (
	"math/rand/v2"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestPositions(t *testing.T) {
	const text = "a😀é\r\nb\rc\n"
	for _, c := range []struct {
		encoding        Encoding
		line, character uint32
		offset          int
		exact           bool
	}{
		{UTF16, 0, 3, 5, true}, {UTF8, 0, 5, 5, true}, {UTF16, 1, 0, 9, true}, {UTF16, 2, 1, 12, true}, {UTF16, 3, 0, 13, true},
		{UTF16, 0, 2, 1, false}, {UTF8, 0, 3, 1, false}, {UTF16, 0, 99, 7, false}, {UTF8, 1 << 31, 1 << 31, 13, false},
	} {
		m, position := NewMapper(text, c.encoding), protocol.Position{Line: c.line, Character: c.character}
		if got := m.Offset(position); got != c.offset {
			t.Errorf("%+v: offset %d", c, got)
		}
		if got := m.Position(c.offset); (got == position) != c.exact {
			t.Errorf("%+v: position %v", c, got)
		}
	}
}

func TestVeryLongLine(t *testing.T) {
	text := "é\n" + strings.Repeat("a😀é", 2000)
	m := NewMapper(text, UTF16)
	for i := range 2001 {
		if got, want := m.Position(3+7*i), (protocol.Position{Line: 1, Character: uint32(4 * i)}); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestAnIntactSpanKeepsItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	spanIn := func(text string) syntax.Span {
		start := random.IntN(len(text) + 1)
		return syntax.Span{Start: int32(start), End: int32(min(len(text), start+random.IntN(4)))}
	}
	kept := 0
	for range 2000 {
		first := Open("untitled:1", 0, "the quick\nbrown fox\njumps over\nthe lazy dog", UTF16)
		last := first
		for version := range int32(4) {
			at := last.Range(spanIn(last.Text))
			last = last.Edit(version+1, []Change{{Range: &at, Text: "XY\n"[:random.IntN(4)]}})
		}
		shift, span := last.Since(first.Text, first), spanIn(first.Text)
		if moved, intact := shift.Forward(span); intact {
			kept++
			if first.Text[span.Start:span.End] != last.Text[moved.Start:moved.End] {
				t.Fatalf("%v moved to %v in %q", span, moved, last.Text)
			}
		}
		span = spanIn(last.Text)
		if moved, intact := shift.Back(span); intact && last.Text[span.Start:span.End] != first.Text[moved.Start:moved.End] {
			t.Fatalf("%v of %q moved back to %v", span, last.Text, moved)
		}
	}
	if kept < 1000 {
		t.Errorf("only %d spans stayed intact", kept)
	}
}

func TestPaths(t *testing.T) {
	for _, c := range []struct {
		uri, path string
		windows   bool
	}{
		{"file:///my%20code/caf%C3%A9.pl", "/my code/café.pl", false},
		{"file:///my code/café 100%.pl", "/my code/café 100%.pl", false},
		{"file:/a/../b%23.pl", "/b#.pl", false},
		{"file://localhost/a.pl", "/a.pl", false},
		{"file:///latin%FF.pl", "/latin\xff.pl", false},
		{"untitled:Untitled-1", "untitled:Untitled-1", false},
		{"file:///c%3A/My%20Code/a.pl", `C:\My Code\a.pl`, true},
		{"file:///C:/My%20Code/a.pl", `C:\My Code\a.pl`, true},
		{"file://C:/a.pl", `C:\a.pl`, true},
		{"file:///d:", `D:\`, true},
		{"file://server/share/a.pl", `\\server\share\a.pl`, true},
		{"untitled:Untitled-1", "untitled:Untitled-1", true},
	} {
		if got := pathOn(c.uri, c.windows); got != c.path {
			t.Errorf("%s is %q, want %q", c.uri, got, c.path)
		}
		if back := uriOn(c.path, c.windows); pathOn(back, c.windows) != c.path {
			t.Errorf("%q does not come back from %s", c.path, back)
		}
	}
}
