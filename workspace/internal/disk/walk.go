package disk

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
)

// MaxFiles is the largest number of files that are taken from a workspace's folders.
const MaxFiles = 50000

// listing holds the names in a folder that can matter, in order. Hidden ones do not.
type listing struct {
	files, folders, links []string
	err                   error
}

func (l listing) equal(other listing) bool {
	return slices.Equal(l.files, other.files) && slices.Equal(l.folders, other.folders) &&
		slices.Equal(l.links, other.links) && (l.err == nil) == (other.err == nil)
}

func list(folder string) (l listing) {
	var entries []fs.DirEntry
	entries, l.err = os.ReadDir(folder)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, "."), name == "node_modules":
		case entry.IsDir():
			l.folders = append(l.folders, name)
		case entry.Type()&fs.ModeSymlink != 0:
			l.links = append(l.links, name)
		case program.HasPrologEnding(name):
			l.files = append(l.files, name)
		}
	}
	return l
}

func (s *Store) list(folder string) listing {
	l, ok := s.folders[folder]
	if !ok {
		l = list(folder)
		s.folders[folder] = l
	}
	return l
}

// FilesIn lists the Prolog files that lie directly in a folder.
func (s *Store) FilesIn(folder string) (paths []string) {
	for _, name := range s.list(folder).files {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

// Found is what a workspace's folders hold.
type Found struct {
	Files []string
	// Refused has the folders that could not be read in full.
	Refused []*Source
}

// Walk finds up to limit Prolog files in and below folders. A file that has several names is listed
// once, by a name without links if it has one.
func (s *Store) Walk(ctx context.Context, folders []string, excluded func(path string) bool, limit int) (Found, error) {
	w := walker{store: s, ctx: ctx, excluded: excluded, limit: limit, seen: map[string]bool{}}
	for _, root := range folders {
		w.visit(root)
		for ; len(w.links) > 0; w.links = w.links[1:] {
			w.visit(w.links[0])
		}
		if len(w.Files) > limit {
			w.Files = w.Files[:limit]
			reason := fmt.Sprintf("it holds more than the limit of %d Prolog files; the rest are left out, so exclude some", limit)
			w.Refused = append(w.Refused, Refused(root, reason))
			break
		}
	}
	return w.Found, ctx.Err()
}

type walker struct {
	Found
	store    *Store
	ctx      context.Context
	excluded func(string) bool
	limit    int
	seen     map[string]bool
	links    []string
}

func (w *walker) visit(path string) {
	if len(w.Files) > w.limit || w.ctx.Err() != nil {
		return
	}
	node := w.store.Stat(path)
	if w.seen[node.Real] || !node.IsFolder && !(node.IsFile && program.HasPrologEnding(path)) {
		return
	}
	w.seen[node.Real] = true
	if node.IsFile {
		w.Files = append(w.Files, path)
		return
	}
	l := w.store.list(path)
	if l.err != nil {
		w.Refused = append(w.Refused, unreadable(path, l.err))
	}
	for _, name := range slices.Concat(l.files, l.folders) {
		if inner := filepath.Join(path, name); !w.excluded(inner) {
			w.visit(inner)
		}
	}
	for _, name := range l.links {
		// A link to a folder above would bring in everything beside the workspace.
		if link := filepath.Join(path, name); !w.excluded(link) && !Within(w.store.Stat(link).Real, node.Real) {
			w.links = append(w.links, link)
		}
	}
}
