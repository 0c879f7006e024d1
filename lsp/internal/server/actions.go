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
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/index"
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

// menu gathers the actions of one request.
type menu struct {
	*server
	params actionParams
	// present is the program as it is now, and facts the last analysis, which may be of an older text.
	present *session.Snapshot
	facts   aligned
	actions []protocol.CodeAction
}

func (s *server) codeActions(ctx context.Context, view *session.View, params actionParams) (any, error) {
	path := params.path()
	facts, ok := align(view.Session.FreshFacts(ctx, view, path), view, path)
	if !ok || view.Unchecked {
		return []protocol.CodeAction{}, nil
	}
	present, err := view.Load(ctx)
	if err != nil {
		return nil, err
	}
	m := &menu{server: s, params: params, present: present, facts: facts, actions: []protocol.CodeAction{}}
	asked := facts.text.Span(*params.Range)
	for _, found := range facts.Diagnostics[path] {
		if len(m.actions) < menuLength && params.wants(protocol.CodeActionKindQuickFix) && ctx.Err() == nil {
			m.mend(found, asked)
		}
	}
	if params.wants(protocol.CodeActionKindRefactorRewrite) {
		// These write facts into the file, where no caveat would follow them.
		if facts.caveat() == "" {
			m.offer(protocol.CodeActionKindRefactorRewrite, m.shifted(facts.Explainer.Actions(path, int(asked.Start))))
		}
		m.offer(protocol.CodeActionKindRefactorRewrite, present.Index.Exporting(path, int(asked.Start)))
	}
	if s.client.lacksLenses() && s.client.takesCodeActions() && len(params.Context.Only) == 0 {
		const title = "Show the details"
		m.actions = append(m.actions, protocol.CodeAction{Title: title, Command: protocol.Command{
			Title: title, Command: pictureCommand, Arguments: []protocol.LSPAny{raw(params.TextDocument.URI), raw(params.Range.Start)},
		}})
	}
	if !s.client.takesCodeActions() {
		return s.asCommands(m.actions), nil
	}
	return m.actions, nil
}

// mend offers the fixes of a finding, if the user asks at it or at another place of the same fault.
func (m *menu) mend(found diagnostic.Diagnostic, asked syntax.Span) {
	isAsked := func(then syntax.Span) bool {
		span, intact := m.facts.shift.Forward(then)
		return intact && asked.Start <= span.End && span.Start <= asked.End
	}
	span, intact := m.facts.shift.Forward(found.Span)
	atAnotherCall := found.Code == "unknown-predicate" && slices.ContainsFunc(found.Related, func(related diagnostic.Related) bool {
		return related.Path == found.Path && isAsked(related.Span)
	})
	if !intact || !isAsked(found.Span) && !atAnotherCall {
		return
	}
	mended := m.diagnostic(m.facts.Snapshot, found)
	mended.Range = m.facts.text.Range(span)
	var repairs []index.Repair
	// A file that is not open may have changed on disk since.
	if text := m.present.Mapper(found.Path); text != nil && text.Text == m.facts.text.Text {
		repairs = m.present.Index.Repairs(found.Path, found.Code, span)
	}
	m.offer(protocol.CodeActionKindQuickFix, append(repairs, m.shifted(found.Fixes)...), mended)
}

// shifted moves the analysis's fixes to the present text, and drops those whose text has changed.
func (m *menu) shifted(fixes []diagnostic.Fix) (repairs []index.Repair) {
	for _, fix := range fixes {
		edits, allIntact := slices.Clone(fix.Edits), true
		for i := range edits {
			span, intact := m.facts.shift.Forward(edits[i].Span)
			edits[i].Span, allIntact = span, allIntact && intact
		}
		if allIntact {
			repairs = append(repairs, index.Repair{Title: fix.Title, Edits: map[string][]diagnostic.Edit{m.params.path(): edits}})
		}
	}
	return repairs
}

// offer adds repairs, but for those that say or do what an earlier one does.
func (m *menu) offer(kind protocol.CodeActionKind, repairs []index.Repair, mends ...protocol.Diagnostic) {
	for i, repair := range repairs {
		changes := changes{}
		fit := !slices.ContainsFunc(repairs[:i], func(earlier index.Repair) bool {
			return earlier.Title == repair.Title || maps.EqualFunc(earlier.Edits, repair.Edits, slices.Equal)
		})
		for path, edits := range repair.Edits {
			fit = fit && m.present.Mapper(path) != nil && changes.add(m.present, path, edits) == nil
		}
		if fit {
			m.actions = append(m.actions, protocol.CodeAction{Title: repair.Title, Kind: &kind, Diagnostics: mends, Edit: m.workspaceEdit(m.present.View, changes)})
		}
	}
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
