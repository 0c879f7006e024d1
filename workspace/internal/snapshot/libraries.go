package snapshot

import (
	"context"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/link"
)

// Libraries reads the bodies of libraries on demand, each as a snapshot of its own, so that what is
// read depends neither on the workspace nor on the order of the demands. It is safe for concurrent use.
type Libraries struct {
	*library.Library
	// bodies maps a library's name to a func() *Snapshot, and files a path to the *Snapshot that has it.
	bodies, files sync.Map
	facades       sync.Map
}

// A library's modules have IDs that start with bodyPrefix and its name. A facade is the module that
// `lists:Goal` means from outside, in which a name leads to the library and not into it.
const (
	bodyPrefix   = "library "
	facadePrefix = "exports of "
	nameEnd      = ": "
)

// NewLibraries returns a cache for the libraries of l.
func NewLibraries(l *library.Library) *Libraries { return &Libraries{Library: l} }

// body returns nil for a library that is not on disk.
func (l *Libraries) body(name string) *Snapshot {
	read, ok := l.bodies.Load(name)
	if !ok {
		read, _ = l.bodies.LoadOrStore(name, sync.OnceValue(func() *Snapshot { return l.read(name) }))
	}
	return read.(func() *Snapshot)()
}

func (l *Libraries) read(name string) *Snapshot {
	path := l.Path(name)
	if path == "" {
		return nil
	}
	// Without cancellation neither step can fail.
	ctx, store, prefix := context.Background(), disk.NewStore(), bodyPrefix+name+nameEnd
	graph, _ := link.Link(ctx, link.Input{
		Store: store, Library: l.Library, Requested: []string{path}, Covered: map[string]bool{store.Stat(path).Real: true},
		Base: l.Home, Prefix: prefix,
	})
	body, _ := New(ctx, Input{Graph: graph, Store: store, Libraries: l, prefix: prefix}, nil)
	for _, file := range body.files {
		file.Requested = false
		l.files.LoadOrStore(file.Path, body)
	}
	return body
}

func (l *Libraries) owning(id program.ModuleID) *Snapshot {
	rest, ok := strings.CutPrefix(string(id), bodyPrefix)
	if !ok {
		return nil
	}
	name, _, _ := strings.Cut(rest, nameEnd)
	return l.body(name)
}

func (l *Libraries) holding(path string) *Snapshot {
	if l == nil {
		return nil
	}
	body, _ := l.files.Load(path)
	snapshot, _ := body.(*Snapshot)
	return snapshot
}

// inside finds what a name means in a library's own module.
func (l *Libraries) inside(name string, key program.Key) program.Resolution {
	if body := l.body(name); body != nil {
		if modules := body.ModulesOf(l.Path(name)); len(modules) > 0 {
			return body.inModule(modules[0].ID, key)
		}
	}
	return program.Resolution{}
}

func (l *Libraries) facade(header *library.Header) *program.Module {
	module, ok := l.facades.Load(header.Name)
	if !ok {
		module, _ = l.facades.LoadOrStore(header.Name, &program.Module{
			ID: program.ModuleID(facadePrefix + header.Name), Name: header.Module, Library: true,
			Incomplete: header.Partial || l.Path(header.Name) == "",
		})
	}
	return module.(*program.Module)
}

func (l *Libraries) facadeHeader(id program.ModuleID) *library.Header {
	if name, ok := strings.CutPrefix(string(id), facadePrefix); ok {
		return l.Header(name)
	}
	return nil
}

// resolve finds what `Module:Goal` means for a library's module. Only a private predicate needs its source.
func (l *Libraries) resolve(header *library.Header, key program.Key) program.Resolution {
	if origin := header.Exports[key]; origin != "" {
		return program.Resolution{Library: origin, Key: key}
	}
	if builtin := builtins.Lookup(key.Name, key.Arity); builtin != nil && builtin.Protected {
		return program.Resolution{}
	}
	r := l.inside(header.Name, key)
	if r.Predicate != nil {
		return program.Resolution{Library: header.Name, Key: key}
	}
	if name, ok := l.Autoload(key); ok && !found(r) {
		return program.Resolution{Library: name, Key: key}
	}
	return r
}
