package index

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

func (c *completer) addFunctions() {
	for _, f := range builtins.Functions() {
		if !isWord(f.Name) || !f.ISO && c.file.Dialect != "swi" {
			continue
		}
		choice := Choice{Kind: FunctionChoice, Label: f.Name + "/" + strconv.Itoa(len(f.Arguments)), Text: f.Name, Detail: f.Name, Doc: f.Doc}
		if len(f.Arguments) > 0 {
			choice.Detail += "(" + strings.Join(f.Arguments, ", ") + ")"
		}
		c.add(candidate{Choice: choice, arity: len(f.Arguments), fit: builtIn})
	}
}

// addData adds what the callees take at the cursor, then what other calls give them, then the file's other data.
func (c *completer) addData() {
	for _, callee := range c.slot.callees {
		position, inner := c.slot.route[0].position, c.slot.route[1:]
		if callee.Symbol.Arity <= position {
			continue
		}
		if b := callee.Builtin; b != nil {
			c.addShape(shapes.OfType(b.Arguments[position].Type, false), inner)
		} else {
			c.addShape(c.Shape(callee.Predicate, position), inner)
			for _, clause := range callee.Predicate.Clauses {
				c.addTermsAt(clause.Head.Args[position], inner, expected, clause.Path)
			}
		}
		for _, ref := range c.scan(c.Path).references {
			if ref.Symbol == callee.Symbol && ref.role != declared && position < len(ref.term.Args) {
				c.addTermsAt(ref.term.Args[position], inner, usedAlike, c.Path)
			}
		}
	}
	names := map[int32]bool{}
	for _, ref := range c.scan(c.Path).references {
		names[ref.Start] = true
	}
	for _, sentence := range c.file.Sentences {
		if directiveOf(sentence) == nil {
			sentence.Term.Walk(func(t *syntax.Term) bool {
				if !names[t.Start] {
					c.addTerm(t, inFile, c.Path)
				}
				return true
			})
		}
	}
}

func (c *completer) addShape(shape *shapes.Shape, route []step) {
	if shape == nil {
		return
	}
	if len(route) == 0 {
		for _, constant := range shape.Constants() {
			if constant.Kind == shapes.Atoms {
				c.addFunctor(constant.Name, 0, expected)
			}
		}
	} else if route[0].name == syntax.ListCell {
		c.addShape(shape.Element(), route[1:])
		return
	}
	for _, functor := range shape.Functors() {
		if len(route) == 0 && isWord(functor.Name) {
			c.addFunctor(functor.Name, len(functor.Fields), expected)
		} else if len(route) > 0 && functor.Name == route[0].name && route[0].position < len(functor.Fields) {
			c.addShape(functor.Fields[route[0].position], route[1:])
		}
	}
}

// addTermsAt adds what stands at the end of a route through t, which is written in the file at path.
func (c *completer) addTermsAt(t *syntax.Term, route []step, rank fit, path string) {
	switch {
	case len(route) == 0:
		c.addTerm(t, rank, path)
	case route[0].name == syntax.ListCell:
		elements, _ := t.Elements()
		for _, element := range elements {
			c.addTermsAt(element, route[1:], rank, path)
		}
	case t.Name == route[0].name && route[0].position < len(t.Args):
		c.addTermsAt(t.Args[route[0].position], route[1:], rank, path)
	}
}

func (c *completer) addTerm(t *syntax.Term, rank fit, path string) {
	isTyped := path == c.Path && t.Start == c.word.Start
	if t.Callable() && !isTyped && !t.Has(syntax.Operator|syntax.Bracketed|syntax.MadeUp) && !slices.Contains([]string{"!", syntax.EmptyList}, t.Name) {
		c.addFunctor(t.Name, len(t.Args), rank)
	}
}

func (c *completer) addFunctor(name string, arity int, rank fit) {
	text := syntax.QuoteAtom(name)
	choice := Choice{Kind: AtomChoice, Label: text, Text: text, Word: name}
	if arity > 0 {
		choice.Kind, choice.Label = FunctorChoice, text+"/"+strconv.Itoa(arity)
	}
	c.add(candidate{Choice: choice, arity: arity, fit: rank})
}
