package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
)

// sources records the files and predicates that a unit has read.
type sources struct {
	files      map[string]*program.File
	predicates map[program.ModuleID]map[program.Key]uint64
}

func newSources() sources {
	return sources{map[string]*program.File{}, map[program.ModuleID]map[program.Key]uint64{}}
}

func (s sources) file(p program.Program, path string) *program.File {
	file, ok := s.files[path]
	if !ok {
		file = p.File(path)
		s.files[path] = file
	}
	return file
}

func (s sources) predicate(p program.Program, id program.PredicateID) *program.Predicate {
	if s.predicates[id.Module] == nil {
		s.predicates[id.Module] = map[program.Key]uint64{}
	}
	predicate := predicateIn(p, id)
	s.predicates[id.Module][id.Key] = hashOf(predicate)
	return predicate
}

// hasChangedIn reports whether a predicate that was read in one of the modules differs in p.
func (s sources) hasChangedIn(p program.Program, modules []program.ModuleID) bool {
	for _, module := range modules {
		for key, hash := range s.predicates[module] {
			if hashOf(predicateIn(p, program.PredicateID{Module: module, Key: key})) != hash {
				return true
			}
		}
	}
	return false
}

func predicateIn(p program.Program, id program.PredicateID) *program.Predicate {
	if module := p.Module(id.Module); module != nil {
		return module.ByKey[id.Key]
	}
	return nil
}

func hashOf(predicate *program.Predicate) uint64 {
	if predicate == nil {
		return 0
	}
	return predicate.Hash
}

func hasAny[K comparable, V any](m map[K]V, keys []K) bool {
	return slices.ContainsFunc(keys, func(key K) bool {
		_, has := m[key]
		return has
	})
}

// differing lists the keys of what is in only one of two lists. It is quick if little has moved.
func differing[T, K comparable](old, now []T, key func(T) K) (keys []K) {
	if len(old) == len(now) {
		for i := range old {
			if old[i] != now[i] {
				keys = append(keys, key(old[i]), key(now[i]))
			}
		}
		return slices.Compact(keys)
	}
	count := map[T]int{}
	both := slices.Concat(old, now)
	for _, item := range both {
		count[item]++
	}
	for _, item := range both {
		if count[item] == 1 {
			keys = append(keys, key(item))
		}
	}
	return keys
}

// update marks each unit that has read something which differs in p. The marks outlast a cancelled check.
func (c *Checker) update(p program.Program) {
	files, modules := p.Files(), p.Modules()
	paths := differing(c.lastFiles, files, func(f *program.File) string { return f.Path })
	ids := differing(c.lastModules, modules, func(m *program.Module) program.ModuleID { return m.ID })
	c.lastFiles, c.lastModules = files, modules
	if paths == nil && ids == nil {
		return
	}

	for _, path := range paths {
		if _, present := slices.BinarySearchFunc(files, path, func(f *program.File, path string) int { return strings.Compare(f.Path, path) }); !present {
			delete(c.files, path)
		}
	}
	var newModes []program.ModuleID
	for _, id := range ids {
		u, module, modes := c.modules[id], p.Module(id), c.modesOf(id)
		switch {
		case module == nil || module.Library:
			delete(c.modules, id)
			c.uses.Forget(id)
		case u == nil:
			u = &moduleUnit{names: newNames()}
			c.modules[id] = u
			fallthrough
		case u.module != module:
			u.replace(module)
		}
		if c.modesOf(id) != modes || u == nil || c.modules[id] == nil {
			newModes = append(newModes, id)
		}
	}
	if len(c.units) != len(modules) || !slices.EqualFunc(c.units, modules, func(u *moduleUnit, m *program.Module) bool { return u.module == m }) {
		c.units = c.units[:0]
		for _, module := range modules {
			c.units = append(c.units, c.modules[module.ID])
		}
	}
	var faces uint64
	for _, u := range c.units {
		faces += u.face
	}
	for _, u := range c.units {
		u.suspect = u.suspect || faces != c.faces
		if u.names.follow(c.resolver(p), ids) || u.calls != nil && hasAny(u.read.files, paths) {
			u.calls = nil
		}
	}
	c.faces = faces

	// A result may cover only the open files, so a reach's unit stays for as long as its module does.
	for id, u := range c.reaches {
		u.outdated = u.outdated || hasAny(u.read.files, paths) || u.read.hasChangedIn(p, ids) || hasAny(u.visited, newModes)
		if slices.Contains(ids, id) && c.modules[id] == nil {
			c.traces.release(u.records)
			delete(c.reaches, id)
		}
	}
}
