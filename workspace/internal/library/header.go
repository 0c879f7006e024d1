package library

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/outline"
	"prolog-shlsp/workspace/internal/terms"
)

// Header is what a library gives to those who load it. It is immutable.
type Header struct {
	Name, Module string
	// Exports maps each predicate to the library that defines it, which differs for a re-export.
	Exports   map[program.Key]string
	Operators []outline.Operator
	// Partial is set if the library may give more than Exports.
	Partial bool
}

// HasName reports whether the library exports a name, at any arity.
func (h *Header) HasName(name string) bool {
	for key := range h.Exports {
		if key.Name == name {
			return true
		}
	}
	return false
}

// Header returns the header of a library, or nil if nothing is known of it.
func (l *Library) Header(name string) *Header {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	name = l.canonical(name)
	header, ok := l.headers[name]
	if !ok {
		header = table().withLater(name, l.read(name, map[string]bool{}))
		l.headers[name] = header
	}
	return header
}

// IsOwn reports whether SWI-Prolog comes with a library.
func (l *Library) IsOwn(name string) bool {
	return l.Path(name) != "" || table().ofSWI[strings.TrimPrefix(strings.TrimSuffix(name, ".pl"), "clp/")]
}

// InSystem returns the header of another system's library, or nil if nothing is known of it. SWI-Prolog's library of
// the same name stands in for what the table lacks.
func (l *Library) InSystem(system syntax.Dialect, name string) *Header {
	similar := l.Header(name)
	if similar == nil && !dialect.WithLibrary(name).Has(system) {
		return nil
	}
	header := &Header{Name: name, Module: path.Base(name), Exports: map[program.Key]string{}, Partial: true}
	keys, operators := dialect.Exports(system, name)
	for _, key := range keys {
		if builtins.Lookup(key.Name, key.Arity) == nil {
			header.Exports[key] = system.String() + "/" + name
		}
	}
	if similar != nil {
		header.Name, header.Module, header.Operators = similar.Name, similar.Module, slices.Clone(similar.Operators)
		maps.Copy(header.Exports, similar.Exports)
	}
	for _, op := range operators {
		header.Operators = append(header.Operators, outline.Operator{Priority: op.Priority, Type: op.Type, Name: op.Name})
	}
	return header
}

func (l *Library) canonical(name string) string {
	name = strings.TrimSuffix(path.Clean(name), ".pl")
	if canonical, ok := l.NameOf(l.path(name)); ok {
		return canonical
	}
	return strings.TrimPrefix(name, "clp/")
}

// read caches nothing, so that a cycle of re-exports gives the same headers in any order.
func (l *Library) read(name string, open map[string]bool) *Header {
	file := l.path(name)
	if file == "" {
		return builtIn(name)
	}
	header := &Header{Name: name, Exports: map[program.Key]string{}}
	if open[name] {
		return header
	}
	open[name] = true
	defer delete(open, name)
	content := disk.Read(file).Outline
	header.Partial = !content.IsModule
	for _, step := range content.Steps {
		switch {
		case step.Kind == outline.Module, step.Kind == outline.Export:
			if header.Module == "" {
				header.Module = step.Name
			}
			header.Operators = append(header.Operators, step.Operators...)
			for _, key := range step.Keys {
				header.Exports[key] = name
			}
		case step.Kind == outline.Declare:
			for _, operator := range step.Operators {
				if operator.Global || !content.IsModule {
					header.Operators = append(header.Operators, operator)
				}
			}
		case step.Kind == outline.Load && step.Reexport:
			header.reexport(l.read(l.reexported(file, step.Spec), open), step.Filter)
		}
	}
	return header
}

func (l *Library) reexported(file string, spec outline.Spec) string {
	if name, ok := l.NameOf(filepath.Join(filepath.Dir(file), spec.Path)); ok && spec.Alias == "" {
		return name
	}
	return l.canonical(spec.Path)
}

func (h *Header) reexport(from *Header, filter *outline.Filter) {
	if from == nil {
		h.Partial = true
		return
	}
	h.Partial = h.Partial || from.Partial
	h.Operators = append(h.Operators, filter.Select(from.Operators)...)
	add := func(key program.Key, origin string) {
		if h.Exports[key] == "" {
			h.Exports[key] = origin
		}
	}
	for key, origin := range from.Exports {
		if source, _, ok := filter.Source(key); ok && source == key {
			add(key, origin)
		}
	}
	if filter != nil {
		for key := range filter.Names {
			add(key, h.Name)
		}
	}
}

// builtIn returns what the binary knows of a library that is not on disk.
func builtIn(name string) *Header {
	header := table().header(name)
	if header != nil && !header.Partial {
		return header
	}
	for _, builtin := range builtins.All() {
		if builtin.Library == name {
			if header == nil {
				header = &Header{Name: name, Module: path.Base(name), Exports: map[program.Key]string{}, Partial: true}
			}
			header.Exports[program.Key{Name: builtin.Name, Arity: len(builtin.Arguments)}] = name
		}
	}
	return header
}

func headKey(text string) (program.Key, bool) {
	read, err := syntax.ReadTerm(text, syntax.Options{})
	if err != nil {
		return program.Key{}, false
	}
	head := read.Term
	for head.Is(":", 1) || head.Is("public", 1) || head.Is("transparent", 1) {
		head = head.Args[0]
	}
	return terms.Key(head), head.Callable() && !head.Is("op", 3)
}
