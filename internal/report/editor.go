package report

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// InlayHint is a note to show before an argument of a head.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

// InlayHints marks the arguments of rules that are ground or unbound in every call, unless they are constants.
func (e *Explainer) InlayHints(path string, within syntax.Span) (hints []InlayHint) {
	known := map[*program.Predicate][]InlayHint{}
	for _, c := range e.source(path).from(int(within.Start)) {
		if c.Source.Start > within.End {
			break
		}
		if c.definition == nil || c.Body == nil {
			continue
		}
		if _, done := known[c.definition]; !done {
			known[c.definition] = e.predicate(c.definition).hints()
		}
		for i, hint := range known[c.definition] {
			arg := c.Head.Args[i]
			if hint.Label != "" && encloses(c.Head.Span, arg.Span) && within.Contains(int(arg.Start)) && c.variableSubjects(arg) != nil {
				hints = append(hints, InlayHint{int(arg.Start), hint.Label, hint.Tooltip})
			}
		}
	}
	return hints
}

// hints has a label for each argument of which there is something to tell. Its brackets are none of Prolog's.
func (p *predicate) hints() []InlayHint {
	if len(p.patterns) == 0 {
		return nil
	}
	const width = 18
	c, written := p.overall(), documented(p.Predicate)
	kind := func(s *summary, i int) string {
		text := typeText(s.shape(i), 0)
		if length(text) > width || !showsGround(text) || strings.HasPrefix(text, "'") {
			return typeText(s.shape(i), classDepth-1)
		}
		return text
	}
	hints := make([]InlayHint, p.writtenArity())
	for i := range hints {
		var label, meaning string
		switch t := c.before.traits[i]; {
		case t.ground:
			label, meaning = kind(&c.before, i), "Ground in every call from the entries: it holds no variable"
		case t.unbound:
			label, meaning = unboundWord, "Unbound in every call from the entries"
			if c.after.reached() && c.after.traits[i].ground {
				label, meaning = label+" → "+kind(&c.after, i), meaning+", and ground on success"
			}
		}
		// The author may have said just that.
		if label != "" && (i >= len(written) || !(label == groundType && written[i].Ground || label == unboundWord && written[i].Unbound)) {
			hints[i] = InlayHint{Label: "‹" + label + "›", Tooltip: meaning}
		}
	}
	return hints
}

// CodeLens is a line to show above a predicate.
type CodeLens struct {
	Span      syntax.Span
	Title     string
	Predicate program.PredicateID
}

// CodeLenses counts the call patterns of each predicate that has a clause in the file.
func (e *Explainer) CodeLenses(path string) (lenses []CodeLens) {
	if len(e.result.Reaches) == 0 {
		return nil
	}
	done := map[*program.Predicate]bool{}
	for _, c := range e.source(path).clauses() {
		if c.definition == nil || done[c.definition] {
			continue
		}
		done[c.definition] = true
		title := "not reached from any entry"
		if n := len(e.predicate(c.definition).patterns); n > 0 {
			title = plural(n, "call pattern")
		}
		lenses = append(lenses, CodeLens{c.Head.Span, title, c.definition.PredicateID})
	}
	return lenses
}
