package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// WriteText writes the output of `analyze` for people.
func (e *Explainer) WriteText(w io.Writer, paths Paths) error {
	e = e.whole()
	out := textWriter{bufio.NewWriter(w)}
	var doubts facts.Doubt
	for _, p := range e.allPredicates() {
		e.writePredicate(out, p, paths)
		doubts |= p.doubts()
	}
	for _, reach := range e.result.Reaches {
		for _, entry := range reach.Entries {
			if goal, names := e.entryGoal(entry); entry.Kind <= facts.Declared && (len(names) > 0 || entry.Variant.Fails) {
				fmt.Fprintf(out, "?- %s.\n", printable(goal))
				c, known := newChange(positionSubjects(names)), abstract.Range(0, len(names))
				c.before.add(entry.Variant.Call(), known)
				c.after.add(entry.Variant.Success(), known)
				out.change("", c)
				out.WriteString("\n")
			}
		}
	}
	for _, paragraph := range e.preliminaries(doubts) {
		out.wrap("", "  ", paragraph.String())
	}
	return out.Flush()
}

func (e *Explainer) writePredicate(out textWriter, p *predicate, paths Paths) {
	heading := indicator(p.Predicate)
	if p.Arity > 0 {
		heading += " (" + strings.Join(p.names, ", ") + ")"
	}
	fmt.Fprintf(out, "%s  %s:%d\n", printable(heading), printable(paths.show(p.Path)), e.source(p.Path).line(p.Span.Start))
	defer out.WriteString("\n")
	if len(p.patterns) == 0 {
		out.WriteString("  not reached from any entry\n")
		return
	}
	const maxListed = 3
	changes := p.distinctChanges(maxListed)
	if len(changes) > maxListed {
		fmt.Fprintf(out, "  in all %d call patterns\n", len(p.patterns))
		changes = []*change{p.overall()}
	}
	for i, c := range changes {
		if len(changes) == 1 {
			out.change("", c)
		} else {
			out.change(fmt.Sprintf("%d. ", i+1), c)
		}
	}
	if labels := lossLabels(p.doubts()); labels != nil {
		out.wrap("  less precise   ", "", joined(", ", labels...).String())
	}
}

// distinctChanges gives one more than limit at most, and skips patterns that read the same.
func (p *predicate) distinctChanges(limit int) (changes []*change) {
	if len(p.patterns) == 1 {
		return []*change{p.overall()}
	}
	seen := map[[2]string]bool{}
	for _, pattern := range p.patterns {
		c := p.change(pattern.uses)
		words := [2]string{c.before.sentence().String(), "fails"}
		if c.after.reached() {
			words[1] = c.after.sentence().String()
		}
		if !seen[words] {
			seen[words] = true
			if changes = append(changes, c); len(changes) > limit {
				break
			}
		}
	}
	return changes
}

// preliminaries states, once for a whole report, how to read it and what it rests on.
func (e *Explainer) preliminaries(doubts facts.Doubt) (paragraphs []phrase) {
	paragraphs = append(paragraphs, say("Ground: holds no variable. Unbound: is a variable. ", linearMeans,
		" Two arguments have no variable in common unless they are said to share."))
	var goals, assumed, open []phrase
	for _, reach := range e.result.Reaches {
		for _, entry := range reach.Entries {
			name := e.entryName(entry, "")
			switch {
			case entry.Predicate.Arity == 0:
				goals = append(goals, name)
			case isOpen(entry):
				open = append(open, name)
			default:
				assumed = append(assumed, name)
			}
		}
	}
	add := func(before string, names []phrase, after ...any) {
		seen := map[string]bool{}
		names = slices.DeleteFunc(names, func(name phrase) bool {
			repeated := seen[name.String()]
			seen[name.String()] = true
			return repeated
		})
		if len(names) > 0 {
			paragraphs = append(paragraphs, say(strong(before), " ", list(names, maxNames), ".", say(after...)))
		}
	}
	add("Entries:", goals)
	add("Assumed entries:", assumed, " These are exported or have no known caller. They are taken to be called as their ",
		code("%!"), " mode lines say, with no variable twice among their arguments. To say more, use ", code("--entry"),
		" or a ", code("% shlsp: entry"), " comment.")
	add("Open entries:", open, " Unseen code may call these with anything.")
	for _, l := range losses {
		if doubts&l.doubt != 0 {
			paragraphs = append(paragraphs, say(strong(strings.ToUpper(l.label[:1])+l.label[1:]+":"), " ", l.cause, ". ", l.advice))
		}
	}
	return append(paragraphs, say(strong("Method:"), " ", e.method(), "."))
}

type textWriter struct{ *bufio.Writer }

func (out textWriter) change(number string, c *change) {
	indent := "  " + strings.Repeat(" ", len(number))
	if len(c.before.subjects) > 0 {
		out.wrap(fmt.Sprintf("  %-15s", number+"on call"), "", c.before.sentence().String())
	}
	switch {
	case !c.after.reached():
		out.WriteString(indent + "never succeeds\n")
	case len(c.after.subjects) == 0:
		out.WriteString(indent + "may succeed\n")
	default:
		out.wrap(fmt.Sprintf("%-17s", indent+"on success"), "", c.after.sentence().String())
	}
}

// wrap writes text after a label, and indents the following lines to the label's width and more.
// It breaks a line after a semicolon where it can.
func (out textWriter) wrap(label, more, text string) {
	const width = 100
	var units []string
	for part := range strings.SplitAfterSeq(text, "; ") {
		if len(label)+len(part) <= width {
			units = append(units, part)
		} else {
			units = append(units, strings.SplitAfter(part, " ")...)
		}
	}
	line := label
	for i, unit := range units {
		if i > 0 && len(line)+len(unit) > width {
			out.WriteString(strings.TrimRight(line, " ") + "\n")
			line = strings.Repeat(" ", len(label)) + more
		}
		line += unit
	}
	out.WriteString(line + "\n")
}
