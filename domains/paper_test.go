package domains_test

import (
	"testing"

	"prolog-shlsp/internal/abstract"
)

// The examples are those of Amato and Scozzari, "Optimal matching for sharing and linearity analysis".

func (n notation) expect(got abstract.State, want string) abstract.State {
	n.t.Helper()
	if n.show(got) != canonical(want) {
		n.t.Errorf("got %q, want %q", n.show(got), canonical(want))
	}
	return got
}

// substitution abstracts the given bindings, by applying them to distinct variables and keeping those of u.
func (n notation) substitution(u string, equations ...string) abstract.State {
	const all = "abcdefghijklmnopqrstuvwxyz"
	fresh := n.Fresh(n.state(""), n.set(all))
	return n.ForgetUnbound(n.Unify(fresh, n.bindings(equations...), n.set(all).Minus(n.set(u))), n.set(u))
}

func TestPaperAbstractions(t *testing.T) {
	// The letters a to i, without f, are the paper's w1 to w8.
	for name, want := range map[string][4]string{
		"shlin-omega": {"x2y xz2 w", "x2 xz", "uv ux vx2 x", "uv uxz vx2 x2"},
		"shlin2":      {"x*y xz* w", "x* xz", "uv ux vx* x", "uv uxz vx* x*"},
		"shlin":       {"x*y x*z* w", "x* x*z", "uv ux* vx* x*", "uv ux*z vx* x*"},
	} {
		n := newNotation(t, name, 26)
		n.expect(n.substitution("wxyz", "x=fyuy", "z=fuu", "v=u"), want[0])
		n.expect(n.substitution("xyz", "x=fabbcc", "y=f", "z=fa"), want[1])
		n.expect(n.substitution("uvx", "x=fdegii", "u=fdh", "v=fhi"), want[2])
		n.expect(n.substitution("uvxyz", "u=fah", "v=fhc", "x=fabbcc", "y=f", "z=fa"), want[3])
	}
}

func TestPaperComposition(t *testing.T) {
	n := newNotation(t, "shlin-omega", 26)
	n.expect(n.substitution("uvwxz", "v=f", "w=fxx", "x=fyuy", "z=fuu"), "uw2xz2 w*x2")
}

func TestPaperMatchings(t *testing.T) {
	for _, c := range []struct{ domain, exit, u1, before, u2, want string }{
		{"shlin-omega", "", "xy", "yz", "yz", ""},
		{"shlin-omega", "x2 xz", "xyz", "uv ux vx2 x", "uvx", "uv uxz xz u2x2 ux2 vx2 x2"},
		{"shlin2", "x* xz", "xyz", "uv ux vx* x", "uvx", "uv u*v*x* uxz u*x* v*x* vxz x* xz"},
		{"shlin2", "x*", "xyz", "ux vx* x", "uvx", "u*x* v*x* x* u*v*x*"},
		{"shlin2", "xz", "xyz", "ux vx* x", "uvx", "uxz vxz xz"},
		{"shlin", "x* x*z", "xyz", "uv ux* vx* x*", "uvx", "u*v* u*v*x* u*x* v*x* x* u*v*x*z u*x*z x*z v*x*z"},
	} {
		n := newNotation(t, c.domain, 26)
		n.expect(n.match(c.exit, c.u1, c.before, c.u2), c.want)
	}
}

// The goal p(x,f(x,z),z) and the clause p(u,v,w).
func TestPaperBackwardUnification(t *testing.T) {
	for _, name := range []string{"shlin-omega", "shlin2", "shlin"} {
		n := newNotation(t, name, 26)
		head, clause := []string{"u=x", "v=fxz", "w=z"}, n.set("uvw")
		before := n.expect(n.unify(n.Fresh(n.state("x z"), clause), head...), "uvx vwz")
		exit := n.expect(n.Forget(before, n.set("xz")), "uv vw")
		n.expect(n.Match(exit, clause, before, nil), "uvx vwz")
		n.expect(n.Match(exit, clause, before, clause), "x z")
		if byMgu := n.unify(n.Beside(n.state("x z"), exit), head...); !byMgu.MayShare(n.variable('x'), n.variable('z')) {
			t.Errorf("%s: unifying backward gave %s, in which x and z are independent", name, n.show(byMgu))
		}
	}
}

// The goal member(x,[y]), and the heads member(u,[u|v]) and member(u,[v|w]).
func TestPaperMember(t *testing.T) {
	n := newNotation(t, "shlin2", 26)
	call, goal := n.state("xy xz"), n.set("xyz")

	before := n.expect(n.unify(n.state("xy xz u v"), "x=u"), "uxy uxz v")
	before = n.expect(n.unify(before, "y=u"), "u*x*y* v")
	before = n.expect(n.unify(before, "v=f"), "u*x*y*")
	exit := n.expect(n.Forget(before, goal), "u*")
	first := n.expect(n.Match(exit, n.set("uv"), before, n.set("uv")), "x*y*")

	byMgu := n.expect(n.unify(n.Beside(call, exit), "x=u"), "u*x*y* u*x*y*z* u*x*z*")
	byMgu = n.expect(n.unify(byMgu, "y=u", "v=f"), "u*x*y* u*x*y*z*")
	n.expect(n.Forget(byMgu, n.set("uv")), "x*y* x*y*z*")

	before = n.expect(n.unify(n.state("xy xz u v w"), "x=u", "y=v", "w=f"), "uvxy uxz")
	n.expect(n.Forget(before, goal), "uv u") // the paper has [uv, v], by a slip
	second := n.expect(n.Match(n.state(""), n.set("uvw"), before, n.set("uvw")), "")
	n.expect(n.Join(first, second), "x*y*")
}
