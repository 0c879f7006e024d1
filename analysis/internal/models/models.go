// Package models holds Prolog clauses for the built-in and library predicates whose meaning a line of
// the catalogue cannot give. They are analysed like a program, and need only put the same variables in
// the same places, the same number of times, as the real predicate does.
package models

import (
	"embed"
	"io/fs"
	"strings"
	"sync"
)

//go:embed *.pl
var files embed.FS

// Flows tells how shapes pass between the arguments of predicates, as facts in SWI-Prolog's syntax.
//
//go:embed flows.txt
var Flows string

// Source returns the text of all models, in SWI-Prolog's syntax.
func Source() string { return source() }

var source = sync.OnceValue(func() string {
	// An embedded file system has no way to fail on its own entries.
	entries, _ := fs.ReadDir(files, ".")
	var all strings.Builder
	for _, entry := range entries {
		text, _ := files.ReadFile(entry.Name())
		all.Write(text)
	}
	return all.String()
})
