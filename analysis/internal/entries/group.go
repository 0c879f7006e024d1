package entries

import (
	"hash/maphash"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/prolog/program"
)

// group is the entries that are walked together: one module's, or all that the user gave.
type group struct {
	id program.ModuleID
	// module is nil for given entries.
	module      *program.Module
	fingerprint uint64
	// survey is nil if the group's code has to be looked over, and findings if it has to be walked.
	survey *survey
	*findings
	// namedEffects is that of the last survey.
	namedEffects cells
	// supports holds the bits in the solver's cells that the group wrote before they were there.
	supports cells
}

// survey is what a group's code tells before anything is solved.
type survey struct {
	dependencies
	// starts holds the entries, and loading the directives that run before given entries.
	starts, loading []start
	// callersFirst holds the module's predicates, each after those that call it.
	callersFirst []program.Key
	namedEffects cells
}

// dependencies is what a result rests on, as it was at clock.
type dependencies struct {
	procedures []*compile.Procedure
	clock      uint64
	// modules lists those of which every predicate counts, and scopes sums their Scope.
	modules []program.ModuleID
	scopes  uint64
}

// holdAt reports whether no procedure's stamp has changed.
func (d *dependencies) holdAt(clock uint64, stamp func(*compile.Procedure) uint64) bool {
	if d.clock != clock && slices.ContainsFunc(d.procedures, func(p *compile.Procedure) bool { return stamp(p) > d.clock }) {
		return false
	}
	d.clock = clock
	return true
}

func answersStamp(p *compile.Procedure) uint64 { return p.Stamp }

func codeStamp(p *compile.Procedure) uint64 { return p.CodeStamp }

func (g *group) isCurrent(clock uint64) bool {
	if g.findings != nil && !g.holdAt(clock, answersStamp) {
		g.findings = nil
	}
	return g.findings != nil
}

func (g *group) hasBoundary() bool { return len(g.boundary) > 0 }

func (g *group) weight() int {
	if g.module == nil {
		return 0
	}
	return len(g.module.Predicates)
}

// regroup brings the groups in line with the program, and returns those that it no longer has.
func (f *Finder) regroup() (groups []*group, removed map[program.ModuleID]*group) {
	removed = f.groups
	f.groups = make(map[program.ModuleID]*group, len(removed))
	keep := func(id program.ModuleID, module *program.Module, write func(*maphash.Hash)) {
		g := removed[id]
		if g == nil {
			g = &group{id: id}
		}
		if g.module != module || module == nil {
			var h maphash.Hash
			h.SetSeed(fingerprintSeed)
			if write(&h); h.Sum64() != g.fingerprint {
				g.fingerprint, g.survey = h.Sum64(), nil
			}
			g.module = module
		}
		if s := g.survey; s == nil || f.scopesOf(s.modules) != s.scopes || !s.holdAt(f.linker.Clock(), codeStamp) {
			g.survey, g.findings = nil, nil
		} else if g.findings != nil && f.scopesOf(g.modules) != g.scopes {
			g.findings = nil
		}
		delete(removed, id)
		f.groups[id], groups = g, append(groups, g)
	}
	if len(f.entries) > 0 {
		keep(f.entries[0].Module, nil, func(h *maphash.Hash) {
			fingerprintEntries(h, f.entries)
			for _, module := range f.program.Modules() {
				fingerprint(h, module)
			}
		})
	} else {
		for _, module := range f.program.Modules() {
			keep(module.ID, module, func(h *maphash.Hash) { fingerprint(h, module) })
		}
	}
	return groups, removed
}

func (f *Finder) scopesOf(modules []program.ModuleID) (sum uint64) {
	for _, id := range modules {
		if module := f.program.Module(id); module != nil {
			sum += module.Scope
		}
	}
	return sum
}

// surveyGroup compiles and links the code of a group.
func (f *Finder) surveyGroup(worker *solve.Worker, g *group) *survey {
	s := &survey{dependencies: dependencies{clock: f.linker.Clock()}, namedEffects: cells{}}
	if g.module != nil {
		s.starts = foundStarts(f.linker, g.module)
		f.surveyModule(worker, s, g.module, s.starts)
		s.callersFirst = callersFirst(f.linker, g.module)
	} else {
		s.starts = givenStarts(f.linker, f.program, f.entries)
		for _, module := range f.program.Modules() {
			directives := directiveStarts(f.linker, module)
			s.loading = append(s.loading, directives...)
			f.surveyModule(worker, s, module, slices.Concat(directives, s.starts[:len(f.entries)]))
		}
	}
	s.scopes = f.scopesOf(s.modules)
	return s
}

func (f *Finder) surveyModule(worker *solve.Worker, s *survey, module *program.Module, starts []start) {
	first := len(s.procedures)
	for _, p := range module.Predicates {
		s.procedures = append(s.procedures, f.linker.Predicate(p.PredicateID))
	}
	for _, start := range starts {
		if start.Predicate.Name == "" && start.procedure.Predicate.Module == module.ID {
			s.procedures = append(s.procedures, start.procedure)
		}
	}
	own := s.procedures[first:]
	for _, procedure := range own {
		f.linker.Compile(procedure, worker.Poll)
	}
	f.linker.Link(own...)
	named := f.linker.NamedBy(own)
	s.procedures, s.modules = append(s.procedures, named.Procedures...), append(s.modules, named.Modules...)
	if named.Effects != 0 {
		s.namedEffects[compile.Cell{Module: module.ID, Key: compile.NamedEffects}] = compile.Contents{Bits: named.Effects}
	}
	for _, cell := range named.Setters {
		// A file that we cannot see may set it too.
		if !module.Incomplete {
			s.namedEffects[cell] = compile.Contents{Bits: compile.IsSet}
		}
	}
}
