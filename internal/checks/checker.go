// Package checks turns the facts of an analysis into diagnostics. Each diagnostic code has a file with one
// check, and a line in the registry.
//
// What the facts hold for certain is followed back to its cause. For what they only allow, a witness
// shows a path on which it happens.
//
// Findings come from three kinds of unit: a file's text, a module's clauses, and what a module's entries
// reach. A unit is checked again only when something that it read has changed.
package checks

import (
	"context"
	"fmt"
	"log"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
)

// Checker finds diagnostics, and remembers its work from one call to the next. Calls take turns.
type Checker struct {
	mutex sync.Mutex
	// loading stands for the settings that decide what a name means, and severities are those last applied.
	loading    string
	severities map[string]string

	files   map[string]*fileUnit
	modules map[program.ModuleID]*moduleUnit
	reaches map[program.ModuleID]*reachUnit
	traces  traceCache
	uses    goals.Cache

	// lastFiles and lastModules are those of the last program, and units has a unit for each of the modules.
	lastFiles   []*program.File
	lastModules []*program.Module
	units       []*moduleUnit
	// faces is the sum of the units' faces.
	faces uint64
}

// bundle is what one unit found in one file. It never changes, so an equal pointer means equal findings.
type bundle struct {
	path     string
	findings []finding
}

func intoBundles(found []finding) (bundles []*bundle) {
	byPath := map[string]*bundle{}
	for _, f := range found {
		b := byPath[f.Path]
		if b == nil {
			b = &bundle{path: f.Path}
			byPath[f.Path], bundles = b, append(bundles, b)
		}
		b.findings = append(b.findings, f)
	}
	return bundles
}

// fileUnit is a file with its own findings, and with the diagnostics last merged for it.
type fileUnit struct {
	file      *program.File
	own       *bundle
	rewritten bool
	// quiet holds the hashes of its clauses that have no singleton.
	quiet       map[uint64]struct{}
	mergedFrom  []*bundle
	diagnostics []diagnostic.Diagnostic
}

// New returns a Checker that has seen nothing.
func New() *Checker { return &Checker{files: map[string]*fileUnit{}} }

// Check returns the sorted diagnostics of each workspace file that has any, by path.
// The caller must not change them.
func (c *Checker) Check(ctx context.Context, result *facts.Result, chosen settings.Settings) (map[string][]diagnostic.Diagnostic, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if loading := fmt.Sprint(chosen.Dialect, chosen.Library, chosen.Paths); loading != c.loading {
		c.loading, c.lastModules, c.traces.records = loading, nil, nil
		c.modules, c.reaches, c.units = map[program.ModuleID]*moduleUnit{}, map[program.ModuleID]*reachUnit{}, nil
	}
	if !maps.Equal(chosen.Severity, c.severities) {
		c.severities = maps.Clone(chosen.Severity)
		clear(c.files)
	}

	c.update(result.Program)
	fromModules, err := c.checkModules(ctx, result)
	if err != nil {
		return nil, err
	}
	fromReaches, err := c.checkReaches(ctx, result)
	if err != nil {
		return nil, err
	}
	return c.checkFiles(ctx, result.Program, append(fromModules, fromReaches...))
}

func (c *Checker) checkFiles(ctx context.Context, p program.Program, found []*bundle) (map[string][]diagnostic.Diagnostic, error) {
	files, byPath := p.Files(), map[string][]*bundle{}
	for _, b := range found {
		byPath[b.path] = append(byPath[b.path], b)
	}
	units := make([]*fileUnit, len(files))
	var stale []int
	for i, file := range files {
		units[i] = c.files[file.Path]
		if u := units[i]; u == nil || u.file != file || u.rewritten != isRewritten(p, file) || !slices.Equal(u.mergedFrom, byPath[file.Path]) {
			stale = append(stale, i)
		}
	}
	err := inParallel(ctx, stale, func(i int) {
		file, old := files[i], units[i]
		u := &fileUnit{file: file, rewritten: isRewritten(p, file), mergedFrom: byPath[file.Path]}
		units[i] = u
		if old != nil {
			u.quiet = old.quiet
		}
		if old != nil && old.file == file && old.rewritten == u.rewritten && old.own != nil {
			u.own = old.own
		} else {
			pass := filePass{file: file, rewritten: u.rewritten, wasQuiet: u.quiet}
			pass.eachCheck(registry, func(c *check) {
				if c.file != nil {
					contained(file.Path, func() { c.file(&pass) })
				}
			})
			u.own, u.quiet = &bundle{file.Path, pass.findings}, pass.quiet
		}
		u.diagnostics = merge(file, append([]*bundle{u.own}, u.mergedFrom...), c.severities)
	})
	if err != nil {
		return nil, err
	}
	for _, i := range stale {
		c.files[files[i].Path] = units[i]
	}
	diagnostics := map[string][]diagnostic.Diagnostic{}
	for _, u := range units {
		if len(u.diagnostics) > 0 {
			diagnostics[u.file.Path] = slices.Clip(u.diagnostics)
		}
	}
	return diagnostics, nil
}

// isRewritten reports whether an expansion, or one in a missing library, may apply in a file's module,
// so that its terms need not be clauses.
func isRewritten(p program.Program, file *program.File) bool {
	return slices.ContainsFunc(p.ModulesOf(file.Path), func(m *program.Module) bool { return m.Rewriter != "" || len(m.Lacks) > 0 })
}

// inParallel does the work for each item on all cores, until ctx ends.
func inParallel[T any](ctx context.Context, items []T, work func(T)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), runtime.NumCPU(), len(items)) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := int(next.Add(1)) - 1; i < len(items) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				contained("the workspace", func() { work(items[i]) })
			}
		}()
	}
	workers.Wait()
	return ctx.Err()
}

// contained runs one check, so that a fault in it costs only its own findings and a line in the log.
func contained(subject string, check func()) {
	defer func() {
		if fault := recover(); fault != nil {
			log.Printf("internal error in a check of %s, which is skipped: %v\n%s", subject, fault, debug.Stack())
		}
	}()
	check()
}
