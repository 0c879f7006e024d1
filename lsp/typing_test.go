package lsp_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

const examples = "/usr/share/doc/gprolog-doc/examples/ExamplesPl"

var requestsAtAPosition = []string{
	"textDocument/hover", "textDocument/completion", "textDocument/signatureHelp", "textDocument/definition",
	"textDocument/references", "textDocument/documentHighlight", "textDocument/prepareRename", "textDocument/rename",
	"textDocument/prepareCallHierarchy", "textDocument/codeAction", "textDocument/inlayHint", "textDocument/codeLens",
	"textDocument/documentSymbol", "textDocument/foldingRange", "textDocument/semanticTokens/full",
	"textDocument/selectionRange", "textDocument/documentLink", "textDocument/formatting", "textDocument/onTypeFormatting",
}

// checkPlaces fails the test if a position anywhere in a result lies outside its file.
func checkPlaces(t *testing.T, e *lsptest.Editor, name string, result any) {
	t.Helper()
	switch value := result.(type) {
	case []any:
		for _, element := range value {
			checkPlaces(t, e, name, element)
		}
	case object:
		if uri, ok := value["uri"].(string); ok {
			name = e.Name(uri)
		}
		for _, key := range []string{"line", "endLine"} {
			if line, ok := value[key].(float64); ok {
				character, _ := value["character"].(float64)
				e.Offset(e.Text(name), lsptest.Position{Line: int(line), Character: int(character)})
			}
		}
		if data, ok := value["data"].([]any); ok {
			encoded, _ := json.Marshal(data)
			ranges, _ := tokenRanges(lsptest.Decode[[]int](t, encoded))
			for _, at := range ranges {
				e.Cut(name, at)
			}
		}
		for _, member := range value {
			checkPlaces(t, e, name, member)
		}
	}
}

func TestTypingARealProgram(t *testing.T) {
	source, err := os.ReadFile(filepath.Join(examples, "qsort.pl"))
	must(t, err)
	text := ":- module(m, [(-)/2, go//0]).\n:- use_module(library(dcg/basics), [blanks//0]).\n:- ['../x'].\n" + string(source) + "\n% 😀\nknot('é', X, Unused) :- X = f(X), missing(\"é\").\n:- knot(_, _, _).\nbroken(.\n"
	e := lsptest.Start(t, "")
	e.OpenText("a.pl", "")
	for at, character := range text {
		e.Splice("a.pl", at, at, string(character))
		typed := e.Text("a.pl")
		params := e.Whole("a.pl")
		params["position"], params["newName"] = e.Position(typed, len(typed)), "renamed"
		var ids []int
		for i, method := range requestsAtAPosition {
			// Every other request is about an earlier place, where clauses are whole.
			if (at+i)%2 == 0 {
				params["position"] = e.Position(typed, len(typed))
			} else {
				params["position"] = e.Position(typed, len(string([]rune(typed)[:len([]rune(typed))*9/10])))
			}
			params["positions"], params["ch"] = []any{params["position"]}, "\n"
			ids = append(ids, e.Send(method, params))
		}
		for i, id := range ids {
			if response := e.Response(id); response.Error == nil {
				checkPlaces(t, e, "a.pl", lsptest.Decode[any](t, response.Result))
			} else if !strings.HasPrefix(response.Error.Message, "cannot rename") {
				t.Fatalf("%s after %q: %+v", requestsAtAPosition[i], typed, response.Error)
			}
		}
		if typed != text {
			for _, found := range e.Published("a.pl").Diagnostics {
				e.Cut("a.pl", found.Range)
			}
		}
	}

	var got, want strings.Builder
	for _, d := range e.Published("a.pl").Diagnostics {
		severity := []string{"error", "warning", "information", "hint"}[d.Severity-1]
		fmt.Fprintln(&got, d.Range.Start.Line+1, d.Range.Start.Character+1, d.Range.End.Line+1, d.Range.End.Character+1, severity, d.Code, d.Message)
	}
	e.Write("a.pl", text)
	// Its exit status is 1, for the findings.
	output, _ := exec.Command(binary(t), "check", "--format", "json", e.Root).Output()
	for _, d := range lsptest.Decode[struct{ Diagnostics []object }](t, output).Diagnostics {
		fmt.Fprintln(&want, d["line"], d["column"], d["endLine"], d["endColumn"], d["severity"], d["code"], d["message"])
	}
	equal(t, got.String(), want.String())
	contains(t, got.String(), "cyclic-term", "singleton-variable", "syntax-error")
}
