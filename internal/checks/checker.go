// Package checks turns the facts of an analysis into diagnostics. Each diagnostic code has a file.
//
// Findings come from three kinds of unit: a file's text, a module's clauses, and what a module's entries
// reach. A unit is checked again only when something that it read has changed.
package checks

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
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
}

// batch is what one unit found in one file. It never changes, so an equal pointer means equal findings.
type batch struct {
	path     string
	findings []finding
}

func intoBatches(found []finding) (batches []*batch) {
	byPath := map[string]*batch{}
	for _, f := range found {
		b := byPath[f.Path]
		if b == nil {
			b = &batch{path: f.Path}
			byPath[f.Path], batches = b, append(batches, b)
		}
		b.findings = append(b.findings, f)
	}
	return batches
}

// fileUnit is a file with its own findings, and with the diagnostics last merged for it.
type fileUnit struct {
	file        *program.File
	own         *batch
	mergedFrom  []*batch
	diagnostics []diagnostic.Diagnostic
}

// New returns a Checker that has seen nothing.
func New() *Checker { return &Checker{} }

// Check returns the sorted diagnostics of each workspace file that has any, by path.
// The caller must not change them.
func (c *Checker) Check(ctx context.Context, result *facts.Result, chosen settings.Settings) (map[string][]diagnostic.Diagnostic, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if loading := fmt.Sprint(chosen.Dialect, chosen.Library, chosen.Paths); loading != c.loading {
		c.loading, c.modules = loading, nil
	}
	if !maps.Equal(chosen.Severity, c.severities) {
		c.severities, c.files = maps.Clone(chosen.Severity), nil
	}

	fromModules, err := c.checkModules(ctx, result.Program)
	if err != nil {
		return nil, err
	}
	fromReaches, err := c.checkReaches(ctx, result)
	if err != nil {
		return nil, err
	}
	return c.checkFiles(ctx, result.Program.Files(), append(fromModules, fromReaches...))
}

func (c *Checker) checkFiles(ctx context.Context, files []*program.File, found []*batch) (map[string][]diagnostic.Diagnostic, error) {
	byPath := make(map[string][]*batch, len(files))
	for _, b := range found {
		byPath[b.path] = append(byPath[b.path], b)
	}
	units := make([]*fileUnit, len(files))
	var stale []int
	for i, file := range files {
		units[i] = c.files[file.Path]
		if u := units[i]; u == nil || u.file != file || !slices.Equal(u.mergedFrom, byPath[file.Path]) {
			stale = append(stale, i)
		}
	}
	err := inParallel(ctx, stale, func(i int) {
		file, old := files[i], units[i]
		u := &fileUnit{file: file, mergedFrom: byPath[file.Path]}
		if old != nil && old.file == file {
			u.own = old.own
		} else {
			u.own = &batch{file.Path, slices.Concat(fileRefused(file), syntaxErrors(file), singletonVariables(file))}
		}
		u.diagnostics = merge(file, append([]*batch{u.own}, u.mergedFrom...), c.severities)
		units[i] = u
	})
	if err != nil {
		return nil, err
	}
	c.files = make(map[string]*fileUnit, len(units))
	diagnostics := map[string][]diagnostic.Diagnostic{}
	for _, u := range units {
		c.files[u.file.Path] = u
		if len(u.diagnostics) > 0 {
			diagnostics[u.file.Path] = slices.Clip(u.diagnostics)
		}
	}
	return diagnostics, nil
}

// inParallel does the work for each item on all cores, until ctx ends. A panic becomes an error, since the
// caller could not recover it from another goroutine.
func inParallel[T any](ctx context.Context, items []T, work func(T)) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, item := range items {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() (err error) {
			defer func() {
				if fault := recover(); fault != nil {
					err = fmt.Errorf("internal error in a check: %v\n%s", fault, debug.Stack())
				}
			}()
			work(item)
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// sources records the files and modules that a unit has read.
type sources struct {
	files   map[string]*program.File
	modules map[program.ModuleID]*program.Module
}

func newSources() sources {
	return sources{map[string]*program.File{}, map[program.ModuleID]*program.Module{}}
}

func (s sources) file(p program.Program, path string) *program.File {
	file, ok := s.files[path]
	if !ok {
		file = p.File(path)
		s.files[path] = file
	}
	return file
}

func (s sources) module(p program.Program, id program.ModuleID) *program.Module {
	module, ok := s.modules[id]
	if !ok {
		module = p.Module(id)
		s.modules[id] = module
	}
	return module
}

func (s sources) unchangedIn(p program.Program) bool {
	for path, file := range s.files {
		if p.File(path) != file {
			return false
		}
	}
	for id, module := range s.modules {
		if p.Module(id) != module {
			return false
		}
	}
	return true
}
