package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
)

// factsOf returns the last analysis or, failing one, what the text alone says.
func (s *server) factsOf(ctx context.Context, in source) *session.Analysis {
	if analysis := in.Session.Facts(ctx, in.path); analysis != nil {
		return analysis
	}
	return in.Bare()
}

func describe(explainer *report.Explainer, callee index.Callee) report.Signature {
	if callee.Builtin != nil {
		return report.BuiltinSignature(callee.Builtin)
	}
	return explainer.Signature(callee.Predicate)
}

func (s *server) signatureHelp(ctx context.Context, in source, params AtPosition) (any, error) {
	call, found := in.Index.CallAround(in.path, in.text.Offset(*params.Position))
	if !found {
		return nil, nil
	}
	explainer := s.factsOf(ctx, in).Explainer
	return &protocol.SignatureHelp{
		Signatures: each(call.Callees, func(callee index.Callee) protocol.SignatureInformation {
			return s.signature(describe(explainer, callee))
		}),
		ActiveSignature: new(uint32(call.Likeliest)),
		ActiveParameter: protocol.NewNullable(uint32(call.Argument)),
	}, nil
}

func (s *server) signature(signature report.Signature) protocol.SignatureInformation {
	information := protocol.SignatureInformation{Label: signature.Label}
	if signature.Doc != "" {
		information.Documentation = protocol.String(signature.Doc)
	}
	byOffset := s.client.has("textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport")
	// A label is no document, so clients count it in UTF-16 whatever the encoding of positions.
	units := func(offset int32) uint32 { return uint32(document.UTF16.Length(signature.Label[:offset])) }
	information.Parameters = each(signature.Parameters, func(span syntax.Span) protocol.ParameterInformation {
		if byOffset {
			return protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{units(span.Start), units(span.End)}}
		}
		return protocol.ParameterInformation{Label: protocol.String(signature.Label[span.Start:span.End])}
	})
	return information
}

func (s *server) prepareRename(_ context.Context, in source, params AtPosition) (any, error) {
	if in.Unchecked {
		return nil, refusal(errInstalled)
	}
	span, err := in.Index.Renameable(in.path, in.text.Offset(*params.Position))
	if err != nil {
		return nil, refusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: in.text.Range(span), Placeholder: in.text.Text[span.Start:span.End]}, nil
}

type renameParams struct {
	AtPosition
	NewName *string `json:"newName"`
}

func (p renameParams) check() error {
	return cmp.Or(p.AtPosition.check(), need("newName", p.NewName != nil))
}

func (s *server) rename(ctx context.Context, in source, params renameParams) (any, error) {
	if in.Unchecked {
		return nil, refusal(errInstalled)
	}
	changes := changes{}
	err := in.follow(ctx, in.text.Offset(*params.Position), func(project *session.Snapshot, path string, offset int) (places []index.Location, err error) {
		byPath, err := project.Index.Rename(ctx, path, offset, *params.NewName)
		for _, path := range slices.Sorted(maps.Keys(byPath)) {
			err = cmp.Or(err, changes.add(project, path, byPath[path]))
			for _, edit := range byPath[path][:min(1, len(byPath[path]))] {
				places = append(places, index.Location{Path: path, Span: edit.Span})
			}
		}
		return places, err
	})
	if err != nil {
		return nil, refusal(err)
	}
	return s.workspaceEdit(in.View, changes), nil
}

var errInstalled = errors.New("this file belongs to an installed library")

func refusal(reason error) error { return fmt.Errorf("cannot rename: %w", reason) }
