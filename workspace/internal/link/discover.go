package link

import (
	"maps"
	"os"
	"path/filepath"
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/outline"
)

// The search for a plain file's loader reads no more than this, so that naming one small file stays quick.
const (
	maxNeighbours     = 1000
	maxNeighbourSize  = 512 << 10
	maxNeighbourBytes = 4 << 20
)

// discover finds the files that loading may start from, and which of them another one loads.
func (l *linker) discover() (files []string, loaded map[string]bool) {
	files = slices.Clone(l.Requested)
	known := map[string]bool{}
	for _, path := range files {
		known[path] = true
		l.declare(l.source(path))
	}
	var reached []string
	follow := func() {
		loaded, reached = map[string]bool{}, slices.Concat(files, reached)
		// A new search path or wrapper may show more loads in the files that were passed, so they get another round.
		for i, again := 0, false; i < len(reached) && l.ctx.Err() == nil; i++ {
			for _, path := range l.loadedBy(reached[i]) {
				loaded[path] = true
				if !known[path] {
					known[path], reached = true, append(reached, path)
					again = l.declare(l.source(path)) || again
				}
			}
			if again && i == len(reached)-1 {
				i, again = -1, false
			}
		}
	}
	follow()
	if loaders := l.loadersOf(l.orphans(loaded), known); len(loaders) > 0 {
		for _, path := range loaders {
			known[path] = true
			l.declare(l.source(path))
		}
		files = append(files, loaders...)
		slices.Sort(files)
		follow()
	}
	l.nearby = slices.Compact(slices.Sorted(slices.Values(slices.Concat(l.nearby, reached))))
	return files, loaded
}

// loadedBy lists the other files that a file may load, whatever its conditions say.
func (l *linker) loadedBy(path string) (paths []string) {
	steps, system := l.source(path).Outline.Steps, l.Dialect
	if declared := l.source(path).Outline.Declared; declared != 0 {
		system = declared.Likeliest()
	}
	for i := range steps {
		if step := &steps[i]; step.Kind == outline.Load {
			for _, how := range l.loadings(path, step.Loading) {
				found := l.find(path, how.Spec).path
				if found == "" && how.Spec.Alias == "library" && system != syntax.SWI {
					found = l.ownLibrary(path, how.Spec.Path, system)
				}
				if found != "" && found != path {
					paths = append(paths, found)
				}
			}
		}
	}
	if tests := l.testsOf(path); tests != "" {
		paths = append(paths, tests)
	}
	return paths
}

// orphans lists the files whose loader, if they have one, may be among the files that nobody named.
func (l *linker) orphans(loaded map[string]bool) (paths []string) {
	for _, path := range l.Loose {
		source := l.source(path)
		if !loaded[path] && source.Refusal == "" && filepath.IsAbs(path) && !(source.Outline.IsModule && l.libraryName(path) != "") {
			paths = append(paths, path)
		}
	}
	return paths
}

// loadersOf finds the files that load an orphan, directly or not. A module takes little from a module that loads it,
// so such a loader counts only on the way from a script, or in a program that changes what all its modules see.
func (l *linker) loadersOf(orphans []string, known map[string]bool) (loaders []string) {
	if len(orphans) == 0 {
		return nil
	}
	l.nearby = l.neighbours(orphans, known)
	met := map[string]bool{}
	for _, path := range l.nearby {
		met[path] = true
	}
	// The neighbours may be other programs, whose search paths must not stay.
	declared, wrappers := maps.Clone(l.declared), maps.Clone(l.wrappers)
	defer func() {
		l.declared, l.wrappers = declared, wrappers
		clear(l.folders)
		clear(l.found)
	}()
	for _, path := range l.nearby {
		l.declare(l.source(path))
	}
	loadersByFile := map[string][]string{}
	for i := 0; i < len(l.nearby) && l.ctx.Err() == nil; i++ {
		for _, path := range l.loadedBy(l.nearby[i]) {
			loadersByFile[path] = append(loadersByFile[path], l.nearby[i])
			if !met[path] && !known[path] && len(l.nearby) < maxNeighbours {
				met[path], l.nearby = true, append(l.nearby, path)
				l.declare(l.source(path))
			}
		}
	}
	isModule := func(path string) bool { return l.source(path).Outline.IsModule }
	above := closure(orphans, func(path string) []string { return loadersByFile[path] })
	owners := closure(slices.DeleteFunc(slices.Clone(above), isModule), func(path string) []string {
		if isModule(path) {
			return nil
		}
		return loadersByFile[path]
	})
	affecting := map[string]bool{}
	for _, path := range closure(slices.DeleteFunc(slices.Clone(l.nearby), func(path string) bool { return !l.affectsOthers(path) }),
		func(path string) []string { return loadersByFile[path] }) {
		affecting[path] = true
	}
	return slices.DeleteFunc(above, func(path string) bool {
		return known[path] || isModule(path) && !affecting[path] && !slices.Contains(owners, path)
	})
}

// closure lists the starts and all that next leads to from them.
func closure(starts []string, next func(string) []string) (all []string) {
	seen := map[string]bool{}
	for pending := slices.Clone(starts); len(pending) > 0; pending = pending[1:] {
		if path := pending[0]; !seen[path] {
			seen[path], all, pending = true, append(all, path), append(pending, next(path)...)
		}
	}
	return all
}

// affectsOthers reports whether loading a file changes how the modules loaded after it are found, read or linked.
func (l *linker) affectsOthers(path string) bool {
	content := l.source(path).Outline
	return len(content.SearchPaths) > 0 || slices.ContainsFunc(content.Steps, func(step outline.Step) bool {
		return step.Kind == outline.Style || step.Into == "user" || slices.ContainsFunc(step.Operators, func(op outline.Operator) bool { return op.Global })
	})
}

// neighbours lists the files beside and above the orphans, and then the rest of the project if it has a settings file.
func (l *linker) neighbours(orphans []string, known map[string]bool) (paths []string) {
	var candidates []string
	visited := map[string]bool{}
	for _, orphan := range orphans {
		if filepath.Ext(orphan) == ".plt" {
			candidates = append(candidates, orphan[:len(orphan)-1])
		}
		for _, folder := range l.foldersUp(filepath.Dir(orphan), 3) {
			if !visited[folder] {
				visited[folder] = true
				candidates = append(candidates, l.Store.FilesIn(folder)...)
			}
		}
	}
	if l.Project != "" && slices.ContainsFunc(orphans, func(path string) bool { return disk.Within(l.Project, path) }) {
		found, _ := l.Store.Walk(l.ctx, []string{l.Project}, l.Excluded, maxNeighbours)
		candidates = append(candidates, found.Files...)
	}
	bytes := int64(0)
	for _, path := range candidates[:min(len(candidates), maxNeighbours)] {
		node := l.Store.Stat(path)
		if spelling := l.spelling[node.Real]; !node.IsFile || known[spelling] || visited[node.Real] || l.Excluded(path) {
			continue
		}
		visited[node.Real] = true
		if info, err := os.Stat(path); err == nil && info.Size() <= maxNeighbourSize && bytes < maxNeighbourBytes {
			bytes += info.Size()
			if found := l.fileOrLibrary(path, path); found.path != "" {
				paths = append(paths, found.path)
			} else {
				paths = append(paths, path)
			}
		}
	}
	return paths
}
