package report

import (
	"cmp"
	"slices"
	"strings"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/syntax"
)

// listing cuts a clause after each goal, and sets what then holds beside each piece.
func (e *Explainer) listing(c *clause) *listing {
	e.study(c)
	var names []string
	var variables []int
	for v, name := range c.Variables {
		if c.isNamed(v) {
			names, variables = append(names, name), append(variables, v)
		}
	}
	l := &listing{Ruler: newRuler(names)}
	hasFacts := func(g *goal) bool { return len(g.moments) > 0 }
	reached := slices.ContainsFunc(c.goals, hasFacts)
	// A goal that is not reached gets a row too, or it would seem to have the facts of the next one.
	goals := slices.DeleteFunc(slices.Clone(c.goals), func(g *goal) bool {
		return !hasFacts(g) && (!reached || g.holder != nil || len(g.Args) == 0)
	})
	slices.SortStableFunc(goals, func(a, b *goal) int { return cmp.Compare(a.End, b.End) })
	shown := c.Source.Start
	for _, g := range goals {
		if g.End <= shown || g.End > c.Source.End {
			continue
		}
		end := c.source.throughLine(g.End, ",.")
		if g.isHead() {
			end = c.source.throughLine(g.End, ",.:-=>")
		}
		// Goals without facts, such as a cut, keep their own lines.
		if lineStart := c.source.lineSpan(g.Start).Start; lineStart > shown && !g.isHead() {
			l.add(c.source.row(syntax.Span{Start: shown, End: lineStart}))
			shown = lineStart
		}
		r := c.source.row(syntax.Span{Start: shown, End: end})
		if hasFacts(g) {
			l.describe(&r, c, g, variables)
		}
		l.add(r)
		shown = end
	}
	l.add(c.source.row(syntax.Span{Start: shown, End: c.source.throughLine(c.Source.End, "")}))
	if !reached {
		l.Ruler = nil
		if c.skipped {
			l.Rows[0].Words = say("could not be analysed")
		} else if c.isUnreached() {
			l.Rows[0].Words = say("not reached")
		}
	}
	return l
}

func (l *listing) add(r row) {
	if r.Text != "" {
		l.Rows = append(l.Rows, r)
	}
}

func (l *listing) describe(r *row, c *clause, g *goal, variables []int) {
	var subjects []subject
	var columns []int
	known := g.known()
	for column, v := range variables {
		if known.Has(v) {
			subjects, columns = append(subjects, variableSubject(say(c.Variables[v]), v)), append(columns, column)
		}
	}
	states := g.change(subjects)
	if worstCycle(g) >= facts.Likely {
		r.Warning = "may build a cyclic term"
	}
	if !states.after.reached() {
		r.Warning = neverSucceeds
		return
	}
	r.Drawing = l.Ruler.draw(&states.after, columns)
	r.Words = states.after.changesSince(&states.before)
	if states.before.reached() {
		r.Tooltip = states.after.sentence().String()
	}
}

// row is a piece of source without blank lines around it, indented to the column where it starts.
func (s *source) row(span syntax.Span) row {
	text := strings.TrimRight(s.slice(span), " \t\r\n")
	code := strings.TrimLeft(text, " \t\r\n")
	if code == "" {
		return row{}
	}
	start := span.Start + int32(len(text)-len(code))
	const maxIndent = 32
	before := s.slice(syntax.Span{Start: s.lineSpan(start).Start, End: start})
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, before[:min(len(before), maxIndent)])
	return row{Line: s.line(start), Text: indent + code}
}

// throughLine moves past the punctuation after offset, and past a comment that ends the line.
func (s *source) throughLine(offset int32, punctuation string) int32 {
	end := s.lineSpan(offset).End
	rest := strings.TrimLeft(s.slice(syntax.Span{Start: offset, End: end}), " \t"+punctuation)
	if rest == "" || rest[0] == '%' {
		return max(end, offset)
	}
	return end - int32(len(rest))
}
