package format_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/test/baseline"
	"prolog-shlsp/workspace"
)

var programs = flag.String("programs", "", "folders of Prolog programs, as in PATH, to format in memory, besides SWI-Prolog's library")

// loadFolder reads the files of a folder, with texts in the place of some.
func loadFolder(t *testing.T, folder string, texts map[string]string) []*program.File {
	w := workspace.New()
	w.SetRoots(folder)
	for path, text := range texts {
		w.SetOverlay(path, text)
	}
	snapshot, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(slices.Clone(snapshot.Files()), func(f *program.File) bool { return !f.Requested || f.Refusal != "" })
}

// formatStably formats files, and checks their tokens and that a second run changes nothing.
func formatStably(t *testing.T, folder string, files []*program.File) map[string]string {
	texts := map[string]string{}
	for _, file := range files {
		text := formatted(t, file, format.Style{})
		if texts[file.Path] = text; text != file.Text && !slices.Equal(spellings(file.Text, file.Options), spellings(text, file.Options)) {
			t.Errorf("%s has other tokens", file.Path)
		}
	}
	for _, file := range loadFolder(t, folder, texts) {
		expectText(t, formatted(t, file, format.Style{}), file.Text)
	}
	return texts
}

func TestLibrary(t *testing.T) {
	for _, folder := range filepath.SplitList(*programs) {
		t.Log(len(formatStably(t, folder, loadFolder(t, folder, nil))), "files in", folder)
	}
	folder := baseline.Library(t)
	files := loadFolder(t, folder, nil)
	texts := formatStably(t, folder, files)
	var kept share
	flat, stripped := map[string]string{}, map[string][]int{}
	for _, file := range files {
		got := strings.Split(texts[file.Path], "\n")
		for i, line := range strings.Split(strings.TrimSuffix(file.Text, "\n"), "\n") {
			kept.count(line == got[i])
		}
		flat[file.Path], stripped[file.Path] = flattened(file)
	}

	var back share
	restored := map[string]string{}
	for i, file := range loadFolder(t, folder, flat) {
		restored[file.Path] = formatted(t, file, format.Style{})
		back.countSame(files[i].Text, restored[file.Path], stripped[file.Path])
	}
	t.Logf("%d files; lines kept: %v; restored: %v", len(files), kept, back)
	if kept.whole < 100_000 || kept.percent() < 97 || back.percent() < 90 {
		t.Error("the style is too far from the library's")
	}
	confirmInSWIProlog(t, texts, restored)
}

type share struct{ part, whole int }

func (s *share) count(holds bool) {
	if s.whole++; holds {
		s.part++
	}
}

func (s share) percent() float64 { return 100 * float64(s.part) / float64(s.whole) }

func (s share) String() string { return fmt.Sprintf("%.1f%% of %d", s.percent(), s.whole) }

// countSame compares some lines of two texts, with tabs counted as spaces.
func (s *share) countSame(a, b string, numbers []int) {
	expanded := func(line string) string {
		for tab := strings.IndexByte(line, '\t'); tab >= 0; tab = strings.IndexByte(line, '\t') {
			line = line[:tab] + strings.Repeat(" ", 8-tab%8) + line[tab+1:]
		}
		return line
	}
	linesA, linesB := strings.Split(a, "\n"), strings.Split(b, "\n")
	for _, n := range numbers {
		s.count(expanded(linesA[n]) == expanded(linesB[n]))
	}
}

// confirmInSWIProlog has SWI-Prolog compare each file with its versions.
func confirmInSWIProlog(t *testing.T, versions ...map[string]string) {
	folder := t.TempDir()
	var input strings.Builder
	for path := range versions[0] {
		input.WriteString(path)
		for _, texts := range versions {
			version := filepath.Join(folder, strconv.Itoa(input.Len())+filepath.Base(path))
			if err := os.WriteFile(version, inEncodingOf(t, path, texts[path]), 0o600); err != nil {
				t.Fatal(err)
			}
			input.WriteString("\t" + version)
		}
		input.WriteString("\n")
	}
	oracle := exec.CommandContext(t.Context(), "swipl", "-q", "-g", "same_files", "-t", "halt", "testdata/same.pl")
	oracle.Stdin = strings.NewReader(input.String())
	output, err := oracle.Output()
	files, terms := 0, 0
	for line := range strings.Lines(string(output)) {
		var count int
		if _, err := fmt.Sscanf(line, "same %d", &count); err != nil {
			t.Error(line)
		}
		files, terms = files+1, terms+count
	}
	if t.Log("SWI-Prolog compared", terms, "terms"); err != nil || files != len(versions[0]) || terms < 30_000 {
		t.Errorf("only %d files were compared: %v", files, err)
	}
}

// inEncodingOf gives back Latin-1 to the text of a file that is not UTF-8.
func inEncodingOf(t *testing.T, path, text string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if utf8.Valid(data) {
		return []byte(text)
	}
	data, _ = charmap.Windows1252.NewEncoder().Bytes([]byte(text))
	return data
}
