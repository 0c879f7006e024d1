package facts

import (
	"iter"
	"slices"

	"prolog-shlsp/internal/prolog/program"
)

// Clause finds the source of a run of variant. It is nil for a model and for an entry that is in no file.
func (r *Result) Clause(variant *Variant, run *Run) *program.Clause {
	module := r.Program.Module(variant.Predicate.Module)
	if module == nil {
		return nil
	}
	clauses := module.Directives
	if predicate := module.ByKey[variant.Predicate.Key]; predicate != nil {
		clauses = predicate.Clauses
	}
	if run.Index < len(clauses) && clauses[run.Index].Hash == run.Clause {
		return clauses[run.Index]
	}
	if i := slices.IndexFunc(clauses, func(c *program.Clause) bool { return c.Hash == run.Clause }); i >= 0 {
		return clauses[i]
	}
	for _, entry := range module.Entries {
		if entry.Clause.Hash == run.Clause && entry.Clause.Path != "" {
			return entry.Clause
		}
	}
	return nil
}

// Visits yields each visit to a variant of the predicate or of a goal lifted from it, as a reach and an
// index into its Visits. Several reaches may visit one variant, and two variants may have equal patterns.
func (r *Result) Visits(id program.PredicateID) iter.Seq2[*Reach, int] {
	return func(yield func(*Reach, int) bool) {
		for _, reach := range r.visiting(id.Module) {
			for _, i := range reach.index[id.Module][id.Key] {
				if !yield(reach, int(i)) {
					return
				}
			}
		}
	}
}

func (r *Result) visiting(module program.ModuleID) (reaches []*Reach) {
	if known, ok := r.byModule.Load(module); ok {
		return known.([]*Reach)
	}
	for _, reach := range r.Reaches {
		if reach.indexOnce.Do(reach.buildIndex); reach.index[module] != nil {
			reaches = append(reaches, reach)
		}
	}
	r.byModule.Store(module, reaches)
	return reaches
}

func (r *Reach) buildIndex() {
	r.index = map[program.ModuleID]map[program.Key][]int32{}
	for i, visit := range r.Visits {
		id := &visit.Variant.Predicate
		byKey := r.index[id.Module]
		if byKey == nil {
			byKey = map[program.Key][]int32{}
			r.index[id.Module] = byKey
		}
		byKey[id.Key] = append(byKey[id.Key], int32(i))
	}
}
