package server

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/document"
)

// capabilities is what the client can do, as plain JSON: some clients send [] for an empty object, which
// the library's types refuse.
type capabilities struct {
	tree any
	// editor is the name that the client gives itself.
	editor string
}

func (c capabilities) at(path string) any {
	value := c.tree
	for key := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

func (c capabilities) has(path string) bool { return c.at(path) == true }

func (c capabilities) lists(path string, word any) bool {
	list, _ := c.at(path).([]any)
	return slices.ContainsFunc(list, func(item any) bool { return item == word })
}

func (c capabilities) encoding() document.Encoding {
	if c.lists("general.positionEncodings", string(protocol.PositionEncodingKindUTF8)) {
		return document.UTF8
	}
	return document.UTF16
}

func (c capabilities) watchesFiles() bool {
	return c.has("workspace.didChangeWatchedFiles.dynamicRegistration")
}

// isOurs reports whether the client is the extension or the plugin, which show the status and pictures themselves.
func (c capabilities) isOurs() bool { return c.has("experimental.prologShlspStatus") }

// guessesFolders reports whether the editor names a folder although its user opened only a file.
func (c capabilities) guessesFolders() bool { return c.editor == "Eglot" || c.editor == "helix" }

// pullsDiagnostics reports whether the client asks for diagnostics, so that they must not be sent as well.
// Neovim, up to 0.12 at least, asks for an open file's only when that file is edited, and so would miss a
// save or a change to another file. It gets them sent.
func (c capabilities) pullsDiagnostics() bool {
	return c.at("textDocument.diagnostic") != nil && c.editor != "Neovim"
}

// defaults is the settings that the client wants where neither its user nor the settings file has chosen.
func (c capabilities) defaults() []byte {
	return raw(section(c.at("experimental.prologShlspDefaults")))
}

// prefersMarkdown goes by the order of the formats, which is that of the client's preference.
func (c capabilities) prefersMarkdown() bool {
	formats, _ := c.at("textDocument.hover.contentFormat").([]any)
	i := slices.IndexFunc(formats, func(format any) bool { return format == "markdown" || format == "plaintext" })
	return i >= 0 && formats[i] == "markdown"
}

// lacksLenses reports whether the editor has no code lens from which to open the details.
func (c capabilities) lacksLenses() bool { return c.editor == "Eglot" || c.editor == "helix" }

// showsLinks leaves out Neovim, whose hover wraps its lines as if a link's address were there to see.
func (c capabilities) showsLinks() bool { return c.editor != "Neovim" }

// runsCommandLinks reports whether a click on a command: link in a hover runs that command.
func (c capabilities) runsCommandLinks() bool { return c.has("experimental.prologShlspCommandLinks") }

func (c capabilities) takesCodeActions() bool {
	return c.at("textDocument.codeAction.codeActionLiteralSupport") != nil
}

// offer returns what the server does for this client.
func (c capabilities) offer() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	anyFile := protocol.FileOperationRegistrationOptions{
		Filters: []protocol.FileOperationFilter{{Scheme: new("file"), Pattern: protocol.FileOperationPattern{Glob: "**/*"}}},
	}
	offered := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKindUTF16,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: &protocol.SaveOptions{IncludeText: new(false)},
		},
		HoverProvider:                    yes,
		InlayHintProvider:                yes,
		CodeLensProvider:                 &protocol.CodeLensOptions{ResolveProvider: new(false)},
		CodeActionProvider:               yes,
		DefinitionProvider:               yes,
		ReferencesProvider:               yes,
		DocumentHighlightProvider:        yes,
		DocumentSymbolProvider:           yes,
		WorkspaceSymbolProvider:          yes,
		CallHierarchyProvider:            yes,
		FoldingRangeProvider:             yes,
		SemanticTokensProvider:           &protocol.SemanticTokensOptions{Legend: legend, Range: yes, Full: yes},
		CompletionProvider:               &protocol.CompletionOptions{ResolveProvider: new(false), TriggerCharacters: completionTriggers},
		SelectionRangeProvider:           yes,
		DocumentLinkProvider:             &protocol.DocumentLinkOptions{ResolveProvider: new(false)},
		DocumentFormattingProvider:       yes,
		DocumentRangeFormattingProvider:  yes,
		DocumentOnTypeFormattingProvider: protocol.DocumentOnTypeFormattingOptions{FirstTriggerCharacter: "\n", MoreTriggerCharacter: []string{";", ">", ")"}},
		SignatureHelpProvider:            &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
		RenameProvider:                   yes,
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{
			Commands: []string{analyzeWorkspaceCommand, analyzeFromCommand, pictureCommand},
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
			FileOperations:   &protocol.FileOperationOptions{DidCreate: anyFile, WillRename: anyFile, DidRename: anyFile, DidDelete: anyFile},
		},
	}
	if c.encoding() == document.UTF8 {
		offered.PositionEncoding = protocol.PositionEncodingKindUTF8
	}
	// The specification allows these options only for a client that has asked for them.
	if c.has("textDocument.rename.prepareSupport") {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if c.pullsDiagnostics() {
		offered.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new(name), InterFileDependencies: true, WorkspaceDiagnostics: true}
	}
	if !c.takesCodeActions() {
		offered.ExecuteCommandProvider.Commands = append(offered.ExecuteCommandProvider.Commands, applyEditCommand)
	} else {
		offered.CodeActionProvider = &protocol.CodeActionOptions{
			CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactorRewrite},
		}
	}
	return offered
}
