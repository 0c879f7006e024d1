package syntax_test

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestLines(t *testing.T) {
	for _, long := range []string{"plain", strings.Repeat("aé😀", 200)} {
		contents, breaks := []string{"one", "", long, long, ""}, []string{"\n", "\r\n", "\r", "\n", ""}
		var text string
		for i := range contents {
			text += contents[i] + breaks[i]
		}
		lines, start := syntax.NewLines(text), 0
		for line, content := range contents {
			column := 0
			for offset := range content + " " {
				if l, c := lines.Position(start + offset); l != line || c != column || lines.Offset(line, column) != start+offset {
					t.Fatalf("offset %d is at %d:%d, want %d:%d", start+offset, l, c, line, column)
				}
				column++
			}
			if written(text, lines.Span(line)) != content || lines.Offset(line, 9999) != start+len(content) {
				t.Errorf("line %d is %v", line, lines.Span(line))
			}
			start += len(content) + len(breaks[line])
		}
		if lines.Count() != 5 || lines.Offset(99, 0) != len(text) || lines.Line(-1) != 0 || lines.Line(1<<40) != 4 {
			t.Error("a position outside the text is not moved into it")
		}
	}
}
