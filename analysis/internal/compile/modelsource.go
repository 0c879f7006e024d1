package compile

import (
	"sync"

	"prolog-shlsp/analysis/internal/models"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

func modelPredicates() map[program.Key]*program.Predicate { return modelSource().ByKey }

// modelSource reads the clauses that model built-ins.
var modelSource = sync.OnceValue(func() *program.Module {
	sentences, faults := syntax.ReadAll(models.Source(), syntax.NewOptions(syntax.SWI))
	if len(faults) > 0 {
		panic("the models do not read: " + faults[0].Message)
	}
	predicates := map[program.Key]*program.Predicate{}
	for i, sentence := range sentences {
		clause := &program.Clause{Source: sentence, Head: sentence.Term, Variables: sentence.Variables, Hash: uint64(i + 1)}
		if sentence.Term.Is(":-", 2) {
			clause.Head, clause.Body = sentence.Term.Args[0], sentence.Term.Args[1]
		}
		key := program.Key{Name: clause.Head.Name, Arity: len(clause.Head.Args)}
		if predicates[key] == nil {
			predicates[key] = &program.Predicate{PredicateID: program.PredicateID{Module: modelModule, Key: key}, Hash: 1, Meta: metaOf(key)}
		}
		predicates[key].Clauses = append(predicates[key].Clauses, clause)
	}
	return &program.Module{ID: modelModule, ByKey: predicates}
})

func metaOf(key program.Key) (specifiers []string) {
	if builtin := builtins.Lookup(key.Name, key.Arity); builtin != nil {
		for _, argument := range builtin.Arguments {
			specifiers = append(specifiers, argument.Meta)
		}
	}
	return specifiers
}

// builtinEffects is what a built-in may do beyond binding its arguments.
type builtinEffects struct{ asserts, assigns, reaches bool }

// namedEffects holds the built-ins that have such effects, by name: by their traits, or since their models use one.
var namedEffects = sync.OnceValue(func() map[string]builtinEffects {
	assigns, reaches := builtinEffects{assigns: true}, builtinEffects{reaches: true}
	effects := map[string]builtinEffects{"$assign": assigns, "$assign_lasting": assigns, "$reach": reaches, "$frames": reaches}
	for _, b := range builtins.All() {
		own := builtinEffects{b.Does(builtins.AddsClauses | builtins.WritesGlobal), b.Does(builtins.Assigns), b.Does(builtins.ReadsGlobal)}
		if own != (builtinEffects{}) {
			effects[b.Name] = own
		}
	}
	for grown := true; grown; {
		grown = false
		for key, predicate := range modelPredicates() {
			all := effects[key.Name]
			for _, clause := range predicate.Clauses {
				clause.Source.Term.Walk(func(t *syntax.Term) bool {
					if used, ok := effects[t.Name]; ok && t.Kind == syntax.Compound {
						all = builtinEffects{all.asserts || used.asserts, all.assigns || used.assigns, all.reaches || used.reaches}
					}
					return true
				})
			}
			if all != effects[key.Name] {
				effects[key.Name], grown = all, true
			}
		}
	}
	return effects
})
