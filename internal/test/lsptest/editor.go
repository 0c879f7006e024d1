package lsptest

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
)

// Editor is a Client with a folder and buffers. It names a file by its path in the folder, or by a URI.
type Editor struct {
	*Client
	Root string
	// Capabilities is the server's.
	Capabilities Object
	// UTF8 is set if positions count bytes.
	UTF8     bool
	texts    map[string]string
	versions map[string]int
}

// Able returns the capabilities of a modern editor, with those at the given dotted paths set to true too.
func Able(paths ...string) Object {
	all := Object{"textDocument": Object{
		"hover":      Object{"contentFormat": []string{"markdown"}},
		"codeAction": Object{"codeActionLiteralSupport": Object{}},
	}}
	for _, path := range append(paths, "textDocument.rename.prepareSupport", "workspace.workspaceEdit.documentChanges",
		"textDocument.documentSymbol.hierarchicalDocumentSymbolSupport", "workspace.didChangeWatchedFiles.dynamicRegistration") {
		keys, object := strings.Split(path, "."), all
		for _, key := range keys[:len(keys)-1] {
			if object[key] == nil {
				object[key] = Object{}
			}
			object = object[key].(Object)
		}
		object[keys[len(keys)-1]] = true
	}
	return all
}

// Folder writes a txtar archive into a new folder, whose name has a space and an accent.
func Folder(tb testing.TB, archive string) string {
	root := filepath.Join(tb.TempDir(), "my café")
	if err := os.Mkdir(root, 0o700); err != nil {
		tb.Fatal(err)
	}
	if err := txtar.Write(txtar.Parse([]byte(archive)), root); err != nil {
		tb.Fatal(err)
	}
	return root
}

// Start starts a server on the files of a txtar archive. Each of overrides replaces members of initialize.
func Start(tb testing.TB, archive string, overrides ...Object) *Editor {
	return Connect(tb).Initialize(Folder(tb, archive), overrides...)
}

// Initialize opens a folder.
func (c *Client) Initialize(root string, overrides ...Object) *Editor {
	c.tb.Helper()
	e := &Editor{Client: c, Root: root, texts: map[string]string{}, versions: map[string]int{}}
	params := Object{"processId": nil, "rootUri": e.URI(""), "capabilities": Able()}
	for _, override := range overrides {
		maps.Copy(params, override)
	}
	e.Capabilities = Call[struct{ Capabilities Object }](c, "initialize", params).Capabilities
	e.UTF8 = e.Capabilities["positionEncoding"] == "utf-8"
	c.Notify("initialized", Object{})
	return e
}

// URI returns a file's URI.
func (e *Editor) URI(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return (&url.URL{Scheme: "file", Path: e.Path(name)}).String()
}

// Path returns a file's absolute path.
func (e *Editor) Path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(e.Root, name)
}

// Name is the inverse of URI.
func (e *Editor) Name(uri string) string {
	parsed, err := url.Parse(uri)
	if _, open := e.texts[uri]; open || err != nil || parsed.Scheme != "file" {
		return uri
	}
	return strings.TrimPrefix(parsed.Path, e.Root+"/")
}

// Text returns a file's buffer or, if it is not open, what is on disk.
func (e *Editor) Text(name string) string {
	e.tb.Helper()
	if text, open := e.texts[name]; open {
		return text
	}
	data, err := os.ReadFile(e.Path(name))
	if err != nil {
		e.tb.Fatal(err)
	}
	return string(data)
}

// Write changes a file on disk, and tells no one.
func (e *Editor) Write(name, text string) {
	e.tb.Helper()
	if err := os.WriteFile(e.Path(name), []byte(text), 0o600); err != nil {
		e.tb.Fatal(err)
	}
}

// In returns the parameters that name a file.
func (e *Editor) In(name string) Object { return Object{"textDocument": Object{"uri": e.URI(name)}} }

// Open opens files from disk.
func (e *Editor) Open(names ...string) *Editor {
	for _, name := range names {
		e.OpenText(name, e.Text(name))
	}
	return e
}

// OpenText opens a buffer.
func (e *Editor) OpenText(name, text string) {
	e.texts[name] = text
	e.versions[name]++
	e.Notify("textDocument/didOpen", Object{
		"textDocument": Object{"uri": e.URI(name), "languageId": "prolog", "version": e.versions[name], "text": text},
	})
}

// Close closes a buffer without saving it.
func (e *Editor) Close(name string) {
	delete(e.texts, name)
	e.Notify("textDocument/didClose", e.In(name))
}

// Save saves a buffer.
func (e *Editor) Save(name string) {
	e.Write(name, e.texts[name])
	e.Notify("textDocument/didSave", e.In(name))
}

// Splice replaces the bytes from start to end of a buffer.
func (e *Editor) Splice(name string, start, end int, text string) {
	old := e.texts[name]
	e.Change(name, old[:start]+text+old[end:], Object{"range": Range{e.Position(old, start), e.Position(old, end)}, "text": text})
}

// Change sends content changes, which must make result.
func (e *Editor) Change(name, result string, changes ...Object) {
	e.texts[name] = result
	e.versions[name]++
	e.Notify("textDocument/didChange", Object{"textDocument": Object{"uri": e.URI(name), "version": e.versions[name]}, "contentChanges": changes})
}

// Replace replaces the first old in a buffer.
func (e *Editor) Replace(name, old, text string) {
	e.tb.Helper()
	start := e.Find(name, old)
	e.Splice(name, start, start+len(old), text)
}

// Find returns the offset of a piece of a file, or of the ‸ in that piece.
func (e *Editor) Find(name, piece string) int {
	e.tb.Helper()
	start := strings.Index(e.Text(name), strings.Replace(piece, "‸", "", 1))
	if start < 0 {
		e.tb.Fatalf("%s has no %q", name, piece)
	}
	return start + max(0, strings.Index(piece, "‸"))
}

// At returns the parameters that name what Find finds, with the members of more.
func (e *Editor) At(name, piece string, more ...Object) Object {
	e.tb.Helper()
	params := e.In(name)
	at := e.Position(e.Text(name), e.Find(name, piece))
	params["position"], params["range"] = at, Range{at, at}
	for _, members := range more {
		maps.Copy(params, members)
	}
	return params
}

// Whole returns the parameters that name all of a file as a range.
func (e *Editor) Whole(name string) Object {
	text := e.Text(name)
	return e.At(name, "", Object{"range": Range{End: e.Position(text, len(text))}})
}

// Position is a place in a text.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// Range is a part of a text.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// Location is a part of a file.
type Location struct {
	URI   string
	Range Range
}

// Position converts an offset.
func (e *Editor) Position(text string, offset int) Position {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	position := Position{strings.Count(text[:offset], "\n"), len(line)}
	if !e.UTF8 {
		position.Character = len(utf16.Encode([]rune(line)))
	}
	return position
}

// Offset converts a position, and fails the test if it is not in the text.
func (e *Editor) Offset(text string, position Position) int {
	e.tb.Helper()
	lines := strings.Split(text, "\n")
	if position.Line < len(lines) {
		start, units := len(strings.Join(lines[:position.Line], "\n"))+min(position.Line, 1), 0
		for at, r := range lines[position.Line] + "\n" {
			if e.UTF8 {
				units = at
			}
			if units == position.Character {
				return start + at
			}
			units += utf16.RuneLen(r)
		}
	}
	e.tb.Fatalf("%+v is outside the text %q", position, text)
	return 0
}

// Cut returns a part of a file.
func (e *Editor) Cut(name string, part Range) string {
	e.tb.Helper()
	text := e.Text(name)
	return text[e.Offset(text, part.Start):e.Offset(text, part.End)]
}

// Show writes locations as "file:line:text", with lines from 1.
func (e *Editor) Show(locations ...Location) string {
	e.tb.Helper()
	var shown []string
	for _, l := range locations {
		shown = append(shown, fmt.Sprintf("%s:%d:%s", e.Name(l.URI), l.Range.Start.Line+1, e.Cut(e.Name(l.URI), l.Range)))
	}
	return strings.Join(shown, " ")
}

// Diagnostic is one finding.
type Diagnostic struct {
	Range              Range
	Severity           int
	Code, Message      string
	RelatedInformation []struct{ Location Location }
}

// Publication is the parameters of textDocument/publishDiagnostics.
type Publication struct {
	URI         string
	Version     int
	Diagnostics []Diagnostic
}

// Published waits for the diagnostics of a buffer's present version, or the next of a closed file.
func (e *Editor) Published(name string) (found Publication) {
	e.tb.Helper()
	_, open := e.texts[name]
	e.Await("the diagnostics of "+name, func(m Message) bool {
		if m.Method != "textDocument/publishDiagnostics" {
			return false
		}
		found = Decode[Publication](e.tb, m.Params)
		return e.Name(found.URI) == name && (open && found.Version == e.versions[name] || !open && found.Version == 0)
	})
	return found
}

// Codes is the codes of Published, joined by spaces.
func (e *Editor) Codes(name string) string {
	e.tb.Helper()
	var codes []string
	for _, found := range e.Published(name).Diagnostics {
		codes = append(codes, found.Code)
	}
	return strings.Join(codes, " ")
}

// Hover returns the text of the hover at a piece of a file, or "".
func (e *Editor) Hover(name, piece string) string {
	e.tb.Helper()
	return Call[struct{ Contents struct{ Value string } }](e, "textDocument/hover", e.At(name, piece)).Contents.Value
}

// Command runs a command of the server.
func (e *Editor) Command(name string, arguments ...any) Message {
	e.tb.Helper()
	return e.Try("workspace/executeCommand", Object{"command": "prolog-shlsp." + name, "arguments": arguments})
}

// TextEdit replaces a part of a text.
type TextEdit struct {
	Range   Range
	NewText string
}

// WorkspaceEdit is a change to several files, in either of its forms.
type WorkspaceEdit struct {
	Changes         map[string][]TextEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version int
		}
		Edits []TextEdit
	}
}

// Edited returns, by name, the texts that an edit would make.
func (e *Editor) Edited(edit WorkspaceEdit) map[string]string {
	e.tb.Helper()
	byURI := map[string][]TextEdit{}
	maps.Copy(byURI, edit.Changes)
	for _, change := range edit.DocumentChanges {
		uri := change.TextDocument.URI
		if _, open := e.texts[e.Name(uri)]; open && change.TextDocument.Version != e.versions[e.Name(uri)] {
			e.tb.Errorf("the edit of %s is for version %d", uri, change.TextDocument.Version)
		}
		byURI[uri] = change.Edits
	}
	texts := map[string]string{}
	for uri, edits := range byURI {
		old, done := e.Text(e.Name(uri)), 0
		slices.SortStableFunc(edits, func(a, b TextEdit) int {
			return cmp.Or(a.Range.Start.Line-b.Range.Start.Line, a.Range.Start.Character-b.Range.Start.Character)
		})
		var text strings.Builder
		for _, edit := range edits {
			text.WriteString(old[done:e.Offset(old, edit.Range.Start)] + edit.NewText)
			done = e.Offset(old, edit.Range.End)
		}
		texts[e.Name(uri)] = text.String() + old[done:]
	}
	return texts
}
