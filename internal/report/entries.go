package report

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
	"prolog-shlsp/internal/syntax"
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
	facts.Unreached: "has no caller",
	facts.Hook:      "may be called by code that is not here",
	facts.Named:     "may be the target of a goal that is built at run time",
}

// entriesOf lists the entries that the uses rest on, real goals before assumptions.
func entriesOf(uses []*use) (entries []*facts.Entry) {
	seen := map[*facts.Entry]bool{}
	for _, u := range uses {
		if entry := u.best.get().Entry; !seen[entry] {
			seen[entry] = true
			entries = append(entries, entry)
		}
	}
	slices.SortStableFunc(entries, func(a, b *facts.Entry) int { return cmp.Compare(a.Kind, b.Kind) })
	return entries
}

// assumption says what was taken for granted about the first entry that is not a real goal.
func (e *Explainer) assumption(entries []*facts.Entry) phrase {
	i := slices.IndexFunc(entries, func(entry *facts.Entry) bool { return entry.Predicate.Arity > 0 && !entry.Documented })
	if i < 0 {
		i = slices.IndexFunc(entries, func(entry *facts.Entry) bool { return entry.Predicate.Arity > 0 })
	}
	if i < 0 {
		return nil
	}
	entry := entries[i]
	start := say(strong("Assumed:"), " ", e.predicateName(entry.Predicate), " ", whyAnEntry[entry.Kind])
	switch {
	case entry.Kind == facts.Hook, entry.Kind == facts.Named:
		return say(start, ", so its arguments may be anything.")
	case entry.Documented:
		return say(start, ", and is taken to be called as its mode lines say, with arguments that share no variable and repeat none. ",
			code("++"), " marks a ground argument; ", code("+"), " does not.")
	}
	return say(start, ", and is taken to be called with arguments that share no variable and repeat none. To say more, give it a ",
		code("%!"), " mode line or a ", code("% shlsp: entry"), " comment.")
}

// A site is a goal in a clause of the workspace.
type site struct {
	*source
	span syntax.Span
	// within is the predicate whose clause holds the goal; its Key is zero for a directive.
	within program.PredicateID
}

func (e *Explainer) site(variant *facts.Variant, run *facts.Run, goal int32) (site, bool) {
	if variant.Kind == facts.Model || variant.Kind == facts.Library || run == nil {
		return site{}, false
	}
	c := e.result.Clause(variant, run)
	if c == nil || c.Find(goal) == nil || e.result.Program.Module(variant.Predicate.Module).Library {
		return site{}, false
	}
	return site{e.source(c.Path), c.Find(goal).Span, variant.Predicate}, true
}

// callers names who makes the calls of one pattern.
func (e *Explainer) callers(p *predicate, uses []*use, here string) phrase {
	const maxListed, maxVisits = 3, 12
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
		visits = append(visits, u.visits[:min(len(u.visits), maxVisits)]...)
	}
	for _, v := range visits[:min(len(visits), maxVisits)] {
		if v.get().Parent < 0 {
			add(&names, "outside", say("outside code (assumed)"))
		}
		for _, edge := range v.reach.Calls {
			if int(edge.To) != v.index || len(names) > maxListed {
				continue
			}
			from := visit{v.reach, int(edge.From)}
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
				name := at.quote(at.span, here)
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
	} else if len(visits) > maxVisits {
		names = append(names, say("perhaps others"))
	}
	return list(names, len(names))
}
