package compile

import (
	"slices"
	"sync"

	"prolog-shlsp/analysis/internal/models"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// flows holds the facts of models.Flows.
var flows = sync.OnceValue(func() map[program.Key][]*syntax.Sentence {
	options := syntax.NewOptions(syntax.SWI)
	options.Operators.Add(200, "fy", "--")
	sentences, faults := syntax.ReadAll(models.Flows, options)
	if len(faults) > 0 {
		panic("the flows do not read: " + faults[0].Message)
	}
	all := map[program.Key][]*syntax.Sentence{}
	for _, sentence := range sentences {
		key := program.Key{Name: sentence.Term.Name, Arity: len(sentence.Term.Args)}
		if builtins.Lookup(key.Name, key.Arity) == nil {
			panic("the catalogue lacks " + key.String() + ", which has a flow")
		}
		all[key] = append(all[key], sentence)
	}
	return all
})

// port is a term of a goal that a flow reads or narrows.
type port struct {
	// sign is "+", "-" or "--".
	sign             string
	pattern, written *syntax.Term
}

// addPorts matches the arguments of a flow with those of a goal.
func addPorts(ports *[]port, patterns, written []*syntax.Term) (matches bool) {
	return slices.EqualFunc(patterns, written, func(pattern, t *syntax.Term) bool {
		if pattern.Is("+", 1) || pattern.Is("-", 1) || pattern.Is("--", 1) {
			*ports = append(*ports, port{pattern.Name, pattern.Args[0], t})
			return true
		}
		return pattern.Kind == syntax.Variable || t.Kind == pattern.Kind && t.Name == pattern.Name && addPorts(ports, pattern.Args, t.Args)
	})
}

// flowing adds to the code of a built-in what its flows say. Other systems have other terms behind the same names.
func (c *compiler) flowing(source call, g *Goal) {
	if c.linker.portable {
		return
	}
	for _, flow := range flows()[source.key()] {
		var ports []port
		if !addPorts(&ports, flow.Term.Args, source.args) ||
			slices.ContainsFunc(ports, func(p port) bool { return p.written.Kind == syntax.Variable && c.closures[p.written.Var] != nil }) {
			continue
		}
		var terms []*term
		var passing []port
		for _, p := range ports {
			if p.sign != "--" {
				terms, passing = append(terms, convert(p.written, 0)), append(passing, port{sign: p.sign, pattern: p.pattern})
			} else if p.written.Kind == syntax.Variable {
				g.Narrowings = append(g.Narrowings, Narrowing{Terms: []*term{convert(p.written, 0)}, Type: flowValues(nil).shape(p.pattern), IfUnbound: true})
			}
		}
		if passing != nil {
			g.narrowed(flowRule(passing, len(flow.Variables)), terms...)
		}
	}
}

func flowRule(ports []port, variables int) Rule {
	return func(of []*shapes.Shape) {
		values, applies := flowValues(slices.Repeat([]*shapes.Shape{shapes.None}, variables)), true
		for i, p := range ports {
			applies = applies && (p.sign != "+" || values.read(p.pattern, of[i]))
		}
		for i, p := range ports {
			if of[i] = shapes.Any; applies && p.sign == "-" {
				of[i] = values.shape(p.pattern)
			}
		}
	}
}

// flowValues has a shape for each variable of a flow.
type flowValues []*shapes.Shape

// read joins the parts of s into the variables of a pattern, and reports whether s is of the kind that the pattern asks for.
func (values flowValues) read(pattern *syntax.Term, s *shapes.Shape) bool {
	args := pattern.Args
	switch {
	case s.IsNone():
		return true
	case pattern.Kind == syntax.Variable:
		values[pattern.Var] = shapes.Limit(shapes.Join(values[pattern.Var], s))
		return true
	case len(args) == 0:
		return shapes.Includes(values.shape(pattern), s)
	case pattern.Is("list", 1):
		return s.IsList() && values.read(args[0], s.Element())
	case pattern.Is("elements", 1):
		return values.read(args[0], s.Element())
	case pattern.Is("tails", 1):
		return all(reached(s, syntax.ListCell, 2, 1), func(tail *shapes.Shape) bool { return values.read(args[0], tail) })
	case pattern.Is("leaves", 1):
		return all(reached(s, syntax.ListCell, 2, 0, 1), func(part *shapes.Shape) bool { return values.read(args[0], part.NoList()) })
	case pattern.Is("assoc", 2):
		return all(reached(s, "t", 5, 3, 4), func(node *shapes.Shape) bool {
			return values.read(args[0], node.Field("t", 5, 0)) && values.read(args[1], node.Field("t", 5, 1))
		}) && shapes.Includes(values.shape(pattern), s)
	case pattern.Is(",", 2):
		return values.read(args[0], s) && values.read(args[1], s)
	}
	for i, arg := range args {
		if !values.read(arg, s.Field(pattern.Name, len(args), i)) {
			return false
		}
	}
	return true
}

func all(list []*shapes.Shape, holds func(*shapes.Shape) bool) bool {
	return !slices.ContainsFunc(list, func(s *shapes.Shape) bool { return !holds(s) })
}

// reached lists s and all the shapes that some fields of one functor lead to.
func reached(s *shapes.Shape, name string, arity int, positions ...int) []*shapes.Shape {
	found := []*shapes.Shape{s}
	for i := 0; i < len(found); i++ {
		for _, position := range positions {
			if field := found[i].Field(name, arity, position); !slices.ContainsFunc(found, field.Equal) {
				found = append(found, field)
			}
		}
	}
	return found
}

// shape returns the terms that a pattern stands for.
func (values flowValues) shape(pattern *syntax.Term) *shapes.Shape {
	if pattern.Kind == syntax.Variable {
		return values[pattern.Var]
	}
	args := make([]*shapes.Shape, len(pattern.Args))
	for i, arg := range pattern.Args {
		args[i] = values.shape(arg)
	}
	switch {
	case len(args) == 0:
		if t, err := builtins.ParseType(pattern.Name); err == nil {
			return shapes.OfType(t, false)
		}
		return shapes.Atom(pattern.Name)
	case pattern.Is("list", 1):
		return shapes.List(args[0])
	case pattern.Is("cells", 2):
		return shapes.Join(args[1], shapes.Cells(args[0], args[1]))
	case pattern.Is("assoc", 2):
		return shapes.Tree("t", args[0], args[1], shapes.Of(shapes.Atoms), nil, nil)
	case pattern.Is(";", 2):
		return shapes.Join(args[0], args[1])
	case pattern.Is("any_if", 1) && args[0].IsNone():
		return shapes.None
	case pattern.Is("any_if", 1):
		return shapes.Any
	}
	return shapes.Compound(pattern.Name, args...)
}
