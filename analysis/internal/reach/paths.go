package reach

import (
	"strings"

	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
)

// doubtClasses is the number of ranks among paths: with no doubt, only assumed, and the rest.
const doubtClasses = 3

func doubtClass(doubt facts.Doubt) int {
	switch doubt {
	case 0:
		return 0
	case facts.Assumed:
		return 1
	}
	return 2
}

// pathFinder lists the variants that a walk has visited, each by the shortest of its paths with the least doubt.
type pathFinder struct {
	worker *solve.Worker
	places *marks
	reach  *facts.Reach
	// outcomes has one element for each of the reach's visits.
	outcomes []*solve.Outcome
	// postponed holds the arrivals whose paths have more doubt than those now being followed.
	postponed [doubtClasses][]arrival
}

type arrival struct {
	facts.Visit
	node *solve.Node
}

func (g *group) describe(worker *solve.Worker, places *marks) *facts.Reach {
	places.clear()
	p := pathFinder{worker: worker, places: places, outcomes: make([]*solve.Outcome, 0, g.size)}
	p.reach = &facts.Reach{Module: g.id, Visits: make([]facts.Visit, 0, g.size), Calls: make([]facts.Edge, 0, g.edges)}
	for _, r := range g.roots {
		entry := r.Entry
		entry.Variant, entry.Text = &worker.Solve(r.node).Variant, strings.Clone(entry.Text)
		p.reach.Entries = append(p.reach.Entries, &entry)
		p.postpone(arrival{facts.Visit{Entry: &entry, Parent: -1, Doubt: r.doubt}, r.node})
	}
	expanded := 0
	for class := range doubtClasses {
		for _, next := range p.postponed[class] {
			p.arrive(next)
		}
		for ; expanded < len(p.outcomes); expanded++ {
			p.expand(int32(expanded), class)
		}
	}
	for from, outcome := range p.outcomes {
		for _, call := range outcome.Calls {
			to, _ := places.place(call.Node)
			p.reach.Calls = append(p.reach.Calls, facts.Edge{From: int32(from), To: to, Goal: call.Goal, Run: call.Run})
		}
	}
	return p.reach
}

func (p *pathFinder) expand(from int32, class int) {
	parent := p.reach.Visits[from]
	for _, call := range p.outcomes[from].Calls {
		if p.places.has(call.Node) {
			continue
		}
		next := arrival{facts.Visit{Entry: parent.Entry, Parent: from, Run: call.Run, Goal: call.Goal, Doubt: parent.Doubt | call.Doubt}, call.Node}
		if doubtClass(next.Doubt) > class {
			p.postpone(next)
		} else {
			p.arrive(next)
		}
	}
}

func (p *pathFinder) postpone(next arrival) {
	class := doubtClass(next.Doubt)
	p.postponed[class] = append(p.postponed[class], next)
}

func (p *pathFinder) arrive(next arrival) {
	if _, known := p.places.place(next.node); !known {
		outcome := p.worker.Solve(next.node)
		next.Variant = &outcome.Variant
		p.reach.Visits, p.outcomes = append(p.reach.Visits, next.Visit), append(p.outcomes, outcome)
	}
}
