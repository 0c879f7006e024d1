package server

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
)

// documentReport is the diagnostics of one file, or word that the client has them already.
type documentReport struct {
	Kind     string          `json:"kind"`
	ResultID string          `json:"resultId"`
	Items    protocol.LSPAny `json:"items,omitzero"`
}

// reportOf names encoded diagnostics by their content, so that an id holds across versions and restarts.
func reportOf(encoded []byte, previousID string) documentReport {
	sum := sha256.Sum256(encoded)
	if id := hex.EncodeToString(sum[:12]); id != previousID {
		return documentReport{Kind: "full", ResultID: id, Items: encoded}
	}
	return documentReport{Kind: "unchanged", ResultID: previousID}
}

const noDiagnostics = "[]"

type pullParams struct {
	InDocument
	PreviousID string `json:"previousResultId"`
}

func (s *server) pullDiagnostics(ctx context.Context, view *session.View, params pullParams) (any, error) {
	path, diagnostics := params.path(), []protocol.Diagnostic{}
	if analysis := view.Session.Findings(ctx, view, path); analysis != nil {
		// With the trigger "save", the text may have moved on.
		text, shift := analysis.Align(view, path)
		for _, found := range findings(analysis, path) {
			converted := s.diagnostic(analysis.Snapshot, found)
			if span, _ := shift.Forward(found.Span); text != nil {
				converted.Range = text.Range(span)
			}
			diagnostics = append(diagnostics, converted)
		}
	}
	return reportOf(raw(diagnostics), params.PreviousID), nil
}

type workspacePullParams struct {
	Previous []struct {
		URI   string `json:"uri"`
		Value string `json:"value"`
	} `json:"previousResultIds"`
}

type fileReport struct {
	documentReport
	URI     string `json:"uri"`
	Version *int32 `json:"version"`
}

// pullWorkspace reports on the files that have findings, and on those that the client says had some.
func (s *server) pullWorkspace(ctx context.Context, views []*session.View, params workspacePullParams) (any, error) {
	for _, view := range views {
		view.Session.Settle(ctx, view)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	previous, files := map[string]string{}, map[string]publication{}
	for _, known := range params.Previous {
		path := document.Path(known.URI)
		previous[path], files[path] = known.Value, publication{uri: known.URI, encoded: []byte(noDiagnostics)}
	}
	s.published.mu.Lock()
	defer s.published.mu.Unlock()
	if s.client.pullsDiagnostics() && !s.published.workspacePulled {
		s.published.workspacePulled = true
		s.withdrawAll()
	}
	maps.Copy(files, s.published.byPath)
	reports := []fileReport{}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		file := files[path]
		report := fileReport{documentReport: reportOf(file.encoded, previous[path]), URI: file.uri}
		if file.doc != nil {
			report.Version = &file.doc.Version
		}
		reports = append(reports, report)
	}
	return map[string]any{"items": reports}, nil
}
