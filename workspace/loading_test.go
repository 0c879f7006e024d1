package workspace_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

var update = flag.Bool("update", false, "write the file `want` of each archive in testdata again")

// loadingCase is an archive of testdata. Its last file, want, describes the program. Its comment may have a line
// `roots: PATH...`, and a line `swipl: FILE` if SWI-Prolog is to agree once it has loaded that file.
type loadingCase struct {
	*txtar.Archive
	path, root string
}

func eachCase(t *testing.T, run func(*testing.T, loadingCase)) {
	paths, err := filepath.Glob("testdata/*.txtar")
	check(t, err)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			text := readFile(t, path)
			run(t, loadingCase{txtar.Parse([]byte(text)), path, write(t, text)})
		})
	}
}

func (c loadingCase) option(name string) []string {
	for line := range strings.Lines(string(c.Comment)) {
		if value, ok := strings.CutPrefix(line, name+":"); ok {
			return strings.Fields(value)
		}
	}
	return nil
}

func (c loadingCase) load(t *testing.T, library string) program.Program {
	roots := []string{c.root}
	if named := c.option("roots"); named != nil {
		roots = nil
		for _, name := range named {
			roots = append(roots, filepath.Join(c.root, name))
		}
	}
	layer, err := settings.FromFile(filepath.Join(c.root, settings.FileName))
	check(t, err)
	chosen := settings.Combine(layer)
	chosen.Library = library
	w := workspace.New()
	w.SetSettings(chosen)
	w.SetRoots(roots...)
	return take(t, w)
}

// Each case gives the same program with SWI-Prolog's library on disk and without it.
func TestLoading(t *testing.T) {
	eachCase(t, func(t *testing.T, c loadingCase) {
		want := &c.Files[len(c.Files)-1]
		if *update {
			want.Data = []byte(describe(c.load(t, ""), c.root))
			check(t, os.WriteFile(c.path, txtar.Format(c.Archive), 0o644))
		}
		for _, library := range []string{"", settings.NoLibrary} {
			if difference := diff.Diff("want", want.Data, "got", []byte(describe(c.load(t, library), c.root))); difference != nil {
				t.Errorf("with library %q:\n%s", library, difference)
			}
		}
	})
}
