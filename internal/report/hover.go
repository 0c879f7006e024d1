package report

import (
	"cmp"
	"slices"
	"strconv"
	"unicode"

	"prolog-shlsp/internal/prolog/builtins"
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

// Style is how a client wants its hovers.
type Style struct {
	Markup Markup
	// Full puts the details in place.
	Full bool
	// Address gives the URI of a file, for links to its lines. If it is nil, there are none.
	Address func(path string) string
	// Details is the URI that opens the details of this hover, or "".
	Details string
}

// An answer is a hover before it is rendered. Its footer and details are nil if it has no facts.
type answer struct {
	document
	footer  phrase
	details func() document
	// ofPredicate is set if it is about a whole predicate.
	ofPredicate bool
}

// Hover explains the variable, goal, head or name at offset.
func (e *Explainer) Hover(path string, offset int, style Style) (Hover, bool) {
	a, span := e.explainAt(path, offset)
	if a.details != nil && style.Details != "" && style.Markup == Markdown {
		a.footer = joined(" · ", a.footer, phrase{{text: "details", target: target{uri: style.Details}}})
	}
	d := a.inBrief()
	if style.Full && a.details != nil {
		d = append(append(d, block{Rule: true}), a.details()...)
	}
	return Hover{d.render(style), span}, len(d) > 0
}

func (a answer) inBrief() document {
	a.paragraph(a.footer)
	return a.document
}

func (e *Explainer) explainAt(path string, offset int) (answer, syntax.Span) {
	c := e.source(path).clauseAt(offset)
	if c == nil {
		return e.explainWord(path, offset)
	}
	if term, module, key := e.indicatorAt(c, offset); term != nil {
		if a := e.explainCallee(e.names.Resolve(module, key), key, path); a.document != nil {
			return a, term.Span
		}
	}
	var g *goal
	if c.owners != nil {
		e.study(c)
		g = c.goalAt(offset)
	}
	if name := c.bareNameAt(offset, g); name != nil {
		if a := e.explainName(c.module, name.Name, path); a.document != nil {
			return a, name.Span
		}
	}
	if g == nil {
		return answer{}, syntax.Span{}
	}
	if v := c.termAt(offset, func(t *syntax.Term) bool { return t.Kind == syntax.Variable }); v != nil && encloses(g.Span, v.Span) {
		if a := e.explainVariable(c, g, v); a.document != nil {
			return a, v.Span
		}
	}
	if g.isHead() {
		return e.explainHead(c, g), g.Span
	}
	return e.explainGoal(c, g), g.Span
}

// bareNameAt finds an atom that is not run where it stands, but may name a predicate. g is the goal around it, or nil.
func (c *clause) bareNameAt(offset int, g *goal) *syntax.Term {
	name := c.termAt(offset, func(t *syntax.Term) bool { return t.Kind == syntax.Atom && offset < int(t.End) })
	if name == nil || g != nil && (g.isHead() || g.Span == name.Span || g.Start == name.Start) {
		return nil
	}
	// Atoms such as true are mostly data.
	if b := builtins.Lookup(name.Name, 0); b != nil && b.Protected {
		return nil
	}
	return name
}

// explainWord is for a name in a clause that cannot be read, as while it is being typed.
func (e *Explainer) explainWord(path string, offset int) (answer, syntax.Span) {
	file, modules := e.result.Program.File(path), e.result.Program.ModulesOf(path)
	if file == nil || file.OptionsAt == nil || len(modules) == 0 || offset < 0 || offset > len(file.Text) ||
		slices.ContainsFunc(file.Comments, func(comment syntax.Span) bool { return comment.Contains(offset) }) {
		return answer{}, syntax.Span{}
	}
	for _, token := range syntax.AppendTokens(nil, file.Text, e.source(path).lineSpan(int32(offset)), file.OptionsAt(int32(offset))) {
		if name := file.Text[token.Start:token.End]; token.Kind == syntax.TokenName && token.Contains(offset) && unicode.IsLetter(rune(name[0])) {
			return e.explainName(modules[0].ID, name, path), token.Span
		}
	}
	return answer{}, syntax.Span{}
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

// indicatorAt finds a Name/Arity or Name//Arity at offset, with the module that it is written for.
func (e *Explainer) indicatorAt(c *clause, offset int) (*syntax.Term, program.ModuleID, program.Key) {
	t := c.termAt(offset, func(t *syntax.Term) bool {
		return (t.Is("/", 2) || t.Is("//", 2)) && t.Args[0].Unqualified().Kind == syntax.Atom && t.Args[1].Kind == syntax.Integer
	})
	if t == nil {
		return nil, "", program.Key{}
	}
	arity, err := strconv.Atoi(t.Args[1].Name)
	if err != nil {
		return nil, "", program.Key{}
	}
	if t.Name == "//" {
		arity += 2
	}
	module := c.module
	// M:Name/Arity reads in one way or the other, by the dialect's priorities.
	qualified := c.termAt(offset, func(q *syntax.Term) bool { return q.Is(":", 2) && q.Args[1] == t })
	if qualified = cmp.Or(qualified, t.Args[0]); qualified.Is(":", 2) && qualified.Args[0].Kind == syntax.Atom {
		module = cmp.Or(e.names.Qualified(module, qualified.Args[0].Name), module)
	}
	return t, module, program.Key{Name: t.Args[0].Unqualified().Name, Arity: arity}
}

// predicateAt gives the workspace's predicate that is named at offset, or else the one whose clause is there.
func (e *Explainer) predicateAt(path string, offset int) *program.Predicate {
	c := e.source(path).clauseAt(offset)
	if c == nil {
		return nil
	}
	var named *program.Predicate
	e.study(c)
	if term, module, key := e.indicatorAt(c, offset); term != nil {
		named = e.names.Resolve(module, key).Predicate
	} else if g := c.goalAt(offset); g != nil {
		named = g.callee().Predicate
	}
	if named != nil && e.isLibrary(named) {
		named = nil
	}
	return cmp.Or(named, c.definition)
}
