package outline

import (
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

// declaration returns the step of an op/3 goal.
func declaration(goal terms.Goal) Step {
	args := goal.Args
	if _, names := terms.Unqualify("", args[2]); args[0].Kind == syntax.Variable || args[1].Kind == syntax.Variable || names.Kind == syntax.Variable {
		return Step{Kind: Obscure}
	}
	return Step{Kind: Declare, Operators: operators(goal.Module, goal.Term)}
}
