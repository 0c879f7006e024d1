package link

import (
	"os"
	"path/filepath"
	"slices"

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
		for i := 0; i < len(reached) && l.ctx.Err() == nil; i++ {
			again := false
			for _, path := range l.loadedBy(reached[i]) {
				loaded[path] = true
				if !known[path] {
					known[path], reached = true, append(reached, path)
					again = l.declare(l.source(path)) || again
				}
			}
			if again {
				i = -1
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
	return files, loaded
}

// loadedBy lists the other files that a file may load, whatever its conditions say.
func (l *linker) loadedBy(path string) (paths []string) {
	steps := l.source(path).Outline.Steps
	for i := range steps {
		if step := &steps[i]; step.Kind == outline.Load {
			if found := l.find(path, step.Spec).path; found != "" && found != path {
				paths = append(paths, found)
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

// loadersOf finds the neighbours that load a plain orphan, or load a plain file that does. A module needs
// nothing of its loader but the operators of user, so it gets only the scripts that have some.
func (l *linker) loadersOf(orphans []string, known map[string]bool) (loaders []string) {
	if len(orphans) == 0 {
		return nil
	}
	loadersByFile := map[string][]string{}
	neighbours := l.neighbours(orphans, known)
	isModule := func(path string) bool { return l.source(path).Outline.IsModule }
	hasModules := slices.ContainsFunc(orphans, isModule)
	orphans = slices.DeleteFunc(orphans, isModule)
	for _, neighbour := range neighbours {
		if hasModules && !isModule(neighbour) && l.hasOperators(neighbour) && l.reaches(neighbour, known, map[string]bool{}) {
			loaders = append(loaders, neighbour)
		}
		for _, path := range l.loadedBy(neighbour) {
			loadersByFile[path] = append(loadersByFile[path], neighbour)
		}
	}
	for ; len(orphans) > 0; orphans = orphans[1:] {
		for _, loader := range loadersByFile[orphans[0]] {
			if !slices.Contains(loaders, loader) {
				loaders = append(loaders, loader)
				if !isModule(loader) {
					orphans = append(orphans, loader)
				}
			}
		}
	}
	return loaders
}

// hasOperators reports whether a script declares operators, or loads a file that gives it some.
func (l *linker) hasOperators(script string) bool {
	declares := func(path string) bool {
		return slices.ContainsFunc(l.source(path).Outline.Steps, func(step outline.Step) bool { return len(step.Operators) > 0 })
	}
	return declares(script) || slices.ContainsFunc(l.source(script).Outline.Steps, func(step outline.Step) bool {
		found := l.find(script, step.Spec)
		return found.header != nil && len(found.header.Operators) > 0 || found.path != "" && declares(found.path)
	})
}

func (l *linker) reaches(path string, goal, seen map[string]bool) bool {
	if seen[path] {
		return false
	}
	seen[path] = true
	return goal[path] || slices.ContainsFunc(l.loadedBy(path), func(next string) bool { return l.reaches(next, goal, seen) })
}

// neighbours lists the files beside and above the orphans, and then the rest of the project if it has a settings file.
func (l *linker) neighbours(orphans []string, known map[string]bool) (paths []string) {
	var candidates []string
	visited := map[string]bool{}
	for _, orphan := range orphans {
		if filepath.Ext(orphan) == ".plt" {
			candidates = append(candidates, orphan[:len(orphan)-1])
		}
		for _, folder := range l.projectFolders(filepath.Dir(orphan)) {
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
