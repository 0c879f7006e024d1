package lsp_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

// renameAndRun renames a seeded sample of a folder's predicates, one at a time, and requires that
// driver, a file of the folder whose own predicates are not sampled, then prints what it did before.
func renameAndRun(t *testing.T, root, driver string, sample int) (renamed int) {
	run := func() string {
		command := exec.Command("swipl", "--quiet", "--on-error=print", "-g", "answers", "-t", "halt", driver)
		command.Dir = root
		output, err := command.Output()
		if err != nil {
			return err.Error()
		}
		return string(output)
	}
	want := run()
	if len(want) < 100 {
		t.Fatalf("the program printed only %q", want)
	}

	e := lsptest.Connect(t).Initialize(root)
	type symbol struct {
		Name           string
		Kind           int
		SelectionRange lsptest.Range
		file           string
	}
	var predicates []symbol
	must(t, filepath.WalkDir(root, func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".pl" && path != e.Path(driver) {
			for _, s := range lsptest.Call[[]symbol](e, "textDocument/documentSymbol", e.In(path)) {
				const function = 12
				if s.file = path; s.Kind == function && !slices.ContainsFunc(predicates, func(p symbol) bool { return p.Name == s.Name }) {
					predicates = append(predicates, s)
				}
			}
		}
		return err
	}))
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(predicates))[:min(sample, len(predicates))] {
		p := predicates[i]
		response := e.Try("textDocument/rename", e.At(p.file, "", object{"position": p.SelectionRange.Start, "newName": "some_other_name"}))
		if response.Error != nil {
			fails(t, response, requestFailed, "cannot rename: ")
			t.Log(response.Error.Message)
			continue
		}
		renamed++
		originals := map[string]string{}
		for name, text := range e.Edited(lsptest.Decode[lsptest.WorkspaceEdit](t, response.Result)) {
			originals[name] = e.Text(name)
			e.Write(name, text)
		}
		if got := run(); got != want || len(originals) == 0 {
			t.Errorf("after renaming %s in %d files, the program prints %.300q", p.Name, len(originals), got)
		}
		for name, text := range originals {
			e.Write(name, text)
		}
	}
	return renamed
}

var (
	renameIn     = flag.String("rename-in", "", "also try renames in a copy of this `folder`, whose driver.pl defines answers/0")
	renameSample = flag.Int("rename-sample", 50, "how many predicates to rename there")
)

func TestRenamedProgramsGiveTheSameAnswers(t *testing.T) {
	if *renameIn != "" {
		t.Run("given", func(t *testing.T) {
			root := t.TempDir()
			must(t, os.CopyFS(root, os.DirFS(*renameIn)))
			t.Logf("renamed %d of %d", renameAndRun(t, root, "driver.pl", *renameSample), *renameSample)
		})
	}
	for program, goal := range map[string]string{
		"chat_parser.pl": "forall((string(S), determinate_say(S, T)), (numbervars(T), print(T), nl))",
		"meta_qsort.pl":  "benchmark(true)",
	} {
		t.Run(program, func(t *testing.T) {
			source, err := os.ReadFile(filepath.Join(examples, program))
			must(t, err)
			root := lsptest.Folder(t, "-- common.pl --\n-- driver.pl --\n:- include(program).\nanswers :- "+goal+".\n-- program.pl --\n"+string(source))
			sample := map[string]int{"chat_parser.pl": 25, "meta_qsort.pl": 8}[program]
			if renamed := renameAndRun(t, root, "driver.pl", sample); renamed < sample/2 {
				t.Errorf("only %d of %d predicates could be renamed", renamed, sample)
			}
		})
	}
}
