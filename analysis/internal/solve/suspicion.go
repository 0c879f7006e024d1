package solve

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

// arrival is a goal of the source with the state before it.
type arrival struct {
	site  *compile.Site
	state abstract.State
}

func (a arrival) isFree(v int) bool { return a.site.Unborn.Has(v) || a.state.Unbound(v) }

func (a arrival) isUnbound(i int) bool {
	t := a.site.Terms()[i]
	return t.Kind == abstract.Variable && a.isFree(t.Var)
}

func (a arrival) holdsUnbound(i int) (holds bool) {
	a.site.Terms()[i].EachVariable(func(v int) { holds = holds || a.isFree(v) })
	return holds
}

// raises reports whether the goal is certain to raise an instantiation error.
func (a arrival) raises() bool {
	return a.site != nil && a.site.Builtin != nil && a.site.Builtin.Lacks(a.isUnbound, a.holdsUnbound) != nil
}

// suspect sums up the states of a run in its Suspicions, so that most runs need never be traced.
func (m *machine) suspect(g *compile.Goal, s abstract.State) {
	site, found := g.Site, &m.run.Suspicions
	at := arrival{site, s}
	switch b := site.Builtin; {
	case site.Kind == facts.Unify:
		m.suspectCycle(s, g.Equation)
	case site.Kind == facts.Call && *found&facts.SharedArguments == 0 && anyShare(s, site.Variables):
		*found |= facts.SharedArguments
	case site.Kind == facts.Negation && (at.holdsUnbound(0) || at.holdsUnbound(len(site.Terms())-1)), b.Compares() && (at.isUnbound(0) || at.isUnbound(1)):
		*found |= facts.UnboundTest
	case at.raises():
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

// maxJudged bounds the bindings of one equation that are judged, times the variables of its clause.
const maxJudged = 64 * 128

// cycle judges the bindings one after the other.
func (m *machine) cycle(s abstract.State, equation *compile.Equation) (worst facts.Cycle) {
	for i, binding := range equation.Bindings {
		if i*m.run.head.Width > maxJudged {
			worst = max(worst, facts.Unsure)
			break
		}
		worst = max(worst, judge(s, binding))
		if i+1 < len(equation.Bindings) {
			if s = m.ops.Unify(s, equation.Bindings[i:i+1], nil); s == nil {
				break
			}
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
