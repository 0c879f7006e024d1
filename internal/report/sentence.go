package report

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

// sentence tells the whole summary on one line, as "A is ground; B and C are linear; B may share with C".
func (s *summary) sentence() phrase { return s.changesSince(&summary{}) }

// changesSince is sentence for what did not hold in an earlier summary of the same subjects.
func (s *summary) changesSince(earlier *summary) phrase {
	var parts []phrase
	for _, word := range []string{groundWord, unboundWord, linearWord, anyWord} {
		var set abstract.Set
		for i, t := range s.traits {
			if t.word() == word && (!earlier.reached() || earlier.traits[i].word() != word) {
				set.Add(i)
			}
		}
		verb := " is "
		if word == anyWord {
			verb = " may be "
		} else if size(set) > 1 {
			verb = " are "
		}
		if !set.Empty() {
			parts = append(parts, say(s.namesOrAll(set), verb, word))
		}
	}
	must, may := make([]abstract.Set, len(s.traits)), make([]abstract.Set, len(s.traits))
	for i, t := range s.traits {
		must[i], may[i] = t.mustShare, t.mayShare.Minus(t.mustShare)
		if earlier.reached() {
			must[i], may[i] = must[i].Minus(earlier.traits[i].mustShare), may[i].Minus(earlier.traits[i].mayShare)
		}
	}
	parts = slices.Concat(parts, s.tell(must, " shares with ", " share with each other"),
		s.tell(may, " may share with ", " may share with each other"))
	const maxParts = 12
	if len(parts) > maxParts {
		parts = append(parts[:maxParts], say("others may share too"))
	}
	return joined("; ", parts...)
}

func (s *summary) tell(related []abstract.Set, oneWith, together string) (parts []phrase) {
	for _, l := range links(related) {
		if l.others.Empty() {
			parts = append(parts, say(s.namesOrAll(l.set), together))
		} else {
			parts = append(parts, say(s.names(l.set, 1), oneWith, s.names(l.others, maxInSentence)))
		}
	}
	return parts
}

// A link is one subject and the others that it is related to, or else a set of three or more that are all related.
type link struct{ set, others abstract.Set }

// links covers a symmetric relation with few links, those with the most partners first.
func links(related []abstract.Set) (all []link) {
	untold := slices.Clone(related)
	order := slices.Collect(abstract.Range(0, len(related)).All())
	slices.SortStableFunc(order, func(a, b int) int { return size(related[b]) - size(related[a]) })
	for _, i := range order {
		var pairs abstract.Set
		for j := range untold[i].All() {
			if !untold[i].Has(j) {
				continue
			}
			clique, candidates := abstract.SetOf(i, j), related[i].Intersect(related[j])
			for k := range candidates.All() {
				if clique.Within(related[k]) {
					clique.Add(k)
				}
			}
			for k := range clique.All() {
				untold[k] = untold[k].Minus(clique)
			}
			if size(clique) == 2 {
				pairs.Add(j)
			} else {
				all = append(all, link{set: clique})
			}
		}
		if !pairs.Empty() {
			all = append(all, link{abstract.SetOf(i), pairs})
		}
	}
	return all
}

const maxInSentence = 16

func (s *summary) namesOrAll(set abstract.Set) phrase {
	if len(s.subjects) > 3 && size(set) == len(s.subjects) {
		return say("all")
	}
	return s.names(set, maxInSentence)
}

func size(set abstract.Set) (n int) {
	for range set.All() {
		n++
	}
	return n
}
