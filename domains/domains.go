// Package domains provides the sharing domains by name. docs/theory.md describes them.
package domains

import (
	"cmp"
	"fmt"
	"strings"

	"prolog-shlsp/domains/internal/sharing"
	"prolog-shlsp/internal/abstract"
)

// Options holds the choices that are made beside the domain's name.
type Options struct {
	// Rational keeps the results true for runs that build cyclic terms.
	Rational bool
	// Bound is the largest count that shlin-omega keeps exact, from 1 to 15. Zero means 3.
	Bound int
}

const defaultBound = 3

var kinds = []sharing.Kind{sharing.ShLin2, sharing.ShLinOmega, sharing.ShLin, sharing.Sharing}

// Names lists the domains, the default first.
func Names() []string {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = kind.String()
	}
	return names
}

// New returns the domain of that name.
func New(name string, options Options) (abstract.Domain, error) {
	for _, kind := range kinds {
		if kind.String() != name {
			continue
		}
		bound := cmp.Or(options.Bound, defaultBound)
		if kind == sharing.ShLinOmega && (bound < 1 || bound > sharing.MaxBound) {
			return nil, fmt.Errorf("the bound of %s must be from 1 to %d, not %d", name, sharing.MaxBound, bound)
		}
		return sharing.Domain{Kind: kind, Rational: options.Rational, Bound: bound, Budget: sharing.DefaultBudget}, nil
	}
	return nil, fmt.Errorf("unknown domain %q: the domains are %s", name, strings.Join(Names(), ", "))
}
