package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// A loss is one way of losing precision, in words. The order is that of how much the user can do about it.
type loss struct {
	doubt facts.Doubt
	// deed completes a sentence that starts with a goal.
	deed, advice string
}

const testGround = "A ground/1 test afterwards can restore what is known."

var losses = []loss{
	{facts.UnknownCall, "calls code that the analysis cannot see", "Define or import it, or add its file."},
	{facts.VariableCall, "runs a goal that is only known at run time", "Write the goal out, or give an entry that passes it in."},
	{facts.Rewritten, "runs clauses that term expansion or CHR may change", testGround},
	{facts.Assignment, "may change a term in place", testGround},
	{facts.Delayed, "delays a goal or a constraint, which may bind variables at any later time", testGround},
	{facts.Stored, "takes a term from the database, from input or from an exception", testGround},
	// Any of those can bring this one about.
	{facts.Widened, "has more ways to share than the analysis keeps apart", "A clause with fewer variables, or an entry with more ground arguments, may avoid that."},
}

const lessIsKnown = "Less is known because "

// A basis is what the facts in one hover rest on.
type basis struct {
	uses  []*use
	shown *change
	// inside is the doubt that arose after the call, and locate finds a goal where one reason did.
	inside facts.Doubt
	locate func(*culpritSearch) (culprit, bool)
	// self is the predicate whose head it is, or nil.
	self *program.Predicate
	// unlocated spares the search for the goal that is to blame.
	unlocated bool
	here      string
}

func (b basis) isRough() bool {
	return b.shown.isVague() && slices.ContainsFunc(b.uses, func(u *use) bool { return isRough(b.inside, u) })
}

func isVague(state abstract.State, arity int) bool {
	for i := 0; state != nil && i < arity; i++ {
		if !state.Linear(i) {
			return true
		}
	}
	return false
}

// lossLine names the one loss that most likely shows in the facts, with its place and a remedy. It is nil if the
// facts on success show none.
func (e *Explainer) lossLine(b basis) phrase {
	if !b.shown.after.uses(anyWord) {
		return nil
	}
	// What is lost before the call cannot be won back inside.
	var earlier facts.Doubt
	for _, u := range b.uses {
		if !b.shown.before.uses(anyWord) || u.Kind == facts.Goal || !isVague(u.Call(), u.Predicate.Arity) {
			continue
		}
		if isOpen(u.best.get().Entry) {
			return e.openEntry(u.best, b)
		}
		earlier |= u.best.get().Doubt
	}
	for _, l := range losses {
		if (earlier|b.inside)&l.doubt != 0 && (l.doubt != facts.Widened || b.shown.hasCliques()) {
			line, _ := e.explainLoss(l, b)
			return line
		}
	}
	return nil
}

// hasCliques reports whether a state is still as widening left it.
func (c *change) hasCliques() bool {
	return slices.ContainsFunc(slices.Concat(c.before.states, c.after.states), func(s knownState) bool {
		return s.Weight() > 0 && len(s.Describe().Cliques) > 0
	})
}

// openEntry blames an entry that may be called with anything.
func (e *Explainer) openEntry(v visit, b basis) phrase {
	entry := v.get().Entry
	name := say(e.predicateName(entry.Predicate))
	if b.self != nil && b.self.PredicateID == entry.Predicate {
		name = say("it")
	}
	if entry.Kind == facts.Hook {
		return say(lessIsKnown, name, " is a hook or multifile, so other code may call it with anything. A ground/1 test can restore what is known.")
	}
	goal := say("a goal that is built at run time")
	if at := e.runTimeGoals.get(v.reach, func() culprit { return e.searchCulprit(facts.VariableCall).anyIn(v) }); at.source != nil {
		such := ", such as "
		if at.callee != nil {
			such = ", such as one behind "
		}
		goal = say(goal, such, at.quote(at.span, b.here), ",")
	}
	return say(lessIsKnown, goal, " may call ", name, " with anything. Write that goal out, or pass it as a closure.")
}

// explainLoss also returns the goal that it blames, which is zero if it found none.
func (e *Explainer) explainLoss(l loss, b basis) (phrase, site) {
	at, found := e.findCulprit(l.doubt, b)
	if !found {
		if why := unseenClauses(b.self, l.doubt); why != "" {
			return say(lessIsKnown, "it ", why, ". ", testGround), site{}
		}
		return say(lessIsKnown, "a goal on the way ", l.deed, "."), site{}
	}
	start := say(lessIsKnown, at.quote(at.span, b.here), " ")
	switch why := unseenClauses(at.callee, l.doubt); {
	case why != "":
		return say(start, "calls a predicate that ", why, ". ", testGround), at.site
	case at.callee != nil && e.isLibrary(at.callee):
		return say(start, "leads to library code that ", l.deed, ". ", testGround), at.site
	case at.callee != nil && l.doubt != facts.Widened:
		return say(start, "leads to a goal that ", l.deed, "."), at.site
	case l.doubt == facts.UnknownCall && at.library != "":
		return say(start, "is from library(", at.library, "), whose source was not found. The setting ", code("paths"), " can name its folder."), at.site
	}
	return say(start, l.deed, ". ", l.advice), at.site
}

// unseenClauses says why a predicate may have clauses that cause a doubt although no source shows them. p may be nil.
func unseenClauses(p *program.Predicate, doubt facts.Doubt) string {
	switch {
	case p == nil:
	case p.Dynamic && doubt == facts.Stored:
		return "is dynamic, and may hold terms with variables"
	case p.Multifile && doubt == facts.UnknownCall:
		return "is multifile, so other files may add any clause"
	case p.Dynamic && doubt == facts.UnknownCall:
		return "is dynamic, so other code may add any clause"
	case (p.Generated || p.Rewritten) && doubt&(facts.UnknownCall|facts.Rewritten) != 0:
		return "gets clauses from term expansion or CHR"
	}
	return ""
}

// explainBasis ends the details with what was assumed, every loss, the entries and the domain.
func (e *Explainer) explainBasis(d *document, b basis) {
	entries := entriesOf(b.uses)
	assumed := entries[len(entries)-1]
	d.paragraph(e.assumption(assumed))
	if b.self == nil {
		// A predicate's hover has said it.
		d.paragraph(e.assumedOfBuiltins(b.uses[0].Predicate.Module))
	}
	doubt := b.inside
	for _, u := range b.uses {
		doubt |= u.best.get().Doubt
	}
	if assumed.Kind == facts.Named && b.inside&facts.VariableCall == 0 {
		// The assumption has said it.
		doubt &^= facts.VariableCall
	}
	var blamed []site
	inBrief := e.lossLine(b)
	for _, l := range losses {
		if doubt&l.doubt == 0 || b.shown.isExact() {
			continue
		}
		line, at := e.explainLoss(l, b)
		if (at.source == nil || !slices.Contains(blamed, at)) && !slices.Equal(line, inBrief) {
			d.paragraph(strings.Replace(lessIsKnown, "is", "may be", 1), line[1:])
		}
		blamed = append(blamed, at)
	}
	const maxEntries = 2
	var names []phrase
	for _, entry := range entries[:min(len(entries), maxEntries)] {
		names = append(names, e.entryName(entry, b.here))
	}
	d.paragraph(agree(len(entries), "Entry ", "Entries "), listOf(names, maxEntries, len(entries)), " · ", e.method())
}

// assumedOfBuiltins says what is taken for granted because of the built-ins that a module calls.
func (e *Explainer) assumedOfBuiltins(id program.ModuleID) phrase {
	module := e.result.Program.Module(id)
	if module == nil || module.Assumptions == nil {
		return nil
	}
	return say("Assumed: ", strings.Join(module.Assumptions, "; "))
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

func (e *Explainer) findCulprit(doubt facts.Doubt, b basis) (at culprit, found bool) {
	if b.unlocated {
		return at, false
	}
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
	b := basis{uses: p.uses(), shown: p.overall(), self: p.Predicate, here: here}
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
	b := basis{shown: shown, here: c.Path}
	for _, m := range g.moments {
		b.uses = append(b.uses, m.trace.use)
		b.inside |= m.step().Doubt | m.step().Lost
		if g.isHead() {
			// The facts are also those of the clause's exit.
			b.inside |= m.trace.steps[len(m.trace.steps)-1].Doubt
		}
	}
	b.locate = func(search *culpritSearch) (culprit, bool) {
		for _, earlier := range c.goals {
			i := slices.IndexFunc(earlier.moments, func(m moment) bool { return m.step().Lost&search.doubt != 0 })
			if i >= 0 && (g.isHead() || earlier.Start < g.End) && !earlier.excludes(g) {
				m := earlier.moments[i]
				return search.behind(m.trace.use.best, m.trace.run, m.step())
			}
		}
		return culprit{}, false
	}
	return b
}
