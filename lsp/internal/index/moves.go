package index

import (
	"path/filepath"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/paths"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Moves maps the old paths of files and folders to their new ones.
type Moves map[string]string

func (m Moves) after(path string) string {
	for above := path; above != filepath.Dir(above); above = filepath.Dir(above) {
		if moved, found := m[above]; found {
			return moved + path[len(above):]
		}
	}
	return path
}

// Moving returns, by their present paths, the edits that keep each load naming the same file after the moves.
func (ix *Index) Moving(moves Moves) map[string][]diagnostic.Edit {
	byPath := map[string][]diagnostic.Edit{}
	for _, file := range ix.program.Files() {
		for _, load := range ix.program.Loads(file.Path) {
			if text, changes := respell(file, load, moves); changes {
				byPath[file.Path] = append(byPath[file.Path], diagnostic.Edit{Span: load.Spec.Span, Text: text})
			}
		}
	}
	return byPath
}

// respell keeps as much as it can of how the name was written: its alias, its quotes and its ending.
func respell(file *program.File, load program.Load, moves Moves) (text string, changes bool) {
	if load.Path == "" || !filepath.IsAbs(file.Path) {
		return "", false
	}
	target, alias, folder := moves.after(load.Path), load.Alias, filepath.Dir(moves.after(file.Path))
	fromFile := filepath.Join(filepath.Dir(file.Path), load.Name)
	hasEnding := filepath.Base(load.Name) == filepath.Base(load.Path)
	isRelative := alias == "" && (fromFile == load.Path || fromFile+filepath.Ext(load.Path) == load.Path)
	if target == load.Path && (!isRelative || folder == filepath.Dir(file.Path)) {
		return "", false
	}
	if base, known := baseOf(load); known && !isRelative && paths.Within(moves.after(base), target) {
		folder = moves.after(base)
	} else {
		alias = ""
	}
	name, err := filepath.Rel(folder, target)
	if err != nil || filepath.IsAbs(load.Name) {
		name = target
	}
	if ending := filepath.Ext(target); !hasEnding && (ending == usualEnding || ending == filepath.Ext(load.Path)) {
		name = strings.TrimSuffix(name, ending)
	}
	if name = filepath.ToSlash(name); strings.HasPrefix(load.Name, "./") && !strings.HasPrefix(name, "../") {
		name = "./" + name
	}
	if name == load.Name && alias == load.Alias {
		return "", false
	}
	written := load.Spec
	if len(written.Args) == 1 {
		written = written.Args[0]
	}
	if quote := file.Text[written.Start]; len(written.Args) == 0 && (quote == '\'' || quote == '"') {
		text = string(quote) + escape(name, quote) + string(quote)
	} else {
		text = writeName(file, name, alias != "" || written.Is("/", 2))
	}
	if alias != "" {
		text = syntax.QuoteAtom(alias) + "(" + text + ")"
	} else if load.Spec.Is("-", 1) {
		text = "-(" + text + ")"
	}
	return text, true
}
