package report

import (
	"fmt"
	"html"
	"html/template"
	"strings"
	"unicode/utf8"
)

// A ruler gives each variable a column, so that the drawings of one clause or predicate line up.
type ruler struct {
	names   []string
	centres []int
	width   int
}

// maxDrawn keeps a drawing narrow enough to read. The words beside it cover every variable.
const maxDrawn = 20

func newRuler(names []string) *ruler {
	const characterWidth, gap, maxName = 7, 12, 10
	r := &ruler{}
	for _, name := range names[:min(len(names), maxDrawn)] {
		name = shorten(name, maxName)
		width := max(utf8.RuneCountInString(name), 2)*characterWidth + gap
		r.names, r.centres = append(r.names, name), append(r.centres, r.width+width/2)
		r.width += width
	}
	return r
}

// Heading draws the names.
func (r *ruler) Heading() template.HTML {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg width="%d" height="16" aria-hidden="true">`, r.width)
	for i, name := range r.names {
		fmt.Fprintf(&out, `<text x="%d" y="12">%s</text>`, r.centres[i], html.EscapeString(name))
	}
	return template.HTML(out.String() + "</svg>")
}

// draw shows subject i as a mark in column columns[i], and sharing as an arc between two marks.
func (r *ruler) draw(s *summary, columns []int) template.HTML {
	const height, baseline, maxRise = 26, 19, 36
	if !s.reached() || len(columns) == 0 {
		return ""
	}
	var arcs, marks strings.Builder
	for i, t := range s.traits {
		if columns[i] >= len(r.centres) {
			continue
		}
		x := r.centres[columns[i]]
		for j := range t.mayShare.All() {
			if j > i && columns[j] < len(r.centres) {
				class, other := "may", r.centres[columns[j]]
				if t.mustShare.Has(j) {
					class = "must"
				}
				// A longer arc rises higher, so that it does not seem to touch the marks below it.
				rise := min(14+6*(columns[j]-columns[i]), maxRise)
				fmt.Fprintf(&arcs, `<path class="%s" d="M%d %dQ%d %d %d %d"/>`, class, x, baseline, (x+other)/2, baseline-rise, other, baseline)
			}
		}
		fmt.Fprintf(&marks, `<use href="#%s" x="%d" y="%d"/>`, strings.Fields(t.word())[0], x, baseline)
	}
	return template.HTML(fmt.Sprintf(`<svg width="%d" height="%d" aria-hidden="true">%s%s</svg>`, r.width, height, &arcs, &marks))
}
