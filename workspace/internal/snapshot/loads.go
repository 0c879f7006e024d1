package snapshot

import (
	"cmp"
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/outline"
)

// Loads implements program.Loader.
func (s *Snapshot) Loads(path string) (loads []program.Load) {
	file := s.file(path)
	if file == nil {
		if body := s.libraries.holding(path); body != nil {
			return body.Loads(path)
		}
		return nil
	}
	taken := map[*syntax.Term]bool{}
	for i, step := range file.Source.Outline.Steps {
		at, found := slices.BinarySearchFunc(file.Sentences, file.Source.Outline.Offsets[i], func(s *syntax.Sentence, start int32) int {
			return cmp.Compare(s.Start, start)
		})
		if step.Kind != outline.Load || step.Spec.Path == "" || !found {
			continue
		}
		if spec := written(file.Sentences[at].Term, step.Spec, taken); spec != nil {
			target := s.graph.Target(path, step.Spec)
			loads = append(loads, program.Load{
				Spec: spec, Alias: step.Spec.Alias, Name: step.Spec.Path, Path: target.Path, Library: target.Library, Sentence: file.Sentences[at],
			})
		}
	}
	return loads
}

// written finds the first term of a directive that spells spec, and is not taken or the name of a module.
func written(directive *syntax.Term, spec outline.Spec, taken map[*syntax.Term]bool) (found *syntax.Term) {
	directive.Walk(func(t *syntax.Term) bool {
		switch {
		case found != nil || taken[t]:
			return false
		case t.Is(":", 2) || t.Is("use_module", 3):
			taken[t.Args[0]] = true
		case t.Is("library", 1) && spec.Alias != "library":
			return false
		case outline.SpecOf(t) == spec:
			found, taken[t] = t, true
		}
		return true
	})
	return found
}

// Libraries implements program.Loader.
func (s *Snapshot) Libraries() []string { return s.libraries.Names() }

// LibraryPath implements program.Loader.
func (s *Snapshot) LibraryPath(name string) string { return s.libraries.Path(name) }

// LibraryExports implements program.Loader.
func (s *Snapshot) LibraryExports(name string) []program.Key {
	header := s.libraries.Header(name)
	if header == nil {
		return nil
	}
	return slices.SortedFunc(maps.Keys(header.Exports), func(a, b program.Key) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Arity, b.Arity))
	})
}

// LibraryOperators implements program.Loader.
func (s *Snapshot) LibraryOperators(name string) (names []string) {
	if header := s.libraries.Header(name); header != nil {
		for _, operator := range header.Operators {
			names = append(names, operator.Name)
		}
	}
	return names
}

// Aliases implements program.Loader.
func (s *Snapshot) Aliases() map[string][]string { return s.graph.Aliases() }

// Exporters implements program.Loader.
func (s *Snapshot) Exporters() map[program.Key][]string { return library.Exporters() }
