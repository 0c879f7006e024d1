package report

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

func (e *Explainer) moduleName(id program.ModuleID) string {
	if module := e.result.Program.Module(id); module != nil {
		return module.Name
	}
	return "user"
}

// entryGoal writes an entry as a goal, and names the variables of its states.
func (e *Explainer) entryGoal(entry *facts.Entry) (goal string, names []string) {
	if definition := e.definition(entry.Predicate); definition != nil {
		names = argumentNames(definition)
		return goalText(definition.Name, names), names
	}
	goal = entry.Text
	if c := e.entryClause(entry); goal == "" && c != nil {
		const limit = 200
		goal = e.source(c.Path).excerpt(c.Body.Span, limit)
	}
	return goal, distinctNames(entry.Variables)
}

// entryClause finds where a goal entry is written, if it is in a file.
func (e *Explainer) entryClause(entry *facts.Entry) *program.Clause {
	if entry.Variant.Kind != facts.Goal || len(entry.Variant.Runs) == 0 || entry.Kind == facts.Given {
		return nil
	}
	return e.result.Clause(entry.Variant, entry.Variant.Runs[0])
}

func (e *Explainer) predicateName(id program.PredicateID) code {
	if definition := e.definition(id); definition != nil {
		return code(indicator(definition))
	}
	return code(keyText(id.Key))
}

// entryName names an entry in a few words.
func (e *Explainer) entryName(entry *facts.Entry, here string) phrase {
	if entry.Variant.Kind != facts.Goal {
		return say(e.predicateName(entry.Predicate))
	}
	goal, _ := e.entryGoal(entry)
	name := say(code(shorten(goal, excerptLength)))
	if c := e.entryClause(entry); c != nil {
		name = say(name, " (", e.source(c.Path).place(c.Body.Start, here), ")")
	}
	return name
}

// whyAnEntry completes a sentence that starts with the entry's predicate.
var whyAnEntry = map[facts.EntryKind]string{
	facts.Exported:  "is exported",
	facts.Unreached: "has no known caller",
	facts.Hook:      "may be called by code that is not here",
	facts.Named:     "may be the target of a goal that is built at run time",
}

// entriesOf lists the entries that the uses rest on, from the least assumed to the most. Of those for one
// predicate, it keeps the most assumed.
func entriesOf(uses []*use) (entries []*facts.Entry) {
	type identity struct {
		predicate program.PredicateID
		text      string
		clause    uint64
	}
	places := map[identity]int{}
	for _, u := range uses {
		entry := u.best.get().Entry
		id := identity{predicate: entry.Variant.Predicate, text: entry.Text}
		if entry.Variant.Kind == facts.Goal && len(entry.Variant.Runs) > 0 {
			id.clause = entry.Variant.Runs[0].Clause
		}
		if i, listed := places[id]; !listed {
			places[id], entries = len(entries), append(entries, entry)
		} else if assumedness(entry) > assumedness(entries[i]) {
			entries[i] = entry
		}
	}
	slices.SortStableFunc(entries, func(a, b *facts.Entry) int { return cmp.Compare(assumedness(a), assumedness(b)) })
	return entries
}

// assumedness ranks how much is taken for granted about an entry's arguments. It is 0 for a real goal.
func assumedness(entry *facts.Entry) int {
	switch {
	case entry.Predicate.Arity == 0:
		return 0
	case isOpen(entry):
		return 3
	case entry.Documented:
		return 1
	}
	return 2
}

// isOpen reports whether an entry may be called with anything.
func isOpen(entry *facts.Entry) bool { return entry.Kind == facts.Hook || entry.Kind == facts.Named }

// assumption says what was taken for granted about an entry, and what the user can add.
func (e *Explainer) assumption(entry *facts.Entry) phrase {
	if assumedness(entry) == 0 {
		return nil
	}
	start := say(strong("Assumed:"), " ", e.predicateName(entry.Predicate), " ", whyAnEntry[entry.Kind])
	switch {
	case entry.Kind == facts.Named:
		return say(start, ", so its arguments may be anything. Write that goal out, or pass it as a closure.")
	case entry.Kind == facts.Hook:
		return say(start, ", so its arguments may be anything.")
	case entry.Documented:
		return say(start, ", so it is taken to follow its mode lines (", code("++"), " is ground, ", code("+"),
			" is not), with no variable twice among its arguments.")
	}
	return say(start, ", so it is taken to have no variable twice among its arguments. A ",
		code("%!"), " mode line or a ", code("% shlsp: entry"), " comment can say more.")
}

// A site is a goal in a clause of the workspace.
type site struct {
	*source
	span syntax.Span
	// within is the predicate whose clause holds the goal; its Key is zero for a directive.
	within program.PredicateID
}

func (e *Explainer) site(variant *facts.Variant, run *facts.Run, goal int32) (site, bool) {
	if !isWritten(variant) || run == nil {
		return site{}, false
	}
	c := e.result.Clause(variant, run)
	if c == nil || e.result.Program.Module(variant.Predicate.Module).Library {
		return site{}, false
	}
	term := c.Find(goal)
	if term == nil {
		return site{}, false
	}
	// The analysis looks through call/N, and credits the step to the closure.
	for g := range e.tree(c, variant.Predicate.Module).All() {
		if g.Term == term && g.Parent != nil && g.Parent.Kind == goals.Apply {
			term = g.Parent.Term
			break
		}
	}
	return site{e.source(c.Path), term.Span, variant.Predicate}, true
}

// callers names who makes the calls of one pattern.
func (e *Explainer) callers(p *predicate, uses []*use, here string) phrase {
	const maxListed, maxVisits, maxCalls = 3, 12, 100
	var names, recursive []phrase
	seen := map[string]bool{}
	add := func(to *[]phrase, identity string, name phrase) {
		if !seen[identity] {
			seen[identity] = true
			*to = append(*to, name)
		}
	}
	var visits []visit
	for _, u := range uses {
		visits = append(visits, u.visits[:min(len(u.visits), maxVisits+1)]...)
	}
	calls := 0
	for _, v := range visits[:min(len(visits), maxVisits)] {
		if v.get().Parent < 0 && !v.get().Continued {
			name := say("outside code (assumed)")
			if v.get().Entry.Kind == facts.Named {
				name = say("a goal built at run time (assumed)")
			}
			add(&names, name.String(), name)
		}
		for edge, from := range e.callsInto(v) {
			if calls++; calls > maxCalls || len(names) > maxListed {
				break
			}
			at, found := e.site(from.get().Variant, edge.Run, edge.Goal)
			// A call through maplist/2 and the like counts as made where the closure was handed over.
			for !found && from.get().Parent >= 0 {
				call := from.get()
				from, _ = from.parent()
				at, found = e.site(from.get().Variant, call.Run, call.Goal)
			}
			switch {
			case !found:
				name := say("the entry ", e.entryName(from.get().Entry, here))
				add(&names, name.String(), name)
			case at.within == p.PredicateID:
				add(&recursive, "itself", say("itself"))
			case at.within.Name == "":
				name := say("the goal ", at.quote(at.span, here))
				add(&names, name.String(), name)
			default:
				name := e.predicateName(at.within)
				add(&names, string(name), say(name, " (", at.place(at.span.Start, here), ")"))
			}
		}
	}
	names = append(names, recursive...)
	if len(names) > maxListed {
		names = append(names[:maxListed], say("others"))
	} else if len(visits) > maxVisits || calls > maxCalls {
		names = append(names, say("perhaps others"))
	}
	return list(names, len(names))
}
