package server

import (
	"cmp"
	"context"
	"errors"
	"slices"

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
	// others holds the views of the window's other projects.
	others []*session.View
}

// onSource makes a handler that needs the present program. It answers null for a file that is no part of it.
func onSource[P interface{ path() string }](answer func(*server, context.Context, source, P) (any, error)) func(*server, []byte) (transport.Reply, error) {
	return onWindow(func(s *server, ctx context.Context, views []*session.View, params P) (any, error) {
		snapshot, err := views[0].Load(ctx)
		if err != nil {
			return nil, err
		}
		path := params.path()
		text := snapshot.Mapper(path)
		if doc := snapshot.Buffer(path); text == nil || doc != nil && doc.Refusal != "" {
			return nil, nil
		}
		return answer(s, ctx, source{snapshot, path, text, views[1:]}, params)
	})
}

// follow asks about a name in its own project, and then in each other that has read a file in which it was
// found: one project may load another's module. Ask returns the places that it found.
func (in source) follow(ctx context.Context, offset int, ask func(*session.Snapshot, string, int) ([]index.Location, error)) error {
	found, err := ask(in.Snapshot, in.path, offset)
	others := slices.DeleteFunc(slices.Clone(in.others), func(view *session.View) bool { return view.Unchecked })
	for i := 0; i < len(others) && err == nil; i++ {
		var other *session.Snapshot
		if other, err = others[i].Load(ctx); err != nil {
			break
		}
		if at := slices.IndexFunc(found, func(place index.Location) bool { return other.Mapper(place.Path) != nil }); at >= 0 {
			var more []index.Location
			more, err = ask(other, found[at].Path, int(found[at].Span.Start))
			found, others, i = append(found, more...), slices.Delete(others, i, i+1), -1
		}
	}
	return err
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
