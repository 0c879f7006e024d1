package disk

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/workspace/internal/parallel"
)

// Store remembers what it saw on disk until told otherwise. It is for one goroutine at a time.
type Store struct {
	overlays map[string]string
	sources  map[string]cached
	nodes    map[string]Node
	folders  map[string]listing
	// Layout grows whenever a file or buffer may have come or gone.
	Layout int
	// edited holds the paths whose content may have changed since TakeEdited.
	edited map[string]bool
}

type cached struct {
	source *Source
	stamp  stamp
	stale  bool
}

// Node is what lies at a path, with links followed.
type Node struct {
	IsFile, IsFolder bool
	// Real is the path without links, the same for every name of one file.
	Real   string
	isLink bool
}

// NewStore returns a store that has seen nothing.
func NewStore() *Store {
	return &Store{
		overlays: map[string]string{}, sources: map[string]cached{}, nodes: map[string]Node{},
		folders: map[string]listing{}, edited: map[string]bool{},
	}
}

// SetOverlay lets text stand for the file at path.
func (s *Store) SetOverlay(path, text string) {
	if _, open := s.overlays[path]; !open {
		s.Layout++
	}
	s.overlays[path] = text
	s.expire(path)
}

// CloseOverlay goes back to what the disk holds at path.
func (s *Store) CloseOverlay(path string) {
	if _, open := s.overlays[path]; open {
		delete(s.overlays, path)
		s.Layout++
		s.Invalidate(path)
	}
}

// Overlays lists the paths of the buffers in order.
func (s *Store) Overlays() []string { return slices.Sorted(maps.Keys(s.overlays)) }

func (s *Store) expire(path string) {
	if old, ok := s.sources[path]; ok {
		old.stale = true
		s.sources[path] = old
		s.edited[path] = true
	}
}

// TakeEdited lists the files, once read, whose content may have changed since the last call.
func (s *Store) TakeEdited() []string {
	edited := slices.Sorted(maps.Keys(s.edited))
	clear(s.edited)
	return edited
}

// Invalidate looks again at a file, or at all that it has seen in a folder.
func (s *Store) Invalidate(path string) {
	// A link changes with no word about it when what it points at comes or goes.
	var moved []string
	for link, node := range s.nodes {
		if node.isLink && followed(link, node) != node {
			moved = append(moved, link)
		}
	}
	for _, changed := range append(moved, path) {
		s.invalidate(changed)
	}
}

func (s *Store) invalidate(path string) {
	real := s.onDisk(path).Real
	affected := func(other string) bool {
		otherReal := s.nodes[other].Real
		return Within(path, other) || Within(real, otherReal) || Within(other, path) || otherReal != "" && Within(otherReal, real)
	}
	for other, old := range s.sources {
		if _, open := s.overlays[other]; open || !affected(other) {
			continue
		}
		// A file that is named is read again, as two saves may have one time stamp.
		if info, err := os.Stat(other); err != nil || s.nodes[other].Real == real || other == path || stampOf(info) != old.stamp {
			s.expire(other)
		}
	}
	for folder, old := range s.folders {
		if affected(folder) {
			if fresh := list(folder); !fresh.equal(old) {
				s.folders[folder] = fresh
				s.Layout++
			}
		}
	}
	old := map[string]Node{}
	for other, node := range s.nodes {
		if affected(other) {
			old[other] = node
		}
	}
	maps.DeleteFunc(s.nodes, func(other string, _ Node) bool { _, ok := old[other]; return ok })
	for other, node := range old {
		if s.onDisk(other) != node {
			s.Layout++
		}
	}
}

// Within reports whether path is folder or lies in it.
func Within(folder, path string) bool {
	rest, ok := strings.CutPrefix(path, folder)
	return ok && folder != "" && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(folder[len(folder)-1]))
}

// Stat tells what lies at path. A buffer counts as a file.
func (s *Store) Stat(path string) Node {
	node := s.onDisk(path)
	if _, open := s.overlays[path]; open {
		node.IsFile, node.IsFolder = true, false
	}
	return node
}

func (s *Store) onDisk(path string) Node {
	if !filepath.IsAbs(path) {
		return Node{Real: path}
	}
	node, ok := s.nodes[path]
	if ok {
		return node
	}
	node.Real = path
	if folder := filepath.Dir(path); folder != path {
		parent := s.onDisk(folder)
		if node.Real = filepath.Join(parent.Real, filepath.Base(path)); !parent.IsFolder {
			s.nodes[path] = node
			return node
		}
	}
	if info, err := os.Lstat(path); err == nil && info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) != 0 {
		node = followed(path, node)
	} else if err == nil {
		node.IsFile, node.IsFolder = !info.IsDir(), info.IsDir()
	}
	s.nodes[path] = node
	return node
}

// followed returns what a link leads to. One that leads nowhere keeps the Real of known.
func followed(link string, known Node) Node {
	node := Node{Real: known.Real, isLink: true}
	if real, err := filepath.EvalSymlinks(link); err == nil {
		node.Real = real
	}
	if info, err := os.Stat(link); err == nil {
		node.IsFile, node.IsFolder = !info.IsDir(), info.IsDir()
	}
	return node
}

// Source returns the content at path. It is the same pointer for as long as the content is the same.
func (s *Store) Source(path string) *Source {
	if !s.isCurrent(path) {
		s.sources[path] = s.fetch(path)
	}
	return s.sources[path].source
}

// Preload reads files on all cores, for Source to return.
func (s *Store) Preload(ctx context.Context, paths []string) error {
	paths = slices.DeleteFunc(slices.Clone(paths), s.isCurrent)
	fetched, err := parallel.Map(ctx, paths, s.fetch)
	for i, path := range paths {
		if fetched[i].source != nil {
			s.sources[path] = fetched[i]
		}
	}
	return err
}

func (s *Store) isCurrent(path string) bool {
	old, ok := s.sources[path]
	return ok && !old.stale
}

func (s *Store) fetch(path string) (fresh cached) {
	if text, open := s.overlays[path]; open {
		fresh.source = fromText(path, text)
	} else {
		fresh.source, fresh.stamp = read(path)
	}
	if old := s.sources[path].source; old != nil && old.Text == fresh.source.Text && old.Refusal == fresh.source.Refusal {
		fresh.source = old
	}
	return fresh
}

// Retain forgets the content of every file but those to keep.
func (s *Store) Retain(keep func(path string) bool) {
	maps.DeleteFunc(s.sources, func(path string, _ cached) bool { return !keep(path) })
}

// ForgetLayout drops what is known of names once there are many, as typing a file's name leaves one for each keystroke.
func (s *Store) ForgetLayout() {
	if len(s.nodes) > 4096+64*len(s.sources) {
		maps.DeleteFunc(s.nodes, func(_ string, node Node) bool { return !node.IsFile && !node.IsFolder })
	}
}
