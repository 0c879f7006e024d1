package report

import (
	"fmt"
	"slices"
	"strconv"
)

// A phrase is running text. It keeps the user's words apart from markup until it is rendered.
type phrase []piece

type piece struct {
	text  string
	style style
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
	length := 0
	for _, part := range parts {
		if inner, isPhrase := part.(phrase); isPhrase {
			length += len(inner)
		} else {
			length++
		}
	}
	p = slices.Grow(p, length)
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			p = append(p, piece{part, prose})
		case phrase:
			p = append(p, part...)
		case code:
			p = append(p, piece{string(part), literal})
		case strong:
			p = append(p, piece{string(part), emphasised})
		default:
			p = append(p, piece{fmt.Sprint(part), prose})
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
			p = append(p, piece{" and ", prose})
		default:
			p = append(p, piece{", ", prose})
		}
		p = append(p, item...)
	}
	return p
}

// joined puts a separator between the phrases that are not empty.
func joined(separator string, items ...phrase) (p phrase) {
	for _, item := range items {
		if len(p) > 0 && len(item) > 0 {
			p = append(p, piece{separator, prose})
		}
		p = append(p, item...)
	}
	return p
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// A document is a hover before it is rendered.
type document []block

// A block is one of its fields: a paragraph, a line of Prolog, a table with its heading row, or a rule.
type block struct {
	Paragraph phrase
	Prolog    string
	Table     [][]phrase
	Rule      bool
}

func (d *document) paragraph(parts ...any) {
	if p := say(parts...); len(p) > 0 {
		*d = append(*d, block{Paragraph: p})
	}
}

func (d *document) prolog(line string) { *d = append(*d, block{Prolog: line}) }

func (d *document) rule() { *d = append(*d, block{Rule: true}) }
