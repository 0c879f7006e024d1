package lsp_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/baseline"
	"prolog-shlsp/internal/test/lsptest"
)

// screen is the diagnostics that were sent to an editor, by file.
type screen map[string]string

// after waits for the analysis, and returns what the editor then shows, as "file:codes".
func (s screen) after(t *testing.T, e *lsptest.Editor) string {
	e.Command("analyzeWorkspace")
	return s.now(t, e)
}

func (s screen) now(t *testing.T, e *lsptest.Editor) string {
	for _, message := range e.Take("textDocument/publishDiagnostics") {
		sent := lsptest.Decode[lsptest.Publication](t, message.Params)
		s[e.Name(sent.URI)] = codes(sent.Diagnostics)
	}
	var shown []string
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if s[name] != "" {
			shown = append(shown, name+":"+s[name])
		}
	}
	return strings.Join(shown, " ")
}

func codes(diagnostics []lsptest.Diagnostic) string {
	var all []string
	for _, found := range diagnostics {
		all = append(all, found.Code)
	}
	return strings.Join(all, ",")
}

func startInFolders(t *testing.T, archive string, names ...string) *lsptest.Editor {
	root := lsptest.Folder(t, archive)
	var folders []object
	for _, name := range names {
		folders = append(folders, object{"uri": (&lsptest.Editor{Root: root}).URI(name)})
	}
	return lsptest.Connect(t).Initialize(root, withStatus, object{"workspaceFolders": folders})
}

const singleton = "p(Unused).\n"

func TestEachFileTakesTheNearestSettings(t *testing.T) {
	const off = "singleton-variable = 'off'\n"
	e, shown := startInFolders(t, "-- one/a.pl --\n"+singleton+"-- one/prolog-shlsp.toml --\n"+off+
		"-- one/sub/b.pl --\n"+singleton+"-- one/sub/prolog-shlsp.toml --\ndomain = 'sharing'\n-- two/c.pl --\n"+singleton, "one", "two"), screen{}
	equal(t, shown.after(t, e), "one/sub/b.pl:singleton-variable two/c.pl:singleton-variable")
	e.Open("one/a.pl", "one/sub/b.pl").Command("analyzeWorkspace")
	contains(t, details(e, "one/sub/b.pl", "p("), "domain sharing")
	contains(t, details(e, "one/a.pl", "p("), "domain shlin2")
	equal(t, len(e.Take("window/showMessage")), 0)

	must(t, os.Remove(e.Path("one/sub/prolog-shlsp.toml")))
	e.Write("two/prolog-shlsp.toml", off)
	equal(t, shown.after(t, e), "")
}

func TestASettingsFileThatAppearsInASubfolderIsFound(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\na.\n-- sub/b.pl --\n"+singleton).Open("a.pl")
	equal(t, e.Codes("sub/b.pl"), "singleton-variable")
	e.Write("sub/prolog-shlsp.toml", "singleton-variable = 'off'\n")
	e.Save("a.pl")
	equal(t, e.Codes("sub/b.pl"), "")
}

func TestEachFolderHasItsOwnEditorSettings(t *testing.T) {
	e := startInFolders(t, "-- one/a.pl --\n"+singleton+"-- two/b.pl --\n"+singleton, "one", "two")
	equal(t, e.Codes("one/a.pl")+" "+e.Codes("two/b.pl"), "singleton-variable singleton-variable")
	e.SetFolderSettings(e.URI("two"), object{"singleton-variable": "off"})
	e.Notify("workspace/didChangeConfiguration", object{"settings": nil})
	equal(t, e.Codes("two/b.pl"), "")
	e.Open("one/a.pl")
	equal(t, e.Codes("one/a.pl"), "singleton-variable")
}

func TestProjectsDoNotSeeEachOthersPredicates(t *testing.T) {
	e := startInFolders(t, "-- one/a.pl --\n:- module(a, []).\ngo :- util:assist.\n-- two/util.pl --\n:- module(util, [assist/0]).\nassist.\n", "one", "two")
	equal(t, definition(e, "one/a.pl", "assist"), "")
	equal(t, search(e, "/0"), "go/0 assist/0")
}

func TestAProjectThatLoadsAnothersFile(t *testing.T) {
	e, shown := startInFolders(t, "-- one/a.pl --\n:- use_module('../two/util').\ngo :- assist.\n"+
		"-- two/util.pl --\n:- module(util, [assist/0]).\nassist.\n"+singleton+"-- two/prolog-shlsp.toml --\nsingleton-variable = 'off'\n"+
		"-- two/user.pl --\n:- use_module(util).\n:- assist.\n", "one", "two"), screen{}
	equal(t, shown.after(t, e), "")
	for name, piece := range map[string]string{"one/a.pl": "assist", "two/util.pl": "assist."} {
		edited := e.Edited(lsptest.Decode[lsptest.WorkspaceEdit](t, rename(e, name, piece, "aid").Result))
		equal(t, strings.Count(edited["one/a.pl"]+edited["two/util.pl"]+edited["two/user.pl"], "aid"), 4)
		equal(t, len(lsptest.Call[locations](e, "textDocument/references", e.At(name, piece, withDeclarations))), 4)
	}
	e.Open("two/util.pl").Replace("two/util.pl", "assist/0]).\nassist.", "]).")
	equal(t, e.Codes("one/a.pl"), "unknown-predicate")
}

const looseTree = "-- loose.pl --\n:- use_module(used).\n" + singleton + "-- used.pl --\n:- module(used, []).\nu(.\n" +
	"-- loader.pl --\n:- [loose, 'deep/other'].\nl(.\n-- deep/other.pl --\no(.\n"

func TestALooseFileBringsOnlyWhatItLoads(t *testing.T) {
	const alone = "loose.pl:singleton-variable used.pl:syntax-error"
	eglot := object{"clientInfo": object{"name": "Eglot"}}
	equal(t, screen{}.after(t, lsptest.Start(t, looseTree, eglot).Open("loose.pl")), alone)
	contains(t, screen{}.after(t, lsptest.Start(t, looseTree+"-- .git/HEAD --\n", eglot).Open("loose.pl")), "deep/other.pl")

	root := lsptest.Folder(t, looseTree)
	e := lsptest.Connect(t).Initialize(root, object{"rootUri": nil, "rootPath": root})
	equal(t, screen{}.after(t, e.Open("loose.pl")), alone)
}

func TestNothingIsWatchedAroundALooseFile(t *testing.T) {
	e := lsptest.Start(t, looseTree, object{"rootUri": nil}).Open("loose.pl")
	e.Published("loose.pl")
	equal(t, len(e.Take("client/registerCapability")), 0)
	e.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []object{{"uri": e.URI("")}}}})
	contains(t, string(e.Next("client/registerCapability").Params), "didChangeWatchedFiles")
}

func TestAFileOutsideTheFolderDoesNotTakeItsSettings(t *testing.T) {
	e := startInFolders(t, "-- one/prolog-shlsp.toml --\nsingleton-variable = 'off'\n-- loose.pl --\n"+singleton, "one").Open("loose.pl")
	equal(t, e.Codes("loose.pl"), "singleton-variable")
	e.Close("loose.pl")
	equal(t, e.Codes("loose.pl"), "")
}

func TestAnInstalledLibraryIsReadButNeverChecked(t *testing.T) {
	library := baseline.Library(t)
	lists := filepath.Join(library, "lists.pl")
	for _, root := range []string{library, lsptest.Folder(t, "")} {
		e := lsptest.Connect(t).Initialize(root).Open(lists)
		name := e.Name(e.URI(lists))
		e.Close(lists)
		e.Open(name).Replace(name, "\nsum_list(", "\nbroken(.\nsum_list(")
		equal(t, screen{}.after(t, e), "")
		equal(t, search(e, "rb_new"), "")
		contains(t, definition(e, name, "    ‸member_(T, El, H)"), "member_")
		contains(t, e.Hover(name, "\n‸member_("), "member_")
		fails(t, rename(e, name, "\n‸member_(", "mine"), requestFailed, "installed library")
	}
}

func TestAnInstalledPackIsNotChecked(t *testing.T) {
	data := lsptest.Folder(t, "-- swi-prolog/pack/tool/prolog/tool.pl --\n:- module(tool, [t/1]).\nt(Unused).\n")
	t.Setenv("XDG_DATA_HOME", data)
	e := lsptest.Start(t, "-- a.pl --\n:- use_module(library(tool)).\ngo :- t(_).\n")
	contains(t, definition(e, "a.pl", "t(_)"), "tool.pl:2")
	shown := screen{}
	equal(t, shown.after(t, e), "")
	equal(t, shown.after(t, e.Open(filepath.Join(data, "swi-prolog/pack/tool/prolog/tool.pl"))), "")
}
