package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A root is a path that the user gave.
type root struct {
	given, absolute string
	isFolder        bool
}

type roots []root

// findRoots leaves out the paths that are neither there nor given a text, with an error for each.
func findRoots(paths []string, texts map[string]string) (found roots, missing []error) {
	for _, path := range slices.Concat(paths, slices.Sorted(maps.Keys(texts))) {
		absolute, err := filepath.Abs(path)
		var info fs.FileInfo
		if _, hasText := texts[path]; err == nil && (!hasText || path == "") {
			info, err = os.Stat(path)
		}
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		if err != nil {
			missing = append(missing, fmt.Errorf("%s: %w", cmp.Or(path, `""`), err))
		} else {
			found = append(found, root{path, absolute, info != nil && info.IsDir()})
		}
	}
	return found, missing
}

func (rs roots) absolute() (paths []string) {
	for _, r := range rs {
		paths = append(paths, r.absolute)
	}
	return paths
}

func isSeparator(r rune) bool { return r == '/' || r == filepath.Separator }

// show spells a path as the user did. A file that was only loaded is spelled from the folder of a given path.
func (rs roots) show(path string) string {
	for _, r := range rs {
		if r.absolute == path {
			return r.given
		}
	}
	for _, r := range rs {
		if rest, err := filepath.Rel(r.absolute, path); err == nil && r.isFolder && filepath.IsLocal(rest) {
			if r.given == "." {
				return rest
			}
			return strings.TrimRightFunc(r.given, isSeparator) + string(filepath.Separator) + rest
		}
	}
	if len(rs) > 0 && !filepath.IsAbs(rs[0].given) {
		if rest, err := filepath.Rel(rs[0].absolute, path); err == nil {
			if relative := filepath.Join(rs[0].given, rest); len(relative) < len(path) {
				return relative
			}
		}
	}
	return path
}
