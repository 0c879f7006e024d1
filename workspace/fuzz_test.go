package workspace_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// FuzzLoad checks that no text makes loading fail, or gives a place outside the text.
func FuzzLoad(f *testing.F) {
	paths, err := filepath.Glob("testdata/*.txtar")
	check(f, err)
	for _, path := range paths {
		files := txtar.Parse([]byte(readFile(f, path))).Files
		for _, file := range files[:len(files)-1] {
			f.Add(string(file.Data))
		}
	}
	w, chosen := workspace.New(), settings.Default()
	chosen.Library = settings.NoLibrary
	w.SetSettings(chosen)
	f.Fuzz(func(t *testing.T, text string) {
		// A path in the text would lead out of the test's own files.
		if strings.Contains(text, "'/") || strings.Contains(text, `"/`) {
			return
		}
		w.SetOverlay("untitled:1", text)
		p := take(t, w)
		resolveAll(p)
		file := p.File("untitled:1")
		if file.Refusal != "" {
			t.Fatal(file.Refusal)
		}
		for _, err := range file.Errors {
			_, _ = text[err.Start:err.End], text[err.Lost.Start:err.Lost.End]
		}
		for _, module := range p.ModulesOf(file.Path) {
			for _, predicate := range module.Predicates {
				_ = text[predicate.Span.Start:predicate.Span.End]
				for _, mode := range predicate.Modes {
					if _ = text[mode.Span.Start:mode.Span.End]; len(mode.Arguments) != predicate.Arity {
						t.Fatalf("a mode of %s has %d arguments", predicate.Key, len(mode.Arguments))
					}
				}
			}
		}
	})
}
