package workspace

import (
	"os"
	"path/filepath"
	"slices"

	"prolog-shlsp/internal/paths"
	"prolog-shlsp/workspace/internal/library"
)

// Installed reports whether a file or folder came with a SWI-Prolog or with an installed pack, and so is
// not the user's own. A copy or a checkout of their sources is the user's.
func Installed(path string) bool {
	if !filepath.IsAbs(path) {
		return false
	}
	for folder := path; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "boot.prc")); err == nil && library.IsHome(filepath.Join(folder, "library")) {
			return true
		}
	}
	// A pack that is a link to a checkout is installed only by its name in the packs' folder.
	inPack := slices.ContainsFunc(library.Packs(), func(folder string) bool {
		return filepath.Base(folder) == "prolog" && paths.Within(filepath.Dir(folder), path)
	})
	home := library.Enclosing(path)
	return inPack || home != "" && sameFolder(home, library.Installed())
}

func sameFolder(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}
