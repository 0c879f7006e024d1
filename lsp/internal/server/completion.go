package server

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"prolog-shlsp/lsp/internal/index"
)

var completionKinds = [...]protocol.CompletionItemKind{
	index.VariableChoice: protocol.CompletionItemKindVariable, index.PredicateChoice: protocol.CompletionItemKindFunction,
	index.DirectiveChoice: protocol.CompletionItemKindKeyword, index.FunctionChoice: protocol.CompletionItemKindFunction,
	index.AtomChoice: protocol.CompletionItemKindValue, index.FunctorChoice: protocol.CompletionItemKindConstructor,
	index.LibraryChoice: protocol.CompletionItemKindModule, index.FileChoice: protocol.CompletionItemKindFile,
	index.FolderChoice: protocol.CompletionItemKindFolder,
}

var completionTriggers = []string{"(", "[", "/", ":", "'"}

type completionParams struct {
	AtPosition
	Context struct {
		Kind protocol.CompletionTriggerKind `json:"triggerKind"`
	} `json:"context"`
}

func (s *server) completion(ctx context.Context, in source, params completionParams) (any, error) {
	const limit = 200
	analysis := s.factsOf(ctx, in)
	found := in.Index.Complete(index.Question{
		Path: in.path, Offset: in.text.Offset(*params.Position), Limit: limit,
		Unasked: params.Context.Kind == protocol.CompletionTriggerKindTriggerCharacter,
		Shapes:  analysis.SuccessShapes,
	})
	list := &protocol.CompletionList{IsIncomplete: found.More, Items: []protocol.CompletionItem{}}
	for i, choice := range found.Choices {
		if choice.Callee != nil {
			signature := describe(analysis.Explainer, *choice.Callee)
			choice.Detail, choice.Doc = signature.Label, signature.Doc
		}
		item := protocol.CompletionItem{
			Label: choice.Label, Kind: completionKinds[choice.Kind],
			TextEdit: &protocol.TextEdit{Range: in.text.Range(found.Typed), NewText: choice.Text},
		}
		// A client that lists no kinds knows only those of the first protocol.
		if item.Kind == protocol.CompletionItemKindFolder && s.client.at("textDocument.completion.completionItemKind.valueSet") == nil {
			item.Kind = protocol.CompletionItemKindFile
		}
		item.FilterText.Set(choice.Word)
		item.SortText.Set(fmt.Sprintf("%05d", i))
		if choice.Import != nil {
			item.AdditionalTextEdits = textEdits(in.text, choice.Import)
			choice.Detail = strings.TrimSpace(choice.Detail + " (import from " + choice.From + ")")
		}
		if choice.Detail != "" {
			item.Detail.Set(choice.Detail)
		}
		if choice.Doc != "" {
			item.Documentation = protocol.String(choice.Doc)
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}
