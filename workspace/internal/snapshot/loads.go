package snapshot

import (
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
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
		sentence := file.DirectiveOf(i)
		if step.Kind != outline.Load || step.Spec.Path == "" || sentence == nil {
			continue
		}
		if spec := step.Spec.WrittenIn(sentence.Term, taken); spec != nil {
			target := s.graph.Target(path, step.Spec)
			loads = append(loads, program.Load{
				Spec: spec, Alias: step.Spec.Alias, Name: step.Spec.Path, Path: target.Path, Library: target.Library, Sentence: sentence,
			})
		}
	}
	return loads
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
	return slices.SortedFunc(maps.Keys(header.Exports), program.Key.Compare)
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

// HostMayDefine implements program.Loader.
func (s *Snapshot) HostMayDefine(path, name string) bool {
	i, ok := s.fileIndex[path]
	return ok && s.hosts != nil && s.graph.Plans[i].Top != "" && s.hosts.Names(s.graph.Plans[i].Top)[name]
}

// ForeignExporter implements program.Loader.
func (s *Snapshot) ForeignExporter(library string, key program.Key) string {
	for d := range dialect.WithLibrary(library).Members() {
		if keys, _ := dialect.Exports(d, library); slices.Contains(keys, key) {
			return d.String()
		}
	}
	return ""
}

// Exporters implements program.Loader.
func (s *Snapshot) Exporters() map[program.Key][]string { return library.Exporters() }
