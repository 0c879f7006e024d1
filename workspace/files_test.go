package workspace_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
	"prolog-shlsp/workspace/internal/library"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "\n:- module(café, [é/1]).\n:- op(700, xfx, ===>).\n%! é(++X) is det.\n%  Déjà vu.\né('naïve' ===> \"ß\").\n% shlsp: entry é(X)\n"
	encoded := func(e encoding.Encoding, text string) string {
		data, err := e.NewEncoder().String(text)
		check(t, err)
		return data
	}
	described := func(name, text string) string {
		root := write(t, "")
		writeFile(t, filepath.Join(root, name), text)
		return strings.ReplaceAll(describe(load(t, root), root), name, "FILE")
	}
	want := described("clean.pl", clean)
	if !strings.Contains(want, `é/1 exported "Déjà vu."`) || strings.Contains(want, "error") {
		t.Fatalf("the clean file gives:\n%s", want)
	}
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, text := range map[string]string{
		"bom.pl":       "\uFEFF" + clean,
		"utf16le.pl":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf),
		"utf16be.pl":   encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"unmarked.pl":  encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"latin1.pl":    encoded(charmap.ISO8859_1, clean),
		"declared.pl":  ":- encoding(iso_latin_1)." + encoded(charmap.ISO8859_1, clean),
		"declared8.pl": ":- encoding(utf8)." + clean,
		"crlf.pl":      crlf,
		"cr.pl":        strings.ReplaceAll(clean, "\n", "\r"),
		"cut.pl":       strings.TrimSuffix(clean, "\n"),
		"script.pl":    "#!/usr/bin/env swipl" + clean,
		"x.pro":        clean, "x.prolog": clean, "x.plt": clean, "x.P": clean, "déjà vu.pl": clean,
	} {
		if got := described(name, text); got != want {
			t.Errorf("%s gives:\n%s\nwant:\n%s", name, got, want)
		}
	}
	// An editor sends its buffer with the line breaks and the mark that the file has.
	for _, text := range []string{crlf, strings.ReplaceAll(clean, "\n", "\r"), "\uFEFF" + clean, "\uFEFF" + clean[1:]} {
		root := write(t, "")
		w := workspace.New()
		w.SetOverlay(filepath.Join(root, "FILE"), text)
		if got := describe(take(t, w), root); got != want {
			t.Errorf("the buffer %q gives:\n%s\nwant:\n%s", text, got, want)
		}
	}
}

func TestBadFilesCostOnlyThemselves(t *testing.T) {
	root := write(t, "-- main.pl --\n:- [binary, huge, loop, dangling, good].\nmain :- good.\n-- good.pl --\ngood.\n-- huge.pl --\n-- sub/x.txt --\n")
	at := func(name string) string { return filepath.Join(root, name) }
	writeFile(t, at("binary.pl"), "\x7fELF\x02\x01\x01"+strings.Repeat("\x00", 99))
	check(t, os.Truncate(at("huge.pl"), 1<<30))
	for link, target := range map[string]string{
		"loop.pl": "loop.pl", "dangling.pl": "nothing", "sub/up": "..", "sub/self": ".", "again": "sub", "twin.pl": "good.pl",
	} {
		check(t, os.Symlink(target, at(link)))
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := describe(load(t, root, at("missing.pl")), root)
	runtime.ReadMemStats(&after)
	const want = `file binary.pl swi requested
  refused: the file is binary, not text
file good.pl swi requested
file huge.pl swi requested
  refused: it is larger than the limit of 64 MiB
file main.pl swi requested
file missing.pl swi requested
  refused: no such file or directory
module main.pl#user incomplete
  good/0
    good
  main/0
    main :- good
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 32<<20 {
		t.Errorf("%d bytes were allocated, so the huge file was read", allocated)
	}
}

func TestADeepTermCostsOnlyItself(t *testing.T) {
	deep := strings.Repeat("f(", 2_000_000) + "a" + strings.Repeat(")", 2_000_000)
	root := write(t, "-- main.pl --\n:- "+deep+".\ndeep("+deep+").\nnext.\n")
	p := load(t, root)
	errors := p.Files()[0].Errors
	if len(errors) != 2 || !strings.Contains(errors[1].Message, strconv.Itoa(syntax.MaxNesting)) ||
		p.Modules()[0].ByKey[program.Key{Name: "next"}] == nil {
		t.Errorf("the errors are %v", errors)
	}
}

// allocated is a measure of work that, unlike time, is the same on every machine.
func allocated(t *testing.T, root string) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	p := load(t, root)
	runtime.ReadMemStats(&after)
	if file := p.Files()[0]; len(file.Errors) > 0 || len(file.Sentences) == 0 {
		t.Fatalf("%s was not read: %v", file.Path, file.Errors)
	}
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryGrowsLinearly(t *testing.T) {
	for _, input := range growingInputs {
		size := input.size / 50
		if small, large := allocated(t, write(t, input.archive(size))), allocated(t, write(t, input.archive(10*size))); large > 12*small {
			t.Errorf("%s: %d take %d bytes, and ten times as many %d", input.name, size, small, large)
		}
	}
}

func TestAModuleWithManyImports(t *testing.T) {
	root := write(t, repeated(40, "-- m%d.pl --\n:- module(m%[1]d, [p%[1]d/0, both/0]).\np%[1]d.\nboth.\nown.\n")+
		"-- via.pl --\n:- module(via, []).\n:- reexport(inner).\n-- inner.pl --\n:- module(inner, [both/0, far/0]).\nboth.\nfar.\n"+
		"-- main.pl --\n:- use_module(via).\n:- use_module(m1, [p1/0 as other]).\n:- use_module(library(clpfd)).\n"+
		repeated(40, ":- use_module(m%d).\n")+"go :- p39, both, far, other, m7:own, own, label(_).\n")
	const want = `
      p39/0 is p39/0 of m39.pl#m39
      both/0 is both/0 of inner.pl#inner
      far/0 is far/0 of inner.pl#inner
      other/0 is p1/0 of m1.pl#m1
      own/0 is own/0 of m7.pl#m7
      own/0 is unknown
      label/1 is label/1 of library "clpfd"
`
	if got := describe(load(t, root), root); !strings.Contains(got, want) {
		t.Errorf("got:\n%s", got)
	}
}

func TestInstalledPacksAreRead(t *testing.T) {
	data := write(t, "-- swi-prolog/pack/arrows/prolog/arrows.pl --\n:- module(arrows, [arrow/1, op(700, xfx, ~>)]).\narrow(_).\n")
	t.Setenv("XDG_DATA_HOME", data)
	root := write(t, "-- main.pl --\n:- use_module(library(arrows)).\ngo :- arrow(a ~> b).\n")
	if got := describe(load(t, root), root); !strings.Contains(got, "arrow/1 is arrow/1 of "+data) || strings.Contains(got, "arrows.pl swi requested") {
		t.Errorf("got:\n%s", got)
	}
}

func TestLibrarySourceIsReadOnDemand(t *testing.T) {
	root := write(t, "-- main.pl --\ngo.\n")
	for home, onDisk := range map[string]bool{"": true, filepath.Dir(swiLibrary(t)): true, settings.NoLibrary: false} {
		w, chosen := workspace.New(), settings.Default()
		chosen.Library = home
		w.SetSettings(chosen)
		w.SetRoots(root)
		p := take(t, w)
		predicate := p.LibraryPredicate(p.Resolve(p.Modules()[0].ID, program.Key{Name: "sumlist", Arity: 2}))
		if (predicate != nil) != onDisk || (p.LibraryFile("dcg/basics") != nil) != onDisk {
			t.Fatalf("with library %q, the source is %v", home, predicate)
		}
		if onDisk && (!p.Module(predicate.Module).Library || p.File(predicate.Path) == nil || len(p.Files()) != 1 ||
			!strings.HasPrefix(predicate.Path, library.Open(swiLibrary(t)).Home)) {
			t.Errorf("with library %q, sumlist/2 is in %s of %s", home, predicate.Module, predicate.Path)
		}
	}
}

func TestSWIPrologsLibraryHasNoSyntaxError(t *testing.T) {
	files := load(t, swiLibrary(t)).Files()
	for _, file := range files {
		if len(file.Errors) > 0 || file.Refusal != "" || file.Foreign {
			t.Errorf("%s: %v %s", file.Path, file.Errors, file.Refusal)
		}
	}
	if len(files) < 300 {
		t.Errorf("only %d files were read", len(files))
	}
}

func TestGivenEntries(t *testing.T) {
	root := write(t, "-- a.pl --\n:- op(700, xfx, ===>).\nmain.\np(_, _).\n-- b.pl --\nmain.\n-- m.pl --\n:- module(m, []).\nhidden.\n")
	p := load(t, root)
	for text, want := range map[string]string{
		"main.":                          "a.pl#user main; b.pl#user main; ",
		"hidden":                         "m.pl#m hidden; ",
		"p(X ===> Y, _)":                 "a.pl#user p(X ===> Y, _); ",
		"p(X, Y) with [[X, Y^inf], [Z]]": "a.pl#user p(X, Y) with [map[0:1 1:0] map[2:1]]; ",
		"X = f(Y)":                       "a.pl#user X = f(Y); ",
		"p(X)":                           `entry "p(X)": nothing defines p/1, but there is p/2`,
		"p(":                             `entry "p(": the text ends where a term is expected`,
		"m:p/2":                          `entry "m:p/2": give a goal, such as p(A,B), in place of Name/Arity`,
		"p(+, -Out)":                     `entry "p(+, -Out)": give a goal and its groups, such as p(A,B) with [[B]], in place of modes; quote a sign that is meant as data`,
		"p(+, 1)":                        "a.pl#user p(+, 1); ",
		"p('+', '-')":                    "a.pl#user p('+', '-'); ",
		"42":                             `entry "42": 42 is not a goal`,
		"p(X, Y) with [[X^0]]":           `entry "p(X, Y) with [[X^0]]": the count in X^0 must be inf, or a whole number from 1 to 65535`,
	} {
		entries, err := workspace.Entries(p, []string{text})
		got := ""
		for _, entry := range entries {
			got += fmt.Sprintf("%s %s; ", filepath.Base(string(entry.Module)), describeEntry(entry))
		}
		if err != nil {
			got += err.Error()
		}
		if got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}
