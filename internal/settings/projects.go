package settings

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"prolog-shlsp/internal/paths"
)

// Project is files and folders that are analysed together, under one settings file or none.
type Project struct {
	// File is the settings file, or "".
	File  string
	Roots []string
	// Nested lists what lies below Roots and is another project's. It goes into Settings.Nested.
	Nested []string
}

// Projects parts absolute paths, and all that lies below them, by the nearest settings file.
// The first project has the first path. Chosen is what will override each file.
func Projects(roots []string, chosen Layer) []Project {
	all := slices.Clone(roots)
	for _, root := range roots {
		all = append(all, Below(root, chosen)...)
	}
	return Group(all, false)
}

// Group parts absolute paths by the nearest settings file. Those with none make one project, or
// one each if they are apart.
func Group(roots []string, apart bool) (projects []Project) {
	seen := map[string]bool{}
	for _, root := range roots {
		if seen[root] {
			continue
		}
		seen[root] = true
		file := Find(root)
		i := slices.IndexFunc(projects, func(p Project) bool { return p.File == file })
		if i < 0 || apart && file == "" {
			i, projects = len(projects), append(projects, Project{File: file})
		}
		projects[i].Roots = append(projects[i].Roots, root)
	}
	for i := range projects {
		outer := &projects[i]
		for _, root := range roots {
			holds := func(folder string) bool { return paths.Within(folder, root) }
			if slices.ContainsFunc(outer.Roots, holds) && !slices.Contains(outer.Roots, root) {
				outer.Nested = append(outer.Nested, root)
			}
		}
	}
	return projects
}

// Below lists the folders below root that have a settings file. Like the search for Prolog files, it
// passes over what is hidden or excluded.
func Below(root string, chosen Layer) (found []string) {
	excluder := func(folder string) func(string) bool {
		// A wrong file excludes nothing. Whoever takes its settings reports it.
		layer, _ := FromFile(Find(folder))
		return Combine(layer, chosen).Excluder(folder)
	}
	var visit func(folder string, excluded func(string) bool)
	visit = func(folder string, excluded func(string) bool) {
		entries, _ := os.ReadDir(folder)
		if folder != root && slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return entry.Name() == FileName }) {
			found, excluded = append(found, folder), excluder(folder)
		}
		for _, entry := range entries {
			if !entry.IsDir() || paths.PassedOver(entry.Name()) {
				continue
			}
			if inner := filepath.Join(folder, entry.Name()); !excluded(inner) {
				visit(inner, excluded)
			}
		}
	}
	visit(root, excluder(root))
	return found
}

// Excluder tells what Exclude and Nested leave out. A pattern is matched against a path's part below
// Root and below each of the folders. One with no slash matches a name anywhere.
func (s Settings) Excluder(folders ...string) func(path string) bool {
	folders = append(slices.Clone(folders), s.Root)
	return func(path string) bool {
		for _, pattern := range s.Exclude {
			pattern = strings.TrimSuffix(filepath.ToSlash(pattern), "/")
			if !strings.Contains(pattern, "/") {
				pattern = "**/" + pattern
			}
			pattern = strings.TrimPrefix(pattern, "./") + "/**"
			if filepath.IsAbs(pattern) && doublestar.MatchUnvalidated(pattern, filepath.ToSlash(path)) {
				return true
			}
			for _, folder := range folders {
				if paths.Within(folder, path) &&
					doublestar.MatchUnvalidated(strings.TrimPrefix(pattern, "/"), strings.TrimPrefix(filepath.ToSlash(path[len(folder):]), "/")) {
					return true
				}
			}
		}
		return slices.ContainsFunc(s.Nested, func(folder string) bool { return paths.Within(folder, path) })
	}
}
