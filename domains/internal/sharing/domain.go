// Package sharing implements the four sharing domains over one representation of groups.
// They differ only in how much of a group's counts they keep. The names follow docs/theory.md.
package sharing

import "prolog-shlsp/internal/abstract"

// Kind tells how much a domain knows about counts.
type Kind uint8

// The kinds, from the most detailed to the least.
const (
	ShLinOmega Kind = iota
	ShLin2
	ShLin
	Sharing
)

func (k Kind) String() string {
	return [...]string{"shlin-omega", "shlin2", "shlin", "sharing"}[k]
}

// Budget bounds the work of one step: a binding, a matching or a join.
type Budget struct {
	// Groups is how many groups a closure may hold, and a state beyond two for each variable.
	Groups int
	// Work is how many sums a step may form.
	Work int
	// Generators is how many generators a clique may have beyond one for each variable.
	Generators int
	// Expand is the largest number of generators for which a clique is written out as groups. At least 1.
	Expand int
}

// DefaultBudget is the budget of the product.
var DefaultBudget = Budget{Groups: 128, Work: 4096, Generators: 64, Expand: 3}

// Domain is one of the sharing domains.
type Domain struct {
	Kind     Kind
	Rational bool
	// Bound is the largest exact count of ShLinOmega, at most MaxBound.
	Bound  int
	Budget Budget
}

// Name returns the name by which users choose the domain.
func (d Domain) Name() string { return d.Kind.String() }

// Operators returns operators for one goroutine.
func (d Domain) Operators() abstract.Operators {
	if d.Kind != ShLinOmega {
		d.Bound = 1
	}
	return &dispatcher{domain: d}
}
