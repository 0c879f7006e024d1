package entries

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// If each module's walk went to the end, a chain of n modules would cost n² visits. So a walk stops at the
// calls that lie maxHops modules away, and all that is beyond them is walked once, for all modules.
const maxHops = 3

// distantID names the reach beyond the boundaries. It sorts after every module.
const distantID program.ModuleID = "\xff"

// hopsTo tells how many modules away a callee is from the module home.
func hopsTo(callee, caller *compile.Procedure, hops uint8, home program.ModuleID) uint8 {
	switch module := callee.Predicate.Module; {
	case module == home:
		return 0
	case module == caller.Predicate.Module || callee.Kind == facts.Model || callee.Specialised():
		return hops
	}
	return hops + 1
}

// handover is a group's arrival at its boundary.
type handover struct {
	node  *solve.Node
	doubt facts.Doubt
	entry *facts.Entry
	// root is the entry's node.
	root *solve.Node
}

func (h handover) equal(other handover) bool {
	a, b := h.entry, other.entry
	return h.node == other.node && h.doubt == other.doubt && h.root == other.root &&
		a.Kind == b.Kind && a.Text == b.Text && a.Documented == b.Documented && slices.Equal(a.Variables, b.Variables)
}

// distant is what lies beyond the groups' boundaries.
type distant struct {
	// sources holds the groups that have a boundary, as they were when it was walked.
	sources []source
	// findings is nil if it has to be walked. Its writes are in the sources.
	*findings
}

type source struct {
	group     *group
	boundary  []*solve.Node
	handovers []handover
	// writes holds those that were first met beyond this boundary. The group counts as their cause.
	writes cells
}

// follows reports whether the groups' boundaries are those that it was walked from, and nothing beyond has changed.
func (d *distant) follows(groups []*group, clock uint64) bool {
	if d.findings == nil {
		return false
	}
	rest := d.sources
	for _, g := range groups {
		if !g.hasBoundary() {
			continue
		}
		if len(rest) == 0 || rest[0].group != g || !isSame(rest[0].boundary, g.boundary, func(a, b *solve.Node) bool { return a == b }) {
			return false
		}
		rest = rest[1:]
	}
	return len(rest) == 0 && d.holdAt(clock, answersStamp)
}

// isSame is slices.EqualFunc, but quick for a slice that has not been replaced.
func isSame[T any](a, b []T, equal func(T, T) bool) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.EqualFunc(a, b, equal))
}

func (f *Finder) walkDistant(worker *solve.Worker, visited *marks, groups []*group) distant {
	w := f.newWalker(worker, visited, &group{id: distantID})
	d := distant{findings: w.findings}
	for _, g := range groups {
		if !g.hasBoundary() {
			continue
		}
		w.writes = cells{}
		for _, node := range g.boundary {
			if !visited.has(node) {
				w.procedures = append(w.procedures, node.Procedure())
				w.visit(node)
			}
		}
		d.sources = append(d.sources, source{group: g, boundary: g.boundary, writes: w.writes})
	}
	w.writes = nil
	return d
}

// isDescribed reports whether its reach starts from the handovers that the groups have now.
func (d *distant) isDescribed() bool {
	return d.reach != nil && !slices.ContainsFunc(d.sources, func(s source) bool {
		return !isSame(s.handovers, s.group.handovers, handover.equal)
	})
}

func (d *distant) describe(worker *solve.Worker, places *marks) {
	p := newPathFinder(worker, places, distantID, d.findings)
	for _, s := range d.sources {
		for _, h := range s.group.handovers {
			p.postpone(arrival{facts.Visit{Entry: h.entry, Parent: -1, Doubt: h.doubt, Continued: true}, h.node})
		}
	}
	d.reach = p.find()
	for i := range d.sources {
		d.sources[i].handovers = d.sources[i].group.handovers
	}
}
