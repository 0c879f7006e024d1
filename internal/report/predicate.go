package report

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// A predicate is a definition with its facts, from every module that loads its text.
type predicate struct {
	*program.Predicate
	names    []string
	patterns []*pattern
	// overall covers every pattern.
	overall func() *change
	// signature covers every pattern too. It and overview need one.
	signature func() signature
	overview  func() overview
}

// A pattern is the variants that have one state on call.
type pattern struct {
	key  string
	uses []*use
}

func (e *Explainer) predicate(definition *program.Predicate) *predicate {
	return e.predicates.get(definition, func() *predicate {
		p := &predicate{Predicate: definition, names: e.namesOf(definition)}
		byKey := map[string]*pattern{}
		var all []*use
		for _, id := range e.copiesOf(definition) {
			for _, u := range e.usesOf(id) {
				if u.Kind != facts.Source && u.Kind != facts.Library {
					continue
				}
				key := stateKey(u.Call())
				if byKey[key] == nil {
					byKey[key] = &pattern{key: key}
					p.patterns = append(p.patterns, byKey[key])
				}
				byKey[key].uses = append(byKey[key].uses, u)
				all = append(all, u)
			}
		}
		// Real calls before assumed ones, first calls before recursive ones, then the best known first.
		slices.SortFunc(p.patterns, func(a, b *pattern) int {
			return cmp.Or(cmp.Compare(a.assumedness(), b.assumedness()), cmp.Compare(a.recursiveness(), b.recursiveness()),
				cmp.Compare(a.uses[0].Call().Weight(), b.uses[0].Call().Weight()), cmp.Compare(a.key, b.key))
		})
		p.overall = sync.OnceValue(func() *change { return p.change(all) })
		p.signature = sync.OnceValue(func() signature { return p.signatureOf(p.overall()) })
		p.overview = sync.OnceValue(p.newOverview)
		return p
	})
}

// copiesOf lists the predicates that the same text defines, since unrelated scripts may load one file.
func (e *Explainer) copiesOf(definition *program.Predicate) []program.PredicateID {
	var ids []program.PredicateID
	home := e.result.Program.Module(definition.Module)
	for _, module := range e.result.Program.ModulesOf(definition.Path) {
		twin := module.ByKey[definition.Key]
		if twin != nil && home != nil && module.Name == home.Name && twin.Path == definition.Path && twin.Span == definition.Span {
			ids = append(ids, twin.PredicateID)
		}
	}
	if !slices.Contains(ids, definition.PredicateID) {
		return []program.PredicateID{definition.PredicateID}
	}
	return ids
}

// allPredicates lists what the files define, by path and position.
func (e *Explainer) allPredicates() (all []*predicate) {
	listed := map[program.PredicateID]bool{}
	for _, module := range e.result.Program.Modules() {
		for _, definition := range module.Predicates {
			if listed[definition.PredicateID] {
				continue
			}
			for _, id := range e.copiesOf(definition) {
				listed[id] = true
			}
			all = append(all, e.predicate(definition))
		}
	}
	slices.SortStableFunc(all, func(a, b *predicate) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return all
}

func (e *Explainer) definition(id program.PredicateID) *program.Predicate {
	if module := e.result.Program.Module(id.Module); module != nil {
		return module.ByKey[id.Key]
	}
	return nil
}

func (e *Explainer) isLibrary(p *program.Predicate) bool {
	module := e.result.Program.Module(p.Module)
	return module == nil || module.Library
}

// stateKey leaves the shapes out, which alone make no pattern of its own.
func stateKey(state abstract.State) string { return shapedKey(abstract.SharingOf(state)) }

func shapedKey(state abstract.State) string {
	if state == nil {
		return ""
	}
	return string(state.AppendKey([]byte{'+'}))
}

// assumedness is that of the least assumed entry that leads to the pattern.
func (p *pattern) assumedness() int {
	least := math.MaxInt
	for _, u := range p.uses {
		least = min(least, assumedness(u.best.get().Entry))
	}
	return least
}

// recursiveness is 1 if the entries first come to the pattern through the predicate's own clauses, and else 0.
func (p *pattern) recursiveness() int {
	for _, u := range p.uses {
		if caller, called := u.best.parent(); !called || caller.get().Variant.Predicate != u.Predicate {
			return 0
		}
	}
	return 1
}

func (p *predicate) uses() (all []*use) {
	for _, pattern := range p.patterns {
		all = append(all, pattern.uses...)
	}
	return all
}

// change sums up the calls and successes of some of the predicate's variants.
func (p *predicate) change(uses []*use) *change {
	subjects := positionSubjects(p.names)
	if n := p.writtenArity(); n < p.Arity {
		subjects[n].label, subjects[n+1].label = say("the input list"), say("its rest")
	}
	c := newChange(subjects)
	known := abstract.Range(0, p.Arity)
	seen := map[[2]string]bool{}
	for _, u := range uses {
		if keys := [2]string{stateKey(u.Call()), stateKey(u.Success())}; !seen[keys] {
			seen[keys] = true
			c.before.add(u.Call(), known)
			c.after.add(u.Success(), known)
		} else if c.before.states = append(c.before.states, knownState{u.Call(), known}); u.Success() != nil {
			// Only its shapes are new.
			c.after.states = append(c.after.states, knownState{u.Success(), known})
		}
	}
	return c
}

// writtenArity leaves out the two arguments that a grammar rule hides.
func (p *predicate) writtenArity() int {
	if p.Grammar && p.Arity >= 2 {
		return p.Arity - 2
	}
	return p.Arity
}

func (p *predicate) hidden() abstract.Set { return abstract.Range(p.writtenArity(), p.Arity) }

// isRough reports whether precision was lost on the way to the predicate or in it.
func (p *predicate) isRough() bool {
	return slices.ContainsFunc(p.uses(), func(u *use) bool { return isRough(u.Doubt, u) })
}

// isRough reports whether a doubt, or the path to a variant, stands for more than an assumed call.
func isRough(doubt facts.Doubt, u *use) bool {
	return (doubt|u.best.get().Doubt)&^facts.Assumed != 0 || isOpen(u.best.get().Entry)
}
