package server

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
)

// formatParams covers the three requests. That for a range has a Range, and that for a key a Position.
type formatParams struct {
	InDocument
	Range    *protocol.Range    `json:"range"`
	Position *protocol.Position `json:"position"`
	Key      string             `json:"ch"`
	Options  struct {
		TabSize      int   `json:"tabSize"`
		InsertSpaces *bool `json:"insertSpaces"`
	} `json:"options"`
}

// style takes the editor's options where the settings are silent.
func (p formatParams) style(chosen settings.Settings) format.Style {
	var editors format.Style
	if size := p.Options.TabSize; 0 < size && size <= settings.MaxIndentWidth {
		editors.Width = size
	}
	if spaces := p.Options.InsertSpaces; spaces != nil && *spaces {
		editors.Fill = format.Spaces
	} else if spaces != nil {
		editors.Fill = format.Tabs
	}
	return format.Style{Width: chosen.IndentWidth, Fill: chosen.IndentStyle}.Or(editors)
}

func (s *server) formatDocument(_ context.Context, in source, params formatParams) (any, error) {
	return formatted(in, params, syntax.Span{End: int32(len(in.text.Text))})
}

func (s *server) formatRange(_ context.Context, in source, params formatParams) (any, error) {
	if err := need("range", params.Range != nil); err != nil {
		return nil, invalidParams(err)
	}
	return formatted(in, params, in.text.Span(*params.Range))
}

func formatted(in source, params formatParams, span syntax.Span) (any, error) {
	edits, err := format.Range(in.Program.File(in.path), params.style(in.Settings), span)
	if err != nil {
		return nil, fmt.Errorf("cannot format %s: %w", in.path, err)
	}
	return formatEdits(in, edits), nil
}

func formatEdits(in source, edits []format.Edit) []protocol.TextEdit {
	return each(edits, func(edit format.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: in.text.Range(edit.Span), NewText: edit.Text}
	})
}

// lineOpeners are the tokens that decide the column of a line that starts with one.
var lineOpeners = []string{";", "->", "*->", ")"}

func (s *server) formatOnType(_ context.Context, in source, params formatParams) (any, error) {
	if err := need("position", params.Position != nil); err != nil {
		return nil, invalidParams(err)
	}
	start, offset := in.text.Offset(protocol.Position{Line: params.Position.Line}), in.text.Offset(*params.Position)
	if params.Key != "\n" && !slices.Contains(lineOpeners, strings.TrimLeft(in.text.Text[start:offset], " \t")) {
		return []protocol.TextEdit{}, nil
	}
	return formatEdits(in, format.Line(in.Program.File(in.path), params.style(in.Settings), int32(offset))), nil
}
