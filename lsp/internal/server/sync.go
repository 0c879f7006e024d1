package server

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/transport"
)

func (s *server) didOpen(params InDocument) error {
	item := params.TextDocument
	if err := need("text", item.Text != nil); err != nil {
		return err
	}
	s.noticeDisk()
	s.inHand.Store(new(params.path()))
	s.session.Open(document.Open(item.URI, item.Version, *item.Text, s.client.encoding()))
	// With no folder, it is this file that leads to the settings.
	s.configure()
	return nil
}

// noticeDisk catches up with the changes on disk that no one tells us of.
func (s *server) noticeDisk() {
	s.configure()
	if !s.client.watchesFiles() || len(s.session.View().Roots) == 0 {
		s.session.Rescan()
	}
}

func (s *server) opened(params InDocument) (*document.Document, error) {
	doc := s.session.View().Documents[params.path()]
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
		s.session.Edit(doc.Edit(params.TextDocument.Version, params.Changes))
	}
	return err
}

func (s *server) didSave(params InDocument) error {
	s.noticeDisk()
	if doc, err := s.opened(params); err == nil {
		s.session.Save(doc)
	} else {
		s.session.DiskChanged(params.path())
	}
	return nil
}

func (s *server) didClose(params InDocument) error {
	doc, err := s.opened(params)
	if err == nil {
		s.session.Close(doc.Path)
	}
	return err
}

// Oversized marks a buffer whose text was too large to read, until the editor sends all of it again.
func (s *server) Oversized(message transport.Oversized) {
	switch {
	case s.session == nil:
		s.log.Print(message.Reason)
	case document.IsURI(message.URI) && (message.Method == "textDocument/didOpen" || message.Method == "textDocument/didChange"):
		doc := document.Open(message.URI, message.Version, "", s.client.encoding())
		doc.Refusal = "This file is not analysed: " + message.Reason + ". Make it smaller and open it again."
		s.session.Open(doc)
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

func (s *server) didChangeFiles(params filesParams) error {
	s.configure()
	var paths []string
	for _, event := range slices.Concat(params.Changes, params.Files) {
		for _, address := range []string{cmp.Or(event.URI, event.OldURI), event.NewURI} {
			if path := document.Path(address); address != "" && s.mayMatter(path) {
				paths = append(paths, path)
			}
		}
	}
	if len(paths) > 0 {
		s.session.DiskChanged(paths...)
	}
	return nil
}

// mayMatter reports whether a change at path may change the program, so that a build's output, say,
// does not restart the analysis.
func (s *server) mayMatter(path string) bool {
	latest := s.session.Latest()
	if latest == nil || program.HasPrologEnding(path) || latest.Program.File(path) != nil {
		return true
	}
	if info, err := os.Stat(path); err == nil {
		return info.IsDir()
	}
	inside := path + string(filepath.Separator)
	return slices.ContainsFunc(latest.Program.Files(), func(file *program.File) bool { return strings.HasPrefix(file.Path, inside) })
}
