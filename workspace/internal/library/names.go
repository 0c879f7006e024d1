package library

import (
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/spelling"
	"prolog-shlsp/workspace/internal/dialect"
)

// Names lists the libraries on disk and those of the binary's table, in order.
func (l *Library) Names() []string {
	names := slices.Collect(maps.Keys(table().byName))
	if l.Home != "" {
		// A folder that cannot be read only makes the list shorter.
		_ = filepath.WalkDir(l.Home, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && filepath.Ext(path) == ".pl" && entry.Name() != "INDEX.pl" && entry.Name() != "MKINDEX.pl" {
				name, _ := l.NameOf(path)
				names = append(names, name)
			}
			return nil
		})
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// IsFamily reports whether a name is that of a folder of libraries, whose hooks are in a module of that name.
func IsFamily(name string) bool {
	return strings.Contains(swiTable, "\n"+name+"/")
}

// Meant returns the library of SWI-Prolog that an unknown name is most likely a slip for, or "".
func Meant(name string) string {
	if dialect.IsPack(name) || dialect.WithLibrary(name) != 0 {
		return ""
	}
	known := slices.Sorted(maps.Keys(table().byName))
	for _, other := range known {
		folder, base := path.Split(other)
		if name == base && slices.Contains([]string{"dcg/", "http/", "semweb/"}, folder) || name == strings.ReplaceAll(other, "/", "_") {
			return other
		}
	}
	// Packs have names of all kinds, so a short one must be very near.
	for _, near := range spelling.Nearest(name, known) {
		if len(name) > 9 || spelling.Slips(strings.ToLower(name), near) <= 1 {
			return near
		}
	}
	return ""
}

// Exporters lists the libraries of SWI-Prolog that define each predicate. It goes by the binary's table, and so reads no file.
var Exporters = sync.OnceValue(func() map[program.Key][]string {
	exporters := map[program.Key][]string{}
	for line := range strings.Lines(swiTable) {
		name, _, isRow := strings.Cut(line, "\t")
		if !isRow {
			continue
		}
		for key, origin := range table().header(name).Exports {
			if origin == name {
				exporters[key] = append(exporters[key], name)
			}
		}
	}
	return exporters
})
