package link

import (
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/program"
)

// List is a directive that names predicates to export or to import.
type List struct {
	Path string
	// Step counts in the file's outline.
	Step int
	Keys []program.Key
	// From is the file that an import names, and Exports what that exports.
	From    string
	Exports []program.Key
}

// findUnexported lists what a unit's import lists name in vain.
func (u *Unit) findUnexported() {
	for _, imported := range u.Imports {
		if imported.Filter == nil || imported.list.Path == "" {
			continue
		}
		list := imported.list
		for _, key := range imported.Filter.Names {
			if !mayExport(imported, key, map[*Unit]bool{}) {
				list.Keys = append(list.Keys, key)
			}
		}
		if len(list.Keys) == 0 {
			continue
		}
		slices.SortFunc(list.Keys, program.Key.Compare)
		if list.From = imported.Spec.String(); imported.Unit != nil {
			list.Exports = slices.SortedFunc(maps.Keys(imported.Unit.Exports), program.Key.Compare)
		} else {
			list.Exports = slices.SortedFunc(maps.Keys(imported.Header.Exports), program.Key.Compare)
		}
		u.Lists = append(u.Lists, list)
	}
}

func mayExport(imported Import, key program.Key, seen map[*Unit]bool) bool {
	from := imported.Unit
	switch {
	case from == nil:
		return imported.Header == nil || imported.Header.Partial || imported.Header.Exports[key] != ""
	case from.Exports[key] || from.ExportsAll || from.opaque || from.exportsMore:
		return true
	case seen[from]:
		return false
	}
	seen[from] = true
	return slices.ContainsFunc(from.Imports, func(inner Import) bool {
		source, named, ok := inner.Filter.Source(key)
		return inner.Reexport && ok && (named || mayExport(inner, source, seen))
	})
}
