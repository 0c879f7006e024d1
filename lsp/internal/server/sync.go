package server

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/lsp/internal/transport"
)

func (s *server) didOpen(params InDocument) error {
	item := params.TextDocument
	if err := need("text", item.Text != nil); err != nil {
		return err
	}
	// No watcher reaches outside the folders.
	for _, project := range s.window.Sessions() {
		if !s.watched || len(project.View().Roots) == 0 {
			project.Rescan()
		}
	}
	s.open(document.Open(item.URI, item.Version, *item.Text, s.client.encoding()))
	return nil
}

func (s *server) open(doc *document.Document) {
	s.inHand.Store(new(doc.Path))
	s.window.Open(doc)
	s.configure()
}

func (s *server) opened(params InDocument) (*document.Document, error) {
	doc := s.window.Document(params.path())
	if doc == nil {
		return nil, fmt.Errorf("%s is not open", params.TextDocument.URI)
	}
	return doc, nil
}

type changeParams struct {
	InDocument
	Changes []document.Change `json:"contentChanges"`
}

func (s *server) didChange(params changeParams) error {
	doc, err := s.opened(params.InDocument)
	if err == nil {
		s.inHand.Store(new(doc.Path))
		s.window.Edit(doc.Edit(params.TextDocument.Version, params.Changes))
	}
	return err
}

func (s *server) didSave(params InDocument) error {
	s.configure()
	s.searchSoon()
	s.window.Save(params.path())
	return nil
}

func (s *server) didClose(params InDocument) error {
	doc, err := s.opened(params)
	if err == nil {
		s.window.Close(doc.Path)
		s.configure()
	}
	return err
}

// Oversized marks a buffer whose text was too large to read, until the editor sends all of it again.
func (s *server) Oversized(message transport.Oversized) {
	switch {
	case s.window == nil:
		s.log.Print(message.Reason)
	case document.IsURI(message.URI) && (message.Method == "textDocument/didOpen" || message.Method == "textDocument/didChange"):
		doc := document.Open(message.URI, message.Version, "", s.client.encoding())
		doc.Refusal = "This file is not analysed: " + message.Reason + ". Make it smaller and open it again."
		s.open(doc)
	default:
		s.Problem("Ignored " + message.Method + ": " + message.Reason + ".")
	}
}

type fileEvent struct {
	URI    string `json:"uri"`
	OldURI string `json:"oldUri"`
	NewURI string `json:"newUri"`
}

// filesParams covers both the watcher's events and the editor's own file operations.
type filesParams struct {
	Changes []fileEvent `json:"changes"`
	Files   []fileEvent `json:"files"`
}

func (s *server) didChangeWatchedFiles(params filesParams) error {
	s.watched = true
	return s.didChangeFiles(params)
}

func (s *server) didChangeFiles(params filesParams) error {
	s.configure()
	var changed []string
	for _, event := range slices.Concat(params.Changes, params.Files) {
		for _, address := range []string{cmp.Or(event.URI, event.OldURI), event.NewURI} {
			if address != "" {
				changed = append(changed, document.Path(address))
			}
		}
	}
	if slices.ContainsFunc(changed, mayBringSettings) {
		s.searchSoon()
	}
	for _, project := range s.window.Sessions() {
		latest := project.Latest()
		if own := slices.DeleteFunc(slices.Clone(changed), func(path string) bool { return !mayMatter(latest, path) }); len(own) > 0 {
			project.DiskChanged(own...)
		}
	}
	return nil
}

func mayBringSettings(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.IsDir() || info.Name() == settings.FileName)
}

// mayMatter reports whether a change at path may change the program, so that a build's output, say,
// does not restart the analysis.
func mayMatter(latest *session.Analysis, path string) bool {
	if latest == nil || program.HasPrologEnding(path) || latest.Program.File(path) != nil {
		return true
	}
	if info, err := os.Stat(path); err == nil {
		return info.IsDir()
	}
	inside := path + string(filepath.Separator)
	return slices.ContainsFunc(latest.Program.Files(), func(file *program.File) bool { return strings.HasPrefix(file.Path, inside) })
}
