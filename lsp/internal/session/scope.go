package session

import (
	"maps"
	"path/filepath"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/workspace"
)

// scope tells whose diagnostics the user wants. It holds, by folder, whether that is installed code.
type scope map[string]bool

// narrow keeps the diagnostics of the project's files and of what they load. A plain file's loader is
// read too, for what its names mean, but neither that nor the rest of what it loads was asked for.
func (s *scope) narrow(snapshot *Snapshot, found map[string][]diagnostic.Diagnostic) map[string][]diagnostic.Diagnostic {
	unasked := slices.DeleteFunc(slices.Collect(maps.Keys(found)), func(path string) bool {
		file := snapshot.Program.File(path)
		return file == nil || file.Requested
	})
	if len(unasked) == 0 {
		return found
	}
	loaded, found := loadedFiles(snapshot), maps.Clone(found)
	for _, path := range unasked {
		if !loaded[path] || s.isInstalled(filepath.Dir(path)) {
			delete(found, path)
		}
	}
	return found
}

func (s *scope) isInstalled(folder string) bool {
	if *s == nil {
		*s = scope{}
	}
	if _, known := (*s)[folder]; !known {
		(*s)[folder] = workspace.Installed(folder)
	}
	return (*s)[folder]
}

func loadedFiles(snapshot *Snapshot) map[string]bool {
	loaded := map[string]bool{}
	var visit func(path string)
	visit = func(path string) {
		if path != "" && !loaded[path] {
			loaded[path] = true
			for _, load := range snapshot.Program.Loads(path) {
				visit(load.Path)
			}
		}
	}
	for _, file := range snapshot.Program.Files() {
		if file.Requested {
			visit(file.Path)
		}
	}
	return loaded
}
