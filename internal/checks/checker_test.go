package checks

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"prolog-shlsp/internal/facts"
)

// Lines that the random edits add to two modules, one of which calls the other.
var editedLines = map[string][]string{
	"main.pl": {
		"main :- double(_, 4).", "main :- double(1, _).", "main :- same(A, B), fill(A, B).", "main :- same(X, f(X)).",
		"main :- same(Y, f(Y)).", "main :- each(absent).", "main :- extra.", "main :- length(R, 2), copies(R, _).",
		"% shlsp: ignore unbound-argument", "", "% a comment", "main :- fill(_, _), .", "extra :- , .",
		"main :- maplist([X]>>same(X, K), [1]), print(K).", "main :- double(0, N), _ is N.", "main :- tools:same(Z, g(Z)).",
		":- use_module(library(yall)).",
	},
	"tools.pl": {
		"double(X, Y) :- Y is 2 * X.", "double(N, M) :- M is 2 * N.", "double(0, 0).", ":- multifile user:hook/1.\nuser:hook(X) :- same(X, f(X)).", "double(0, _).", "same(X, X).", "same(_, _).", "fill(1, 2).",
		"%!  double(+X:integer, -Y) is det.", "%!  double(?X, --Y) is det.", ":- meta_predicate each(1).", "each(G) :- call(G, 1).",
		"add :- assertz(extra).", "extra.", "copies(_, []).\ncopies(X, [X|T]) :- copies(X, T).", "", "% a comment",
	},
}

func TestEditsGiveTheResultOfAFreshStart(t *testing.T) {
	folder, random := t.TempDir(), rand.New(rand.NewPCG(3, 4))
	heads := map[string]string{
		"main.pl":  ":- module(main, [main/0]).\n:- use_module(tools).\n",
		"tools.pl": ":- module(tools, [double/2, same/2, fill/2, each/1, copies/2]).\n",
	}
	for name, head := range heads {
		writeFile(t, filepath.Join(folder, name), head)
	}
	p, lines, codes := openProject(t, folder), map[string][]string{}, map[string]bool{}
	for range 1500 {
		name := []string{"main.pl", "tools.pl"}[random.IntN(2)]
		if i := random.IntN(len(lines[name]) + 1); i < len(lines[name]) && random.IntN(16) < len(lines[name]) {
			lines[name] = slices.Delete(lines[name], i, i+1)
		} else {
			lines[name] = slices.Insert(lines[name], i, editedLines[name][random.IntN(len(editedLines[name]))])
		}
		p.SetOverlay(filepath.Join(folder, name), heads[name]+strings.Join(lines[name], "\n"))
		result, fresh := p.analyze(), New()
		got, want := p.checkWith(p.checker, result), p.checkWith(fresh, result)
		if !reflect.DeepEqual(got.all, want.all) {
			t.Fatalf("in %q\ngot  %v\nwant %v", lines, got.all, want.all)
		}
		if kept, needed := len(p.checker.traces.records), len(fresh.traces.records); kept != needed {
			t.Fatalf("the checker keeps %d runs where %d are current", kept, needed)
		}
		for _, d := range got.all {
			codes[d.Code] = true
		}
	}
	if len(codes) < 8 {
		t.Errorf("the edits raised only %v", codes)
	}
}

func TestCancelledCheckLeavesNoTrace(t *testing.T) {
	p := openText(t, "p(X) :- X = f(X), nowhere.")
	result := p.analyze()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.checker.Check(cancelled, result, p.settings); err != context.Canceled {
		t.Errorf("got %v", err)
	}
	if found := p.checkWith(p.checker, result).all; len(found) != 2 {
		t.Errorf("got %v", found)
	}
}

const library = "/usr/lib/swi-prolog/library"

// BenchmarkLibrary times Check on SWI-Prolog's library, as a share of the time to load and analyse it.
func BenchmarkLibrary(b *testing.B) {
	p, start := openProject(b, library), time.Now()
	result := p.analyze()
	analysis := time.Since(start)
	for b.Loop() {
		p.checkWith(New(), result)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(analysis), "x-analysis")
}

// BenchmarkEdit times Check after an edit in clpfd.pl, as a share of the time to load and analyse the edit.
func BenchmarkEdit(b *testing.B) {
	path := filepath.Join(library, "clp/clpfd.pl")
	for _, root := range []string{path, library} {
		b.Run(filepath.Base(root), func(b *testing.B) {
			p, text := openProject(b, root), readFile(b, path)
			p.check()
			var analysis time.Duration
			for i := 0; b.Loop(); i++ {
				b.StopTimer()
				start := time.Now()
				p.SetOverlay(path, strings.Replace(text, "\ndomain_infimum(from_to(I, _), I).", fmt.Sprintf("\ndomain_infimum(from_to(I, _), I) :- %d > 0.", i), 1))
				result := p.analyze()
				if analysis += time.Since(start); result.Analysed == 0 {
					b.Fatal("the edit changed nothing")
				}
				b.StartTimer()
				if _, err := p.checker.Check(b.Context(), result, p.settings); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(analysis), "x-analysis")
		})
	}
}

// layouts are programs that grow in one direction, each with the number of diagnostics at size n.
var layouts = []struct {
	name     string
	largest  int
	text     func(n int) string
	findings func(n int) int
}{
	{"facts", 500_000, func(n int) string {
		return numbered(n, "row(#, a#).\n") + "main :- row(N, _), N > _.\n"
	}, func(int) int { return 1 }},
	{"list", 1_000_000, func(n int) string {
		return "main :- L = [" + numbered(n, "#, ") + "T], T = L, nowhere(L), _ is _.\n"
	}, func(int) int { return 3 }},
	{"variables", 1000, func(n int) string {
		return "step(X, f(X)).\nmain :- X0 = a" + numbered(n, ", step(X0, X#a), print(X#a)") + ", print(Spare).\n"
	}, func(int) int { return 1 }},
	{"bugs", 20_000, func(n int) string {
		return "same(X, X).\n" + numbered(n, "p#(Y) :- same(X, f(X, Y)), print(Spare).\n")
	}, func(n int) int { return 2 * n }},
}

func numbered(n int, pattern string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(pattern, "#", strconv.Itoa(i)))
	}
	return text.String()
}

func TestLargePrograms(t *testing.T) {
	for _, layout := range layouts {
		n := layout.largest / 10
		if found := openText(t, layout.text(n)).check().all; len(found) != layout.findings(n) {
			t.Errorf("%s: got %d diagnostics, want %d", layout.name, len(found), layout.findings(n))
		}
	}
}

// BenchmarkGrowth gives the time of Check on each layout at its largest, over the time at a tenth of that.
func BenchmarkGrowth(b *testing.B) {
	for _, layout := range layouts {
		b.Run(layout.name, func(b *testing.B) {
			small, large := openText(b, layout.text(layout.largest/10)), openText(b, layout.text(layout.largest))
			smallResult, largeResult := small.analyze(), large.analyze()
			var tenth time.Duration
			for b.Loop() {
				start := time.Now()
				small.checkWith(New(), smallResult)
				tenth += time.Since(start)
				large.checkWith(New(), largeResult)
			}
			b.ReportMetric(float64(b.Elapsed()-tenth)/float64(tenth), "x-tenth")
		})
	}
}

// faultyTracer stands for a run whose steps make a check panic.
type faultyTracer struct{ facts.Tracer }

func (faultyTracer) Trace() []facts.Step { panic("planted fault") }

func TestFaultCostsOnlyItsPredicate(t *testing.T) {
	var logged strings.Builder
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	p := openText(t, "p(1).\nfaulty :- X \\= 1, p(X).\nsound :- X \\= 2, p(X).\n")
	result := p.analyze()
	for _, visit := range result.Reaches[0].Visits {
		if run := visit.Variant.Runs[0]; visit.Variant.Predicate.Name == "faulty" {
			run.Tracer = faultyTracer{run.Tracer}
		}
	}
	o := p.checkWith(p.checker, result)
	if found := o.aboveHints(); len(found) != 1 || o.lines(found[0])[0] != "program.pl:3" || !strings.Contains(logged.String(), "planted fault") {
		t.Errorf("got %v, and logged %q", found, logged.String())
	}
}

// Slips in every layout must neither make a check panic, nor give a result that differs from run to run.
func TestMutatedCasesAreRepeatable(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	eachCase(t, func(t *testing.T, p *project) {
		o := p.check()
		file := o.Program.Files()[0]
		all := mutationsOf(o.Program, file.Path)
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		for _, m := range all[:min(len(all), *plant/2)] {
			text := apply(file.Text, m.edits...)
			p.SetOverlay(file.Path, text)
			result := p.analyze()
			if got, want := p.checkWith(p.checker, result).all, p.checkWith(New(), result).all; !reflect.DeepEqual(got, want) {
				t.Fatalf("in %s\ngot  %v\nwant %v", text, got, want)
			}
		}
	})
}
