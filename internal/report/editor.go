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
func (p *predicate) hints() (hints []InlayHint) {
	// VS Code cuts off the hints of a line past this width.
	const width = 43
	for detail := typedHints; detail >= bareHints && len(p.patterns) > 0; detail-- {
		total := 0
		hints = make([]InlayHint, p.writtenArity())
		for i := range hints {
			hints[i] = p.hint(i, detail)
			total += length(hints[i].Label)
		}
		if total <= width {
			break
		}
	}
	return hints
}

// How much a hint tells: the state on call, also whether it ends up ground, also the types.
const (
	bareHints = iota
	groundHints
	typedHints
)

func (p *predicate) hint(i, detail int) InlayHint {
	kind := func(s *summary) string {
		const width = 14
		for depth := 0; depth >= classDepth-1 && detail == typedHints; depth-- {
			if text := typeText(s.shape(i), depth); length(text) <= width && showsGround(text) && !strings.Contains(text, "'") {
				return text
			}
		}
		return groundType
	}
	var written program.ModeArgument
	if arguments := documented(p.Predicate); i < len(arguments) {
		written = arguments[i]
	}
	var label, meaning string
	switch c := p.overall(); {
	case c.before.traits[i].ground:
		label, meaning = kind(&c.before), "Ground in every call from the entries: it holds no variable"
	case c.before.traits[i].unbound:
		label, meaning = unboundWord, "Unbound in every call from the entries"
		if c.after.reached() && c.after.traits[i].ground && detail > bareHints {
			label, meaning = label+" → "+kind(&c.after), meaning+", and ground on success"
		}
	}
	// The author may have said just that.
	if label == "" || label == groundType && written.Ground || label == unboundWord && written.Unbound {
		return InlayHint{}
	}
	return InlayHint{Label: "‹" + label + "›", Tooltip: meaning}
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
