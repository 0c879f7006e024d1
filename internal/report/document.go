package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A phrase is running text. It keeps the user's words apart from markup until it is rendered.
type phrase []piece

type piece struct {
	text   string
	style  style
	target target
}

// A target is what a piece links to: a URI, or a line of a file. The zero value is none.
type target struct {
	uri, path string
	line      int
}

type style uint8

const (
	prose style = iota
	literal
	emphasised
)

// Parts of a phrase.
type (
	code   string
	strong string
)

// say makes a phrase of strings, numbers, code, strong text and other phrases.
func say(parts ...any) (p phrase) {
	total := 0
	for _, part := range parts {
		if inner, isPhrase := part.(phrase); isPhrase {
			total += len(inner)
		} else {
			total++
		}
	}
	p = slices.Grow(p, total)
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			p = append(p, piece{text: part})
		case phrase:
			p = append(p, part...)
		case code:
			p = append(p, piece{text: string(part), style: literal})
		case strong:
			p = append(p, piece{text: string(part), style: emphasised})
		default:
			p = append(p, piece{text: fmt.Sprint(part)})
		}
	}
	return p
}

// list writes "a, b and c", or "a, b and 3 more" if there are more than limit items.
func list(items []phrase, limit int) phrase { return listOf(items, limit, len(items)) }

// listOf is list for the first few of total items.
func listOf(items []phrase, limit, total int) (p phrase) {
	if total > limit {
		items = append(items[:limit:limit], say(total-limit, " more"))
	}
	p = slices.Grow(p, 2*len(items))
	for i, item := range items {
		switch {
		case i == 0:
		case i == len(items)-1:
			p = append(p, piece{text: " and "})
		default:
			p = append(p, piece{text: ", "})
		}
		p = append(p, item...)
	}
	return p
}

// joined puts a separator between the phrases that are not empty.
func joined(separator string, items ...phrase) (p phrase) {
	for _, item := range items {
		if len(p) > 0 && len(item) > 0 {
			p = append(p, piece{text: separator})
		}
		p = append(p, item...)
	}
	return p
}

// sentences ends each statement with a full stop.
func sentences(statements []phrase) (p phrase) {
	for _, statement := range statements {
		if p = joined(" ", p, statement); statement[0].style == prose {
			first := &p[len(p)-len(statement)]
			first.text = capitalised(first.text)
		}
		p = append(p, piece{text: "."})
	}
	return p
}

// capitalised is for our own words, which are ASCII.
func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// agree picks the form of a verb for n subjects.
func agree(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

func length(text string) int { return utf8.RuneCountInString(text) }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// A document is a hover before it is rendered.
type document []block

// A block is one of its fields: a paragraph, lines of Prolog, a list, or a rule.
type block struct {
	Paragraph phrase
	Prolog    []string
	Items     []phrase
	Rule      bool
}

func (d *document) paragraph(parts ...any) {
	if p := say(parts...); len(p) > 0 {
		*d = append(*d, block{Paragraph: p})
	}
}

func (d *document) prolog(lines ...string) {
	if len(lines) > 0 {
		*d = append(*d, block{Prolog: lines})
	}
}

// items adds a list of those that are not empty.
func (d *document) items(items ...phrase) {
	if items = slices.DeleteFunc(items, func(item phrase) bool { return len(item) == 0 }); len(items) > 0 {
		*d = append(*d, block{Items: items})
	}
}
