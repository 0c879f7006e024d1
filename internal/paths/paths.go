// Package paths compares clean, absolute file paths without looking at the disk.
package paths

import (
	"os"
	"strings"
)

// Within reports whether path is folder or lies in it.
func Within(folder, path string) bool {
	rest, ok := strings.CutPrefix(path, folder)
	return ok && folder != "" && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(folder[len(folder)-1]))
}

// PassedOver reports whether a search of a workspace skips a file or folder of that name.
func PassedOver(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }
