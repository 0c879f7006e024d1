package realrun

import (
	"fmt"
	"slices"
	"sync"

	"prolog-shlsp/internal/abstract"
)

// share counts the facts that held throughout a real run, and those of them that the analysis proves.
type share struct{ held, proved int }

func (s *share) add(held, proved bool) {
	if held {
		s.held++
	}
	if held && proved {
		s.proved++
	}
}

func (s share) String() string { return fmt.Sprintf("%d of %d", s.proved, s.held) }

// precision counts ground arguments, and independent pairs of other arguments, on call and on success.
type precision struct {
	mu                  sync.Mutex
	ground, independent share
}

func (p *precision) add(claimed claims, observed observation) {
	type port struct {
		predicate string
		isExit    bool
	}
	seen := map[port][]*snapshot{}
	for _, r := range observed.Rows {
		if seen[port{r.predicate, false}] = append(seen[port{r.predicate, false}], r.call); r.exit != nil {
			seen[port{r.predicate, true}] = append(seen[port{r.predicate, true}], r.exit)
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for at, snapshots := range seen {
		var allowed []abstract.Group
		arity := 0
		for _, v := range claimed.variants[at.predicate] {
			s := v.call
			if arity = len(s.shapes); at.isExit {
				s = v.success
			}
			if s != nil {
				allowed = slices.Concat(allowed, s.Groups, s.Cliques)
			}
		}
		p.addPort(arity, snapshots, allowed)
	}
}

func (p *precision) addPort(arity int, seen []*snapshot, allowed []abstract.Group) {
	shared := func(i, j int) bool {
		return slices.ContainsFunc(seen, func(s *snapshot) bool {
			return slices.ContainsFunc(s.groups, func(counts []int) bool { return counts[i] > 0 && counts[j] > 0 })
		})
	}
	mayShare := func(i, j int) bool {
		return slices.ContainsFunc(allowed, func(g abstract.Group) bool {
			has := func(v int) bool {
				return slices.ContainsFunc(g, func(o abstract.Occurrence) bool { return o.Var == v })
			}
			return has(i) && has(j)
		})
	}
	for i := range arity {
		p.ground.add(!shared(i, i), !mayShare(i, i))
		for j := range i {
			p.independent.add(shared(i, i) && shared(j, j) && !shared(i, j), !mayShare(i, j))
		}
	}
}
