package report

import (
	"strings"
	"unicode/utf8"

	"prolog-shlsp/internal/prolog/syntax"
)

// Paths gives the name under which a file is printed. A nil Paths prints paths as they are.
type Paths func(absolute string) string

func (p Paths) show(path string) string {
	if p == nil {
		return path
	}
	return p(path)
}

// lines finds lines and columns in a text. Both count from 1, and columns count characters.
type lines struct {
	text  string
	index *syntax.Lines
}

func newLines(text string) lines { return lines{text, syntax.NewLines(text)} }

func (l lines) line(offset int32) int { return l.index.Line(int(offset)) + 1 }

// lineSpan is the line that holds offset, without its line break.
func (l lines) lineSpan(offset int32) syntax.Span { return l.index.Span(l.index.Line(int(offset))) }

func (l lines) position(offset int32) (line, column int) {
	line, column = l.index.Position(int(offset))
	return line + 1, column + 1
}

func (l lines) slice(span syntax.Span) string {
	end := min(max(int(span.End), 0), len(l.text))
	return l.text[min(max(int(span.Start), 0), end):end]
}

// excerpt is the text of a span on one line, cut to at most limit characters.
func (l lines) excerpt(span syntax.Span, limit int) string {
	var words []string
	length := 0
	for word := range strings.FieldsSeq(l.slice(span)) {
		words = append(words, word)
		if length += len(word) + 1; length > limit*utf8.UTFMax {
			break
		}
	}
	return shorten(strings.Join(words, " "), limit)
}

func shorten(text string, limit int) string {
	count, cut := 0, 0
	for i := range text {
		if count++; count == limit {
			cut = i
		} else if count > limit {
			return strings.TrimRight(text[:cut], " ") + "…"
		}
	}
	return text
}

func encloses(outer, inner syntax.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

// shortenAtWord is shorten for prose: it drops a word that it would cut in two.
func shortenAtWord(text string, limit int) string {
	short := shorten(text, limit)
	if space := strings.LastIndexByte(short, ' '); short != text && space > len(short)/2 {
		return short[:space] + " …"
	}
	return short
}
