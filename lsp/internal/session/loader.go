package session

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/workspace"
)

// loader turns views into programs, one at a time, on one workspace.
type loader struct {
	// lifetime ends a load. An edit does not, because the next load needs nearly all of the same work.
	lifetime context.Context
	// turn is a lock for which a request can stop waiting. It guards workspace and applied.
	turn      chan struct{}
	workspace *workspace.Workspace
	applied   inputs
	// last is the snapshot that was made last.
	last atomic.Pointer[Snapshot]

	mu      sync.Mutex
	invalid map[string]bool
}

func (l *loader) invalidate(paths ...string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.invalid == nil {
		l.invalid = map[string]bool{}
	}
	for _, path := range paths {
		l.invalid[path] = true
	}
}

func (l *loader) takeInvalid() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	paths := slices.Sorted(maps.Keys(l.invalid))
	l.invalid = nil
	return paths
}

func (l *loader) load(ctx context.Context, view *View) (*Snapshot, error) {
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if snapshot := view.snapshot.Load(); snapshot != nil {
		return snapshot, nil
	}
	// The workspace is put back only on success, so that a panic leaves no half-changed one behind.
	files := l.workspace
	if l.workspace = nil; files == nil {
		files, l.applied = workspace.New(), inputs{}
	}
	l.apply(files, view.inputs)
	loaded, err := files.Snapshot(l.lifetime)
	l.workspace = files
	if err != nil {
		return nil, err
	}
	snapshot := &Snapshot{View: view, Program: loaded, Index: index.New(loaded)}
	view.snapshot.Store(snapshot)
	l.last.Store(snapshot)
	return snapshot, nil
}

// apply tells the workspace how wanted differs from what it last saw, which may be a later view.
func (l *loader) apply(files *workspace.Workspace, wanted inputs) {
	if !reflect.DeepEqual(wanted.Settings, l.applied.Settings) {
		files.SetSettings(wanted.Settings)
	}
	if !slices.Equal(wanted.Roots, l.applied.Roots) {
		files.SetRoots(wanted.Roots...)
	}
	for _, buffers := range []map[string]*document.Document{l.applied.Documents, l.applied.borrowed} {
		for path := range buffers {
			if doc := wanted.Buffer(path); doc == nil || doc.Refusal != "" {
				files.CloseOverlay(path)
				files.Invalidate(path)
			}
		}
	}
	overlay := func(set func(path, text string), before, now map[string]*document.Document) {
		for path, doc := range now {
			if old := before[path]; doc.Refusal == "" && (old == nil || old.Mapper != doc.Mapper) {
				set(path, doc.Text)
			}
		}
	}
	overlay(files.SetOverlay, l.applied.Documents, wanted.Documents)
	overlay(files.BorrowOverlay, l.applied.borrowed, wanted.borrowed)
	for _, path := range l.takeInvalid() {
		files.Invalidate(path)
	}
	l.applied = wanted
}
