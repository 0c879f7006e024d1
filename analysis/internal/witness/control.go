package witness

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// path is what the search has had to suppose so far.
type path struct {
	// doubts counts the steps that a real run may fail, and forks the choices that rest on one.
	// branches counts those of the forks that are taken by the root clause, or by a meta-predicate in it.
	doubts, forks, branches int
	// cycle is a cyclic binding that is reported if its goal succeeds.
	cycle *facts.Witness
}

type mark struct {
	storeMark
	path
}

func (s *search) mark() mark { return mark{s.store.mark(), s.path} }

func (s *search) undo(to mark) {
	s.store.undo(to.storeMark)
	s.path = to.path
}

// scope is where a goal runs.
type scope struct {
	frame *frame
	// at is the goal of frame's clause, or nil in its head, and call the goal of the root clause that leads there.
	at   *compile.Site
	call *rootCall
	cut  *barrier
	// testing is set where failure is an answer.
	testing bool
}

// barrier is a choice that a cut removes.
type barrier struct {
	level  unwind
	doubts int
	// unsure is set if the cut was passed after a step that may fail, so that the choice is still open.
	unsure bool
}

// unwind is the level of the barrier up to which alternatives are cut away, or 0 to try the next one.
type unwind int

// rest is what follows a goal. It is called once for each solution.
type rest func() unwind

// stop unwinds the whole search.
const stop unwind = -1

func (s *search) newBarrier() barrier {
	s.levels++
	return barrier{level: unwind(s.levels), doubts: s.doubts}
}

func (s *search) fork(c scope) {
	if s.forks++; c.frame.own || c.call.wraps && !c.frame.isWritten() {
		s.branches++
	}
}

// solve follows each path through a goal. Its caller undoes the bindings.
func (s *search) solve(g *compile.Goal, c scope, next rest) unwind {
	if !s.spend() {
		return stop
	}
	for v := range g.Fresh.All() {
		c.frame.refs[v].born = int32(s.forks + s.ends)
	}
	if g.Site != nil {
		c.at = g.Site
		return s.written(g, c, next)
	}
	return s.operate(g, c, next)
}

// operate follows the operation of a goal, whatever goal of the source it stands for.
func (s *search) operate(g *compile.Goal, c scope, next rest) unwind {
	switch g.Op {
	case compile.And:
		return s.sequence(g.Subgoals, c, next)
	case compile.Or:
		return s.disjunction(g, c, next)
	case compile.If:
		return s.conditional(g, c, next)
	case compile.Not, compile.Collect:
		return s.negation(g, c, next)
	case compile.Cut:
		return s.cut(c, next)
	case compile.Fail:
		if g.Site != nil || c.at == nil || c.at.Kind != facts.Builtin {
			s.meant++
		}
		return 0
	case compile.Unify:
		return s.equate(term{g.Terms[0], c.frame}, term{g.Terms[1], c.frame}, program.Key{Name: "=", Arity: 2}, c, next)
	case compile.Call:
		return s.enter(g.Called(), c.frame.all(g.Terms), c, next)
	case compile.Copy:
		s.copy(g, c.frame)
		return next()
	case compile.Fills:
		return next()
	case compile.Maybe:
	default:
		for _, t := range g.Terms {
			// No other code can bind what only a goal that is still to run has.
			s.eachRef(term{t, c.frame}, func(v *ref) {
				if !v.private {
					s.learn(v, unknown)
				}
			})
		}
	}
	return s.proceed(mayHold, c, next)
}

func (s *search) sequence(goals []*compile.Goal, c scope, next rest) unwind {
	switch len(goals) {
	case 0:
		return next()
	case 1:
		return s.solve(goals[0], c, next)
	}
	return s.solve(goals[0], c, func() unwind { return s.sequence(goals[1:], c, next) })
}

// copy follows the copying of ground terms and of unbound variables.
func (s *search) copy(g *compile.Goal, f *frame) {
	for i, v := range g.From {
		from, to, ground := f.refs[v].variable(), &f.refs[g.To[i]], true
		if s.eachRef(from, func(c *ref) { ground = ground && c.is == computed }); ground {
			s.set(to, from)
		} else if !isUnbound(from) {
			s.learn(to, unknown)
		}
	}
}

func (s *search) cut(c scope, next rest) unwind {
	unsure := s.doubts > c.cut.doubts
	if r := next(); r != 0 && r != c.cut.level || unsure && c.frame.own {
		return r
	}
	if c.cut.unsure = unsure; unsure {
		s.dropped++
	}
	return c.cut.level
}

func (s *search) disjunction(g *compile.Goal, c scope, next rest) unwind {
	// A model may have branches that no run takes, so only its first is followed to the end.
	written := g.Written && c.frame.procedure.Kind != facts.Model
	if written && !c.frame.own && c.call.uncertain(s) {
		if s.mustNotFork(c) {
			s.dropped++
			return 0
		}
		s.fork(c)
	}
	if !written {
		s.aside(g.Subgoals[1], c, true, false)
		s.dropped++
	}
	start := s.mark()
	if r := s.solve(g.Subgoals[0], c, next); r != 0 || !written {
		return r
	}
	s.undo(start)
	return s.solve(g.Subgoals[1], c, next)
}

// conditional follows `If -> Then` by each solution that may be the first, and Else if there may be none.
func (s *search) conditional(g *compile.Goal, c scope, next rest) unwind {
	start, cut, before := s.mark(), s.newBarrier(), s.gaps
	inner, hasElse := c, g.Subgoals[2].Op != compile.Fail
	inner.testing = g.Written
	solved, sure := false, false
	r := s.solve(g.Subgoals[0], inner, func() unwind {
		solved, sure = true, sure || s.doubts == start.doubts && s.gaps == before
		if !sure && hasElse && s.mustNotFork(c) {
			s.dropped++
			return cut.level
		}
		if !sure && hasElse {
			s.fork(c)
		}
		if r := s.solve(g.Subgoals[1], c, next); r != 0 || g.Soft || !sure && c.frame.own {
			return r
		}
		if !sure {
			s.dropped++
		}
		return cut.level
	})
	if r != 0 && r != cut.level {
		return r
	}
	if !hasElse && g.Subgoals[2].Site != nil {
		s.meant++
	}
	if s.undo(start); sure || !hasElse || solved && s.mustNotFork(c) {
		return 0
	}
	if solved || s.gaps != before {
		s.doubts++
		s.fork(c)
		s.deny(g.Subgoals[0], c.frame)
	}
	return s.solve(g.Subgoals[2], c, next)
}

// verdict is the outcome of a test.
type verdict uint8

const (
	fails verdict = iota
	holds
	mayHold
)

func verdictOf(holding bool) verdict {
	if holding {
		return holds
	}
	return fails
}

func (v verdict) negated() verdict {
	if v == mayHold {
		return v
	}
	return verdictOf(v == fails)
}

func (s *search) proceed(v verdict, c scope, next rest) unwind {
	switch {
	case s.exhausted():
		return stop
	case v == fails:
		return 0
	case v == mayHold:
		if s.doubts++; c.frame.contested && s.forks == c.call.forks {
			s.fork(c)
		}
	}
	return next()
}

// negation follows a goal whose bindings are undone.
func (s *search) negation(g *compile.Goal, c scope, next rest) unwind {
	inner, all := c, g.Op == compile.Collect || g.Postponed
	inner.testing = c.testing || g.Site != nil
	v := s.aside(g.Subgoals[0], inner, all, !g.Postponed).negated()
	if v == fails {
		s.meant++
	}
	if all {
		v = mayHold
	} else if v == mayHold {
		s.deny(g.Subgoals[0], c.frame)
	}
	for i := 0; g.Op == compile.Collect && i < len(g.To); i++ {
		s.learn(&c.frame.refs[g.To[i]], unknown)
	}
	return s.proceed(v, c, next)
}

// aside follows a goal and undoes its bindings. It stops at a solution that is sure, unless all are wanted.
// The goal at c is blamed for the lost bindings if a real run loses them too.
func (s *search) aside(g *compile.Goal, c scope, all, loses bool) (v verdict) {
	start, level, before, ends := s.mark(), s.newBarrier().level, s.gaps, s.ends
	var undone []*ref
	inner := len(s.undone)
	collected := pick(s.collecting != nil && s.collecting.code == g, s.collecting, &answers{})
	collected.whole = collected.code != nil
	s.solve(g, c, func() unwind {
		if undone = s.boundSince(start, undone); collected.whole {
			collected.add(&s.store, s.doubts == start.doubts && s.forks == start.forks)
		}
		if v = mayHold; s.doubts == start.doubts && s.gaps == before {
			v = holds
		}
		if all || v == mayHold && c.frame.own {
			return 0
		}
		return level
	})
	collected.whole = collected.whole && s.gaps == before && !s.pruned
	if v == fails && s.gaps != before {
		v = mayHold
	}
	s.undo(start)
	if s.gaps, s.ends = before, ends; !loses {
		return v
	}
	// What a negation inside it has bound shows in no solution.
	for _, lost := range append(undone, s.undone[inner:]...) {
		if int(lost.age) < start.refs && lost.is == unbound && lost.value.Tree == nil {
			s.change(lost).source = sourceAt(facts.Undone, c)
		}
	}
	s.undone = append(s.undone, undone...)
	return v
}
