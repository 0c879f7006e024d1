// Package checks turns the facts of an analysis into diagnostics. Each diagnostic code has a file.
package checks

import (
	"cmp"
	"context"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/settings"
)

// Checker finds diagnostics.
type Checker struct{}

// New returns a Checker that has seen nothing.
func New() *Checker { return &Checker{} }

// Check returns the sorted diagnostics of each workspace file that has any, by path.
func (c *Checker) Check(ctx context.Context, result *facts.Result, chosen settings.Settings) (map[string][]diagnostic.Diagnostic, error) {
	byPath := map[string][]diagnostic.Diagnostic{}
	for _, file := range result.Program.Files() {
		for _, found := range append(fileRefused(file), syntaxErrors(file)...) {
			if chosen.Severity[found.Code] != "off" {
				byPath[file.Path] = append(byPath[file.Path], found)
			}
		}
		slices.SortStableFunc(byPath[file.Path], func(a, b diagnostic.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	}
	return byPath, ctx.Err()
}
