package witness

import (
	_ "embed"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

//go:embed prelude.pl
var preludeText string

// preludeModule is no module's ID, as no path holds a NUL.
const preludeModule program.ModuleID = "\x00prelude"

// prelude holds clauses for the commonest list predicates. They have no Path.
var prelude = sync.OnceValue(func() map[program.Key][]*program.Clause {
	sentences, errors := syntax.ReadAll(preludeText, syntax.Options{})
	if errors != nil {
		panic(errors[0].Message) // The text is part of the binary, and every test reads it.
	}
	all := map[program.Key][]*program.Clause{}
	for _, sentence := range sentences {
		clause := &program.Clause{Source: sentence, Head: sentence.Term, Variables: sentence.Variables}
		if sentence.Term.Is(":-", 2) {
			clause.Head, clause.Body = sentence.Term.Args[0], sentence.Term.Args[1]
		}
		key := program.Key{Name: clause.Head.Name, Arity: len(clause.Head.Args)}
		all[key] = append(all[key], clause)
	}
	return all
})
