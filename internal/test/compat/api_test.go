package compat

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestAnotherModule runs each program of testdata in a module of its own. It must print every line of its
// want.txt, and may print more, since an API may grow.
func TestAnotherModule(t *testing.T) {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"first", "current"} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", name))); err != nil {
				t.Fatal(err)
			}
			// The same requirements as ours need no network.
			module := strings.Replace(read(t, root, "go.mod"), "module prolog-shlsp", "module client", 1) +
				fmt.Sprintf("\nrequire prolog-shlsp v0.0.0\nreplace prolog-shlsp => %q\n", root)
			for file, text := range map[string]string{"go.mod": module, "go.sum": read(t, root, "go.sum")} {
				if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			run := exec.CommandContext(t.Context(), "go", "run", ".")
			run.Dir = folder
			output, err := run.CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			got := slices.Collect(strings.Lines(string(output)))
			for line := range strings.Lines(read(t, folder, "want.txt")) {
				if !slices.Contains(got, line) {
					t.Errorf("missing: %s", line)
				}
			}
		})
	}
}

func read(t *testing.T, folder, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
