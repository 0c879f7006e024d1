package index

import (
	"cmp"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// usualEnding is the one that every Prolog adds to a name by itself.
const usualEnding = ".pl"

// loadName is the name by which a file is found from a folder.
func loadName(folder, file string) string {
	name, err := filepath.Rel(folder, file)
	if err != nil {
		name = file
	}
	return strings.TrimSuffix(filepath.ToSlash(name), usualEnding)
}

// writeName spells a file's name. Only under an alias is a/b as usual as 'a/b'.
func writeName(file *program.File, name string, bare bool) string {
	needsQuotes := func(part string) bool {
		return !isWord(part) || syntax.QuoteAtom(part) != part || isOperator(file, part)
	}
	if bare && !slices.ContainsFunc(strings.Split(name, "/"), needsQuotes) {
		return name
	}
	if !needsQuotes(name) {
		return name
	}
	return "'" + escape(name, '\'') + "'"
}

func escape(name string, quote byte) string {
	return strings.NewReplacer(`\`, `\\`, string(quote), `\`+string(quote), "\n", `\n`).Replace(name)
}

// foldersFor lists where a load in file looks for a name.
func (ix *Index) foldersFor(file *program.File, alias string) []string {
	if alias != "" {
		return ix.program.Aliases()[alias]
	}
	if filepath.IsAbs(file.Path) {
		return []string{filepath.Dir(file.Path)}
	}
	return nil
}

// loadableNames lists what a load in file can name: the libraries, the files of the workspace, and what lies
// on disk in the subfolder within, which is all that a file alone has around it. A folder ends in a slash.
func (ix *Index) loadableNames(file *program.File, alias, within string) (names []string) {
	if alias == "library" {
		names = ix.program.Libraries()
	}
	for _, folder := range ix.foldersFor(file, alias) {
		for _, other := range ix.program.Files() {
			name := loadName(folder, other.Path)
			if other != file && !other.Foreign && filepath.IsAbs(other.Path) && (alias == "" || !strings.HasPrefix(name, "../")) {
				names = append(names, name)
			}
		}
		if inner := filepath.FromSlash(within); filepath.IsAbs(inner) {
			folder = inner
		} else {
			folder = filepath.Join(folder, inner)
		}
		// A folder that cannot be read only makes the list shorter.
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			switch name := entry.Name(); {
			case strings.HasPrefix(name, ".") || filepath.Join(folder, name) == file.Path:
			case entry.IsDir():
				names = append(names, within+name+"/")
			case program.HasPrologEnding(name):
				names = append(names, within+strings.TrimSuffix(name, usualEnding))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (c *completer) addFiles() {
	alias, quoted := c.slot.alias, c.inQuotes()
	within, _ := path.Split(c.typed)
	// Another folder's files come with the next slash.
	c.more = true
	for _, name := range c.loadableNames(c.file, alias, within) {
		one := candidate{Choice: Choice{Kind: FileChoice, Label: name, Word: name}, fit: expected}
		stem, isFolder := strings.CutSuffix(name, "/")
		if one.Text = writeName(c.file, stem, alias != "" || isFolder || within != ""); quoted {
			one.Text = escape(stem, c.file.Text[c.word.Start])
		}
		switch {
		case isFolder && !quoted && one.Text != stem:
			continue
		case isFolder:
			one.Kind, one.Text = FolderChoice, one.Text+"/"
		case alias == "library":
			one.Kind = LibraryChoice
		}
		// The nearest come first.
		one.distance = strings.Count(stem, "/") + strings.Count(stem, "../")
		c.add(one)
	}
	if alias == "" && !quoted {
		for _, alias := range slices.Sorted(maps.Keys(c.program.Aliases())) {
			c.add(candidate{Choice: Choice{Kind: FunctorChoice, Label: syntax.QuoteAtom(alias)}, arity: 1, fit: expected})
		}
	}
}

// origin is a library or a file that can be loaded. It is zero for one that is not found.
type origin struct{ library, path string }

// spec spells the origin for a load in file, by a search path if the file uses one that reaches it.
func (o origin) spec(ix *Index, file *program.File) string {
	if o.library != "" {
		return "library(" + writeName(file, o.library, true) + ")"
	}
	loads := ix.scan(file.Path).loads
	for _, load := range loads {
		if load.Path == o.path {
			return file.Text[load.Spec.Start:load.Spec.End]
		}
	}
	for _, load := range loads {
		if base, known := baseOf(load); known && load.Alias != "" && !strings.HasPrefix(loadName(base, o.path), "../") {
			return syntax.QuoteAtom(load.Alias) + "(" + writeName(file, loadName(base, o.path), true) + ")"
		}
	}
	return writeName(file, loadName(filepath.Dir(file.Path), o.path), false)
}

// baseOf returns the folder in which a load's name was found, unless the name leads out of it.
func baseOf(load program.Load) (folder string, known bool) {
	name := filepath.FromSlash("/" + path.Clean(load.Name))
	for _, found := range []string{load.Path, strings.TrimSuffix(load.Path, filepath.Ext(load.Path))} {
		if folder, known = strings.CutSuffix(found, name); known {
			return folder, true
		}
	}
	return "", false
}

// originNamed finds what a load would name. It is for a directive that cannot be read yet, which the loader skips.
func (ix *Index) originNamed(file *program.File, spec *syntax.Term) origin {
	alias := ""
	if len(spec.Args) == 1 {
		alias, spec = spec.Name, spec.Args[0]
	}
	name := ""
	for ; spec.Is("/", 2); spec = spec.Args[0] {
		name = "/" + spec.Args[1].Name + name
	}
	name = spec.Name + name
	for _, folder := range ix.foldersFor(file, alias) {
		for _, ending := range []string{usualEnding, ".prolog", ".pro", ""} {
			found := filepath.Join(folder, filepath.FromSlash(name)+ending)
			if info, err := os.Stat(found); ix.program.File(found) != nil || err == nil && info.Mode().IsRegular() {
				return origin{path: found}
			}
		}
	}
	if alias == "library" {
		return origin{library: name}
	}
	return origin{}
}

// headerSize is how much of a file that is not loaded is read for its export list.
const headerSize = 64 << 10

func (ix *Index) exportsOf(from origin) []program.Key {
	if from.path == "" {
		return ix.program.LibraryExports(from.library)
	}
	if list := exportList(cmp.Or(ix.program.File(from.path), &program.File{})); list != nil {
		return listedKeys(list)
	}
	handle, err := os.Open(from.path)
	if err != nil {
		return nil
	}
	defer handle.Close()
	start := make([]byte, headerSize)
	n, _ := handle.Read(start)
	text, _ := syntax.Decode(start[:n])
	sentences, _ := syntax.ReadAll(text, syntax.Options{})
	return listedKeys(exportList(&program.File{Sentences: sentences}))
}
