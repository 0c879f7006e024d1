package workspace_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/syntax"
	"prolog-shlsp/workspace"
	"prolog-shlsp/workspace/internal/library"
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

func BenchmarkFacts(b *testing.B) {
	for _, count := range []int{50_000, 500_000} {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, "edge(n%d, n%d, %d).\n", i, i+1, i%7)
		}
		root := write(b, "-- facts.pl --\n"+text.String())
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				load(b, root)
			}
		})
	}
}

func BenchmarkFiles(b *testing.B) {
	for _, count := range []int{500, 5000} {
		var archive strings.Builder
		for i := range count {
			fmt.Fprintf(&archive, "-- m%d.pl --\n:- module(m%[1]d, [p%[1]d/1]).\n:- use_module(m%d).\np%[1]d(X) :- p%[2]d(X).\n", i, i+1)
			fmt.Fprintf(&archive, "-- s%d.pl --\n:- use_module(m%[1]d).\nmain :- p%[1]d(_).\n", i)
		}
		root := write(b, archive.String())
		b.Run(fmt.Sprint("load ", 2*count), func(b *testing.B) {
			for b.Loop() {
				load(b, root)
			}
		})
		b.Run(fmt.Sprint("edit ", 2*count), func(b *testing.B) {
			w := workspace.New()
			w.SetRoots(root)
			for i := -1; i < 0 || b.Loop(); i++ {
				w.SetOverlay(filepath.Join(root, "s0.pl"), fmt.Sprintf("main(%d).\n", i))
				take(b, w)
			}
		})
	}
}
