package lsp_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"prolog-shlsp/internal/test/baseline"
	"prolog-shlsp/internal/test/lsptest"
)

// connect starts the real command, or else a server in this process if that is being profiled.
func connect(b *testing.B) *lsptest.Client {
	if flag.Lookup("test.cpuprofile").Value.String()+flag.Lookup("test.memprofile").Value.String() != "" {
		return lsptest.Connect(b)
	}
	return launch(b, exec.Command(binary(b)))
}

// inBothWorkspaces runs a benchmark with clpfd.pl open and analysed: alone, and in the whole library.
func inBothWorkspaces(b *testing.B, run func(b *testing.B, e *lsptest.Editor, clpfd string)) {
	// An installed library is never checked, but a copy is.
	library := filepath.Join(b.TempDir(), "library")
	must(b, exec.Command("cp", "-R", baseline.Library(b), library).Run())
	const clpfd = "clp/clpfd.pl"
	for _, workspace := range []string{"Alone", "Library"} {
		b.Run(workspace, func(b *testing.B) {
			overrides := object{"capabilities": lsptest.Able("experimental.prologShlspStatus")}
			if workspace == "Alone" {
				overrides["rootUri"] = nil
			}
			e := connect(b).Initialize(library, overrides).Open(clpfd)
			e.Command("analyzeWorkspace")
			forget(e)
			run(b, e, clpfd)
		})
	}
}

// forget empties the client's inbox, so that it counts in neither time nor memory.
func forget(e *lsptest.Editor) {
	e.Take("textDocument/publishDiagnostics")
	e.Take("prolog-shlsp/status")
}

// bodies lists where the bodies of a file's rules start, in a seeded order.
func bodies(text string) (starts []int) {
	for _, match := range regexp.MustCompile(`(?m)^[a-z]\w*\(.*\) :-\n +`).FindAllStringIndex(text, -1) {
		if before := text[:match[0]]; strings.LastIndex(before, "/*") <= strings.LastIndex(before, "*/") {
			starts = append(starts, match[1])
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(starts), func(i, j int) { starts[i], starts[j] = starts[j], starts[i] })
	return starts
}

// toggle makes the nth edit: an even one adds a goal that was never there before, and the next takes it out.
func toggle(e *lsptest.Editor, name string, places []int, n int) {
	at, goal := places[n/2%len(places)], fmt.Sprintf("_ = typed_here(%d), ", n/2)
	if n%2 == 0 {
		e.Splice(name, at, at, goal)
	} else {
		e.Splice(name, at, at+len(goal), "")
	}
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func reportLatency(b *testing.B, times []time.Duration) {
	b.ReportMetric(milliseconds(baseline.Percentile(times, 50)), "median-ms")
	b.ReportMetric(milliseconds(baseline.Percentile(times, 95)), "p95-ms")
}

func benchmarkEdits(b *testing.B, placesIn func(text string) []int) {
	inBothWorkspaces(b, func(b *testing.B, e *lsptest.Editor, clpfd string) {
		xref := baseline.Xref(b, 5, e.Path(clpfd)).Wall
		places := placesIn(e.Text(clpfd))
		var times []time.Duration
		for b.Loop() {
			start := time.Now()
			toggle(e, clpfd, places, len(times))
			e.Published(clpfd)
			times = append(times, time.Since(start))
			forget(e)
		}
		reportLatency(b, times)
		b.ReportMetric(float64(baseline.Percentile(times, 50))/float64(xref), "median/xref")
		b.ReportMetric(float64(baseline.Percentile(times, 95))/float64(xref), "p95/xref")
	})
}

// BenchmarkEdit times an edit to a random clause, up to its diagnostics.
func BenchmarkEdit(b *testing.B) { benchmarkEdits(b, bodies) }

// BenchmarkEditLeaf does so for a predicate that calls no other.
func BenchmarkEditLeaf(b *testing.B) {
	benchmarkEdits(b, func(text string) []int {
		return regexp.MustCompile(`(?m)^cis_goals\(V, V\) +--> \{ |^integer_kroot_leq\(.*:-\s+`).FindStringIndex(text)[1:]
	})
}

func benchmarkHovers(b *testing.B, before func(e *lsptest.Editor, n int)) {
	inBothWorkspaces(b, func(b *testing.B, e *lsptest.Editor, clpfd string) {
		text := e.Text(clpfd)
		var requests []object
		for i, start := range bodies(text) {
			// In turn a goal, its first argument, and the clause's head.
			offsets := []int{start, start + strings.IndexByte(text[start:], '(') + 1, strings.LastIndexByte(text[:strings.LastIndexByte(text[:start], '\n')], '\n') + 1}
			requests = append(requests, e.At(clpfd, "", object{"position": e.Position(text, offsets[i%3])}))
		}
		var times []time.Duration
		answered := 0
		for b.Loop() {
			before(e, len(times))
			start := time.Now()
			response := e.Try("textDocument/hover", requests[len(times)%len(requests)])
			times = append(times, time.Since(start))
			if len(response.Result) > len("null") {
				answered++
			}
		}
		if answered < len(times)/2 {
			b.Errorf("only %d of %d hovers had an answer", answered, len(times))
		}
		reportLatency(b, times)
	})
}

func BenchmarkHover(b *testing.B) { benchmarkHovers(b, func(*lsptest.Editor, int) {}) }

// BenchmarkHoverDuringAnalysis keeps the server analysing everything anew, by changing the domain.
func BenchmarkHoverDuringAnalysis(b *testing.B) {
	changes := 0
	benchmarkHovers(b, func(e *lsptest.Editor, n int) {
		statuses := e.Take("prolog-shlsp/status")
		if n == 0 || len(statuses) > 0 && strings.Contains(string(statuses[len(statuses)-1].Params), "false") {
			changes++
			e.Notify("workspace/didChangeConfiguration", object{"settings": object{"domain": []string{"shlin2", "shlin"}[changes%2], "omega-bound": 2 + changes%2}})
		}
		e.Take("textDocument/publishDiagnostics")
		// Hovers come one by one, and find the server's threads at other work.
		time.Sleep(2 * time.Millisecond)
	})
}

// BenchmarkMemory gives the live heap after 1,000, 5,000 and 10,000 edits, each analysed and hovered over.
func BenchmarkMemory(b *testing.B) {
	source, err := os.ReadFile(filepath.Join(baseline.Library(b), "rbtrees.pl"))
	must(b, err)
	for b.Loop() {
		e := lsptest.Start(b, "")
		e.OpenText("a.pl", string(source))
		places := bodies(string(source))
		for n := range 10_000 {
			toggle(e, "a.pl", places, n)
			e.Published("a.pl")
			e.Try("textDocument/hover", e.At("a.pl", "", object{"position": e.Position(e.Text("a.pl"), places[n/2%len(places)])}))
			if edits := n + 1; edits == 1000 || edits%5000 == 0 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprintf("MB@%d", edits))
			}
		}
	}
}
