// Package settings holds what the user chooses by flags, by prolog-shlsp.toml or in the editor.
// Each source is a Layer, and Combine lays them over the defaults.
package settings

import (
	"maps"
	"slices"

	"prolog-shlsp/domains"
)

// Settings is a complete, valid set of choices.
type Settings struct {
	Domain, Backward, Trees, Dialect string
	// DialectChosen is set if Dialect is the user's choice, and not just the default.
	DialectChosen bool
	// Shapes is "on" or "off".
	Shapes string
	// OmegaBound is the largest count that shlin-omega keeps exact.
	OmegaBound int
	Entries    []string
	Exclude    []string
	Trigger    string
	// Hover is "brief" or "full".
	Hover string
	// Severity maps a diagnostic code to a severity or "off", where the user chose one.
	Severity map[string]string
	// Paths maps a search-path alias to its folders. A relative folder starts at the workspace's root.
	Paths map[string][]string
	// Library is the folder of a Prolog's library, NoLibrary, or "" to look in the usual places.
	Library string
	// IndentWidth is the width of the formatter's indent, or 0 where nobody chose one.
	IndentWidth int
	// IndentStyle is "spaces" or "tabs", or "" where nobody chose.
	IndentStyle string
	// Root is the folder of the prolog-shlsp.toml that was read, or "".
	Root string
	// Nested lists the folders of other projects, which are left out like those of Exclude.
	Nested []string
}

// NoLibrary is the Library that keeps any installed Prolog from being read.
const NoLibrary = "none"

// Choices lists the valid values of a key that takes one of a few words, the default first.
func Choices(key string) []string {
	switch key {
	case "domain":
		return domains.Names()
	case "backward":
		return []string{"match", "mgu"}
	case "trees":
		return []string{"finite", "rational"}
	case "dialect":
		return []string{"swi", "iso", "gnu", "sicstus", "scryer", "ciao"}
	case "shapes":
		return []string{"on", "off"}
	case "indent-style":
		return []string{"spaces", "tabs"}
	case "hover":
		return []string{"brief", "full"}
	case "trigger":
		return []string{"change", "save"}
	case "severity":
		return []string{"error", "warning", "information", "hint", "off"}
	}
	return nil
}

// Default returns the settings of a user who chose nothing.
func Default() Settings {
	return Settings{
		Domain: "shlin2", Backward: "match", Trees: "finite", Shapes: "on", Dialect: "swi", Trigger: "change", Hover: "brief", OmegaBound: 3,
	}
}

// Layer is the valid choices of one source. The zero Layer chooses nothing.
type Layer struct{ chosen Settings }

// Combine lays the layers over the defaults, each over those before it.
func Combine(layers ...Layer) Settings {
	combined := Default()
	for _, layer := range layers {
		combined = combined.With(layer)
	}
	return combined
}

// With returns s with the layer's choices. Lists are replaced; Severity and Paths are merged by key.
func (s Settings) With(layer Layer) Settings {
	chosen := layer.chosen
	override(&s.Domain, chosen.Domain)
	override(&s.Backward, chosen.Backward)
	override(&s.Trees, chosen.Trees)
	override(&s.Shapes, chosen.Shapes)
	override(&s.IndentWidth, chosen.IndentWidth)
	override(&s.IndentStyle, chosen.IndentStyle)
	override(&s.Dialect, chosen.Dialect)
	override(&s.DialectChosen, chosen.Dialect != "")
	override(&s.Trigger, chosen.Trigger)
	override(&s.Hover, chosen.Hover)
	override(&s.Library, chosen.Library)
	override(&s.Root, chosen.Root)
	override(&s.OmegaBound, chosen.OmegaBound)
	if len(chosen.Entries) > 0 {
		s.Entries = slices.Clone(chosen.Entries)
	}
	if len(chosen.Exclude) > 0 {
		s.Exclude = slices.Clone(chosen.Exclude)
	}
	s.Severity = merged(s.Severity, chosen.Severity)
	s.Paths = merged(s.Paths, chosen.Paths)
	return s
}

func override[T comparable](value *T, chosen T) {
	var unset T
	if chosen != unset {
		*value = chosen
	}
}

func merged[V any](under, over map[string]V) map[string]V {
	if len(over) == 0 {
		return under
	}
	all := make(map[string]V, len(under)+len(over))
	maps.Copy(all, under)
	maps.Copy(all, over)
	return all
}
