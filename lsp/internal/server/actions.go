package server

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
)

// menuLength is how many fixes are enough. An editor asks for them on each selection, even of a whole file.
const menuLength = 100

type actionParams struct {
	InRange
	Context struct {
		Only []string `json:"only"`
	} `json:"context"`
}

func (p actionParams) wants(kind protocol.CodeActionKind) bool {
	return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only string) bool {
		return only == "" || strings.HasPrefix(string(kind)+".", only+".")
	})
}

func (s *server) codeActions(ctx context.Context, view *session.View, params actionParams) (any, error) {
	path, actions := params.path(), []protocol.CodeAction{}
	facts, ok := align(view.Session.FreshFacts(ctx, view, path), view, path)
	if !ok || view.Unchecked {
		return actions, nil
	}
	offer := func(kind protocol.CodeActionKind, fix diagnostic.Fix, mends ...protocol.Diagnostic) {
		if edits, intact := shifted(facts.shift, fix.Edits); intact && params.wants(kind) {
			edit := s.workspaceEdit(view, map[string][]protocol.TextEdit{path: textEdits(facts.text, edits)})
			actions = append(actions, protocol.CodeAction{Title: fix.Title, Kind: &kind, Diagnostics: mends, Edit: edit})
		}
	}
	asked := facts.text.Span(*params.Range)
	for _, found := range facts.Diagnostics[path] {
		if len(actions) >= menuLength {
			break
		}
		span, intact := facts.shift.Forward(found.Span)
		if !intact || span.End < asked.Start || asked.End < span.Start {
			continue
		}
		mended := s.diagnostic(facts.Snapshot, found)
		mended.Range = facts.text.Range(span)
		for _, fix := range found.Fixes {
			offer(protocol.CodeActionKindQuickFix, fix, mended)
		}
	}
	// These write facts into the file, where no caveat would follow them.
	if facts.caveat() == "" {
		for _, fix := range facts.Explainer.Actions(path, int(asked.Start)) {
			offer(protocol.CodeActionKindRefactorRewrite, fix)
		}
	}
	if !s.client.takesCodeActions() {
		return s.asCommands(actions), nil
	}
	return actions, nil
}

// asCommands is for a client that knows actions only as commands, and gets the edit when it runs one.
func (s *server) asCommands(actions []protocol.CodeAction) []protocol.Command {
	if !s.client.has("workspace.applyEdit") {
		actions = nil
	}
	return each(actions, func(action protocol.CodeAction) protocol.Command {
		return protocol.Command{Title: action.Title, Command: applyEditCommand, Arguments: []protocol.LSPAny{raw(action.Edit)}}
	})
}

// changes holds edits by path.
type changes map[string][]protocol.TextEdit

// add takes the edits of a file, but for those that another project has made already.
func (c changes) add(project *session.Snapshot, path string, edits []diagnostic.Edit) error {
	if doc := project.Buffer(path); doc != nil && doc.Refusal != "" {
		return errors.New("the unsaved text of " + path + " was too large to read")
	}
	if file := project.Program.File(path); !file.Requested && isInstalled(path) {
		return errors.New(path + " belongs to an installed library")
	}
	made := c[path]
	for _, edit := range textEdits(project.Mapper(path), edits) {
		if !slices.ContainsFunc(made, func(other protocol.TextEdit) bool { return other.Range == edit.Range }) {
			c[path] = append(c[path], edit)
		}
	}
	return nil
}

// shifted moves edits to the present text, unless what they replace has changed.
func shifted(shift document.Shift, edits []diagnostic.Edit) ([]diagnostic.Edit, bool) {
	edits = slices.Clone(edits)
	for i := range edits {
		var intact bool
		if edits[i].Span, intact = shift.Forward(edits[i].Span); !intact {
			return nil, false
		}
	}
	return edits, true
}

func textEdits(text *document.Mapper, edits []diagnostic.Edit) []protocol.TextEdit {
	return each(edits, func(edit diagnostic.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: text.Range(edit.Span), NewText: edit.Text}
	})
}

// workspaceEdit ties the edits to the versions of view, if the client can check them.
func (s *server) workspaceEdit(view *session.View, byPath map[string][]protocol.TextEdit) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{}
	if !s.client.has("workspace.workspaceEdit.documentChanges") {
		edit.Changes = map[uri.URI][]protocol.TextEdit{}
		for path, edits := range byPath {
			edit.Changes[uri.URI(view.URI(path))] = edits
		}
		return edit
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		change := &protocol.TextDocumentEdit{
			Edits: each(byPath[path], func(e protocol.TextEdit) protocol.TextDocumentEditElement { return &e }),
		}
		change.TextDocument.URI = uri.URI(view.URI(path))
		if doc := view.Buffer(path); doc != nil {
			change.TextDocument.Version = &doc.Version
		}
		edit.DocumentChanges = append(edit.DocumentChanges, change)
	}
	return edit
}
