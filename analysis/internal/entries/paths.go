package entries

import (
	"strings"

	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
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
	// nodes has one element for each of the reach's visits. The calls of those in boundary are left out.
	nodes    []*solve.Node
	boundary map[*solve.Node]bool
	// postponed holds the arrivals whose paths have more doubt than those now being followed.
	postponed [doubtClasses][]arrival
}

type arrival struct {
	facts.Visit
	node *solve.Node
}

func newPathFinder(worker *solve.Worker, places *marks, id program.ModuleID, walked *findings) *pathFinder {
	places.clear()
	p := &pathFinder{worker: worker, places: places, nodes: make([]*solve.Node, 0, walked.size), boundary: map[*solve.Node]bool{}}
	p.reach = &facts.Reach{Module: id, Visits: make([]facts.Visit, 0, walked.size), Calls: make([]facts.Edge, 0, walked.edges)}
	for _, node := range walked.boundary {
		p.boundary[node] = true
	}
	return p
}

func (g *group) describe(worker *solve.Worker, places *marks) {
	p := newPathFinder(worker, places, g.id, g.findings)
	roots := make(map[*facts.Entry]*solve.Node, len(g.roots))
	for _, r := range g.roots {
		entry := r.Entry
		entry.Variant, entry.Text = &worker.Solve(r.node).Variant, strings.Clone(entry.Text)
		p.reach.Entries, roots[&entry] = append(p.reach.Entries, &entry), r.node
		p.postpone(arrival{facts.Visit{Entry: &entry, Parent: -1, Doubt: r.doubt}, r.node})
	}
	g.reach = p.find()
	for _, node := range g.boundary {
		place, _ := places.place(node)
		visit := g.reach.Visits[place]
		g.handovers = append(g.handovers, handover{node, visit.Doubt, visit.Entry, roots[visit.Entry]})
	}
}

func (p *pathFinder) callsOf(visit int) []solve.Edge {
	if node := p.nodes[visit]; len(p.boundary) == 0 || !p.boundary[node] {
		return p.worker.Solve(node).Calls
	}
	return nil
}

func (p *pathFinder) find() *facts.Reach {
	expanded := 0
	for class := range doubtClasses {
		for _, next := range p.postponed[class] {
			p.arrive(next)
		}
		for ; expanded < len(p.nodes); expanded++ {
			p.expand(int32(expanded), class)
		}
	}
	for from := range p.nodes {
		for _, call := range p.callsOf(from) {
			to, _ := p.places.place(call.Node)
			p.reach.Calls = append(p.reach.Calls, facts.Edge{From: int32(from), To: to, Goal: call.Goal, Run: call.Run})
		}
	}
	return p.reach
}

func (p *pathFinder) expand(from int32, class int) {
	parent := p.reach.Visits[from]
	for _, call := range p.callsOf(int(from)) {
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
		next.Variant = &p.worker.Solve(next.node).Variant
		p.reach.Visits, p.nodes = append(p.reach.Visits, next.Visit), append(p.nodes, next.node)
	}
}
