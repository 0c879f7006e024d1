package index

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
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
		c.addAccepted(callee.Callee, position, inner)
		for _, ref := range c.scan(c.Path).references {
			if ref.Symbol == callee.Symbol && ref.role != declared && position < len(ref.term.Args) {
				follow(ref.term.Args[position], inner, func(t *syntax.Term, rest []step) {
					if len(rest) == 0 {
						c.addTerm(t, usedAlike, c.Path)
					}
				})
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

// mostFollowed bounds the arguments that are looked at for one completion.
const mostFollowed = 50

// argument is a place in the heads of a predicate, with the length of a route into it.
type argument struct {
	predicate       *program.Predicate
	position, steps int
}

// addAccepted adds what a callee takes at the end of a route into an argument. The analysis knows only the
// calls that are written, of which the one in hand is unfinished, so the clauses are read as well.
func (c *completer) addAccepted(callee goals.Callee, position int, route []step) {
	if b := callee.Builtin; b != nil {
		c.addShape(shapes.OfType(b.Arguments[position].Type, false), route)
		return
	}
	p := callee.Predicate
	place := argument{p, position, len(route)}
	if p == nil || len(c.followed) == mostFollowed || slices.Contains(c.followed, place) {
		return
	}
	c.followed = append(c.followed, place)
	for _, shape := range c.Shapes(p, position) {
		c.addShape(shape, route)
	}
	for _, clause := range p.Clauses {
		follow(clause.Head.Args[position], route, func(t *syntax.Term, rest []step) {
			if t.Kind == syntax.Variable {
				c.addValues(t, rest, clause, p.Module)
			} else if len(rest) == 0 {
				c.addTerm(t, expected, clause.Path)
			}
		})
	}
}

// addValues adds what the goals of a clause compare a variable with, or hand it on to.
func (c *completer) addValues(variable *syntax.Term, route []step, clause *program.Clause, module program.ModuleID) {
	addAt := func(value *syntax.Term, route []step) {
		follow(value, route, func(t *syntax.Term, rest []step) {
			if len(rest) == 0 {
				c.addTerm(t, expected, clause.Path)
			}
		})
	}
	goals.Tree(c.names, clause, module).Walk(func(g *goals.Goal) bool {
		for i, given := range g.Args {
			switch {
			case g.Kind != goals.Call || !syntax.SameVariable(given, variable):
			case g.Is("=", 2) || g.Is("==", 2):
				addAt(g.Args[1-i], route)
			case i == 0 && (g.Is("member", 2) || g.Is("memberchk", 2)):
				addAt(g.Args[1], append([]step{{name: syntax.ListCell}}, route...))
			case g.Library == "" || g.Builtin != nil:
				c.addAccepted(g.Callee, i, route)
			}
		}
		return g.Kind != goals.Not
	})
}

// follow visits what stands at the end of a route through t, and each term at which the route breaks off.
func follow(t *syntax.Term, route []step, visit func(t *syntax.Term, rest []step)) {
	switch {
	case len(route) > 0 && route[0].name == syntax.ListCell && t.Is(syntax.ListCell, 2):
		elements, _ := t.Elements()
		for _, element := range elements {
			follow(element, route[1:], visit)
		}
	case len(route) > 0 && t.Name == route[0].name && route[0].position < len(t.Args):
		follow(t.Args[route[0].position], route[1:], visit)
	default:
		visit(t, route)
	}
}

func (c *completer) addTerm(t *syntax.Term, rank fit, path string) {
	isTyped := path == c.Path && t.Start == c.word.Start
	if t.Callable() && !isTyped && !t.Has(syntax.Operator|syntax.Bracketed|syntax.MadeUp) && !slices.Contains([]string{"!", syntax.EmptyList}, t.Name) {
		c.addFunctor(t.Name, len(t.Args), rank)
	}
}

func (c *completer) addFunctor(name string, arity int, rank fit) {
	// A sentence in quotes is a message, and no name.
	if name == "" || strings.Count(name, " ") > 2 || strings.ContainsAny(name, "~\n") {
		return
	}
	text := syntax.QuoteAtom(name)
	choice := Choice{Kind: AtomChoice, Label: text, Text: text, Word: name}
	if arity > 0 {
		choice.Kind, choice.Label = FunctorChoice, text+"/"+strconv.Itoa(arity)
	}
	c.add(candidate{Choice: choice, arity: arity, fit: rank})
}
