package outline

import (
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// styleNames has each system's word for a warning that a program may turn off.
var styleNames = map[string]program.Styles{
	"singleton": program.Singletons, "single_var": program.Singletons,
	"single_var_warnings": program.Singletons, "singleton_warning": program.Singletons,
	"discontiguous": program.Discontiguity, "discontiguous_warnings": program.Discontiguity,
	"no_effect": program.NoEffect, "all": program.AllStyles,
}

// styleSteps returns what a goal does to the compiler's warnings.
func styleSteps(goal *syntax.Term) (steps []Step) {
	add := func(name *syntax.Term, on bool) {
		if styles := styleNames[name.Name]; styles != 0 && name.Kind == syntax.Atom {
			steps = append(steps, Step{Kind: Style, Styles: styles, On: on})
		}
	}
	switch args := goal.Args; {
	case goal.Is("style_check", 1):
		for member := range terms.Members(args[0]) {
			if member.Is("+", 1) || member.Is("-", 1) {
				add(member.Args[0], member.Name == "+")
			} else {
				add(member, true)
			}
		}
	case goal.Is("no_style_check", 1):
		add(args[0], false)
	case goal.Is("pop_prolog_flag", 1):
		add(args[0], true)
	case goal.Is("set_prolog_flag", 2), goal.Is("push_prolog_flag", 2), goal.Is("prolog_flag", 3):
		add(args[0], !args[len(args)-1].Is("off", 0))
	}
	return steps
}
