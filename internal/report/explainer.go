// Package report puts the results of the analysis into words: hovers and other editor texts, and the
// output of the commands as text, JSON, SARIF and HTML. It knows nothing of the protocol.
package report

import (
	"math/bits"
	"sync"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// Explainer answers questions about one Result, and remembers what it worked out. Offsets and spans
// refer to the texts of the Result's Program. It is safe for concurrent use.
type Explainer struct {
	result *facts.Result
	names  goals.Names
	// everyUse is built in one pass for a report on the whole result. A hover needs too little to pay for it.
	everyUse     map[program.PredicateID][]*use
	uses         memo[program.PredicateID, []*use]
	callIndexes  memo[callIndexKey, callIndex]
	runs         memo[program.PredicateID, map[uint64][]trace]
	sources      memo[string, *source]
	trees        memo[*program.Clause, *goals.Goal]
	runTimeGoals memo[*facts.Reach, culprit]
	predicates   memo[*program.Predicate, *predicate]
}

// NewExplainer does no work until it is asked something.
func NewExplainer(result *facts.Result) *Explainer {
	return &Explainer{result: result, names: goals.In(result.Program)}
}

// Prepare builds the indexes of the Result and of some files, so that the first hover does not wait for them.
func (e *Explainer) Prepare(paths ...string) {
	e.usesOf(program.PredicateID{})
	for _, path := range paths {
		e.source(path).clauses()
	}
}

// whole returns an Explainer that is quicker at going through every predicate.
func (e *Explainer) whole() *Explainer {
	all := useIndex{}
	byPredicate := map[program.PredicateID][]*use{}
	for _, reach := range e.result.Reaches {
		for i := range reach.Visits {
			if u := all.record(visit{reach, i}); u != nil {
				byPredicate[u.Predicate] = append(byPredicate[u.Predicate], u)
			}
		}
	}
	return &Explainer{result: e.result, names: e.names, everyUse: byPredicate}
}

// usesOf lists the variants of a predicate and of the goals lifted from it.
func (e *Explainer) usesOf(id program.PredicateID) []*use {
	if e.everyUse != nil {
		return e.everyUse[id]
	}
	return e.uses.get(id, func() (uses []*use) {
		all := useIndex{}
		for reach, i := range e.result.Visits(id) {
			if u := all.record(visit{reach, i}); u != nil {
				uses = append(uses, u)
			}
		}
		return uses
	})
}

// runsOf lists the runs of a predicate's clauses, by the hash of the clause and still without their steps.
func (e *Explainer) runsOf(id program.PredicateID) map[uint64][]trace {
	return e.runs.get(id, func() map[uint64][]trace {
		byClause := map[uint64][]trace{}
		for _, u := range e.usesOf(id) {
			for _, run := range u.Runs {
				// Equal clauses have equal runs, so the first will do.
				if listed := byClause[run.Clause]; listed == nil || listed[len(listed)-1].use != u {
					byClause[run.Clause] = append(listed, trace{use: u, run: run})
				}
			}
		}
		return byClause
	})
}

// A use is a variant with the ways in which entries reach it.
type use struct {
	*facts.Variant
	visits []visit
	// best is the visit with the least doubt.
	best visit
}

type useIndex map[*facts.Variant]*use

// record notes a visit, and returns its use if that is new.
func (index useIndex) record(v visit) *use {
	u := index[v.get().Variant]
	if u == nil {
		u = &use{Variant: v.get().Variant, visits: []visit{v}, best: v}
		index[u.Variant] = u
		return u
	}
	u.visits = append(u.visits, v)
	if bits.OnesCount8(uint8(v.get().Doubt)) < bits.OnesCount8(uint8(u.best.get().Doubt)) {
		u.best = v
	}
	return nil
}

// memo computes each value once, without making the others wait.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, compute func() V) V {
	value, found := m.values.Load(key)
	if !found {
		value, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return value.(func() V)()
}
