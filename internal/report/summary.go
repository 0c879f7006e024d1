package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// A subject is something that facts are told about: an argument, a variable or a term.
type subject struct {
	label phrase
	term  abstract.Term
	// written is nil for a variable.
	written *syntax.Term
}

func variableSubject(label phrase, v int) subject {
	return subject{label: label, term: abstract.Term{Occurrences: []abstract.Occurrence{{Var: v, Count: 1}}, IsVariable: true}}
}

func termSubject(label phrase, term *syntax.Term) subject {
	s := subject{label: label, written: term, term: abstract.Term{IsVariable: term.Kind == syntax.Variable}}
	places := map[int32]int{}
	term.Walk(func(t *syntax.Term) bool {
		if t.Kind == syntax.Variable {
			if _, seen := places[t.Var]; !seen {
				places[t.Var] = len(s.term.Occurrences)
				s.term.Occurrences = append(s.term.Occurrences, abstract.Occurrence{Var: int(t.Var)})
			}
			s.term.Occurrences[places[t.Var]].Count++
		}
		return true
	})
	return s
}

// positionSubjects are a predicate's arguments.
func positionSubjects(names []string) []subject {
	subjects := make([]subject, len(names))
	for i, name := range names {
		subjects[i] = variableSubject(say(name), i)
	}
	return subjects
}

// A summary is what holds for some subjects in every one of several states.
type summary struct {
	subjects []subject
	// traits is nil until a state is added: the point is never reached.
	traits []trait
	// states is kept for the shapes, which cost more to join and are seldom all needed.
	states []knownState
}

// A knownState speaks only of the variables in known.
type knownState struct {
	abstract.State
	known abstract.Set
}

type trait struct {
	ground, unbound, linear bool
	// mayShare and mustShare are sets of other subjects.
	mayShare, mustShare abstract.Set
}

func (s *summary) reached() bool { return s.traits != nil }

// add weakens the summary to cover state, which speaks only of the variables in known.
func (s *summary) add(state abstract.State, known abstract.Set) {
	if state == nil {
		return
	}
	traits := traitsIn(state, known, s.subjects)
	for i, old := range s.traits {
		t := &traits[i]
		t.ground, t.unbound, t.linear = t.ground && old.ground, t.unbound && old.unbound, t.linear && old.linear
		t.mayShare, t.mustShare = t.mayShare.Union(old.mayShare), t.mustShare.Intersect(old.mustShare)
	}
	s.traits, s.states = traits, append(s.states, knownState{state, known})
}

// first is the summary of the first subject alone.
func (s *summary) first() summary {
	if !s.reached() {
		return summary{subjects: s.subjects[:1]}
	}
	return summary{s.subjects[:1], s.traits[:1], s.states}
}

// shape holds every term that a subject may be.
func (s *summary) shape(i int) *shapes.Shape {
	joined := shapes.None
	for _, state := range s.states {
		joined = shapes.Limit(shapes.Join(joined, state.shapeOf(s.subjects[i])))
	}
	if s.traits[i].ground {
		return shapes.Meet(joined, shapes.Ground)
	}
	return joined
}

// kind is a subject's type in at most width characters, as far as that can be.
func (s *summary) kind(i, width int) string { return exactType(s.shape(i), width) }

func (s *summary) mode(i int) mode {
	isAny := func(state knownState) bool { return state.shapeOf(s.subjects[i]).IsAny() }
	t := s.traits[i]
	return modeOf(t.ground, t.unbound, !t.ground && !t.unbound && !slices.ContainsFunc(s.states, isAny))
}

func (s knownState) shapeOf(of subject) *shapes.Shape {
	if of.written == nil {
		return s.shapeOfVariable(of.term.Occurrences[0].Var)
	}
	return s.shapeOfTerm(of.written, usualDepth+1)
}

func (s knownState) shapeOfVariable(v int) *shapes.Shape {
	if !s.known.Has(v) {
		return shapes.Any
	}
	return abstract.ShapeOf(s.State, v)
}

func (s knownState) shapeOfTerm(t *syntax.Term, depth int) *shapes.Shape {
	switch {
	case t.Kind == syntax.Variable:
		return s.shapeOfVariable(int(t.Var))
	case depth == 0 || !shapes.IsPlainFunctor(t.Name, len(t.Args)):
		return shapes.OfTerm(t)
	case t.Is(syntax.ListCell, 2):
		element := shapes.None
		for ; t.Is(syntax.ListCell, 2); t = t.Args[1] {
			element = shapes.Limit(shapes.Join(element, s.shapeOfTerm(t.Args[0], depth-1)))
		}
		return shapes.Cells(element, s.shapeOfTerm(t, depth-1))
	}
	fields := make([]*shapes.Shape, len(t.Args))
	for i, arg := range t.Args {
		fields[i] = s.shapeOfTerm(arg, depth-1)
	}
	return shapes.Compound(t.Name, fields...)
}

func traitsIn(state abstract.State, known abstract.Set, subjects []subject) []trait {
	traits := make([]trait, len(subjects))
	// open holds each subject's variables that may not be ground; vague marks those with one outside known.
	open, vague := make([]abstract.Set, len(subjects)), make([]bool, len(subjects))
	related := make([]abstract.Set, len(subjects))
	for i, s := range subjects {
		linear := true
		for _, o := range s.term.Occurrences {
			switch {
			case !known.Has(o.Var):
				vague[i] = true
			case !state.Ground(o.Var):
				linear = linear && o.Count == 1 && !related[i].Has(o.Var) && state.Linear(o.Var)
				open[i].Add(o.Var)
				related[i] = related[i].Union(state.Related(abstract.SetOf(o.Var)))
			}
		}
		if !vague[i] {
			unbound := s.term.IsVariable && state.Unbound(s.term.Occurrences[0].Var)
			traits[i] = trait{ground: open[i].Empty(), unbound: unbound, linear: linear || unbound}
		}
	}
	for i := range subjects {
		for j := range i {
			if traits[i].ground || traits[j].ground || !vague[i] && !vague[j] && !meet(related[i], open[j]) {
				continue
			}
			traits[i].mayShare.Add(j)
			traits[j].mayShare.Add(i)
			if holdsUnbound(state, open[i], open[j]) || holdsUnbound(state, open[j], open[i]) {
				traits[i].mustShare.Add(j)
				traits[j].mustShare.Add(i)
			}
		}
	}
	return traits
}

func meet(a, b abstract.Set) bool {
	for i := range min(len(a), len(b)) {
		if a[i]&b[i] != 0 {
			return true
		}
	}
	return false
}

// holdsUnbound reports whether one of inner is certainly an unbound variable that occurs in one of outer.
func holdsUnbound(state abstract.State, outer, inner abstract.Set) bool {
	for v := range inner.All() {
		if !state.Unbound(v) {
			continue
		}
		for w := range outer.All() {
			if v == w || state.MustContain(w, v) {
				return true
			}
		}
	}
	return false
}

// The words for a subject on its own, from most to least known.
const (
	groundWord  = "ground"
	unboundWord = "unbound"
	linearWord  = "linear"
	anyWord     = "any term"

	neverSucceeds = "never succeeds"
)

func (t trait) word() string {
	switch {
	case t.ground:
		return groundWord
	case t.unbound:
		return unboundWord
	case t.linear:
		return linearWord
	}
	return anyWord
}

func (s *summary) allGround() bool {
	return !slices.ContainsFunc(s.traits, func(t trait) bool { return !t.ground })
}

// isExact reports whether no analysis could say more of the subject.
func (t trait) isExact() bool { return t.ground || t.unbound && t.mayShare.Within(t.mustShare) }

func (s *summary) uses(word string) bool {
	return slices.ContainsFunc(s.traits, func(t trait) bool { return t.word() == word })
}

// hasIndependentPair reports whether two subjects share nothing although neither is ground.
func (s *summary) hasIndependentPair() bool {
	for i, t := range s.traits {
		for j, other := range s.traits[:i] {
			if !t.ground && !other.ground && !t.mayShare.Has(j) {
				return true
			}
		}
	}
	return false
}

const maxNames = 6

func (s *summary) names(set abstract.Set, limit int) phrase {
	var labels []phrase
	for i := range set.All() {
		labels = append(labels, s.subjects[i].label)
	}
	return list(labels, limit)
}

// strongNames is names for a sentence of a brief hover, where they stand out.
func (s *summary) strongNames(set abstract.Set) phrase {
	var labels []phrase
	for i := range set.All() {
		label := s.subjects[i].label
		if name := label.String(); !strings.Contains(name, " ") {
			label = say(strong(name))
		}
		labels = append(labels, label)
	}
	return list(labels, maxInSentence)
}

// describe tells all that is known of one subject.
func (s *summary) describe(i int) phrase {
	t := s.traits[i]
	p := say(t.word())
	if !t.mustShare.Empty() {
		p = say(p, ", shares with ", s.names(t.mustShare, maxNames))
	}
	if may := t.mayShare.Minus(t.mustShare); size(may) > 2 && size(may) == len(s.traits)-1 {
		p = say(p, ", may share with all the others")
	} else if !may.Empty() {
		p = say(p, ", may share with ", s.names(may, maxNames))
	}
	return p
}

// A change is the facts about some subjects before and after a call.
type change struct{ before, after summary }

func newChange(subjects []subject) *change {
	return &change{summary{subjects: subjects}, summary{subjects: subjects}}
}

func (c *change) isExact() bool {
	return !slices.ContainsFunc(slices.Concat(c.before.traits, c.after.traits), func(t trait) bool { return !t.isExact() })
}
