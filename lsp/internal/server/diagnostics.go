package server

import (
	"bytes"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

// publication is what the client last heard about one file.
type publication struct {
	uri string
	// doc is the version that it was for, if the file was open.
	doc   *document.Document
	found []diagnostic.Diagnostic
	// files are those in which found has a place, and encoded is found as it was sent.
	files   []*program.File
	encoded []byte
}

// Analysed publishes the diagnostics that have changed, and those of each new version of an open file.
func (s *server) Analysed(analysis *session.Analysis) {
	if s.published == nil {
		s.published = map[string]publication{}
	}
	if analysis.Stage != session.Everything {
		for _, path := range analysis.Early {
			s.publish(analysis, path)
		}
		return
	}
	for _, path := range slices.Sorted(maps.Keys(analysis.Documents)) {
		s.publish(analysis, path)
	}
	closed := slices.AppendSeq(slices.Collect(maps.Keys(s.published)), maps.Keys(analysis.Diagnostics))
	slices.Sort(closed)
	for _, path := range slices.Compact(closed) {
		if analysis.Documents[path] == nil {
			s.publish(analysis, path)
		}
	}
	s.refresh()
	go s.prepareHovers(analysis)
}

func (s *server) publish(analysis *session.Analysis, path string) {
	last, wasSent := s.published[path]
	next := publication{doc: analysis.Documents[path], found: analysis.Diagnostics[path]}
	if next.doc != nil && next.doc.Refusal != "" {
		next.found = []diagnostic.Diagnostic{{Path: path, Severity: diagnostic.Error, Code: "file-refused", Message: next.doc.Refusal}}
	}
	if next.doc == nil && len(next.found) == 0 && !wasSent {
		return
	}
	if wasSent && next.doc == last.doc && last.stillTrue(analysis.Program, next.found) {
		return
	}
	next.uri, next.files = analysis.URI(path), filesOf(analysis.Program, next.found)
	diagnostics := each(next.found, func(found diagnostic.Diagnostic) protocol.Diagnostic { return s.diagnostic(analysis.Snapshot, found) })
	next.encoded = raw(diagnostics)
	if next.doc == nil && len(next.found) == 0 {
		next.uri = last.uri
		delete(s.published, path)
	} else {
		s.published[path] = next
	}
	send := func(params protocol.PublishDiagnosticsParams) { s.notify("textDocument/publishDiagnostics", &params) }
	switch {
	case len(last.found) > 0 && last.uri != next.uri:
		// A client that compares URIs as text would otherwise show both lists.
		send(protocol.PublishDiagnosticsParams{URI: uri.URI(last.uri), Diagnostics: []protocol.Diagnostic{}})
	case next.doc == last.doc && bytes.Equal(next.encoded, last.encoded):
		return
	}
	params := protocol.PublishDiagnosticsParams{URI: uri.URI(next.uri), Diagnostics: diagnostics}
	if next.doc != nil {
		params.Version.Set(next.doc.Version)
	}
	send(params)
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
