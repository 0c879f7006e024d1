package report

import (
	"iter"

	"prolog-shlsp/internal/facts"
)

// A visit is a variant as the entries of one module reach it.
type visit struct {
	reach *facts.Reach
	index int
}

func (v visit) get() *facts.Visit { return &v.reach.Visits[v.index] }

func (v visit) parent() (visit, bool) {
	return visit{v.reach, int(v.get().Parent)}, v.get().Parent >= 0
}

// callsInto yields each call that leads to a visit, with the visit that makes it.
func (e *Explainer) callsInto(v visit) iter.Seq2[facts.Edge, visit] {
	return e.calls(v, true)
}

// callsFrom yields each call that a visit makes, with the visit that it leads to.
func (e *Explainer) callsFrom(v visit) iter.Seq2[facts.Edge, visit] {
	return e.calls(v, false)
}

type callIndexKey struct {
	reach    *facts.Reach
	incoming bool
}

// A callIndex chains the calls that have one end in common. It holds places in Calls plus one, and 0 ends a chain.
type callIndex struct{ first, next []int32 }

func (e *Explainer) calls(v visit, incoming bool) iter.Seq2[facts.Edge, visit] {
	ends := func(edge facts.Edge) (near, far int32) {
		if incoming {
			return edge.To, edge.From
		}
		return edge.From, edge.To
	}
	edges := v.reach.Calls
	index := e.callIndexes.get(callIndexKey{v.reach, incoming}, func() callIndex {
		index := callIndex{make([]int32, len(v.reach.Visits)), make([]int32, len(edges))}
		for i := len(edges) - 1; i >= 0; i-- {
			near, _ := ends(edges[i])
			index.next[i], index.first[near] = index.first[near], int32(i+1)
		}
		return index
	})
	return func(yield func(facts.Edge, visit) bool) {
		for i := index.first[v.index]; i > 0; i = index.next[i-1] {
			if _, far := ends(edges[i-1]); !yield(edges[i-1], visit{v.reach, int(far)}) {
				return
			}
		}
	}
}
