package domains_test

import (
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
)

func TestNew(t *testing.T) {
	for _, name := range domains.Names() {
		if domain, err := domains.New(name, domains.Options{}); err != nil || domain.Name() != name {
			t.Errorf("New(%q) = %v, %v", name, domain, err)
		}
	}
	if _, err := domains.New("def", domains.Options{}); err == nil || !strings.Contains(err.Error(), "shlin2, shlin-omega, shlin, sharing") {
		t.Errorf("an unknown name gave the error %v", err)
	}
	for _, bound := range []int{-1, 16} {
		if _, err := domains.New("shlin-omega", domains.Options{Bound: bound}); err == nil || !strings.Contains(err.Error(), "1 to 15") {
			t.Errorf("the bound %d gave the error %v", bound, err)
		}
	}
}

func TestCountsAreExactUpToTheBound(t *testing.T) {
	for bound, want := range map[int]string{1: "x*y", 0: "x*y", 4: "x4y", 15: "x4y"} {
		n := notationWith(t, "shlin-omega", 26, domains.Options{Bound: bound})
		n.expect(n.unify(n.state("x y"), "x=fyyyy"), want)
	}
}

func TestCyclicTerms(t *testing.T) {
	finite, rational := newNotation(t, "shlin2", 26), notationWith(t, "shlin2", 26, domains.Options{Rational: true})
	finite.expect(finite.unify(finite.state("xy xz"), "x=y"), "x*y*")
	rational.expect(rational.unify(rational.state("xy xz"), "x=y"), "x*y* x*y*z*")
	// Where the cycle is certain, the setting does not matter.
	for _, n := range []notation{finite, rational} {
		n.expect(n.unify(n.state("x y"), "x=fxy"), "x* x*y*")
		n.expect(n.unify(n.Fresh(n.state(""), n.set("xyz")), "x=fy", "y=fxz"), "x*y*z")
	}
}

// withUnbound is a state in which the given variables are unbound.
func (n notation) withUnbound(text, letters string) abstract.State {
	s := n.state(text)
	for v := range n.set(letters).All() {
		s = n.AssumeUnbound(s, v)
	}
	return s
}

func (n notation) expectUnbound(s abstract.State, letters string) {
	n.t.Helper()
	if got, want := s.Describe().Unbound, slices.Collect(n.set(letters).All()); !slices.Equal(got, want) {
		n.t.Errorf("in %s the unbound variables are %v, want %v", n.show(s), got, want)
	}
}

func TestUnboundVariablesSharpenUnification(t *testing.T) {
	for _, c := range []struct{ domain, state, unbound, equation, want, stillUnbound string }{
		{"shlin2", "x y", "xy", "x=y", "xy", "xy"},
		{"shlin2", "x y", "xy", "x=fy", "xy", "y"},
		{"shlin2", "x y", "x", "y=x", "xy", ""},
		{"shlin2", "x y", "y", "x=fy", "xy", ""},
		{"shlin2", "xy z", "xyz", "x=y", "xy z", "xyz"},
		{"shlin2", "xa xb y*", "x", "x=y", "a*x*y* b*x*y*", ""},
		{"shlin2", "xwa xwb y*", "w", "x=y", "a*w*x*y* b*w*x*y*", ""},
		{"sharing", "x y z", "x", "x=fyz", "x*y* x*z*", ""},
		{"sharing", "x y z", "", "x=fyz", "x*y* x*z* x*y*z*", ""},
	} {
		n := newNotation(t, c.domain, 26)
		n.expectUnbound(n.expect(n.unify(n.withUnbound(c.state, c.unbound), c.equation), c.want), c.stillUnbound)
	}
}

func TestWhatStaysUnboundInMatching(t *testing.T) {
	n := newNotation(t, "shlin2", 26)
	// a is x itself, b is inside y, and c is apart.
	before := n.withUnbound("ax by c", "abcx")
	n.expectUnbound(n.Match(n.withUnbound("x y", "x"), n.set("xy"), before, nil), "acx")
	n.expectUnbound(n.Match(n.state("x y"), n.set("xy"), before, nil), "c")
}

func TestAssumeUnbound(t *testing.T) {
	n := newNotation(t, "shlin-omega", 26)
	x := n.variable('x')
	n.expect(n.AssumeUnbound(n.state("x2y x*z"), x), "xz")
	for _, text := range []string{"y", "x2y"} {
		if s := n.AssumeUnbound(n.state(text), x); s != nil {
			t.Errorf("x cannot be unbound in %s, but got %s", text, n.show(s))
		}
	}
}

func TestCliquesKeepWhatTheyCan(t *testing.T) {
	const ten = "abcdeghijk"
	for _, name := range domains.Names() {
		n := newNotation(t, name, 26)
		unknown := n.Instantiate(n.Fresh(n.state(""), n.set(ten+"xyz")), n.set(ten))
		if d := unknown.Describe(); len(d.Cliques) != 1 || unknown.Weight() != 4 {
			t.Errorf("%s: an unknown call gave %s", name, n.show(unknown))
		}
		n.expect(n.Forget(unknown, n.set(ten[2:]+"xyz")), "a* b* a*b*")

		bound := n.unify(unknown, "x=fab")
		if s := n.MakeGround(bound, n.set("ab")); !s.Ground(n.variable('x')) || s.Ground(n.variable('c')) {
			t.Errorf("%s: grounding a and b in x = f(a,b) gave %s", name, n.show(s))
		}
		if s := n.Match(n.state(""), n.set("x"), bound, nil); !s.Ground(n.variable('a')) || !s.Ground(n.variable('b')) {
			t.Errorf("%s: an exit that grounds x = f(a,b) gave %s", name, n.show(s))
		}

		exit := n.state("ab c")
		n.expect(n.Forget(n.Match(exit, n.set("abc"), unknown, nil), n.set(ten[3:]+"xyz")), n.show(exit))
		if n.TakeWidened() {
			t.Errorf("%s: the budget cost nothing, but the flag is set", name)
		}
	}
}

func TestWideningFoldsOnlyTheOffendingVariables(t *testing.T) {
	n := newNotation(t, "shlin2", 26)
	// One variable of x* may meet any of the twelve others, and one variable of x just one.
	s := n.unify(n.state("x* wx a b c d e g h i j k l m uv z2"), "x=fabcdeghijklm")
	if !n.TakeWidened() || n.TakeWidened() {
		t.Error("the flag is not set just once")
	}
	if s.Weight() > 16 {
		t.Errorf("the weight is %d", s.Weight())
	}
	n.expect(n.Forget(s, n.set("abcdeghijklmwx")), "uv z*")
	if !n.MakeGround(s, n.set("x")).Ground(n.variable('a')) {
		t.Error("a no longer depends on x")
	}
}

func TestOperatorsReturnTheirArgumentWhenNothingChanges(t *testing.T) {
	n := newNotation(t, "shlin2", 26)
	s := n.state("xy z*")
	for name, got := range map[string]abstract.State{
		"MakeGround":  n.MakeGround(s, n.set("a")),
		"Forget":      n.Forget(s, n.set("a")),
		"Unify":       n.unify(s, "a=fb", "x=x"),
		"Match":       n.Match(n.state("x"), n.set("x"), s, nil),
		"Join":        n.Join(s, n.state("z")),
		"Instantiate": n.Instantiate(s, n.set("z")),
		"Limit":       n.Limit(s, 1),
	} {
		if got != s {
			t.Errorf("%s returned another state, %s", name, n.show(got))
		}
	}
}

// The exact count of z takes the search for multisets, while x, once unbound, has any count.
func TestMatchingExactCountsBesideAnUnboundVariable(t *testing.T) {
	n := newNotation(t, "shlin-omega", 26)
	n.expect(n.Match(n.state("x*z2"), n.set("xz"), n.withUnbound("x xy z", "x"), nil), "x*z2 x*y*z2")
}
