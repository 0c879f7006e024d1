// Package settings holds what the user chooses by flags, by prolog-shlsp.toml or in the editor.
package settings

// Settings is a complete, valid set of choices.
type Settings struct {
	Domain, Backward, Trees, Dialect string
	// OmegaBound is the largest count that shlin-omega keeps exact.
	OmegaBound int
	Entries    []string
	Exclude    []string
	Trigger    string
	// Severity maps a diagnostic code to a severity or "off", where the user chose one.
	Severity map[string]string
}
