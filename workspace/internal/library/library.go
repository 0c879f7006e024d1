// Package library knows what SWI-Prolog's libraries export: from their source where one is on disk,
// and otherwise from a table in the binary. A library's name is what library(Name) takes, as "dcg/basics".
package library

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/disk"
)

// Library is safe for concurrent use. It takes what is on disk not to change.
type Library struct {
	// Home is the library's folder without links, or "" if none is on disk.
	Home string
	// folders lists where library(Name) is looked for.
	folders  []string
	autoload func() map[program.Key]string

	mutex   sync.Mutex
	paths   map[string]string
	headers map[string]*Header
}

// Open returns the library in a folder, or only the binary's table if home is "" or is not there.
func Open(home string) *Library {
	l := &Library{paths: map[string]string{}, headers: map[string]*Header{}}
	l.autoload = sync.OnceValue(l.readIndexes)
	if real, err := filepath.EvalSymlinks(home); home != "" && err == nil {
		l.Home = real
		// From version 9.2 on, each package has a folder under ext.
		packages, _ := os.ReadDir(filepath.Join(real, "ext"))
		for _, entry := range packages {
			l.folders = append(l.folders, filepath.Join(real, "ext", entry.Name()))
		}
		l.folders = append(l.folders, filepath.Join(real, "clp"), real)
	}
	return l
}

// Path returns the source of a library, or "" if it is not on disk.
func (l *Library) Path(name string) string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.path(name)
}

func (l *Library) path(name string) string {
	found, ok := l.paths[name]
	if ok {
		return found
	}
	for _, folder := range l.folders {
		if candidate := filepath.Join(folder, strings.TrimSuffix(name, ".pl")+".pl"); isFile(candidate) {
			found = candidate
		}
	}
	l.paths[name] = found
	return found
}

// NameOf returns the name of the library whose source has that path without links.
func (l *Library) NameOf(real string) (string, bool) {
	for _, folder := range l.folders {
		if disk.Within(folder, real) && real != folder {
			return strings.TrimSuffix(filepath.ToSlash(real[len(folder)+1:]), ".pl"), true
		}
	}
	return "", false
}

// Autoload returns the library that is loaded when an undefined predicate is called.
func (l *Library) Autoload(key program.Key) (string, bool) {
	name, ok := l.autoload()[key]
	return name, ok
}

// OfModule returns the library that defines a module, or nil.
func (l *Library) OfModule(module string) *Header {
	name, ok := table().byModule[module]
	if !ok {
		name = module
	}
	if path.Base(module) != module {
		return nil
	}
	if header := l.Header(name); header != nil && header.Module == module {
		return header
	}
	return nil
}

func (l *Library) readIndexes() map[program.Key]string {
	index := map[program.Key]string{}
	for _, folder := range l.folders {
		if folder == filepath.Join(l.Home, "clp") {
			continue
		}
		for line := range strings.Lines(disk.Read(filepath.Join(folder, "INDEX.pl")).Text) {
			if key, name, ok := indexEntry(line); ok && index[key] == "" {
				index[key] = name
			}
		}
	}
	if len(index) == 0 {
		index = autoloadedIn(table().byName)
	}
	for key, name := range autoloadedIn(table().later) {
		index[key] = cmp.Or(index[key], name)
	}
	return index
}

// indexEntry reads `index((Name), Arity, Module, File).`, or `index(Head, Module, File).` of later versions.
// These lines are regular enough to be split, which keeps the reader off the path of every start.
func indexEntry(line string) (key program.Key, name string, ok bool) {
	line, ok = strings.CutPrefix(strings.TrimSuffix(strings.TrimSpace(line), ")."), "index(")
	fields := strings.Split(line, ", ")
	if !ok || len(fields) < 3 {
		return key, "", false
	}
	name, head := unquote(fields[len(fields)-1]), strings.Join(fields[:len(fields)-2], ", ")
	if arity, err := strconv.Atoi(fields[len(fields)-3]); err == nil && len(fields) == 4 {
		return program.Key{Name: unquote(strings.TrimSuffix(strings.TrimPrefix(fields[0], "("), ")")), Arity: arity}, name, true
	}
	key, ok = headKey(head)
	return key, name, ok
}

func unquote(atom string) string {
	if len(atom) > 1 && atom[0] == '\'' {
		return atom[1 : len(atom)-1]
	}
	return atom
}
