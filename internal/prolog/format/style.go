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
	// fewestVotes is the number of rules that it takes to show a file's habit.
	fewestVotes = 5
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

// resolve follows a file that is written in the older style of SWI-Prolog's library, with bodies at the first
// tab stop, as far as the settings are silent.
func (s Style) resolve(r *reading) ruler {
	rules, atTabStop, withTab := 0, 0, 0
	for _, sentence := range r.sentences {
		if indent, found := bodyIndent(r.text, sentence.Term); found {
			if rules++; advance(0, indent, tabStop) == tabStop {
				atTabStop++
				withTab += strings.Count(indent, "\t")
			}
		}
	}
	chosen := ruler{width: cmp.Or(s.Width, defaultWidth), tabWidth: tabStop, tabs: s.Fill == Tabs}
	if s.Width == 0 && atTabStop >= fewestVotes && 4*atTabStop >= 3*rules {
		chosen.width = tabStop
		if s.Fill == "" {
			chosen.tabs, chosen.lenient = 2*withTab > atTabStop, true
		}
	}
	if chosen.tabs {
		chosen.tabWidth = chosen.width
	}
	return chosen
}

// bodyIndent returns what stands before a rule's body, if that starts a line.
func bodyIndent(text string, rule *syntax.Term) (indent string, found bool) {
	if !rule.Has(syntax.Infix) || rule.Name != ":-" && rule.Name != "-->" && rule.Name != "=>" {
		return "", false
	}
	between := text[rule.Args[0].End:rule.Args[1].Start]
	line := between[strings.LastIndexAny(between, "\r\n")+1:]
	return line[:len(line)-len(strings.TrimLeft(line, blanks))], len(line) < len(between)
}
