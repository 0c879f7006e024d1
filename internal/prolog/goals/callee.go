package goals

import (
	"cmp"
	"path"
	"sync"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
)

// Callee is what a name and arity mean in a module. At most one of Predicate and Builtin is set.
type Callee struct {
	// Predicate is the source, in the workspace or, if Library is set, in a library on disk.
	Predicate *program.Predicate
	Builtin   *builtins.Builtin
	// Library names the library that the module imports or autoloads it from.
	Library string
}

// Known reports whether the name means anything.
func (c Callee) Known() bool { return c != Callee{} }

// Specifier returns the meta_predicate specifier that is declared for an argument, or "".
func (c Callee) Specifier(position int) string {
	switch {
	case c.Builtin != nil && position < len(c.Builtin.Arguments):
		return c.Builtin.Arguments[position].Meta
	case c.Predicate != nil && position < len(c.Predicate.Meta):
		return c.Predicate.Meta[position]
	}
	return ""
}

// ExtraArguments tells whether a meta_predicate specifier is that of a goal, and how many arguments it adds.
func ExtraArguments(specifier string) (count int, isGoal bool) {
	switch {
	case specifier == "^":
		return 0, true
	case specifier == "//":
		return 2, true
	case len(specifier) == 1 && '0' <= specifier[0] && specifier[0] <= '9':
		return int(specifier[0] - '0'), true
	}
	return 0, false
}

// Resolve finds what key means in a module, which is "" if it is not known.
func Resolve(p program.Program, module program.ModuleID, key program.Key) Callee {
	builtin := builtins.Lookup(key.Name, key.Arity)
	if module == "" || builtin != nil && builtin.Protected {
		return Callee{Builtin: builtin}
	}
	found := p.Resolve(module, key)
	if found.Predicate != nil {
		// A library's own calls use the model too, which is more precise than code written for speed.
		if builtin != nil {
			if home := p.Module(found.Predicate.Module); home != nil && home.Library && sameLibrary(builtin.Library, home.Name) {
				return Callee{Builtin: builtin}
			}
		}
		return Callee{Predicate: found.Predicate}
	}
	if found.Library == "" {
		if builtin == nil {
			return Callee{Library: builtins.Autoloaded(key.Name, key.Arity)}
		}
		return Callee{Builtin: builtin}
	}
	callee := Callee{Library: found.Library}
	builtin = builtins.Lookup(found.Key.Name, found.Key.Arity)
	if builtin != nil && builtin.Dialects == nil && sameLibrary(cmp.Or(builtin.Library, found.Library), found.Library) {
		callee.Builtin = builtin
	} else if callee.Predicate = p.LibraryPredicate(found); callee.Predicate == nil && builtin != nil && builtin.Dialects != nil {
		callee.Builtin = builtin
	}
	return callee
}

func sameLibrary(modelled, found string) bool {
	modelled, found = path.Base(modelled), path.Base(found)
	return modelled == found || modelled == "clpfd" && found == "clpz"
}

// Names is all that a tree depends on besides its clause, so that a cache can note the answers.
type Names interface {
	Resolve(module program.ModuleID, key program.Key) Callee
	// Qualified is program.Program's.
	Qualified(from program.ModuleID, name string) program.ModuleID
	// Use tells how a predicate with no meta_predicate declaration runs an argument.
	Use(p *program.Predicate, position int) Use
}

// In returns the names of a program. They are safe for concurrent use.
func In(p program.Program) Names { return new(Cache).In(p) }

// Cache keeps what was inferred of one state of a program for the next. The zero value is ready.
type Cache struct {
	uses sync.Map // program.ModuleID → *Uses
}

// In returns the names of a program. They are safe for concurrent use.
func (c *Cache) In(p program.Program) Names { return &programNames{p, c} }

// Forget frees what is known of a module that is gone.
func (c *Cache) Forget(module program.ModuleID) { c.uses.Delete(module) }

type programNames struct {
	program program.Program
	*Cache
}

func (n *programNames) Resolve(module program.ModuleID, key program.Key) Callee {
	return Resolve(n.program, module, key)
}

func (n *programNames) Qualified(from program.ModuleID, name string) program.ModuleID {
	return n.program.Qualified(from, name)
}

func (n *programNames) Use(p *program.Predicate, position int) Use {
	uses, known := n.uses.Load(p.Module)
	if !known {
		uses, _ = n.uses.LoadOrStore(p.Module, new(Uses))
	}
	return uses.(*Uses).Of(n.program.Module(p.Module), p.Key, position)
}
