package link

import (
	"maps"
	"slices"
	"sync"

	"prolog-shlsp/internal/prolog/program"
)

// maxSearchedImports is the number of imports up to which a unit needs no index.
const maxSearchedImports = 32

var firstImports = func() (positions [maxSearchedImports]int) {
	for i := range positions {
		positions[i] = i
	}
	return positions
}()

// importIndex keeps loading linear where one module imports thousands. It is filled on first use.
type importIndex struct {
	once sync.Once
	// byKey lists the imports that name or export a key, and open those that may give any other.
	byKey    map[program.Key][]int
	open     []int
	byModule map[string]*Import
}

func newImportIndex(unit *Unit) *importIndex {
	if len(unit.Imports) <= maxSearchedImports {
		return nil
	}
	return &importIndex{}
}

func (x *importIndex) fill(imports []Import) {
	x.byKey, x.byModule = map[program.Key][]int{}, map[string]*Import{}
	for i := range imports {
		imported := &imports[i]
		if name := imported.moduleName(); x.byModule[name] == nil {
			x.byModule[name] = imported
		}
		var keys []program.Key
		if imported.Filter != nil {
			keys = slices.AppendSeq(keys, maps.Keys(imported.Filter.Names))
		}
		switch from := imported.Unit; {
		case !imported.Filter.TakesAll():
		case from != nil && (from.ExportsAll || slices.ContainsFunc(from.Imports, func(inner Import) bool { return inner.Reexport })):
			x.open, keys = append(x.open, i), nil
		case from != nil:
			keys = slices.AppendSeq(keys, maps.Keys(from.Exports))
		case imported.Header != nil:
			keys = slices.AppendSeq(keys, maps.Keys(imported.Header.Exports))
		}
		for _, key := range keys {
			x.byKey[key] = append(x.byKey[key], i)
		}
	}
}

func (u *Unit) filledIndex() *importIndex {
	u.index.once.Do(func() { u.index.fill(u.Imports) })
	return u.index
}

// importsFor lists, in order, the positions of the imports that may give key.
func (u *Unit) importsFor(key program.Key) []int {
	if u.index == nil {
		return firstImports[:len(u.Imports)]
	}
	index := u.filledIndex()
	if len(index.byKey[key]) == 0 {
		return index.open
	}
	positions := slices.Concat(index.byKey[key], index.open)
	slices.Sort(positions)
	return positions
}

// importNamed returns the first import from a module of that name, or nil.
func (u *Unit) importNamed(name string) *Import {
	if name == "" {
		return nil
	}
	if u.index != nil {
		return u.filledIndex().byModule[name]
	}
	for i := range u.Imports {
		if u.Imports[i].moduleName() == name {
			return &u.Imports[i]
		}
	}
	return nil
}

func (i *Import) moduleName() string {
	switch {
	case i.Unit != nil:
		return i.Unit.Name
	case i.Header != nil:
		return i.Header.Module
	}
	return ""
}
