package report

import (
	"html"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Markup is the form of a hover's text.
type Markup uint8

// The forms of text.
const (
	Markdown Markup = iota
	PlainText
)

func (d document) render(style Style) string {
	marked := style.Markup == Markdown
	text := func(p phrase) string {
		if marked {
			return escapeBlockStart(p.markdown(style.Address))
		}
		return p.String()
	}
	var blocks []string
	for _, b := range d {
		var lines []string
		for _, line := range b.Prolog {
			lines = append(lines, printable(line))
		}
		for _, item := range b.Items {
			lines = append(lines, "- "+text(item))
		}
		switch {
		case b.Paragraph != nil:
			lines = []string{text(b.Paragraph)}
		case b.Rule:
			lines = []string{"---"}
		case b.Prolog != nil && marked:
			fence := backticksAround(strings.Join(lines, " "), 3)
			lines = slices.Concat([]string{fence + "prolog"}, lines, []string{fence})
		}
		blocks = append(blocks, strings.Join(lines, "\n"))
	}
	return strings.Join(blocks, "\n\n")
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

func (p phrase) markdown(address func(path string) string) string {
	var out strings.Builder
	for _, piece := range p {
		text := printable(piece.text)
		switch {
		case piece.style == emphasised:
			text = "**" + escapeMarkdown(text) + "**"
		case piece.style == prose, text == "":
			text = escapeMarkdown(text)
		default:
			fence := backticksAround(text, 1)
			if len(fence) > 1 {
				text = " " + text + " "
			}
			text = fence + text + fence
		}
		uri := piece.target.uri
		if piece.target.path != "" && address != nil {
			uri = address(piece.target.path) + "#L" + strconv.Itoa(piece.target.line)
		}
		if uri != "" {
			text = "[" + text + "](" + linkSafe.Replace(printable(uri)) + ")"
		}
		out.WriteString(text)
	}
	return out.String()
}

// linkSafe encodes what would end a link's address, or be read as an escape in it.
var linkSafe = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E", `\`, "%5C", "`", "%60", "&", "%26")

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
