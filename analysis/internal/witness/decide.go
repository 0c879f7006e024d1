package witness

import (
	"cmp"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// comparisons lists, for less, equal and greater, the arithmetic comparisons that hold.
var comparisons = [][]string{{"<", "=<", `=\=`}, {"=<", ">=", "=:="}, {">", ">=", `=\=`}}

func isComparison(name string) bool {
	return slices.ContainsFunc(comparisons, func(holding []string) bool { return slices.Contains(holding, name) })
}

// test decides a built-in that binds nothing, and supposes that it holds where it may.
func (s *search) test(b *builtins.Builtin, args []term) (v verdict, known bool) {
	switch {
	case len(args) == 1 && b.Does(builtins.Tests):
		return s.typeTest(b, resolve(args[0])), true
	case len(args) != 2:
		return v, false
	case b.Name == "==":
		if v = s.same(args[0], args[1]); v == mayHold && (isUnlike(args[0], args[1]) || isUnlike(args[1], args[0]) || !s.mayUnify(args[0], args[1])) {
			v = fails
		}
		return v, true
	case b.Name == `\==`, b.Name == `\=`:
		if v = s.same(args[0], args[1]).negated(); b.Name == `\=` && v == holds || v == mayHold {
			v = s.unifies(args[0], args[1]).negated()
		}
		if v == mayHold {
			s.exclude(args[0], args[1], b.Name == `\=`)
		}
		return v, true
	case isComparison(b.Name):
		x, knownX := s.evaluate(args[0])
		y, knownY := s.evaluate(args[1])
		return verdictOf(slices.Contains(comparisons[cmp.Compare(x.value, y.value)+1], b.Name)), knownX && knownY
	}
	return v, false
}

func (s *search) unifies(a, b term) verdict {
	start, u := s.mark(), unifier{verdict: holds}
	s.unify(&u, a, b)
	s.undo(start)
	return u.verdict
}

func (s *search) mayUnify(a, b term) bool { return s.unifies(a, b) != fails }

func isUnlike(a, b term) bool {
	a, b = resolve(a), resolve(b)
	return a.isVariable() && a.ref().unlike != nil && !b.isVariable() && sameFunctor(a.ref().unlike, b.Tree)
}

// exclude remembers that an unknown term is not some constant. If it does not even unify with it, it is bound.
func (s *search) exclude(a, b term, apart bool) {
	if a, b = resolve(a), resolve(b); b.isVariable() {
		a, b = b, a
	}
	if a.isVariable() && a.ref().is != unbound && !b.isVariable() && !b.isVague() && len(b.Args) == 0 {
		s.change(a.ref()).unlike = b.Tree
		s.learn(a.ref(), pick(apart, bound, unknown))
	}
}

// deny learns what it can from the failure of a simple test.
func (s *search) deny(g *compile.Goal, f *frame) {
	for g.Site == nil && g.Op == compile.And && len(g.Subgoals) == 1 {
		g = g.Subgoals[0]
	}
	if g.Site == nil || g.Site.Callee.Module != "" {
		return
	}
	switch args := f.terms(g.Site); g.Site.Callee.Key {
	case program.Key{Name: "==", Arity: 2}, program.Key{Name: "=", Arity: 2}:
		s.exclude(args[0], args[1], g.Site.Callee.Name == "=")
	case program.Key{Name: "var", Arity: 1}:
		s.narrowTo(args[0], anySort, false, nil)
	case program.Key{Name: "nonvar", Arity: 1}:
		s.forks++ // nothing says that an unknown term is ever unbound
	}
}

func (s *search) typeTest(b *builtins.Builtin, t term) verdict {
	wanted, unsure := b.Arguments[0].Type, t.isVariable() && t.ref().is < bound
	switch {
	case b.Name == "var":
		if unsure && !isUnbound(t) {
			s.forks += 2 // nothing says that an unknown term is ever unbound
			return mayHold
		}
		return verdictOf(unsure)
	case wanted == nil:
		return mayHold
	case isUnbound(t), b.Arguments[0].Effect == builtins.Grounded && s.firstRef(t, unbound) != nil:
		return fails
	}
	// The type of a test such as is_stream/1 only says what else holds if it succeeds.
	sure := !unsure && sortsOf(t)&^sortsOfType(wanted) == 0 && wanted.Name == b.Name && (sortsOf(t)&emptyLists == 0 || b.Name == "atomic" || b.Name == "nonvar")
	if _, end := s.items(t); wanted.Name == "list" {
		sure = end.is(syntax.EmptyList, 0)
		if isUnbound(end) {
			return fails
		}
	}
	if b.Arguments[0].Effect == builtins.Grounded {
		s.eachRef(t, func(c *ref) { sure = sure && c.is == computed })
		s.blur(t, computed)
	}
	if !s.narrow(t, wanted) {
		return fails
	}
	return pick(sure, holds, mayHold)
}

// same decides ==/2.
func (s *store) same(a, b term) verdict {
	a, b = resolve(a), resolve(b)
	switch {
	case a.isVariable() && b.isVariable() && a.ref() == b.ref():
		return holds
	case isUnbound(a) || isUnbound(b):
		return fails
	case a.isVariable() || b.isVariable() || a.isVague() || b.isVague() || !s.spend():
		return mayHold
	case !sameFunctor(a.Tree, b.Tree):
		s.noteMixup(a, b)
		return fails
	}
	v := holds
	for i := 0; i < len(a.Args) && v != fails && a != b; i++ {
		if part := s.same(a.arg(i), b.arg(i)); part != holds {
			v = part
		}
	}
	return v
}

// equation turns a built-in into a unification, if enough is known of its arguments.
func (s *search) equation(key program.Key, args []term) (left, right term, known bool) {
	if key.Arity < 2 {
		return left, right, false
	}
	first, second := resolve(args[0]), resolve(args[1])
	switch key {
	case program.Key{Name: "=", Arity: 2}:
		return first, second, true
	case program.Key{Name: "is", Arity: 2}:
		if n, ok := s.evaluate(second); ok && (n.whole || isUnbound(first)) {
			return first, s.termOf(n), true
		}
	case program.Key{Name: "msort", Arity: 2}, program.Key{Name: "sort", Arity: 2}:
		if sorted, ok := s.sorted(first, key.Name == "sort"); ok {
			return second, s.list(sorted), true
		}
	case program.Key{Name: "length", Arity: 2}:
		items, end := s.items(first)
		if end.is(syntax.EmptyList, 0) {
			return second, integer(len(items)), true
		}
		if n, ok := smallInteger(second); ok && isUnbound(end) && n >= len(items) {
			return end, s.list(make([]term, n-len(items))), true
		}
	case program.Key{Name: "arg", Arity: 3}:
		if n, ok := smallInteger(first); ok && 0 < n && n <= len(second.Args) && !second.isVague() && second.Name != syntax.Dict {
			return second.arg(n - 1), args[2], true
		}
	case program.Key{Name: "functor", Arity: 3}:
		if n, ok := smallInteger(resolve(args[2])); ok && n > 0 && isUnbound(first) && second.Kind == abstract.Atom {
			return first, s.build(second.Name, make([]term, n)...), true
		}
	case program.Key{Name: "=..", Arity: 2}:
		if len(first.Args) > 0 && len(first.Args) <= maxArity && !first.isVague() {
			name := term{Tree: &abstract.Tree{Kind: abstract.Atom, Name: first.Name}}
			return second, s.list(append([]term{name}, first.frame.all(first.Args)...)), true
		}
		if items, end := s.items(second); end.is(syntax.EmptyList, 0) && 1 < len(items) && len(items) <= maxArity && resolve(items[0]).Kind == abstract.Atom {
			return first, s.build(resolve(items[0]).Name, items[1:]...), true
		}
	}
	return left, right, false
}
