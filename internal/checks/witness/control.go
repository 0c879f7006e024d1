package witness

import (
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// path is what the search has had to suppose so far.
type path struct {
	// doubts counts the steps that a real run may fail. forks counts the choices that rest on one.
	doubts, forks int
	// cycle is a cyclic binding that is reported if its goal succeeds.
	cycle *Witness
}

type mark struct {
	storeMark
	path
}

func (s *Search) mark() mark { return mark{s.store.mark(), s.path} }

func (s *Search) undo(to mark) {
	s.store.undo(to.storeMark)
	s.path = to.path
}

// scope is where a goal runs.
type scope struct {
	frame *frame
	// at is the goal in the text of frame's clause.
	at  *syntax.Term
	cut *barrier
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

// absorb ends an unwinding that was meant for this barrier.
func (b *barrier) absorb(r unwind) unwind {
	if r == b.level {
		return 0
	}
	return r
}

// unwind is the level of the barrier up to which alternatives are cut away, or 0 to try the next one.
type unwind int

// rest is what follows a goal. It is called once for each solution.
type rest func() unwind

// stop unwinds the whole search.
const stop unwind = -1

func (s *Search) newBarrier() barrier {
	s.levels++
	return barrier{level: unwind(s.levels), doubts: s.doubts}
}

func (s *Search) doubt(c scope) {
	if s.doubts++; c.frame.contested {
		s.forks = max(s.forks, s.call.forks+1)
	}
}

// solve follows each path through a goal. Its caller undoes the bindings.
func (s *Search) solve(goal term, c scope, next rest) unwind {
	if !s.spend() {
		return stop
	}
	if goal.frame == c.frame {
		c.at = goal.Term
	}
	switch arity := len(goal.Args); {
	case goal.Kind == syntax.Variable:
		return s.apply(goal, nil, "", c, next)
	case arity == 2 && goal.Name == ",":
		return s.solve(goal.arg(0), c, func() unwind { return s.solve(goal.arg(1), c, next) })
	case arity == 2 && (goal.Name == ";" || goal.Name == "|"):
		if left := goal.arg(0); left.Is("->", 2) || left.Is("*->", 2) {
			return s.conditional(left, goal.arg(1), c, next)
		}
		return s.disjunction(goal, c, next)
	case arity == 2 && (goal.Name == "->" || goal.Name == "*->"):
		return s.conditional(goal, term{}, c, next)
	case arity == 1 && goal.Name == `\+`:
		return s.negation(goal.arg(0), c, next)
	case arity == 0 && goal.Name == "!":
		return s.cut(c, next)
	}
	return s.apply(goal, nil, "", c, next)
}

func (s *Search) cut(c scope, next rest) unwind {
	unsure := s.doubts > c.cut.doubts
	if r := next(); r != 0 && r != c.cut.level || unsure && c.frame == s.root {
		return r
	}
	if c.cut.unsure = unsure; unsure {
		s.dropped++
	}
	return c.cut.level
}

func (s *Search) disjunction(goal term, c scope, next rest) unwind {
	if s.mustNotFork(c) && s.call.uncertain(s) {
		return s.opaque([]term{goal}, c, next)
	}
	if c.frame != s.root && s.call.uncertain(s) {
		s.forks++
	}
	start := s.mark()
	if r := s.solve(goal.arg(0), c, next); r != 0 {
		return r
	}
	s.undo(start)
	return s.solve(goal.arg(1), c, next)
}

// conditional follows `If -> Then` by the condition's first solution, and otherwise if that may fail.
func (s *Search) conditional(branch, otherwise term, c scope, next rest) unwind {
	start, cut, before := s.mark(), s.newBarrier(), s.gaps
	inner := c
	inner.cut, inner.testing = &cut, true
	solved, sure, givenUp := false, false, false
	r := s.solve(branch.arg(0), inner, func() unwind {
		solved, sure = true, s.doubts == start.doubts && s.gaps == before
		if !sure || branch.Name == "*->" {
			s.dropped++
		}
		if !sure && otherwise.Term != nil {
			if givenUp = s.mustNotFork(c); givenUp {
				return cut.level
			}
			s.forks++
		}
		if r := s.solve(branch.arg(1), c, next); r != 0 {
			return r
		}
		return cut.level
	})
	if r != 0 && r != cut.level {
		return r
	}
	if sure || otherwise.Term == nil {
		return 0
	}
	if s.undo(start); givenUp {
		return s.opaque([]term{branch, otherwise}, c, next)
	}
	if solved || s.gaps != before {
		s.doubts++
		s.forks++
	}
	return s.solve(otherwise, c, next)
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

func (s *Search) proceed(v verdict, c scope, next rest) unwind {
	switch {
	case s.exhausted():
		return stop
	case v == fails:
		return 0
	case v == mayHold:
		s.doubt(c)
	}
	return next()
}

func (s *Search) negation(goal term, c scope, next rest) unwind {
	inner := c
	inner.testing = true
	return s.proceed(s.aside(goal, inner, false).negated(), c, next)
}

// aside follows a goal whose bindings are undone, to its first solution or to all of them.
func (s *Search) aside(goal term, c scope, all bool) (v verdict) {
	start, cut, before := s.mark(), s.newBarrier(), s.gaps
	c.cut = &cut
	s.solve(goal, c, func() unwind {
		if v = mayHold; s.doubts == start.doubts {
			v = holds
		}
		if all {
			return 0
		}
		return cut.level
	})
	if v == fails && s.gaps != before {
		v = mayHold
	}
	s.undo(start)
	s.gaps = before
	return v
}

// metaCall follows the built-ins that call a goal in a way that the search knows.
func (s *Search) metaCall(key program.Key, args []term, c scope, next rest) (r unwind, known bool) {
	switch name, arity := key.Name, key.Arity; {
	case name == "call" && arity > 0:
		return s.enclosed(args[0], args[1:], c, next), true
	case name == "phrase" && arity == 2:
		return s.enclosed(args[0], []term{args[1], emptyList}, c, next), true
	case name == "phrase" && arity == 3:
		return s.enclosed(args[0], args[1:], c, next), true
	case name == "not" && arity == 1:
		return s.negation(args[0], c, next), true
	}
	return 0, false
}

// enclosed calls a closure, in which a cut is local.
func (s *Search) enclosed(closure term, extra []term, c scope, next rest) unwind {
	cut := s.newBarrier()
	c.cut = &cut
	return cut.absorb(s.apply(closure, extra, "", c, next))
}
