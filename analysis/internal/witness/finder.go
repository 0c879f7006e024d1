package witness

import (
	"context"
	"log"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// Finder searches the clauses of modules, and again only those that have entered code which has changed since.
type Finder struct {
	linker  *compile.Linker
	modules map[program.ModuleID]*moduleSearch
}

// NewFinder returns a Finder for the code of a linker.
func NewFinder(linker *compile.Linker) *Finder {
	return &Finder{linker, map[program.ModuleID]*moduleSearch{}}
}

// moduleSearch is what was found in a module when the linker's clock was at some time.
type moduleSearch struct {
	module   *program.Module
	clock    uint64
	roots    []*compile.Procedure
	clauses  map[*compile.Clause]clauseSearch
	overlaps map[*compile.Procedure]clauseSearch
	// shown is what is left of found without the echoes of other modules' witnesses.
	found, shown []facts.Witness
}

type clauseSearch struct {
	done    bool
	outputs uint64
	read    []reading
	found   []facts.Witness
}

// reading is all that a search has used of a procedure.
type reading struct {
	procedure *compile.Procedure
	clauses   []*compile.Clause
	// plain is set if the search may look into the clauses.
	plain, assigns bool
}

func (r reading) isOutdated() bool {
	now := r.procedure.Clauses
	return r.procedure.Component == nil || r.assigns != r.procedure.MayAssign() ||
		len(now) != len(r.clauses) || len(now) > 0 && &now[0] != &r.clauses[0]
}

// Find implements facts.Searcher for the program that the linker is at.
func (f *Finder) Find(ctx context.Context, p program.Program, modules []*program.Module) (map[program.ModuleID][]facts.Witness, error) {
	searched := make([]*moduleSearch, len(modules))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(modules)) {
		workers.Go(func() {
			s := &search{linker: f.linker}
			for i := next.Add(1) - 1; i < int64(len(modules)); i = next.Add(1) - 1 {
				searched[i] = s.module(ctx, modules[i], f.modules[modules[i].ID])
			}
		})
	}
	workers.Wait()
	found := map[program.ModuleID][]facts.Witness{}
	searched = slices.DeleteFunc(searched, func(m *moduleSearch) bool { return m == nil })
	for _, m := range searched {
		f.modules[m.module.ID] = m
	}
	wrong := map[goalID]bool{}
	for id, m := range f.modules {
		if p.Module(id) == nil {
			delete(f.modules, id)
			continue
		}
		for _, w := range m.found {
			if isAboutValues(w) {
				wrong[idOf(w.Places[len(w.Places)-1])] = true
			}
		}
	}
	for _, m := range searched {
		if shown := withoutEchoes(m.found, wrong); !reflect.DeepEqual(shown, m.shown) {
			m.shown = shown
		}
		found[m.module.ID] = m.shown
	}
	return found, ctx.Err()
}

// module returns nil if ctx ends first.
func (s *search) module(ctx context.Context, module *program.Module, old *moduleSearch) *moduleSearch {
	if old == nil {
		old = &moduleSearch{}
	} else if old.module == module && !slices.ContainsFunc(old.roots, func(p *compile.Procedure) bool { return p.CodeStamp > old.clock }) {
		return old
	}
	m := &moduleSearch{module: module, clock: s.linker.Clock(), shown: old.shown}
	m.clauses, m.overlaps = make(map[*compile.Clause]clauseSearch, len(old.clauses)), map[*compile.Procedure]clauseSearch{}
	searchAll := func(root *compile.Procedure, outputs uint64) {
		if ctx.Err() != nil {
			return
		}
		s.linker.Compile(root, func() {})
		s.linker.Link(root)
		m.roots = append(m.roots, root)
		for _, clause := range root.Clauses {
			m.clauses[clause] = s.unlessKnown(old.clauses[clause], root, outputs, func() []facts.Witness { return s.clause(root, clause, outputs) })
			m.found = append(m.found, m.clauses[clause].found...)
		}
	}
	for _, directive := range module.Directives {
		searchAll(s.linker.Goal(module.ID, directive, nil, 0, false), 0)
	}
	for _, predicate := range module.Predicates {
		outputs, once := promisedOnce(predicate)
		if predicate.Rewritten || !once && !slices.ContainsFunc(predicate.Clauses, func(c *program.Clause) bool { return c.Body != nil }) {
			continue
		}
		root := s.linker.Predicate(predicate.PredicateID)
		if searchAll(root, documentedOutputs(predicate)); once && ctx.Err() == nil {
			m.overlaps[root] = s.unlessKnown(old.overlaps[root], root, outputs, func() []facts.Witness { return s.overlap(root, outputs) })
			m.found = append(m.found, m.overlaps[root].found...)
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	return m
}

// unlessKnown does a search, unless the old one has read nothing that has changed.
func (s *search) unlessKnown(old clauseSearch, root *compile.Procedure, outputs uint64, search func() []facts.Witness) clauseSearch {
	if old.done && old.outputs == outputs && !slices.ContainsFunc(old.read, reading.isOutdated) {
		return old
	}
	defer func() {
		if fault := recover(); fault != nil {
			log.Printf("internal error in the search of %s, which is skipped: %v\n%s", root.Predicate.Key, fault, debug.Stack())
		}
	}()
	s.read = nil
	found := search()
	return clauseSearch{true, outputs, s.read, found}
}

// clause searches the paths that start in a clause. The arguments with a bit in outputs start unbound.
func (s *search) clause(root *compile.Procedure, clause *compile.Clause, outputs uint64) []facts.Witness {
	if clause.Body == nil || clause.Hash == 0 || clause.Size > maxRefs {
		return nil
	}
	found := s.run(root, clause, outputs)
	// A head such as board([Row, Row]) fills a term only for a caller that asks for one.
	for i, argument := range clause.Head {
		if outputs>>i&1 == 0 && repeatsAVariable(argument) {
			found = append(found, slices.DeleteFunc(s.run(root, clause, 1<<i), func(w facts.Witness) bool {
				return w.Kind != facts.Repeat || w.Places[0].Goal != clause.HeadID
			})...)
		}
	}
	return found
}

// documentedOutputs has a bit for each argument that every mode line of a predicate calls an output.
func documentedOutputs(predicate *program.Predicate) (outputs uint64) {
	for i := range min(predicate.Arity, 64) {
		if len(predicate.Modes) > 0 && !slices.ContainsFunc(predicate.Modes, func(m program.Mode) bool {
			return i >= len(m.Arguments) || m.Arguments[i].Indicator != "-" && !m.Arguments[i].Unbound
		}) {
			outputs |= 1 << i
		}
	}
	return outputs
}
