package analysis

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/checks"
	"prolog-shlsp/internal/test/awkward"
)

// effort is what it took to read, analyse and check a program.
type effort struct{ work, allocated int64 }

// effortOf divides the part of each budget that any program gets.
func effortOf(t *testing.T, files awkward.Program, divisor int64) effort {
	var before, after runtime.MemStats
	p := newProject(t, files)
	p.workers = 1
	runtime.ReadMemStats(&before)
	request := p.request()
	if err := p.engine.reset(choices{"shlin2", "match", "finite", request.Settings.OmegaBound, solve.FineShapes}, request.Program); err != nil {
		t.Fatal(err)
	}
	m := p.engine.memo
	m.linker.Copies.Base /= divisor
	m.solver.Patterns.Base /= divisor
	if _, err := checks.New().Check(t.Context(), p.run(request), p.settings); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	for _, file := range request.Program.Files() {
		if len(file.Errors) > 0 {
			t.Fatalf("%s: %v", file.Path, file.Errors[0])
		}
	}
	return effort{m.linker.Copies.Spent() + m.solver.Patterns.Spent(), int64(after.TotalAlloc - before.TotalAlloc)}
}

// squareKinds grow with the square of a small size, so they are held to a cost for each line. A step costs more with
// each variable of its clause, up to the clause's allowance.
var squareKinds = []string{"closures/lambdas", "variables/equations", "variables/arguments", "control/branches", "control/cases"}

func TestAwkwardProgramsCostInStepWithTheirSize(t *testing.T) {
	// A small budget lets a small program show what happens past it.
	const size, divisor, most = 30, 100, 15
	effortOf(t, awkward.Kinds[0].Program(1, 2), divisor) // The catalogue and the models are read once.
	for _, kind := range awkward.Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			small, large := effortOf(t, kind.Program(1, size), divisor), effortOf(t, kind.Program(1, 10*size), divisor)
			if slices.Contains(squareKinds, kind.Name) {
				small.work, small.allocated = max(small.work, 600*size), max(small.allocated, size<<18)
			}
			if large.work > most*small.work || large.allocated > most*small.allocated {
				t.Errorf("a tenth of the program takes %+v, and the whole %+v", small, large)
			}
		})
	}
}

// The search of internal/test/speed found these.
func TestSlowProgramsStayWithinTheBudgets(t *testing.T) {
	for _, c := range []struct {
		kind string
		seed uint64
		size int
	}{
		{"closures/grammars", 1, 695}, {"closures/tuples", 1, 660}, {"closures/lambdas", 1, 1000}, {"shapes/recursive", 2, 317},
		{"patterns/permutations", 1, 855}, {"variables/equations", 4, 949}, {"variables/arguments", 1, 1000},
		{"control/nested", 5, 901}, {"control/nested", 31, 855},
		{"control/nested", 100, 851}, {"control/nested", 105, 880}, {"control/nested", 113, 901}, {"control/nested", 141, 901}, {"control/nested", 171, 949},
		{"control/nested", 227, 901}, {"variables/equations", 129, 949}, {"closures/aliases", 166, 771}, {"closures/aliases", 299, 901},
		{"patterns/permutations", 103, 942}, {"patterns/permutations", 105, 496}, {"patterns/permutations", 118, 949},
		{"patterns/permutations", 213, 949}, {"patterns/permutations", 224, 855}, {"patterns/permutations", 1065, 812},
		{"patterns/permutations", 1132, 843}, {"patterns/permutations", 1135, 508},
		{"closures/aliases", 1060, 812}, {"closures/aliases", 1148, 855}, {"control/branches", 14, 949},
	} {
		got := effortOf(t, awkward.Named(t, c.kind).Program(c.seed, c.size), 1)
		if got.work > 1_000_000 || got.allocated > 500<<20 {
			t.Errorf("%v takes %+v", c, got)
		}
	}
}

func TestLimitsOnStoresAndNestingLoseNoCall(t *testing.T) {
	var chain strings.Builder
	for i := range 200 {
		fmt.Fprintf(&chain, ":- dynamic s%d/1.\nmove :- s%d(X), assertz(s%[1]d(X)).\n", i+1, i)
	}
	for name, text := range map[string]string{
		"stores":  ":- dynamic s0/1.\nt :- assertz(s0(f(X, X))), move, s200(Y), seen(Y).\n" + chain.String(),
		"nesting": "t :- " + strings.Repeat("once(", 200) + "seen(f(X, X))" + strings.Repeat(")", 200) + ".\n",
	} {
		got := patterns(newProject(t, map[string]string{"p.pl": text + "seen(_).\n"}, "t").analyze(), "seen/1")
		if !slices.ContainsFunc(got, func(pattern string) bool { return strings.HasPrefix(pattern, "A*") }) {
			t.Errorf("%s: seen/1 is called as %q, want the worst case", name, got)
		}
	}
}

func TestAClauseThatIsNotCompiledMayAssign(t *testing.T) {
	for name, body := range map[string]string{
		"nesting":   strings.Repeat("once(", 50) + "setarg(1, T, _)" + strings.Repeat(")", 50),
		"variables": "_ = v(" + numbered(2100, "V#", ",") + "), setarg(1, T, _)",
	} {
		got := patterns(newProject(t, map[string]string{
			"p.pl": ":- use_module(q).\nt :- T = f(a), put(T), seen(T).\nseen(_).\n",
			"q.pl": ":- module(q, [put/1]).\nput(T) :- " + body + ".\n",
		}, "t").analyze(), "seen/1")
		if !slices.ContainsFunc(got, func(pattern string) bool { return strings.HasPrefix(pattern, "A*") }) {
			t.Errorf("%s: seen/1 is called as %q, want the worst case", name, got)
		}
	}
}

func TestDataBuysNoWorkOnTheRules(t *testing.T) {
	rules := awkward.Named(t, "patterns/permutations").Program(1, 300)
	alone := effortOf(t, rules, 100)
	rules["data.pl"] = "text(" + strings.Repeat("a", 4<<20) + ").\n"
	if withData := effortOf(t, rules, 100); withData.work > 2*alone.work {
		t.Errorf("the work is %d, and %d without the data", withData.work, alone.work)
	}
}

func TestAVastPredicateIsNotHeldAgainstEachOfItsCalls(t *testing.T) {
	var rules strings.Builder
	for i := range 2100 {
		fmt.Fprintf(&rules, "is_a(X, c%d) :- is_a(X, c%d).\n", i+1, i)
	}
	result := newProject(t, map[string]string{"p.pl": "is_a(z, c0).\n" + rules.String()}, "is_a(_, c2100)").analyze()
	if visits := len(result.Reaches[0].Visits); visits > 5 || !slices.Equal(slices.Compact(patterns(result, "is_a/2")), []string{"A ?A => -"}) {
		t.Errorf("%d visits, with %q", visits, patterns(result, "is_a/2"))
	}
}

func TestClauseBeyondItsAllowanceKeepsItsCallsAndEffects(t *testing.T) {
	const count = 400
	var links strings.Builder
	for i := range count {
		fmt.Fprintf(&links, "( V%d = f(V%d, V%d) ; true ), ", i, (7*i+1)%count, (13*i+5)%count)
	}
	p := newProject(t, map[string]string{
		"p.pl": ":- use_module(q).\n:- dynamic kept/1.\nt :- T = box(a), wide(T, _), changed(T), kept(K), stored(K).\nchanged(_).\nstored(_).\n" +
			fmt.Sprintf("wide(T, t(%s)) :- %ssetarg(1, T, _), assertz(kept(_)), far(_).\n", numbered(count, "V#", ","), &links),
		"q.pl": ":- module(q, [far/1]).\nfar(_).\n",
	}, "t")
	result := p.analyze()
	if spent := p.engine.memo.solver.Patterns.Spent(); spent > 600_000 {
		t.Errorf("the work is %d", spent)
	}
	for _, name := range []string{"changed/1", "stored/1", "far/1"} {
		if got := patterns(result, name); !slices.ContainsFunc(got, func(pattern string) bool { return strings.Contains(pattern, "A*") }) {
			t.Errorf("%s is called as %q, want the worst case", name, got)
		}
	}
}
