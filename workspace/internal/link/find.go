package link

import (
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/outline"
)

// target is what a file's name stands for: a file to load, a library, or nothing.
type target struct {
	path   string
	header *library.Header
}

// ownLibrary is the alias of the project's own folders of libraries.
const ownLibrary = "own library"

type request struct {
	folder string
	spec   outline.Spec
}

// finder turns the names in load directives into files.
type finder struct {
	Input
	// spelling maps each file's real path to the one path that it goes by.
	spelling map[string]string
	// declared has the workspace's file_search_path/2 facts, with no relative folder left.
	declared map[string][]outline.Spec
	folders  map[string][]string
	found    map[request]target
	// byBaseName has the requested files' folders by their last name.
	byBaseName map[string][]string
	// byStem has the requested files by their name without its ending.
	byStem map[string][]string
	// tops holds the answers of topOf by folder.
	tops map[string]string
	// wrappers holds the names of the predicates that load the file that they are given.
	wrappers map[string]bool
}

func newFinder(input Input) *finder {
	f := &finder{
		Input: input, spelling: map[string]string{}, declared: map[string][]outline.Spec{},
		folders: map[string][]string{}, found: map[request]target{}, byBaseName: map[string][]string{}, wrappers: map[string]bool{},
		byStem: map[string][]string{}, tops: map[string]string{},
	}
	seen := map[string]bool{}
	for _, path := range input.Requested {
		f.spelling[input.Store.Stat(path).Real] = path
		f.byStem[stemOf(path)] = append(f.byStem[stemOf(path)], path)
		for folder := filepath.Dir(path); !seen[folder] && filepath.IsAbs(folder); folder = filepath.Dir(folder) {
			seen[folder] = true
			f.byBaseName[filepath.Base(folder)] = append(f.byBaseName[filepath.Base(folder)], folder)
		}
	}
	for alias, folders := range input.Paths {
		for _, folder := range folders {
			f.declared[alias] = append(f.declared[alias], outline.Spec{Path: absolute(input.Base, folder)})
		}
	}
	return f
}

func absolute(folder, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(folder, path)
}

func (f *finder) folderOf(path string) string {
	if !filepath.IsAbs(path) {
		return f.Base
	}
	return filepath.Dir(path)
}

// declare adds the search paths and the wrappers of a file, and reports whether it had any.
func (f *finder) declare(source *disk.Source) bool {
	if len(source.Outline.SearchPaths)+len(source.Outline.Wrappers) == 0 || f.libraryName(source.Path) != "" {
		return false
	}
	known := len(f.wrappers)
	for _, name := range source.Outline.Wrappers {
		f.wrappers[name] = true
	}
	if len(source.Outline.SearchPaths) == 0 {
		return len(f.wrappers) > known
	}
	for _, declared := range source.Outline.SearchPaths {
		if declared.Folder.Alias != "" {
			f.declared[declared.Alias] = append(f.declared[declared.Alias], declared.Folder)
			continue
		}
		// Prolog takes a relative folder from where it was started, which is usually one of these two.
		for _, start := range []string{f.folderOf(source.Path), f.Base} {
			f.declared[declared.Alias] = append(f.declared[declared.Alias], outline.Spec{Path: absolute(start, declared.Folder.Path)})
		}
	}
	clear(f.folders)
	clear(f.found)
	return true
}

func (f *finder) libraryName(path string) string {
	name, _ := f.Library.NameOf(f.Store.Stat(path).Real)
	return name
}

func (f *finder) foldersOf(alias string) []string {
	if folders, ok := f.folders[alias]; ok {
		return folders
	}
	f.folders[alias] = f.expand(alias, map[string]bool{})
	return f.folders[alias]
}

func (f *finder) expand(alias string, open map[string]bool) (folders []string) {
	const maxDepth = 6
	if open[alias] || len(open) > maxDepth {
		return nil
	}
	open[alias] = true
	defer delete(open, alias)
	for _, declared := range f.declared[alias] {
		starts := []string{""}
		if declared.Alias != "" {
			starts = f.expand(declared.Alias, open)
		}
		for _, start := range starts {
			if folder := filepath.Join(start, declared.Path); f.Store.Stat(folder).IsFolder && !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
	}
	return folders
}

// loadings settles what a step loads: nothing where it only may, and each file that a pattern matches.
func (f *finder) loadings(from string, how outline.Loading) []outline.Loading {
	isFound := func() bool { return f.find(from, how.Spec) != target{} }
	switch pattern := filepath.FromSlash(how.Spec.Path); {
	case how.Through != "" && !f.wrappers[how.Through]:
		return nil
	case how.Spec.Alias == "" && strings.Contains(filepath.Base(pattern), "*"):
		var matches []outline.Loading
		for _, path := range f.Store.FilesIn(filepath.Dir(absolute(f.folderOf(from), pattern))) {
			if ok, _ := filepath.Match(filepath.Base(pattern), filepath.Base(path)); ok {
				how.Spec.Path = path
				matches = append(matches, how)
			}
		}
		return matches
	case how.OrLibrary && !isFound():
		how.Spec.Alias = "library"
	}
	if how.IfFound && !isFound() {
		return nil
	}
	return []outline.Loading{how}
}

// inOtherSystem finds a library for a file of another dialect, to which the project's own is nearer than SWI-Prolog's.
func (f *finder) inOtherSystem(from, name string, system syntax.Dialect) target {
	found := f.find(from, outline.Spec{Alias: "library", Path: name})
	if found.path != "" && f.libraryName(found.path) == "" {
		return found
	}
	if own := f.ownLibrary(from, name, system); own != "" {
		return target{path: own}
	}
	return target{header: f.Library.InSystem(system, name)}
}

// ownLibrary finds a library in the project's own folders, or returns "".
func (f *finder) ownLibrary(from, name string, system syntax.Dialect) string {
	if own := f.find(from, outline.Spec{Alias: ownLibrary, Path: name}).path; own != "" && own != from {
		return own
	}
	// Ciao lets a folder stand for the file of the same name in it.
	if system == syntax.Ciao {
		return f.find(from, outline.Spec{Alias: ownLibrary, Path: name + "/" + filepath.Base(name)}).path
	}
	return ""
}

// find returns what a load directive in the file from names.
func (f *finder) find(from string, spec outline.Spec) target {
	if spec.Path == "" {
		return target{}
	}
	key := request{f.folderOf(from), spec}
	found, ok := f.found[key]
	if !ok {
		found = f.search(key.folder, spec)
		f.found[key] = found
	}
	return found
}

func (f *finder) search(folder string, spec outline.Spec) target {
	if spec.Alias == "" {
		// Prolog also looks in the folder where it was started.
		return f.firstIn(append([]string{folder, f.Base}, f.markedFolders(folder)...), spec.Path, folder)
	}
	if spec.Alias == ownLibrary {
		folders := f.likelyFolders(folder, "library")
		// The workspace may be a folder of libraries, whatever its name. A bare name could well match by chance.
		if strings.Contains(spec.Path, "/") {
			folders = append(folders, f.Base)
		}
		return f.firstIn(slices.DeleteFunc(folders, func(likely string) bool {
			return slices.Contains(f.Packs, likely) || f.Store.Stat(filepath.Join(likely, "prolog_xref.pl")).IsFile // a copy of SWI-Prolog's
		}), spec.Path, folder)
	}
	if found := f.firstIn(nearestFirst(folder, f.foldersOf(spec.Alias)), spec.Path, folder); found != (target{}) {
		return found
	}
	if spec.Alias == "library" {
		if found := f.inLibrary(folder, spec.Path); found != (target{}) {
			return found
		}
	}
	return f.firstIn(f.likelyFolders(folder, spec.Alias), spec.Path, folder)
}

// inLibrary finds a library of the Prolog itself.
func (f *finder) inLibrary(folder, name string) target {
	if path := f.Library.Path(name); path != "" {
		return f.fileOrLibrary(path, folder)
	}
	if header := f.Library.Header(name); header != nil {
		// The workspace may well hold the source of a library that the binary only half knows.
		if own := f.firstIn(f.likelyFolders(folder, "library"), name, folder); header.Partial && own.path != "" {
			return own
		}
		return target{header: header}
	}
	return target{}
}

// likelyFolders stands in for a search path that only running the program would show. An alias is
// usually the name of its folder, and a pack keeps its libraries in prolog/.
func (f *finder) likelyFolders(folder, alias string) (folders []string) {
	if slices.Contains([]string{"swi", "pce", "foreign", "engine"}, alias) {
		return nil
	}
	names := []string{alias}
	if alias == "library" {
		names = []string{"prolog", "lib", "library"}
	} else if dashed := strings.ReplaceAll(alias, "_", "-"); dashed != alias {
		names = append(names, dashed)
	}
	above := f.projectFolders(folder)
	for _, name := range names {
		for _, parent := range above {
			folders = append(folders, filepath.Join(parent, name))
		}
		folders = append(folders, nearestFirst(folder, f.byBaseName[name])...)
	}
	if alias == "library" {
		folders = append(folders, f.Packs...)
	} else if len(above) > 0 && len(f.foldersOf(alias)) == 0 {
		folders = append(folders, above[len(above)-1])
	}
	return folders
}

// projectFolders lists folder and those above it, up to the project's top if anything marks one.
func (f *finder) projectFolders(folder string) []string { return f.foldersUp(folder, 2) }

func (f *finder) foldersUp(folder string, unmarkedLevels int) (folders []string) {
	const maxLevels = 8
	for ; len(folders) < maxLevels && filepath.IsAbs(folder) && filepath.Dir(folder) != folder; folder = filepath.Dir(folder) {
		folders = append(folders, folder)
		if f.isTop(folder) {
			return folders
		}
	}
	return folders[:min(len(folders), unmarkedLevels)]
}

// markedFolders is projectFolders if something marks the top, and else empty.
func (f *finder) markedFolders(folder string) []string {
	if folders := f.projectFolders(folder); len(folders) > 0 && f.isTop(folders[len(folders)-1]) {
		return folders
	}
	return nil
}

// topOf is "" for a buffer that has no file.
func (f *finder) topOf(path string) string {
	if !filepath.IsAbs(path) {
		return ""
	}
	folder := filepath.Dir(path)
	top, ok := f.tops[folder]
	if !ok {
		if top = folder; disk.Within(f.Base, folder) {
			top = f.Base
		}
		if marked := f.markedFolders(folder); marked != nil {
			top = marked[len(marked)-1]
		}
		f.tops[folder] = top
	}
	return top
}

// isTop reports whether something marks a folder as the top of a project.
func (f *finder) isTop(folder string) bool {
	return folder == f.Project || slices.ContainsFunc([]string{"pack.pl", ".git"}, func(marker string) bool {
		node := f.Store.Stat(filepath.Join(folder, marker))
		return node.IsFile || node.IsFolder
	})
}

func nearestFirst(from string, folders []string) []string {
	if len(folders) < 2 {
		return folders
	}
	folders = slices.Clone(folders)
	slices.SortStableFunc(folders, func(a, b string) int { return commonPrefix(from, b) - commonPrefix(from, a) })
	return folders
}

func (f *finder) firstIn(folders []string, name, from string) target {
	for _, folder := range folders {
		stem := absolute(folder, filepath.FromSlash(name))
		if !f.Store.Stat(filepath.Dir(stem)).IsFolder && !f.Store.Stat(stem+".pl").IsFile && !f.Store.Stat(stem).IsFile {
			continue
		}
		if program.HasPrologEnding(stem) && f.Store.Stat(stem).IsFile {
			return f.fileOrLibrary(stem, from)
		}
		for _, ending := range []string{".pl", ".prolog", ".pro", ".P", ""} {
			if f.Store.Stat(stem + ending).IsFile {
				return f.fileOrLibrary(stem+ending, from)
			}
		}
	}
	return target{}
}

// fileOrLibrary keeps Prolog's library out of the workspace, but for the parts that the user asked for.
func (f *finder) fileOrLibrary(path, from string) target {
	real := f.Store.Stat(path).Real
	if name, ok := f.Library.NameOf(real); ok && !f.Covered[real] {
		header := f.Library.Header(name)
		if header != nil && (header.Module != "" || !disk.Within(f.Library.Home, f.Store.Stat(from).Real)) {
			return target{header: header}
		}
	}
	if f.spelling[real] == "" {
		f.spelling[real] = path
	}
	return target{path: f.spelling[real]}
}

// testsOf returns the .plt file beside a source file, or "".
func (f *finder) testsOf(path string) string {
	tests := strings.TrimSuffix(path, filepath.Ext(path)) + ".plt"
	if _, requested := slices.BinarySearch(f.Requested, tests); !requested || tests == path || f.Store.Source(tests).Outline.IsModule {
		return ""
	}
	return tests
}
