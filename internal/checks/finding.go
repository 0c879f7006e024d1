package checks

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// finding is a diagnostic before the user's settings and comments are applied.
type finding struct {
	diagnostic.Diagnostic
	check *check
	// cause is the place to mend, if it is not the finding's own. Findings with one cause are merged.
	cause place
	// rank is lowest in the finding that explains its cause best, which then speaks for the others.
	rank int
	// through holds the clauses on the way to it. If one has a finding of its own, this one only follows from that.
	through []place
}

// place is a span in a file.
type place struct {
	path string
	span syntax.Span
}

func (f *finding) relate(at site, message string) {
	f.Related = append(f.Related, diagnostic.Related{Path: at.file.Path, Span: at.term.Span, Message: message})
}

func (f *finding) offer(title string, edits ...diagnostic.Edit) {
	f.Fixes = append(f.Fixes, diagnostic.Fix{Title: title, Edits: edits})
}

func insertion(offset int32, text string) diagnostic.Edit {
	return diagnostic.Edit{Span: syntax.Span{Start: offset, End: offset}, Text: text}
}

// site is a term in its clause and file, with the goal that it is or stands in, unless that is the head.
type site struct {
	file   *program.File
	clause *program.Clause
	term   *syntax.Term
	goal   *goals.Goal
}

func (s site) at(term *syntax.Term) site { return site{s.file, s.clause, term, s.goal} }

func (s site) atGoal(g *goals.Goal) site { return site{s.file, s.clause, g.Term, g} }

// within finds the goal that a term of the clause is, or else the innermost that it stands in.
func (s site) within(tree *goals.Goal) site {
	for g := range tree.All() {
		if g.Kind != goals.And && (g.Term.ID == s.term.ID || g.Written.ID == s.term.ID) {
			if s.goal = g; g.Term == s.term && g.Term.Has(syntax.MadeUp) && g.Builtin != nil && !isWrapper(g) && len(g.Parts) > 0 {
				s.term = g.Parts[0].Written // what the loader has wrapped round a unit test stands for its body
			} else if g.Term == s.term || g.Written == s.term {
				break
			}
		} else if holds(g.Written, s.term) && (s.goal == nil || s.goal.Term.ID != s.term.ID) {
			s.goal = g
		}
	}
	return s
}

func (s site) place() place { return place{s.file.Path, s.term.Span} }

func (s site) finding(severity diagnostic.Severity, message string) finding {
	f := findingAt(s.file.Path, s.term.Span, message)
	f.Severity = severity
	return f
}

// findingAt makes a finding with its check's own severity.
func findingAt(path string, span syntax.Span, message string) finding {
	return finding{Diagnostic: diagnostic.Diagnostic{Path: path, Span: span, Message: message}}
}

func (s site) text() string { return s.file.Text[s.term.Start:s.term.End] }

// excerpt is the term as the user wrote it, cut to fit into a message.
func (s site) excerpt() string { return oneLine(s.text()) }

func oneLine(text string) string {
	const longest = 48
	var short []rune
	for _, r := range text {
		switch {
		case len(short) == longest:
			return string(short) + "…"
		case !unicode.IsSpace(r) && !unicode.IsControl(r):
			short = append(short, r)
		case len(short) > 0 && short[len(short)-1] != ' ':
			short = append(short, ' ')
		}
	}
	return string(short)
}

// name is what the user calls a variable, or "" if a translation or the analysis added it.
func (s site) name(v int) string {
	if v < 0 || v >= len(s.clause.Variables) {
		return ""
	}
	return s.clause.Variables[v]
}

// mention is a variable as the subject of a message.
func (s site) mention(v int) string {
	if name := s.name(v); name != "" {
		return name
	}
	if s.clause.Source.Term.Is("-->", 2) {
		return "the grammar rule's list"
	}
	return "an argument"
}

// freshNames returns a source of variable names that the clause does not use yet.
func (s site) freshNames() func(stem string) string {
	taken, numbers := map[string]bool{}, map[string]int{}
	for _, name := range s.clause.Variables {
		taken[name] = true
	}
	return func(stem string) string {
		name := stem
		for taken[name] {
			numbers[stem]++
			name = stem + strconv.Itoa(numbers[stem])
		}
		taken[name] = true
		return name
	}
}

// indicator writes name/arity on one line.
func indicator(key program.Key) string {
	return syntax.QuoteAtom(key.Name) + "/" + strconv.Itoa(key.Arity)
}

// enumerate joins words as "A", "A and B" or "A, B and C".
func enumerate(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// pick chooses between two values.
func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func inOrder(edits []diagnostic.Edit) []diagnostic.Edit {
	slices.SortStableFunc(edits, func(a, b diagnostic.Edit) int { return int(a.Span.Start - b.Span.Start) })
	return edits
}

// capital starts a sentence. A variable's name has a capital or an underscore already.
func capital(text string) string {
	if 'a' <= text[0] && text[0] <= 'z' {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}
