package sharing

import "slices"

// coverCounts makes the sums of multisets of candidates that give each variable of bounded its exact
// count in g. It is coverOnce for shlin-omega.
func (o *operators[W, C]) coverCounts(g group[W, C], bounded mask[W]) {
	o.chosen = o.chosen[:0]
	for _, r := range o.candidates {
		if r.vars.meets(bounded) {
			o.chosen = append(o.chosen, r)
		}
	}
	// In this order a variable's count is final once the search has passed the groups that begin with it.
	slices.SortStableFunc(o.chosen, func(a, b group[W, C]) int {
		return a.vars.and(bounded).first() - b.vars.and(bounded).first()
	})
	o.sums.reset()
	search := countSearch[W, C]{closure: &o.closure, target: g.minus(g.unbounded()), steps: o.maxWork}
	if o.work > o.maxWork {
		search.steps = min(o.maxWork, shortTable*shortTable)
	}
	search.extend(group[W, C]{}, mask[W]{}, o.chosen)
}

type countSearch[W words, C counts[W]] struct {
	*closure[W, C]
	target group[W, C]
	steps  int
}

// extend tries each multiset of rest on top of sum. On the target's variables sum has the least counts
// possible, and those of elastic came from a count ∞ and so can be raised at will.
func (s *countSearch[W, C]) extend(sum group[W, C], elastic mask[W], rest []group[W, C]) {
	s.work++
	if s.steps--; s.steps < 0 {
		s.exceeded = true
	}
	if s.overBudget(s.sums) {
		return
	}
	lacking := -1
	for v := range s.target.vars.all {
		have, want := sum.count(v), s.target.count(v)
		if have > want {
			return
		}
		if have < want && !elastic.has(v) && lacking < 0 {
			lacking = v
		}
	}
	if lacking < 0 {
		s.sums.add(sum.minus(s.target.vars).plus(s.target, s.bound))
	}
	for i, r := range rest {
		if lacking >= 0 && r.vars.and(s.target.vars).first() > lacking {
			return
		}
		if r.vars.and(sum.vars).meets(s.exclusive) {
			continue
		}
		free := r.unbounded().and(s.target.vars)
		least, v := r.linearIn(free), r.vars.and(s.target.vars).first()
		for more := sum.plus(least, s.bound); more.count(v) <= s.target.count(v); more = more.plus(least, s.bound) {
			s.extend(more, elastic.or(free), rest[i+1:])
		}
	}
}
