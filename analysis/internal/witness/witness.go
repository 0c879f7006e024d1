// Package witness looks for paths through a compiled clause, and the clauses that it calls, on which a bug shows.
//
// The search is symbolic: the clause's arguments are unknown terms, it follows unifications and simple tests for
// a bounded number of steps, and any other goal only makes its arguments unknown. No goal has an effect, and
// the bounds count work, so results are repeatable.
package witness

import (
	"cmp"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// gaps counts the paths that ended without failing. With any of them, a failure proves nothing.
type gaps struct {
	// dropped counts those that were given up, and raised those that end in an exception.
	dropped, raised int
}

// search keeps its memory from one clause to the next, and is for one goroutine.
type search struct {
	store
	path
	gaps
	linker *compile.Linker
	read   []reading
	root   *frame
	// outcomes has an element for each goal of the root clause that was reached.
	outcomes []*outcome
	found    []facts.Witness
	// ends counts the paths that have ended, after which a real run need not try the others.
	ends int
	// partial is set if the root clause itself has paths that were not followed.
	partial bool
	// probing is set while a changed call is tried out, on which nothing is reported.
	probing bool
	// blaming is set in the search for the cause of a failure, and sampling in that for a call with two answers.
	blaming, sampling bool
	// meant counts the failures that a clause has asked for.
	meant int
	// undone lists the variables whose bindings a negation or the like has undone.
	undone     []*ref
	collecting *answers
	outputs    uint64
	levels     int
}

// outcome is what all the paths show about one goal of the root clause.
type outcome struct {
	// outer is the goal of the root clause that runs it, if one does.
	site, outer *compile.Site
	succeeds    bool
	// open is set if some path raises an error or is meant to fail, and testing if the goal's failure is an answer.
	open, testing bool
	// computed is set if an earlier call has given it a value.
	computed bool
	// These hold if the goal succeeds on no path.
	alias, mistype, failure *facts.Witness
}

// start makes the root clause ready. The arguments with a bit in outputs are unbound.
func (s *search) start(root *compile.Procedure, clause *compile.Clause, outputs uint64) {
	s.store.reset()
	*s = search{store: s.store, linker: s.linker, read: s.read, outcomes: s.outcomes[:0], undone: s.undone[:0], outputs: outputs}
	s.root = s.newFrame(clause.Size)
	s.root.procedure, s.root.clause, s.root.own = root, clause, true
	for i, argument := range clause.Head {
		if outputs>>i&1 == 0 {
			s.blur(term{argument, s.root}, unknown)
		}
	}
}

// follow takes each path through the root clause, and calls atExit at its end.
func (s *search) follow(atExit func()) {
	cut := s.newBarrier()
	s.solve(s.root.clause.Body, scope{frame: s.root, cut: &cut, call: &rootCall{}}, func() unwind {
		atExit()
		s.ends++
		return 0
	})
}

func (s *search) run(root *compile.Procedure, clause *compile.Clause, outputs uint64) []facts.Witness {
	s.start(root, clause, outputs)
	s.follow(func() {
		s.checkHead()
		s.checkOutputs()
	})
	for _, o := range s.outcomes {
		if w := cmp.Or(o.alias, o.mistype); !s.partial && !s.exhausted() && !o.succeeds && w != nil {
			s.report(*w)
		}
	}
	found := s.found
	return append(found, s.failures(root, clause)...)
}

// report keeps the best witness of each kind for each goal.
func (s *search) report(w facts.Witness) {
	if len(w.Places) == 0 || s.probing {
		return
	}
	i := slices.IndexFunc(s.found, func(old facts.Witness) bool {
		return old.Kind == w.Kind && old.Places[0].Goal == w.Places[0].Goal && old.Places[0].Clause == w.Places[0].Clause
	})
	if i < 0 {
		s.found = append(s.found, w)
	} else if w.Certain && !s.found[i].Certain || !w.IfUnbound && s.found[i].IfUnbound {
		s.found[i] = w
	}
}

// isSure reports whether every run that gets to where a variable first occurs goes on along this path.
// The root clause may have taken one branch before that: after a second choice, the two may exclude each other.
func (s *search) isSure(c *ref) bool {
	return int(c.born) == s.forks+s.ends && s.forks == s.branches && s.forks <= 1
}

func (f *frame) place(at *compile.Site) facts.Place {
	place := facts.Place{Predicate: f.procedure.Predicate, Clause: f.clause.Hash, Index: f.clause.Index, Goal: f.clause.HeadID}
	if at != nil {
		place.Goal = at.ID
	}
	return place
}

// witness describes the path that leads to the goal at c, where target is the culprit if that is a variable.
func (s *search) witness(kind facts.WitnessKind, c scope, callee program.Key, target *ref) facts.Witness {
	w := facts.Witness{Kind: kind, Callee: callee, Certain: target != nil && s.isSure(target), Maker: -1}
	if target != nil && target.why != facts.NoReason {
		w.Reason, w.Source = target.why, target.frame.place(target.at)
		w.Source.Leads, _ = s.leadsTo(target, target.frame, target.frame.terms(target.at))
		w.Certain = w.Certain && w.Reason != facts.Constrained
	}
	var lifted *compile.Clause
	for f, at := c.frame, c.at; f != nil; f, at = f.caller, f.call {
		// The calls that run a lifted goal add nothing to that goal's place.
		if lifted != nil && !f.procedure.IsLifted() && lifted.Hash == f.clause.Hash {
			lifted = nil
		} else if f.isWritten() && lifted == nil {
			if w.Places == nil && f != c.frame && at != nil {
				w.Callee = at.Callee.Key
			}
			place := f.place(at)
			place.Leads, w.Maker = s.leadsTo(target, f, f.terms(at))
			w.Places = append(w.Places, place)
		}
		if f.procedure.HoldsGoals() && lifted == nil {
			lifted = f.clause
		}
		if (kind == facts.Lack || kind == facts.Unset) && f == target.owner && w.Places != nil {
			break
		}
	}
	if s.outputs != 0 && target != nil && target.owner == s.root && slices.ContainsFunc(s.root.terms(nil), func(t term) bool { return s.route(t, target).found }) {
		w.Documented, w.Certain = true, false
	}
	return w
}

// leadsTo finds the variables in some terms of f whose values hold target, and the goal of the root clause
// that last bound something on the way there.
func (s *search) leadsTo(target *ref, f *frame, terms []term) (leads []facts.Lead, maker int32) {
	var effects []facts.Lead
	var latest route
	for _, t := range terms {
		t.EachVariable(func(v int) {
			c := &f.refs[v]
			r := s.route(c.variable(), target)
			lead := facts.Lead{Variable: v, Inside: resolve(c.variable()).Kind != abstract.Variable}
			switch {
			case !r.found || slices.Contains(leads, lead):
			case f.own && c.value.Tree != nil && c.by == s.goal:
				effects = append(effects, lead) // what the goal has only just bound is named for want of a cause
			default:
				leads, latest = append(leads, lead), latest.orLater(r)
			}
		})
	}
	if leads == nil {
		leads = slices.Compact(effects)
	}
	return leads, latest.maker()
}
