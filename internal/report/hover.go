package report

import (
	"cmp"
	"strconv"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// StaleNote goes before a hover whose facts are older than the text. It is valid in every Markup.
const StaleNote = "These facts are out of date: the latest changes are not analysed yet."

// Hover is the explanation of a piece of text.
type Hover struct {
	Text string
	Span syntax.Span
}

// Hover explains the variable, goal, head or Name/Arity at offset.
func (e *Explainer) Hover(path string, offset int, markup Markup) (Hover, bool) {
	c := e.source(path).clauseAt(offset)
	if c == nil {
		return Hover{}, false
	}
	d, span := e.explainAt(c, offset)
	return Hover{d.render(markup), span}, len(d) > 0
}

func (e *Explainer) explainAt(c *clause, offset int) (document, syntax.Span) {
	if term, key := c.indicatorAt(offset); term != nil {
		if d := e.explainCallee(e.names.Resolve(c.module, key), key, c.Path); d != nil {
			return d, term.Span
		}
	}
	if c.owners == nil {
		return nil, syntax.Span{}
	}
	e.study(c)
	g := c.goalAt(offset)
	if g == nil {
		return nil, syntax.Span{}
	}
	if v := c.termAt(offset, func(t *syntax.Term) bool { return t.Kind == syntax.Variable }); v != nil && encloses(g.Span, v.Span) {
		if d := e.explainVariable(c, g, v); d != nil {
			return d, v.Span
		}
	}
	if g.isHead() {
		return e.explainHead(c, g), g.Span
	}
	return e.explainGoal(c, g), g.Span
}

// termAt finds the innermost wanted term, as it is written, at or just before offset.
func (c *clause) termAt(offset int, wanted func(*syntax.Term) bool) (found *syntax.Term) {
	onOperator := false
	cmp.Or(c.Source.Term, c.Body).Walk(func(t *syntax.Term) bool {
		if !t.Contains(offset) {
			return false
		}
		if wanted(t) {
			found = t
		}
		if t.Has(syntax.Infix) && t.Name != "," {
			onOperator = onOperator || int(syntax.FunctorSpan(c.source.text, t).Start) == offset
		}
		return true
	})
	// In X=Y, the place just after X is on the operator.
	if found != nil && int(found.End) == offset && onOperator {
		return nil
	}
	return found
}

// indicatorAt finds a Name/Arity or Name//Arity at offset.
func (c *clause) indicatorAt(offset int) (*syntax.Term, program.Key) {
	t := c.termAt(offset, func(t *syntax.Term) bool {
		return (t.Is("/", 2) || t.Is("//", 2)) && t.Args[0].Kind == syntax.Atom && t.Args[1].Kind == syntax.Integer
	})
	if t == nil {
		return nil, program.Key{}
	}
	arity, err := strconv.Atoi(t.Args[1].Name)
	if err != nil {
		return nil, program.Key{}
	}
	if t.Name == "//" {
		arity += 2
	}
	return t, program.Key{Name: t.Args[0].Name, Arity: arity}
}

// PredicateAt gives the workspace's predicate that is named at offset, or else the one whose clause is there.
func (e *Explainer) PredicateAt(path string, offset int) (program.PredicateID, bool) {
	c := e.source(path).clauseAt(offset)
	if c == nil {
		return program.PredicateID{}, false
	}
	var named *program.Predicate
	e.study(c)
	if term, key := c.indicatorAt(offset); term != nil {
		named = e.names.Resolve(c.module, key).Predicate
	} else if g := c.goalAt(offset); g != nil {
		named = g.callee().Predicate
	}
	if named != nil && e.result.Program.Module(named.Module).Library {
		named = nil
	}
	if named = cmp.Or(named, c.definition); named == nil {
		return program.PredicateID{}, false
	}
	return named.PredicateID, true
}
