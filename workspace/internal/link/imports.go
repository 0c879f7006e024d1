package link

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
)

// Origin is where a name leads: to a unit's own predicate, to a library, or with neither, nowhere.
type Origin struct {
	Unit    *Unit
	Library string
	Key     program.Key
}

// Found reports whether the name leads anywhere.
func (o Origin) Found() bool { return o.Unit != nil || o.Library != "" }

// Defines reports whether a unit has a predicate of its own.
type Defines func(*Unit, program.Key) bool

type visit struct {
	unit *Unit
	key  program.Key
}

type search struct {
	*Graph
	defines Defines
	// visited guards against cycles of imports.
	visited []visit
	// seen takes over once a search of visited would be slow.
	seen map[visit]bool
}

// enter reports whether a visit is the first.
func (s *search) enter(v visit) bool {
	const maxSearched = 16
	switch {
	case slices.Contains(s.visited, v) || s.seen[v]:
		return false
	case len(s.visited) < maxSearched:
		s.visited = append(s.visited, v)
	case s.seen == nil:
		s.seen = map[visit]bool{v: true}
	default:
		s.seen[v] = true
	}
	return true
}

// listPassedOn spares most names the walk along every chain of re-exports.
func (g *Graph) listPassedOn() {
	keys, listed := map[program.Key]bool{}, map[*Unit]bool{}
	for _, unit := range slices.Concat(g.Units, g.Relays) {
		for _, imported := range unit.Imports {
			if !imported.Reexport {
				continue
			}
			if imported.Filter != nil {
				for key := range imported.Filter.Names {
					keys[key] = true
				}
			}
			switch from := imported.Unit; {
			case imported.Header != nil:
				for key := range imported.Header.Exports {
					keys[key] = true
				}
			case from != nil && from.ExportsAll:
				return
			case from != nil && !listed[from]:
				listed[from] = true
				for key := range from.Exports {
					keys[key] = true
				}
			}
		}
	}
	g.passedOn = keys
}

// Imported follows a name through a unit's imports, and those of the exporters.
func (g *Graph) Imported(unit *Unit, key program.Key, defines Defines) Origin {
	s := search{Graph: g, defines: defines}
	return s.imports(unit, key, false)
}

// InLibrary returns the origin of a library's predicate, which may be the workspace's own copy of that library.
func (g *Graph) InLibrary(library string, key program.Key, defines Defines) Origin {
	s := search{Graph: g, defines: defines}
	return s.library(library, key)
}

func (s *search) library(library string, key program.Key) Origin {
	if unit := s.covered[library]; unit != nil {
		if origin := s.inside(unit, key); origin.Found() {
			return origin
		}
	}
	return Origin{Library: library, Key: key}
}

func (s *search) inside(unit *Unit, key program.Key) Origin {
	if s.defines(unit, key) {
		return Origin{Unit: unit, Key: key}
	}
	return s.imports(unit, key, false)
}

func (s *search) imports(unit *Unit, key program.Key, onlyReexports bool) Origin {
	entered := false
	for _, i := range unit.importsFor(key) {
		imported := &unit.Imports[i]
		if onlyReexports && !imported.Reexport {
			continue
		}
		source, named, ok := imported.Filter.Source(key)
		if !ok {
			continue
		}
		if !entered {
			if entered = true; !s.enter(visit{unit, key}) {
				break
			}
		}
		if origin := s.through(imported, source, named); origin.Found() {
			return origin
		}
	}
	return Origin{}
}

func (s *search) through(imported *Import, key program.Key, named bool) Origin {
	switch from, header := imported.Unit, imported.Header; {
	case from != nil && (named || from.Exports[key] || from.ExportsAll):
		origin := s.inside(from, key)
		// Foreign code may define a module's export from anywhere, and the export list vouches for the name.
		if !origin.Found() && from.Exports[key] {
			if _, autoloaded := s.Library.Autoload(key); !autoloaded {
				return Origin{Library: "module " + from.Name, Key: key}
			}
		}
		return origin
	case from != nil && s.passedOn != nil && !s.passedOn[key]:
	case from != nil:
		return s.imports(from, key, true)
	case header != nil && header.Exports[key] != "":
		return s.library(header.Exports[key], key)
	case header != nil && named:
		return Origin{Library: header.Name, Key: key}
	case named && imported.Spec.Alias == "library":
		return Origin{Library: imported.Spec.Path, Key: key}
	case named:
		// The file is missing, but the import list vouches for the name.
		return Origin{Library: "file " + imported.Spec.String(), Key: key}
	}
	return Origin{}
}
