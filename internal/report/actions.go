package report

import (
	"regexp"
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
		label := p.modeLine()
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

// modeLine is the signature as PlDoc reads it. There the type of an input is a demand on the call, so it must fit
// the calls that fail too.
func (p *predicate) modeLine() string {
	s := p.signature()
	s.parameters = slices.Clone(s.parameters)
	for i := range s.parameters {
		argument := &s.parameters[i]
		if argument.shape == nil {
			continue
		}
		if calls := &p.overall().before; calls.mode(i)&boundMode != 0 || s.fails {
			argument.describe(calls.shape(i), argument.depth)
		}
		// PlDoc reads a term, in which quotes mean nothing and a bar needs brackets around it.
		if !plainType.MatchString(argument.kind) {
			argument.describe(argument.shape, classDepth-1)
		}
		if argument.kind != "" {
			argument.kind = typeWriter{}.operand(argument.shape, argument.depth)
		}
	}
	return s.label().Label
}

// plainType matches a type of names, with no quotes or operators, and bars only at its top.
var plainType = regexp.MustCompile(`^(?:(?:\w+(?:\((?:\w+\(|\w|, |\)|\.\.\.)*\))?|\[\])(?: \| |$))*$`)

// entryText is a call that has the groundness of the known calls, for the user to refine.
func (p *predicate) entryText() string {
	calls := p.overall().before.traits
	var groups []string
	unbound := 0
	for i, name := range p.names {
		if calls == nil || !calls[i].ground {
			groups = append(groups, "["+name+"]")
		}
		if calls != nil && calls[i].unbound {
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
