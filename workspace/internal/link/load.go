package link

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/outline"
)

// moduleAlias marks the Spec of an import/1, which names a module and not a file.
const moduleAlias = ":"

// loading is the state while one file, with those that it includes, is loaded.
type loading struct {
	unit *Unit
	// options lacks the operators, which belong to the unit.
	options     syntax.Options
	consulted   string
	conditional bool
	chr         bool
	unchecked   program.Styles
	// emulated is the dialect that expects_dialect/1 named.
	emulated           string
	missing, extension string
}

// module loads a module file, once for all programs.
func (l *linker) module(source *disk.Source, loader *loading) *Unit {
	if unit := l.modules[source.Path]; unit != nil {
		l.program.units[unit.Name] = unit
		return unit
	}
	steps := source.Outline.Steps
	name := steps[slices.IndexFunc(steps, func(step outline.Step) bool { return step.Kind == outline.Module })].Name
	if name == "" {
		name = strings.TrimSuffix(filepath.Base(source.Path), filepath.Ext(source.Path))
	}
	options := syntax.Options{Dialect: l.dialectOf(source, loader.options.Dialect, false)}
	unit := l.newUnit(source.Path, source.Path+"#"+name, name, options.Dialect)
	l.modules[source.Path], unit.program, l.program.start = unit, l.program, cmp.Or(l.program.start, unit)
	if unit.Library = l.libraryName(source.Path); unit.Library == "" {
		unit.operators = l.program.tables[options.Dialect].Clone()
	} else if l.Covered[l.Store.Stat(source.Path).Real] {
		l.graph.covered[unit.Library] = unit
	}
	l.consult(source, &loading{unit: unit, options: options, unchecked: loader.unchecked})
	return unit
}

// running is a program as it is being loaded.
type running struct {
	// tables holds the operators of user, which its modules inherit, as each dialect starts with them.
	tables       map[syntax.Dialect]*syntax.Operators
	hasOperators bool
	// units holds the modules that it has loaded so far, by name.
	units map[string]*Unit
	// start is the first module file among them.
	start *Unit
}

// standardTables is shared by the programs that declare no operator.
var standardTables = func() map[syntax.Dialect]*syntax.Operators {
	tables := map[syntax.Dialect]*syntax.Operators{}
	for d := range dialect.All.Members() {
		tables[d] = syntax.NewOptions(d).Operators
	}
	return tables
}()

// inherit gives the program tables of its own, which start as those of another.
func (r *running) inherit(tables map[syntax.Dialect]*syntax.Operators) {
	r.tables, r.hasOperators = map[syntax.Dialect]*syntax.Operators{}, true
	for d, table := range tables {
		r.tables[d] = table.Clone()
	}
}

func (r *running) declare(operator outline.Operator) {
	if !r.hasOperators {
		r.inherit(r.tables)
	}
	for _, table := range r.tables {
		addOperator(table, operator)
	}
}

// addOperator leaves the table as it is after a wrong declaration, as Prolog does.
func addOperator(table *syntax.Operators, operator outline.Operator) {
	_ = table.Add(operator.Priority, operator.Type, operator.Name)
}

func (l *linker) consult(source *disk.Source, state *loading) {
	unit := state.unit
	state.consulted = source.Path
	l.play(source, state)
	if tests := l.testsOf(source.Path); tests != "" {
		l.plain(l.source(tests), &loading{unit: unit, options: state.options}, false, false)
	}
}

// plain loads a file that is no module into the loader's module.
func (l *linker) plain(source *disk.Source, loader *loading, include, conditional bool) {
	if source.Refusal != "" || source.Foreign {
		loader.unit.opaque = true
	}
	for unit := loader.unit; unit != nil; unit = unit.Parent {
		if unit.files[source.Path] {
			return
		}
	}
	state := *loader
	state.conditional = state.conditional || conditional
	if include {
		l.play(source, &state)
		loader.unchecked = state.unchecked
	} else {
		l.consult(source, &state)
	}
	loader.options, loader.chr, loader.missing, loader.extension = state.options, state.chr, state.missing, state.extension
}

// play goes through the steps of a file, and gives each part of it to the module that is then current.
func (l *linker) play(source *disk.Source, state *loading) {
	state.unit.files[source.Path] = true
	p := player{linker: l, loading: state, path: source.Path}
	if l.plans[source.Path] == nil {
		p.plan = &Plan{Path: source.Path, Stages: make([]Stage, 0, len(source.Outline.Steps)+1)}
		l.plans[source.Path] = p.plan
	}
	p.record()
	for i := range source.Outline.Steps {
		p.stage, p.notFound = i+1, nil
		if step := &source.Outline.Steps[i]; !p.branch(step) && p.presence() != Absent && l.ctx.Err() == nil {
			p.do(step)
		}
		p.record()
	}
	p.stage = len(source.Outline.Steps) + 1
	p.endPiece()
}

type player struct {
	*linker
	*loading
	path string
	// plan is nil if the file has been played before.
	plan *Plan
	// stage is the one that the current step leads to, and pieceStart the first that no piece has yet.
	stage, pieceStart int
	branches          []branch
	// notFound is the Stage's NotFound for the current step.
	notFound *program.Missing
}

// isSure reports whether the current step is taken on every system.
func (p *player) isSure() bool { return p.presence() == Present && !p.conditional }

func (p *player) record() {
	if p.plan == nil {
		return
	}
	stage := Stage{Options: p.options, Presence: p.presence(), Module: p.unit.Name, InTests: p.unit.Parent != nil, CHR: p.chr}
	stage.Missing, stage.NotFound, stage.Extension, stage.Unchecked = p.missing, p.notFound, p.extension, p.unchecked
	stage.Options.Operators = p.unit.operators
	stage.Doubtful = p.innermost().doubtful || p.extension != "" || p.unit.obscure
	if p.conditional {
		stage.Presence = max(stage.Presence, Undecided)
	}
	p.plan.Stages = append(p.plan.Stages, stage)
}

func (p *player) endPiece() {
	p.unit.Pieces = append(p.unit.Pieces, Piece{p.path, p.pieceStart, p.stage, p.consulted, p.conditional})
	p.pieceStart = p.stage
}

func (p *player) do(step *outline.Step) {
	switch step.Kind {
	case outline.Module, outline.Export:
		p.unit.ExportsAll = p.unit.ExportsAll || step.ExportsAll
		for _, key := range step.Keys {
			p.unit.Exports[key] = !p.unit.IsScript
		}
		p.unit.exportsMore = p.unit.exportsMore || step.Kind == outline.Export && len(step.Keys)+len(step.Operators) == 0
		if p.isSure() && !p.unit.IsScript {
			p.unit.Lists = append(p.unit.Lists, List{Path: p.path, Step: p.stage - 1, Keys: step.Keys})
		}
		p.unit.exported.add(step.Operators...)
		p.declareOperators(p.unit, step.Operators)
	case outline.Declare:
		p.declareOperators(p.unit, step.Operators)
	case outline.Flag:
		p.options.SetFlag(step.Name, step.Value)
	case outline.Style:
		if p.unchecked |= step.Styles; step.On {
			p.unchecked &^= step.Styles
		}
	case outline.Import:
		filter := &outline.Filter{Names: map[program.Key]program.Key{step.Keys[0]: step.Keys[0]}}
		how := outline.Loading{Spec: outline.Spec{Alias: moduleAlias, Path: step.Name}, Filter: filter}
		p.unit.Imports = append(p.unit.Imports, Import{Loading: how})
	case outline.Load:
		for _, how := range p.loadings(p.path, step.Loading) {
			p.load(how)
		}
	case outline.Obscure:
		p.unit.obscure = true
	case outline.Extend:
		p.extension, p.unit.opaque = cmp.Or(p.extension, step.Name), true
	case outline.BeginTests:
		p.endPiece()
		p.beginTests("plunit_" + step.Name)
	case outline.EndTests:
		if p.unit.Parent != nil {
			p.endPiece()
			p.unit = p.unit.Parent
		}
	}
}

func (p *player) beginTests(name string) {
	parent := p.unit
	id := parent.ID + program.ModuleID("#"+name)
	if p.unit = p.graph.byID[id]; p.unit == nil {
		p.unit = p.newUnit(p.path, strings.TrimPrefix(string(id), p.Prefix), name, p.options.Dialect)
		p.unit.Parent = parent
	}
	p.unit.files[p.path] = true
	p.unit.operators = parent.operators
}

func (p *player) declareOperators(unit *Unit, operators []outline.Operator) {
	if len(operators) == 0 {
		return
	}
	// Earlier stages keep the table that they had.
	unit.operators = unit.operators.Clone()
	for _, operator := range operators {
		addOperator(unit.operators, operator)
		// SICStus has one table for all modules.
		operator.Global = operator.Global || p.options.Dialect == syntax.SICStus
		if operator.Global {
			unit.global.add(operator)
		}
		if operator.Global || unit.IsScript {
			p.program.declare(operator)
		}
	}
}

func (p *player) load(how outline.Loading) {
	if how.Emulation {
		p.emulated = how.Spec.Path
	}
	found := p.locate(how.Spec)
	into := p.unitNamed(how.Into)
	if how.Spec == (outline.Spec{Alias: "library", Path: "chr"}) {
		p.chr = true
	}
	imported := Import{Header: found.header, Loading: how}
	isSure := p.isSure() && !how.Branch
	if isSure {
		imported.list = List{Path: p.path, Step: p.stage - 1}
	}
	var exported, global []outline.Operator
	switch {
	case found.header != nil:
		exported = found.header.Operators
	case found.path == "":
		// Another Prolog's libraries are never at hand, and `[user]` reads the terminal.
		isExpected := how.Emulation || how.Spec.Alias != "" && !p.isSWI() || how.Spec.Path == "" || how.Spec == outline.Spec{Path: "user"}
		if isSure && !isExpected && !how.Autoload && !how.Tolerant {
			p.notFound = p.explain(p.path, how.Spec)
			imported.missing = p.notFound
		}
		// The operators of the library that was meant keep one slip from causing many errors.
		if m := imported.missing; m != nil && m.Meant != "" && m.Alias == "library" && p.Library.IsOwn(m.Meant) {
			exported = p.Library.Header(m.Meant).Operators
			break
		}
		// Ciao's modules export no operators.
		if how.Filter.TakesAll() && (how.Include || p.options.Dialect != syntax.Ciao) {
			p.missing = cmp.Or(p.missing, how.Spec.String())
		}
		for i := len(p.branches) - 1; i >= 0 && p.branches[i].presence == Undecided && !p.branches[i].doubtful; i-- {
			p.branches[i].doubtful = true
		}
	case how.Include || !p.source(found.path).Outline.IsModule:
		p.endPiece()
		loader := p.loading
		if how.Into == "user" && into.Name != "user" && p.unit.Library == "" && p.program.start != nil {
			into = p.scriptForModules()
		}
		if into != p.unit {
			loader = &loading{unit: into, options: syntax.Options{Dialect: p.options.Dialect}, conditional: p.conditional, unchecked: p.unchecked}
		}
		p.plain(p.source(found.path), loader, how.Include, how.Branch || p.presence() == Undecided)
		return
	default:
		imported.Unit = p.module(p.source(found.path), p.loading)
		exported, global = imported.Unit.exported.list, imported.Unit.global.list
	}
	// Calling an autoloaded predicate in a directive may well declare its module's operators.
	if !how.Autoload && p.options.Dialect != syntax.SICStus {
		exported = how.Filter.Select(exported)
	}
	if how.Reexport && imported.Unit != p.unit {
		p.unit.exported.add(exported...)
	}
	if how.Into == "user" {
		exported = slices.Clone(exported)
		for i := range exported {
			exported[i].Global = true
		}
	}
	p.declareOperators(p.unit, slices.Concat(global, exported))
	into.Imports = append(into.Imports, imported)
	if (how.Into == "user" || how.Into == "system") && !into.IsScript && p.unit.Library == "" {
		p.userImports = append(p.userImports, userImport{p.unit, imported})
	}
}

// unitNamed returns the module that `name:Load` loads into, and makes it if the program has none of that name.
func (p *player) unitNamed(name string) *Unit {
	if name == "" || name == p.unit.Name {
		return p.unit
	}
	if unit := p.program.units[name]; unit != nil {
		return unit
	}
	// With no script there is no user to load into, and the loader would see the result in any case.
	if name == "user" || name == "system" {
		return p.unit
	}
	id := p.unit.ID + program.ModuleID("#into "+name)
	unit := p.graph.byID[id]
	if unit == nil {
		unit = p.newUnit(p.path, strings.TrimPrefix(string(id), p.Prefix), name, p.options.Dialect)
	}
	p.unit.Imports = append(p.unit.Imports, Import{Unit: unit, Loading: outline.Loading{Filter: &outline.Filter{}}})
	return unit
}

// operatorSet keeps operators in the order in which they were first added.
type operatorSet struct {
	list []outline.Operator
	has  map[outline.Operator]bool
}

func (s *operatorSet) add(operators ...outline.Operator) {
	for _, operator := range operators {
		if s.has == nil {
			s.has = map[outline.Operator]bool{}
		}
		if !s.has[operator] {
			s.has[operator], s.list = true, append(s.list, operator)
		}
	}
}

func (p *player) locate(spec outline.Spec) target {
	if p.emulated != "" && spec.Alias == "library" {
		if found := p.find(p.path, outline.Spec{Alias: "library", Path: p.emulated + "/" + spec.Path}); found != (target{}) {
			return found
		}
	}
	if spec.Alias == "library" && !p.isSWI() {
		return p.inOtherSystem(p.path, spec.Path, p.options.Dialect)
	}
	return p.find(p.path, spec)
}
