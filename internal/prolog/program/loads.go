package program

import "prolog-shlsp/internal/prolog/syntax"

// Loader tells what files load, and what they could load. An editor needs that, and no analysis does.
type Loader interface {
	// Loads lists the files that the directives of a file name, in text order.
	Loads(path string) []Load
	// Libraries lists the names that library(Name) is known to find, in order.
	Libraries() []string
	// LibraryPath returns the source of a library without reading it, or "" if it is not on disk.
	LibraryPath(name string) string
	// LibraryExports lists what a library exports, in order.
	LibraryExports(name string) []Key
	// LibraryOperators lists the names of the operators that a library exports.
	LibraryOperators(name string) []string
	// Aliases gives the folders of each search path, but for Prolog's own library. The caller must not change it.
	Aliases() map[string][]string
	// HostMayDefine reports whether the C, Python or other source in a file's project may define a predicate of that name.
	HostMayDefine(path, name string) bool
	// ForeignExporter names a dialect other than swi in which a library exports key, or is "".
	ForeignExporter(library string, key Key) string
	// Exporters lists SWI-Prolog's libraries that define a predicate, by its key. The caller must not change it.
	Exporters() map[Key][]string
}

// Load is a file's name in a directive. It has a Path or a Library, unless the file was not found.
type Load struct {
	// Spec is the name as it is written: Name, or Alias(Name).
	Spec          *syntax.Term
	Alias, Name   string
	Path, Library string
	// Sentence is the directive.
	Sentence *syntax.Sentence
}
