//go:build linux

package speed

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"prolog-shlsp/internal/test/baseline"
)

// product is the path of a freshly built command.
type product string

func build(b *testing.B) product {
	path := filepath.Join(b.TempDir(), "prolog-shlsp")
	if output, err := exec.Command("go", "build", "-o", path, "prolog-shlsp/cmd/prolog-shlsp").CombinedOutput(); err != nil {
		b.Fatalf("go build: %v\n%s", err, output)
	}
	return product(path)
}

// cost is the median time and the greatest memory of some runs.
type cost struct {
	wall, cpu time.Duration
	megabytes float64
}

func (p product) cost(b *testing.B, runs int, arguments ...string) (total cost) {
	var times, cpu []time.Duration
	for range runs {
		start := time.Now()
		one := costOf(p.run(b, nil, arguments...))
		times, cpu = append(times, time.Since(start)), append(cpu, one.cpu)
		total.megabytes = max(total.megabytes, one.megabytes)
	}
	total.wall, total.cpu = baseline.Percentile(times, 50), baseline.Percentile(cpu, 50)
	return total
}

func costOf(state *os.ProcessState) cost {
	return cost{cpu: state.UserTime() + state.SystemTime(), megabytes: float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

// foundSomething is the status of a check with findings.
const foundSomething = 1

func (p product) run(b *testing.B, output io.Writer, arguments ...string) *os.ProcessState {
	var complaints bytes.Buffer
	command := exec.Command(string(p), arguments...)
	command.Stdout, command.Stderr = output, &complaints
	if exit, ok := errors.AsType[*exec.ExitError](command.Run()); command.ProcessState == nil || ok && exit.ExitCode() != foundSomething {
		b.Fatalf("prolog-shlsp %v: %v\n%.2000s", arguments, command.ProcessState, &complaints)
	}
	return command.ProcessState
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }
