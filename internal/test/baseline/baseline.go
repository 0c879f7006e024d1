// Package baseline times SWI-Prolog's cross-referencer, against which the benchmarks state their speed.
// Only benchmarks use it.
package baseline

import (
	_ "embed"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

//go:embed xref.pl
var script []byte

// Cost is what one run of the cross-referencer took, as a whole process.
type Cost struct{ Wall, CPU time.Duration }

// Xref cross-references the files in one process, runs times over, and returns the median cost.
func Xref(tb testing.TB, runs int, files ...string) Cost {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "xref.pl")
	if err := os.WriteFile(path, script, 0o600); err != nil {
		tb.Fatal(err)
	}
	var wall, cpu []time.Duration
	for range runs {
		command := exec.Command("swipl", append([]string{path, "--"}, files...)...)
		start := time.Now()
		if output, err := command.CombinedOutput(); err != nil {
			tb.Fatalf("swipl xref.pl: %v\n%s", err, output)
		}
		wall = append(wall, time.Since(start))
		cpu = append(cpu, command.ProcessState.UserTime()+command.ProcessState.SystemTime())
	}
	return Cost{Wall: Percentile(wall, 50), CPU: Percentile(cpu, 50)}
}

// Percentile returns the smallest of the times that is at least as long as percent of them.
func Percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[max(0, (len(times)*percent+99)/100-1)]
}

// Library returns the folder of the installed SWI-Prolog's library.
func Library(tb testing.TB) string {
	tb.Helper()
	home, err := exec.Command("swipl", "--home").Output()
	if err != nil {
		tb.Fatalf("swipl --home: %v", err)
	}
	return filepath.Join(strings.TrimSpace(string(home)), "library")
}
