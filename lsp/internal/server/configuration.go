package server

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
)

// configuration is the folders and the sources of the settings.
type configuration struct {
	polling sync.Once

	mu    sync.Mutex
	roots []string
	// options is the initializationOptions, and latest the settings that the editor has sent since.
	options, latest any
	// changes counts the editor's notices, so that a slow answer cannot undo a later one.
	changes int
	sources settings.Sources
	// problems holds what was last said, as the sources are read again and again.
	problems []string
}

func (c *configuration) changeFolders(added, removed []folder) {
	c.mu.Lock()
	defer c.mu.Unlock()
	roots := slices.DeleteFunc(slices.Clone(c.roots), func(root string) bool {
		return slices.ContainsFunc(removed, func(f folder) bool { return document.Path(f.URI) == root })
	})
	for _, f := range added {
		if path := document.Path(f.URI); path != "" && !document.IsURI(path) && !slices.Contains(roots, path) {
			roots = append(roots, path)
		}
	}
	c.roots = roots
}

// configure reads the settings from all their sources, and hands them to the session.
func (s *server) configure() {
	c := &s.config
	c.mu.Lock()
	defer c.mu.Unlock()
	var problems []string
	files := s.settingsFiles()
	if len(files) > 1 {
		problems = append(problems, fmt.Sprintf("All folders use the settings of %s, so %s is not read.", files[0], files[1]))
	}
	const kept = "%v. The last good settings stay."
	if err := c.sources.ReadFile(append(files, "")[0]); err != nil {
		problems = append(problems, fmt.Sprintf(kept, err))
	}
	if err := c.sources.ReadEditor(raw(overlay(section(c.options), section(c.latest)))); err != nil {
		problems = append(problems, fmt.Sprintf("In the editor's settings: "+kept, err))
	}
	for _, problem := range problems {
		if !slices.Contains(c.problems, problem) {
			s.Problem(problem)
		}
	}
	c.problems = problems
	s.session.Configure(c.roots, c.sources.Current())
}

// settingsFiles lists the settings files of the folders or, with no folder, that of the first open file.
func (s *server) settingsFiles() (files []string) {
	starts, folders := s.config.roots, true
	if len(starts) == 0 {
		starts, folders = slices.Sorted(maps.Keys(s.session.View().Documents)), false
	}
	for _, start := range starts {
		if document.IsURI(start) {
			continue
		}
		if file := settings.Find(start); file != "" && !slices.Contains(files, file) && (folders || files == nil) {
			files = append(files, file)
		}
	}
	return files
}

// section takes our settings out of their wrapper, if they have one. It is nil if they are other tools'.
func section(sent any) any {
	object, isObject := sent.(map[string]any)
	if inner, wrapped := object[settings.Section]; wrapped {
		return inner
	}
	// Lua has one empty table for both.
	if list, isList := sent.([]any); isList && len(list) == 0 {
		return map[string]any{}
	}
	for key, value := range object {
		if _, nested := value.(map[string]any); !nested || key == "severity" || key == "paths" {
			return sent
		}
	}
	if isObject && len(object) > 0 {
		return nil
	}
	return sent
}

// overlay lays the keys of over, null ones included, on those of under.
func overlay(under, over any) any {
	if over == nil {
		return under
	}
	lower, _ := under.(map[string]any)
	upper, isObject := over.(map[string]any)
	if lower == nil || !isObject {
		return over
	}
	both := maps.Clone(lower)
	maps.Copy(both, upper)
	return both
}

type configurationParams struct {
	Settings any `json:"settings"`
}

func (s *server) didChangeConfiguration(params configurationParams) error {
	sent := section(params.Settings)
	// A notice without settings only says to ask for them.
	if object, isObject := sent.(map[string]any); sent == nil || isObject && len(object) == 0 {
		if s.pullSettings() || sent == nil {
			return nil
		}
	}
	s.config.mu.Lock()
	s.config.changes++
	s.config.latest = params.Settings
	s.config.mu.Unlock()
	s.configure()
	return nil
}

// pullSettings asks for the editor's settings in the background, if the editor can be asked.
func (s *server) pullSettings() bool {
	if !s.client.has("workspace.configuration") {
		return false
	}
	c := &s.config
	c.mu.Lock()
	defer c.mu.Unlock()
	c.changes++
	asked := c.changes
	go func() {
		var answers []any
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settings.Section)}}}
		if !s.call("workspace/configuration", params, &answers) || len(answers) != 1 {
			return
		}
		c.mu.Lock()
		if c.changes == asked {
			c.latest = answers[0]
		}
		c.mu.Unlock()
		s.configure()
	}()
	return true
}

type foldersParams struct {
	Event struct {
		Added   []folder `json:"added"`
		Removed []folder `json:"removed"`
	} `json:"event"`
}

func (s *server) didChangeFolders(params foldersParams) error {
	s.config.changeFolders(params.Event.Added, params.Event.Removed)
	s.configure()
	return nil
}
