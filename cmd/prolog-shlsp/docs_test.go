package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/report"
)

var exampleParts = regexp.MustCompile("(?m)^```(prolog|diff|console)\n((?s:.*?))^```\n|^<!-- hover: (.*) -->\n(?:>.*\n)+")

// A page's prolog block is its program, and a diff block changes that. Each console block and each marked
// quotation must show what the command or the hover gives for the program so far.
func TestThePagesShowRealOutput(t *testing.T) {
	for _, name := range []string{"../../docs/tutorial.md", "../../docs/hovers.md"} {
		page, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		e := example{T: t, path: filepath.Join(t.TempDir(), "seats.pl")}
		got := exampleParts.ReplaceAllStringFunc(string(page), e.redo)
		if e.hovers == 0 {
			t.Errorf("%s shows no hover", name)
		}
		if *update {
			if err := os.WriteFile(name, []byte(got), 0o600); err != nil {
				t.Fatal(err)
			}
		} else if got != string(page) {
			t.Errorf("%s is out of date; -update rewrites its outputs, and its prose must then be read again. It should be:\n%s", name, got)
		}
	}
}

type example struct {
	*testing.T
	path, program string
	hovers        int
}

func (e *example) must(err error) {
	if err != nil {
		e.Fatal(err)
	}
}

func (e *example) redo(part string) string {
	fields := exampleParts.FindStringSubmatch(part)
	switch kind, text := fields[1], fields[2]; kind {
	case "prolog":
		e.program = text
	case "diff":
		sides := map[byte]string{}
		for line := range strings.Lines(text) {
			sides[line[0]] += line[1:]
		}
		if !strings.Contains(e.program, sides['-']) {
			e.Fatalf("the program has no\n%s", sides['-'])
		}
		e.program = strings.Replace(e.program, sides['-'], sides['+'], 1)
	case "console":
		return "```console\n" + e.session(text) + "```\n"
	default:
		return "<!-- hover: " + fields[3] + " -->\n" + e.hover(fields[3])
	}
	e.must(os.WriteFile(e.path, []byte(e.program), 0o600))
	return part
}

func (e *example) session(text string) (shown string) {
	for line := range strings.Lines(text) {
		if typed, isCommand := strings.CutPrefix(line, "$ "); isCommand {
			words := strings.Fields(typed)
			command := exec.Command(words[0], words[1:]...)
			command.Dir = filepath.Dir(e.path)
			output, err := command.CombinedOutput()
			if command.ProcessState == nil {
				e.Fatal(err)
			}
			shown += line + string(output)
		}
	}
	return shown
}

func (e *example) hover(piece string) (quoted string) {
	const cursor = "‸"
	b, err := batch.New(batch.Request{Paths: []string{e.path}, Note: func(note string) { e.Error(note) }})
	e.must(err)
	job, err := loadWhole(e.Context(), b)
	e.must(err)
	result, err := job.Analyze(e.Context(), job.Settings, "")
	e.must(err)
	start := strings.Index(e.program, strings.Replace(piece, cursor, "", 1))
	hover, found := report.NewExplainer(result).Hover(job.Program.Files()[0].Path, start+strings.Index(piece, cursor), report.Style{})
	if start < 0 || !found {
		e.Fatalf("no hover at %s", piece)
	}
	for line := range strings.Lines(hover.Text) {
		quoted += strings.TrimSpace("> "+line) + "\n"
	}
	e.hovers++
	return quoted
}
