package link

import "prolog-shlsp/workspace/internal/outline"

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
