package server

import (
	"context"
	"net/url"
	"runtime/debug"
	"strings"
	"unicode"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
)

const (
	pendingNote = "The analysis is still running, so there are no facts yet."
	partialNote = "The workspace is still being analysed, so these facts are partial: they leave out calls from files that are not open."
)

// aligned is an analysis as seen from a file's present text, which may have changed since.
type aligned struct {
	*session.Analysis
	text  *document.Mapper
	shift document.Shift
	stale bool
}

func align(analysis *session.Analysis, view *session.View, path string) (aligned, bool) {
	if analysis == nil {
		return aligned{}, false
	}
	text, shift := analysis.Align(view, path)
	return aligned{analysis, text, shift, analysis.Stale(view)}, text != nil
}

// caveat returns the sentence that must go with the facts, or "".
func (a aligned) caveat() string {
	switch {
	case a.Stage == session.Nothing:
		return pendingNote
	case a.stale:
		return report.StaleNote
	case a.Stage == session.OpenFiles:
		return partialNote
	}
	return ""
}

func (a aligned) withCaveat(text string) string {
	return strings.TrimSpace(a.caveat() + "\n\n" + text)
}

// analysedOffset finds a position in the analysed text, and reports whether its word is the same there.
func (a aligned) analysedOffset(path string, position protocol.Position) (int, bool) {
	offset := a.text.Offset(position)
	if len(a.shift) == 0 {
		return offset, true
	}
	word := wordAround(a.text.Text, offset)
	then, intact := a.shift.Back(word)
	before := int(then.Start) + offset - int(word.Start)
	return before, intact && wordAround(a.Mapper(path).Text, before) == then
}

func wordAround(text string, offset int) syntax.Span {
	inWord := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	offset = min(offset, len(text))
	start, end := len(strings.TrimRightFunc(text[:offset], inWord)), len(text)-len(strings.TrimLeftFunc(text[offset:], inWord))
	return syntax.Span{Start: int32(start), End: int32(end)}
}

// prepareHovers builds the indexes that the next hover needs. It cannot be cancelled, so it runs beside
// the next analysis and not before it.
func (s *server) prepareHovers(analysis *session.Analysis) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.Printf("internal error in preparing hovers: %v\n%s", cause, debug.Stack())
		}
	}()
	if inHand := s.inHand.Load(); inHand != nil {
		analysis.Explainer.Prepare(*inHand)
	}
}

func (s *server) hover(ctx context.Context, view *session.View, params AtPosition) (any, error) {
	path := params.path()
	facts, ok := align(view.Session.Facts(ctx, path), view, path)
	if !ok {
		return nil, nil
	}
	kind, style := protocol.MarkupKindPlainText, report.Style{Markup: report.PlainText, Full: view.Settings.Hover == "full"}
	if s.client.prefersMarkdown() {
		kind, style.Markup = protocol.MarkupKindMarkdown, report.Markdown
	}
	if s.client.showsLinks() {
		style.Address = view.URI
	}
	if s.client.runsCommandLinks() {
		style.Details = "command:" + pictureCommand + "?" + url.PathEscape(string(raw([]any{params.TextDocument.URI, params.Position})))
	}
	var found report.Hover
	if offset, same := facts.analysedOffset(path, *params.Position); same {
		if found, ok = facts.Explainer.Hover(path, offset, style); !ok {
			return nil, nil
		}
		found.Span, _ = facts.shift.Forward(found.Span)
	} else {
		found = report.Hover{Text: "This text has not been analysed yet.", Span: wordAround(facts.text.Text, facts.text.Offset(*params.Position))}
		if found.Span.Start == found.Span.End {
			return nil, nil
		}
	}
	return &protocol.Hover{
		Contents: &protocol.MarkupContent{Kind: kind, Value: facts.withCaveat(found.Text)},
		Range:    new(facts.text.Range(found.Span)),
	}, nil
}

func (s *server) inlayHints(ctx context.Context, view *session.View, params InRange) (any, error) {
	path, hints := params.path(), []protocol.InlayHint{}
	facts, ok := align(view.Session.FreshFacts(ctx, view, path), view, path)
	if !ok {
		return hints, nil
	}
	within, _ := facts.shift.Back(facts.text.Span(*params.Range))
	for _, hint := range facts.Explainer.InlayHints(path, within) {
		// A hint stands before an argument, and goes when the argument's first character does.
		if at, intact := facts.shift.Forward(syntax.Span{Start: int32(hint.Offset), End: int32(hint.Offset) + 1}); intact {
			hints = append(hints, protocol.InlayHint{
				Position: facts.text.Position(int(at.Start)), Label: protocol.String(hint.Label),
				Kind: protocol.InlayHintKindParameter, PaddingRight: new(true), Tooltip: protocol.String(facts.withCaveat(hint.Tooltip)),
			})
		}
	}
	return hints, nil
}

func (s *server) codeLenses(ctx context.Context, view *session.View, params InDocument) (any, error) {
	path, lenses := params.path(), []protocol.CodeLens{}
	facts, ok := align(view.Session.FreshFacts(ctx, view, path), view, path)
	if !ok {
		return lenses, nil
	}
	var suffix string
	switch {
	case facts.stale:
		suffix = " (out of date)"
	case facts.Stage == session.OpenFiles:
		suffix = " (so far)"
	}
	address := raw(params.TextDocument.URI)
	for _, lens := range facts.Explainer.CodeLenses(path) {
		if span, _ := facts.shift.Forward(lens.Span); span.Start < span.End {
			at := facts.text.Range(span)
			lenses = append(lenses, protocol.CodeLens{Range: at, Command: protocol.Command{
				Title: lens.Title + suffix, Command: pictureCommand, Arguments: []protocol.LSPAny{address, raw(at.Start)},
			}})
		}
	}
	return lenses, nil
}
