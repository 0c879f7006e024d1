package syntax_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace"
)

const libraryFolder = "/usr/lib/swi-prolog/library"

func TestLibraryReadsAsInSWIProlog(t *testing.T) {
	folder, err := filepath.EvalSymlinks(libraryFolder)
	if err != nil {
		t.Fatal(err)
	}
	paths, err := doublestar.FilepathGlob(folder + "/**/*.pl")
	if err != nil {
		t.Fatal(err)
	}
	w := workspace.New()
	w.SetRoots(folder)
	snapshot, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	compared, unreadable := 0, 0
	output := "\n" + strings.Join(askOracle(t, "files", paths), "\n")
	for _, section := range strings.Split(output, "\nfile ")[1:] {
		lines := strings.Split(section, "\n")
		path, theirs := lines[0], slices.DeleteFunc(lines[1:], func(line string) bool { return line == "error" })
		file := snapshot.File(path)
		if file == nil || file.Refusal != "" {
			t.Fatalf("%s was not read", path)
		}
		compareClauses(t, file, theirs)
		// A few files need operators that come from running code, or from a library that is not installed.
		theirErrors := len(lines) - 1 - len(theirs)
		if len(file.Errors) > theirErrors {
			t.Errorf("%s has %d errors, not %d; the first is: %s", path, len(file.Errors), theirErrors, file.Errors[0].Message)
		}
		compared, unreadable = compared+len(theirs), unreadable+theirErrors
	}
	t.Logf("compared %d clauses in %d files; SWI-Prolog cannot read %d", compared, len(paths), unreadable)
	if compared < 30_000 || unreadable > compared/100 {
		t.Error("too little of the library was compared")
	}
}

// compareClauses looks for each of SWI-Prolog's "LINE TERM" among a file's sentences.
func compareClauses(t *testing.T, file *program.File, theirs []string) {
	lines, ours := syntax.NewLines(file.Text), map[string]int{}
	for _, sentence := range file.Sentences {
		ours[fmt.Sprint(lines.Line(int(sentence.Start))+1, " ", dump(sentence.Term))]++
	}
	for _, clause := range theirs {
		if ours[clause]--; ours[clause] < 0 {
			t.Errorf("%s: only SWI-Prolog reads, at line %.200s", file.Path, clause)
		}
	}
}
