// Package format sets the indentation of Prolog text, in the style that docs/formatting.md shows.
// It changes nothing but spaces and tabs between tokens, and never touches the disk.
package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Edit replaces some spaces and tabs in one line by others. Lists of edits are in order, and none overlap.
type Edit struct {
	syntax.Span
	Text string
}

// Apply returns text with the edits made.
func Apply(text string, edits []Edit) string {
	var out strings.Builder
	out.Grow(len(text) + len(text)/8)
	copied := int32(0)
	for _, edit := range edits {
		out.WriteString(text[copied:edit.Start])
		out.WriteString(edit.Text)
		copied = edit.End
	}
	out.WriteString(text[copied:])
	return out.String()
}

// Document returns the smallest edits that format a file. It gives an error and no edits unless the
// result reads as the same terms and comments. What cannot be read stays as it is.
func Document(file *program.File, style Style) ([]Edit, error) {
	return Range(file, style, syntax.Span{End: int32(len(file.Text))})
}

// Range is Document for the lines that a span touches. A span that ends where a line starts leaves that line out.
func Range(file *program.File, style Style, span syntax.Span) ([]Edit, error) {
	if file.Refusal != "" {
		return nil, errors.New(file.Refusal)
	} else if file.Foreign {
		return nil, nil
	}
	before := read(file.Text, file.OptionsAt)
	p := newPage(file.Text, style.resolve(before))
	last := span.End
	if last > span.Start && isLineBreak(file.Text[last-1]) {
		last--
	}
	p.fixed = fenced(before, syntax.Span{Start: lineStart(file.Text, span.Start), End: lineEnd(file.Text, last)})
	p.layOut(before, file.Errors)
	if len(p.edits) == 0 {
		return nil, nil
	}
	slices.SortFunc(p.edits, func(a, b Edit) int { return cmp.Compare(a.Start, b.Start) })
	if err := before.confirm(Apply(file.Text, p.edits)); err != nil {
		return nil, err
	}
	return p.edits, nil
}

// Line returns the edit, if any, that indents the line with that offset. What follows the line's first token
// only tells the file's style, so the clause may be unfinished and the line empty, as while someone types.
func Line(file *program.File, style Style, offset int32) []Edit {
	if file.Refusal != "" || file.Foreign {
		return nil
	}
	text := file.Text
	start := lineStart(text, offset)
	first := start + int32(len(text[start:])-len(strings.TrimLeft(text[start:], blanks)))
	above := read(text[:start], file.OptionsAt)
	if above.stopped() {
		return nil
	}
	options := file.OptionsAt(start - 1)
	from := above.lastClauseEnd()
	tokens := syntax.AppendTokens(nil, text, syntax.Span{Start: from, End: min(first+1, lineEnd(text, first))}, options)
	for _, t := range tokens {
		if t.Start < start && (t.End > start || t.Kind == syntax.TokenInvalid) {
			return nil
		}
	}
	if n := len(tokens); n == 0 || tokens[n-1].Start < start {
		// An empty line is indented for the goal or argument that may come.
		tokens = append(tokens, syntax.Token{Kind: syntax.TokenVariable, Span: syntax.Span{Start: first, End: first}})
	}
	tokens = tokens[max(0, slices.IndexFunc(tokens, isCode)):]
	if !isCode(tokens[len(tokens)-1]) {
		return nil
	}
	p := newPage(text, style.resolve(read(text, file.OptionsAt)))
	p.fixed = fenced(above, syntax.Span{Start: start, End: first})
	p.clause(tokens, options)
	return p.edits
}

func isCode(t syntax.Token) bool { return t.Kind != syntax.TokenComment }

// blanks is the white space that is ours to change.
const blanks = " \t"

const byteOrderMark = "\uFEFF"

func isLineBreak(c byte) bool { return c == '\n' || c == '\r' }

// lastBreak is called for every token, and on so short a text it is quicker than strings.LastIndexAny.
func lastBreak(text string) int {
	i := len(text) - 1
	for i >= 0 && !isLineBreak(text[i]) {
		i--
	}
	return i
}

func lineStart(text string, offset int32) int32 {
	for offset > 0 && !isLineBreak(text[offset-1]) {
		offset--
	}
	if offset == 0 && strings.HasPrefix(text, byteOrderMark) {
		return int32(len(byteOrderMark))
	}
	return offset
}

func lineEnd(text string, offset int32) int32 {
	for int(offset) < len(text) && !isLineBreak(text[offset]) {
		offset++
	}
	return offset
}
