package checks

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// A check that panics only writes to the log, so any line there fails the tests.
func TestMain(m *testing.M) {
	var faults strings.Builder
	log.SetOutput(&faults)
	status := m.Run()
	if faults.Len() > 0 {
		fmt.Print(faults.String())
		status = 1
	}
	os.Exit(status)
}

// project is a workspace with its engine and checker, which last across edits.
type project struct {
	testing.TB
	*workspace.Workspace
	engine   *analysis.Engine
	checker  *Checker
	settings settings.Settings
}

func openProject(t testing.TB, roots ...string) *project {
	p := &project{t, workspace.New(), analysis.New(), New(), settings.Default()}
	p.SetRoots(roots...)
	return p
}

func (p *project) analyze() *facts.Result {
	p.Helper()
	p.SetSettings(p.settings)
	snapshot, err := p.Snapshot(p.Context())
	if err != nil {
		p.Fatal(err)
	}
	entries, err := workspace.Entries(snapshot, p.settings.Entries)
	if err != nil {
		p.Fatal(err)
	}
	result, err := p.engine.Analyze(p.Context(), analysis.Request{Program: snapshot, Settings: p.settings, Entries: entries})
	if err != nil {
		p.Fatal(err)
	}
	return result
}

// outcome is the diagnostics of one result.
type outcome struct {
	*facts.Result
	all []diagnostic.Diagnostic
}

func (p *project) check() outcome { return p.checkWith(p.checker, p.analyze()) }

func (p *project) checkWith(checker *Checker, result *facts.Result) outcome {
	p.Helper()
	byPath, err := checker.Check(p.Context(), result, p.settings)
	if err != nil {
		p.Fatal(err)
	}
	o := outcome{Result: result}
	for _, file := range result.Program.Files() {
		o.all = append(o.all, byPath[file.Path]...)
	}
	return o
}

// line names a line as "file.pl:3".
func (o outcome) line(path string, offset int32) string {
	return lineName(path, 1+strings.Count(o.Program.File(path).Text[:offset], "\n"))
}

func lineName(path string, number int) string {
	return fmt.Sprintf("%s:%d", filepath.Base(path), number)
}

// lines lists the line of a diagnostic, and those of its related places.
func (o outcome) lines(d diagnostic.Diagnostic) []string {
	lines := []string{o.line(d.Path, d.Span.Start)}
	for _, r := range d.Related {
		lines = append(lines, o.line(r.Path, r.Span.Start))
	}
	return lines
}

func (o outcome) describe(d diagnostic.Diagnostic) string {
	return fmt.Sprintf("%s: %s: %s [%s]", o.line(d.Path, d.Span.Start), d.Severity, d.Message, d.Code)
}

// aboveHints leaves out the hints.
func (o outcome) aboveHints() []diagnostic.Diagnostic {
	return slices.DeleteFunc(slices.Clone(o.all), func(d diagnostic.Diagnostic) bool { return d.Severity == diagnostic.Hint })
}

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func openText(t testing.TB, text string) *project {
	return openProject(t, writeFile(t, filepath.Join(t.TempDir(), "program.pl"), text))
}

// glob lists the absolute paths that match, and fails if there are none.
func glob(t testing.TB, pattern string) []string {
	t.Helper()
	pattern, err := filepath.Abs(pattern)
	paths, _ := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s: %v", pattern, err)
	}
	return paths
}

// apply makes edits that are in order and do not overlap.
func apply(text string, edits ...diagnostic.Edit) string {
	for _, edit := range slices.Backward(edits) {
		text = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
	}
	return text
}
