package server

import (
	"cmp"
	"context"
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/lsp/internal/transport"
)

// Parameters have types of their own here, because the library's respell URIs and cannot tell a
// missing member from a zero one.

// decode reads parameters, and checks them if they have a way to.
func decode[P any](raw []byte) (params P, err error) {
	if len(raw) == 0 {
		raw = []byte("{}")
	}
	err = protocol.Unmarshal(raw, &params)
	if checked, ok := any(params).(interface{ check() error }); ok && err == nil {
		err = checked.check()
	}
	if err != nil {
		return params, invalidParams(err)
	}
	return params, nil
}

func invalidParams(cause error) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", cause)
}

// need returns an error if a required member is absent.
func need(member string, present bool) error {
	if !present {
		return errors.New(member + " is missing")
	}
	return nil
}

func checkURI(address string) error {
	if !document.IsURI(address) {
		return errors.New("the document's uri is missing or has no scheme")
	}
	return nil
}

// InDocument is the parameters that name a document.
type InDocument struct {
	TextDocument struct {
		URI     string  `json:"uri"`
		Version int32   `json:"version"`
		Text    *string `json:"text"`
	} `json:"textDocument"`
}

func (p InDocument) check() error { return checkURI(p.TextDocument.URI) }
func (p InDocument) path() string { return document.Path(p.TextDocument.URI) }

// AtPosition is the parameters that name a place in a document.
type AtPosition struct {
	InDocument
	Position *protocol.Position `json:"position"`
}

func (p AtPosition) check() error {
	return cmp.Or(p.InDocument.check(), need("position", p.Position != nil))
}

// InRange is the parameters that name a part of a document.
type InRange struct {
	InDocument
	Range *protocol.Range `json:"range"`
}

func (p InRange) check() error { return cmp.Or(p.InDocument.check(), need("range", p.Range != nil)) }

// source is the file that a request is about, as its text is now.
type source struct {
	*session.Snapshot
	path string
	text *document.Mapper
}

// onSource makes a handler that needs the present program. It answers null for a file that is no part of it.
func onSource[P interface{ path() string }](answer func(*server, context.Context, source, P) (any, error)) func(*server, []byte) (transport.Reply, error) {
	return request(func(s *server, ctx context.Context, view *session.View, params P) (any, error) {
		snapshot, err := view.Load(ctx)
		if err != nil {
			return nil, err
		}
		path := params.path()
		text := snapshot.Mapper(path)
		if doc := view.Documents[path]; text == nil || doc != nil && doc.Refusal != "" {
			return nil, nil
		}
		return answer(s, ctx, source{snapshot, path, text}, params)
	})
}

func locate(snapshot *session.Snapshot, place index.Location) protocol.Location {
	location := protocol.Location{URI: uri.URI(snapshot.URI(place.Path))}
	if text := snapshot.Mapper(place.Path); text != nil {
		location.Range = text.Range(place.Span)
	}
	return location
}

// each converts a list. The result is never nil, which some clients could not take for an empty list.
func each[A, B any](items []A, convert func(A) B) []B {
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// raw encodes a value of ours for a member that may hold any JSON.
func raw(value any) protocol.LSPAny {
	encoded, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return encoded
}
