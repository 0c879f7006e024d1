package snapshot

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/entry"
)

// Files implements program.Program.
func (s *Snapshot) Files() []*program.File { return s.listedFiles }

// Modules implements program.Program.
func (s *Snapshot) Modules() []*program.Module { return s.listedModules }

// File implements program.Program.
func (s *Snapshot) File(path string) *program.File {
	if file := s.file(path); file != nil {
		return file.File
	}
	if i := slices.IndexFunc(s.refused, func(folder *program.File) bool { return folder.Path == path }); i >= 0 {
		return s.refused[i]
	}
	if library := s.libraries.holding(path); library != nil {
		return library.file(path).File
	}
	return nil
}

// LibraryFile implements program.Program.
func (s *Snapshot) LibraryFile(name string) *program.File {
	if body := s.libraries.body(name); body != nil {
		return body.File(s.libraries.Path(name))
	}
	return nil
}

func sortedPlace(files []*program.File, path string) int {
	i, _ := slices.BinarySearchFunc(files, path, func(file *program.File, path string) int { return strings.Compare(file.Path, path) })
	return i
}

// Module implements program.Program.
func (s *Snapshot) Module(id program.ModuleID) *program.Module {
	if module := s.module(id); module != nil {
		return module
	}
	if header := s.libraries.facadeHeader(id); header != nil {
		return s.libraries.facade(header)
	}
	if library := s.libraries.owning(id); library != nil {
		return library.module(id)
	}
	return nil
}

func (s *Snapshot) module(id program.ModuleID) *program.Module {
	if i, ok := s.recipeIndex[id]; ok {
		return s.modules[i].Module
	}
	return nil
}

// ModulesOf implements program.Program.
func (s *Snapshot) ModulesOf(path string) (modules []*program.Module) {
	if s.file(path) == nil {
		if library := s.libraries.holding(path); library != nil {
			return library.ModulesOf(path)
		}
	}
	for _, i := range s.recipesOf[path] {
		if unit := s.recipes[i].Unit; unit != nil && unit.Holds(path) {
			modules = append(modules, s.modules[i].Module)
		}
	}
	return modules
}

// Hosts lists the modules in which a given entry may run. There is always at least one.
func (s *Snapshot) Hosts() (hosts []entry.Host) {
	var bare []entry.Host
	for i, recipe := range s.recipes {
		host := entry.Host{Module: s.modules[i].Module}
		for _, part := range recipe.Parts {
			file := s.file(part.Path)
			host.Requested = host.Requested || file.Requested
			if recipe.Unit == nil || part.Path == recipe.Unit.Path {
				host.Options = file.Options
			}
		}
		if recipe.Unit != nil || len(host.Module.Predicates) > 0 {
			hosts = append(hosts, host)
		} else {
			bare = append(bare, host)
		}
	}
	if len(hosts) == 0 {
		return bare
	}
	return hosts
}
