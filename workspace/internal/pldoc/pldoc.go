// Package pldoc reads structured comments: their mode lines and their text.
package pldoc

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Comment is a structured comment.
type Comment struct {
	// Text has no comment marks and no mode lines.
	Text    string
	Headers []Header
}

// Header is one predicate that a comment documents.
type Header struct {
	Module string
	Key    program.Key
	// Mode has no arguments if the line gave only Name/Arity.
	Mode program.Mode
}

// Comments finds the structured comments among the comments of text.
func Comments(text string, spans []syntax.Span, visit func(syntax.Span, Comment)) {
	var lines []line
	for i := 0; i < len(spans); i++ {
		span := spans[i]
		raw := text[span.Start:span.End]
		switch lines = lines[:0]; {
		case strings.HasPrefix(raw, "/**"):
			lines = blockLines(lines, raw, span.Start)
		case isHeaderLine(raw):
			for ; i+1 < len(spans) && continues(text, span.End, spans[i+1]); i++ {
				span.End = spans[i+1].End
			}
			lines = percentLines(lines, text[span.Start:span.End], span.Start)
		}
		if comment := read(lines); len(comment.Headers) > 0 {
			visit(span, comment)
		}
	}
}

type line struct {
	text   string
	offset int32
	header bool
}

func isHeaderLine(raw string) bool {
	return strings.HasPrefix(raw, "%!") || strings.HasPrefix(raw, "%% ") || strings.HasPrefix(raw, "%%\t")
}

func continues(text string, end int32, next syntax.Span) bool {
	gap := text[end-1 : next.Start]
	return text[next.Start] == '%' && strings.TrimSpace(gap[1:]) == "" && strings.Count(gap, "\n") <= 1
}

func percentLines(lines []line, raw string, offset int32) []line {
	inHeader := true
	for text := range strings.Lines(raw) {
		marked := strings.TrimLeft(text, " \t")
		inHeader = inHeader && isHeaderLine(marked)
		body := strings.TrimLeft(marked, "%")
		if inHeader {
			body = marked[2:]
		}
		lines = append(lines, line{strings.TrimRight(body, " \t\r\n"), offset + int32(len(text)-len(body)), inHeader})
		offset += int32(len(text))
	}
	return lines
}

func blockLines(lines []line, raw string, offset int32) []line {
	raw, offset = strings.TrimSuffix(raw[2:], "*/"), offset+2
	inHeader := true
	for text := range strings.Lines(raw) {
		body := text
		if rest, starred := strings.CutPrefix(strings.TrimLeft(text, " \t"), "*"); starred {
			body = rest
		}
		trimmed := strings.TrimRight(body, " \t\r\n")
		if trimmed != "" || len(lines) > 0 {
			inHeader = inHeader && trimmed != ""
			lines = append(lines, line{trimmed, offset + int32(len(text)-len(body)), inHeader})
		}
		offset += int32(len(text))
	}
	return lines
}

func read(lines []line) (comment Comment) {
	for len(lines) > 0 && lines[0].header {
		first := lines[0]
		text, used := first.text, 1
		for ; used < len(lines) && strings.Count(text, "(") > strings.Count(text, ")"); used++ {
			text += " " + lines[used].text
		}
		header, ok := readHeader(strings.TrimSpace(text))
		if !ok {
			break
		}
		last := lines[used-1]
		header.Mode.Span = syntax.Span{
			Start: first.offset + int32(indentation(first.text)), End: last.offset + int32(len(last.text)),
		}
		comment.Headers = append(comment.Headers, header)
		lines = lines[used:]
	}
	if len(comment.Headers) > 0 {
		comment.Text = unindent(lines)
	}
	return comment
}

func indentation(text string) int { return len(text) - len(strings.TrimLeft(text, " \t")) }

func unindent(lines []line) string {
	margin, size := -1, 0
	for _, line := range lines {
		if indent := indentation(line.text); line.text != "" && (margin < 0 || indent < margin) {
			margin = indent
		}
		size += len(line.text) + 1
	}
	var text strings.Builder
	text.Grow(size)
	for _, line := range lines {
		if line.text != "" {
			text.WriteString(line.text[margin:])
		}
		text.WriteByte('\n')
	}
	return strings.Trim(text.String(), "\n")
}
