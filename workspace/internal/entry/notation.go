package entry

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// notationError refuses Name/Arity and mode lines. Both read as goals, and would give facts about a call
// that the user did not mean.
func notationError(goal *syntax.Term) error {
	if _, key, ok := terms.Indicator("", goal); ok {
		return fmt.Errorf("give a goal, such as %s, in place of Name/Arity", exampleCall(key.Name, key.Arity))
	}
	// A lone -X is as likely to be data.
	isLoneOperand := len(goal.Args) == 1 && goal.Args[0].Kind == syntax.Compound
	if len(goal.Args) == 0 || isLoneOperand || goal.Has(syntax.Infix) || slices.ContainsFunc(goal.Args, isData) {
		return nil
	}
	var open []string
	for i, arg := range goal.Args {
		if arg.Name[0] != '+' {
			open = append(open, "["+exampleVariable(i)+"]")
		}
	}
	return fmt.Errorf("give a goal and its groups, such as %s with [%s], in place of modes; quote a sign that is meant as data",
		exampleCall(goal.Name, len(goal.Args)), strings.Join(open, ","))
}

// isData reports whether an argument is anything but a mode, as in `+` or `-Out`.
func isData(arg *syntax.Term) bool {
	isMode := arg.Kind == syntax.Atom && !arg.Has(syntax.Quoted) || arg.Has(syntax.Prefix) && arg.Args[0].Kind == syntax.Variable
	return !isMode || !slices.Contains([]string{"+", "++", "-", "--", "?"}, arg.Name)
}

const letters = 26

func exampleVariable(position int) string {
	if position >= letters {
		return fmt.Sprint("A", position)
	}
	return string(rune('A' + position))
}

func exampleCall(name string, arity int) string {
	var arguments []string
	for i := range min(arity, letters) {
		arguments = append(arguments, exampleVariable(i))
	}
	if arity > letters {
		arguments = append(arguments, "…")
	}
	if arity == 0 {
		return syntax.QuoteAtom(name)
	}
	return syntax.QuoteAtom(name) + "(" + strings.Join(arguments, ",") + ")"
}
