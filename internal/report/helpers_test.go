package report_test

import (
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// cursor marks a place in a piece of a test's program.
const cursor = "‸"

// A fixture is an analysed program of one file.
type fixture struct {
	*report.Explainer
	path, text string
	errors     []syntax.Error
}

func analyseWorkspace(tb testing.TB, w *workspace.Workspace, chosen settings.Settings) *facts.Result {
	tb.Helper()
	w.SetSettings(chosen)
	program, err := w.Snapshot(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	entries, err := workspace.Entries(program, chosen.Entries)
	if err != nil {
		tb.Fatal(err)
	}
	result, err := analysis.New().Analyze(tb.Context(), analysis.Request{Program: program, Settings: chosen, Entries: entries})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func analyseBroken(t *testing.T, text string, entries ...string) fixture {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.pl")
	w, chosen := workspace.New(), settings.Default()
	w.SetOverlay(path, text)
	chosen.Library, chosen.Entries = settings.NoLibrary, entries
	result := analyseWorkspace(t, w, chosen)
	return fixture{report.NewExplainer(result), path, text, result.Program.File(path).Errors}
}

func analyse(t *testing.T, text string, entries ...string) fixture {
	t.Helper()
	f := analyseBroken(t, text, entries...)
	if len(f.errors) > 0 {
		t.Fatalf("%s in\n%s", f.errors[0].Message, text)
	}
	return f
}

// offset finds the cursor in the first occurrence of a piece of the program.
func (f fixture) offset(t *testing.T, piece string) int {
	t.Helper()
	start := strings.Index(f.text, strings.Replace(piece, cursor, "", 1))
	if start < 0 || !strings.Contains(piece, cursor) {
		t.Fatalf("no place %q", piece)
	}
	return start + strings.Index(piece, cursor)
}

// expect checks that text has each of the wanted pieces, and none of those that start with "not: ".
// Runs of spaces count as one.
func expect(t *testing.T, text string, pieces ...string) {
	t.Helper()
	squeezed := strings.Join(strings.Fields(text), " ")
	for _, piece := range pieces {
		if unwanted, negated := strings.CutPrefix(piece, "not: "); strings.Contains(squeezed, unwanted) == negated {
			t.Errorf("want %q in\n%s", piece, text)
		}
	}
}
