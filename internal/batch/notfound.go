package batch

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/settings"
)

// noteFilesNotFound says what is missing from the program, so that silence about it is not taken for health.
func (j *Job) noteFilesNotFound() {
	const maxNamed = 5
	var named []string
	seen := map[string]bool{}
	for _, file := range j.Program.Files() {
		for _, missing := range file.NotFound {
			if !seen[missing.Name] && len(named) < maxNamed {
				line := strings.Count(file.Text[:missing.Start], "\n") + 1
				named = append(named, fmt.Sprintf("%s at %s:%d", missing.Name, j.Show(file.Path), line))
			}
			seen[missing.Name] = true
		}
	}
	if more := len(seen) - len(named); more > 0 {
		named = append(named, fmt.Sprintf("and %d more", more))
	}
	if named != nil {
		j.Note("not found, so less is checked: " + strings.Join(named, ", "))
	}
}

// noteFoldersNotFound stops nothing, since one settings file may serve several machines.
func (j *Job) noteFoldersNotFound() {
	chosen := j.Settings
	note := func(key, folder string) {
		path := folder
		if !filepath.IsAbs(path) {
			path = filepath.Join(chosen.Root, path)
		}
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			j.Note(fmt.Sprintf("%s: %s names %q, which is not a folder", settings.FileName, key, folder))
		}
	}
	if chosen.Library != "" && chosen.Library != settings.NoLibrary {
		note("library", chosen.Library)
	}
	for _, alias := range slices.Sorted(maps.Keys(chosen.Paths)) {
		for _, folder := range chosen.Paths[alias] {
			note("paths."+alias, folder)
		}
	}
}
