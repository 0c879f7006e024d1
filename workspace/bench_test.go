package workspace_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/terms"
)

func swiLibrary(t testing.TB) string {
	t.Helper()
	home := library.Installed()
	if home == "" {
		t.Fatal("SWI-Prolog's library was not found; install swi-prolog-nox")
	}
	return home
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func BenchmarkFirstLoad(b *testing.B) {
	small := write(b, "-- main.pl --\n:- use_module(library(clpfd)).\nmain :- X #= 1 + 2, print(X).\n")
	for name, root := range map[string]string{"library": swiLibrary(b), "small file": filepath.Join(small, "main.pl")} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				load(b, root)
			}
		})
	}
}

// BenchmarkEdit has reading the edited file once as its baseline.
func BenchmarkEdit(b *testing.B) {
	home := swiLibrary(b)
	path := library.Open(home).Path("clpfd")
	text := readFile(b, path)
	b.Run("baseline", func(b *testing.B) {
		options := load(b, path).File(path).Options
		for b.Loop() {
			syntax.ReadAll(text, options)
		}
	})
	middle := len(text)/2 + strings.Index(text[len(text)/2:], ".\n\n") + 2
	for _, test := range []struct{ name, root, added string }{
		{"clause, file alone", path, "edited(%d).\n"},
		{"clause, whole library", home, "edited(%d).\n"},
		{"import, whole library", home, ":- use_module(library(lists), [edited/%d]).\n"},
	} {
		b.Run(test.name, func(b *testing.B) {
			w := workspace.New()
			w.SetRoots(test.root)
			w.SetOverlay(path, text)
			take(b, w)
			for i := 0; b.Loop(); i++ {
				w.SetOverlay(path, text[:middle]+fmt.Sprintf(test.added, i)+text[middle:])
				take(b, w)
			}
		})
	}
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// chain is repeated with the next number as a second argument.
func chain(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func chainOfModules(count int) string {
	var archive strings.Builder
	for i := range count / 2 {
		fmt.Fprintf(&archive, "-- m%d.pl --\n:- module(m%[1]d, [p%[1]d/1]).\n:- use_module(m%d).\np%[1]d(X) :- p%[2]d(X).\n", i, i+1)
		fmt.Fprintf(&archive, "-- s%d.pl --\n:- use_module(m%[1]d).\nmain :- p%[1]d(_).\n", i)
	}
	return archive.String()
}

// growingInputs holds the inputs in which loading is linear, each with the largest size that is measured.
var growingInputs = []struct {
	name    string
	size    int
	archive func(size int) string
}{
	{"facts", 500_000, func(n int) string { return "-- a.pl --\n" + repeated(n, "edge(n%d, m%[1]d, %[1]d).\n") }},
	{"elements", 1_000_000, func(n int) string { return "-- a.pl --\nlist([" + repeated(n, "%d, ") + "end]).\n" }},
	{"predicates", 100_000, func(n int) string { return "-- a.pl --\n" + repeated(n, "p%d(X) :- q%[1]d(X).\n") }},
	{"chained files", 10_000, chainOfModules},
	{"operators", 50_000, func(n int) string { return "-- a.pl --\n" + repeated(n, ":- op(700, xfx, o%d).\nx o%[1]d y.\n") }},
	{"modules under many operators", 5_000, func(n int) string {
		return repeated(n, "-- m%d.pl --\n:- module(m%[1]d, []).\nx o%[1]d y.\n") +
			"-- a.pl --\n" + repeated(n, ":- op(700, xfx, o%d).\n:- use_module(m%[1]d).\n")
	}},
	{"chained re-exports", 10_000, func(n int) string {
		return chain(n, "-- f%d.pl --\n:- module(f%[1]d, [p%[1]d/0]).\n:- reexport(f%d).\np%[1]d :- p%[2]d.\n")
	}},
	{"chained includes", 10_000, func(n int) string { return chain(n, "-- f%d.pl --\n:- include(f%d).\np%[1]d :- p%[2]d.\n") }},
	{"chained search paths", 5_000, func(n int) string {
		return chain(n, "-- f%d.pl --\nuser:file_search_path(a%[1]d, '.').\n:- ensure_loaded(a%[1]d(f%[2]d)).\n")
	}},
	{"chained imports into user", 5_000, func(n int) string {
		return chain(n, "-- f%d.pl --\n:- module(f%[1]d, [p%[1]d/0]).\n:- user:use_module(f%d).\np%[1]d :- p%[2]d.\n")
	}},
	{"missing files", 5_000, func(n int) string { return repeated(n, "-- f%d.pl --\n:- [lost%[1]d].\np.\n") }},
	{"files of one loader", 10_000, func(n int) string {
		return repeated(n, "-- m%d.pl --\n:- module(m%[1]d, [p%[1]d/0]).\np%[1]d.\n") +
			"-- a.pl --\n" + repeated(n, ":- use_module(m%d).\nmain :- p%[1]d, m%[1]d:p%[1]d.\n")
	}},
	{"plain files", 10_000, func(n int) string {
		return repeated(n, "-- f%d.pl --\np%[1]d.\n") + "-- a.pl --\n" + repeated(n, ":- [f%d].\nmain :- p%[1]d.\n")
	}},
}

// BenchmarkGrowth loads each input and resolves its calls, with a tenth of the size as its baseline.
func BenchmarkGrowth(b *testing.B) {
	for _, input := range growingInputs {
		for _, size := range []int{input.size / 10, input.size} {
			b.Run(fmt.Sprint(input.name, " ", size), func(b *testing.B) {
				root := write(b, input.archive(size))
				for b.Loop() {
					resolveAll(load(b, root))
				}
			})
		}
	}
}

func resolveAll(p program.Program) {
	for _, module := range p.Modules() {
		for _, predicate := range module.Predicates {
			for _, clause := range predicate.Clauses {
				if clause.Body != nil {
					terms.Goals(clause.Body, func(goal terms.Goal) {
						p.Resolve(p.Qualified(module.ID, cmp.Or(goal.Module, module.Name)), terms.Key(goal.Term))
					})
				}
			}
		}
	}
}
