package lsp_test

import (
	"os"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

type pulled struct {
	Kind, ResultID, URI string
	Items               []lsptest.Diagnostic
}

func pull(e *lsptest.Editor, name, previous string) pulled {
	return lsptest.Call[pulled](e, "textDocument/diagnostic", e.At(name, "", object{"previousResultId": previous}))
}

var pulling = object{"capabilities": lsptest.Able("textDocument.diagnostic.relatedDocumentSupport", "workspace.diagnostics.refreshSupport")}

func TestADocumentsDiagnosticsArePulled(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- include(b).\ngo :- p.\n-- b.pl --\np.\n", pulling).Open("a.pl", "b.pl")
	equal(t, e.Capabilities["diagnosticProvider"].(object)["interFileDependencies"], true)
	clean := pull(e, "a.pl", "")
	equal(t, clean.Kind+codes(clean.Items), "full")
	equal(t, pull(e, "a.pl", clean.ResultID).Kind, "unchanged")

	e.Replace("b.pl", "p.", "other.")
	e.Next("workspace/diagnostic/refresh")
	equal(t, codes(pull(e, "a.pl", clean.ResultID).Items), "unknown-predicate")
	e.Replace("a.pl", ":- p", ":- other")
	equal(t, pull(e, "a.pl", "").ResultID, clean.ResultID)
	equal(t, len(e.Take("textDocument/publishDiagnostics")), 0)
}

func TestPulledDiagnosticsFollowEditsThatAreNotAnalysed(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n"+singleton, pulling, onSave).Open("a.pl")
	pull(e, "a.pl", "")
	e.Replace("a.pl", "p(", "first.\np(")
	equal(t, e.Cut("a.pl", pull(e, "a.pl", "").Items[0].Range), "Unused")
}

func TestNoDiagnosticComesBothWays(t *testing.T) {
	e, shown := lsptest.Start(t, "-- a.pl --\na(.\n-- b.pl --\nb(.\n-- c.pl --\nc.\n", pulling), screen{}
	equal(t, shown.after(t, e), "a.pl:syntax-error b.pl:syntax-error")
	equal(t, shown.after(t, e.Open("a.pl")), "b.pl:syntax-error")

	var previous []object
	pullAll := func() (all string) {
		reports := lsptest.Call[struct{ Items []pulled }](e, "workspace/diagnostic", object{"previousResultIds": previous}).Items
		previous = nil
		for _, report := range reports {
			all += e.Name(report.URI) + ":" + report.Kind + ":" + codes(report.Items) + " "
			previous = append(previous, object{"uri": report.URI, "value": report.ResultID})
		}
		return all
	}
	equal(t, pullAll(), "a.pl:full:syntax-error b.pl:full:syntax-error ")
	equal(t, shown.now(t, e), "")
	e.Write("b.pl", "b.\n")
	e.Write("c.pl", "c(.\n")
	announce(e, "b.pl", "c.pl")
	equal(t, pullAll(), "a.pl:unchanged: b.pl:full: c.pl:full:syntax-error ")
	equal(t, shown.after(t, e), "")
}

func TestNeovimGetsDiagnosticsSent(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\na(.\n", pulling, object{"clientInfo": object{"name": "Neovim"}}).Open("a.pl")
	equal(t, e.Capabilities["diagnosticProvider"], nil)
	equal(t, e.Codes("a.pl"), "syntax-error")
}

func TestAShutdownTakesTheDiagnosticsBack(t *testing.T) {
	e, shown := lsptest.Start(t, "-- a.pl --\na(.\n"), screen{}
	equal(t, shown.after(t, e), "a.pl:syntax-error")
	e.Try("shutdown", nil)
	equal(t, shown.now(t, e), "")
}

func TestALensOpensItsPictureWithNoPlugin(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	click := func(capabilities object) *lsptest.Editor {
		e := lsptest.Start(t, filling, object{"capabilities": capabilities}).Open("a.pl")
		e.Published("a.pl")
		lsptest.Call[string](e, "workspace/executeCommand", lsptest.Call[[]lens](e, "textDocument/codeLens", e.In("a.pl"))[1].Command)
		return e
	}
	contains(t, shown(click(lsptest.Able())), "the picture is in "+os.TempDir())

	e := click(lsptest.Able("window.showDocument.support"))
	asked := lsptest.Decode[struct {
		URI      string
		External bool
	}](t, e.Next("window/showDocument").Params)
	equal(t, asked.External, true)
	page := e.Name(asked.URI)
	contains(t, e.Text(page), "<html", "fill")
	e.HangUp()
	e.ExitStatus()
	if _, err := os.Stat(page); err == nil {
		t.Error("the page outlives the server")
	}
}

func TestAClientThatKnowsNoActionsGetsCommands(t *testing.T) {
	start := func(capabilities object) (*lsptest.Editor, []object) {
		e := lsptest.Start(t, "-- a.pl --\n"+singleton, object{"capabilities": capabilities}).Open("a.pl")
		e.Published("a.pl")
		return e, lsptest.Call[[]object](e, "textDocument/codeAction", e.At("a.pl", "Unused"))
	}
	_, commands := start(object{})
	equal(t, len(commands), 0)

	e, commands := start(object{"workspace": object{"applyEdit": true}})
	equal(t, commands[0]["edit"], nil)
	equal(t, e.Try("workspace/executeCommand", commands[0]).Error, nil)
	edit := lsptest.Decode[struct{ Edit lsptest.WorkspaceEdit }](t, e.Next("workspace/applyEdit").Params).Edit
	equal(t, strings.TrimSpace(e.Edited(edit)["a.pl"]), "p(_Unused).")
}

func TestAHoverComesInTheFormatThatIsListedFirst(t *testing.T) {
	formats := object{"textDocument": object{"hover": object{"contentFormat": []string{"plaintext", "markdown"}}}}
	e := lsptest.Start(t, small, object{"capabilities": formats}).Open("a.pl")
	contains(t, string(e.Try("textDocument/hover", e.At("a.pl", "greet")).Result), `"kind":"plaintext"`)
}

func TestAnUnreachableClauseIsFadedWhereTheClientCan(t *testing.T) {
	const twice = "-- a.pl --\np(1) :- !.\np(1) :- !.\n"
	tags := object{"textDocument": object{"publishDiagnostics": object{"tagSupport": object{"valueSet": []int{1, 2}}}}}
	contains(t, string(lsptest.Start(t, twice, object{"capabilities": tags}).Next("textDocument/publishDiagnostics").Params), `"tags":[1]`)
	lacks(t, string(lsptest.Start(t, twice).Next("textDocument/publishDiagnostics").Params), `"tags"`)
}
