package sharing

// classes is a set of the classes into which χ(o,x) and χ(o,t), each 0, 1 or more, sort the touched groups.
type classes uint16

const (
	tOnce  classes = 2 << iota // χ(o,x) = 0, χ(o,t) = 1
	tMany                      // 0, more
	xOnce                      // 1, 0
	xtOnce                     // 1, 1
	xOnceTMany
	xMany
	xManyTOnce
	xtMany

	onlyX     = xOnce | xMany                             // Xx
	onlyT     = tOnce | tMany                             // Xt
	bothSides = xtOnce | xOnceTMany | xManyTOnce | xtMany // Xxt
	manyForX  = xMany | xManyTOnce | xtMany
	manyForT  = tMany | xOnceTMany | xtMany
)

func (c chi) class() classes { return 1 << (3*min(c.x, 2) + min(c.t, 2)) }

func (o *operators[W, C]) presentClasses() (present classes) {
	for _, c := range o.chis {
		present |= c.class()
	}
	return present
}

// bindGroups is the optimal unification of x = t: the table in docs/theory.md, with each row as a closure.
// It reports whether the budget was enough.
func (o *operators[W, C]) bindGroups(e *equation[W]) bool {
	o.beginStep()
	o.exclusive = contested(o.touched, o.unbound)
	o.projected = o.projected[:0]
	for _, g := range o.touched {
		o.projected = append(o.projected, g.minus(e.drop.minus(o.exclusive)))
	}
	present := o.presentClasses()
	safe := present&bothSides == 0 && (present&manyForX == 0 || present&manyForT == 0)
	if !safe && (o.Rational || e.t.has(e.x)) {
		o.squaredRow(onlyX|bothSides, onlyT|bothSides)
	} else {
		if present&bothSides != 0 {
			o.balancedRow(e)
		}
		if present&manyForX != 0 && present&manyForT != 0 {
			o.squaredRow(manyForX, manyForT)
		}
		if present&xManyTOnce != 0 && present&tOnce != 0 {
			o.unboundedRow(xManyTOnce, tOnce, onlyX)
		}
		if present&xOnceTMany != 0 && present&xOnce != 0 {
			o.unboundedRow(xOnceTMany, xOnce, onlyT)
		}
		if present&xMany != 0 && present&tOnce != 0 {
			o.countedRow(xMany, tOnce, present)
		}
		if present&onlyT != 0 && present&xOnce != 0 {
			o.countedRow(onlyT, xOnce, present)
		}
	}
	if o.exceeded {
		return false
	}
	for _, g := range o.results.groups {
		o.groups = append(o.groups, g.minus(e.drop))
	}
	return true
}

// choose returns the touched groups of some classes. The result is good until the next call.
func (o *operators[W, C]) choose(wanted classes) []group[W, C] {
	o.chosen = o.chosen[:0]
	for i, c := range o.chis {
		if c.class()&wanted != 0 {
			o.chosen = append(o.chosen, o.projected[i])
		}
	}
	return o.chosen
}

// closeUnder closes the sums under the squares of the touched groups of some classes.
func (o *operators[W, C]) closeUnder(wanted classes) {
	o.addends = o.addends[:0]
	for _, g := range o.choose(wanted) {
		o.addends = append(o.addends, g.vars)
	}
	o.close()
}

// pairs makes the sums (g ⊎ h)², for g in one set of classes and h in another.
func (o *operators[W, C]) pairs(left, right classes) {
	o.sums.reset()
	for _, g := range o.choose(left & right) {
		o.sums.add(g.squared())
	}
	rights := o.choose(right &^ left)
	for i, c := range o.chis {
		if c.class()&left&^right != 0 && !o.overBudget(o.sums) {
			for _, h := range rights {
				o.addSum(o.sums, o.projected[i].squared(), h.squared())
			}
		}
	}
}

// contribute adds each of the sums, plus g, to the results.
func (o *operators[W, C]) contribute(g group[W, C]) {
	if o.overBudget(o.results) {
		return
	}
	for _, sum := range o.sums.groups {
		o.addSum(o.results, sum, g)
	}
}

// squaredRow contributes ⊎X² for each X that has a group in both sets of classes.
func (o *operators[W, C]) squaredRow(left, right classes) {
	o.pairs(left, right)
	o.closeUnder(onlyX | onlyT | bothSides)
	o.contribute(group[W, C]{})
}

// unboundedRow contributes the X in which a surplus group, on both sides but more often on one,
// calls for any number of linear groups of the other side. At most one single group takes part.
func (o *operators[W, C]) unboundedRow(surplus, linear, single classes) {
	o.pairs(surplus, linear)
	o.closeUnder(surplus | linear | xtOnce)
	o.contribute(group[W, C]{})
	for _, g := range o.choose(single) {
		o.contribute(g)
	}
}

// countedRow contributes the X in which a single group of one side meets as many linear groups of
// the other as it has occurrences.
func (o *operators[W, C]) countedRow(single, linear, present classes) {
	built := 0
	for i, c := range o.chis {
		if c.class()&single == 0 {
			continue
		}
		if n := c.x + c.t; n != built {
			o.multisets(o.choose(linear), n)
			if present&xtOnce != 0 {
				o.closeUnder(xtOnce)
			}
			built = n
		}
		o.contribute(o.projected[i])
	}
}

// balancedRow contributes ⊎X² where each group of X may occur once on each side.
func (o *operators[W, C]) balancedRow(e *equation[W]) {
	o.chosen = o.chosen[:0]
	for i, g := range o.touched {
		common := g.vars.and(e.t)
		if g.vars.has(e.x) && common.size() == 1 && !common.meets(e.repeated) && !g.counted().meets(e.vars()) {
			o.chosen = append(o.chosen, o.projected[i])
		}
	}
	o.multisets(o.chosen, infinite)
	o.contribute(group[W, C]{})
}

// cliquesAreExact reports whether bindCliques gives the same groups as bindGroups would:
// the groups on each side are all linear or all not, and one of the two takes a closure.
func (o *operators[W, C]) cliquesAreExact() bool {
	switch present := o.presentClasses(); {
	case !o.exclusive.empty():
		return false
	case present&^(xMany|tMany|xtMany) == 0:
		return true
	default:
		return present == xMany|tOnce || present == xOnce|tMany
	}
}
