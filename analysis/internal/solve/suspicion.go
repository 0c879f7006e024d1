package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// suspect sums up the states of a run in its Suspicions, so that most runs need never be traced.
func (m *machine) suspect(g *compile.Goal, s abstract.State) {
	site, found := g.Site, &m.run.Suspicions
	free := func(v int) bool { return site.Unborn.Has(v) || s.Unbound(v) }
	isUnbound := func(i int) bool { return site.Terms()[i].Kind == abstract.Variable && free(site.Terms()[i].Var) }
	holdsUnbound := func(i int) (holds bool) {
		site.Terms()[i].EachVariable(func(v int) { holds = holds || free(v) })
		return holds
	}
	switch b := site.Builtin; {
	case site.Kind == facts.Unify:
		m.suspectCycle(s, g.Equation)
	case site.Kind == facts.Call && *found&facts.SharedArguments == 0 && anyShare(s, site.Variables):
		*found |= facts.SharedArguments
	case site.Kind == facts.Negation && (holdsUnbound(0) || holdsUnbound(len(site.Terms())-1)), b.Compares() && (isUnbound(0) || isUnbound(1)):
		*found |= facts.UnboundTest
	case b != nil && b.Lacks(isUnbound, holdsUnbound) != nil:
		*found |= facts.UnboundInput
	}
}

func (m *machine) suspectCycle(s abstract.State, equation *compile.Equation) {
	if m.run.Suspicions&facts.MayCycle == 0 && (equation.Circular || anyShare(s, equation.Variables)) {
		m.run.Suspicions |= facts.MayCycle
	}
}

// anyShare reports whether two of vars may share. It says yes rather than try very many pairs.
func anyShare(s abstract.State, vars abstract.Set) bool {
	if s.Weight() == 0 {
		return false
	}
	var seen [16]int
	count := 0
	for v := range vars.All() {
		if s.Ground(v) {
			continue
		}
		if count == len(seen) {
			return true
		}
		for _, other := range seen[:count] {
			if s.MayShare(v, other) {
				return true
			}
		}
		seen[count] = v
		count++
	}
	return false
}

// cycle judges the bindings one after the other.
func (m *machine) cycle(s abstract.State, equation *compile.Equation) (worst facts.Cycle) {
	for i, binding := range equation.Bindings {
		worst = max(worst, judge(s, binding))
		if i+1 < len(equation.Bindings) {
			s = m.ops.Unify(s, equation.Bindings[i:i+1], nil)
		}
	}
	m.ops.TakeWidened()
	if equation.Circular && !equation.Uncertain {
		return facts.Certain
	}
	if m.run.Suspicions&facts.MayCycle == 0 {
		return min(worst, facts.Unsure)
	}
	return worst
}

func judge(s abstract.State, binding abstract.Binding) facts.Cycle {
	x, t := binding.Var, binding.Term
	if s.Ground(x) {
		return facts.Safe
	}
	verdict, linear := facts.Safe, true
	for i, o := range t.Occurrences {
		if s.Ground(o.Var) {
			continue
		}
		linear = linear && o.Count == 1 && s.Linear(o.Var)
		for _, earlier := range t.Occurrences[:i] {
			linear = linear && !s.MayShare(o.Var, earlier.Var)
		}
		switch {
		case !t.IsVariable && (o.Var == x || s.MustContain(o.Var, x)):
			return facts.Certain
		case !s.MayShare(x, o.Var) || t.IsVariable && s.Unbound(x) && s.Unbound(o.Var):
		case s.Unbound(x) || t.IsVariable && s.Unbound(o.Var):
			verdict = facts.Likely
		default:
			verdict = max(verdict, facts.Unsure)
		}
	}
	if !linear && !s.Linear(x) {
		verdict = max(verdict, facts.Unsure)
	}
	return verdict
}
