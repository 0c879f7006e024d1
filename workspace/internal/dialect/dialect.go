// Package dialect knows what sets the Prolog systems apart, beyond their syntax: their libraries, and the signs by
// which a program shows its system.
package dialect

import (
	"iter"

	"prolog-shlsp/internal/prolog/syntax"
)

// Set is a set of dialects.
type Set uint8

// byLikelihood has the dialects in the order in which one is chosen where the signs allow several.
var byLikelihood = [...]syntax.Dialect{syntax.SWI, syntax.SICStus, syntax.Scryer, syntax.Ciao, syntax.GNU, syntax.ISO}

// All has every dialect.
var All = Of(byLikelihood[:]...)

// Of returns the set of some dialects.
func Of(dialects ...syntax.Dialect) (s Set) {
	for _, d := range dialects {
		s |= 1 << d
	}
	return s
}

// Has reports whether d is in the set.
func (s Set) Has(d syntax.Dialect) bool { return s&(1<<d) != 0 }

// Members yields the dialects of the set, the likeliest first.
func (s Set) Members() iter.Seq[syntax.Dialect] {
	return func(yield func(syntax.Dialect) bool) {
		for _, d := range byLikelihood {
			if s.Has(d) && !yield(d) {
				return
			}
		}
	}
}

// Likeliest returns the first of the Members, or SWI if there is none.
func (s Set) Likeliest() syntax.Dialect {
	for d := range s.Members() {
		return d
	}
	return syntax.SWI
}

// SystemName returns what a system calls itself in its flag `dialect`.
func SystemName(d syntax.Dialect) string {
	if d == syntax.GNU {
		return "gprolog"
	}
	return d.String()
}
