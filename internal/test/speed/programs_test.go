//go:build linux

package speed

import (
	"bytes"
	"encoding/json"
	"flag"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/test/baseline"
)

var (
	programs = flag.String("programs", "/usr/share/doc/gprolog-doc/examples/ExamplesPl", "a folder of separate programs")
	entry    = flag.String("entry", "benchmark(true)", "the entry of each of them")
)

// BenchmarkPrograms reports, for each domain, the median and the worst of the programs.
func BenchmarkPrograms(b *testing.B) {
	const runs = 5
	command := build(b)
	paths, err := filepath.Glob(filepath.Join(*programs, "*.pl"))
	if err != nil || len(paths) == 0 {
		b.Fatalf("no programs in %s", *programs)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool { return isPartOfAnother(b, command, path) })
	xref := make([]baseline.Cost, len(paths))
	for i, path := range paths {
		xref[i] = baseline.Xref(b, runs, path)
	}
	for _, domain := range domains.Names() {
		b.Run(domain, func(b *testing.B) {
			ratios := make([]float64, len(paths))
			var worst cost
			for b.Loop() {
				for i, path := range paths {
					c := command.cost(b, runs, "analyze", "--domain", domain, "--entry", *entry, path)
					ratios[i], worst = ratio(c.wall, xref[i].Wall), cost{wall: max(worst.wall, c.wall), megabytes: max(worst.megabytes, c.megabytes)}
				}
			}
			b.Logf("%d programs, of which %s has the worst ratio", len(paths), filepath.Base(paths[slices.Index(ratios, slices.Max(ratios))]))
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "median/xref")
			b.ReportMetric(ratios[len(ratios)-1], "worst/xref")
			b.ReportMetric(float64(worst.wall.Milliseconds()), "worst-ms")
			b.ReportMetric(worst.megabytes, "worst-MB")
		})
	}
}

// isPartOfAnother reports whether a file lacks the entry's predicate, or only holds what others include.
func isPartOfAnother(b *testing.B, command product, path string) bool {
	variants, _ := countVariants(b, command, "--entry", *entry, path)
	return variants == 0
}

func countVariants(b *testing.B, command product, arguments ...string) (all, widened int) {
	var output bytes.Buffer
	command.run(b, &output, append([]string{"analyze", "--format", "json"}, arguments...)...)
	var result struct {
		Predicates []struct{ Variants []struct{ Widened bool } }
	}
	if err := json.Unmarshal(output.Bytes(), &result); err != nil {
		b.Fatal(err)
	}
	for _, predicate := range result.Predicates {
		for _, variant := range predicate.Variants {
			if all++; variant.Widened {
				widened++
			}
		}
	}
	return all, widened
}

// BenchmarkLibrary checks the whole library of the installed SWI-Prolog.
func BenchmarkLibrary(b *testing.B) {
	const runs = 3
	command, library := build(b), baseline.Library(b)
	xref := baseline.Xref(b, runs, prologFiles(b, library)...)
	all, widened := countVariants(b, command, library)
	for b.Loop() {
		c := command.cost(b, runs, "check", library)
		b.ReportMetric(ratio(c.wall, xref.Wall), "time/xref")
		b.ReportMetric(c.wall.Seconds(), "s")
		b.ReportMetric(c.megabytes, "MB")
	}
	b.ReportMetric(100*float64(widened)/float64(all), "%widened")
}

// BenchmarkFormat formats that library, and prints what would change.
func BenchmarkFormat(b *testing.B) {
	const runs = 5
	command, library := build(b), baseline.Library(b)
	xref := baseline.Xref(b, runs, prologFiles(b, library)...)
	for b.Loop() {
		c := command.cost(b, runs, "format", "--diff", library)
		b.ReportMetric(ratio(c.wall, xref.Wall), "time/xref")
		b.ReportMetric(c.wall.Seconds(), "s")
		b.ReportMetric(c.megabytes, "MB")
	}
}

func prologFiles(b *testing.B, folder string) []string {
	var files []string
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".pl" {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	return files
}
