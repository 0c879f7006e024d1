package sharing

// A sum of groups takes as long as sumEffort comparisons.
const sumEffort = 32

// closure builds sets of sums under ⊎, within the budget.
type closure[W words, C counts[W]] struct {
	bound, maxGroups, maxWork int
	// effort is what TakeEffort returns.
	effort *int
	// work counts the sums of the current step. Once exceeded is set, the tables are incomplete.
	work     int
	exceeded bool
	// exclusive has variables that only one run-time group can hold: two groups with one of them never merge.
	exclusive mask[W]
	// sums is the set being built, next its successor, and results what the step has produced.
	sums, next, results *table[W, C]
	bySize              []table[W, C]
	addends             []mask[W]
}

func newClosure[W words, C counts[W]](d Domain, effort *int) closure[W, C] {
	newTable := func() *table[W, C] { return &table[W, C]{bySupport: d.Kind >= ShLin} }
	return closure[W, C]{
		bound: d.Bound, maxGroups: d.Budget.Groups, maxWork: d.Budget.Work, effort: effort,
		sums: newTable(), next: newTable(), results: newTable(),
	}
}

func (c *closure[W, C]) beginStep() {
	c.work, c.exceeded = 0, false
	c.results.reset()
}

// addSum adds g ⊎ h to t, unless the two cannot both be there at run time.
func (c *closure[W, C]) addSum(t *table[W, C], g, h group[W, C]) {
	c.work++
	*c.effort += sumEffort
	if !g.vars.and(h.vars).meets(c.exclusive) {
		t.add(g.plus(h, c.bound))
	}
}

// overBudget reports whether the step has passed the budget, now that it has built t.
// A short table always passes, so that hard groups of an exit do not cost the easy ones their precision.
func (c *closure[W, C]) overBudget(t *table[W, C]) bool {
	c.exceeded = c.exceeded || len(t.groups) > c.maxGroups || c.work > c.maxWork && len(t.groups) > shortTable
	return c.exceeded
}

// advance makes next the current set.
func (c *closure[W, C]) advance() {
	c.sums, c.next = c.next, c.sums
}

// close adds to each of the sums ⊎X², for every set X of groups with the supports in addends.
func (c *closure[W, C]) close() {
	if len(c.sums.groups) == 0 {
		return
	}
	for _, support := range irreducible(c.addends, c.exclusive) {
		if c.overBudget(c.sums) {
			return
		}
		squared := group[W, C]{vars: support, many: support}
		for i := range len(c.sums.groups) {
			c.addSum(c.sums, c.sums.groups[i], squared)
		}
	}
}

// multisets makes the sums ⊎Z, for every multiset Z of n of the groups. For n = ∞, any size from 1 will do.
func (c *closure[W, C]) multisets(groups []group[W, C], n int) {
	c.sums.reset()
	switch {
	case n == 1:
		for _, g := range groups {
			c.sums.add(g)
		}
	case n >= (c.bound+1)*len(groups): // enough to take each group beyond the bound
		c.addends = c.addends[:0]
		for _, g := range groups {
			c.sums.add(g.squared())
			c.addends = append(c.addends, g.vars)
		}
		c.close()
	default:
		c.smallMultisets(groups, n)
	}
}

func (c *closure[W, C]) smallMultisets(groups []group[W, C], n int) {
	if n*n*len(groups) > c.maxWork {
		c.exceeded = true
		return
	}
	for len(c.bySize) <= n {
		c.bySize = append(c.bySize, table[W, C]{bySupport: c.sums.bySupport})
	}
	for size := range n + 1 {
		c.bySize[size].reset()
	}
	c.bySize[0].add(group[W, C]{})
	for _, g := range groups {
		for size := n; size > 0; size-- {
			for copies := 1; copies <= size; copies++ {
				multiple := g.times(copies, c.bound)
				for _, sum := range c.bySize[size-copies].groups {
					c.addSum(&c.bySize[size], sum, multiple)
				}
			}
			if c.overBudget(&c.bySize[size]) {
				return
			}
		}
	}
	*c.sums, c.bySize[n] = c.bySize[n], *c.sums
}

// contested returns the variables of unbound that are in more than one of the groups.
func contested[W words, C counts[W]](groups []group[W, C], unbound mask[W]) mask[W] {
	var once, twice mask[W]
	for i := range groups {
		twice = twice.or(once.and(groups[i].vars))
		once = once.or(groups[i].vars)
	}
	return twice.and(unbound)
}
