package builtins

import (
	"embed"
	"fmt"
	"io/fs"
	"sync"
)

//go:embed tables/*.txt
var tables embed.FS

type catalogue struct {
	all    []*Builtin
	byName map[string][]*Builtin
}

var loaded = sync.OnceValue(func() *catalogue {
	c, err := load(tables)
	if err != nil {
		panic(err) // The tables are part of the binary, and a test reads them all.
	}
	return c
})

// Lookup returns the predicate with that name and arity, or nil.
func Lookup(name string, arity int) *Builtin {
	for _, b := range Named(name) {
		if len(b.Arguments) == arity {
			return b
		}
	}
	return nil
}

// Named lists the predicates with that name, by arity. The caller must not change the list.
func Named(name string) []*Builtin { return loaded().byName[name] }

// All lists the whole catalogue, in a fixed order. The caller must not change the list.
func All() []*Builtin { return loaded().all }

func load(files fs.FS) (*catalogue, error) {
	paths, err := fs.Glob(files, "tables/*.txt")
	if err != nil {
		return nil, err
	}
	c := &catalogue{}
	for _, path := range paths {
		text, err := fs.ReadFile(files, path)
		if err != nil {
			return nil, err
		}
		if c.all, err = appendTable(c.all, string(text)); err != nil {
			return nil, fmt.Errorf("%s:%w", path, err)
		}
	}
	c.byName = make(map[string][]*Builtin, len(c.all))
	for _, b := range c.all {
		if err := c.index(b); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *catalogue) index(b *Builtin) error {
	named := append(c.byName[b.Name], b)
	for i := len(named) - 1; i > 0 && len(named[i-1].Arguments) >= len(b.Arguments); i-- {
		if len(named[i-1].Arguments) == len(b.Arguments) {
			return fmt.Errorf("%s/%d has two lines", b.Name, len(b.Arguments))
		}
		named[i-1], named[i] = b, named[i-1]
	}
	c.byName[b.Name] = named
	return nil
}
