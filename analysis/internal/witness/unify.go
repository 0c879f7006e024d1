package witness

import (
	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// unifier is the outcome of a unification so far.
type unifier struct {
	verdict verdict
	// loop is a variable that met a term that contains it, and was is what was known of it.
	loop *ref
	was  knowledge
}

func (s *store) unify(u *unifier, a, b term) {
	for u.verdict != fails && s.spend() {
		a, b = resolve(a), resolve(b)
		if b.isVariable() && (!a.isVariable() || yields(b.ref(), a.ref())) {
			a, b = b, a
		}
		switch {
		case (a.isVague() || b.isVague()) && !(compile.IsClosure(a.Tree) && sameFunctor(a.Tree, b.Tree)):
			u.verdict = mayHold
			s.blurBeside(a, b)
			s.blurBeside(b, a)
		case a.isVariable():
			s.bind(u, a.ref(), b)
		case !sameFunctor(a.Tree, b.Tree):
			u.verdict = fails
			s.noteMixup(a, b)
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

// blurBeside gives t what it gets from a unification that cannot be followed.
func (s *store) blurBeside(t, other term) {
	switch {
	case other.isVague() && len(other.Args) == 0:
		s.blur(t, computed)
	case t.isVariable():
		s.learn(t.ref(), bound)
	default:
		s.blur(t, unknown)
	}
}

// yields reports whether a is the one to bind to b: less is known of it, or it is the younger.
func yields(a, b *ref) bool { return a.is < b.is || a.is == b.is && a.age > b.age }

func (s *store) bind(u *unifier, c *ref, value term) {
	if value.isVariable() && value.ref() == c {
		return
	}
	if c.is != unbound {
		s.noteMixup(c.variable(), value)
		s.unlabelled = s.unlabelled && c.why != facts.Constrained
		if u.verdict = mayHold; !s.admits(c, value) {
			u.verdict = fails
			return
		}
	}
	loops, inherited := false, c.is
	if inherited == unknown || inherited == bound {
		inherited = offered
	}
	s.eachRef(value, func(inner *ref) {
		loops = loops || inner == c
		s.learn(inner, inherited)
	})
	if loops {
		// The term stays finite, as an unknown one.
		u.loop, u.was = c, c.is
		s.learn(c, unknown)
		return
	}
	s.set(c, value)
}

// equate unifies two terms as the goal at c.
func (s *search) equate(left, right term, callee program.Key, c scope, next rest) unwind {
	u := unifier{verdict: holds}
	s.mixup = mixup{}
	s.unify(&u, left, right)
	s.noteCycle(u, callee, c, nil)
	s.reportMixup(c, nil, 0)
	return s.proceed(u.verdict, c, next)
}

// noteCycle remembers a cyclic binding by the goal at c, or by the head of the clause that it enters.
func (s *search) noteCycle(u unifier, callee program.Key, c scope, entered *frame) {
	if u.loop == nil || u.verdict == fails || u.was == computed || s.cycle != nil && !s.cycle.IfUnbound || s.probing || s.exhausted() {
		return
	}
	w := s.witness(facts.Loop, c, callee, u.loop)
	// An unknown term most likely has a value, which fails this clause and fits another.
	w.IfUnbound = u.was != unbound && (s.forks > c.call.forks || c.frame.contested || entered != nil && c.testing)
	if entered != nil && entered.isWritten() && c.frame.isWritten() {
		w.Entered = []facts.Place{entered.place(nil)}
	}
	// What the root clause does by itself is wrong in whichever of its branches it stands.
	w.Certain = (w.Certain || c.frame.own && s.forks == c.call.forks && w.Maker < 0 && !w.Documented) && !w.IfUnbound
	s.cycle = &w
}

func sameFunctor(a, b *abstract.Tree) bool {
	return a.Name == b.Name && a.Kind == b.Kind && len(a.Args) == len(b.Args)
}

// route is the way from a term to a variable in it.
type route struct {
	found bool
	// by and time are those of the latest binding on the way that an earlier goal made.
	by   *compile.Site
	time int32
	// tail is set if the variable is the open end of a list.
	tail bool
}

func (r route) orLater(other route) route {
	if other.found && other.time > r.time {
		return other
	}
	return r
}

func (r route) maker() int32 {
	if r.by == nil {
		return -1
	}
	return r.by.ID
}

func (s *store) route(t term, target *ref) (r route) {
	if !s.spend() {
		return r
	}
	if t.isVariable() {
		c := t.ref()
		if c == target || c.value.Tree == nil {
			return route{found: c == target}
		}
		if r = s.route(c.value, target); r.found && c.time > r.time && c.by != s.goal && c.by != nil {
			r.by, r.time = c.by, c.time
		}
		return r
	}
	for i := range t.Args {
		if r = s.route(t.arg(i), target); r.found {
			r.tail = r.tail || i == 1 && t.Name == syntax.ListCell && resolve(t.arg(1)).isVariable()
			break
		}
	}
	return r
}
