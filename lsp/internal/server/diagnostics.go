package server

import (
	"bytes"
	"maps"
	"slices"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

// publications is the diagnostics of the whole window.
type publications struct {
	mu     sync.Mutex
	byPath map[string]publication
	// workspacePulled is set once the client has asked for those of the files that are not open. Not every
	// client that asks for an open file's does, so until then they are sent.
	workspacePulled bool
}

// publication is the last diagnostics of one file.
type publication struct {
	owner *session.Session
	// pushed is set if the client shows some that we sent unasked.
	pushed bool
	uri    string
	// doc is the version that it was for, if the file was open.
	doc   *document.Document
	found []diagnostic.Diagnostic
	// files are those in which found has a place, and encoded is found as it was sent.
	files   []*program.File
	encoded []byte
}

// Analysed publishes the diagnostics that have changed, and those of each new version of an open file.
func (s *server) Analysed(analysis *session.Analysis) {
	s.published.mu.Lock()
	defer s.published.mu.Unlock()
	if analysis.Stage != session.Everything {
		for _, path := range analysis.Early {
			s.publish(analysis, path)
		}
		return
	}
	for _, path := range slices.Sorted(maps.Keys(analysis.Documents)) {
		s.publish(analysis, path)
	}
	closed := slices.AppendSeq(s.published.of(analysis.Session), maps.Keys(analysis.Diagnostics))
	slices.Sort(closed)
	for _, path := range slices.Compact(closed) {
		if analysis.Documents[path] == nil {
			s.publish(analysis, path)
		}
	}
	s.refresh(inlayHintsFeature, codeLensesFeature, tokensFeature)
	go s.prepareHovers(analysis)
}

// Ended takes back the diagnostics of a project that has left the window.
func (s *server) Ended(project *session.Session) {
	s.published.mu.Lock()
	defer s.published.mu.Unlock()
	for _, path := range s.published.of(project) {
		s.forget(path)
	}
}

func (p *publications) of(project *session.Session) (paths []string) {
	for path, last := range p.byPath {
		if last.owner == project {
			paths = append(paths, path)
		}
	}
	return paths
}

func findings(analysis *session.Analysis, path string) []diagnostic.Diagnostic {
	if doc := analysis.Documents[path]; doc != nil && doc.Refusal != "" {
		return []diagnostic.Diagnostic{{Path: path, Severity: diagnostic.Error, Code: "file-refused", Message: doc.Refusal}}
	}
	return analysis.Diagnostics[path]
}

func (s *server) publish(analysis *session.Analysis, path string) {
	last, known := s.published.byPath[path]
	next := publication{owner: analysis.Session, doc: analysis.Documents[path], found: findings(analysis, path)}
	// A file that several projects load is reported by its own.
	if next.doc == nil && len(next.found) == 0 || s.window.For(path) != next.owner {
		if last.owner == next.owner {
			s.forget(path)
		}
		return
	}
	if last.owner == next.owner && next.doc == last.doc && last.stillTrue(analysis.Program, next.found) {
		return
	}
	next.uri, next.files = analysis.URI(path), filesOf(analysis.Program, next.found)
	diagnostics := each(next.found, func(found diagnostic.Diagnostic) protocol.Diagnostic { return s.diagnostic(analysis.Snapshot, found) })
	next.encoded = raw(diagnostics)
	pushes := !s.client.pullsDiagnostics() || next.doc == nil && !s.published.workspacePulled
	next.pushed = pushes && len(next.found) > 0
	s.published.byPath[path] = next
	changed := !bytes.Equal(next.encoded, last.encoded)
	if changed && (known || len(next.found) > 0) {
		s.askToPull()
	}
	// A client that compares URIs as text would otherwise show both lists.
	if !pushes || last.uri != next.uri {
		s.withdraw(last)
	}
	if pushes && (changed || next.doc != last.doc || last.uri != next.uri) {
		params := protocol.PublishDiagnosticsParams{URI: uri.URI(next.uri), Diagnostics: diagnostics}
		if next.doc != nil {
			params.Version.Set(next.doc.Version)
		}
		s.notify("textDocument/publishDiagnostics", &params)
	}
}

func (s *server) askToPull() {
	if s.client.pullsDiagnostics() {
		s.refresh(diagnosticsFeature)
	}
}

// forget drops a file that is closed and has no findings, or that is no longer its owner's.
func (s *server) forget(path string) {
	last := s.published.byPath[path]
	delete(s.published.byPath, path)
	// The close of a buffer is answered even if it had no findings.
	last.pushed = last.pushed || !s.client.pullsDiagnostics()
	s.withdraw(last)
	if len(last.found) > 0 {
		s.askToPull()
	}
}

func (s *server) withdraw(last publication) {
	if last.pushed {
		s.notify("textDocument/publishDiagnostics", &protocol.PublishDiagnosticsParams{URI: uri.URI(last.uri), Diagnostics: []protocol.Diagnostic{}})
	}
}

func (s *server) withdrawAll() {
	for path, last := range s.published.byPath {
		s.withdraw(last)
		last.pushed = false
		s.published.byPath[path] = last
	}
}

// stillTrue reports, without converting a position, whether found would be sent just as p was.
func (p publication) stillTrue(now program.Program, found []diagnostic.Diagnostic) bool {
	return slices.EqualFunc(p.found, found, func(a, b diagnostic.Diagnostic) bool {
		return a.Span == b.Span && a.Severity == b.Severity && a.Code == b.Code && a.Message == b.Message && slices.Equal(a.Related, b.Related)
	}) && !slices.ContainsFunc(p.files, func(file *program.File) bool { return now.File(file.Path) != file })
}

func filesOf(in program.Program, found []diagnostic.Diagnostic) (files []*program.File) {
	add := func(path string) {
		if file := in.File(path); file != nil && !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	for _, one := range found {
		add(one.Path)
		for _, related := range one.Related {
			add(related.Path)
		}
	}
	return files
}

func (s *server) diagnostic(snapshot *session.Snapshot, found diagnostic.Diagnostic) protocol.Diagnostic {
	converted := protocol.Diagnostic{
		Severity: protocol.DiagnosticSeverity(found.Severity),
		Code:     protocol.String(found.Code),
		Source:   protocol.NewOptional(name),
		Message:  protocol.String(found.Message),
	}
	if text := snapshot.Mapper(found.Path); text != nil {
		converted.Range = text.Range(found.Span)
	}
	if found.Code == "unreachable-clause" && s.client.lists("textDocument.publishDiagnostics.tagSupport.valueSet", float64(protocol.DiagnosticTagUnnecessary)) {
		converted.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	// Only a client that says it cannot take related places goes without: others ignore what they do not know.
	if s.client.at("textDocument.publishDiagnostics.relatedInformation") != false {
		for _, related := range found.Related {
			converted.RelatedInformation = append(converted.RelatedInformation, protocol.DiagnosticRelatedInformation{
				Location: locate(snapshot, index.Location{Path: related.Path, Span: related.Span}), Message: related.Message,
			})
		}
	}
	return converted
}
