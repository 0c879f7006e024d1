// Package host finds the predicates that a project defines in another language, which embeds Prolog or extends it.
package host

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// The search of one project passes no more than this.
const (
	maxEntries  = 20_000
	maxFileSize = 1 << 20
	maxBytes    = 32 << 20
)

var (
	endings = []string{".c", ".cc", ".cpp", ".cxx", ".h", ".hpp", ".rs", ".py", ".java", ".js", ".ts"}
	// interfaces has a word of each way to reach SWI-Prolog from those languages.
	interfaces = []string{"PL_register_", "PL_extension", "pl_function_t", "PREDICATE", "pyswip", "janus_swi", "swiplserver", "org.jpl7", "swipl"}
	// A name is registered as a string, asserted in one, or given to a macro.
	named = regexp.MustCompile(`(?:["']|PREDICATE\w*\(\s*|assert[az]?\((?:f?["'])?\(?|\bfn |\bdef )([a-z]\w*)["'(,]`)
)

// IsSource reports whether a file is in one of the languages.
func IsSource(path string) bool { return slices.Contains(endings, filepath.Ext(path)) }

// Index holds the names of each project, which are looked for on first use. It is safe for concurrent use.
type Index struct{ byFolder sync.Map }

// Names returns the names that the sources in and below a folder may give to predicates.
func (x *Index) Names(folder string) map[string]bool {
	names, _ := x.byFolder.LoadOrStore(folder, sync.OnceValue(func() map[string]bool { return search(folder) }))
	return names.(func() map[string]bool)()
}

func search(top string) map[string]bool {
	names, entries, bytes := map[string]bool{}, 0, int64(0)
	// What cannot be read only makes the set smaller.
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		switch entries++; {
		case err != nil:
			return nil
		case entries > maxEntries || bytes > maxBytes:
			return fs.SkipAll
		case entry.IsDir() && path != top && (entry.Name()[0] == '.' || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !entry.Type().IsRegular() || !IsSource(path):
			return nil
		}
		if info, err := entry.Info(); err == nil && info.Size() <= maxFileSize {
			bytes += info.Size()
			data, _ := os.ReadFile(path)
			addNames(names, string(data))
		}
		return nil
	})
	return names
}

func addNames(names map[string]bool, text string) {
	if slices.ContainsFunc(interfaces, func(word string) bool { return strings.Contains(text, word) }) {
		for _, match := range named.FindAllStringSubmatch(text, -1) {
			names[strings.Clone(match[1])] = true
		}
	}
}
