package workspace

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/snapshot"
)

// A scheme has two letters or more, which tells it from a drive.
var uriScheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]+:`)

func normalize(path string) string {
	if !filepath.IsAbs(path) && uriScheme.MatchString(path) {
		if _, err := os.Lstat(path); err != nil {
			return path
		}
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// linkInput finds the files that the roots and buffers stand for.
func (w *Workspace) linkInput(ctx context.Context) (link.Input, error) {
	var folders, named []string
	for _, root := range w.roots {
		if w.store.Stat(root).IsFolder {
			folders = append(folders, root)
		} else {
			named = append(named, root)
		}
	}
	input := link.Input{Store: w.store, Project: w.settings.Root, Paths: w.settings.Paths, Covered: map[string]bool{}}
	input.Dialect, _ = syntax.DialectNamed(w.settings.Dialect)
	input.Base, input.DialectChosen = w.settings.Root, w.settings.DialectChosen
	if len(folders) > 0 {
		input.Base = cmp.Or(input.Base, folders[0])
	} else if len(named) > 0 {
		input.Base = cmp.Or(input.Base, filepath.Dir(named[0]))
	}
	input.Excluded = w.settings.Excluder(folders...)
	found, err := w.store.Walk(ctx, folders, input.Excluded, disk.MaxFiles)
	if err != nil {
		return input, err
	}
	w.refused = found.Refused
	walked := map[string]bool{}
	for _, path := range found.Files {
		walked[w.store.Stat(path).Real] = true
	}
	// A file with several names goes by that of its buffer, or else by the one that the user gave.
	taken := map[string]bool{}
	overlays := slices.DeleteFunc(w.store.Overlays(), func(path string) bool { return w.borrowed[path] })
	for i, path := range slices.Concat(overlays, named, found.Files) {
		real := w.store.Stat(path).Real
		isOverlay := i < len(overlays)
		input.Covered[real] = input.Covered[real] || !isOverlay
		if taken[real] && !isOverlay {
			continue
		}
		taken[real], input.Requested = true, append(input.Requested, path)
		if !walked[real] || disk.Within(w.settings.Root, path) && !slices.Contains(folders, w.settings.Root) {
			input.Loose = append(input.Loose, path)
		}
	}
	slices.Sort(input.Requested)
	slices.Sort(input.Loose)
	w.chooseLibrary(input.Base)
	input.Library = w.libraries.Library
	if w.settings.Library != settings.NoLibrary && input.Dialect == syntax.SWI {
		input.Packs = w.packs()
	}
	return input, nil
}

func (w *Workspace) chooseLibrary(base string) {
	home := w.settings.Library
	switch {
	case home == settings.NoLibrary:
		home = ""
	case home != "":
		if !filepath.IsAbs(home) {
			home = filepath.Join(base, home)
		}
		if inner := filepath.Join(home, "library"); library.IsHome(inner) {
			home = inner
		}
	// Another Prolog's libraries have the names of SWI-Prolog's, but not their meanings.
	case w.settings.Dialect == syntax.SWI.String():
		if len(w.roots) > 0 {
			home = library.Enclosing(w.roots[0])
		}
		home = cmp.Or(home, w.installed())
	}
	if w.libraries == nil || home != w.libraryHome {
		w.libraries, w.libraryHome = snapshot.NewLibraries(library.Open(home)), home
	}
}
