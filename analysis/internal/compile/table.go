package compile

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// isTable reports whether a predicate has so many facts that telling them apart is not worth its cost.
func isTable(p *program.Predicate) bool {
	count := 0
	for _, clause := range p.Clauses {
		if clause.Body == nil {
			if count++; count > maxDistinctFacts {
				return true
			}
		}
	}
	return false
}

// factTable compiles one clause for all the facts that differ only in their ground parts.
type factTable struct {
	linker    *Linker
	procedure *Procedure
	// skeletons holds the forms compiled so far. A cut that hides the first of a form hides the rest too.
	skeletons map[string]*Clause
	key       []byte
	// scanner collects the names in all facts on behalf of the predicate's clauses.
	scanner *compiler
}

func (l *Linker) newFactTable(p *Procedure, predicate *program.Predicate) *factTable {
	scanner := &compiler{linker: l, clause: &Clause{}, origin: origin{kind: p.Kind, predicate: p.Predicate}, inBulk: true}
	scanner.ask(predicate.Module, subject{topic: allNames})
	for _, clause := range predicate.Clauses {
		if clause.Body == nil {
			for _, arg := range clause.Head.Args {
				scanner.scan(arg, predicate.Module)
			}
		}
	}
	return &factTable{linker: l, procedure: p, scanner: scanner, skeletons: map[string]*Clause{}}
}

func (t *factTable) add(clauses []*Clause, from origin, fact *program.Clause) []*Clause {
	t.key = t.key[:0]
	if len(fact.Variables) > 0 {
		t.key, _ = appendForm(t.key, fact.Head)
	}
	if clause := t.skeletons[string(t.key)]; clause != nil {
		for i, arg := range clause.Head {
			widenTo(arg, fact.Head.Args[i])
		}
		return clauses
	}
	from.twin = true
	clause := t.linker.compileClause(from, len(fact.Variables), func(c *compiler) *Goal {
		return c.sourceClause(fact, t.procedure.closures, 0)
	})
	t.skeletons[string(t.key)] = clause
	clause.questions = append(clause.questions, t.scanner.clause.questions...)
	clause.Escapes = mergeEscapes(clause.Escapes, t.scanner.clause.Escapes)
	return append(clauses, clause)
}

// appendForm spells a term with the same mark for each ground part.
func appendForm(key []byte, t *syntax.Term) (_ []byte, ground bool) {
	if t.Kind == syntax.Variable {
		return appendTerm(key, variable(int(t.Var))), false
	}
	start := len(key)
	key, ground = appendName(append(key, '('), t.Name), true
	for _, arg := range t.Args {
		var isGround bool
		key, isGround = appendForm(key, arg)
		ground = ground && isGround
	}
	if ground {
		key = key[:start]
	}
	return append(key, ')'), ground
}

// widenTo lets the ground parts of a head's argument stand for those of another fact of its form too.
func widenTo(arg *term, other *syntax.Term) {
	if arg.Kind == abstract.SomeGround {
		arg.Shape = shapes.Extend(arg.Shape, other)
	} else if !arg.IsOpaque() {
		for i, part := range arg.Args {
			widenTo(part, other.Args[i])
		}
	}
}
