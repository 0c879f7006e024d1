package analysis

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis/internal/entries"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
)

const gprologExamples = "/usr/share/doc/gprolog-doc/examples/ExamplesPl/"

func TestPaperAnalyses(t *testing.T) {
	const (
		trivial = "p(_U, _V, _W).\n"
		member  = "member(U, [U|_V]).\nmember(U, [_V|W]) :- member(U, W).\n"
		// The paper's entries know nothing of being unbound.
		separate = "p(X,f(X,Z),Z) with [[X],[Z]]"
		shared   = "member(X,[Y]) with [[X,Y],[X,Z]]"
	)
	for _, c := range []struct{ text, entry, domain, backward, want string }{
		{trivial, separate, "shlin-omega", "match", "X Z"},
		{trivial, separate, "shlin2", "match", "X Z"},
		{trivial, separate, "shlin", "match", "X Z"},
		{trivial, "p(X,f(X,Z),Z)", "shlin2", "match", "X Z ?X ?Z"},
		{member, shared, "shlin2", "match", "X*Y*"},
		{member, shared, "shlin2", "mgu", "X*Y* X*Y*Z*"},
	} {
		p := newProject(t, map[string]string{"p.pl": c.text}, c.entry)
		p.settings.Domain, p.settings.Backward = c.domain, c.backward
		if got := answer(p.analyze()); got != c.want {
			t.Errorf("%s in %s with %s: got %s, want %s", c.entry, c.domain, c.backward, got, c.want)
		}
	}
	for _, domain := range domains.Names() {
		for _, entry := range []string{separate, "p(X,f(X,Z),Z)"} {
			p := newProject(t, map[string]string{"p.pl": trivial}, entry)
			p.settings.Domain, p.settings.Backward = domain, "mgu"
			if result := p.analyze(); !result.Reaches[0].Entries[0].Variant.Success().MayShare(0, 1) {
				t.Errorf("%s in %s with mgu: got %s, want a group with X and Z", entry, domain, answer(result))
			}
		}
	}
}

func TestQuicksort(t *testing.T) {
	result := openProject(t, gprologExamples+"qsort.pl", "benchmark(true)").analyze()
	for predicate, want := range map[string]string{"qsort/3": "B ?B => -", "partition/4": "C D ?C ?D => -"} {
		if got := patterns(result, predicate); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, want %q", predicate, got, want)
		}
	}
}

func TestAnswers(t *testing.T) {
	for _, c := range []struct{ name, text, entry, want string }{
		{"clash", "", "f(X) = g(X)", "fails"},
		{"cyclic term goes on", "", "X = f(X,Y), Z = a", "X*Y ?Y"},
		{"arithmetic", "q(_).\nq(1).\n", "q(Y), X is Y + 1", "-"},
		{"a certain error is no success", "", "X is Y + 1", "fails"},
		{"branches", "", "( X = a ; X = Y )", "XY Y ?Y"},
		{"negation undoes", "", `\+ X = a`, "fails"},
		{"double negation", "", `\+ \+ X = a`, "X ?X"},
		{"findall of ground answers", "q(a).\n", "findall(X, q(X), L)", "X ?X"},
		{"findall copies", "q(f(Y,Y)).\n", "findall(X, q(X), L)", "L* X ?X"},
		{"bagof binds its witness", "q(a,b).\n", "bagof(X, q(X,Y), L)", "X ?X"},
		{"bagof leaves what is quantified", "q(a,b).\n", "bagof(X, Y^q(X,Y), L)", "X Y ?X ?Y"},
		{"a cut after var hides the rest", "q(X) :- var(X), !.\nq(a).\n", "q(X)", "X ?X"},
		{"a test rules out the else-branch", "", "( var(X) -> true ; X = a )", "X ?X"},
		{"a constant selects a clause", "q(a, 1).\nq(b, _).\n", "q(a, X)", "-"},
		{"closure", "q(a, b).\n", "maplist(q(a), [X,Y])", "-"},
		{"closure in a variable", "q(a, b).\n", "G = q(a), call(G, X)", "-"},
		{"undeclared meta-predicate", "twice(G,X,Y) :- on(G,X), on(G,Y).\non(G,X) :- call(G,X).\nq(a).\n", "twice(q,X,Y)", "-"},
		{"closure that grows", "r(G) :- call(G).\nr(G) :- r((G,G)).\nq(a).\n", "r(q(a))", "-"},
		{"lambda", "t(L) :- maplist([X,Y]>>(Y is X+1), [1,2], L).\n", "t(L)", "-"},
		{"grammar body", "g --> [a].\n", "phrase((g, [b]), L)", "-"},
		{"ground store", ":- dynamic d/1.\nadd(X) :- assertz(d(X)).\n", "add(a), d(Y)", "-"},
		{"counter", ":- dynamic d/1.\nd(0).\n", "retract(d(X)), assertz(d(X))", "-"},
		{"open store", ":- dynamic d/2.\n", "assertz(d(a,_)), d(X,Y)", "Y*"},
		{"store filled from a file", ":- dynamic d/1.\nload(F) :- consult(F).\n", "load(data), d(X)", "X*"},
		{"store filled while loading", ":- dynamic d/1.\n:- assertz(d(_)).\n", "d(X)", "X*"},
		{"unknown predicate", "t(X,Y) :- unheard_of(X,Y).\n", "t(X,Y)", "X* X*Y* Y*"},
		{"a meta-argument gets a module", ":- meta_predicate c(:,-).\nc(_:X, X).\n", "c(f(a), R)", "-"},
		{"a guard only matches", "g(X,R), X = f(_) => R = a.\ng(_,_) => true.\n", "g(_,R)", "R"},
		{"an assignment ends an alias", "t(Y) :- G = q(a,Y), setarg(1,G,b), G.\nq(a,a).\nq(b,_).\n", "t(Y)", "Y*"},
		{"a hook of unseen code assigns nothing", ":- multifile h/1.\nname(bump).\nbump(T) :- setarg(1,T,_).\n", "name(N), h(_)", "-"},
		{"a variable goal may assign", "name(bump).\nbump(T) :- setarg(1,T,_).\n", "T = f(a), name(N), call(N,T)", "N* T* T*N*"},
		{"an assignment outlives an exception", "t(R) :- catch((D = t(X), nb_setarg(1,D,1), throw(e)), e, (var(X) -> fail ; R = a)).\n", "t(R)", "-"},
		{"a counter handed down", "t :- S = c(0), up(S).\nup(S) :- bump(1,S).\nbump(I,S) :- nb_setarg(I,S,_).\n", "t, Y = Z", "YZ ?Y ?Z"},
		{"a state from a constructor", "t :- new(S), bump(S).\nnew(c(0)).\nbump(S) :- setarg(1,S,_).\n", "t, Y = a", "-"},
		{"a state from a head", "t(X) :- new(X,S), bump(S).\nnew(X,c(X)).\nbump(S) :- setarg(1,S,_).\n", "t(_), Y = a", "-"},
		{"an array", "t(N) :- functor(A,a,N), bump(A).\nbump(S) :- setarg(1,S,_).\n", "t(2), Y = a", "-"},
		{"a part of a new term", "t(T) :- S = c(T), bump(S).\nbump(S) :- arg(1,S,T), setarg(1,T,_).\n", "Y = f(a), t(Y)", "Y*"},
		{"a constructor that leaves a gap", "t(T) :- new(S), S = T, bump(S).\nnew(_).\nbump(S) :- setarg(1,S,_).\n", "Y = f(a), t(Y)", "Y*"},
		{"a constructor with a global", "t :- new(S), bump(S).\nnew(S) :- b_getval(k,S), ground(S).\nbump(S) :- setarg(1,S,_).\n", "Y = f(a), b_setval(k,Y), t", "Y*"},
		{"local counter", "t(N) :- S = c(0), nb_setarg(1,S,1), arg(1,S,N).\n", "t(N), Y = Z", "YZ ?Y ?Z"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := answer(newProject(t, map[string]string{"p.pl": c.text + "unrelated.\n"}, c.entry).analyze()); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestCallPatterns(t *testing.T) {
	const anything = "A* => A*"
	for _, c := range []struct {
		name, text string
		want       []string
	}{
		{"each call has its own", "main :- s(a), s(_).\n", []string{"- => -", "A ?A => A ?A"}},
		{"a name in data is harmless by itself", "main :- s(a), print(s(_)).\n", []string{"- => -"}},
		{"a variable goal may call it", "main :- s(a), g(G), G.\ng(s(_)).\n", []string{"- => -", "A => A"}},
		{"so may one of which nothing is known", "main :- s(a), g(G), G.\ng(s(_)).\ng(_).\n", []string{"- => -", anything}},
		{"or a name made in the clause", "main :- s(a), read(N), G =.. [N,_], G.\n", []string{"- => -", anything}},
		{"but not an unnamed one", "main :- s(a), g(G), G.\ng(true).\n", []string{"- => -"}},
		{"nor does a goal whose output is kept", "main :- s(a), read(G), keep(G).\nkeep(G) :- g(G, H), with_output_to(atom(_), H).\ng(G, G).\n", []string{"- => -"}},
		{"nor one that is plainly data", "main :- s(a), write(s), char_type(_, s(_)), read(G), run(G).\nrun(G) :- g(G, H), H.\ng(G, G).\n", []string{"- => -"}},
		{"a predicate that nothing calls is an entry", "", []string{"A => A"}},
		{"so is one in dead code", "main :- fail, s(a).\n", []string{"A => A"}},
		{"documented modes give the call", "%! s(++X) is det.\n%! s(--X) is det.\n", []string{"- => -", "A ?A => A ?A"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := patterns(newProject(t, map[string]string{"p.pl": c.text + "s(_).\n"}).analyze(), "s/1")
			for i := range got {
				got[i] = strings.NewReplacer("{", "", "}", "").Replace(got[i])
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// numbered joins the texts that format makes of 0 up to count-1, and of their successors.
func numbered(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(parts, separator)
}

func TestWideClausesKeepTheirPrecision(t *testing.T) {
	for _, count := range []int{70, 300, 1000} {
		all := numbered(count, "V#", ",")
		text := fmt.Sprintf("t(A,B,C) :- keep(f(%s)), V0 = A, V%d = V0, V%d = B, V1 = a, C = V1, keep(f(%s)).\nkeep(_).\n", all, count-1, count-1, all)
		if got := answer(newProject(t, map[string]string{"p.pl": text}, "t(A,B,C)").analyze()); got != "A*B*" {
			t.Errorf("%d variables: got %s, want A and B aliased, and C ground", count, got)
		}
	}
}

func TestLongChainNeedsNoLargeStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(8 << 20))
	p := newProject(t, map[string]string{"p.pl": numbered(10_000, "p#(X) :- p+(X).", "\n") + "\np10000(a).\n"}, "p0(X)")
	if got := answer(p.analyze()); got != "-" {
		t.Errorf("got %s, want X ground", got)
	}
}

func TestContinuationsStayFew(t *testing.T) {
	const forms = 12
	interpreter := numbered(forms, "eval(op#(A,B), K) :- eval(A, left#(B,K)).", "\n") + "\neval(n(N), K) :- call(K, N).\n" +
		numbered(forms, "left#(B, K, X) :- eval(B, right(X,K)).", "\n") + "\nright(X, K, Y) :- Z is X + Y, call(K, Z).\n"
	p := newProject(t, map[string]string{"p.pl": interpreter + "main(E, R) :- ground(E), eval(E, =(R)).\n"})
	if got := patterns(p.analyze(), "right/3"); len(got) == 0 {
		t.Error("right/3 is not reached")
	}
	if size := p.engine.memo.size(); size > 20*forms*forms {
		t.Errorf("the memo table has %d entries", size)
	}
}

func TestClauseBeyondTheLimitCountsAsAnything(t *testing.T) {
	text := fmt.Sprintf("t(A) :- A = a, s(f(%s)).\ns(_).\n", numbered(abstract.MaxVariables, "_", ","))
	result := newProject(t, map[string]string{"p.pl": text}, "t(A)").analyze()
	if got := answer(result); got != "A*" || len(patterns(result, "s/1")) == 0 {
		t.Errorf("got %s and %q, want the worst case for both", got, patterns(result, "s/1"))
	}
}

func TestTooManyPatternsAreRepeatable(t *testing.T) {
	const arity = 14
	arguments := numbered(arity, "V#", ",")
	text := fmt.Sprintf("t :- p(%s).\np(%[1]s).\np(%[2]s) :- p(V%[3]d,%[4]s).\np(%[2]s) :- p(a,%[4]s).\n",
		numbered(arity, "_", ","), arguments, arity-1, numbered(arity-1, "V#", ","))
	var dumps []string
	for workers := 1; workers <= 2; workers++ {
		p := newProject(t, map[string]string{"p.pl": text, "other.pl": ":- module(other, [q/0]).\nq.\n"})
		p.workers = workers
		dumps = append(dumps, strings.ReplaceAll(dump(p.analyze()), p.folder, ""))
		if !p.engine.memo.isOverBudget() {
			t.Fatal("the program has too few patterns to test the limit")
		}
	}
	if dumps[0] != dumps[1] {
		t.Error("the result depends on the number of workers")
	}
}

// faultyDomain panics wherever a state is to be detached.
type faultyDomain struct{ abstract.Domain }

type faultyOperators struct{ abstract.Operators }

func (d faultyDomain) Operators() abstract.Operators { return faultyOperators{d.Domain.Operators()} }

func (faultyOperators) Detach(abstract.State) abstract.State { panic("broken operator") }

func TestPanicCostsOnePredicate(t *testing.T) {
	p := newProject(t, map[string]string{"p.pl": "bad(X) :- X = f(a), setarg(1, X, b).\ngood(a).\n"}, "bad(X), good(Y)")
	p.analyze()
	request := p.request()
	if err := p.engine.reset(p.engine.memo.choices, request.Program); err != nil {
		t.Fatal(err)
	}
	domain, _ := domains.New("shlin2", domains.Options{})
	m := p.engine.memo
	m.solver = solve.New(faultyDomain{domain}, true, solve.FineShapes)
	m.finder = entries.NewFinder(m.linker, m.solver)
	result, err := p.engine.Analyze(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults) != 1 || !strings.Contains(result.Faults[0], "bad/1") || answer(result) != "X*" {
		t.Errorf("got %s with faults %q, want only X unknown and bad/1 named", answer(result), result.Faults)
	}
}

func TestCancelledAnalysisResumes(t *testing.T) {
	p := openProject(t, gprologExamples+"chat_parser.pl")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.engine.Analyze(ctx, p.request()); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	if dump(p.analyze()) != dump(openProject(t, p.folder).analyze()) {
		t.Error("the result differs from that of a fresh start")
	}
}

func TestCycleVerdicts(t *testing.T) {
	for body, want := range map[string]facts.Cycle{
		"X = f(Y), use(X,Y)":                      facts.Safe,
		"X = f(X)":                                facts.Certain,
		"X = Y, X = f(Y)":                         facts.Certain,
		"( X = Y ; true ), X = f(Y)":              facts.Likely,
		"X = f(A,A), Y = f(B,B), X = Y, use(A,B)": facts.Unsure,
	} {
		result := newProject(t, map[string]string{"p.pl": "t :- " + body + ".\nuse(_,_).\n"}).analyze()
		got := facts.Safe
		for _, step := range result.Reaches[0].Entries[0].Variant.Runs[0].Trace() {
			got = max(got, step.Cycle)
		}
		if got != want {
			t.Errorf("%s: got verdict %d, want %d", body, got, want)
		}
	}
}
