package lsp_test

import (
	"os"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func announce(e *lsptest.Editor, names ...string) {
	var changes []object
	for _, name := range names {
		changes = append(changes, object{"uri": e.URI(name), "type": 2})
	}
	e.Notify("workspace/didChangeWatchedFiles", object{"changes": changes})
}

var withStatus = object{"capabilities": lsptest.Able("experimental.prologShlspStatus", "workspace.configuration")}

// awaitDomain waits until a.pl has been analysed in a domain.
func awaitDomain(t *testing.T, e *lsptest.Editor, domain string) {
	t.Helper()
	e.Await("an analysis in "+domain, func(m lsptest.Message) bool { return string(m.Params) == `{"domain":"`+domain+`","analyzing":false}` })
	e.Command("analyzeWorkspace")
	contains(t, details(e, "a.pl", "greet"), "domain "+domain)
}

// details returns the page on a piece of a file, without the marks around code.
func details(e *lsptest.Editor, name, piece string) string {
	page := lsptest.Call[string](e, "workspace/executeCommand",
		object{"command": "prolog-shlsp.picture", "arguments": []any{e.URI(name), e.At(name, piece)["position"]}})
	return strings.ReplaceAll(page, "<code>", "")
}

func shown(e *lsptest.Editor) string { return string(e.Next("window/showMessage").Params) }

func TestSettingsFile(t *testing.T) {
	e := lsptest.Start(t, small+"-- prolog-shlsp.toml --\ndomain = 'sharing'\n", withStatus).Open("a.pl")
	awaitDomain(t, e, "sharing")

	e.Write("prolog-shlsp.toml", "domain = 'nonsense'\n")
	announce(e, "prolog-shlsp.toml")
	contains(t, shown(e), "prolog-shlsp.toml", "nonsense", "shlin-omega", "last good")
	e.Command("analyzeWorkspace")
	contains(t, details(e, "a.pl", "greet"), "domain "+"sharing")
	equal(t, len(e.Take("window/showMessage")), 0)

	e.Write("prolog-shlsp.toml", "domain = 'shlin-omega'\n")
	awaitDomain(t, e, "shlin-omega")
}

func TestASingleFileFindsItsSettings(t *testing.T) {
	e := lsptest.Start(t, small+"-- prolog-shlsp.toml --\ndomain = 'sharing'\n-- other.pl --\nother.\n", withStatus, object{"rootUri": nil})
	awaitDomain(t, e.Open("a.pl"), "sharing")
	equal(t, search(e, ""), "go/0 greet/1")
}

func TestEditorSettings(t *testing.T) {
	e := lsptest.Start(t, small+"-- prolog-shlsp.toml --\ndomain = 'shlin'\n", withStatus,
		object{"initializationOptions": object{"prolog-shlsp": object{"domain": "sharing"}}}).Open("a.pl")
	change := func(settings any) { e.Notify("workspace/didChangeConfiguration", object{"settings": settings}) }
	awaitDomain(t, e, "sharing")
	change(object{"domain": "shlin-omega"})
	awaitDomain(t, e, "shlin-omega")

	change(object{"prolog-shlsp": object{"domian": "sharing"}})
	contains(t, shown(e), "domian", "trigger")
	e.Command("analyzeWorkspace")
	contains(t, details(e, "a.pl", "greet"), "domain "+"shlin-omega")

	e.SetSettings(object{"domain": nil})
	change(object{"python": object{"path": "elsewhere"}})
	awaitDomain(t, e, "shlin")
	equal(t, len(e.Take("window/showMessage")), 0)
}

func TestSeverityExcludeAndEntriesTakeEffect(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\np(X, Y) :- write(X).\n-- old/b.pl --\nb(.\n").Open("a.pl")
	equal(t, e.Codes("a.pl")+" "+e.Codes("old/b.pl"), "singleton-variable syntax-error")
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{
		"severity": object{"singleton-variable": "off"}, "exclude": []string{"old/**"}, "entries": []string{"p(", "p(a, b)"},
	}})
	equal(t, e.Codes("a.pl")+e.Codes("old/b.pl"), "")
	contains(t, shown(e), "p(")
	contains(t, hinted(e, "a.pl"), "p(‹atom›X, ‹atom›Y)")
}

func TestFilesChangeOnDisk(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- include('b.inc').\ngo :- p.\n-- b.inc --\np.\n-- sub/c.pl --\nc(.\n").Open("a.pl")
	contains(t, string(e.Next("client/registerCapability").Params), "workspace/didChangeWatchedFiles")
	equal(t, e.Codes("a.pl")+e.Codes("sub/c.pl"), "syntax-error")

	e.Write("b.inc", "q.\n")
	announce(e, "b.inc")
	equal(t, e.Codes("a.pl"), "unknown-predicate")

	must(t, os.Rename(e.Path("sub"), e.Path("moved")))
	e.Notify("workspace/didRenameFiles", object{"files": []object{{"oldUri": e.URI("sub"), "newUri": e.URI("moved")}}})
	equal(t, e.Codes("sub/c.pl"), "")
	equal(t, e.Codes("moved/c.pl"), "syntax-error")

	must(t, os.RemoveAll(e.Path("moved")))
	announce(e, "moved")
	equal(t, e.Codes("moved/c.pl"), "")

	must(t, os.Remove(e.Path("a.pl")))
	announce(e, "a.pl")
	equal(t, search(e, "go"), "go/0")
}

func TestASaveLooksAtTheDiskThoughAWatcherWasPromised(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- include(b).\ngo :- p.\n-- b.pl --\np.\n").Open("a.pl")
	equal(t, e.Codes("a.pl"), "")
	e.Command("analyzeWorkspace")
	e.Write("b.pl", "other.\n")
	e.Save("a.pl")
	equal(t, e.Codes("a.pl"), "unknown-predicate")
}

func TestOtherToolsSettingsAreNoError(t *testing.T) {
	others := object{"editor.tabSize": 4, "provideFormatter": true, "exclude": object{"build": true}, "python": object{}}
	e := lsptest.Start(t, small, withStatus, object{"initializationOptions": others}).Open("a.pl")
	e.Notify("workspace/didChangeConfiguration", object{"settings": others})
	others["domain"] = "sharing"
	e.Notify("workspace/didChangeConfiguration", object{"settings": others})
	awaitDomain(t, e, "sharing")
	equal(t, len(e.Take("window/showMessage")), 0)
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"domian": "shlin"}})
	contains(t, shown(e), "domian")
}

func TestWithNoWatcherASaveLooksAtTheDisk(t *testing.T) {
	e := lsptest.Start(t, small, object{"capabilities": object{}}).Open("a.pl")
	e.Published("a.pl")
	e.Write("b.pl", "b(.\n")
	e.Save("a.pl")
	equal(t, e.Codes("b.pl"), "syntax-error")
}

func TestSeveralFolders(t *testing.T) {
	root := lsptest.Folder(t, "-- one/a.pl --\na.\n-- two/b.pl --\nb.\nb(.\n-- three/c.pl --\nc.\n")
	uri := (&lsptest.Editor{Root: root}).URI
	e := lsptest.Connect(t).Initialize(root, object{"workspaceFolders": []object{{"uri": uri("one")}, {"uri": uri("two")}}})
	equal(t, search(e, "/0"), "a/0 b/0")
	equal(t, e.Codes("two/b.pl"), "syntax-error")
	e.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []object{{"uri": uri("three")}}, "removed": []object{{"uri": uri("two")}}}})
	equal(t, search(e, "/0"), "a/0 c/0")
	equal(t, e.Codes("two/b.pl"), "")
}

func TestAFolderBehindALink(t *testing.T) {
	root := lsptest.Folder(t, project)
	must(t, os.Symlink(root, root+" link"))
	e := lsptest.Connect(t).Initialize(root+" link").Open("main.pl", "shapes.pl")
	e.Replace("shapes.pl", ":- dynamic", "\n:- dynamic")
	equal(t, definition(e, "main.pl", "area(square(2)"), "shapes.pl:8:area")
	equal(t, definition(e, "main.pl", "phrase(‸hello"), "words.pl:2:greeting")
}

func TestBadFilesCostOnlyThemselves(t *testing.T) {
	root := lsptest.Folder(t, small+"-- b.pl --\n:- include(c).\nb(.\n-- c.pl --\n:- include(b).\n-- perl.pl --\n#!/usr/bin/perl\nuse strict;\nmy $x = 1;\n")
	must(t, os.WriteFile(root+"/binary.pl", []byte(strings.Repeat("\x7fELF\x00\x00\x01", 100)), 0o600))
	must(t, os.Symlink(".", root+"/loop"))
	must(t, os.Symlink("self.pl", root+"/self.pl"))
	must(t, os.Mkdir(root+"/folder.pl", 0o700))
	e := lsptest.Connect(t).Initialize(root).Open("a.pl", "perl.pl")
	equal(t, e.Codes("a.pl")+e.Codes("perl.pl"), "")
	equal(t, e.Codes("b.pl"), "syntax-error")
	equal(t, e.Codes("binary.pl"), "file-refused")
	stillAnswers(t, e)
}
