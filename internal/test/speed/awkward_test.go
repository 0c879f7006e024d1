//go:build linux

package speed

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"testing"
	"time"

	"prolog-shlsp/internal/test/awkward"
	"prolog-shlsp/internal/test/baseline"
)

var (
	folder     = flag.String("folder", "", "one more slow input, such as a checkout of jarble/transpiler")
	searchTime = flag.Duration("search", 0, "how long BenchmarkSearch looks for a small program that is slow")
	searchSeed = flag.Uint64("seed", 1, "the first seed of that search")
	kinds      = flag.String("kinds", "", "a regular expression for the kinds of program that it tries")
)

// BenchmarkAwkward reports the cost of each kind of awkward program as a ratio to that of a tenth of it.
func BenchmarkAwkward(b *testing.B) {
	const runs, size = 3, 1000
	command := build(b)
	for _, kind := range awkward.Kinds {
		b.Run(kind.Name, func(b *testing.B) {
			tenth, whole := kind.Program(1, size/10).Save(b, b.TempDir()), kind.Program(1, size).Save(b, b.TempDir())
			for b.Loop() {
				small, large := command.cost(b, runs, "check", tenth), command.cost(b, runs, "check", whole)
				b.ReportMetric(ratio(large.cpu, small.cpu), "cpu/tenth")
				b.ReportMetric(large.megabytes/small.megabytes, "memory/tenth")
				b.ReportMetric(large.cpu.Seconds(), "cpu-s")
				b.ReportMetric(large.megabytes, "MB")
			}
		})
	}
}

// BenchmarkSlowInputs checks programs whose closures multiply, and the one given by -folder.
func BenchmarkSlowInputs(b *testing.B) {
	const runs = 3
	command := build(b)
	measure := func(name, folder string) {
		b.Run(name, func(b *testing.B) {
			xref := baseline.Xref(b, runs, prologFiles(b, folder)...)
			for b.Loop() {
				c := command.cost(b, runs, "check", folder)
				b.ReportMetric(ratio(c.wall, xref.Wall), "time/xref")
				b.ReportMetric(ratio(c.cpu, xref.CPU), "cpu/xref")
				b.ReportMetric(c.cpu.Seconds(), "cpu-s")
				b.ReportMetric(c.megabytes, "MB")
			}
		})
	}
	measure("grammars", awkward.Named(b, "closures/grammars").Program(1, 1000).Save(b, b.TempDir()))
	measure("wrappers", awkward.Named(b, "closures/wrappers").Program(1, 30).Save(b, b.TempDir()))
	if *folder != "" {
		measure("folder", *folder)
	}
}

// BenchmarkSearch fails for each program of under 1,000 lines that takes more than 2 s or 300 MB, and keeps it.
func BenchmarkSearch(b *testing.B) {
	const maxLines, maxTime, maxMegabytes = 1000, 2 * time.Second, 300
	command, chosen := build(b), regexp.MustCompile(*kinds)
	var worst cost
	tried, end := 0, time.Now().Add(*searchTime)
	for seed := *searchSeed; seed == *searchSeed || time.Now().Before(end); seed++ {
		for _, kind := range awkward.Kinds {
			if !chosen.MatchString(kind.Name) {
				continue
			}
			size := min(maxLines, 200+rand.New(rand.NewPCG(seed, 1)).IntN(2*maxLines))
			program := kind.Program(seed, size)
			for ; program.Lines() >= maxLines; program = kind.Program(seed, size) {
				size -= 1 + size/20
			}
			kept, err := os.MkdirTemp("", fmt.Sprintf("awkward-%d-", seed))
			if err != nil {
				b.Fatal(err)
			}
			c, finished := command.costWithin(b, 2*maxTime, program.Save(b, kept))
			tried, worst.cpu, worst.megabytes = tried+1, max(worst.cpu, c.cpu), max(worst.megabytes, c.megabytes)
			if !finished || c.cpu > maxTime || c.megabytes > maxMegabytes {
				// The log of a benchmark is cut short, and comes only at its end.
				fmt.Printf("%s, seed %d, size %d: %.1f s, %.0f MB, finished %t, in %s\n", kind.Name, seed, size, c.cpu.Seconds(), c.megabytes, finished, kept)
				b.Fail()
			} else if err := os.RemoveAll(kept); err != nil {
				b.Fatal(err)
			}
		}
	}
	fmt.Printf("%d programs, at worst %.1f s and %.0f MB\n", tried, worst.cpu.Seconds(), worst.megabytes)
}

// costWithin checks a folder, and stops at a limit on the processor's time.
func (p product) costWithin(b *testing.B, limit time.Duration, folder string) (c cost, finished bool) {
	command := exec.Command("sh", "-c", `ulimit -t "$1" && exec "$2" check "$3"`, "sh", fmt.Sprint(int(limit.Seconds())), string(p), folder)
	if err := command.Run(); command.ProcessState == nil {
		b.Fatal(err)
	}
	status := command.ProcessState.ExitCode()
	return costOf(command.ProcessState), status == 0 || status == foundSomething
}
