package report

import (
	"html"
	"html/template"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Markup is the form of a hover's text.
type Markup uint8

// The forms of text.
const (
	Markdown Markup = iota
	PlainText
)

func (d document) render(markup Markup) string {
	var blocks []string
	for _, b := range d {
		switch {
		case b.Table != nil:
			blocks = append(blocks, renderTable(b.Table, markup))
		case b.Rule && markup == Markdown:
			blocks = append(blocks, "---")
		case b.Rule:
		case b.Prolog != "" && markup == Markdown:
			fence := backticksAround(b.Prolog, 3)
			blocks = append(blocks, fence+"prolog\n"+printable(b.Prolog)+"\n"+fence)
		case b.Prolog != "":
			blocks = append(blocks, printable(b.Prolog))
		case markup == Markdown:
			blocks = append(blocks, escapeBlockStart(b.Paragraph.markdown(false)))
		default:
			blocks = append(blocks, b.Paragraph.String())
		}
	}
	return strings.Join(blocks, "\n\n")
}

// renderTable pads the cells in Markdown too, since some editors show its source.
func renderTable(table [][]phrase, markup Markup) string {
	var rows [][]string
	for _, row := range table {
		cells := make([]string, len(row))
		for i, cell := range row {
			if markup == Markdown {
				cells[i] = cell.markdown(true)
			} else {
				cells[i] = cell.String()
			}
		}
		rows = append(rows, cells)
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var lines []string
	for r, row := range rows {
		dashes := make([]string, len(row))
		for i, cell := range row {
			row[i] += strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			dashes[i] = strings.Repeat("-", widths[i]+1)
		}
		if markup == PlainText {
			lines = append(lines, strings.TrimRight("  "+strings.Join(row, "   "), " "))
			continue
		}
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
		if r == 0 {
			lines = append(lines, "|:"+strings.Join(dashes, "|:")+"|")
		}
	}
	return strings.Join(lines, "\n")
}

// String is the phrase as plain text.
func (p phrase) String() string {
	var out strings.Builder
	for _, piece := range p {
		out.WriteString(printable(piece.text))
	}
	return out.String()
}

// HTML is the phrase for a template.
func (p phrase) HTML() template.HTML {
	var out strings.Builder
	for _, piece := range p {
		tags := [...][2]string{literal: {"<code>", "</code>"}, emphasised: {"<b>", "</b>"}}[piece.style]
		out.WriteString(tags[0] + html.EscapeString(printable(piece.text)) + tags[1])
	}
	return template.HTML(out.String())
}

func (p phrase) markdown(inTable bool) string {
	var out strings.Builder
	for _, piece := range p {
		text := printable(piece.text)
		switch {
		case piece.style == emphasised:
			out.WriteString("**" + escapeMarkdown(text) + "**")
		// Renderers disagree about a bar inside a code span in a table, but not about an escaped one in prose.
		case piece.style == prose, text == "", inTable && strings.Contains(text, "|"):
			out.WriteString(escapeMarkdown(text))
		default:
			fence := backticksAround(text, 1)
			if len(fence) > 1 {
				text = " " + text + " "
			}
			out.WriteString(fence + text + fence)
		}
	}
	return out.String()
}

// backticksAround returns a run of at least n backticks that text does not hold.
func backticksAround(text string, n int) string {
	fence := strings.Repeat("`", n)
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}

func escapeMarkdown(text string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range text {
		// An underscore after a letter cannot open emphasis, and is common in names.
		inWord := unicode.IsLetter(previous) || unicode.IsDigit(previous)
		if strings.ContainsRune("\\`*[]<>&|~$", r) || r == '_' && !inWord {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
		previous = r
	}
	return out.String()
}

// escapeBlockStart keeps a paragraph from being read as a heading, a list or a rule.
func escapeBlockStart(line string) string {
	digits := len(line) - len(strings.TrimLeft(line, "0123456789"))
	marks := "#+-="
	if digits > 0 {
		marks = ".)"
	}
	if digits < len(line) && strings.IndexByte(marks, line[digits]) >= 0 {
		return line[:digits] + `\` + line[digits:]
	}
	return line
}

// printable keeps the user's text on one line, and its control characters away from a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
