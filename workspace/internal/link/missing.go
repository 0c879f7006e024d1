package link

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/spelling"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/library"
	"prolog-shlsp/workspace/internal/outline"
)

// The search for what was meant is made for so many names, and among so many files in all.
const maxExplained, maxCompared = 200, 10_000

// explain tells a file that is lost or misspelt from one that may just not be installed here.
func (l *linker) explain(from string, spec outline.Spec) *program.Missing {
	missing := &program.Missing{Name: spec.String(), Alias: spec.Alias}
	folders := l.foldersOf(spec.Alias)
	if spec.Alias == "" {
		folders = []string{l.folderOf(from)}
	}
	if l.explained++; l.explained <= maxExplained {
		for _, folder := range folders {
			missing.Meant = cmp.Or(missing.Meant, l.nearFile(from, folder, spec.Path))
		}
		if spec.Alias == "library" && missing.Meant == "" {
			missing.Meant = library.Meant(spec.Path)
		}
	}
	switch {
	case missing.Meant != "":
		// Windows and macOS find a file whatever its capitals.
		missing.Optional = strings.EqualFold(missing.Meant, spec.Path) && spec.Alias == ""
	case spec.Alias != "":
		// Any file, and any setting of the machine, may give an alias one more folder.
		missing.Optional = true
	default:
		missing.Optional = !filepath.IsAbs(from) || l.mayBeElsewhere(folders[0], spec.Path)
	}
	return missing
}

// nearFile returns the name with its last part replaced by that of a file which is nearly spelt so, or "".
func (l *linker) nearFile(from, folder, name string) string {
	before, base := path.Split(name)
	if l.compared > maxCompared {
		return ""
	}
	var names []string
	for _, file := range l.Store.FilesIn(absolute(folder, filepath.FromSlash(before))) {
		l.compared++
		other := filepath.Base(file)
		if path.Ext(base) == "" {
			other = strings.TrimSuffix(other, path.Ext(other))
		}
		// Numbered files are near each other, and no slips.
		if file != from && path.Ext(other) == path.Ext(base) && withoutDigits(other) != withoutDigits(base) {
			names = append(names, other)
		}
	}
	if near := spelling.Nearest(base, names); len(near) > 0 {
		return before + near[0]
	}
	return ""
}

func withoutDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return -1
		}
		return r
	}, name)
}

// mayBeElsewhere holds for a file outside the project, in a submodule that was not checked out, or made by a build.
func (l *linker) mayBeElsewhere(folder, name string) bool {
	file, above := absolute(folder, filepath.FromSlash(name)), l.projectFolders(folder)
	if strings.ContainsAny(name, `~$:\`) || len(above) == 0 || !disk.Within(above[len(above)-1], file) ||
		path.Ext(name) != "" && !program.HasPrologEnding(name) || l.Store.Stat(file+".qlf").IsFile {
		return true
	}
	// The program may be started in the folder that has it.
	for _, other := range l.byStem[stemOf(file)] {
		if strings.HasSuffix(filepath.Dir(other), filepath.Clean("/"+filepath.Dir(filepath.FromSlash(name)))) || filepath.Dir(name) == "." {
			return true
		}
	}
	for _, parent := range above {
		if l.isListed(parent, file) {
			return true
		}
	}
	return false
}

func stemOf(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

// isListed reports whether git is told, in folder, to ignore the file or to fetch it from elsewhere.
func (l *linker) isListed(folder, file string) bool {
	patterns, ok := l.ignored[folder]
	if !ok {
		for _, name := range []string{".gitignore", ".gitmodules"} {
			for line := range strings.Lines(disk.Read(filepath.Join(folder, name)).Text) {
				patterns = append(patterns, path.Base(strings.TrimPrefix(strings.TrimSpace(line), "path = ")))
			}
		}
		l.ignored[folder] = patterns
	}
	parts := append(strings.Split(strings.TrimPrefix(file, folder), string(filepath.Separator)), filepath.Base(file)+".pl")
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		return slices.ContainsFunc(parts, func(part string) bool {
			matches, _ := path.Match(pattern, part)
			return matches
		})
	})
}

// markRepeated leaves one place to speak of each pack or alias that is not installed, in a file of the user's choice.
func (l *linker) markRepeated(plans []*Plan) {
	seen := map[string]bool{}
	for _, plan := range plans {
		for _, stage := range plan.Stages {
			if missing := stage.NotFound; missing != nil && missing.Optional && plan.Requested {
				group, _, _ := strings.Cut(strings.TrimSuffix(missing.Name, ")"), "/")
				if missing.Alias == "" {
					group = missing.Name
				} else if missing.Alias != "library" && len(l.foldersOf(missing.Alias)) == 0 {
					group = missing.Alias
				}
				missing.Repeated, seen[group] = seen[group], true
			}
		}
	}
}

// gaps is what a unit may see that nothing lists.
type gaps struct {
	missing []*program.Missing
	// other is set if there is more to it than files that were not found.
	other bool
}

// join adds another's gaps, and reports whether that changed anything.
func (g *gaps) join(more gaps) (changed bool) {
	const maxMissing = 8
	before := *g
	for _, missing := range more.missing {
		if !g.other && !slices.Contains(g.missing, missing) {
			g.missing = append(slices.Clip(g.missing), missing)
			g.other = len(g.missing) > maxMissing
		}
	}
	g.other = g.other || more.other
	return g.other != before.other || len(g.missing) != len(before.missing)
}

func (i *Import) gaps(passedOn map[*Unit]gaps) gaps {
	switch {
	case !i.Filter.TakesAll():
		return gaps{}
	case i.Unit != nil:
		return passedOn[i.Unit]
	case i.missing != nil:
		return gaps{missing: []*program.Missing{i.missing}}
	}
	return gaps{other: i.Header == nil || i.Header.Partial}
}

// gapsPassedOn finds the gaps in what each unit re-exports. Each unit changes only a few times, so this is linear.
func gapsPassedOn(units []*Unit) map[*Unit]gaps {
	passedOn, reexporters := map[*Unit]gaps{}, map[*Unit][]*Unit{}
	var changed []*Unit
	pass := func(unit *Unit, more gaps) {
		if own := passedOn[unit]; own.join(more) {
			passedOn[unit], changed = own, append(changed, unit)
		}
	}
	for _, unit := range units {
		for i := range unit.Imports {
			if imported := &unit.Imports[i]; imported.Reexport && imported.Filter.TakesAll() {
				reexporters[imported.Unit] = append(reexporters[imported.Unit], unit)
				pass(unit, imported.gaps(nil))
			}
		}
	}
	for ; len(changed) > 0; changed = changed[1:] {
		for _, unit := range reexporters[changed[0]] {
			pass(unit, passedOn[changed[0]])
		}
	}
	return passedOn
}

func gapsOf(unit *Unit, passedOn map[*Unit]gaps) (all gaps) {
	for ; unit != nil; unit = unit.Parent {
		all.other = all.other || unit.opaque
		for i := range unit.Imports {
			all.join(unit.Imports[i].gaps(passedOn))
		}
	}
	return all
}
