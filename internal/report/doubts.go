package report

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
)

// A loss is one way of losing precision, in words. The order is that of how much the user can do about it.
type loss struct {
	doubt facts.Doubt
	// label fits in a list; cause is a sentence without its full stop.
	label, cause, advice string
}

var losses = []loss{
	{facts.UnknownCall, "unknown call", "a predicate with no known source may bind its arguments in any way",
		"Define or import it, or add its file."},
	{facts.VariableCall, "run-time goal", "a goal that is only known at run time may bind its arguments in any way",
		"An entry that passes the real goal lets the analysis follow it."},
	{facts.Widened, "widening", "there were too many ways to share, so the analysis widened them to a rougher answer",
		"An entry with more ground arguments, or a shorter clause, can avoid that."},
	{facts.Rewritten, "rewritten clauses", "may change or add clauses as they load",
		"Predicates in a module without it are analysed as written."},
	{facts.Assignment, "assignment", "terms may be changed in place, by assignment or attributes",
		"A ground/1 test afterwards restores what is known."},
	{facts.Delayed, "delayed goal", "a delayed goal or constraint may bind variables at any later time",
		"A ground/1 test afterwards restores what is known."},
	{facts.Stored, "stored term", "a term from the database or from input may hold any variables",
		"A ground/1 test afterwards restores what is known."},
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
	locate func(facts.Doubt) (site, bool)
	// exact is set if the facts could not be any better, so that no loss is worth a word.
	exact    bool
	glossary phrase
	module   program.ModuleID
	here     string
}

// explainBasis ends a hover with what was assumed, where precision was lost, the domain and the entry.
func (e *Explainer) explainBasis(d *document, b basis) {
	entries := entriesOf(b.uses)
	d.paragraph(e.assumption(entries))
	doubt := b.inside
	for _, u := range b.uses {
		doubt |= u.best.get().Doubt
	}
	const maxExplained, maxEntries = 2, 2
	explained := 0
	for _, l := range losses {
		if doubt&l.doubt != 0 && !b.exact && explained < maxExplained {
			d.paragraph(e.explainLoss(l, b))
			doubt &^= l.doubt
			explained++
		}
	}
	if rest := lossLabels(doubt); rest != nil && !b.exact {
		d.paragraph("Also less precise through: ", joined(", ", rest...), ".")
	}
	var names []phrase
	for _, entry := range entries[:min(len(entries), maxEntries)] {
		names = append(names, e.entryName(entry, b.here))
	}
	noun := "Entry "
	if len(entries) > 1 {
		noun = "Entries "
	}
	d.rule()
	d.paragraph(b.glossary)
	d.paragraph(noun, listOf(names, maxEntries, len(entries)), " · ", e.method())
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
	return say(p, " · assumes no cyclic terms (setting ", code("trees"), ")")
}

func (e *Explainer) explainLoss(l loss, b basis) phrase {
	var at site
	found := false
	if b.inside&l.doubt != 0 {
		at, found = b.locate(l.doubt)
	}
	if i := slices.IndexFunc(b.uses, func(u *use) bool { return u.best.get().Doubt&l.doubt != 0 }); !found && i >= 0 {
		at, found = e.lossOnTheWay(b.uses[i].best, l.doubt)
	}
	cause := say(l.cause)
	if l.doubt == facts.Rewritten {
		rewriter := ""
		if module := e.result.Program.Module(b.module); module != nil {
			rewriter = module.Rewriter
		}
		cause = say(cmp.Or(rewriter, "an expansion"), " ", cause)
	}
	if !found {
		return say(strong("Less precise:"), " ", cause, ". ", l.advice)
	}
	return say(strong("Less precise"), " after ", at.quote(at.span, b.here), ": ", cause, ". ", l.advice)
}

// lossOnTheWay finds the goal that brought a doubt into the path from the entry.
func (e *Explainer) lossOnTheWay(v visit, doubt facts.Doubt) (site, bool) {
	for {
		parent, ok := v.parent()
		if !ok {
			return site{}, false
		}
		if parent.get().Doubt&doubt == 0 {
			return e.lossInRun(parent.get().Variant, v.get().Run, doubt)
		}
		v = parent
	}
}

func (e *Explainer) lossInRun(variant *facts.Variant, run *facts.Run, doubt facts.Doubt) (site, bool) {
	if run == nil || variant.Kind == facts.Model || variant.Kind == facts.Library {
		return site{}, false
	}
	for _, step := range run.Trace() {
		// A recursive call only repeats what another goal loses.
		if step.Lost&doubt != 0 && step.Callee != variant.Predicate {
			return e.site(variant, run, step.Goal)
		}
	}
	return site{}, false
}

// predicateBasis is the basis of the calls and successes of a predicate.
func (e *Explainer) predicateBasis(p *predicate, here string) basis {
	b := basis{uses: p.uses(), exact: p.overall().allGround(), module: p.Module, here: here}
	for _, u := range b.uses {
		b.inside |= u.Doubt
	}
	b.locate = func(doubt facts.Doubt) (site, bool) {
		const maxTraced = 12
		u := b.uses[slices.IndexFunc(b.uses, func(u *use) bool { return u.Doubt&doubt != 0 })]
		for _, run := range u.Runs[:min(len(u.Runs), maxTraced)] {
			if at, found := e.lossInRun(u.Variant, run, doubt); found {
				return at, true
			}
		}
		return site{}, false
	}
	return b
}

// goalBasis is the basis of a change at one goal.
func (e *Explainer) goalBasis(c *clause, g *goal, shown *change) basis {
	b := basis{exact: shown.allGround(), glossary: glossary(shown.uses(linearWord), shown), module: c.module, here: c.Path}
	for _, m := range g.moments {
		b.uses = append(b.uses, m.trace.use)
		b.inside |= m.step().Doubt | m.step().Lost
	}
	b.locate = func(doubt facts.Doubt) (site, bool) {
		for _, earlier := range c.goals {
			loses := func(m moment) bool { return m.step().Lost&doubt != 0 }
			if earlier.Start < g.End && !earlier.excludes(g) && slices.ContainsFunc(earlier.moments, loses) {
				return site{source: c.source, span: earlier.Span}, true
			}
		}
		return site{}, false
	}
	return b
}
