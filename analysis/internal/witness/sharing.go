package witness

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
)

// survey is what the arguments of a call hold.
type survey struct {
	unbound int
	// unknown is set if they hold an unknown term, and tangled if some variable occurs twice.
	unknown, tangled bool
	// shared is a variable that is in the arguments first and second, whose texts have none in common.
	shared        *ref
	first, second int
}

func (s *search) survey(args []term) (found survey) {
	s.stamp++
	for i, argument := range args {
		s.eachRef(argument, func(c *ref) {
			switch first := int(c.seenIn); {
			case c.stamp != s.stamp && c.is == unbound:
				found.unbound++
			case c.stamp != s.stamp:
				found.unknown = true
			case c.is == computed:
				return
			default:
				found.tangled = true
				if first != i && (found.shared == nil || c.is < found.shared.is) && !s.visiblyShare(args[first], argument) {
					found.shared, found.first, found.second = c, first, i
				}
				return
			}
			c.stamp, c.seenIn = s.stamp, int32(i)
		})
	}
	return found
}

func (s *search) visiblyShare(a, b term) (common bool) {
	var first abstract.Set
	a.EachVariable(first.Add)
	b.EachVariable(func(v int) { common = common || first.Has(v) })
	return common
}

// watchAlias enters a call. If two of its arguments share, it also tries the call with that variable split
// in two, to see whether they are bound apart.
func (s *search) watchAlias(target callee, args []term, seen survey, c scope, next rest) unwind {
	if seen.shared == nil || c.testing || target.procedure == nil && target.Op != compile.Call && !computesBoth(target, seen) {
		return s.watchFailure(target, args, c, next)
	}
	start, before, solved := s.mark(), s.gaps, false
	r := s.watchFailure(target, args, c, func() unwind {
		solved = true
		return next()
	})
	failed := !solved && s.gaps == before
	if s.undo(start); r != 0 || !failed && (!c.frame.own && c.call.unknown || seen.shared.is != unbound) {
		return r
	}
	if !s.boundApart(target, args, seen, failed, c) || s.exhausted() {
		return 0
	}
	w := s.witness(facts.Alias, c, target.Site.Callee.Key, seen.shared)
	if c.frame.isWritten() {
		first, _ := s.leadsTo(seen.shared, c.frame, args[seen.first:seen.first+1])
		second, _ := s.leadsTo(seen.shared, c.frame, args[seen.second:seen.second+1])
		w.Places[0].Leads = append(first[:min(len(first), 1)], second[:min(len(second), 1)]...)
	}
	if w.Certain = w.Certain && failed && w.Maker >= 0; failed {
		c.call.alias = &w
	} else if w.Maker >= 0 || !c.frame.own {
		s.report(w)
	}
	return 0
}

// computesBoth reports whether a built-in gives results in both of the arguments that share.
func computesBoth(target callee, seen survey) bool {
	b := target.builtin
	return b != nil && b.Arguments[seen.first].Effect == builtins.Grounded && b.Arguments[seen.second].Effect == builtins.Grounded
}

// boundApart reports whether a solution gives different values to the two halves of a split variable.
func (s *search) boundApart(target callee, args []term, seen survey, failed bool, c scope) (apart bool) {
	first, second := args[seen.first], args[seen.second]
	// The open end of a difference list is meant to be bound through one argument and read through the other.
	if (s.route(first, seen.shared).tail || s.route(second, seen.shared).tail) && s.same(first, second) != holds {
		return false
	}
	start, before, call, ends, cut := s.mark(), s.gaps, *c.call, s.ends, s.newBarrier()
	split := slices.Clone(args)
	var halves [][2]term
	for _, shared := range s.common(first, second) {
		other := s.newVariable()
		other.ref().is = shared.is
		split[seen.second], halves = s.replace(split[seen.second], shared, other), append(halves, [2]term{shared.variable(), other})
	}
	s.probing, c.call.deadline = true, s.work+exactWork/4
	s.call(target, split, c, func() unwind {
		if apart = slices.ContainsFunc(halves, func(pair [2]term) bool { return s.differ(pair[0], pair[1], failed) }); apart || !failed {
			return cut.level
		}
		return 0
	})
	s.undo(start)
	s.probing, s.gaps, *c.call, s.ends = false, before, call, ends
	return apart
}

// common lists the first few variables that two terms have in common.
func (s *store) common(a, b term) (refs []*ref) {
	s.stamp++
	s.eachRef(a, func(c *ref) { c.stamp = s.stamp })
	s.eachRef(b, func(c *ref) {
		if c.stamp == s.stamp && len(refs) < maxArity {
			c.stamp, refs = 0, append(refs, c)
		}
	})
	return refs
}

// differ reports whether two terms clash, or if clashing is not set, whether they are separately computed values.
func (s *store) differ(a, b term, clashing bool) bool {
	isValue := func(t term) bool { return t.Kind != abstract.Variable || t.ref().is == computed }
	if a, b = resolve(a), resolve(b); !isValue(a) || !isValue(b) || !clashing && (s.firstRef(a, unknown) != nil || s.firstRef(b, unknown) != nil) {
		return false
	}
	u := unifier{verdict: holds}
	s.unify(&u, a, b)
	return u.verdict == fails && clashing || u.verdict == mayHold && !clashing
}

// replace returns t with another term in the place of a variable.
func (s *search) replace(t term, old *ref, with term) term {
	t = resolve(t)
	if t.Kind == abstract.Variable && t.ref() == old {
		return with
	}
	if len(t.Args) > maxArity || !s.route(t, old).found {
		return t
	}
	parts := make([]term, len(t.Args))
	for i := range parts {
		parts[i] = s.replace(t.arg(i), old, with)
	}
	return s.build(t.Name, parts...)
}

// checkParallel looks for an unbound variable in two of the goals that concurrent/3 or its kin run.
func (s *search) checkParallel(b *builtins.Builtin, args []term, c scope) {
	var goals []term
	for i, argument := range b.Arguments {
		if argument.Is(builtins.Goals) || argument.Effect == builtins.Any && !isGoal(argument) {
			items, _ := s.items(args[i])
			for j, item := range items {
				if j == len(goals) {
					goals = append(goals, emptyList)
				}
				goals[j] = s.build("-", goals[j], item)
			}
		}
	}
	var shared *ref
	s.stamp++
	for i, goal := range goals {
		s.eachRef(goal, func(v *ref) {
			if v.stamp != s.stamp {
				v.stamp, v.seenIn = s.stamp, int32(i)
			} else if v.is == unbound && int(v.seenIn) != i {
				shared = v
			}
		})
	}
	if shared != nil && !s.exhausted() {
		s.report(s.witness(facts.Dependence, c, c.at.Callee.Key, shared))
	}
}
