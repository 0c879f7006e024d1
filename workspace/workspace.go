// Package workspace turns folders, files and unsaved buffers into immutable snapshots of a Prolog program.
// It never runs any Prolog. docs/loading.md describes what it makes of the files.
package workspace

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/entry"
	"prolog-shlsp/workspace/internal/host"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/snapshot"
)

// Workspace is a set of roots and buffers. It is safe for concurrent use, one call at a time:
// a change waits for a Snapshot in progress, so cancel that first.
type Workspace struct {
	mutex    sync.Mutex
	roots    []string
	settings settings.Settings
	store    *disk.Store
	// borrowed holds the overlays that count only if another file loads them.
	borrowed map[string]bool

	installed   func() string
	packs       func() []string
	libraries   *snapshot.Libraries
	libraryHome string
	hosts       *host.Index
	// graph is nil when the roots or the settings have changed. It is for the store's layout of that number.
	graph   *link.Graph
	layout  int
	refused []*disk.Source
	// edited holds the files that may have changed since last was made.
	edited map[string]bool
	last   *snapshot.Snapshot
}

// New returns a workspace with no roots and the default settings.
func New() *Workspace {
	return &Workspace{
		settings: settings.Default(), store: disk.NewStore(), edited: map[string]bool{}, borrowed: map[string]bool{},
		installed: sync.OnceValue(library.Installed), packs: sync.OnceValue(library.Packs), hosts: new(host.Index),
	}
}

// SetRoots chooses the files and folders to load. A file that is named is loaded whatever its ending.
func (w *Workspace) SetRoots(paths ...string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	roots := make([]string, len(paths))
	for i, path := range paths {
		roots[i] = normalize(path)
	}
	if !slices.Equal(roots, w.roots) {
		w.roots, w.graph = roots, nil
		for _, root := range roots {
			w.store.Invalidate(root)
		}
	}
}

// SetOverlay lets text stand for a file, which need not exist or lie under a root. Path may be a URI.
func (w *Workspace) SetOverlay(path, text string) { w.overlay(normalize(path), text, false) }

// BorrowOverlay is SetOverlay for another workspace's file, which joins this one only if a file loads it.
func (w *Workspace) BorrowOverlay(path, text string) { w.overlay(normalize(path), text, true) }

func (w *Workspace) overlay(path, text string, borrowed bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.borrowed[path] != borrowed {
		w.borrowed[path], w.graph = borrowed, nil
	}
	w.store.SetOverlay(path, text)
}

// CloseOverlay goes back to what the disk holds at path.
func (w *Workspace) CloseOverlay(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.store.CloseOverlay(normalize(path))
	delete(w.borrowed, normalize(path))
}

// Invalidate says that a file, or anything in a folder, may have been created, changed or deleted.
// The workspace notices no change on disk without it.
func (w *Workspace) Invalidate(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.store.Invalidate(normalize(path))
	if host.IsSource(path) {
		w.hosts, w.graph = new(host.Index), nil
	}
}

// SetSettings chooses the dialect, the excluded files, the search paths and the library.
func (w *Workspace) SetSettings(s settings.Settings) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	old := w.settings
	w.settings = s
	if s.Dialect != old.Dialect || s.DialectChosen != old.DialectChosen || s.Library != old.Library || s.Root != old.Root ||
		!slices.Equal(s.Exclude, old.Exclude) || !slices.Equal(s.Nested, old.Nested) || !reflect.DeepEqual(s.Paths, old.Paths) {
		w.graph = nil
	}
}

// Snapshot returns the program as it is now. It fails only if ctx is cancelled.
// A file that cannot be read is in the program, with its Refusal.
func (w *Workspace) Snapshot(ctx context.Context) (program.Program, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, path := range w.store.TakeEdited() {
		w.edited[path] = true
	}
	edited := slices.Sorted(maps.Keys(w.edited))
	if err := w.relink(ctx, edited); err != nil {
		return nil, err
	}
	next, err := snapshot.New(ctx, snapshot.Input{
		Graph: w.graph, Store: w.store, Libraries: w.libraries, Hosts: w.hosts, Refused: w.refused, Edited: edited,
	}, w.last)
	if err != nil {
		return nil, err
	}
	w.last = next
	clear(w.edited)
	return next, nil
}

// relink makes a new graph, unless the edits changed nothing about loading.
func (w *Workspace) relink(ctx context.Context, edited []string) error {
	if w.graph != nil && w.layout == w.store.Layout && !slices.ContainsFunc(edited, func(path string) bool {
		old, seen := w.graph.Fingerprints[path]
		return seen && old != w.store.Source(path).Fingerprint()
	}) {
		return nil
	}
	w.graph = nil
	w.store.ForgetLayout()
	input, err := w.linkInput(ctx)
	if err != nil {
		return err
	}
	if err := w.store.Preload(ctx, input.Requested); err != nil {
		return err
	}
	if w.graph, err = link.Link(ctx, input); err != nil {
		return err
	}
	w.layout = w.store.Layout
	w.store.Retain(func(path string) bool { _, seen := w.graph.Fingerprints[path]; return seen })
	return nil
}

// Entries reads entries of the form `GOAL` or `GOAL with GROUPS`, for a program from Snapshot. A goal
// runs in each module that defines its predicate. The error is one line, on the first entry that is
// malformed or whose predicate nothing defines; the other entries are returned with it.
func Entries(p program.Program, texts []string) (entries []program.Entry, first error) {
	if len(texts) == 0 {
		return nil, nil
	}
	own, ok := p.(*snapshot.Snapshot)
	if !ok {
		return nil, errors.New("the program is not a workspace's snapshot")
	}
	hosts := own.Hosts()
	for _, text := range texts {
		read, err := entry.Given(p, hosts, text)
		entries, first = append(entries, read...), cmp.Or(first, err)
	}
	return entries, first
}
