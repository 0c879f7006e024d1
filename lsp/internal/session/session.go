// Package session keeps what the editor has told us, and analyses it in the background. A change
// cancels the analysis that it makes stale, and the next one starts at once.
package session

import (
	"context"
	"log"
	"reflect"
	"sync"
	"time"

	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
)

// Listener hears how the analysis goes. Progress may come from any goroutine; the rest come from one.
type Listener interface {
	// Started comes before each analysis, and Idle when none is left to do.
	Started(*View)
	Progress(done, total int)
	Analysed(*Analysis)
	// Problem tells of something that the user must mend, once.
	Problem(message string)
	Idle()
}

// Session is the state of one editor. It is safe for concurrent use.
type Session struct {
	encoding document.Encoding
	loader   loader
	wake     chan struct{}

	mu   sync.Mutex
	view *View
	// wanted is the last view to be scheduled, and settled the serial of the last whose analysis ended.
	wanted  *View
	settled int
	cancel  context.CancelFunc
	// latest is the last analysis, and loaded the program of the one under way, still without facts.
	latest, loaded *Analysis
	// opened holds when each buffer was opened.
	opened map[string]time.Time
	// advanced is closed, and replaced, when latest or settled changes.
	advanced chan struct{}
}

// New starts a session, which lasts as long as ctx. It analyses nothing until something changes.
func New(ctx context.Context, encoding document.Encoding, workers int, listener Listener, log *log.Logger) *Session {
	s := &Session{
		encoding: encoding,
		loader:   loader{lifetime: ctx, turn: make(chan struct{}, 1)},
		wake:     make(chan struct{}, 1),
		cancel:   func() {},
		opened:   map[string]time.Time{},
		advanced: make(chan struct{}),
	}
	s.view = &View{inputs: inputs{Settings: settings.Default()}, session: s}
	s.wanted = s.view
	go (&scheduler{session: s, listener: listener, log: log, workers: workers}).run(ctx)
	return s
}

// View returns the present state.
func (s *Session) View() *View {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.view
}

// change makes the next view, and schedules its analysis if edit says so.
func (s *Session) change(edit func(*inputs) (analyse bool)) *View {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.view = &View{inputs: s.view.inputs, session: s}
	s.view.serial++
	if edit(&s.view.inputs) {
		s.wanted = s.view
		s.cancel()
		select {
		case s.wake <- struct{}{}:
		default:
		}
	}
	return s.view
}

// Open adds a buffer.
func (s *Session) Open(doc *document.Document) {
	s.change(func(in *inputs) bool {
		in.setDocument(doc.Path, doc)
		s.opened[doc.Path] = time.Now()
		return true
	})
}

// Edit replaces a buffer by its next version.
func (s *Session) Edit(doc *document.Document) {
	s.change(func(in *inputs) bool {
		in.setDocument(doc.Path, doc)
		return in.Settings.Trigger != "save"
	})
}

// Save notes that a buffer was saved.
func (s *Session) Save(doc *document.Document) {
	s.change(func(in *inputs) bool {
		in.setDocument(doc.Path, doc.Saved())
		return true
	})
}

// Close drops a buffer, so that the disk counts again.
func (s *Session) Close(path string) {
	s.change(func(in *inputs) bool {
		in.setDocument(path, nil)
		delete(s.opened, path)
		in.epoch++
		return true
	})
}

// Configure sets the folders and the settings, if they differ from the present ones.
func (s *Session) Configure(roots []string, chosen settings.Settings) {
	if view := s.View(); reflect.DeepEqual(view.Roots, roots) && reflect.DeepEqual(view.Settings, chosen) {
		return
	}
	s.change(func(in *inputs) bool {
		in.Roots, in.Settings = roots, chosen
		in.epoch++
		return true
	})
}

// SetGoal makes goal the only entry, or returns to the configured ones if it is empty.
func (s *Session) SetGoal(goal string) *View {
	return s.change(func(in *inputs) bool {
		in.Goal = goal
		in.epoch++
		return true
	})
}

// DiskChanged notes that files or folders were created, changed or deleted.
func (s *Session) DiskChanged(paths ...string) *View {
	s.loader.invalidate(paths...)
	return s.change(func(in *inputs) bool {
		in.epoch++
		return true
	})
}

// Rescan returns a view for which the disk is looked at again. It starts no analysis.
func (s *Session) Rescan() *View {
	s.loader.invalidate(s.DiskPaths()...)
	return s.change(func(*inputs) bool { return false })
}

// DiskPaths lists the folders, and the files outside them that the last analysis read.
func (s *Session) DiskPaths() []string {
	paths := append([]string(nil), s.View().Roots...)
	if latest := s.Latest(); latest != nil {
		for _, file := range latest.Program.Files() {
			if !file.Requested {
				paths = append(paths, file.Path)
			}
		}
	}
	return paths
}
