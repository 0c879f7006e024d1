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

// A caller is something that calls a predicate.
type caller struct {
	name phrase
	// place is nil unless name is a predicate's. An assumed caller is not in the program.
	place   phrase
	assumed bool
}

// callers is the first few callers of some variants. If more is set, there may be others.
type callers struct {
	listed []caller
	more   bool
}

const maxCallers = 3

func (c callers) inFull() phrase {
	var names []phrase
	for _, by := range c.listed {
		if names = append(names, by.name); by.place != nil {
			names[len(names)-1] = say(by.name, " (", by.place, ")")
		}
	}
	return c.list(names, maxCallers)
}

// inBrief makes each name the link to its call.
func (c callers) inBrief() phrase {
	var names []phrase
	for _, by := range c.listed {
		if by.place != nil {
			names = append(names, phrase{{by.name[0].text, literal, by.place[0].target}})
		} else if !by.assumed {
			names = append(names, by.name)
		}
	}
	if names == nil {
		return nil
	}
	return say("Called by ", c.list(names, maxCallers-1))
}

func (c callers) list(names []phrase, limit int) phrase {
	if len(names) > limit {
		names = append(names[:limit], say("others"))
	} else if c.more {
		names = append(names, say("perhaps others"))
	}
	return list(names, len(names))
}

// callers finds who makes the calls of some of a predicate's variants.
func (e *Explainer) callers(p *predicate, uses []*use, here string) (found callers) {
	const maxVisits, maxCalls = 48, 200
	recursive, seen := false, map[string]bool{}
	add := func(by caller) {
		if identity := by.name.String(); !seen[identity] {
			seen[identity], found.listed = true, append(found.listed, by)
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
			add(caller{name: name, assumed: true})
		}
		for edge, from := range e.callsInto(v) {
			if calls++; calls > maxCalls || len(found.listed) > maxCallers+1 {
				break
			}
			at, placed := e.site(from.get().Variant, edge.Run, edge.Goal)
			// A call through maplist/2 and the like counts as made where the closure was handed over.
			for !placed && from.get().Parent >= 0 {
				call := from.get()
				from, _ = from.parent()
				at, placed = e.site(from.get().Variant, call.Run, call.Goal)
			}
			switch {
			case !placed:
				add(caller{name: say("the entry ", e.entryName(from.get().Entry, here))})
			case at.within == p.PredicateID:
				recursive = true
			case at.within.Name == "":
				add(caller{name: say("the goal ", at.quote(at.span, here))})
			default:
				add(caller{name: say(e.predicateName(at.within)), place: at.place(at.span.Start, here)})
			}
		}
	}
	if recursive {
		add(caller{name: say("itself")})
	}
	found.more = len(visits) > maxVisits || calls > maxCalls
	return found
}
