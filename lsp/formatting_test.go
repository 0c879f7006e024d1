package lsp_test

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

func withIndent(size int, spaces bool) object {
	return object{"options": object{"tabSize": size, "insertSpaces": spaces}}
}

func TestFormattingChangesOnlyWhatItMust(t *testing.T) {
	const text = "é('😀') :-\r\n  a,\r\n    b.\r\nbroken( :-\r\n x.\r\nc :-\r\n      d.\r\n"
	e := lsptest.Start(t, "")
	e.OpenText("a.pl", text)
	edits := lsptest.Call[[]lsptest.TextEdit](e, "textDocument/formatting", e.At("a.pl", "", withIndent(4, true)))
	equal(t, applied(e, "a.pl", edits), strings.NewReplacer("\n  a", "\n    a", "      d", "    d").Replace(text))
	equal(t, len(edits), 2)
	equal(t, e.Cut("a.pl", edits[0].Range)+"|"+edits[0].NewText+"|"+e.Cut("a.pl", edits[1].Range)+"|"+edits[1].NewText, "|  |  |")

	edits = lsptest.Call[[]lsptest.TextEdit](e, "textDocument/rangeFormatting", e.At("a.pl", "d.", withIndent(4, true)))
	equal(t, applied(e, "a.pl", edits), strings.Replace(text, "      d", "    d", 1))
	fails(t, e.Try("textDocument/rangeFormatting", e.In("a.pl")), invalidParams, "range")
}

func TestTheSettingsFileDecidesTheIndent(t *testing.T) {
	for _, c := range []struct {
		file            string
		editor, options object
		indent          string
	}{
		{"", nil, withIndent(2, true), "  "},
		{"", nil, withIndent(4, false), "\t"},
		{"", nil, withIndent(4000, true), "    "},
		{"", object{"indent-width": 3}, withIndent(2, true), "   "},
		{"indent-width = 6", object{"indent-width": 3}, withIndent(2, true), "      "},
		{"indent-style = 'spaces'", nil, withIndent(2, false), "  "},
	} {
		e := lsptest.Start(t, "-- a.pl --\na :-\n b.\n-- prolog-shlsp.toml --\n"+c.file+"\n", object{"initializationOptions": c.editor}).Open("a.pl")
		edits := lsptest.Call[[]lsptest.TextEdit](e, "textDocument/formatting", e.At("a.pl", "", c.options))
		equal(t, applied(e, "a.pl", edits), "a :-\n"+c.indent+"b.\n")
	}
}

func TestTypedLinesLandInTheirColumn(t *testing.T) {
	const want = "size(X, S) :-\n    (   X < 10\n    ->  S = small\n    ;   S = f(X,\n              big), T = (a ; b)\n    ),\n    write(T).\nnext."
	e := lsptest.Start(t, "")
	e.OpenText("a.pl", "")
	for line := range strings.Lines(want) {
		for _, key := range strings.TrimLeft(line, " ") {
			end := len(e.Text("a.pl"))
			if e.Splice("a.pl", end, end, string(key)); strings.ContainsRune("\n;>)", key) {
				params := e.At("a.pl", e.Text("a.pl")+"‸", withIndent(4, true), object{"ch": string(key)})
				text := applied(e, "a.pl", lsptest.Call[[]lsptest.TextEdit](e, "textDocument/onTypeFormatting", params))
				e.Change("a.pl", text, object{"text": text})
			}
		}
	}
	equal(t, e.Text("a.pl"), want)
}
