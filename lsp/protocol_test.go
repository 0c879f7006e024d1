package lsp_test

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
	"prolog-shlsp/lsp"
)

type (
	object    = lsptest.Object
	locations = []lsptest.Location
)

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

func contains(t testing.TB, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in\n%s", part, got)
		}
	}
}

func lacks(t testing.TB, got, part string) {
	t.Helper()
	if strings.Contains(got, part) {
		t.Errorf("%q in\n%s", part, got)
	}
}

func fails(t testing.TB, response lsptest.Message, code int, parts ...string) {
	t.Helper()
	if response.Error == nil {
		t.Errorf("got %.300s, want the error %d with %q", response.Result, code, parts)
		return
	}
	equal(t, response.Error.Code, code)
	contains(t, response.Error.Message, parts...)
}

const (
	parseError     = -32700
	invalidRequest = -32600
	unknownMethod  = -32601
	invalidParams  = -32602
	notInitialized = -32002
	cancelled      = -32800
	requestFailed  = -32803
)

const small = "-- a.pl --\ngo :- greet(world).\ngreet(Who) :- write(Who).\n"

func definition(e *lsptest.Editor, name, piece string) string {
	return e.Show(lsptest.Call[locations](e, "textDocument/definition", e.At(name, piece))...)
}

func stillAnswers(t *testing.T, e *lsptest.Editor) {
	t.Helper()
	equal(t, definition(e, "a.pl", "greet(world)"), "a.pl:2:greet")
}

func TestLifeCycle(t *testing.T) {
	c := lsptest.Connect(t)
	fails(t, c.Try("workspace/symbol", object{"query": ""}), notInitialized)
	c.Notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:early", "version": 1, "text": "early."}})
	fails(t, c.Try("initialize", object{"processId": "x"}), invalidParams)
	contains(t, string(c.Try("initialize", object{"capabilities": object{}}).Result), `"name":"prolog-shlsp"`, `"version":"1.2.3"`)
	fails(t, c.Try("initialize", object{"capabilities": object{}}), invalidRequest)
	equal(t, string(c.Try("workspace/symbol", object{"query": ""}).Result), "[]")
	equal(t, string(c.Try("shutdown", nil).Result), "null")
	fails(t, c.Try("workspace/symbol", object{"query": ""}), invalidRequest)
	c.Notify("exit", nil)
	equal(t, c.ExitStatus(), 0)
}

func TestExitWithoutShutdown(t *testing.T) {
	e := lsptest.Start(t, small)
	e.Notify("exit", nil)
	equal(t, e.ExitStatus(), 1)
}

func TestExitsWhenItsInputEnds(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	id := e.Send("textDocument/documentSymbol", e.In("a.pl"))
	e.Client.HangUp()
	contains(t, string(e.Response(id).Result), "greet/1")
	equal(t, e.ExitStatus(), 1)
}

func TestExitsWhenTheEditorDoes(t *testing.T) {
	editor := exec.Command("sleep", "600")
	if err := editor.Start(); err != nil {
		t.Fatal(err)
	}
	e := lsptest.Start(t, small, object{"processId": editor.Process.Pid})
	stillAnswers(t, e)
	editor.Process.Kill()
	editor.Wait()
	equal(t, e.ExitStatus(), 1)
}

func TestAScriptedSessionGetsEveryAnswer(t *testing.T) {
	var in, out bytes.Buffer
	for _, members := range []string{`"id":1,"method":"initialize","params":{}`, `"id":"two","method":"shutdown"`, `"method":"exit"`} {
		body := `{"jsonrpc":"2.0",` + members + `}`
		fmt.Fprintf(&in, "content-length: %d\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n%s", len(body), body)
	}
	equal(t, lsp.Serve(t.Context(), &in, &out, io.Discard, "0"), 0)
	contains(t, out.String(), `"capabilities"`, `"id":"two","result":null`)
}

func TestBrokenMessages(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	e.Next("client/registerCapability")
	for _, body := range []string{"", "{", "hello", `{"jsonrpc":"2.0","id":1,"method":"x","params":{"a":tru}}`, strings.Repeat("[", 1<<20)} {
		e.Frame(body)
		fails(t, e.Response(nil), parseError)
	}
	for _, body := range []string{"[]", "7", "null", `{"jsonrpc":"2.0","id":{},"method":"x"}`} {
		e.Frame(body)
		fails(t, e.Response(nil), invalidRequest)
	}
	e.Frame(`{"jsonrpc":"1.0","id":"old","method":"shutdown"}`)
	fails(t, e.Response("old"), invalidRequest)
	for _, header := range []string{"Content-Length: many", "Content-Length: -5", "Hello"} {
		e.Client.Write(header + "\r\n\r\n" + `{"jsonrpc":"2.0"}`)
		fails(t, e.Response(nil), parseError, "Content-Length")
		stillAnswers(t, e)
	}

	fails(t, e.Try("textDocument/nonsense", object{}), unknownMethod, "textDocument/nonsense")
	fails(t, e.Try("$/nonsense", object{}), unknownMethod)
	for _, params := range []any{nil, []int{1}, object{"textDocument": 5}, e.In("a.pl"),
		e.At("a.pl", "go", object{"position": object{"line": -1, "character": 0}}),
		e.At("a.pl", "go", object{"textDocument": object{"uri": "no scheme"}})} {
		fails(t, e.Try("textDocument/hover", params), invalidParams)
		fails(t, e.Try("textDocument/definition", params), invalidParams)
	}
	fails(t, e.Try("textDocument/rename", e.At("a.pl", "go")), invalidParams, "newName")

	e.Notify("nonsense", nil)
	e.Notify("$/cancelRequest", object{"id": []int{}})
	e.Notify("textDocument/didOpen", e.In("a.pl"))
	e.Notify("textDocument/didChange", object{"textDocument": "a.pl"})
	e.Notify("textDocument/didChange", e.In("never-opened.pl"))
	e.Frame(`{"jsonrpc":"2.0","id":12345,"result":"nobody asked"}`)
	stillAnswers(t, e)
	contains(t, e.Log(), "nonsense", "never-opened.pl is not open")
}

func TestABurstOfRequestsThatFailAtOnce(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	var ids []int
	for range 2000 {
		ids = append(ids, e.Send("nonsense", nil))
	}
	for _, id := range ids {
		fails(t, e.Response(id), unknownMethod)
	}
	stillAnswers(t, e)
}

func TestPositionsPastTheEnd(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	far := lsptest.Position{Line: 1 << 30, Character: 1 << 30}
	for _, name := range []string{"a.pl", "missing.pl"} {
		for _, method := range requestsAtAPosition {
			params := e.In(name)
			params["position"], params["range"], params["newName"] = far, lsptest.Range{Start: far}, "x"
			if response := e.Try(method, params); response.Error != nil && response.Error.Code != requestFailed {
				t.Errorf("%s: %+v", method, response.Error)
			}
		}
	}
	e.Change("a.pl", e.Text("a.pl")+"last.", object{"range": lsptest.Range{Start: far, End: far}, "text": "last."})
	equal(t, definition(e, "a.pl", "last"), "a.pl:3:last")
}

func TestABurstOfChanges(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	var facts strings.Builder
	for i := 0; facts.Len() < 2000; i++ {
		fmt.Fprintf(&facts, "n(%d).\n", i)
	}
	start := len(e.Text("a.pl"))
	for i, character := range facts.String() {
		e.Splice("a.pl", start+i, start+i, string(character))
	}
	e.Replace("a.pl", "n(7).", "broken(.")
	found := e.Published("a.pl").Diagnostics
	if len(found) != 1 || found[0].Code != "syntax-error" || found[0].Range.Start.Line != 9 {
		t.Errorf("diagnostics: %+v", found)
	}
	references := lsptest.Call[locations](e, "textDocument/references", e.At("a.pl", "n(0)", withDeclarations))
	equal(t, len(references), strings.Count(facts.String(), "\n")-1)
}

func TestARequestSeesJustTheEditsBeforeIt(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\np0.\n").Open("a.pl")
	var ids []int
	for i := range 50 {
		ids = append(ids, e.Send("textDocument/documentSymbol", e.In("a.pl")))
		e.Replace("a.pl", fmt.Sprint("p", i), fmt.Sprint("p", i+1))
	}
	for i, id := range ids {
		contains(t, string(e.Response(id).Result), fmt.Sprintf(`"p%d/0"`, i))
	}
}

func TestCancellation(t *testing.T) {
	e := lsptest.Start(t, "")
	e.OpenText("big.pl", chain(30_000))
	id := e.Send("workspace/executeCommand", object{"command": "prolog-shlsp.analyzeWorkspace"})
	e.Notify("$/cancelRequest", object{"id": id})
	fails(t, e.Response(id), cancelled)
}

// chain is a program in which each of n predicates calls the next.
func chain(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "p%d(X, Y) :- p%d(X, Y).\n", i, i+1)
	}
	return text.String() + fmt.Sprintf("p%d(X, X).\n", n)
}

func TestPositionEncodings(t *testing.T) {
	for encoding, character := range map[string]int{"utf-16": 10, "utf-8": 13} {
		e := lsptest.Start(t, "", object{"capabilities": object{"general": object{"positionEncodings": []string{encoding}}}})
		equal[any](t, e.Capabilities["positionEncoding"], encoding)
		e.OpenText("a.pl", "a('😀é'). b.\r\ngo :- a('😀'), c.\r\n")
		e.Replace("a.pl", "c.", "b.")
		found := lsptest.Call[locations](e, "textDocument/definition", e.At("a.pl", ", ‸b."))
		equal(t, e.Show(found...), "a.pl:1:b")
		equal(t, found[0].Range.Start.Character, character)
		equal(t, e.Codes("a.pl"), "")
	}
}

func TestTextThatIsNotUnicodeKeepsItsPlaces(t *testing.T) {
	e := lsptest.Start(t, "")
	for name, character := range map[string]string{"untitled:surrogate": `\ud800`, "untitled:latin": "\xe9"} {
		e.Frame(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"` + name + `","text":"a('` + character + `'). b(X)."}}}`)
		equal(t, e.Published(name).Diagnostics[0].Range.Start.Character, 10)
	}
}

func TestWholeTextAndSeveralChangesInOne(t *testing.T) {
	e := lsptest.Start(t, small).Open("a.pl")
	at := func(start, end int) lsptest.Range {
		return lsptest.Range{Start: lsptest.Position{Character: start}, End: lsptest.Position{Character: end}}
	}
	e.Change("a.pl", "one. three.", object{"text": "x. y."}, object{"range": at(0, 1), "text": "one"}, object{"range": at(5, 6), "text": "three"})
	equal(t, outline(e, "a.pl"), "one/0 three/0")
}

func TestURIsComeBackAsTheEditorSpellsThem(t *testing.T) {
	for _, capabilities := range []object{lsptest.Able(), {}} {
		e := lsptest.Start(t, "", object{"rootUri": nil, "capabilities": capabilities})
		for _, uri := range []string{
			"file:///C:/My%20Code/a.pl", "file:///d%3A/caf%c3%a9.pl", "file:///nowhere/café (1).pl", "file:///nowhere/%FF.pl", "untitled:Untitled-1",
		} {
			e.OpenText(uri, "go :- here.\nhere.\nbroken(.\n")
			equal(t, e.Published(uri).URI, uri)
			equal(t, definition(e, uri, "here"), uri+":2:here")
			edit := lsptest.Call[lsptest.WorkspaceEdit](e, "textDocument/rename", e.At(uri, "here", object{"newName": "there"}))
			equal(t, e.Edited(edit)[uri], "go :- there.\nthere.\nbroken(.\n")
		}
	}
}

func TestAClientWithNoCapabilities(t *testing.T) {
	e := lsptest.Start(t, small, object{"capabilities": object{"workspace": []int{}}}).Open("a.pl")
	e.Published("a.pl")
	equal[any](t, e.Capabilities["renameProvider"], true)
	contains(t, string(e.Try("textDocument/hover", e.At("a.pl", "greet")).Result), `"kind":"plaintext"`)
	contains(t, string(e.Try("textDocument/documentSymbol", e.In("a.pl")).Result), `"location"`)
	contains(t, string(e.Try("textDocument/rename", e.At("a.pl", "greet", object{"newName": "hail"})).Result), `"changes"`)
	e.Command("analyzeWorkspace")
	for _, method := range []string{"client/registerCapability", "workspace/configuration", "window/workDoneProgress/create",
		"workspace/codeLens/refresh", "prolog-shlsp/status"} {
		equal(t, len(e.Take(method)), 0)
	}
}
