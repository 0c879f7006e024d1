// Package document holds the editor's buffers, and converts between its positions and URIs and our
// byte offsets and paths.
package document

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/syntax"
)

// Encoding is the unit in which a position counts characters.
type Encoding uint8

// The encodings.
const (
	UTF16 Encoding = iota
	UTF8
)

// Length counts the units of text.
func (e Encoding) Length(text string) (units int) {
	if e == UTF8 {
		return len(text)
	}
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

// Mapper converts between byte offsets and positions in one text. Whatever lies outside the text, or
// inside a character, is moved to the nearest place before it. It is safe for concurrent use.
type Mapper struct {
	Text     string
	encoding Encoding

	once sync.Once
	// starts holds the offset of each line.
	starts []int32
	// marks lets a very long line be measured without reading it from its start.
	marksOnce sync.Once
	marks     []mark
}

// mark is the number of units before an offset.
type mark struct{ offset, units int }

const markInterval = 1024

// NewMapper returns the mapper for text.
func NewMapper(text string, encoding Encoding) *Mapper {
	return &Mapper{Text: text, encoding: encoding}
}

func (m *Mapper) lines() []int32 {
	m.once.Do(func() {
		lineFeeds := strings.Count(m.Text, "\n")
		ends := "\n"
		if strings.Contains(m.Text, "\r") {
			ends = "\r\n"
		}
		m.starts = make([]int32, 1, lineFeeds+1)
		for at := 0; ; {
			next := strings.IndexAny(m.Text[at:], ends)
			if next < 0 {
				return
			}
			if at += next + 1; !strings.HasPrefix(m.Text[at-1:], "\r\n") {
				m.starts = append(m.starts, int32(at))
			}
		}
	})
	return m.starts
}

// line returns the bounds of a line without its line break.
func (m *Mapper) line(number int) (start, end int) {
	starts := m.lines()
	start, end = int(starts[number]), len(m.Text)
	if number+1 < len(starts) {
		end = int(starts[number+1])
	}
	return start, start + len(strings.TrimRight(m.Text[start:end], "\r\n"))
}

// Offset converts a position.
func (m *Mapper) Offset(position protocol.Position) int {
	if int64(position.Line) >= int64(len(m.lines())) {
		return len(m.Text)
	}
	start, end := m.line(int(position.Line))
	units := int(min(int64(position.Character), int64(end-start)))
	if m.encoding == UTF8 {
		return m.characterStart(start + units)
	}
	for at, r := range m.Text[start:end] {
		if units -= utf16.RuneLen(r); units < 0 {
			return start + at
		}
	}
	return end
}

func (m *Mapper) characterStart(offset int) int {
	for offset > 0 && offset < len(m.Text) && !utf8.RuneStart(m.Text[offset]) {
		offset--
	}
	return offset
}

// Position converts an offset.
func (m *Mapper) Position(offset int) protocol.Position {
	offset = m.characterStart(max(0, min(offset, len(m.Text))))
	starts := m.lines()
	number := sort.Search(len(starts), func(i int) bool { return int(starts[i]) > offset }) - 1
	start, end := m.line(number)
	return protocol.Position{Line: uint32(number), Character: uint32(m.units(start, min(offset, end)))}
}

func (m *Mapper) units(from, to int) int {
	if m.encoding == UTF8 || to-from <= markInterval {
		return m.encoding.Length(m.Text[from:to])
	}
	return m.unitsBefore(to) - m.unitsBefore(from)
}

func (m *Mapper) unitsBefore(offset int) int {
	m.marksOnce.Do(func() {
		var last mark
		for at := 0; at <= len(m.Text); at += markInterval {
			next := m.characterStart(at)
			last = mark{next, last.units + m.encoding.Length(m.Text[last.offset:next])}
			m.marks = append(m.marks, last)
		}
	})
	near := m.marks[offset/markInterval]
	return near.units + m.encoding.Length(m.Text[near.offset:offset])
}

// Range converts a span.
func (m *Mapper) Range(span syntax.Span) protocol.Range {
	return protocol.Range{Start: m.Position(int(span.Start)), End: m.Position(int(max(span.Start, span.End)))}
}

// Span converts a range, whose ends may be swapped.
func (m *Mapper) Span(r protocol.Range) syntax.Span {
	start, end := int32(m.Offset(r.Start)), int32(m.Offset(r.End))
	return syntax.Span{Start: min(start, end), End: max(start, end)}
}
