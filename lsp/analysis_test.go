package lsp_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/test/lsptest"
)

const filling = `
-- a.pl --
go(A, B) :- A = f(X), B = f(Y), fill(X, Y).

fill(one, two).

twin(X, X) :- true.
:- go(_, _), twin(a, _).
`

var onSave = object{"initializationOptions": object{"trigger": "save"}}

func TestDiagnosticsComeAndGo(t *testing.T) {
	e := lsptest.Start(t, filling).Open("a.pl")
	equal(t, e.Codes("a.pl"), "")
	e.Replace("a.pl", "B = f(Y)", "B = f(Y), twin(X, Y)")
	found := e.Published("a.pl").Diagnostics
	if len(found) != 1 || len(found[0].RelatedInformation) == 0 {
		t.Fatalf("diagnostics: %+v", found)
	}
	equal(t, found[0].Code, "aliased-arguments")
	equal(t, e.Cut("a.pl", found[0].Range), "fill(X, Y)")
	e.Replace("a.pl", ", twin(X, Y)", "")
	equal(t, e.Codes("a.pl"), "")
	e.Save("a.pl")
	equal(t, e.Codes("a.pl"), "")
}

func TestOnlyWhatChangedIsPublished(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\na.\n-- b.pl --\nb(.\n-- c.pl --\nc(.\n-- d.pl --\nd.\n").Open("a.pl", "b.pl")
	e.Command("analyzeWorkspace")
	equal(t, e.Codes("c.pl"), "syntax-error")
	e.Take("textDocument/publishDiagnostics")
	e.Replace("a.pl", "a.", "a. % the same")
	e.Command("analyzeWorkspace")
	equal(t, e.Codes("a.pl"), "")
	equal(t, len(e.Take("textDocument/publishDiagnostics")), 0)
}

func TestClosingABufferReturnsToTheDisk(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\na.\n").Open("a.pl")
	e.Replace("a.pl", "a.", "a(.")
	e.OpenText("untitled:1", "b(.")
	for _, name := range []string{"a.pl", "untitled:1"} {
		equal(t, e.Codes(name), "syntax-error")
		e.Close(name)
		equal(t, e.Codes(name), "")
	}
	equal(t, search(e, ""), "a/0")
}

func TestHover(t *testing.T) {
	e := lsptest.Start(t, filling).Open("a.pl")
	e.Published("a.pl")
	contains(t, e.Hover("a.pl", "fill(one"), "fill(--Arg1:'one'", "Called by [`go/2`]("+e.URI("a.pl")+"#L1)")
	lacks(t, e.Hover("a.pl", "fill(one"), "shlin2")
	lacks(t, e.Hover("a.pl", "fill(one"), "command:")
	contains(t, e.Hover("a.pl", "fill(X"), "fill(--X")
	contains(t, e.Hover("a.pl", "fill(‸X"), "X", "ground")
	lacks(t, e.Hover("a.pl", "fill(X"), report.StaleNote)
	equal(t, e.Hover("a.pl", "\n‸\nfill"), "")
}

func TestTheDetailsAreOneStepAway(t *testing.T) {
	e := lsptest.Start(t, filling, object{"initializationOptions": object{"hover": "full"}}).Open("a.pl")
	contains(t, e.Hover("a.pl", "fill(one"), "Sharing groups", "shlin2")

	e = lsptest.Start(t, filling, object{"capabilities": object{
		"experimental": object{"prologShlspCommandLinks": true, "prologShlspStatus": true},
		"textDocument": object{"hover": object{"contentFormat": []string{"markdown"}}},
	}}).Open("a.pl")
	_, link, _ := strings.Cut(strings.TrimSuffix(e.Hover("a.pl", "fill(X"), ")"), "[details](command:")
	command, query, _ := strings.Cut(link, "?")
	arguments, err := url.PathUnescape(query)
	equal(t, err, nil)
	contains(t, lsptest.Call[string](e, "workspace/executeCommand", object{"command": command, "arguments": json.RawMessage(arguments)}),
		"On this call: X and Y are unbound", "Sharing groups", "shlin2")

	e = lsptest.Start(t, filling, object{"clientInfo": object{"name": "helix"}}).Open("a.pl")
	contains(t, string(e.Try("textDocument/codeAction", e.At("a.pl", "fill(X", object{"context": object{}})).Result), "Show the details", command)
}

func TestOnSaveFactsFollowTheEditsAndSayThatTheyAreOld(t *testing.T) {
	e := lsptest.Start(t, filling, onSave).Open("a.pl")
	e.Published("a.pl")
	fresh := e.Hover("a.pl", "fill(one")
	e.Replace("a.pl", "go(A", "broken(.\n\ngo(A")
	e.Replace("a.pl", "twin(X, X)", "twins(X, X)")

	hover := lsptest.Call[struct {
		Contents struct{ Value string }
		Range    lsptest.Range
	}](e, "textDocument/hover", e.At("a.pl", "fill(one"))
	equal(t, hover.Contents.Value, report.StaleNote+"\n\n"+fresh)
	equal(t, hover.Range.Start.Line, 4)
	for _, piece := range []string{"broken", "twins"} {
		contains(t, e.Hover("a.pl", piece), "not been analysed")
	}
	contains(t, lenses(e, "a.pl"), "5:1 call pattern (out of date)")
	contains(t, hinted(e, "a.pl"), "broken(.", "go(‹unbound → ground›A")
	equal(t, len(e.Take("textDocument/publishDiagnostics")), 0)

	e.Save("a.pl")
	contains(t, e.Codes("a.pl"), "syntax-error")
	lacks(t, e.Hover("a.pl", "fill(one"), report.StaleNote)
}

// hinted returns a file with its inlay hints written in.
func hinted(e *lsptest.Editor, name string) string {
	var edits []lsptest.TextEdit
	for _, hint := range lsptest.Call[[]struct {
		Position lsptest.Position
		Label    string
	}](e, "textDocument/inlayHint", e.Whole(name)) {
		edits = append(edits, lsptest.TextEdit{Range: lsptest.Range{Start: hint.Position, End: hint.Position}, NewText: hint.Label})
	}
	return e.Edited(lsptest.WorkspaceEdit{Changes: map[string][]lsptest.TextEdit{e.URI(name): edits}})[name]
}

type lens struct {
	Range   lsptest.Range
	Command object
}

func lenses(e *lsptest.Editor, name string) (shown string) {
	for _, l := range lsptest.Call[[]lens](e, "textDocument/codeLens", e.In(name)) {
		shown += fmt.Sprint(l.Range.Start.Line+1, ":", l.Command["title"], " ")
	}
	return shown
}

func TestInlayHintsAndLenses(t *testing.T) {
	e := lsptest.Start(t, filling, object{"capabilities": lsptest.Able("workspace.inlayHint.refreshSupport", "workspace.codeLens.refreshSupport")})
	e.Open("a.pl").Published("a.pl")
	e.Next("workspace/inlayHint/refresh")
	e.Next("workspace/codeLens/refresh")
	contains(t, hinted(e, "a.pl"), "twin(‹atom›X, ")
	e.Replace("a.pl", "twin(a, _)", "twin(a, _), twin(_, a)")
	e.Published("a.pl")
	equal(t, lenses(e, "a.pl"), "1:1 call pattern 3:1 call pattern 5:2 call patterns ")
	command := lsptest.Call[[]lens](e, "textDocument/codeLens", e.In("a.pl"))[1].Command
	contains(t, lsptest.Call[string](e, "workspace/executeCommand", command), "<html", "fill")
}

type action struct {
	Title, Kind string
	Edit        lsptest.WorkspaceEdit
}

// act returns a file as the action at a piece of it that writes wanted would leave it.
func act(t *testing.T, e *lsptest.Editor, piece, kind, wanted string) string {
	t.Helper()
	actions := lsptest.Call[[]action](e, "textDocument/codeAction", e.At("a.pl", piece, object{"context": object{"only": []string{kind}}}))
	for _, a := range actions {
		contains(t, a.Kind, kind)
		if text := e.Edited(a.Edit)["a.pl"]; strings.Contains(text, wanted) {
			return text
		}
	}
	t.Fatalf("no action writes %q: %+v", wanted, actions)
	return ""
}

func TestCodeActions(t *testing.T) {
	for _, c := range []struct{ text, at, code, writes string }{
		{"go(X) :- X = f(X).\n:- go(_).\n", "X = f", "cyclic-term", "unify_with_occurs_check(X, f(X))"},
		{"go(X) :- X = f(X).\n:- go(_).\n", "X = f", "cyclic-term", "% shlsp: ignore cyclic-term"},
		{"go(L) :- bagof(X, p(X, Y), L).\np(1, 2).\n", "Y", "free-variable", "Y^p(X, Y)"},
		{"go(N) :- maplist([X]>>(X = N), [1]), write(N).\n:- go(_).\n", "= ‸N", "lambda-variable", "{N}/[X]>>"},
	} {
		e := lsptest.Start(t, "-- a.pl --\n"+c.text).Open("a.pl")
		contains(t, e.Codes("a.pl"), c.code)
		mended := act(t, e, c.at, "quickfix", c.writes)
		e.Change("a.pl", mended, object{"text": mended})
		lacks(t, e.Codes("a.pl"), c.code)
	}
	e := lsptest.Start(t, filling).Open("a.pl")
	e.Published("a.pl")
	act(t, e, "twin(X", "refactor", "twin(++")
	act(t, e, "twin(X", "refactor", "% shlsp: entry twin(")
}

func TestALargeSelectionGetsAShortMenu(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n"+strings.Repeat("p(X).\n", 1000)).Open("a.pl")
	e.Published("a.pl")
	if n := len(lsptest.Call[[]action](e, "textDocument/codeAction", e.Whole("a.pl"))); n < 100 || n > 110 {
		t.Errorf("%d actions", n)
	}
}

func TestAFixFollowsEditsThatAreNotAnalysed(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\ngo(X) :- X = f(X).\n:- go(_).\n", onSave).Open("a.pl")
	e.Published("a.pl")
	e.Replace("a.pl", "go(X)", "first.\ngo(X)")
	equal(t, act(t, e, "X = f", "quickfix", "occurs"), "first.\ngo(X) :- unify_with_occurs_check(X, f(X)).\n:- go(_).\n")
	e.Replace("a.pl", "f(X)", "f(a)")
	lacks(t, string(e.Try("textDocument/codeAction", e.At("a.pl", "X = f")).Result), "occurs")
}

func TestCommands(t *testing.T) {
	e := lsptest.Start(t, filling).Open("a.pl")
	equal(t, e.Command("analyzeFrom", "twin(A, b)").Error, nil)
	contains(t, hinted(e, "a.pl"), "twin(‹unbound → atom›X, ")
	fails(t, e.Command("analyzeFrom", "twin(A,"), requestFailed, "twin(A,")
	fails(t, e.Command("analyzeFrom", 7), invalidParams, "a goal")
	contains(t, hinted(e, "a.pl"), "twin(‹unbound → atom›X, ")
	equal(t, e.Command("analyzeFrom", "").Error, nil)
	contains(t, hinted(e, "a.pl"), "twin(‹atom›X, ")

	contains(t, lsptest.Decode[string](t, e.Command("picture", e.URI("a.pl")).Result), "<html", "fill", "twin")
	lacks(t, lsptest.Decode[string](t, e.Command("picture", e.URI("a.pl"), lsptest.Position{Line: 2}).Result), "twin(X")
	fails(t, e.Command("picture", e.URI("missing.pl")), requestFailed, "missing.pl")
	fails(t, e.Command("picture"), invalidParams, "a URI")
	fails(t, e.Command("nonsense"), invalidParams, "nonsense")

	e.Write("new.pl", "new(.\n")
	e.Command("analyzeWorkspace")
	equal(t, e.Codes("new.pl"), "syntax-error")
}

func TestAFindingThatAClosedFileCausesDoesNotFlicker(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- module(a, [p/1]).\np(X) :- \\+ X = a, X = b.\n-- b.pl --\n:- module(b, []).\n:- use_module(a).\n:- p(_).\n"+
		strings.Repeat("% padding\n", 60_000)).Open("a.pl")
	e.Command("analyzeWorkspace")
	for i := range 3 {
		e.Take("textDocument/publishDiagnostics")
		e.Replace("a.pl", "X = b", fmt.Sprintf("write(%d), X = b", i))
		equal(t, e.Codes("a.pl"), "nonground-negation")
		e.Command("analyzeWorkspace")
	}
}

func TestLongWorkShowsProgress(t *testing.T) {
	e := lsptest.Start(t, "", object{"capabilities": lsptest.Able("window.workDoneProgress", "experimental.prologShlspStatus")})
	e.OpenText("a.pl", chain(5000))
	// The work lasts as long as the edits outrun it, however fast the machine.
	for start := time.Now(); len(e.Take("window/workDoneProgress/create")) == 0; time.Sleep(time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("no progress was shown")
		}
		e.Splice("a.pl", 0, 0, "a.\n")
	}
	contains(t, string(e.Next("$/progress").Params), `"kind":"begin"`)
	e.Await("the end of progress", func(m lsptest.Message) bool { return strings.Contains(string(m.Params), `"kind":"end"`) })
	equal(t, string(e.Next("prolog-shlsp/status").Params), `{"domain":"shlin2","analyzing":true}`)
	equal(t, string(e.Next("prolog-shlsp/status").Params), `{"domain":"shlin2","analyzing":false}`)
}
