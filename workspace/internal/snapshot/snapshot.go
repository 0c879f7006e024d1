// Package snapshot makes each program.Program from the one before it, and resolves names in it.
package snapshot

import (
	"context"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/workspace/internal/assemble"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/host"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/parallel"
	"prolog-shlsp/workspace/internal/source"
)

// Snapshot implements program.Program. It keeps no pointer to an earlier one.
type Snapshot struct {
	*layout
	// files follows graph.Plans, and modules follows recipes.
	files   []*source.File
	modules []*assemble.Module

	listedFiles   []*program.File
	listedModules []*program.Module
	arities       *arityIndex
}

// layout is what snapshots share for as long as edits stay inside clauses.
type layout struct {
	graph     *link.Graph
	libraries *Libraries
	hosts     *host.Index
	// prefix starts the IDs of a library's modules, and is empty in a workspace.
	prefix      string
	refused     []*program.File
	fileIndex   map[string]int
	recipes     []*assemble.Recipe
	recipeIndex map[program.ModuleID]int
	// recipesOf lists, for each file, the recipes that have a part of it.
	recipesOf map[string][]int
	// sharing lists the scripts that load a module which another script loads too.
	sharing []*link.Unit
}

// Input is what a snapshot is made from.
type Input struct {
	Graph     *link.Graph
	Store     *disk.Store
	Libraries *Libraries
	// Hosts is nil for a library.
	Hosts *host.Index
	// Refused has the folders that could not be read.
	Refused []*disk.Source
	// Edited lists the files that may differ from the previous snapshot's, if that has the same Graph.
	Edited []string

	prefix string
}

// New returns the snapshot of input, sharing all that it can with previous, which may be nil.
func New(ctx context.Context, input Input, previous *Snapshot) (*Snapshot, error) {
	if previous == nil {
		previous = &Snapshot{layout: &layout{}}
	}
	s := &Snapshot{layout: previous.layout}
	var stale []int
	if input.Graph == previous.graph {
		s.files = slices.Clone(previous.files)
		for _, path := range input.Edited {
			if i, ok := s.fileIndex[path]; ok && s.files[i].Source != input.Store.Source(path) {
				stale = append(stale, i)
			}
		}
		if len(stale) == 0 {
			return previous, nil
		}
	} else {
		stale = s.adoptFiles(input, previous)
	}
	if err := s.readFiles(ctx, input.Store, stale, previous); err != nil {
		return nil, err
	}
	if err := s.buildModules(ctx, s.adoptModules(previous, stale)); err != nil {
		return nil, err
	}
	s.list()
	s.arities = previous.arities
	if s.graph != previous.graph || !slices.EqualFunc(s.modules, previous.modules, func(a, b *assemble.Module) bool {
		return a == b || a.Scope == b.Scope
	}) {
		s.arities = &arityIndex{}
	}
	return s, nil
}

// adoptFiles starts a layout, takes over the files that would be read as before, and lists the others.
func (s *Snapshot) adoptFiles(input Input, previous *Snapshot) (stale []int) {
	s.layout = &layout{graph: input.Graph, libraries: input.Libraries, hosts: input.Hosts, prefix: input.prefix, fileIndex: map[string]int{}}
	s.files = make([]*source.File, len(s.graph.Plans))
	for i, plan := range s.graph.Plans {
		s.fileIndex[plan.Path] = i
		if old := previous.file(plan.Path); old != nil && old.Plan.Hash == plan.Hash && old.Source == input.Store.Source(plan.Path) &&
			(len(old.Errors) == 0 || old.Plan.Declared.Hash == plan.Declared.Hash) {
			s.files[i] = old
		} else {
			stale = append(stale, i)
		}
	}
	for _, folder := range input.Refused {
		file := previous.File(folder.Path)
		if file == nil || file.Refusal != folder.Refusal {
			file = &program.File{Path: folder.Path, Refusal: folder.Refusal, Requested: true}
		}
		s.refused = append(s.refused, file)
	}
	return stale
}

func (s *Snapshot) readFiles(ctx context.Context, store *disk.Store, stale []int, previous *Snapshot) error {
	sources := make(map[int]*disk.Source, len(stale))
	for _, i := range stale {
		sources[i] = store.Source(s.graph.Plans[i].Path)
	}
	// The largest go first, so that all cores finish together.
	slices.SortStableFunc(stale, func(a, b int) int { return len(sources[b].Text) - len(sources[a].Text) })
	files, err := parallel.Map(ctx, stale, func(i int) *source.File {
		return source.Read(ctx, sources[i], s.graph.Plans[i], previous.file(sources[i].Path))
	})
	for n, i := range stale {
		s.files[i] = files[n]
	}
	return err
}

// adoptModules takes over the modules that would be built as before, and lists the others.
func (s *Snapshot) adoptModules(previous *Snapshot, read []int) (stale []int) {
	if s.layout == previous.layout && !slices.ContainsFunc(read, func(i int) bool {
		return assemble.Outward(s.files[i]) != assemble.Outward(previous.files[i])
	}) {
		s.modules = slices.Clone(previous.modules)
		for _, i := range read {
			stale = append(stale, s.recipesOf[s.files[i].Path]...)
		}
		slices.Sort(stale)
		return slices.Compact(stale)
	}
	s.planModules()
	s.modules = make([]*assemble.Module, len(s.recipes))
	for i, recipe := range s.recipes {
		if old, ok := previous.recipeIndex[recipe.ID]; ok && previous.libraries == s.libraries &&
			previous.modules[old].Follows(recipe, s.graph, s.file) {
			s.modules[i] = previous.modules[old]
		} else {
			stale = append(stale, i)
		}
	}
	return stale
}

func (s *Snapshot) planModules() {
	own := *s.layout
	s.layout = &own
	s.recipes = assemble.Recipes(s.graph, s.prefix, s.file)
	s.recipeIndex, s.recipesOf, s.sharing = map[program.ModuleID]int{}, map[string][]int{}, nil
	isSharing := map[*link.Unit]bool{}
	for i, recipe := range s.recipes {
		s.recipeIndex[recipe.ID] = i
		for _, part := range recipe.Parts {
			if known := s.recipesOf[part.Path]; len(known) == 0 || known[len(known)-1] != i {
				s.recipesOf[part.Path] = append(known, i)
			}
		}
		if recipe.Unit != nil && len(recipe.Unit.Scripts) > 1 {
			for _, script := range recipe.Unit.Scripts {
				if !isSharing[script] {
					isSharing[script], s.sharing = true, append(s.sharing, script)
				}
			}
		}
	}
}

func (s *Snapshot) buildModules(ctx context.Context, stale []int) error {
	modules, err := parallel.Map(ctx, stale, func(i int) *assemble.Module {
		return assemble.Build(ctx, s.recipes[i], s.graph, s.file, s.prefix != "")
	})
	for n, i := range stale {
		s.modules[i] = modules[n]
	}
	return err
}

func (s *Snapshot) list() {
	s.listedFiles = make([]*program.File, 0, len(s.files)+len(s.refused))
	for _, file := range s.files {
		s.listedFiles = append(s.listedFiles, file.File)
	}
	for _, folder := range s.refused {
		s.listedFiles = slices.Insert(s.listedFiles, sortedPlace(s.listedFiles, folder.Path), folder)
	}
	s.listedModules = make([]*program.Module, 0, len(s.modules))
	for i, module := range s.modules {
		if s.recipes[i].Unit != nil || len(module.Predicates) > 0 {
			s.listedModules = append(s.listedModules, module.Module)
		}
	}
}

func (s *Snapshot) file(path string) *source.File {
	if i, ok := s.fileIndex[path]; ok {
		return s.files[i]
	}
	return nil
}
