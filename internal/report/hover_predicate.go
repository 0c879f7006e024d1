package report

import (
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

const (
	notAnalysed  = "This clause could not be analysed, so it is taken to bind its arguments in any way."
	neverEntered = "No call from the entries enters this clause."
)

func (e *Explainer) notReached() string {
	if e.result.Partial || len(e.result.Reaches) == 0 {
		return "No entry reaches this, or it is not analysed yet."
	}
	return "No entry reaches this: nothing that the program starts from leads to a call of it."
}

func (e *Explainer) explainHead(c *clause, head *goal) answer {
	var note phrase
	switch {
	case len(head.moments) > 0:
		if worstCycle(head) >= facts.Likely {
			note = say(strong("Matching this head"), " ", cycleVerdicts[worstCycle(head)])
		}
	case c.skipped:
		note = say(notAnalysed)
	case c.isUnreached():
		note = say(neverEntered)
	}
	return e.explainPredicate(c.definition, note, c.Path)
}

// explainCallee tells what a name means, apart from any one call.
func (e *Explainer) explainCallee(to goals.Callee, key program.Key, here string) (a answer) {
	if to.Predicate != nil && !e.isLibrary(to.Predicate) {
		return e.explainPredicate(to.Predicate, nil, here)
	}
	if to.Known() {
		e.introduce(&a.document, e.modeLines(to, key), to, here, longDoc)
	}
	return a
}

// explainName is for a name that is written without its arguments, or with a wrong number of them.
func (e *Explainer) explainName(module program.ModuleID, name, here string) (a answer) {
	keys := e.namesakes(module, name)
	if len(keys) == 1 {
		return e.explainCallee(e.names.Resolve(module, keys[0]), keys[0], here)
	}
	for _, key := range keys[:min(len(keys), maxSignatures)] {
		to := e.names.Resolve(module, key)
		line := e.modeLines(to, key)[0]
		if to.Predicate != nil && !e.isLibrary(to.Predicate) {
			line = e.Signature(to.Predicate).Label
		}
		e.introduce(&a.document, []string{line}, to, here, shortDoc)
	}
	var others []phrase
	for _, key := range keys[min(len(keys), maxSignatures):] {
		others = append(others, say(code(keyText(key))))
	}
	if others != nil {
		a.paragraph("Also ", list(others, maxNames), ".")
	}
	return a
}

func (e *Explainer) explainPredicate(definition *program.Predicate, note phrase, here string) (a answer) {
	p, self := e.predicate(definition), goals.Callee{Predicate: definition}
	if len(p.patterns) == 0 {
		e.introduce(&a.document, e.modeLines(self, definition.Key), self, here, longDoc)
		a.paragraph(e.notReached())
		return a
	}
	e.introduce(&a.document, p.overview().signatures, self, here, longDoc)
	for _, paragraph := range p.overview().facts {
		a.paragraph(paragraph)
	}
	a.paragraph(note)
	a.paragraph(e.lossLine(e.predicateBasis(p, here)))
	a.footer = joined(" · ", e.callers(p, p.uses(), here).inBrief(), e.assumedOfCalls(p), e.assumedOfBuiltins(p.Module))
	a.ofPredicate = true
	a.details = func() document { return e.predicateDetails(p, here) }
	return a
}

// assumedOfCalls says in a few words what is taken for granted if the predicate is an entry itself.
func (e *Explainer) assumedOfCalls(p *predicate) phrase {
	entries := slices.DeleteFunc(entriesOf(p.uses()), func(entry *facts.Entry) bool { return entry.Predicate != p.PredicateID })
	if len(entries) == 0 {
		return nil
	}
	entry := entries[len(entries)-1]
	why := map[facts.EntryKind]string{facts.Exported: "Exported", facts.Unreached: "No caller is known"}[entry.Kind]
	switch {
	case why == "":
		return nil
	case entry.Documented:
		return say(why, "; assumed to be called as documented")
	case p.writtenArity() > 1:
		return say(why, "; assumed to get arguments that share no variable")
	case p.writtenArity() == 1:
		return say(why, "; assumed to get no variable twice")
	}
	return say(why)
}
