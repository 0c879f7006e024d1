package server

import (
	"maps"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"prolog-shlsp/internal/settings"
	"prolog-shlsp/lsp/internal/document"
)

// editorSettings is our section of each thing that the editor has sent, as plain JSON.
type editorSettings struct {
	// options is the initializationOptions, and latest the settings that the editor has sent since.
	options, latest any
	// byFolder holds its answers for each folder. The map is replaced, never changed.
	byFolder map[string]any
	// changes counts the editor's notices, so that a slow answer cannot undo a later one.
	changes int
}

func (e editorSettings) of(folder string) []byte {
	return raw(overlay(overlay(e.options, e.latest), e.byFolder[folder]))
}

// section takes our settings out of their wrapper, or from among other tools'. It is nil if there are none.
func section(sent any) any {
	object, isObject := sent.(map[string]any)
	if inner, wrapped := object[settings.Section]; wrapped {
		sent = inner
	} else if isObject && len(object) > 0 {
		if ours := settings.Ours(object); len(ours) > 0 {
			return ours
		}
		return nil
	}
	// Lua has one empty table for both.
	if list, isList := sent.([]any); isList && len(list) == 0 {
		return map[string]any{}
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
		if s.pullSettings(true) || sent == nil {
			return nil
		}
	}
	c := &s.config
	c.mu.Lock()
	c.editor.changes++
	c.editor.latest = sent
	several := len(c.folders) > 1
	c.mu.Unlock()
	s.configure()
	s.searchSoon()
	// What is sent has no scope, so the folders' own settings must be asked for.
	if several {
		s.pullSettings(false)
	}
	return nil
}

// pullSettings asks for the editor's settings in the background, if the editor can be asked. It takes
// those of each folder and, if ofWindow, those of the window as well.
func (s *server) pullSettings(ofWindow bool) bool {
	if !s.client.has("workspace.configuration") {
		return false
	}
	c := &s.config
	c.mu.Lock()
	defer c.mu.Unlock()
	if ofWindow {
		c.editor.changes++
	}
	asked, folders := c.editor.changes, c.folders
	// One folder's settings are the window's.
	if len(folders) == 1 {
		folders = nil
	}
	items := []protocol.ConfigurationItem{{Section: new(settings.Section)}}
	for _, folder := range folders {
		items = append(items, protocol.ConfigurationItem{Section: new(settings.Section), ScopeURI: new(uri.URI(document.URI(folder)))})
	}
	go func() {
		var answers []any
		if !s.call("workspace/configuration", &protocol.ConfigurationParams{Items: items}, &answers) || len(answers) == 0 {
			return
		}
		byFolder := map[string]any{}
		for i, answer := range answers[1:min(len(answers), len(items))] {
			byFolder[folders[i]] = section(answer)
		}
		c.mu.Lock()
		if c.editor.changes == asked {
			c.editor.byFolder = byFolder
			if ofWindow {
				c.editor.latest = section(answers[0])
			}
		}
		c.mu.Unlock()
		s.configure()
		s.searchSoon()
	}()
	return true
}
