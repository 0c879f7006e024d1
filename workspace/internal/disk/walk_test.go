package disk

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWalkStopsAtTheLimit(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"a.pl", "b.pl", "c.pl", "d.txt"} {
		if err := os.WriteFile(filepath.Join(root, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for limit, refusals := range map[int]int{2: 1, 3: 0} {
		found, err := NewStore().Walk(t.Context(), []string{root}, func(string) bool { return false }, limit)
		if err != nil || len(found.Files) != limit || len(found.Refused) != refusals ||
			refusals > 0 && !strings.Contains(found.Refused[0].Refusal, "limit of 2 Prolog files") {
			t.Errorf("a limit of %d gives %v, %v", limit, found, err)
		}
	}
}

func TestWhatIsNoOrdinaryFileIsRefused(t *testing.T) {
	if source := Read(t.TempDir()); source.Refusal != "it is not an ordinary file" {
		t.Errorf("a folder gives %q", source.Refusal)
	}
}
