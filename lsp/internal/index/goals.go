package index

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// use is the setting in which a term names a predicate.
type use struct {
	module program.ModuleID
	// doubtful is set if the term may also serve as data.
	doubtful bool
}

// names lets a module that we cannot see keep its names apart from ours, where the goal tree would know none.
type names struct{ goals.Names }

func (n names) Qualified(from program.ModuleID, name string) program.ModuleID {
	if module := n.Names.Qualified(from, name); module != "" {
		return module
	}
	return program.ModuleID("?" + name)
}

// run notes what t refers to when it is run as a meta_predicate specifier says.
func (w *walker) run(t *syntax.Term, specifier string, u use) {
	w.goal(goals.TreeOf(w.names, t, specifier, u.module, w.variableCount), u.doubtful)
}

func (w *walker) goal(g *goals.Goal, doubtful bool) {
	for t := g.Written; t != g.Term && t.Is(":", 2); t = t.Args[1] {
		w.modules = append(w.modules, t.Args[0].Span)
	}
	u := use{g.Module, doubtful || g.Doubtful}
	switch {
	case g.Kind == goals.Qualified, g.Kind == goals.Lambda && g.Parts == nil:
		w.blind = append(w.blind, g.Term.Span)
		return
	case g.Kind == goals.Variable && g.Parts == nil:
		w.runsVariable(g.Term)
	case g.Kind == goals.Variable:
		// Besides its unification and this call, the variable may hand the goal on as data.
		u.doubtful = u.doubtful || w.occurrences(g.Term) > 2
	case g.Kind == goals.Apply && g.Term.Name == "call":
		w.refer(g.Term, Symbol{Key: g.Key()}, called, u)
	case g.Kind == goals.Call && !w.directive(g, u):
		w.refer(g.Term, symbolFor(g.Callee, g.Module, g.Key()), called, u)
		w.arguments(g, u)
	case g.Kind == goals.Call:
		return
	}
	for _, part := range g.Parts {
		w.goal(part, u.doubtful)
	}
}

func (w *walker) occurrences(variable *syntax.Term) int {
	if w.counts == nil && w.sentence != nil {
		w.counts = map[int32]int{}
		for _, v := range variables(w.sentence.Term) {
			w.counts[v.Var]++
		}
	}
	return w.counts[variable.Var]
}

// runsVariable notes a goal that is only known at run time, unless the clause's callers show it.
func (w *walker) runsVariable(t *syntax.Term) {
	i := slices.IndexFunc(w.parameters, func(p *syntax.Term) bool { return p.Kind == syntax.Variable && p.Var == t.Var })
	if i < 0 || w.owner == nil || !w.runsArgument(w.owner, i) || w.owner.Meta == nil && w.names.Use(w.owner, i).Doubtful {
		w.blind = append(w.blind, t.Span)
	}
}

// runsArgument reports whether the goal tree takes an argument of p for a goal.
func (w *walker) runsArgument(p *program.Predicate, position int) bool {
	specifier := goals.Callee{Predicate: p}.Specifier(position)
	if p.Meta == nil {
		specifier = w.names.Use(p, position).Specifier
	}
	_, isGoal := goals.ExtraArguments(specifier)
	return isGoal
}

// arguments notes the ways, other than its Parts, in which a call may name or run predicates.
func (w *walker) arguments(g *goals.Goal, u use) {
	arity := g.Key().Arity
	if g.Builtin != nil && g.Builtin.MakesNames {
		w.naming = append(w.naming, g.Term)
	}
	callsByTemplate := g.Builtin != nil && g.Builtin.Formats && g.Extra == 0 && strings.Contains(g.Args[arity-2].Name, "~@")
	if callsByTemplate || g.Builtin == nil && g.Predicate == nil && arity > 0 {
		w.blind = append(w.blind, g.Term.Span)
		return
	}
	const naming = builtins.Clause | builtins.Head | builtins.Body | builtins.Indicator | builtins.Options | builtins.Goals | builtins.Mentions
	for i := range arity {
		var roles builtins.Roles
		if g.Builtin != nil {
			roles = g.Builtin.Arguments[i].Roles & naming
		}
		_, isGoal := goals.ExtraArguments(g.Specifier(i))
		isGoal = isGoal || g.Predicate != nil && g.Library == "" && w.runsArgument(g.Predicate, i)
		hasPart := slices.ContainsFunc(g.Parts, func(part *goals.Goal) bool { return part.Position == i })
		switch {
		case roles == 0 && !isGoal && g.Specifier(i) != ":":
		case i >= len(g.Args):
			// The goal comes from whoever calls the closure, as in maplist(call, Goals).
			w.blind = append(w.blind, g.Term.Span)
		case roles&builtins.Goals != 0:
			if _, whole := g.Args[i].Elements(); !whole {
				w.blind = append(w.blind, g.Args[i].Span)
			}
		case hasPart:
		case isGoal && g.Args[i].Kind == syntax.Variable:
			w.runsVariable(g.Args[i])
		default:
			w.argument(g.Args[i], roles, u)
		}
	}
}

func (w *walker) argument(t *syntax.Term, roles builtins.Roles, u use) {
	switch {
	case t.Kind != syntax.Variable && (!t.Callable() || t.Is(syntax.EmptyList, 0)):
	case roles&builtins.Clause != 0:
		w.clause(t, u, stored)
	case roles&builtins.Head != 0:
		w.head(t, u, 0, stored)
	case roles&builtins.Body != 0:
		w.run(t, "0", u)
	case roles&builtins.Indicator != 0:
		w.indicators(t, u)
	case roles&builtins.Options != 0:
		w.options(t, u)
	default:
		w.blind = append(w.blind, t.Span)
	}
}

// goalOptions are the options of a test or of a thread that hold a goal.
var goalOptions = []string{"setup", "cleanup", "condition", "forall", "true", "at_exit"}

func (w *walker) options(t *syntax.Term, u use) {
	w.members(t, u, func(option *syntax.Term, u use) {
		if option.Kind == syntax.Variable {
			w.blind = append(w.blind, option.Span)
		} else if len(option.Args) == 1 && slices.Contains(goalOptions, option.Name) {
			w.run(option.Args[0], "0", u)
		}
	})
}
