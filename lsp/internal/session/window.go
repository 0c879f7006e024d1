package session

import (
	"context"
	"log"
	"maps"
	"slices"
	"sync"

	"prolog-shlsp/internal/paths"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
)

// Project says what one session analyses.
type Project struct {
	// Key tells the projects of a window apart.
	Key      string
	Roots    []string
	Settings settings.Settings
	// Buffers lists the open files that are its own.
	Buffers []string
	// Unchecked is set for files that are not the user's, which get facts but no diagnostics.
	Unchecked bool
}

// Window is the buffers of one editor, and a session for each of its projects. It is safe for concurrent use.
type Window struct {
	newSession func() *Session

	mu        sync.Mutex
	documents map[string]*document.Document
	sessions  []*Session
	keys      []string
}

// NewWindow returns a window with one empty project. Its sessions end with ctx.
func NewWindow(ctx context.Context, encoding document.Encoding, workers int, listener Listener, log *log.Logger) *Window {
	background := make(chan struct{}, 1)
	w := &Window{documents: map[string]*document.Document{}}
	w.newSession = func() *Session {
		return start(ctx, encoding, scheduler{listener: listener, log: log, workers: workers, background: background})
	}
	w.sessions, w.keys = []*Session{w.newSession()}, []string{""}
	return w
}

// Arrange makes projects, of which there must be one at least, those of the window. It hands out the buffers.
func (w *Window) Arrange(projects []Project) {
	w.mu.Lock()
	defer w.mu.Unlock()
	var sessions []*Session
	var keys []string
	for _, project := range projects {
		var s *Session
		if i := slices.Index(w.keys, project.Key); i >= 0 {
			s = w.sessions[i]
		} else {
			s = w.newSession()
		}
		s.arrange(project, w.documents)
		sessions, keys = append(sessions, s), append(keys, project.Key)
	}
	for _, old := range w.sessions {
		if !slices.Contains(sessions, old) {
			old.end()
		}
	}
	w.sessions, w.keys = sessions, keys
}

// Sessions lists the sessions in the order of their projects.
func (w *Window) Sessions() []*Session {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.sessions
}

// Paths lists the open buffers in order.
func (w *Window) Paths() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Sorted(maps.Keys(w.documents))
}

// Document returns the open buffer at path, or nil.
func (w *Window) Document(path string) *document.Document {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.documents[path]
}

// Open adds a buffer, which the next Arrange gives to its project.
func (w *Window) Open(doc *document.Document) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.documents[doc.Path] = doc
}

// Edit replaces a buffer by its next version.
func (w *Window) Edit(doc *document.Document) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.documents[doc.Path] = doc
	for _, s := range w.sessions {
		s.Edit(doc)
	}
}

// Save notes that a file was saved. Its buffer counts as a new one, whose diagnostics are sent again.
func (w *Window) Save(path string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if doc := w.documents[path]; doc != nil {
		w.documents[path] = doc.Edit(doc.Version, nil)
	}
	for _, s := range w.sessions {
		s.saved(path, w.documents[path])
	}
}

// Close drops a buffer. The sessions lose it at the next Arrange.
func (w *Window) Close(path string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.documents, path)
}

// Holder returns the first session that has read the file at path, and its key. The session may be nil.
func (w *Window) Holder(path string) (*Session, string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for i, s := range w.sessions {
		if s.Holds(path) {
			return s, w.keys[i]
		}
	}
	return nil, ""
}

// For returns the session that answers for a file: that of its buffer, or of the nearest folder above it,
// or one that has loaded it, or else the first.
func (w *Window) For(path string) *Session {
	sessions := w.Sessions()
	var nearest *Session
	length := 0
	for _, s := range sessions {
		view := s.View()
		if view.Documents[path] != nil {
			return s
		}
		for _, root := range view.Roots {
			if len(root) > length && paths.Within(root, path) {
				nearest, length = s, len(root)
			}
		}
	}
	if nearest != nil {
		return nearest
	}
	if holder, _ := w.Holder(path); holder != nil {
		return holder
	}
	return sessions[0]
}
