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
	all := e.allPredicates()
	for _, p := range all {
		e.writePredicate(out, p, paths, len(all))
	}
	for _, reach := range e.result.Reaches {
		for _, entry := range reach.Entries {
			if goal, names := e.entryGoal(entry); entry.Kind <= facts.Declared && (len(names) > 0 || entry.Variant.Fails) {
				fmt.Fprintf(out, "?- %s.\n", printable(goal))
				c, known := newChange(positionSubjects(names)), abstract.Range(0, len(names))
				c.before.add(entry.Variant.Call(), known)
				c.after.add(entry.Variant.Success(), known)
				statements := append(c.outcome(), c.relations(nil, false, "on call")...)
				if statements == nil {
					statements = []phrase{say("It may succeed")}
				}
				out.wrap("  ", "  ", sentences(statements).String())
				out.WriteString("\n")
			}
		}
	}
	for _, paragraph := range e.preliminaries() {
		out.wrap("", "  ", paragraph.String())
	}
	return out.Flush()
}

func (e *Explainer) writePredicate(out textWriter, p *predicate, paths Paths, among int) {
	fmt.Fprintf(out, "%s  %s:%d\n", printable(indicator(p.Predicate)), printable(paths.show(p.Path)), e.source(p.Path).line(p.Span.Start))
	signatures, paragraphs := e.describe(p, among)
	for _, line := range signatures {
		out.WriteString("  " + printable(line) + "\n")
	}
	for _, paragraph := range paragraphs {
		out.wrap("  ", "  ", paragraph.String())
	}
	out.WriteString("\n")
}

// describe is a predicate's overview and its loss, for a report on so many predicates.
func (e *Explainer) describe(p *predicate, among int) (signatures []string, paragraphs []phrase) {
	if len(p.patterns) == 0 {
		return nil, []phrase{say("No entry reaches it.")}
	}
	// The search for a loss's place takes too long to do it for a whole library.
	const maxLocated = 2000
	b := e.predicateBasis(p, p.Path)
	b.unlocated = among > maxLocated
	paragraphs = slices.Clone(p.overview().facts)
	if loss := e.lossLine(b); loss != nil {
		paragraphs = append(paragraphs, loss)
	}
	if p.Arity == 0 && p.overall().after.reached() {
		return nil, paragraphs
	}
	return p.overview().signatures, paragraphs
}

// preliminaries states, once for a whole report, how to read it and what it rests on.
func (e *Explainer) preliminaries() (paragraphs []phrase) {
	paragraphs = append(paragraphs, say(strong("On call:"), " ", code("++"), " is ground (it holds no variable), ", code("+"), " is bound, ", code("--"),
		" is unbound, and ", code("?"), " may be any of these. A type holds on success. Then no two arguments share a variable, ",
		"and none holds one twice, unless that is said."))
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
	var granted []string
	for _, module := range e.result.Program.Modules() {
		granted = append(granted, module.Assumptions...)
	}
	if slices.Sort(granted); granted != nil {
		paragraphs = append(paragraphs, say(strong("Assumed:"), " ", strings.Join(slices.Compact(granted), "; "), "."))
	}
	return append(paragraphs, say(strong("Method:"), " ", e.method(), "."))
}

type textWriter struct{ *bufio.Writer }

// wrap writes text after a label, and indents the following lines to the label's width and more.
func (out textWriter) wrap(label, more, text string) {
	const width = 100
	units := strings.SplitAfter(text, " ")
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
