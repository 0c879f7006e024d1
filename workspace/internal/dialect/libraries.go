package dialect

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A line has a system, a library, and exports of the forms Name/Arity and op(Priority,Type,Name).
//
//go:embed libraries.txt
var librariesTable string

// exportsByLibrary holds the rest of each line, which is only taken apart when it is needed.
var exportsByLibrary = sync.OnceValue(func() map[string]map[syntax.Dialect]string {
	libraries := map[string]map[syntax.Dialect]string{}
	for line := range strings.Lines(librariesTable) {
		system, line, _ := strings.Cut(strings.TrimSpace(line), " ")
		name, exports, _ := strings.Cut(line, " ")
		if d, ok := syntax.DialectNamed(system); ok {
			if libraries[name] == nil {
				libraries[name] = map[syntax.Dialect]string{}
			}
			libraries[name][d] = exports
		}
	}
	return libraries
})

// WithLibrary returns the systems other than SWI-Prolog that come with a library.
func WithLibrary(name string) (systems Set) {
	for d := range exportsByLibrary()[name] {
		systems |= Of(d)
	}
	return systems
}

// IsPack reports whether a name is that of a well-known pack of SWI-Prolog, though it looks like a system's library.
func IsPack(name string) bool {
	return slices.Contains([]string{"reif", "lambda", "clpcd", "options"}, name)
}

// Exports lists what a system's library is known to export.
func Exports(system syntax.Dialect, library string) (keys []program.Key, operators []syntax.Op) {
	for export := range strings.FieldsSeq(exportsByLibrary()[library][system]) {
		if inner, isOperator := strings.CutPrefix(export, "op("); isOperator {
			fields := strings.SplitN(strings.TrimSuffix(inner, ")"), ",", 3)
			priority, _ := strconv.Atoi(fields[0])
			operators = append(operators, syntax.Op{Priority: priority, Type: fields[1], Name: fields[2]})
		} else {
			keys = append(keys, keyOf(export))
		}
	}
	return keys, operators
}
