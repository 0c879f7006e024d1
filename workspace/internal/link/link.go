package link

import (
	"cmp"
	"context"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/library"
)

// Input is all that linking depends on.
type Input struct {
	Store   *disk.Store
	Library *library.Library
	// Requested lists the files to load, in order. Loose lists those whose neighbours may not be among them.
	Requested, Loose []string
	// Covered holds the real paths of the files that belong to the workspace even if they lie in the library.
	Covered map[string]bool
	// Base is where relative folders start. Project is the folder of the settings file, if there is one.
	Base, Project string
	Excluded      func(path string) bool
	Dialect       syntax.Dialect
	DialectChosen bool
	Paths         map[string][]string
	// Packs lists the folders in which the user has installed libraries.
	Packs []string
	// Prefix starts the ID of each unit.
	Prefix string
}

type linker struct {
	*finder
	ctx   context.Context
	graph *Graph
	plans map[string]*Plan
	// modules holds the unit of each module file.
	modules map[string]*Unit
	program *running
	// starts holds the unit of each file that nothing loads.
	starts      []*Unit
	userImports []userImport
	// explained counts the files that were not found, and compared those that were tried in their place.
	explained, compared int
	// ignored holds git's patterns by their folder.
	ignored map[string][]string
	guesser
}

// Link loads the requested files in thought. Its only error is that of ctx.
func Link(ctx context.Context, input Input) (*Graph, error) {
	l := &linker{finder: newFinder(input), ctx: ctx, plans: map[string]*Plan{}, modules: map[string]*Unit{}, ignored: map[string][]string{}}
	l.graph = &Graph{
		Library: input.Library, Fingerprints: map[string]digest.Sum{},
		byID: map[program.ModuleID]*Unit{}, byName: map[string][]*Unit{}, covered: map[string]*Unit{},
	}
	files, loaded := l.discover()
	l.countVotes()
	// Scripts go first, since the modules that they load inherit their operators. What is left at the
	// end is only loaded in a cycle, or under a false condition.
	for _, startsHere := range []func(string) bool{
		func(path string) bool { return !loaded[path] && !l.source(path).Outline.IsModule },
		func(path string) bool { return !loaded[path] },
		func(path string) bool { return len(l.loadedBy(path)) > 0 },
		func(string) bool { return true },
	} {
		for _, path := range files {
			if l.plans[path] == nil && startsHere(path) && ctx.Err() == nil {
				l.start(path)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if l.finish(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return l.graph, nil
}

func (l *linker) source(path string) *disk.Source {
	source := l.Store.Source(path)
	l.graph.Fingerprints[path] = source.Fingerprint()
	return source
}

func (l *linker) start(path string) {
	l.program = &running{tables: standardTables, units: map[string]*Unit{}}
	source := l.source(path)
	options := syntax.Options{Dialect: l.dialectOf(source, l.Dialect, true)}
	switch {
	case source.Refusal != "" || source.Foreign:
		l.plans[path] = &Plan{Path: path, Stages: []Stage{{Options: options}}}
	case source.Outline.IsModule:
		l.joinApplication(path)
		l.starts = append(l.starts, l.module(source, &loading{options: options}))
	default:
		script := l.newUnit(path, path+"#user", "user", options.Dialect)
		script.IsScript, l.starts = true, append(l.starts, script)
		l.consult(source, &loading{unit: script, options: options})
	}
}

// joinApplication takes a module that nothing loads, such as a file of tests, to be loaded on top of the
// program whose modules it uses, and gives it that program's operators.
func (l *linker) joinApplication(path string) {
	for _, used := range l.loadedBy(path) {
		if unit := l.modules[used]; unit != nil && unit.Library == "" && unit.program.hasOperators {
			l.program.inherit(unit.program.tables)
			return
		}
	}
}

func (l *linker) newUnit(path, id, name string, dialect syntax.Dialect) *Unit {
	unit := &Unit{
		ID: program.ModuleID(l.Prefix + id), Name: name, Path: path, Exports: map[program.Key]bool{},
		files: map[string]bool{}, operators: syntax.NewOptions(dialect).Operators,
	}
	l.graph.byID[unit.ID], l.program.units[name] = unit, unit
	l.graph.Units = append(l.graph.Units, unit)
	return unit
}

func (l *linker) finish() {
	g := l.graph
	g.targets = l.allTargets()
	g.aliases = l.allAliases(g.targets)
	for _, plan := range l.plans {
		_, plan.Requested = slices.BinarySearch(l.Requested, plan.Path)
		plan.Top = l.topOf(plan.Path)
		g.Plans = append(g.Plans, plan)
	}
	slices.SortFunc(g.Plans, func(a, b *Plan) int { return cmp.Compare(a.Path, b.Path) })
	l.markRepeated(g.Plans)
	declared := l.declaredOperators()
	for _, plan := range g.Plans {
		plan.Hash, plan.Declared = hashPlan(plan), declared
	}
	slices.SortFunc(g.Units, func(a, b *Unit) int { return cmp.Compare(a.ID, b.ID) })
	children := map[*Unit][]*Unit{}
	for _, unit := range g.Units {
		children[unit.Parent] = append(children[unit.Parent], unit)
		if !unit.IsScript {
			g.byName[unit.Name] = append(g.byName[unit.Name], unit)
		}
	}
	for _, unit := range g.Units {
		l.resolveImports(unit)
		if unit.IsScript {
			spread(unit, unit, children, func(u *Unit) *[]*Unit { return &u.Scripts })
		}
	}
	for _, start := range l.starts {
		spread(start, start, children, func(u *Unit) *[]*Unit { return &u.programs })
	}
	l.inheritFromUser()
	passedOn := gapsPassedOn(slices.Concat(g.Units, g.Relays))
	g.listPassedOn()
	for _, unit := range g.Units {
		if l.ctx.Err() != nil {
			return
		}
		unseen := gapsOf(unit, passedOn)
		if unit.Incomplete = unseen.other || unseen.missing != nil; !unseen.other {
			unit.Lacks = unseen.missing
		}
		unit.findUnexported()
	}
	for _, unit := range g.Units {
		unit.Hash, unit.index = hashUnit(unit), newImportIndex(unit)
		unit.program, unit.operators, unit.exported, unit.global = nil, nil, operatorSet{}, operatorSet{}
	}
}

func (l *linker) declaredOperators() *Declared {
	declared, standard := &Declared{Paths: map[string]string{}, Global: map[string]bool{}}, syntax.NewOptions(syntax.SWI).Operators
	for _, path := range l.nearby {
		steps := l.source(path).Outline.Steps
		for i := range steps {
			for _, op := range steps[i].Operators {
				isNews := declared.Paths[op.Name] == "" || op.Global && !declared.Global[op.Name]
				if op.Priority > 0 && isNews && !standard.IsOperator(op.Name) && l.libraryName(path) == "" {
					declared.Paths[op.Name], declared.Hash = path, declared.Hash.Text(op.Name).Text(path).Bools(op.Global)
					declared.Global[op.Name] = op.Global
				}
			}
		}
	}
	return declared
}

// resolveImports finds the modules that import/1 names, and lets what is loaded win over what is autoloaded.
func (l *linker) resolveImports(unit *Unit) {
	for i, imported := range unit.Imports {
		if imported.Spec.Alias == moduleAlias {
			unit.Imports[i].Unit, unit.Imports[i].Header = l.graph.Named(unit, imported.Spec.Path)
		}
	}
	rank := func(imported Import) int {
		switch {
		case imported.Autoload:
			return 2
		case imported.Filter.TakesAll():
			return 1
		}
		return 0
	}
	slices.SortStableFunc(unit.Imports, func(a, b Import) int { return rank(a) - rank(b) })
}
