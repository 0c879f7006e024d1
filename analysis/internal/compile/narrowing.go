package compile

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// Narrowing is what a goal that has succeeded tells of the shapes of some terms.
type Narrowing struct {
	Terms []*term
	// Rule is nil if the goal says only that its one term is of Type.
	Rule Rule
	Type *shapes.Shape
	// IfUnbound is set if that holds only where the term is a variable that was unbound before the goal.
	IfUnbound bool
}

// Rule is given the shapes of the terms, and replaces any of them by another that the term fits too.
type Rule func(of []*shapes.Shape)

func (g *Goal) narrowed(rule Rule, terms ...*term) *Goal {
	g.Narrowings = append(g.Narrowings, Narrowing{Terms: terms, Rule: rule})
	return g
}

// rules holds what built-ins tell of their arguments beyond their types.
var rules = map[program.Key]Rule{
	{Name: "arg", Arity: 3}:                     argumentOf,
	{Name: "functor", Arity: 3}:                 functorOf,
	{Name: "=..", Arity: 2}:                     univ,
	{Name: `\==`, Arity: 2}:                     distinctShapes,
	{Name: "compound_name_arguments", Arity: 3}: nameAndArguments,
}

// observed converts a term whose shape is read or narrowed. The value of a closure's variable is not in the state.
func (c *compiler) observed(t *syntax.Term) *term {
	if t.Kind == syntax.Variable && c.closures[t.Var] != nil {
		return someGround(shapes.Any)
	}
	return convert(t, 0)
}

// ofType adds to g that t is of a type once it has succeeded.
func (c *compiler) ofType(g *Goal, t *syntax.Term, of *builtins.Type) *Goal {
	g.Narrowings = append(g.Narrowings, Narrowing{Terms: []*term{c.observed(t)}, Type: shapes.OfType(of, c.linker.portable)})
	return g
}

// typed adds to the code of a built-in what the catalogue and the rules say of shapes.
func (c *compiler) typed(source call, b *builtins.Builtin, g *Goal) *Goal {
	argument := func(i int) *term { return c.observed(source.args[i]) }
	if b.Does(builtins.Assigns) {
		return g
	}
	for i, a := range b.Arguments {
		if a.Type != nil && a.Meta == "" && a.Effect != builtins.Evaluated {
			c.ofType(g, source.args[i], a.Type)
		}
	}
	c.flowing(source, g)
	if rule := rules[source.key()]; rule != nil {
		terms := make([]*term, len(source.args))
		for i := range terms {
			terms[i] = argument(i)
		}
		g.narrowed(rule, terms...)
	}
	switch {
	case b.Name == "is":
		operands := []*term{argument(0)}
		if isIntegral(source.args[1], &operands) {
			g.narrowed(integral, operands...)
		}
	case (g.Op == IsBound || g.Op == IsGround) && b.Arguments[0].Type != nil && isKind(b.Name):
		g.with(Details{Passing: shapes.OfType(b.Arguments[0].Type, false)})
	}
	return g
}

// isKind reports whether a type test accepts just the terms of the type that has its name.
func isKind(test string) bool {
	t, err := builtins.ParseType(test)
	return err == nil && t != nil && test != "callable"
}

// Evaluable functions that always give an integer, and those that do if all their arguments are integers.
var (
	integerFunctions = []string{"//", "mod", "rem", "div", ">>", "<<", `/\`, `\/`, "xor", `\`, "msb", "gcd", "random"}
	closedFunctions  = []string{"+", "-", "*", "min", "max", "abs", "sign", "truncate", "integer", "round", "ceiling", "floor"}
)

// isIntegral reports whether an expression gives an integer if the variables that it adds to operands are integers.
func isIntegral(t *syntax.Term, operands *[]*term) bool {
	switch {
	case t.Kind == syntax.Variable:
		*operands = append(*operands, variable(int(t.Var)))
		return true
	case t.Kind != syntax.Compound:
		return t.Kind == syntax.Integer
	}
	return slices.Contains(integerFunctions, t.Name) || slices.Contains(closedFunctions, t.Name) &&
		!slices.ContainsFunc(t.Args, func(arg *syntax.Term) bool { return !isIntegral(arg, operands) })
}

func integral(of []*shapes.Shape) {
	integer := shapes.Of(shapes.Integers)
	if !slices.ContainsFunc(of[1:], func(operand *shapes.Shape) bool { return !shapes.Includes(integer, operand) }) {
		of[0] = integer
	}
}

func identicalShapes(of []*shapes.Shape) { of[0], of[1] = of[1], of[0] }

func distinctShapes(of []*shapes.Shape) {
	if _, single := of[0].Only(); single && of[0].Equal(of[1]) {
		of[0] = shapes.None
	}
}

// listOfAnswers takes the copy that a Collect made, the list and its tail.
func listOfAnswers(of []*shapes.Shape) {
	if answer := of[0].Field(answerFunctor, 1, 0); of[2].IsList() {
		of[1] = shapes.List(shapes.Join(answer, of[2].Element()))
	}
}

func argumentOf(of []*shapes.Shape) {
	position, whole, part := of[0], of[1], of[1].OtherField()
	for _, f := range whole.Functors() {
		for i, field := range f.Fields {
			if position.Has(shapes.Constant{Kind: shapes.Integers, Name: strconv.Itoa(i + 1)}) {
				part = shapes.Join(part, field)
			}
		}
	}
	of[2] = part
}

// namesOf returns the shape of the names of the terms in s, as functor/3 gives them.
func namesOf(s *shapes.Shape) *shapes.Shape {
	names := shapes.Meet(s, shapes.Of(shapes.Atomics))
	if s.Kinds()&shapes.Compounds != 0 {
		// A dict's name is no atom, and neither is that of [](X).
		return shapes.Join(names, shapes.Of(shapes.Atoms|shapes.Blobs))
	}
	for _, f := range s.Functors() {
		if names = shapes.Join(names, shapes.Atom(f.Name)); f.Name == syntax.ListCell {
			names = shapes.Join(names, shapes.Atom(listCellElsewhere))
		}
	}
	return names
}

// listCellElsewhere is the name that a list cell has in other systems.
const listCellElsewhere = "."

// built returns the shape of the terms that have one of the names, and the arguments.
func built(names *shapes.Shape, fields []*shapes.Shape) *shapes.Shape {
	if len(fields) == 0 {
		return shapes.Join(names, shapes.Of(shapes.GroundCompounds))
	}
	if names.Kinds() != 0 || !shapes.IsPlainFunctor("", len(fields)) {
		return shapes.Of(shapes.Compounds)
	}
	terms := shapes.None
	for _, name := range names.Constants() {
		if terms = shapes.Join(terms, shapes.Compound(name.Name, fields...)); name.Name == listCellElsewhere {
			terms = shapes.Join(terms, shapes.Compound(syntax.ListCell, fields...))
		}
	}
	return terms
}

func functorOf(of []*shapes.Shape) {
	whole, names, arities := of[0], of[1], shapes.Of(shapes.Integers)
	if arity, known := of[2].Only(); known {
		if count, err := strconv.Atoi(arity.Name); err == nil && count >= 0 && count < abstract.MaxVariables {
			of[0] = built(names, slices.Repeat([]*shapes.Shape{shapes.Any}, count))
		}
	}
	if whole.Kinds()&shapes.Compounds == 0 {
		if arities = shapes.None; whole.Kinds() != 0 || len(whole.Constants()) > 0 {
			arities = shapes.Integer("0")
		}
		for _, f := range whole.Functors() {
			arities = shapes.Join(arities, shapes.Integer(strconv.Itoa(len(f.Fields))))
		}
	}
	of[1], of[2] = namesOf(whole), arities
}

func univ(of []*shapes.Shape) {
	parts := []*shapes.Shape{of[0], of[1].Field(syntax.ListCell, 2, 0), of[1].Field(syntax.ListCell, 2, 1)}
	nameAndArguments(parts)
	of[0], of[1] = parts[0], shapes.Compound(syntax.ListCell, parts[1], parts[2])
}

func nameAndArguments(of []*shapes.Shape) {
	whole, arguments := of[0], shapes.Nil
	of[0] = builtFrom(of[1], of[2])
	if whole.Kinds()&shapes.Compounds != 0 {
		of[1], of[2] = namesOf(whole), shapes.List(whole.OtherField())
		if len(whole.Functors()) > 0 {
			of[2] = shapes.List(shapes.Any)
		}
		return
	}
	if whole.Kinds() == 0 && len(whole.Constants()) == 0 {
		arguments = shapes.None
	}
	for _, f := range whole.Functors() {
		list := shapes.Nil
		for _, field := range slices.Backward(f.Fields) {
			list = shapes.Compound(syntax.ListCell, field, list)
		}
		arguments = shapes.Join(arguments, list)
	}
	of[1], of[2] = namesOf(whole), arguments
}

// builtFrom is built for each length that a list of arguments may have.
func builtFrom(names, arguments *shapes.Shape) *shapes.Shape {
	const longest = 16
	if !arguments.IsList() {
		return shapes.Any
	}
	var fields []*shapes.Shape
	terms := shapes.None
	for rest := arguments; !rest.IsNone(); rest = rest.Field(syntax.ListCell, 2, 1) {
		if len(fields) == longest {
			return shapes.Any
		}
		if shapes.Includes(rest, shapes.Nil) {
			terms = shapes.Join(terms, built(names, fields))
		}
		fields = append(fields, rest.Field(syntax.ListCell, 2, 0))
	}
	return terms
}

// DocumentedShape returns the shape of a type as PlDoc writes it, such as list(integer).
func (l *Linker) DocumentedShape(text string) *shapes.Shape {
	name, parameter, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	if name == "list" || name == "list_of" {
		return shapes.List(l.DocumentedShape(parameter))
	}
	// Authors call any text a string.
	if t, _ := builtins.CheckedType(name, 0); parameter == "" && name != "string" {
		return shapes.OfType(t, l.portable)
	}
	return shapes.Any
}
