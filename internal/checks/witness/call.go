package witness

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// maxClauses is the size past which a predicate is a table, and is not looked into.
	maxClauses = 48
	// These bound the work on one goal of the root clause: with unknown arguments, and with none.
	blindWork, exactWork = 240, 3000
	// revisitWork is the work after which each goal of the root clause gets only one path.
	revisitWork = 1200
	// maxSolutions bounds the solutions of one goal that the rest of the root clause is tried with.
	maxSolutions = 3
)

// callee is what a goal calls. It has clauses if the search can look into it.
type callee struct {
	program.Key
	module  program.ModuleID
	clauses []*program.Clause
	builtin *builtins.Builtin
}

// rootCall is a goal of the root clause while it is being unfolded.
type rootCall struct {
	survey
	// doubts and forks are those of the path when it was called.
	doubts, forks int
	// maxForks and deadline are the forks and the work past which calls are no longer looked into.
	maxForks, deadline int
	// alias is the outermost call in it that fails because two arguments share.
	alias *Witness
}

// uncertain reports whether a choice within the call may depend on an unknown value.
func (r *rootCall) uncertain(s *Search) bool { return r.unknown || s.doubts > r.doubts }

func (s *Search) mustNotFork(c scope) bool {
	return c.frame != s.root && (s.forks >= s.call.maxForks || s.work > s.call.deadline)
}

// site is what all the paths show about one goal of the root clause.
type site struct {
	succeeds bool
	// alias holds if the goal succeeds on no path.
	alias *Witness
}

// apply calls a goal with extra arguments, in the module that it was written in unless another is given.
func (s *Search) apply(goal term, extra []term, module program.ModuleID, c scope, next rest) unwind {
	goal = resolve(goal)
	if isUnbound(goal) {
		return s.raise(program.Key{Name: "call", Arity: len(extra) + 1}, goal.cell(), c)
	}
	if module == "" && goal.frame != nil {
		module = goal.frame.module
	}
	if goal.Is(":", 2) && resolve(goal.arg(0)).Kind == syntax.Atom && module != "" {
		if module = s.names.Qualified(module, resolve(goal.arg(0)).Name); module != "" && !isControl(resolve(goal.arg(1))) {
			if goal.frame == c.frame && goal.Term == c.at {
				c.at = goal.Args[1]
			}
			return s.apply(goal.arg(1), extra, module, c, next)
		}
	}
	if len(extra) == 0 && isControl(goal) {
		cut := s.newBarrier()
		c.cut = &cut
		return cut.absorb(s.solve(goal, c, next))
	}
	var space [6]term
	args := space[:0]
	for i := range goal.Args {
		args = append(args, goal.arg(i))
	}
	args = append(args, extra...)
	if !goal.Callable() || goal.Name == ":" || isControl(goal) {
		return s.opaque(append(args, goal), c, next)
	}
	target := s.lookUp(module, program.Key{Name: goal.Name, Arity: len(args)})
	if target.builtin != nil {
		if r, known := s.metaCall(target.Key, args, c, next); known {
			return r
		}
	}
	if target.Name == "must_be" {
		s.forks += min(s.forks, 1) // in a branch, it is most often there to raise the error
	}
	if c.frame == s.root {
		return s.rootGoal(&target, args, c, next)
	}
	if (s.call.tangled || !s.call.unknown) && target.clauses != nil && !s.probing {
		return s.watchAlias(&target, args, s.survey(args), c, next)
	}
	return s.enter(&target, args, c, next)
}

func isControl(t term) bool { return t.IsControl() || t.Is("!", 0) }

func (s *Search) lookUp(module program.ModuleID, key program.Key) callee {
	target := callee{Key: key, module: preludeModule}
	var p *program.Predicate
	if module == preludeModule {
		target.builtin = builtins.Lookup(key.Name, key.Arity)
	} else if module != "" {
		p, target.builtin = s.names.Meaning(program.PredicateID{Module: module, Key: key})
	}
	switch {
	case p == nil && (target.builtin != nil || module == preludeModule):
		target.clauses = prelude()[key]
	case p != nil && isPlain(p):
		target.clauses, target.module = p.Clauses, p.Module
	}
	return target
}

// isPlain reports whether the clauses in the source are all there is to a predicate.
func isPlain(p *program.Predicate) bool {
	return !p.Dynamic && !p.Multifile && !p.Tabled && !p.Generated && !p.Rewritten && len(p.Clauses) <= maxClauses &&
		!slices.ContainsFunc(p.Clauses, func(c *program.Clause) bool { return c.Matching || c.Conditional })
}

// rootGoal unfolds a goal of the root clause. It goes on with the solutions that may matter later, and then
// with one unknown solution that stands for all the others.
func (s *Search) rootGoal(target *callee, args []term, c scope, next rest) unwind {
	before, again := s.sites[c.at]
	if again && s.work > revisitWork {
		s.dropped++
		s.partial = true
		return 0
	}
	s.sites[c.at], s.goal = before, c.at
	seen := s.survey(args)
	// With nothing unbound or shared to start from, the callee's own search finds all that this one could.
	// But the callee may be there to raise an error, and then ends the one branch that Unbound allows.
	if target.clauses != nil && seen.unbound == 0 && !seen.tangled && s.forks != 1 {
		s.sites[c.at] = site{succeeds: true}
		return s.opaque(args, c, next)
	}
	call := rootCall{survey: seen, doubts: s.doubts, forks: s.forks, maxForks: s.forks + 1, deadline: s.work + exactWork}
	if seen.unknown || s.work > maxWork/2 {
		call.deadline = s.work + blindWork
	}
	if seen.unbound > 1 || seen.tangled {
		call.maxForks += 2 // enough to see two cells of a list filled, or one wrapped round a variable
	}
	s.call = call
	start, dropped, solutions, skipped := s.mark(), s.dropped, 0, false
	filled := seen.tangled && s.repeated(args, (*cell).isUnbound).open != nil
	r := s.watchAlias(target, args, seen, c, func() unwind {
		s.sites[c.at] = site{succeeds: true}
		if s.cycle != nil {
			s.cycle.Certain = s.cycle.Certain && s.forks == start.forks
			s.report(*s.cycle)
			s.cycle = nil
		}
		s.checkRepeat(target.Key, args, filled, start, c)
		if solutions == maxSolutions || s.forks > start.forks && s.survey(args).unbound == 0 {
			skipped = true
			return 0
		}
		solutions++
		inside, droppedInside, work := s.call, s.dropped, s.work
		r := next()
		s.call, s.goal, dropped = inside, c.at, dropped+s.dropped-droppedInside
		s.call.deadline += s.work - work
		return r
	})
	if r != 0 {
		return r
	}
	if skipped || s.dropped > dropped {
		s.undo(start)
		s.sites[c.at], s.dropped = site{succeeds: true}, dropped
		return s.opaque(args, c, next)
	}
	if here := s.sites[c.at]; !here.succeeds && here.alias == nil && s.call.alias != nil {
		s.sites[c.at], s.suspects = site{alias: s.call.alias}, append(s.suspects, c.at)
	}
	return 0
}

// opaque stands for a goal that may fail, or bind its arguments in any way.
func (s *Search) opaque(args []term, c scope, next rest) unwind {
	for _, argument := range args {
		s.blur(argument, unknown)
	}
	return s.proceed(mayHold, c, next)
}

// enter tries each clause that may fit a call.
func (s *Search) enter(target *callee, args []term, c scope, next rest) unwind {
	if target.clauses == nil {
		return s.builtin(target, args, c, next)
	}
	fitting := 0
	for _, clause := range target.clauses {
		if mayFit(clause.Head, args) {
			fitting++
		}
	}
	s.work += len(target.clauses) / 4
	forking := fitting > 1 && s.call.uncertain(s)
	if s.work > s.call.deadline || forking && s.forks >= s.call.maxForks || len(s.frames) > maxFrames/2 {
		return s.opaque(args, c, next)
	}
	if forking {
		s.forks++
	}
	start := s.mark()
	for _, clause := range target.clauses {
		if !mayFit(clause.Head, args) {
			continue
		}
		if s.work > s.call.deadline {
			s.dropped++
			break
		}
		cut := s.newBarrier()
		inner := c
		inner.frame, inner.at, inner.cut = s.newFrame(len(clause.Variables)), clause.Head, &cut
		f := inner.frame
		f.clause, f.module, f.caller, f.call, f.contested = clause, target.module, c.frame, c.at, c.frame.contested || fitting > 1
		switch r := s.resolveWith(target.Key, args, c, inner, next); {
		case r == cut.level && cut.unsure:
			start.doubts++
			start.forks = max(start.forks, s.call.forks+1)
		case r == cut.level:
			return 0
		case r != 0:
			return r
		}
		s.undo(start)
	}
	return 0
}

func mayFit(head *syntax.Term, args []term) bool {
	for i, pattern := range head.Args {
		if pattern.Kind != syntax.Variable && pattern.Kind != syntax.Text {
			if given := resolve(args[i]); given.Kind != syntax.Variable && !sameFunctor(given, term{Term: pattern}) {
				return false
			}
		}
	}
	return true
}

// resolveWith unifies a call at c with the head of the clause at inner, and follows its body.
func (s *Search) resolveWith(key program.Key, args []term, c, inner scope, next rest) unwind {
	clause := inner.frame.clause
	u, handedOut := unifier{verdict: holds}, false
	for i, argument := range args {
		// A head that has handed out none of its variables yet needs no occurs check to take one in.
		pattern := term{clause.Head.Args[i], inner.frame}
		if pattern.Kind == syntax.Variable && pattern.cell().value.Term == nil && !handedOut {
			s.set(pattern.cell(), argument)
			continue
		}
		handedOut = handedOut || len(pattern.Args) > 0
		s.unify(&u, pattern, argument)
	}
	s.noteCycle(u, key, c, clause)
	return s.proceed(u.verdict, inner, func() unwind {
		if clause.Body == nil {
			return next()
		}
		return s.solve(term{clause.Body, inner.frame}, inner, next)
	})
}
