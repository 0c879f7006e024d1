package link

import (
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/workspace/internal/outline"
)

// Target is the file or the library that a load names. It is zero if that was not found.
type Target struct{ Path, Library string }

// Target returns what a name stands for in the loads of the file from.
func (g *Graph) Target(from string, spec outline.Spec) Target { return g.targets[named{from, spec}] }

type named struct {
	from string
	spec outline.Spec
}

// allTargets also looks at the loads under a false condition, which an editor must keep right as well.
func (l *linker) allTargets() map[named]Target {
	targets := map[named]Target{}
	for path := range l.plans {
		steps := l.source(path).Outline.Steps
		for i := range steps {
			step := &steps[i]
			if step.Kind != outline.Load {
				continue
			}
			found := l.find(path, step.Spec)
			if step.OrLibrary && found == (target{}) {
				found = l.find(path, outline.Spec{Alias: "library", Path: step.Spec.Path})
			}
			if found.header != nil {
				targets[named{path, step.Spec}] = Target{Library: found.header.Name}
			} else if found.path != "" {
				targets[named{path, step.Spec}] = Target{Path: found.path}
			}
		}
	}
	return targets
}

// Aliases gives the folders of each search path.
func (g *Graph) Aliases() map[string][]string { return g.aliases }

// allAliases adds to the declared search paths those that were guessed well enough to find a file.
func (l *linker) allAliases(targets map[named]Target) map[string][]string {
	aliases := map[string][]string{"library": slices.Clone(l.Packs)}
	for alias := range l.declared {
		aliases[alias] = append(aliases[alias], l.foldersOf(alias)...)
	}
	for load, target := range targets {
		if at := strings.LastIndex(target.Path, filepath.FromSlash("/"+load.spec.Path)); load.spec.Alias != "" && at > 0 {
			aliases[load.spec.Alias] = append(aliases[load.spec.Alias], target.Path[:at])
		}
	}
	for alias, folders := range aliases {
		slices.Sort(folders)
		aliases[alias] = slices.Compact(folders)
	}
	return aliases
}
