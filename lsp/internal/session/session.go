// Package session keeps what the editor has told us, and analyses it in the background. A change
// cancels the analysis that it makes stale, and the next one starts at once.
package session

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"sync"
	"time"

	"prolog-shlsp/internal/paths"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
)

// Listener hears how the analyses go. Progress may come from any goroutine; the rest come from one for each session.
type Listener interface {
	// Started comes before each analysis, and Idle when none is left to do.
	Started(*View)
	Progress(done, total int)
	Analysed(*Analysis)
	// Problem tells of something that the user must mend, once.
	Problem(message string)
	Idle(*Session)
	// Ended comes last, when the project has left the window.
	Ended(*Session)
}

// Session is the state of one project. It is safe for concurrent use.
type Session struct {
	encoding document.Encoding
	loader   loader
	wake     chan struct{}
	// end stops the analysis for good, and ended is closed then.
	end   context.CancelFunc
	ended <-chan struct{}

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

// start starts a session, which analyses nothing until something changes. Requests can load its views for
// as long as lifetime lasts, even after its end.
func start(lifetime context.Context, encoding document.Encoding, c scheduler) *Session {
	ctx, end := context.WithCancel(lifetime)
	s := &Session{
		encoding: encoding,
		loader:   loader{lifetime: lifetime, turn: make(chan struct{}, 1)},
		wake:     make(chan struct{}, 1),
		end:      end,
		ended:    ctx.Done(),
		cancel:   func() {},
		opened:   map[string]time.Time{},
		advanced: make(chan struct{}),
	}
	s.view = &View{inputs: inputs{Settings: settings.Default()}, Session: s}
	s.wanted, c.session = s.view, s
	go c.run(ctx)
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
	s.view = &View{inputs: s.view.inputs, Session: s}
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

// Holds reports whether the program that was last loaded has read the file at path.
func (s *Session) Holds(path string) bool {
	last := s.loader.last.Load()
	return last != nil && last.Program.File(path) != nil
}

// HoldsAsLibrary reports whether it has read that file as a part of Prolog's library.
func (s *Session) HoldsAsLibrary(path string) bool {
	last := s.loader.last.Load()
	return last != nil && slices.ContainsFunc(last.Program.ModulesOf(path), func(m *program.Module) bool { return m.Library })
}

// Edit replaces a buffer, its own or another project's, by its next version.
func (s *Session) Edit(doc *document.Document) {
	s.change(func(in *inputs) bool {
		in.replace(doc)
		return in.Settings.Trigger != "save" && (in.Documents[doc.Path] != nil || s.Holds(doc.Path))
	})
}

// arrange takes the folders, the settings and the buffers, if they differ from the present ones.
func (s *Session) arrange(project Project, buffers map[string]*document.Document) {
	own, borrowed := map[string]*document.Document{}, map[string]*document.Document{}
	maps.Copy(borrowed, buffers)
	for _, path := range project.Buffers {
		if doc := buffers[path]; doc != nil {
			own[path] = doc
			delete(borrowed, path)
		}
	}
	view := s.View()
	reset := !slices.Equal(view.Roots, project.Roots) || !reflect.DeepEqual(view.Settings, project.Settings)
	if !reset && maps.Equal(view.Documents, own) && maps.Equal(view.borrowed, borrowed) {
		return
	}
	s.change(func(in *inputs) bool {
		matters := reset
		for path, doc := range own {
			if in.Documents[path] != doc {
				s.opened[path], matters = time.Now(), true
			}
		}
		for path := range in.Documents {
			if own[path] == nil {
				delete(s.opened, path)
				reset = true
			}
		}
		for path := range in.borrowed {
			reset = reset || buffers[path] == nil && s.Holds(path)
		}
		for path, doc := range borrowed {
			matters = matters || in.borrowed[path] != doc && s.Holds(path)
		}
		if reset {
			in.epoch++
		}
		in.Roots, in.Settings, in.Unchecked, in.Documents, in.borrowed = project.Roots, project.Settings, project.Unchecked, own, borrowed
		return matters || reset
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
func (s *Session) DiskChanged(changed ...string) *View {
	s.loader.invalidate(changed...)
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

// saved analyses the present buffers, with another look at the disk: a watcher may fail, or never speak.
// Doc is nil if the file is not open.
func (s *Session) saved(path string, doc *document.Document) {
	s.loader.invalidate(append(s.DiskPaths(), path)...)
	s.change(func(in *inputs) bool {
		if doc != nil {
			in.replace(doc)
		}
		return true
	})
}

// DiskPaths lists the folders, and the files outside them that the last analysis read.
func (s *Session) DiskPaths() []string {
	roots := s.View().Roots
	found := slices.Clone(roots)
	if latest := s.Latest(); latest != nil {
		for _, file := range latest.Program.Files() {
			if !slices.ContainsFunc(roots, func(root string) bool { return paths.Within(root, file.Path) }) {
				found = append(found, file.Path)
			}
		}
	}
	return found
}
