package analysis

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/test/baseline"
)

func TestLayoutAndCommentsAnalyseNothing(t *testing.T) {
	p := newProject(t, map[string]string{"p.pl": ":- dynamic d/1.\nmain :- q(X), assertz(d(X)), d(_).\nq(f(_)).\n"})
	before := p.analyze()
	p.write("p.pl", "% A comment.\n:- dynamic d/1.\n\nmain :-\n    q(Y),\n    assertz(d(Y)), d(_). /* more */\nq( f(_) ).\n")
	if after := p.analyze(); after.Analysed != 0 || after.Reaches[0] != before.Reaches[0] {
		t.Errorf("analysed %d clauses, want none and the same reach", after.Analysed)
	}
}

func TestEditStopsAtTheSameAnswer(t *testing.T) {
	chain := numbered(50, "p#(X) :- p+(X).", "\n")
	p := newProject(t, map[string]string{"p.pl": chain + "\np50(1.0).\n"})
	p.analyze()
	p.write("p.pl", chain+"\np50(2.0).\n")
	if got := p.analyze().Analysed; got != 1 {
		t.Errorf("analysed %d clauses, want only the edited one", got)
	}
}

func TestRemovedCallTakesItsPatternAlong(t *testing.T) {
	p := newProject(t, map[string]string{"p.pl": "main :- s(a), s(_).\ns(_).\n"})
	p.analyze()
	p.write("p.pl", "main :- s(a).\ns(_).\n")
	if got := patterns(p.analyze(), "s/1"); !slices.Equal(got, []string{"- => -"}) {
		t.Errorf("got %q, want only the ground call", got)
	}
}

func TestStoreBecomesGroundAgain(t *testing.T) {
	const rest = ":- dynamic d/1.\nd(0).\nput(X) :- assertz(d(X)).\nagain(X) :- d(X), put(X).\n"
	p := newProject(t, map[string]string{"p.pl": rest + "main(X) :- put(_), again(X).\n"}, "main(X)")
	if got := answer(p.analyze()); got != "X*" {
		t.Fatalf("got %s, want X unknown", got)
	}
	p.write("p.pl", rest+"main(X) :- put(a), again(X).\n")
	if got := answer(p.analyze()); got != "-" {
		t.Errorf("got %s, want X ground", got)
	}
}

// moduleChain makes modules of which each calls the next. The last one stores what it is given.
func moduleChain(length int) map[string]string {
	files := map[string]string{
		fmt.Sprintf("m%d.pl", length): fmt.Sprintf(":- module(m%d, [p%[1]d/2]).\n:- dynamic d/1.\n%%! p%[1]d(++X, --Y).\np%[1]d(X, Y) :- last(X, Y).\nlast(X, Y) :- assertz(d(X)), d(Y).\n", length),
	}
	for i := range length {
		files[fmt.Sprintf("m%d.pl", i)] = fmt.Sprintf(":- module(m%d, [p%[1]d/2]).\n:- use_module(m%d).\n%%! p%[1]d(++X, --Y).\np%[1]d(X, Y) :- p%[2]d(X, Y).\n", i, i+1)
	}
	return files
}

func TestDistantModulesAreReachedOnce(t *testing.T) {
	const length = 40
	p := newProject(t, moduleChain(length))
	for _, c := range []struct {
		main string
		want []string
	}{
		{"main :- p0(a, _).", []string{"B ?B => -"}},
		{"main :- p0(_, _).", []string{"A B ?A ?B => A B* ?A", "B ?B => B*"}},
		{"main :- p0(a, Y), p0(Y, _).", []string{"B ?B => -"}},
	} {
		p.write("main.pl", ":- use_module(m0).\n"+c.main+"\n")
		if !p.analyzeOnly("main.pl").Partial {
			t.Errorf("%s: the distant modules did not wait", c.main)
		}
		result := p.analyze()
		if got := patterns(result, "last/2"); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.main, got, c.want)
		}
		if got, want := dump(result), dump(openProject(t, p.folder).analyze()); got != want {
			t.Errorf("%s: %s", c.main, firstDifference(got, want))
		}
		visits := 0
		for _, reach := range result.Reaches {
			visits += len(reach.Visits)
		}
		if visits > 8*length {
			t.Errorf("%s: %d visits for %d modules", c.main, visits, length)
		}
	}
}

func TestOnlyLeavesOutWhatAnEditHasOutdated(t *testing.T) {
	p := newProject(t, map[string]string{
		"leaf.pl":  ":- module(leaf, [q/1]).\nq(a).\n",
		"main.pl":  ":- module(main, []).\n:- use_module(leaf).\nmain :- q(_).\n",
		"other.pl": ":- module(other, []).\nother.\n",
	})
	expect := func(result *facts.Result, reaches int, partial bool) {
		t.Helper()
		if len(result.Reaches) != reaches || result.Partial != partial {
			t.Errorf("got %d reaches and partial %t, want %d and %t", len(result.Reaches), result.Partial, reaches, partial)
		}
	}
	expect(p.analyzeOnly("leaf.pl"), 1, true)
	expect(p.analyze(), 3, false)
	p.write("leaf.pl", ":- module(leaf, [q/1]).\nq(_).\n")
	expect(p.analyzeOnly("leaf.pl"), 2, true)
	expect(p.analyzeOnly("main.pl"), 3, false)
}

func TestMemoStaysLevel(t *testing.T) {
	p := newProject(t, nil)
	for i := range 1500 {
		p.write("p.pl", fmt.Sprintf("main :- maplist(q%d, _).\nq%[1]d(_).\n", i))
		p.analyze()
	}
	if size := p.engine.memo.size(); size > 2*spareEntries {
		t.Errorf("the memo table has %d entries", size)
	}
}

// editor makes random modules that call each other, store terms and pass closures.
type editor struct {
	*rand.Rand
	files map[string][]string
}

const (
	editedFiles      = 5
	predicatesInFile = 3
)

func (e *editor) pick(choices ...string) string { return choices[e.IntN(len(choices))] }

func (e *editor) term() string {
	variable := func() string { return e.pick("X", "Y", "Z", "_") }
	return e.pick(variable(), variable(), variable(), "a", "f("+variable()+")", "["+variable()+"|"+variable()+"]", e.name())
}

func (e *editor) name() string {
	return fmt.Sprintf("p%d_%d", e.IntN(editedFiles), e.IntN(predicatesInFile))
}

func (e *editor) goal() string {
	call := fmt.Sprintf("%s(%s,%s)", e.name(), e.term(), e.term())
	switch a, b := e.term(), e.term(); e.IntN(24) {
	case 0, 1, 2:
		return a + " = " + b
	case 3:
		return e.pick("!", "var(X)", "atom(Y)", "fail", "true", "consult(X)")
	case 4:
		return "( " + e.goal() + e.pick(" ; ", " -> true ; ") + e.goal() + " )"
	case 5, 6:
		return "assertz(d(" + a + "))"
	case 7, 8:
		return e.pick("d(", "d(", "retract(d(X)), atom(") + a + ")"
	case 9:
		return fmt.Sprintf("maplist(%s, %s, %s)", e.name(), a, b)
	case 10:
		return fmt.Sprintf("findall(%s, %s, %s)", a, call, b)
	case 11:
		return e.pick("call(X, Y, Z)", "call(X, Y, Z)", "setarg(1, X, Y)", "freeze(X, "+call+")", "nb_setarg(1, X, a)",
			"b_setval(k, "+a+")", "b_getval(k, X)", "call("+a+", Y, Z)")
	}
	return call
}

func (e *editor) line(file int) string {
	if e.IntN(12) == 0 {
		return e.pick("% a comment", ":- "+e.goal()+".", "broken(.", "%! "+e.name()+"(++A, --B) is det.",
			fmt.Sprintf(":- meta_predicate p%d_0(2,?).", file), fmt.Sprintf(":- dynamic p%d_1/2.", file))
	}
	text := fmt.Sprintf("p%d_%d(%s,%s)", file, e.IntN(predicatesInFile), e.term(), e.term())
	for i := range e.IntN(4) {
		text += []string{" :- ", ", ", ", "}[i] + e.goal()
	}
	return text + "."
}

// edit changes, creates or deletes one file.
func (e *editor) edit(p *project) {
	file := e.IntN(editedFiles)
	name := fmt.Sprintf("m%d.pl", file)
	lines := e.files[name]
	const headerLines = 3
	at := headerLines + e.IntN(max(1, len(lines)-headerLines))
	switch choice := e.IntN(20); {
	case lines == nil:
		lines = []string{
			e.pick("", fmt.Sprintf(":- module(m%d, [p%[1]d_0/2, p%[1]d_1/2]).", file), fmt.Sprintf(":- module(m%d, [p%[1]d_0/2, p%[1]d_2/2]).", file)),
			fmt.Sprintf(":- ensure_loaded([m%d, m%d]).", e.IntN(editedFiles), e.IntN(editedFiles)), ":- dynamic d/1.",
		}
		for range 8 {
			lines = append(lines, e.line(file))
		}
	case choice == 0:
		delete(e.files, name)
		p.remove(name)
		return
	case choice < 6 && at < len(lines):
		lines = slices.Delete(lines, at, at+1)
	case choice < 12 && at < len(lines):
		lines[at] = e.line(file)
	case choice == 12 && at < len(lines):
		lines = append(lines, lines[at])
	default:
		lines = slices.Insert(lines, min(at, len(lines)), e.line(file))
	}
	e.files[name] = lines
	p.write(name, strings.Join(lines, "\n")+"\n")
}

var editSeeds = flag.Uint64("edits", 6, "how many hundreds of random edits are held against a fresh start")

func TestEditsGiveTheResultOfAFreshStart(t *testing.T) {
	for seed := range *editSeeds {
		e := &editor{Rand: rand.New(rand.NewPCG(seed, 1)), files: map[string][]string{}}
		p := newProject(t, nil)
		p.settings.Library = "none"
		for step := range 100 {
			if e.IntN(40) == 0 {
				p.settings.Domain, p.settings.Backward = e.pick(domains.Names()...), e.pick("match", "mgu")
				p.settings.Trees = e.pick("finite", "rational")
			} else {
				e.edit(p)
			}
			fresh := openProject(t, p.folder)
			fresh.settings, fresh.workers, p.workers = p.settings, 1, 1+e.IntN(4)
			if e.IntN(3) == 0 {
				p.analyzeOnly(fmt.Sprintf("m%d.pl", e.IntN(editedFiles)))
			}
			if got, want := dump(p.analyze()), dump(fresh.analyze()); got != want {
				for _, name := range slices.Sorted(maps.Keys(e.files)) {
					t.Logf("%s:\n%s", name, strings.Join(e.files[name], "\n"))
				}
				t.Fatalf("seed %d, step %d: %s", seed, step, firstDifference(got, want))
			}
		}
	}
}

func TestACallerFollowsItsCalleesMetaDeclaration(t *testing.T) {
	const rules, declaration = "main :- pass(seen).\npass(G) :- keep(G).\nkeep(_).\nseen.\n", ":- meta_predicate keep(0).\n"
	p := newProject(t, nil, "main")
	for _, text := range []string{rules + declaration, rules, rules + declaration} {
		p.write("p.pl", text)
		if got, want := dump(p.analyze()), dump(openProject(t, p.folder, "main").analyze()); got != want {
			t.Errorf("%s: %s", text, firstDifference(got, want))
		}
	}
}

func firstDifference(got, want string) string {
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	i := 0
	for i+1 < min(len(gotLines), len(wantLines)) && gotLines[i] == wantLines[i] {
		i++
	}
	return fmt.Sprintf("line %d is\n%s\nbut a fresh start gives\n%s", i+1, gotLines[i], wantLines[i])
}

// A program that comes near a budget is analysed afresh after each edit, which no ordinary file may be.
func TestEditInALargeLibraryFileIsIncremental(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(baseline.Library(t), "clp", "clpfd.pl"))
	if err != nil {
		t.Fatal(err)
	}
	p := newProject(t, map[string]string{"clpfd.pl": string(text)})
	whole := p.analyze().Analysed
	for edit := range 3 {
		p.write("clpfd.pl", fmt.Sprintf("%s\ntyped_here(X) :- X #= %d.\n", text, edit))
		if again := p.analyze().Analysed; again > whole/4 {
			t.Fatalf("edit %d analysed %d clauses of %d", edit, again, whole)
		}
	}
}
