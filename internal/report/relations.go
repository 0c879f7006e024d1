package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

const sharingMeans = ": binding it in one changes the other"

// relations states what shares with what, and what may hold a variable twice. Sharing among the hidden subjects
// goes unsaid. rough is set where precision was lost: what is only possible before then tells nothing, and of what is
// possible afterwards it is enough to name who is involved. So it is where there is much to tell.
func (c *change) relations(hidden abstract.Set, rough bool, before string) (statements []phrase) {
	n := len(c.before.subjects)
	var sharers abstract.Set
	repeaters := c.after.repeaters().Minus(hidden)
	relation := func(s *summary, of func(i int, t trait) abstract.Set) []abstract.Set {
		related := make([]abstract.Set, n)
		for i, t := range s.traits {
			if related[i] = of(i, t); hidden.Has(i) {
				related[i] = related[i].Minus(hidden)
			}
			sharers = sharers.Union(related[i])
		}
		return related
	}
	must := relation(&c.before, func(_ int, t trait) abstract.Set { return t.mustShare })
	may := make([]abstract.Set, n)
	var repeatersBefore abstract.Set
	if !rough {
		may = relation(&c.before, func(_ int, t trait) abstract.Set { return t.mayShare.Minus(t.mustShare) })
		repeatersBefore = c.before.repeaters().Minus(hidden)
	}
	newMust := relation(&c.after, func(i int, t trait) abstract.Set { return t.mustShare.Minus(must[i]) })
	newMay := relation(&c.after, func(i int, t trait) abstract.Set { return t.mayShare.Minus(t.mustShare).Minus(must[i]).Minus(may[i]) })

	names := c.before.strongNames
	tell := func(related []abstract.Set, one, together, when string) {
		for _, l := range links(related) {
			if l.others.Empty() {
				statements = append(statements, say(names(l.set), together, when))
			} else {
				// Of two, the later is mostly the output, and so the one that the reader asks about.
				if size(l.others) == 1 && !meet(l.others, hidden) {
					l.set, l.others = l.others, l.set
				}
				statements = append(statements, say(names(l.set), one, names(l.others), when))
			}
		}
	}
	tell(must, " shares a variable with ", " share variables", " "+before)
	certain := len(statements)
	tell(newMust, " ends up sharing a variable with ", " end up sharing variables", "")
	if last := len(statements) - 1; last >= certain {
		statements[last] = say(statements[last], sharingMeans)
	}
	certain = len(statements)
	tell(may, " may share a variable with ", " may share variables", " "+before)
	timed := len(statements) > 0
	tell(newMay, " may end up sharing a variable with ", " may end up sharing variables", "")
	const maxStatements, maxPossible = 3, 2
	if len(statements) > min(maxStatements, certain+maxPossible) || rough && len(statements) > max(certain, 1) {
		statements = []phrase{say(names(sharers), " may end up sharing variables")}
		if timed = len(links(must))+len(links(may)) > 0; timed {
			statements[0] = say(names(sharers), " may share variables, ", before, " or afterwards")
		}
	}
	if len(statements) == 1 && !timed && !repeaters.Empty() && sharers.Minus(hidden).Within(repeaters) && repeaters.Within(sharers) {
		statements[0] = say(statements[0], ", and each may hold a variable twice")
	} else if !repeaters.Empty() {
		statements = append(statements, say(names(repeaters), " may end up holding the same variable twice"))
	}
	if only := repeatersBefore.Minus(repeaters); !only.Empty() {
		statements = append(statements, say(names(only), " may hold the same variable twice ", before))
	}
	return statements
}

func (s *summary) repeaters() (set abstract.Set) {
	for i, t := range s.traits {
		if !t.linear {
			set.Add(i)
		}
	}
	return set
}

// isVague reports whether some subject may be any term at all, which is how lost precision shows.
func (c *change) isVague() bool { return c.before.uses(anyWord) || c.after.uses(anyWord) }

// dependencies says which arguments are ground on success if others are. That follows from the sharing groups: each
// variable of the one then lies in one of the others.
func (p *predicate) dependencies(readings []reading) phrase {
	after := &p.overall().after
	groups := supports(after.states)
	conditions := make([]abstract.Set, p.Arity)
	for i := range p.writtenArity() {
		conditions[i] = groundedBy(i, groups)
	}
	follows := func(targets, condition abstract.Set) bool {
		return !slices.ContainsFunc(groups, func(group abstract.Set) bool { return meet(group, targets) && !meet(group, condition) })
	}
	var statements []phrase
	var said abstract.Set
	// The widest conditions come first, since the other way round they often say the rest.
	order := slices.Collect(abstract.Range(0, p.Arity).All())
	slices.Reverse(order)
	slices.SortStableFunc(order, func(a, b int) int { return size(conditions[b]) - size(conditions[a]) })
	for _, i := range order {
		condition := conditions[i]
		if condition.Empty() || said.Has(i) {
			continue
		}
		var targets abstract.Set
		for j := range p.writtenArity() {
			if !conditions[j].Empty() && !said.Has(j) && !condition.Has(j) && follows(abstract.SetOf(j), condition) &&
				(j == i || size(conditions[j]) == size(condition)) {
				targets.Add(j)
			}
		}
		said = said.Union(targets)
		statement := say(after.strongNames(targets), agree(size(targets), " is", " are"), " ground if ",
			after.strongNames(condition), agree(size(condition), " is", " are"))
		if follows(condition, targets) {
			statement, said = say(statement, ", and the other way round"), said.Union(condition)
		}
		statements = append(statements, statement)
	}
	const maxStatements = 2
	if statements == nil {
		return nil
	}
	scope := "When these calls succeed, "
	if slices.ContainsFunc(p.uses(), func(u *use) bool { return u.takesAnything() }) {
		scope = "When any call succeeds, "
	} else if open := slices.IndexFunc(readings, reading.leavesOpen); len(readings) > 1 && !slices.ContainsFunc(readings[open+1:], reading.leavesOpen) {
		scope = "When the " + ordinal(open, len(readings)) + " succeeds, "
	}
	return say(scope, joined("; ", statements[:min(len(statements), maxStatements)]...), ".")
}

func (r reading) leavesOpen() bool { return !r.change.after.allGround() }

// takesAnything reports whether the variant is that of an entry which may be called in any way.
func (u *use) takesAnything() bool {
	return slices.ContainsFunc(u.visits, func(v visit) bool { return v.get().Entry.Variant == u.Variant && isOpen(v.get().Entry) })
}

// supports lists the sets of arguments in which one run-time variable may occur.
func supports(states []knownState) (groups []abstract.Set) {
	seen := map[string]bool{}
	for _, s := range states {
		if key := stateKey(s.State); !seen[key] {
			seen[key] = true
			description := s.Describe()
			for _, group := range description.Groups {
				var members abstract.Set
				for _, o := range group {
					members.Add(o.Var)
				}
				groups = append(groups, members)
			}
			// Of the subsets that a clique stands for, the smallest rule out the most.
			for _, o := range slices.Concat(description.Cliques...) {
				groups = append(groups, abstract.SetOf(o.Var))
			}
		}
	}
	return groups
}

// groundedBy finds a few other arguments that between them hold every variable of one, or none if there are none.
func groundedBy(target int, groups []abstract.Set) (condition abstract.Set) {
	const maxConditions = 3
	open := slices.DeleteFunc(slices.Clone(groups), func(group abstract.Set) bool { return !group.Has(target) })
	for len(open) > 0 {
		counts, best := map[int]int{}, -1
		for _, group := range open {
			for v := range group.All() {
				if counts[v]++; v != target && (best < 0 || counts[v] > counts[best] || counts[v] == counts[best] && v < best) {
					best = v
				}
			}
		}
		if best < 0 || size(condition) == maxConditions {
			return nil
		}
		condition.Add(best)
		open = slices.DeleteFunc(open, func(group abstract.Set) bool { return group.Has(best) })
	}
	return condition
}
