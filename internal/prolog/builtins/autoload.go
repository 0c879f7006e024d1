package builtins

import (
	_ "embed"
	"iter"
	"strconv"
	"strings"
	"sync"
)

// autoloadTable has a line for each library of SWI-Prolog 9.0: its name, and what it offers for autoloading.
// The graphics library, pce, is an optional part of it.
//
//go:embed autoload.txt
var autoloadTable string

type nameAndArity struct {
	name  string
	arity int
}

var autoloaded = sync.OnceValue(func() map[nameAndArity]string {
	libraries := make(map[nameAndArity]string, strings.Count(autoloadTable, " "))
	for line := range strings.Lines(autoloadTable) {
		library, indicators, _ := strings.Cut(line, " ")
		for indicator := range strings.FieldsSeq(indicators) {
			slash := strings.LastIndexByte(indicator, '/')
			if arity, err := strconv.Atoi(indicator[slash+1:]); err == nil && slash > 0 {
				libraries[nameAndArity{indicator[:slash], arity}] = library
			}
		}
	}
	return libraries
})

// Autoloaded returns the library from which SWI-Prolog loads a predicate on its first call, or "".
// It knows more predicates than Lookup does, but only their names.
func Autoloaded(name string, arity int) string { return autoloaded()[nameAndArity{name, arity}] }

// AllAutoloaded yields the name and arity of each predicate that Autoloaded knows, in no fixed order.
func AllAutoloaded() iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for predicate := range autoloaded() {
			if !yield(predicate.name, predicate.arity) {
				return
			}
		}
	}
}
