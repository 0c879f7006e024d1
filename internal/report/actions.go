package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/syntax"
)

// Actions offers to write down how the predicate of the clause at offset is called: as a PlDoc line, if it
// has none, and as an entry comment.
func (e *Explainer) Actions(path string, offset int) (fixes []diagnostic.Fix) {
	s := e.source(path)
	c := s.clauseAt(offset)
	if c == nil || c.definition == nil {
		return nil
	}
	p := e.predicate(c.definition)
	first := s.clauses()[slices.IndexFunc(s.clauses(), func(other *clause) bool { return other.definition == c.definition })]
	offer := func(title, comment string, apart bool) {
		fixes = append(fixes, diagnostic.Fix{Title: title, Edits: []diagnostic.Edit{e.commentAbove(first, comment, apart)}})
	}
	if len(p.Modes) == 0 && len(p.patterns) > 0 && p.Arity > 0 {
		label := signature(p.Name, p.names, p.modes(), p.Grammar).Label
		line := "%!  " + label
		// A full stop would join the slashes of a grammar rule.
		if !p.Grammar {
			line += "."
		}
		offer("Write the inferred modes: "+printable(label), line, false)
	}
	if comment := "% shlsp: entry " + p.entryText(); !strings.Contains(s.text, comment) {
		offer("Add an entry comment for "+printable(indicator(p.Predicate)), comment, true)
	}
	return fixes
}

// entryText is a call that has the groundness of the known calls, for the user to refine.
func (p *predicate) entryText() string {
	modes := p.modes()
	var groups []string
	unbound := 0
	for i, name := range p.names {
		if modes == nil || modes[i] != "++" {
			groups = append(groups, "["+name+"]")
		}
		if modes != nil && modes[i] == "--" {
			unbound++
		}
	}
	if unbound == p.Arity {
		return goalText(p.Name, p.names)
	}
	return goalText(p.Name, p.names) + " with [" + strings.Join(groups, ",") + "]"
}

// commentAbove puts a comment on a line of its own, above the line comments that lead up to a clause.
// Those then become its text for PlDoc, unless it is set apart by a blank line.
func (e *Explainer) commentAbove(c *clause, comment string, apart bool) diagnostic.Edit {
	s := c.source
	newline := "\n"
	if strings.Contains(s.text, "\r\n") {
		newline = "\r\n"
	}
	start := s.lineSpan(c.Source.Start).Start
	if strings.TrimSpace(s.slice(syntax.Span{Start: start, End: c.Source.Start})) != "" {
		return diagnostic.Edit{Span: syntax.Span{Start: c.Source.Start, End: c.Source.Start}, Text: newline + comment + newline}
	}
	at := start
	comments := e.result.Program.File(s.path).Comments
	for at > 0 {
		above := s.lineSpan(at - 1).Start
		isComment := slices.ContainsFunc(comments, func(span syntax.Span) bool { return span.Start == above })
		if !isComment || s.text[above] != '%' || strings.HasPrefix(s.text[above:], "% shlsp: entry") {
			break
		}
		at = above
	}
	if apart && at != start {
		comment += newline
	}
	return diagnostic.Edit{Span: syntax.Span{Start: at, End: at}, Text: comment + newline}
}
