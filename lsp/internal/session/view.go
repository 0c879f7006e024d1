package session

import (
	"cmp"
	"context"
	"maps"
	"sync"
	"sync/atomic"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
)

// View is what the editor had told us at one moment. It never changes, so a request sees just the
// edits that came before it.
type View struct {
	inputs
	Session  *Session
	snapshot atomic.Pointer[Snapshot]
}

type inputs struct {
	// Documents holds the project's open buffers by path, and borrowed those of the others, which it may load.
	Documents, borrowed map[string]*document.Document
	Roots               []string
	Settings            settings.Settings
	Unchecked           bool
	// Goal replaces the entries, unless it is empty.
	Goal string

	// serial orders the views, and epoch counts the changes other than to a buffer's text.
	serial, epoch int
}

func (in *inputs) replace(doc *document.Document) {
	buffers := &in.borrowed
	if in.Documents[doc.Path] != nil {
		buffers = &in.Documents
	}
	*buffers = maps.Clone(*buffers)
	(*buffers)[doc.Path] = doc
}

// Buffer returns the open buffer at path, whichever project it belongs to, or nil.
func (in *inputs) Buffer(path string) *document.Document {
	return cmp.Or(in.Documents[path], in.borrowed[path])
}

// URI returns the URI of a path, in the editor's own spelling if it is open.
func (v *View) URI(path string) string {
	if doc := v.Buffer(path); doc != nil {
		return doc.URI
	}
	return document.URI(path)
}

// Load reads the program as it is in this view. It does not analyse it.
func (v *View) Load(ctx context.Context) (*Snapshot, error) {
	if snapshot := v.snapshot.Load(); snapshot != nil {
		return snapshot, nil
	}
	return v.Session.loader.load(ctx, v)
}

// Snapshot is a view with its program.
type Snapshot struct {
	*View
	Program program.Program
	Index   *index.Index
	mappers sync.Map
}

// Mapper converts the spans of a file of the program. It is nil for any other path.
func (s *Snapshot) Mapper(path string) *document.Mapper {
	file := s.Program.File(path)
	if file == nil || file.Foreign {
		return nil
	}
	if doc := s.Buffer(path); doc != nil && doc.Text == file.Text {
		return doc.Mapper
	}
	mapper, known := s.mappers.Load(path)
	if !known {
		mapper, _ = s.mappers.LoadOrStore(path, document.NewMapper(file.Text, s.Session.encoding))
	}
	return mapper.(*document.Mapper)
}
