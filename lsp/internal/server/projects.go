package server

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"prolog-shlsp/internal/paths"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
	"prolog-shlsp/lsp/internal/session"
	"prolog-shlsp/workspace"
)

// A project's key is its settings file or, with none, its folder. These two have neither.
const (
	looseFiles     = ""
	installedFiles = "installed"
)

// configuration is the folders and the sources of the settings.
type configuration struct {
	polling sync.Once
	// searchAgain asks the poller to look for settings files below the folders.
	searchAgain chan struct{}

	mu sync.Mutex
	// folders are the editor's, and nested those below them that have a settings file.
	folders, nested []string
	editor          editorSettings
	// sources holds the last good settings of each project, by its key.
	sources map[string]*settings.Sources
	// origins holds what was learnt of each buffer as it was opened.
	origins map[string]origin
	// problems holds what was last said, as the sources are read again and again.
	problems []string
}

// origin is what decides a buffer's project, apart from settings files, which come and go.
type origin struct {
	// path is the file's name inside a folder of the editor, if links give it one.
	path      string
	installed bool
	// loader is the key of a project that had loaded the file.
	loader string
}

// isInstalled reports whether path is in Prolog's library or a pack, and no settings file there claims it.
func isInstalled(path string) bool {
	return workspace.Installed(path) && !workspace.Installed(settings.Find(path))
}

// isMarked reports whether a folder is, or lies in, a project. The home folder holds far more than one.
func isMarked(folder string) bool {
	home, _ := os.UserHomeDir()
	for ; folder != home && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		for _, marker := range []string{settings.FileName, "pack.pl", ".git", ".hg", ".svn", ".jj", ".helix"} {
			if _, err := os.Lstat(filepath.Join(folder, marker)); err == nil {
				return true
			}
		}
	}
	return false
}

func (s *server) changeFolders(added, removed []folder) {
	c := &s.config
	c.mu.Lock()
	defer c.mu.Unlock()
	c.folders = slices.DeleteFunc(slices.Clone(c.folders), func(root string) bool {
		return slices.ContainsFunc(removed, func(f folder) bool { return document.Path(f.URI) == root })
	})
	for _, f := range added {
		path := document.Path(f.URI)
		if path == "" || document.IsURI(path) || slices.Contains(c.folders, path) || isInstalled(path) {
			continue
		}
		if !s.client.guessesFolders() || isMarked(path) {
			c.folders = append(c.folders, path)
		}
	}
}

// search finds the projects below the folders, and configures them. It reads every folder.
func (s *server) search() {
	c := &s.config
	c.mu.Lock()
	folders, editor := c.folders, c.editor
	c.mu.Unlock()
	var nested []string
	for _, folder := range folders {
		// Wrong settings exclude nothing here, and configure reports them.
		chosen, _ := settings.FromJSON(editor.of(folder))
		nested = append(nested, settings.Below(folder, chosen)...)
	}
	c.mu.Lock()
	if slices.Equal(folders, c.folders) {
		c.nested = nested
	}
	c.mu.Unlock()
	s.configure()
}

func (s *server) searchSoon() {
	select {
	case s.config.searchAgain <- struct{}{}:
	default:
	}
}

// configure parts the folders and buffers into projects, and reads the settings of each.
func (s *server) configure() {
	c := &s.config
	c.mu.Lock()
	defer c.mu.Unlock()
	var projects []session.Project
	var problems []string
	sources := map[string]*settings.Sources{}
	add := func(key string, p settings.Project) {
		from := cmp.Or(c.sources[key], &settings.Sources{})
		sources[key] = from
		const kept = "%v. The last good settings stay."
		if err := from.ReadFile(p.File); err != nil {
			problems = append(problems, fmt.Sprintf(kept, err))
		}
		chosen := c.editor.of(nearest(c.folders, append(p.Roots, key)[0]))
		if err := cmp.Or(from.ReadDefaults(s.client.defaults()), from.ReadEditor(chosen)); err != nil {
			problems = append(problems, fmt.Sprintf("In the editor's settings: "+kept, err))
		}
		project := session.Project{Key: key, Roots: p.Roots, Settings: from.Current(), Unchecked: key == installedFiles}
		project.Settings.Nested = p.Nested
		// The editor's entries are meant for its folders, if it has any.
		if key == installedFiles || key == looseFiles && len(c.folders) > 0 {
			project.Settings.Entries = nil
		}
		projects = append(projects, project)
	}
	nested := slices.DeleteFunc(slices.Clone(c.nested), func(folder string) bool {
		return nearest(c.folders, folder) == "" || settings.Find(folder) != filepath.Join(folder, settings.FileName)
	})
	for _, p := range settings.Group(slices.Concat(c.folders, nested), true) {
		add(cmp.Or(p.File, p.Roots[0]), p)
	}
	open := s.window.Paths()
	maps.DeleteFunc(c.origins, func(path string, _ origin) bool { return !slices.Contains(open, path) })
	for _, path := range open {
		key, file := s.projectOf(path, projects)
		if sources[key] == nil {
			add(key, settings.Project{File: file})
		}
		owner := &projects[slices.IndexFunc(projects, func(p session.Project) bool { return p.Key == key })]
		owner.Buffers = append(owner.Buffers, path)
	}
	if projects == nil {
		add(looseFiles, settings.Project{})
	}
	for i, problem := range problems {
		if !slices.Contains(c.problems, problem) && !slices.Contains(problems[:i], problem) {
			s.Problem(problem)
		}
	}
	c.sources, c.problems = sources, problems
	s.window.Arrange(projects)
}

// projectOf returns the key of a buffer's project, and its settings file.
func (s *server) projectOf(path string, projects []session.Project) (key, file string) {
	if document.IsURI(path) {
		if len(s.config.folders) > 0 {
			return projects[0].Key, ""
		}
		return looseFiles, ""
	}
	from, known := s.config.origins[path]
	if !known {
		from = s.originOf(path)
		s.config.origins[path] = from
	}
	if from.installed {
		return installedFiles, ""
	}
	if file = settings.Find(from.path); file != "" {
		return file, file
	}
	key = cmp.Or(nearest(s.config.folders, from.path), from.loader)
	if slices.ContainsFunc(projects, func(p session.Project) bool { return p.Key == key }) {
		return key, ""
	}
	return looseFiles, ""
}

func (s *server) originOf(path string) origin {
	from := origin{path: path, installed: isInstalled(path)}
	if nearest(s.config.folders, path) != "" {
		return from
	}
	if real, err := filepath.EvalSymlinks(path); err == nil {
		for _, folder := range s.config.folders {
			if realFolder, err := filepath.EvalSymlinks(folder); err == nil && paths.Within(realFolder, real) {
				from.path = filepath.Join(folder, real[len(realFolder):])
				return from
			}
		}
	}
	if holder, key := s.window.Holder(path); holder != nil {
		from.loader, from.installed = key, from.installed || holder.HoldsAsLibrary(path)
	}
	return from
}

// nearest returns the innermost of the folders that holds path, or "".
func nearest(folders []string, path string) (found string) {
	for _, folder := range folders {
		if len(folder) > len(found) && paths.Within(folder, path) {
			found = folder
		}
	}
	return found
}

type foldersParams struct {
	Event struct {
		Added   []folder `json:"added"`
		Removed []folder `json:"removed"`
	} `json:"event"`
}

func (s *server) didChangeFolders(params foldersParams) error {
	s.changeFolders(params.Event.Added, params.Event.Removed)
	s.search()
	s.watchFolders()
	s.pullSettings(false)
	return nil
}
