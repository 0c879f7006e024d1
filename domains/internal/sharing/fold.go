package sharing

import "slices"

// folding is the scratch space for turning groups into cliques.
type folding[W words] struct {
	// neighbours[v] has the variables that may share with v.
	neighbours []mask[W]
	clusters   []cluster[W]
}

// cluster is a clique in the making.
type cluster[W words] struct {
	clique[W]
	// admits has the variables that may share with each of the cluster's.
	admits mask[W]
	parts  int
}

// findNeighbours fills in the neighbours of vars.
func findNeighbours[W words, C counts[W]](f *folding[W], vars mask[W], groups []group[W, C], cliques []clique[W]) {
	if f.neighbours == nil {
		f.neighbours = make([]mask[W], vars.capacity())
	}
	for v := range vars.all {
		f.neighbours[v] = mask[W]{}
	}
	link := func(support mask[W]) {
		for v := range support.and(vars).all {
			f.neighbours[v] = f.neighbours[v].or(support)
		}
	}
	for i := range groups {
		link(groups[i].vars)
	}
	for i := range cliques {
		link(cliques[i].vars)
	}
	f.clusters = f.clusters[:0]
}

// place adds a part to the first cluster in which it makes no independent pair share, or else to a new one.
// So clustering keeps which variables are ground, linear and independent, and the groundness dependencies.
func (f *folding[W]) place(vars, many mask[W], generators ...mask[W]) {
	i := 0
	for i < len(f.clusters) && !vars.within(f.clusters[i].admits) {
		i++
	}
	if i == len(f.clusters) {
		f.clusters = slices.Grow(f.clusters, 1)[:i+1]
		reused := f.clusters[i].generators[:0]
		f.clusters[i] = cluster[W]{clique: clique[W]{generators: reused}, admits: f.neighbours[vars.first()]}
	}
	c := &f.clusters[i]
	for v := range vars.minus(c.vars).all {
		c.admits = c.admits.and(f.neighbours[v])
	}
	c.vars, c.many = c.vars.or(vars), c.many.or(many)
	c.generators = append(c.generators, generators...)
	c.parts++
}

// placeGroups clusters groups, the largest first. It reorders them.
func placeGroups[W words, C counts[W]](f *folding[W], groups []group[W, C]) {
	slices.SortFunc(groups, func(g, h group[W, C]) int {
		if order := h.vars.size() - g.vars.size(); order != 0 {
			return order
		}
		return g.compare(h)
	})
	for _, g := range groups {
		f.place(g.vars, g.many, g.vars)
	}
}

// mergeCliques sorts the draft's cliques, and merges them wherever that costs no fact.
func (o *operators[W, C]) mergeCliques() {
	slices.SortFunc(o.cliques, clique[W].compare)
	var vars mask[W]
	overlap := false
	for _, c := range o.cliques {
		overlap = overlap || vars.meets(c.vars)
		vars = vars.or(c.vars)
	}
	if !overlap {
		return
	}
	findNeighbours(&o.folding, vars, o.groups, o.cliques)
	for _, c := range o.cliques {
		o.place(c.vars, c.many, c.generators...)
	}
	if len(o.clusters) < len(o.cliques) {
		o.cliques = o.cliques[:0]
		o.addClusters()
		slices.SortFunc(o.cliques, clique[W].compare)
	}
}

func (o *operators[W, C]) addClusters() {
	for _, c := range o.clusters {
		o.addClique(c.generators, c.many)
	}
}

// cliqueCost is how many groups a clique counts for in the budget.
const cliqueCost = 4

// keepToBudget folds a tidy draft if it is too large.
func (o *operators[W, C]) keepToBudget() {
	cost := func() int { return len(o.groups) + cliqueCost*len(o.cliques) }
	if cost() <= o.Budget.Groups {
		return
	}
	vars, _ := o.summary()
	o.fold(func() bool { return cost() <= o.Budget.Groups+2*vars.size() })
}

// fold turns the groups of a tidy draft into cliques until it fits, one set of connected variables
// at a time and the heaviest first. It gives up independence only if clustering is not enough.
func (o *operators[W, C]) fold(fits func() bool) {
	if fits() {
		return
	}
	components := o.heavyComponents()
	for _, keepIndependence := range []bool{true, false} {
		for _, vars := range components {
			*o.widened = true
			o.foldComponent(vars, keepIndependence)
			o.tidy()
			if fits() {
				return
			}
		}
	}
}

func (o *operators[W, C]) foldComponent(vars mask[W], keepIndependence bool) {
	if keepIndependence {
		findNeighbours(&o.folding, vars, o.groups, o.cliques)
	} else {
		findNeighbours(&o.folding, vars, []group[W, C]{{vars: vars}}, nil)
	}
	for _, c := range o.takeCliques() {
		if c.vars.meets(vars) {
			o.place(c.vars, c.many, c.generators...)
		} else {
			o.cliques = append(o.cliques, c)
		}
	}
	outside := 0
	for i, g := range o.groups {
		if !g.vars.meets(vars) {
			o.groups[outside], o.groups[i] = g, o.groups[outside]
			outside++
		}
	}
	placeGroups(&o.folding, o.groups[outside:])
	o.groups = o.groups[:outside]
	o.addClusters()
}

// heavyComponents returns those sets of connected variables that folding can make lighter, the heaviest first.
func (o *operators[W, C]) heavyComponents() []mask[W] {
	type component struct {
		vars   mask[W]
		weight int
	}
	var components []component
	var seen mask[W]
	connect := func(joined component) {
		if joined.vars.meets(seen) {
			components = slices.DeleteFunc(components, func(c component) bool {
				if !c.vars.meets(joined.vars) {
					return false
				}
				joined = component{joined.vars.or(c.vars), joined.weight + c.weight}
				return true
			})
		}
		components = append(components, joined)
		seen = seen.or(joined.vars)
	}
	// No more than this many groups would be written out again.
	light := 1<<o.Budget.Expand - 1
	for _, g := range o.groups {
		connect(component{g.vars, 1})
	}
	for _, c := range o.cliques {
		connect(component{c.vars, light})
	}
	slices.SortStableFunc(components, func(a, b component) int { return b.weight - a.weight })
	var heavy []mask[W]
	for _, c := range components {
		if c.weight > light {
			heavy = append(heavy, c.vars)
		}
	}
	return heavy
}
