// Package disk is the workspace's view of files: unsaved buffers over a cache of what the disk holds.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/outline"
)

// MaxFileSize is the size in bytes of the largest file that is read.
const MaxFileSize = 64 << 20

// Source is the immutable content of a file or buffer.
type Source struct {
	Path, Text string
	// Refusal says why there is no Text.
	Refusal string
	// Foreign is set for another language that uses one of Prolog's endings.
	Foreign bool
	// Outline is empty if the file is refused or foreign.
	Outline *outline.Outline
}

// Fingerprint covers all that linking knows of a source.
func (s *Source) Fingerprint() digest.Sum { return s.Outline.Hash.Bools(s.Refusal != "", s.Foreign) }

// stamp tells cheaply whether a file may have changed.
type stamp struct {
	size     int64
	modified time.Time
	mode     fs.FileMode
}

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime(), info.Mode()} }

// Read reads a file without any cache.
func Read(path string) *Source {
	source, _ := read(path)
	return source
}

// buffers holds room for a file's bytes, which are of no use once they are decoded.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

const maxKeptBuffer = 1 << 20

func read(path string) (*Source, stamp) {
	info, err := os.Stat(path)
	if err != nil {
		return unreadable(path, err), stamp{}
	}
	if !info.Mode().IsRegular() {
		return Refused(path, "it is not an ordinary file"), stampOf(info)
	}
	if info.Size() > MaxFileSize {
		return tooLarge(path), stampOf(info)
	}
	file, err := os.Open(path)
	if err != nil {
		return unreadable(path, err), stampOf(info)
	}
	defer file.Close()
	buffer := buffers.Get().(*[]byte)
	data := slices.Grow((*buffer)[:0], int(info.Size()))[:info.Size()]
	if cap(data) <= maxKeptBuffer {
		*buffer = data
	}
	defer buffers.Put(buffer)
	size, err := io.ReadFull(file, data)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return unreadable(path, err), stampOf(info)
	}
	text, err := syntax.Decode(data[:size])
	if err != nil {
		return Refused(path, err.Error()), stampOf(info)
	}
	return fromText(path, text), stampOf(info)
}

// Fault is the refusal of a file whose reading panicked, so that a fault of ours costs only that file.
func Fault(cause any) string { return fmt.Sprintf("prolog-shlsp failed while reading it (%v)", cause) }

func fromText(path, text string) (source *Source) {
	defer func() {
		if fault := recover(); fault != nil {
			source = Refused(path, Fault(fault))
		}
	}()
	switch {
	case len(text) > MaxFileSize:
		return tooLarge(path)
	case isForeign(path, text):
		return &Source{Path: path, Text: text, Foreign: true, Outline: &outline.Outline{}}
	}
	return &Source{Path: path, Text: text, Outline: outline.Of(WithLineFeeds(text))}
}

// WithLineFeeds gives a buffer whose lines end with CR alone the usual line breaks, and keeps every offset.
func WithLineFeeds(text string) string {
	if strings.Contains(text, "\n") {
		return text
	}
	return strings.ReplaceAll(text, "\r", "\n")
}

// Refused returns a source that has only the reason why it was not read.
func Refused(path, reason string) *Source {
	return &Source{Path: path, Refusal: reason, Outline: &outline.Outline{}}
}

func tooLarge(path string) *Source {
	return Refused(path, fmt.Sprintf("it is larger than the limit of %d MiB", MaxFileSize>>20))
}

func unreadable(path string, err error) *Source {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return Refused(path, err.Error())
}

// The first line of code of a qmake project, a ProGuard file or an IDL program.
var foreignStart = regexp.MustCompile(`^([A-Z_]+ *\+= |(TEMPLATE|TARGET) *= |-(keep|dont)|(?i:pro) +\w+ *,)`)

func isForeign(path, text string) bool {
	if filepath.Ext(path) == ".pro" {
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' && line[0] != ';' {
				return foreignStart.MatchString(line)
			}
		}
	}
	return syntax.LooksLikePerl(text)
}
