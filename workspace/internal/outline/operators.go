package outline

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// Operator is one name of an op/3 directive.
type Operator struct {
	Priority   int
	Type, Name string
	// Global is set if it is declared for user or system, which other modules inherit from.
	Global bool
}

func operators(module string, op *syntax.Term) (declared []Operator) {
	priority, ok := terms.Int(op.Args[0])
	if !ok || op.Args[1].Kind != syntax.Atom {
		return nil
	}
	module, names := terms.Unqualify(module, op.Args[2])
	list, isList := terms.List(names)
	if !isList || len(list) == 0 {
		list = []*syntax.Term{names}
	}
	for _, name := range list {
		if module, name := terms.Unqualify(module, name); name.Kind == syntax.Atom {
			declared = append(declared, Operator{priority, op.Args[1].Name, name.Name, module == "user" || module == "system"})
		}
	}
	return declared
}

// classOperators declares or removes the operators that hold inside an XPCE class.
func classOperators(inside bool) []Operator {
	declared := []Operator{
		{Priority: 1200, Type: "xfx", Name: ":->"}, {Priority: 1200, Type: "xfx", Name: ":<-"},
		{Priority: 910, Type: "xfy", Name: "::"}, {Priority: 100, Type: "xf", Name: "*"},
		{Priority: 125, Type: "xf", Name: "?"}, {Priority: 150, Type: "xf", Name: "..."},
		{Priority: 100, Type: "xfx", Name: ".."},
	}
	for i := range declared {
		if !inside {
			declared[i].Priority = 0
		}
	}
	return declared
}

// declarer follows the goals of one body, for the few ways in which people compute the arguments of op/3.
type declarer struct {
	// names holds the atom, or the list of atoms, that a variable is known to stand for.
	names map[int32]*syntax.Term
	// helpers holds the steps of the file's rules that declare operators.
	helpers map[program.Key][]Step
}

// steps returns what a goal does to the operators.
func (d *declarer) steps(goal terms.Goal) []Step {
	args := goal.Args
	switch {
	case goal.Is("=", 2) && args[0].Kind == syntax.Variable, goal.Is("member", 2) && args[0].Kind == syntax.Variable:
		if d.names == nil {
			d.names = map[int32]*syntax.Term{}
		}
		d.names[args[0].Var] = args[1]
	case goal.Is("op", 3):
		return d.declare(goal.Module, args[0], args[1], args[2])
	case goal.Is("maplist", 2) && args[0].Is("op", 2):
		return d.declare(goal.Module, args[0].Args[0], args[0].Args[1], args[1])
	case goal.Callable():
		return d.helpers[terms.Key(goal.Term)]
	}
	return nil
}

func (d *declarer) declare(module string, priority, kind, names *syntax.Term) []Step {
	if names.Kind == syntax.Variable && d.names[names.Var] != nil {
		names = d.names[names.Var]
	}
	op := terms.Make(names, "op", priority, kind, names)
	if _, bare := terms.Unqualify("", names); priority.Kind == syntax.Variable || kind.Kind == syntax.Variable || bare.Kind == syntax.Variable {
		return []Step{{Kind: Obscure}}
	}
	return []Step{{Kind: Declare, Operators: operators(module, op)}}
}

func hasAtomHead(sentence string) bool {
	end := 0
	for end < len(sentence) && isAlphanumeric(sentence[end]) {
		end++
	}
	return end < len(sentence) && sentence[end] != '('
}

// mayDeclareOperators reports whether the text of a sentence has op( as a word of its own.
func mayDeclareOperators(sentence string) bool {
	for from := 0; ; {
		at := strings.Index(sentence[from:], "op(")
		if at < 0 {
			return false
		}
		if at += from; at > 0 && !isAlphanumeric(sentence[at-1]) {
			return true
		}
		from = at + 1
	}
}

// readHelper notes a rule such as `ops :- op(700, xfx, ===>).`, which a later directive may call.
func (o *Outline) readHelper(sentence string) {
	rule := parse(sentence)
	if rule == nil || !rule.Is(":-", 2) || rule.Args[0].Kind != syntax.Atom {
		return
	}
	var d declarer
	var steps []Step
	terms.Goals(rule.Args[1], func(goal terms.Goal) { steps = append(steps, d.steps(goal)...) })
	if len(steps) > 0 {
		key := terms.Key(rule.Args[0])
		o.helpers[key], o.Hash = slices.Concat(o.helpers[key], steps), o.Hash.Term(rule)
	}
}
