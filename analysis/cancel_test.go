package analysis

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"prolog-shlsp/analysis/internal/entries"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/checks"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/test/awkward"
	"prolog-shlsp/internal/test/baseline"
)

// fuse cancels a context at an event of one stage, and notes how much had been allocated by then.
type fuse struct {
	context.Context
	cancel       func()
	stage, armed string
	events       atomic.Int64
	at           int64
	allocated    atomic.Uint64
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func (f *fuse) note(stage string) {
	if stage == f.stage && f.events.Add(1) == f.at {
		f.cancel()
		f.allocated.Store(allocated())
	}
}

func (f *fuse) Err() error {
	f.note(f.armed)
	return f.Context.Err()
}

type fusedProgram struct {
	program.Program
	*fuse
}

func (p fusedProgram) Module(id program.ModuleID) *program.Module {
	if p.armed == "" {
		p.note("compiling")
	}
	return p.Program.Module(id)
}

type fusedDomain struct {
	abstract.Domain
	*fuse
}

type fusedOperators struct {
	abstract.Operators
	*fuse
}

func (d fusedDomain) Operators() abstract.Operators {
	return fusedOperators{d.Domain.Operators(), d.fuse}
}

func (o fusedOperators) Unify(s abstract.State, bindings []abstract.Binding, drop abstract.Set) abstract.State {
	if o.armed == "" {
		o.note("solving")
	}
	return o.Operators.Unify(s, bindings, drop)
}

// burn analyses and checks a program, up to an event of a stage. It returns how many events there were, and what
// was allocated after that one.
func burn(p *project, stage string, at int64) (events int64, after uint64, err error) {
	f := &fuse{stage: stage, at: at}
	f.Context, f.cancel = context.WithCancel(p.t.Context())
	defer f.cancel()
	request, engine := p.request(), New()
	request.Program, request.Workers = fusedProgram{request.Program, f}, 1
	domain, _ := domains.New("shlin2", domains.Options{})
	if err := engine.reset(choices{"shlin2", "match", "finite", request.Settings.OmegaBound, solve.FineShapes}, request.Program); err != nil {
		p.t.Fatal(err)
	}
	m := engine.memo
	m.solver = solve.New(fusedDomain{domain, f}, true, solve.FineShapes)
	m.finder = entries.NewFinder(m.linker, m.solver)
	f.allocated.Store(allocated())
	result, err := engine.Analyze(f, request)
	if f.armed = "witnesses"; err == nil {
		_, err = result.Searcher.Witnesses(f, request.Program, request.Program.Modules())
	}
	if f.armed = "checks"; err == nil {
		_, err = checks.New().Check(f, result, p.settings)
	}
	return f.events.Load(), allocated() - f.allocated.Load(), err
}

func TestEveryStageStopsSoonAfterItIsCancelled(t *testing.T) {
	for _, c := range []struct{ stage, kind string }{
		{"compiling", "closures/wrappers"}, {"solving", "shapes/wide"}, {"solving", "control/branches"},
		{"witnesses", "patterns/heads"}, {"checks", "patterns/heads"},
	} {
		p := newProject(t, awkward.Named(t, c.kind).Program(1, 300))
		events, whole, err := burn(p, c.stage, 0)
		if err != nil || events < 100 {
			t.Fatalf("%v: %d events, %v", c, events, err)
		}
		if _, after, err := burn(p, c.stage, events/4); !errors.Is(err, context.Canceled) || after > whole/50 {
			t.Errorf("%v: %v, after %d more bytes of %d in all", c, err, after, whole)
		}
	}
}

// stopAfter reads, analyses and checks a folder afresh, cancels that after delay, and returns the whole time.
func stopAfter(b *testing.B, folder string, delay time.Duration) time.Duration {
	p := openProject(b, folder)
	runtime.GC()
	start := time.Now()
	ctx, cancel := context.WithTimeout(b.Context(), delay)
	defer cancel()
	if snapshot, err := p.workspace.Snapshot(ctx); err == nil {
		if result, err := p.engine.Analyze(ctx, Request{Program: snapshot, Settings: p.settings}); err == nil {
			_, _ = checks.New().Check(ctx, result, p.settings)
		}
	}
	return time.Since(start)
}

// BenchmarkCancel cancels the work on each awkward program, and on the library, at evenly spaced times.
func BenchmarkCancel(b *testing.B) {
	const tries = 20
	measure := func(name, folder string) {
		b.Run(name, func(b *testing.B) {
			var waits []time.Duration
			for b.Loop() {
				whole := stopAfter(b, folder, time.Hour)
				for i := range time.Duration(tries) {
					delay := whole * i / tries
					if wait := stopAfter(b, folder, delay) - delay; wait >= 0 {
						waits = append(waits, wait)
					}
				}
			}
			b.ReportMetric(baseline.Percentile(waits, 50).Seconds()*1000, "median-ms")
			b.ReportMetric(slices.Max(waits).Seconds()*1000, "worst-ms")
		})
	}
	for _, kind := range awkward.Kinds {
		measure(kind.Name, kind.Program(1, 1000).Save(b, b.TempDir()))
	}
	measure("library", baseline.Library(b))
}
