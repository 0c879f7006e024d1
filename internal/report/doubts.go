package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// A loss is one way of losing precision, in words. The order is that of how much the user can do about it.
type loss struct {
	doubt facts.Doubt
	// label fits in a list; cause is a sentence without its full stop.
	label, cause, advice string
}

const testGround = "A ground/1 test afterwards can restore what is known."

var losses = []loss{
	{facts.UnknownCall, "unknown call", "a predicate with no known source may bind its arguments in any way",
		"Define or import it, or add its file."},
	{facts.VariableCall, "run-time goal", "a goal that is only known at run time may bind its arguments in any way",
		"Write the goal out, or give an entry that passes it in."},
	{facts.Widened, "widening", "there were too many ways to share, so a rougher (widened) answer stands for them",
		"A clause with fewer variables, or an entry with more ground arguments, may avoid that."},
	{facts.Rewritten, "rewritten clauses", "term expansion or CHR may change or add clauses as they load", testGround},
	{facts.Assignment, "assignment", "terms may be changed in place, by assignment or attributes", testGround},
	{facts.Delayed, "delayed goal", "a delayed goal or constraint may bind variables at any later time", testGround},
	{facts.Stored, "stored term", "a term from the database, from input or from an exception may hold any variables", testGround},
}

func lossLabels(doubt facts.Doubt) (labels []phrase) {
	for _, l := range losses {
		if doubt&l.doubt != 0 {
			labels = append(labels, say(l.label))
		}
	}
	return labels
}

// A basis is what the facts in one hover rest on.
type basis struct {
	uses []*use
	// inside is the doubt that arose after the call, and locate finds a goal where one reason did.
	inside facts.Doubt
	locate func(*culpritSearch) (culprit, bool)
	// exact is set if the facts could not be any better, so that no loss is worth a word.
	exact    bool
	glossary phrase
	here     string
}

// explainBasis ends a hover with what was assumed, where precision was lost, the domain and the entry.
func (e *Explainer) explainBasis(d *document, b basis) {
	entries := entriesOf(b.uses)
	assumed := entries[len(entries)-1]
	d.rule()
	d.paragraph(e.assumption(assumed))
	d.paragraph(e.assumedOfBuiltins(b.uses[0].Predicate.Module))
	doubt := b.inside
	for _, u := range b.uses {
		doubt |= u.best.get().Doubt
	}
	if assumed.Kind == facts.Named && b.inside&facts.VariableCall == 0 {
		// The assumption has said it.
		doubt &^= facts.VariableCall
	}
	if !b.exact {
		e.explainLosses(d, doubt, b)
	}
	const maxEntries = 2
	var names []phrase
	for _, entry := range entries[:min(len(entries), maxEntries)] {
		names = append(names, e.entryName(entry, b.here))
	}
	noun := "Entry "
	if len(entries) > 1 {
		noun = "Entries "
	}
	d.paragraph(b.glossary)
	d.paragraph(noun, listOf(names, maxEntries, len(entries)), " · ", e.method())
}

// assumedOfBuiltins says what is taken for granted because of the built-ins that a module calls.
func (e *Explainer) assumedOfBuiltins(id program.ModuleID) phrase {
	module := e.result.Program.Module(id)
	if module == nil || module.Assumptions == nil {
		return nil
	}
	return say(strong("Assumed:"), " ", strings.Join(module.Assumptions, "; "), ".")
}

const linearMeans = "Linear: may hold variables, but none twice."

// glossary explains a table to a reader who is new to it, as far as that table needs.
func glossary(usesLinear bool, table *change) (p phrase) {
	if usesLinear {
		p = say(linearMeans)
	}
	if table.before.hasIndependentPair() || table.after.hasIndependentPair() {
		p = joined(" ", p, say("Rows that are not said to share are independent."))
	}
	return p
}

// method names the domain, and the settings that change what the facts mean.
func (e *Explainer) method() phrase {
	p := say("domain ", code(e.result.Domain))
	if e.result.Backward == "mgu" {
		p = say(p, " with ", code("mgu"))
	}
	if e.result.Trees == "rational" {
		return say(p, " · cyclic terms allowed")
	}
	return say(p, " · assumes no cyclic terms (", code(`trees = "rational"`), " allows them)")
}

// explainLosses tells the first losses in full, each at a goal of its own, and lists the others.
func (e *Explainer) explainLosses(d *document, doubt facts.Doubt, b basis) {
	const maxExplained = 2
	var blamed []site
	searches := 0
	for _, l := range losses {
		if doubt&l.doubt == 0 || searches == maxExplained {
			continue
		}
		searches++
		at, found := e.findCulprit(l.doubt, b)
		switch {
		case !found:
			d.paragraph(strong("Less precise:"), " ", l.cause, ". ", l.advice)
		case slices.Contains(blamed, at.site):
			continue
		case at.inLibrary:
			d.paragraph(strong("Less precise"), " in the library code behind ", at.quote(at.span, b.here), ": ", l.cause, ". ", testGround)
		default:
			d.paragraph(strong("Less precise"), " because of ", at.quote(at.span, b.here), ": ", l.cause, ". ", l.advice)
		}
		blamed, doubt = append(blamed, at.site), doubt&^l.doubt
	}
	if rest := lossLabels(doubt); rest != nil {
		d.paragraph("Also less precise through: ", joined(", ", rest...), ".")
	}
}

func (e *Explainer) findCulprit(doubt facts.Doubt, b basis) (at culprit, found bool) {
	if b.inside&doubt != 0 {
		at, found = b.locate(e.searchCulprit(doubt))
	}
	if i := slices.IndexFunc(b.uses, func(u *use) bool { return u.best.get().Doubt&doubt != 0 }); !found && i >= 0 {
		return e.searchCulprit(doubt).before(b.uses[i].best)
	}
	return at, found
}

// predicateBasis is the basis of the calls and successes of a predicate.
func (e *Explainer) predicateBasis(p *predicate, here string) basis {
	b := basis{uses: p.uses(), exact: p.overall().isExact(), here: here}
	for _, u := range b.uses {
		b.inside |= u.Doubt
	}
	b.locate = func(search *culpritSearch) (culprit, bool) {
		return search.under(b.uses[slices.IndexFunc(b.uses, func(u *use) bool { return u.Doubt&search.doubt != 0 })].best)
	}
	return b
}

// goalBasis is the basis of a change at one goal.
func (e *Explainer) goalBasis(c *clause, g *goal, shown *change) basis {
	b := basis{exact: shown.isExact(), glossary: glossary(shown.uses(linearWord), shown), here: c.Path}
	for _, m := range g.moments {
		b.uses = append(b.uses, m.trace.use)
		b.inside |= m.step().Doubt | m.step().Lost
	}
	b.locate = func(search *culpritSearch) (culprit, bool) {
		for _, earlier := range c.goals {
			i := slices.IndexFunc(earlier.moments, func(m moment) bool { return m.step().Lost&search.doubt != 0 })
			if i >= 0 && earlier.Start < g.End && !earlier.excludes(g) {
				m := earlier.moments[i]
				return search.behind(m.trace.use.best, m.trace.run, m.step())
			}
		}
		return culprit{}, false
	}
	return b
}
