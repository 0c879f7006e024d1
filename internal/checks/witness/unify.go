package witness

import (
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// unifier is the outcome of a unification so far.
type unifier struct {
	verdict verdict
	// loop is a variable that met a term that contains it, and was is what was known of it.
	loop *cell
	was  knowledge
}

func (s *store) unify(u *unifier, a, b term) {
	for u.verdict != fails && s.spend() {
		a, b = resolve(a), resolve(b)
		if b.Kind == syntax.Variable && (a.Kind != syntax.Variable || yields(b.cell(), a.cell())) {
			a, b = b, a
		}
		switch {
		case a.Kind == syntax.Variable:
			s.bind(u, a.cell(), b)
		case !sameFunctor(a, b):
			u.verdict = fails
		case len(a.Args) > 0 && a != b:
			last := len(a.Args) - 1
			for i := range last {
				s.unify(u, a.arg(i), b.arg(i))
			}
			a, b = a.arg(last), b.arg(last)
			continue
		}
		return
	}
}

// yields reports whether a is the one to bind to b: less is known of it, or it is the younger.
func yields(a, b *cell) bool { return a.is < b.is || a.is == b.is && a.age > b.age }

func (s *store) bind(u *unifier, c *cell, value term) {
	if value.Kind == syntax.Variable && value.cell() == c {
		return
	}
	loops, inherited := false, c.is
	if inherited == unknown {
		inherited = offered
	}
	s.eachCell(value, func(inner *cell) {
		loops = loops || inner == c
		s.learn(inner, inherited)
	})
	if c.is != unbound {
		u.verdict = mayHold
	}
	if loops {
		// The term stays finite, as an unknown one.
		u.loop, u.was = c, c.is
		s.learn(c, unknown)
		return
	}
	s.set(c, value)
}

// noteCycle remembers a cyclic binding by the goal at c, or by the head of the clause that it enters.
func (s *Search) noteCycle(u unifier, callee program.Key, c scope, entered *program.Clause) {
	if u.loop == nil || u.verdict == fails || u.was == computed || s.cycle != nil && !s.cycle.IfUnbound || s.probing || s.exhausted() {
		return
	}
	w := s.witness(Cycle, c, callee, u.loop)
	// An unknown term most likely has a value, which fails this clause and fits another.
	w.IfUnbound = u.was != unbound && (s.forks > s.call.forks || c.frame.contested || entered != nil && c.testing)
	if entered != nil && entered.Path != "" && c.frame.clause.Path != "" {
		w.Entered = entered
	}
	// What the root clause does by itself is wrong in whichever of its branches it stands.
	w.Certain = w.Certain || c.frame == s.root && s.forks == s.call.forks && w.Maker == nil && !w.Documented
	w.Certain = w.Certain && !w.IfUnbound
	s.cycle = &w
}
