package workspace_test

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// giveUpRoot makes permissions count until the test ends, which they do not for root.
func giveUpRoot(t *testing.T) {
	const nobody = 65534
	if os.Geteuid() == 0 {
		// Root's own temporary folder may be shut to others.
		t.Setenv("TMPDIR", "/tmp")
		t.Setenv("GOTMPDIR", "")
		check(t, syscall.Seteuid(nobody))
		t.Cleanup(func() { check(t, syscall.Seteuid(0)) })
	}
}

func TestAnUnreadableFileOrFolderCostsOnlyItself(t *testing.T) {
	giveUpRoot(t)
	root := write(t, "-- good.pl --\ngood.\n-- locked.pl --\nhidden.\n-- shut/inner.pl --\nhidden.\n")
	for _, name := range []string{"locked.pl", "shut"} {
		path := filepath.Join(root, name)
		check(t, os.Chmod(path, 0))
		t.Cleanup(func() { check(t, os.Chmod(path, 0o700)) })
	}
	got := describe(load(t, root), root)
	if strings.Count(got, "refused: ") != 2 || strings.Count(got, "permission denied") != 2 ||
		!strings.Contains(got, "good/0") || strings.Contains(got, "hidden") {
		t.Errorf("got:\n%s", got)
	}
}
