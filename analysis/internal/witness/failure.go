package witness

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/facts"
)

// maxUnmatched bounds the heads that a failure names.
const maxUnmatched = 4

// fails reports whether the goal has been seen to fail on every path, and not because it says so.
func (o *outcome) fails() bool { return !o.succeeds && !o.open && o.alias == nil }

// watchFailure follows a goal. In the search for what to blame, it keeps the goal that failed after most progress.
func (s *search) watchFailure(target callee, args []term, c scope, next rest) unwind {
	if !s.blaming || s.probing || !c.frame.isWritten() || c.testing != c.call.testing {
		return s.call(target, args, c, next)
	}
	start, solved, blamed, progress := s.mark(), false, c.call.failure, c.call.progress
	r := s.call(target, args, c, func() unwind {
		solved, c.call.failure, c.call.progress = true, blamed, progress
		return next()
	})
	if s.undo(start); solved || c.call.failure != nil && start.frames+start.trail <= c.call.progress {
		return r
	}
	work := s.work
	w := s.witness(facts.Failure, c, target.Site.Callee.Key, nil)
	for _, argument := range args {
		w.Values = append(w.Values, s.describe(argument))
	}
	if p := target.procedure; p != nil && p.Kind == facts.Source {
		for _, clause := range p.Clauses[:min(len(p.Clauses), maxUnmatched)] {
			w.Entered = append(w.Entered, (&frame{procedure: p, clause: clause}).place(nil))
		}
		for i, argument := range args {
			if !slices.ContainsFunc(p.Clauses, func(c *compile.Clause) bool {
				return c.Body == nil || !clashes(c.Head[i].Exact, resolve(argument).Tree)
			}) {
				noteBuilt(&w, argument)
			}
		}
	}
	w.Certain, s.work = true, work
	c.call.failure, c.call.progress = &w, start.frames+start.trail
	return r
}

// isComputed reports whether a call of one of the program's predicates has bound something in t.
func (s *store) isComputed(t term) bool {
	if t.isVariable() {
		c := t.ref()
		return c.by != nil && c.by.Kind == facts.Call || c.value.Tree != nil && s.spend() && s.isComputed(c.value)
	}
	return slices.ContainsFunc(t.frame.all(t.Args), s.isComputed)
}

// mayBeMeantToFail reports whether a clause of the program's own runs the goal at c, and has another to go on with.
func (c scope) mayBeMeantToFail() bool {
	for f := c.frame; f != nil; f = f.caller {
		if f.contested && f.isWritten() {
			return true
		}
	}
	return c.testing
}

// failures searches a clause again if one of its goals never succeeds, to find the goal inside it that is to blame.
func (s *search) failures(root *compile.Procedure, clause *compile.Clause) (found []facts.Witness) {
	if s.partial || s.exhausted() || !slices.ContainsFunc(s.outcomes, (*outcome).fails) {
		return nil
	}
	// A caller need not keep to the mode line.
	s.start(root, clause, 0)
	s.blaming = true
	s.follow(func() {})
	for _, o := range s.outcomes {
		runs := func(inner *outcome) bool { return inner.outer == o.site && inner.fails() }
		if o.fails() && !slices.ContainsFunc(s.outcomes, runs) && o.failure != nil && !s.pruned && !s.partial && !s.exhausted() {
			o.failure.Testing, o.failure.Computed = o.testing, o.computed
			found = append(found, *o.failure)
		}
	}
	return found
}

// withoutEchoes leaves out each witness whose path leads through a goal that goes wrong whoever calls it.
func withoutEchoes(found []facts.Witness, wrong map[goalID]bool) []facts.Witness {
	return slices.DeleteFunc(slices.Clone(found), func(w facts.Witness) bool {
		return isAboutValues(w) && slices.ContainsFunc(w.Places[:len(w.Places)-1], func(at facts.Place) bool {
			return wrong[idOf(at)] && idOf(at) != idOf(w.Places[len(w.Places)-1])
		})
	})
}

func isAboutValues(w facts.Witness) bool {
	return w.Kind == facts.Failure || w.Kind == facts.Mistype || w.Kind == facts.Mixup || w.Kind == facts.Misprint
}

// goalID is a place, whatever variables lead there.
type goalID struct {
	clause uint64
	goal   int32
}

func idOf(at facts.Place) goalID { return goalID{at.Clause, at.Goal} }
