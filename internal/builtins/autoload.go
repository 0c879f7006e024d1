package builtins

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
)

// autoloadTable has a line for each library of SWI-Prolog 9.0: its name, and what it offers for autoloading.
//
//go:embed autoload.txt
var autoloadTable string

var autoloaded = sync.OnceValue(func() map[string]string {
	libraries := make(map[string]string, strings.Count(autoloadTable, " "))
	for line := range strings.Lines(autoloadTable) {
		library, indicators, _ := strings.Cut(line, " ")
		for indicator := range strings.FieldsSeq(indicators) {
			libraries[indicator] = library
		}
	}
	return libraries
})

// Autoloaded returns the library from which SWI-Prolog loads a predicate on its first call, or "".
// It knows more predicates than Lookup does, but only their names.
func Autoloaded(name string, arity int) string { return autoloaded()[name+"/"+strconv.Itoa(arity)] }
