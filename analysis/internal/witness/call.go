package witness

import (
	"cmp"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
)

const (
	// maxClauses is the size past which a predicate is a table, and is not looked into.
	maxClauses = 48
	// These bound the work on one goal of the root clause: with unknown arguments, and with none.
	blindWork, exactWork = 240, 3000
	// maxBlindDepth bounds the procedures that such a goal is followed through, one inside the other, if it has unknown arguments.
	maxBlindDepth = 12
	// revisitWork is the work after which each goal of the root clause gets only one path.
	revisitWork = 1200
	// maxSolutions bounds the solutions of one goal that the rest of the root clause is tried with.
	// There may be more while no choice has depended on an unknown value.
	maxSolutions, maxExactSolutions = 3, 16
)

// callee is a goal of the source that calls a procedure, a built-in, or something unknown.
type callee struct {
	*compile.Goal
	builtin *builtins.Builtin
	// procedure is set if the call has the answers of some clauses.
	procedure *compile.Procedure
}

// rootCall is a goal of the root clause while it is being unfolded.
type rootCall struct {
	survey
	// doubts and forks are those of the path when it was called.
	doubts, forks int
	// maxForks and deadline are the forks and the work past which calls are no longer looked into.
	maxForks, deadline int
	// wraps is set if it runs goals of the root clause, and blind if it does not and has unknown arguments.
	wraps, blind bool
	// alias is the outermost call in it that fails because two arguments share.
	alias *facts.Witness
	// mistype is an error in it that the choices of the root clause lead to.
	mistype *facts.Witness
	// failure is the goal in it that has failed after most progress. It is testing if its own failure is an answer.
	failure  *facts.Witness
	progress int
	testing  bool
}

// uncertain reports whether a choice within the call may depend on an unknown value.
func (r *rootCall) uncertain(s *search) bool { return r.unknown || s.doubts > r.doubts }

func (s *search) mustNotFork(c scope) bool {
	return !c.frame.own && (s.forks >= c.call.maxForks || s.work > c.call.deadline)
}

// written follows a goal of the source.
func (s *search) written(g *compile.Goal, c scope, next rest) unwind {
	target, args := callee{Goal: g}, c.frame.terms(g.Site)
	switch key := g.Site.Callee.Key; g.Site.Kind {
	case facts.Call:
		target.procedure = g.Called()
	case facts.Builtin, facts.Unify, facts.Negation:
		if target.builtin = builtins.Lookup(key.Name, key.Arity); g.Site.Kind == facts.Builtin {
			target.procedure = s.definition(key)
		}
	}
	if c.frame.own {
		return s.rootGoal(target, args, c, next)
	}
	if (c.call.tangled || !c.call.unknown) && target.procedure != nil && !s.probing {
		return s.watchAlias(target, args, s.survey(args), c, next)
	}
	return s.watchFailure(target, args, c, next)
}

func (s *search) definition(key program.Key) *compile.Procedure {
	p := s.linker.Definition(key)
	if p != nil {
		s.linker.Link(p)
	}
	return p
}

func (s *search) call(target callee, args []term, c scope, next rest) unwind {
	switch {
	case target.builtin != nil:
		return s.builtin(target, args, c, next)
	case target.procedure != nil:
		return s.enter(target.procedure, args, c, next)
	case target.Site.Kind == facts.Variable && target.Site.Callee.Name == "call" && isUnbound(args[0]):
		return s.raise(target.Site.Callee.Key, resolve(args[0]).ref(), c)
	}
	return s.opaque(args, c, next)
}

// clausesOf lists the clauses of a procedure if they are all there is to it, and worth looking into.
func (s *search) clausesOf(p *compile.Procedure) (clauses []*compile.Clause) {
	if i := slices.IndexFunc(s.read, func(r reading) bool { return r.procedure == p }); i >= 0 {
		return pick(s.read[i].plain, p.Clauses, nil)
	}
	source := s.linker.Source(p)
	plain := len(p.Clauses) <= maxClauses && !slices.ContainsFunc(p.Clauses, func(c *compile.Clause) bool { return c.Body == nil || c.Hash == 0 || c.Matching })
	if plain && !p.IsLifted() {
		plain = source != nil && !source.Tabled && len(source.Clauses) <= maxClauses && (p.Kind != facts.Library || p.Specialised()) &&
			!slices.ContainsFunc(source.Clauses, func(c *program.Clause) bool { return c.Conditional })
	}
	s.read = append(s.read, reading{p, p.Clauses, plain, p.MayAssign()})
	return pick(plain, p.Clauses, nil)
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func (s *search) outcomeOf(site *compile.Site) (o *outcome, again bool) {
	for _, o := range slices.Backward(s.outcomes) {
		if o.site == site {
			return o, true
		}
	}
	s.outcomes = append(s.outcomes, &outcome{site: site})
	return s.outcomes[len(s.outcomes)-1], false
}

// rootGoal unfolds a goal of the root clause. It goes on with the solutions that may matter later, and then
// with one unknown solution that stands for all the others.
func (s *search) rootGoal(target callee, args []term, c scope, next rest) unwind {
	o, again := s.outcomeOf(c.at)
	if again && s.work > pick(s.forks == 0 && len(s.root.clause.Head) == 0, maxWork/2, revisitWork) {
		s.dropped++
		s.partial = true
		return 0
	}
	if work := s.work; s.blaming {
		o.computed = o.computed || slices.ContainsFunc(args, s.isComputed)
		s.work = work
	}
	seen := s.survey(args)
	call := &rootCall{survey: seen, doubts: s.doubts, forks: s.forks, maxForks: s.forks + 1, deadline: s.work + exactWork, testing: c.testing}
	call.wraps = runsGoals(target.builtin) || target.procedure != nil && target.procedure.Specialised()
	if len(s.root.clause.Head) == 0 {
		call.deadline += 2 * exactWork // such a clause is often the one place that has all the data
	}
	if call.blind = seen.unknown && !call.wraps; call.blind || s.work > maxWork/2 {
		call.deadline = s.work + blindWork
	}
	if seen.unbound > 1 || seen.tangled || call.wraps {
		call.maxForks += 2 // enough to see two cells of a list filled, or one wrapped round a variable
	}
	// With nothing known to start from, the callee's own search finds all that this one could.
	// But the callee may be there to raise an error, and then ends the one branch that a Lack allows.
	if target.Site.Kind == facts.Call && !call.wraps && seen.unbound == 0 && !seen.tangled && s.forks != 1 && !s.sampling && !slices.ContainsFunc(args, isTelling) {
		call.deadline = -1
	}
	outer := s.goal
	o.outer = outer
	c.call, s.goal = call, c.at
	start, dropped, solutions, skipped := s.mark(), s.dropped, 0, false
	stopped := s.raised + s.meant
	filled := seen.tangled && s.repeated(args, (*ref).isUnbound).open != nil
	proceed := func() unwind {
		o.succeeds, s.goal = true, outer
		droppedInside, work := s.dropped, s.work
		r := next()
		s.goal, dropped = c.at, dropped+s.dropped-droppedInside
		call.deadline += s.work - work
		return r
	}
	r := s.watchAlias(target, args, seen, c, func() unwind {
		if s.cycle != nil {
			s.cycle.Certain = s.cycle.Certain && s.forks == start.forks
			s.report(*s.cycle)
			s.cycle = nil
		}
		s.checkRepeat(args, filled, start, c)
		if solutions >= pick(s.forks == 0 && !seen.unknown, maxExactSolutions, maxSolutions) || s.forks > start.forks && !s.sampling && !s.unlabelled && (target.procedure != nil || call.wraps) && s.survey(args).unbound == 0 {
			skipped = true
			return 0
		}
		solutions++
		return proceed()
	})
	if r == 0 && (skipped || s.dropped > dropped) {
		s.undo(start)
		s.dropped = dropped
		r = s.unknownSolution(target, args, c, proceed)
	}
	s.goal = outer
	o.alias, o.mistype, o.failure = cmp.Or(o.alias, call.alias), cmp.Or(o.mistype, call.mistype), cmp.Or(o.failure, call.failure)
	o.open, o.testing = o.open || s.raised+s.meant > stopped, o.testing || c.mayBeMeantToFail()
	return r
}

// isTelling reports whether a callee may learn anything from an argument.
func isTelling(argument term) bool {
	t := resolve(argument)
	return !t.isVariable() && !t.isVague() || t.isVariable() && t.ref().why != facts.NoReason
}

func (s *search) unknownSolution(target callee, args []term, c scope, next rest) unwind {
	if target.builtin != nil {
		return s.byCatalogue(target.builtin, args, c, next)
	}
	return s.opaque(args, c, next)
}

// opaque stands for a goal that may fail, or bind its arguments in any way.
func (s *search) opaque(args []term, c scope, next rest) unwind {
	for _, argument := range args {
		s.blur(argument, unknown)
	}
	s.unlabelled = false
	return s.proceed(mayHold, c, next)
}

// enter tries each clause that may fit a call.
func (s *search) enter(p *compile.Procedure, args []term, c scope, next rest) unwind {
	clauses, fitting := s.clausesOf(p), 0
	if p.MayAssign() && !p.Specialised() && slices.ContainsFunc(args, func(t term) bool { return len(resolve(t).Args) > 0 }) {
		s.work = maxWork + 1 // no term is known any more
		return stop
	}
	for _, clause := range clauses {
		if mayFit(clause, args) {
			fitting++
		}
	}
	s.work += len(clauses) / 4
	forking := fitting > 1 && c.call.uncertain(s)
	depth := c.frame.depthOf(p)
	if clauses == nil || s.work > c.call.deadline || forking && s.forks >= c.call.maxForks || len(s.frames) > maxFrames/2 || c.call.blind && depth > maxBlindDepth {
		return s.opaque(args, c, next)
	}
	if forking {
		if s.forks++; c.call.wraps && p.Kind != facts.Source {
			s.branches++
		}
	}
	start := s.mark()
	for _, clause := range clauses {
		if !mayFit(clause, args) {
			continue
		}
		if s.work > c.call.deadline {
			s.dropped++
			break
		}
		cut, inner := s.newBarrier(), c
		inner.frame, inner.at, inner.cut = s.newVariables(clause.Size), nil, &cut
		f := inner.frame
		f.procedure, f.clause, f.caller, f.call, f.depth = p, clause, c.frame, c.at, depth
		f.own = p.HoldsGoals() && clause.Hash == s.root.clause.Hash && c.call.wraps
		f.contested = !f.own && (c.frame.contested || fitting > 1)
		switch r := s.resolveWith(args, c, inner, next); {
		case r == cut.level && cut.unsure:
			start.doubts++
			start.forks = max(start.forks, c.call.forks+1)
		case r == cut.level:
			return 0
		case r != 0:
			return r
		}
		s.undo(start)
	}
	return 0
}

func mayFit(clause *compile.Clause, args []term) bool {
	for i, argument := range clause.Head {
		if argument.Exact != nil {
			given, pattern := resolve(args[i]), term{Tree: argument.Exact}
			if !given.isVariable() && !given.isVague() && !pattern.isVague() && !sameFunctor(given.Tree, pattern.Tree) {
				return false
			}
		}
	}
	return true
}

// resolveWith unifies a call at c with the head of the clause at inner, and follows its body.
func (s *search) resolveWith(args []term, c, inner scope, next rest) unwind {
	f := inner.frame
	u, handedOut := unifier{verdict: holds}, false
	for i, argument := range args {
		// A head that has handed out none of its variables yet needs no occurs check to take one in.
		pattern := term{f.clause.Head[i], f}
		if pattern.Kind == abstract.Variable && pattern.ref().value.Tree == nil && !handedOut {
			s.set(pattern.ref(), argument)
			continue
		}
		handedOut = handedOut || len(pattern.Args) > 0
		s.mixup = mixup{}
		s.unify(&u, pattern, argument)
		s.reportMixup(c, f, i)
	}
	if f.own {
		// The variables that only this goal has first occur now. Binding them to its own is no goal's doing.
		for i := range f.refs {
			if f.refs[i].value.Tree != nil {
				f.refs[i].by = nil
			}
		}
		s.eachRef(args[0], func(v *ref) {
			if v.private {
				s.change(v)
				v.private, v.born = false, int32(s.forks+s.ends)
			}
		})
	}
	s.noteCycle(u, f.procedure.Predicate.Key, c, f)
	return s.proceed(u.verdict, inner, func() unwind {
		return s.solve(f.clause.Body, inner, func() unwind {
			s.noteLeft(args, f)
			return next()
		})
	})
}
