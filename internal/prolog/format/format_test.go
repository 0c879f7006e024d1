package format_test

import (
	"bytes"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/syntax"
)

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s", diff.Diff("want", []byte(want), "got", []byte(got)))
	}
}

func TestStyle(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/style.txtar")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, file := range archive.Files {
		texts[file.Name] = strings.NewReplacer("·", " ", "→", "\t").Replace(string(file.Data))
	}
	for name, text := range texts {
		if name, isInput := strings.CutSuffix(name, ".pl"); isInput {
			t.Run(name, func(t *testing.T) {
				want, changes := texts[name+".want"]
				if !changes {
					want = text
				}
				// A buffer keeps its line ends.
				for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
					text, want := strings.ReplaceAll(text, "\n", lineEnd), strings.ReplaceAll(want, "\n", lineEnd)
					expectText(t, formatted(t, load(t, text), format.Style{}), want)
					expectText(t, formatted(t, load(t, want), format.Style{}), want)
				}
			})
		}
	}
}

func TestTheManualShowsTheStyle(t *testing.T) {
	page, err := os.ReadFile("../../../docs/formatting.md")
	blocks := regexp.MustCompile("(?s)```prolog\n(.*?)```").FindAllSubmatch(page, -1)
	if len(blocks) == 0 {
		t.Fatal("no examples", err)
	}
	for _, block := range blocks {
		flat, _ := flattened(load(t, string(block[1])))
		expectText(t, formatted(t, load(t, flat), format.Style{}), string(block[1]))
	}
}

func TestSettings(t *testing.T) {
	const text = "p :-\n ( a(1,\n 2)\n ; b(\n 3)\n ),\n c(\n 4).\n"
	for style, want := range map[format.Style]string{
		{Width: 2}:                    "p :-\n  (   a(1,\n        2)\n  ;   b(\n        3)\n  ),\n  c(\n    4).\n",
		{Fill: format.Tabs}:           "p :-\n\t(   a(1,\n\t      2)\n\t;   b(\n\t        3)\n\t),\n\tc(\n\t\t4).\n",
		{Width: 8, Fill: format.Tabs}: "p :-\n\t(   a(1,\n\t      2)\n\t;   b(\n\t            3)\n\t),\n\tc(\n\t\t4).\n",
	} {
		expectText(t, formatted(t, load(t, text), style), want)
	}
	older := strings.Repeat("a :-\n\tb.\n", 5)
	expectText(t, formatted(t, load(t, older), format.Style{Width: 4}), strings.Repeat("a :-\n    b.\n", 5))
	expectText(t, formatted(t, load(t, older), format.Style{Fill: format.Spaces}), strings.Repeat("a :-\n        b.\n", 5))
	if got := (format.Style{Width: 2}).Or(format.Style{Width: 8, Fill: format.Tabs}); got != (format.Style{Width: 2, Fill: format.Tabs}) {
		t.Errorf("got %v", got)
	}
}

func TestEditsAreMinimal(t *testing.T) {
	edits, err := format.Document(load(t, "p :-\n  a,\n    b,\n      c."), format.Style{})
	want := []format.Edit{{Span: syntax.Span{Start: 7, End: 7}, Text: "  "}, {Span: syntax.Span{Start: 21, End: 23}}}
	if err != nil || len(edits) != 2 || edits[0] != want[0] || edits[1] != want[1] {
		t.Errorf("got %v, %v", edits, err)
	}
}

func TestRange(t *testing.T) {
	for marked, want := range map[string]string{
		"a :-\nb.\n«c :-\nd.\n»e :- \nf.\n": "a :-\nb.\nc :-\n    d.\ne :- \nf.\n",
		"a :-\nb,\nc«»,\nd.\n":              "a :-\nb,\n    c,\nd.\n",
		"a :-\n b(1,\n«2»).\n":              "a :-\n b(1,\n   2).\n",
		"a :-\n«b,\n»c.\n":                  "a :-\n    b,\nc.\n",
	} {
		before, rest, _ := strings.Cut(marked, "«")
		inside, after, _ := strings.Cut(rest, "»")
		file := load(t, before+inside+after)
		edits, err := format.Range(file, format.Style{}, syntax.Span{Start: int32(len(before)), End: int32(len(before + inside))})
		if err != nil {
			t.Fatal(err)
		}
		expectText(t, format.Apply(file.Text, edits), want)
	}
}

func TestTyping(t *testing.T) {
	const block = "p :-\n    (   a\n"
	for _, test := range []struct {
		above, line, below string
		want               int
	}{
		{"p :-\n", "", "", 4},
		{"p -->\n    a,\n", "        ", "\nq :- r.\n", 4},
		{"p :-\n    a,\n", "b.", "\n", 4},
		{"p :-\n    a.\n", "    ", "", 0},
		{"p :-\n    a.\n% note\n", "  ", "", 0},
		{"p :-\n    a, % why\n", "", "", 4},
		{"p :-\n    a\n", "", "", 4},
		{"p(a,\n", "", ")", 2},
		{"p :-\n    X = [a,\n", "", "", 9},
		{"p :-\n    X is 1 +\n", "", "", 9},
		{"p :-\n    (\n", "", "", 8},
		{block, "", "", 8},
		{block, "        ->", "", 4},
		{block + "    ->  b,\n", "", "\n    ).\n", 8},
		{block + "    ->  b\n", "        ;", "\nq.\n", 4},
		{block + "    ->  (   b\n", ";", "", 8},
		{block + "    ;\n", "", "", 8},
		{block + "    ;   b\n", "        )", "", 4},
		{block + "    ),\n", "", "", 4},
		{"broken(a\n\nq :-\n", "", "", 4},
		{"a b.\nq :-\n    (   r\n", ";", "", 4},
		{":- dynamic\n", "", "", 4},
		{"p :-\r\n", "", "\r\n", 4},
		{"p :-\n", "", strings.Repeat("\nq :-\n        r.", 6), 8},
		// These stay as they are.
		{"p :-\n    X = 'one\n", "  ", "two'.\n", 2},
		{"p :-\n    X = \"one\n", " ", "", 1},
		{"/* one\n", "   ", "\n*/\n", 3},
		{"/* one\n", "   ", "", 3},
		{"p :-\n", "% old,", "\n", 0},
		{"% shlsp: format off\np :-\n", " ", "", 1},
		{"end_of_file.\np :-\n", " ", "", 1},
	} {
		file := load(t, test.above+test.line+test.below)
		edits := format.Line(file, format.Style{}, int32(len(test.above+test.line)))
		expectText(t, format.Apply(file.Text, edits), test.above+strings.Repeat(" ", test.want)+strings.TrimLeft(test.line, " ")+test.below)
	}
}

func TestRewriteKeepsTheBytes(t *testing.T) {
	const before, after = "% Ã© ü\r\né :- \n\tà('ß',\r ï).\r\n\x1a", "% Ã© ü\r\né :-\n    à('ß',\r      ï).\r\n\x1a"
	for name, test := range map[string]struct {
		encoding.Encoding
		start string
	}{
		"UTF-8":             {unicode.UTF8, "% 😀\n"},
		"UTF-8 with mark":   {unicode.UTF8BOM, "ñ.\n"},
		"Windows-1252":      {charmap.Windows1252, "% €\n"},
		"declared Latin-1":  {charmap.ISO8859_1, ":- encoding(iso_latin_1).\n"},
		"UTF-16LE, mark":    {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "% 😀 ठ\n"},
		"UTF-16BE, mark":    {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "% \u0d0a\n"},
		"UTF-16LE, no mark": {unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
	} {
		data, _ := test.NewEncoder().Bytes([]byte(test.start + before))
		want, _ := test.NewEncoder().Bytes([]byte(test.start + after))
		text, _ := syntax.Decode(data)
		edits, _ := format.Document(load(t, text), format.Style{})
		if got, err := format.Rewrite(data, text, edits); err != nil || len(got) == 0 || !bytes.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
		if _, err := format.Rewrite(want, text, edits); err == nil {
			t.Errorf("%s: edits were made in another text", name)
		}
	}
}

func TestDeepNestingIsLeftAlone(t *testing.T) {
	deep := "p :-\n" + strings.Repeat("f(a,\n", 20_000) + "b" + strings.Repeat(")", 20_000) + ".\n"
	if got := formatted(t, plain(deep+"q :-\nr.\n", syntax.Options{}), format.Style{}); got != deep+"q :-\n    r.\n" {
		t.Errorf("%d bytes became %d", len(deep), len(got))
	}
}
