package server

import (
	"cmp"
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

var symbolKinds = [...]protocol.SymbolKind{
	index.PredicateItem: protocol.SymbolKindFunction, index.ModuleItem: protocol.SymbolKindModule, index.DirectivesItem: protocol.SymbolKindFile,
}

func (s *server) documentSymbols(_ context.Context, in source, _ InDocument) (any, error) {
	items := in.Index.Outline(in.path)
	if !s.client.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport") {
		return flatSymbols(in.Snapshot, items), nil
	}
	return each(items, func(item index.Item) protocol.DocumentSymbol {
		return protocol.DocumentSymbol{
			Name: item.Name, Kind: symbolKinds[item.Kind], Range: in.text.Range(item.Span), SelectionRange: in.text.Range(item.Selection),
		}
	}), nil
}

func flatSymbols(snapshot *session.Snapshot, items []index.Item) []protocol.SymbolInformation {
	return each(items, func(item index.Item) (symbol protocol.SymbolInformation) {
		symbol.Name, symbol.Kind, symbol.Location = item.Name, symbolKinds[item.Kind], locate(snapshot, item.Location)
		if item.Container != "" {
			symbol.ContainerName = &item.Container
		}
		return symbol
	})
}

type searchParams struct {
	Query string `json:"query"`
}

func (s *server) workspaceSymbols(ctx context.Context, views []*session.View, params searchParams) (any, error) {
	const limit = 500
	type match struct {
		rank   int
		symbol protocol.SymbolInformation
	}
	var matches []match
	seen := map[index.Location]bool{}
	for _, view := range views {
		snapshot, err := view.Load(ctx)
		if err != nil {
			return nil, err
		}
		items := snapshot.Index.Search(params.Query, limit)
		for i, symbol := range flatSymbols(snapshot, items) {
			if !seen[items[i].Location] {
				matches = append(matches, match{items[i].Rank, symbol})
			}
		}
		for _, item := range items {
			seen[item.Location] = true
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	return each(matches[:min(len(matches), limit)], func(m match) protocol.SymbolInformation { return m.symbol }), nil
}

func hierarchyItem(snapshot *session.Snapshot, item index.Item) protocol.CallHierarchyItem {
	whole := locate(snapshot, item.Location)
	return protocol.CallHierarchyItem{
		Name: item.Name, Kind: symbolKinds[item.Kind], Detail: &item.Container, URI: whole.URI, Range: whole.Range,
		SelectionRange: locate(snapshot, index.Location{Path: item.Path, Span: item.Selection}).Range,
		Data:           raw(item.Symbol),
	}
}

func (s *server) prepareCallHierarchy(_ context.Context, in source, params AtPosition) (any, error) {
	item, found := in.Index.ItemAt(in.path, in.text.Offset(*params.Position))
	if !found {
		return nil, nil
	}
	return []protocol.CallHierarchyItem{hierarchyItem(in.Snapshot, item)}, nil
}

type hierarchyParams struct {
	Item struct {
		URI       string         `json:"uri"`
		Selection protocol.Range `json:"selectionRange"`
		// Symbol stays right when the text is edited under an open hierarchy.
		Symbol *index.Symbol `json:"data"`
	} `json:"item"`
}

func (p hierarchyParams) check() error { return checkURI(p.Item.URI) }
func (p hierarchyParams) path() string { return document.Path(p.Item.URI) }

func (p hierarchyParams) symbol(in source) index.Symbol {
	item, _ := in.Index.ItemAt(in.path, in.text.Offset(p.Item.Selection.Start))
	return *cmp.Or(p.Item.Symbol, &item.Symbol)
}

func (s *server) incomingCalls(ctx context.Context, in source, params hierarchyParams) (any, error) {
	callers, err := in.Index.Callers(ctx, params.symbol(in))
	return each(callers, func(calls index.Calls) protocol.CallHierarchyIncomingCall {
		return protocol.CallHierarchyIncomingCall{
			From: hierarchyItem(in.Snapshot, calls.Item), FromRanges: each(calls.Spans, in.Mapper(calls.Path).Range),
		}
	}), err
}

func (s *server) outgoingCalls(_ context.Context, in source, params hierarchyParams) (any, error) {
	return each(in.Index.Callees(params.symbol(in), in.path), func(calls index.Calls) protocol.CallHierarchyOutgoingCall {
		return protocol.CallHierarchyOutgoingCall{To: hierarchyItem(in.Snapshot, calls.Item), FromRanges: each(calls.Spans, in.text.Range)}
	}), nil
}
