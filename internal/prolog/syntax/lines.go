package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Lines converts between offsets and positions. Lines and columns count from 0, and a column is a Unicode
// character. A line ends with LF, CRLF or CR.
type Lines struct {
	text   string
	starts []int32
	// characters holds the number of characters before each multiple of stride, so that long lines cost no more.
	// It is nil for ASCII text.
	characters []int32
}

const stride = 256

// NewLines indexes text.
func NewLines(text string) *Lines {
	l := &Lines{text: text, starts: make([]int32, 1, strings.Count(text, "\n")+1)}
	var seen byte
	for i := range len(text) {
		c := text[i]
		if seen |= c; c == '\n' || c == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			l.starts = append(l.starts, int32(i+1))
		}
	}
	if seen >= utf8.RuneSelf {
		l.characters = make([]int32, len(text)/stride+1)
		for i := 1; i < len(l.characters); i++ {
			l.characters[i] = l.characters[i-1] + int32(countCharacters(text[(i-1)*stride:i*stride]))
		}
	}
	return l
}

// countCharacters counts first bytes, so it may be given text that is cut inside a character.
func countCharacters(text string) (count int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			count++
		}
	}
	return count
}

func (l *Lines) charactersBefore(offset int) int {
	if l.characters == nil {
		return offset
	}
	return int(l.characters[offset/stride]) + countCharacters(l.text[offset/stride*stride:offset])
}

// Count returns the number of lines. Text that ends with a line break has an empty last line.
func (l *Lines) Count() int { return len(l.starts) }

// Line returns the line that holds an offset.
func (l *Lines) Line(offset int) int {
	line, exact := slices.BinarySearch(l.starts, int32(min(max(offset, 0), len(l.text))))
	if !exact {
		line--
	}
	return line
}

// Span returns a line without its line break. Past the last line it is empty, at the end of the text.
func (l *Lines) Span(line int) Span {
	line = max(line, 0)
	if line >= len(l.starts) {
		return span(len(l.text), len(l.text))
	}
	start, end := int(l.starts[line]), len(l.text)
	if line+1 < len(l.starts) {
		end = int(l.starts[line+1])
	}
	return span(start, start+len(strings.TrimRight(l.text[start:end], "\r\n")))
}

// Position returns the line and column of an offset, which is first moved into the text.
func (l *Lines) Position(offset int) (line, column int) {
	offset = min(max(offset, 0), len(l.text))
	line = l.Line(offset)
	return line, l.charactersBefore(offset) - l.charactersBefore(int(l.starts[line]))
}

// Offset returns the offset of a position. A column past the end of its line means that end.
func (l *Lines) Offset(line, column int) int {
	whole := l.Span(line)
	for i := range l.text[whole.Start:whole.End] {
		if column--; column < 0 {
			return int(whole.Start) + i
		}
	}
	return int(whole.End)
}
