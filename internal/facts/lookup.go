package facts

import (
	"iter"
	"slices"

	"prolog-shlsp/internal/program"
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
		for _, reach := range r.Reaches {
			reach.indexOnce.Do(reach.buildIndex)
			for _, i := range reach.index[id] {
				if !yield(reach, int(i)) {
					return
				}
			}
		}
	}
}

func (r *Reach) buildIndex() {
	r.index = map[program.PredicateID][]int32{}
	for i, visit := range r.Visits {
		r.index[visit.Variant.Predicate] = append(r.index[visit.Variant.Predicate], int32(i))
	}
}
