package link

import (
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/dialect"
	"prolog-shlsp/workspace/internal/outline"
	"prolog-shlsp/workspace/internal/terms"
)

// branch is an open `:- if`. Presence serves as a truth value here: Present is true and Absent false.
type branch struct {
	// presence is that of the current branch within those around it, and rest whether no branch so far was taken.
	presence, rest Presence
	doubtful       bool
}

func not(p Presence) Presence { return Absent - p }

func known(holds bool) Presence {
	if holds {
		return Present
	}
	return Absent
}

func (p *player) innermost() branch {
	if len(p.branches) == 0 {
		return branch{}
	}
	return p.branches[len(p.branches)-1]
}

func (p *player) presence() Presence { return p.innermost().presence }

// branch follows a step of conditional compilation, and reports whether it was one.
func (p *player) branch(step *outline.Step) bool {
	if step.Kind < outline.If || step.Kind > outline.Endif {
		return false
	}
	if step.Kind == outline.If {
		p.branches = append(p.branches, branch{})
	}
	last := len(p.branches) - 1
	switch {
	case last < 0:
	case step.Kind == outline.Endif:
		p.branches = p.branches[:last]
	default:
		holds, rest := Present, p.branches[last].rest
		if step.Condition != nil {
			holds = p.decide(step.Condition)
		}
		p.branches = p.branches[:last]
		outer := p.innermost()
		p.branches = append(p.branches, branch{max(outer.presence, rest, holds), max(rest, not(holds)), outer.doubtful})
	}
	return true
}

// decide tells what a condition gives on every system of the dialect, or else Undecided.
func (p *player) decide(goal *syntax.Term) Presence {
	args := goal.Args
	switch {
	case goal.Is("true", 0), goal.Is("otherwise", 0):
		return Present
	case goal.Is("fail", 0), goal.Is("false", 0):
		return Absent
	case goal.Is("\\+", 1), goal.Is("not", 1):
		return not(p.decide(args[0]))
	case goal.Is(",", 2):
		return max(p.decide(args[0]), p.decide(args[1]))
	case goal.Is(";", 2) && !args[0].Is("->", 2) && !args[0].Is("*->", 2):
		return min(p.decide(args[0]), p.decide(args[1]))
	case goal.Is("catch", 3) && (args[2].Is("fail", 0) || args[2].Is("false", 0)):
		return p.decide(args[0])
	case goal.Is("current_prolog_flag", 2) && args[0].Kind == syntax.Atom:
		return p.flagIs(args[0].Name, args[1])
	case goal.Is("exists_source", 1):
		// What is missing here may be installed where the program runs.
		if found := p.locate(outline.SpecOf(args[0])); found.path != "" || p.isSWI() && found.header != nil && !found.header.Partial {
			return Present
		}
	case goal.Is("current_predicate", 1):
		if _, key, ok := terms.Indicator("", args[0]); ok && p.isSWI() {
			if builtin := builtins.Lookup(key.Name, key.Arity); builtin != nil && builtin.Library == "" && builtin.Protected {
				return Present
			}
		}
	}
	return Undecided
}

func (p *player) isSWI() bool { return p.options.Dialect == syntax.SWI }

func (p *player) flagIs(flag string, value *syntax.Term) Presence {
	name := dialect.SystemName(p.options.Dialect)
	switch {
	case p.options.Dialect == syntax.ISO || !value.Callable():
	case flag == "dialect":
		return known(value.Is(name, 0))
	case flag == "version_data" && value.Name != name:
		return Absent
	case flag == "version_data" && p.isSWI() && len(value.Args) == 4 && allAnonymous(value.Args):
		return Present
	case flag == "bounded" && p.isSWI():
		return known(value.Is("false", 0))
	}
	return Undecided
}

func allAnonymous(args []*syntax.Term) bool {
	for _, arg := range args {
		if arg.Kind != syntax.Variable || arg.Name != "_" {
			return false
		}
	}
	return true
}
