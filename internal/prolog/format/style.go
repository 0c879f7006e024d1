package format

import (
	"cmp"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// Style holds the two settings. Each may be left unchosen, as its zero value.
type Style struct {
	// Width is the number of columns by which a body is indented. With Tabs it is also the width of a tab.
	Width int
	// Fill is Spaces or Tabs.
	Fill string
}

// The values of Fill, as the settings spell them.
const (
	Spaces = "spaces"
	Tabs   = "tabs"
)

const (
	defaultWidth = 4
	// tabStop is the width of a tab where no setting gives another.
	tabStop = 8
	// fewestSigns is the number of rules and comments that it takes to show a file's habit.
	fewestSigns = 5
)

// Or returns s, with the choices of fallback where it has none.
func (s Style) Or(fallback Style) Style {
	return Style{cmp.Or(s.Width, fallback.Width), cmp.Or(s.Fill, fallback.Fill)}
}

// A ruler is a style with every choice made.
type ruler struct {
	width, tabWidth int
	tabs            bool
	// lenient is set for the older style, in which tabs and spaces mix, and blocks need not be padded.
	lenient bool
}

// resolve follows a file that is written in the older style of SWI-Prolog's library, as far as the settings are silent.
func (s Style) resolve(r *reading) ruler {
	chosen := ruler{width: cmp.Or(s.Width, defaultWidth), tabWidth: tabStop, tabs: s.Fill == Tabs}
	if chosen.tabs {
		chosen.tabWidth = chosen.width
	} else if s.Width == 0 {
		if older, tabs := r.habit(); older {
			chosen.width, chosen.lenient = tabStop, s.Fill == ""
			chosen.tabs = tabs && chosen.lenient
		}
	}
	return chosen
}

// habit reports whether a text has the older style, with bodies at the first tab stop, and whether tabs lead there.
// That style also puts a tab before the text of a comment, which tells where there are few indented bodies, or none yet.
func (r *reading) habit() (older, tabs bool) {
	indented, atTabStop, withTab, comments := 0, 0, 0, 0
	for _, sentence := range r.sentences {
		indent := bodyIndent(r.text, sentence.Term)
		if column := advance(0, indent, tabStop); column > 1 {
			if indented++; column == tabStop {
				atTabStop++
				withTab += strings.Count(indent, "\t")
			}
		}
	}
	for _, comment := range r.comments {
		if text := r.text[comment.Start:comment.End]; text[0] == '%' && strings.Contains(text, "\t") {
			comments++
		}
	}
	return atTabStop+comments >= fewestSigns && 4*atTabStop >= 3*indented, 2*withTab >= atTabStop
}

// bodyIndent returns what stands before a rule's body, if that starts a line.
func bodyIndent(text string, rule *syntax.Term) string {
	if !rule.Has(syntax.Infix) || rule.Name != ":-" && rule.Name != "-->" && rule.Name != "=>" {
		return ""
	}
	between := text[rule.Args[0].End:rule.Args[1].Start]
	lastLine := lastBreak(between) + 1
	// The brackets around a body are no part of its term.
	indent, _, _ := strings.Cut(between[lastLine:], "(")
	if lastLine == 0 || strings.Contains(between[:lastLine], "(") || strings.Trim(indent, blanks) != "" {
		return ""
	}
	return indent
}
