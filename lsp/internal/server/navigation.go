package server

import (
	"context"
	"math"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

func (s *server) definition(_ context.Context, in source, params AtPosition) (any, error) {
	places := in.Index.Definition(in.path, in.text.Offset(*params.Position))
	return each(places, func(place index.Location) protocol.Location { return locate(in.Snapshot, place) }), nil
}

type referenceParams struct {
	AtPosition
	Context protocol.ReferenceContext `json:"context"`
}

func (s *server) references(ctx context.Context, in source, params referenceParams) (any, error) {
	locations, seen := []protocol.Location{}, map[index.Location]bool{}
	err := in.follow(ctx, in.text.Offset(*params.Position), func(project *session.Snapshot, path string, offset int) ([]index.Location, error) {
		occurrences, err := project.Index.References(ctx, path, offset)
		for _, occurrence := range occurrences {
			if !seen[occurrence.Location] && (params.Context.IncludeDeclaration || !occurrence.Defines) {
				seen[occurrence.Location], locations = true, append(locations, locate(project, occurrence.Location))
			}
		}
		return each(occurrences, func(o index.Occurrence) index.Location { return o.Location }), err
	})
	return locations, err
}

func (s *server) highlights(_ context.Context, in source, params AtPosition) (any, error) {
	return each(in.Index.Highlights(in.path, in.text.Offset(*params.Position)), func(o index.Occurrence) protocol.DocumentHighlight {
		kind := protocol.DocumentHighlightKindRead
		if o.Defines {
			kind = protocol.DocumentHighlightKindWrite
		}
		return protocol.DocumentHighlight{Range: in.text.Range(o.Span), Kind: kind}
	}), nil
}

func (s *server) links(_ context.Context, in source, _ InDocument) (any, error) {
	return each(in.Index.Links(in.path), func(link index.Location) protocol.DocumentLink {
		return protocol.DocumentLink{Range: in.text.Range(link.Span), Target: new(uri.URI(in.URI(link.Path)))}
	}), nil
}

type selectionParams struct {
	InDocument
	Positions []protocol.Position `json:"positions"`
}

func (s *server) selectionRanges(_ context.Context, in source, params selectionParams) (any, error) {
	// The answer nests as deep as it is long, and decoders of JSON bound the depth.
	const inner, outer = 60, 3
	return each(params.Positions, func(position protocol.Position) (selection *protocol.SelectionRange) {
		spans := in.Index.Selections(in.path, in.text.Offset(position))
		if len(spans) > inner+outer {
			spans = slices.Delete(spans, inner, len(spans)-outer)
		}
		for _, span := range slices.Backward(spans) {
			selection = &protocol.SelectionRange{Range: in.text.Range(span), Parent: selection}
		}
		return selection
	}), nil
}

func (s *server) foldingRanges(_ context.Context, in source, _ InDocument) (any, error) {
	limit, limited := s.client.at("textDocument.foldingRange.rangeLimit").(float64)
	ranges := []protocol.FoldingRange{}
	for _, fold := range in.Index.Folds(in.path) {
		at := in.text.Range(fold.Span)
		// An editor shows one fold on a line, and the outer one comes first.
		if at.Start.Line == at.End.Line || len(ranges) > 0 && ranges[len(ranges)-1].StartLine == at.Start.Line {
			continue
		}
		if limited && len(ranges) >= int(limit) {
			break
		}
		folding := protocol.FoldingRange{StartLine: at.Start.Line, EndLine: at.End.Line}
		if fold.Comment {
			folding.Kind = protocol.FoldingRangeKindComment
		}
		ranges = append(ranges, folding)
	}
	return ranges, nil
}

var legend = protocol.SemanticTokensLegend{
	TokenTypes:     []string{index.PredicateToken: "function", index.VariableToken: "variable", index.ModuleToken: "namespace"},
	TokenModifiers: []string{"definition", "declaration", "defaultLibrary"},
}

func (s *server) allTokens(_ context.Context, in source, _ InDocument) (any, error) {
	return tokens(in, syntax.Span{End: math.MaxInt32}), nil
}

func (s *server) tokensInRange(_ context.Context, in source, params InRange) (any, error) {
	return tokens(in, in.text.Span(*params.Range)), nil
}

func tokens(in source, part syntax.Span) *protocol.SemanticTokens {
	data := []uint32{}
	var last protocol.Position
	for _, token := range in.Index.Tokens(in.path, part) {
		at := in.text.Range(token.Span)
		if at.Start.Line != at.End.Line {
			continue
		}
		if at.Start.Line != last.Line {
			last.Character = 0
		}
		var modifiers uint32
		for bit, set := range [...]bool{token.Defines, token.Declares, token.System} {
			if set {
				modifiers |= 1 << bit
			}
		}
		data = append(data, at.Start.Line-last.Line, at.Start.Character-last.Character, at.End.Character-at.Start.Character, uint32(token.Kind), modifiers)
		last = at.Start
	}
	return &protocol.SemanticTokens{Data: data}
}
