package goals

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Scope is what Read needs to know about the place of a goal.
type Scope interface {
	Resolve(module program.ModuleID, key program.Key) Callee
	// Qualifier returns the module that the term before a colon means, or "".
	Qualifier(from program.ModuleID, name *syntax.Term) program.ModuleID
}

// Read takes apart the control constructs of t, which is called in module with the added arguments, and
// with extra more. It leaves the parts of every other goal to its caller: see Tree.
func Read(scope Scope, t *syntax.Term, module program.ModuleID, added []*syntax.Term, extra int) *Goal {
	g := &Goal{Written: t, Args: added, Extra: extra}
	for ; t.Is(":", 2); t = t.Args[1] {
		if module = scope.Qualifier(module, t.Args[0]); module == "" {
			g.Kind, g.Term, g.Args, g.Extra = Qualified, t, t.Args, 0
			g.add(Read(scope, t.Args[1], "", added, extra))
			return g
		}
	}
	g.Term, g.Module = t, module
	switch {
	case t.Kind == syntax.Variable:
		g.Kind = Variable
		return g
	case !t.Callable():
		g.Kind = NotCallable
		return g
	case len(added)+extra == 0 && (t.IsControl() || t.Is("!", 0)):
		g.readControl(scope)
		return g
	}
	if g.Args = t.Args; len(added) > 0 {
		g.Args = slices.Concat(t.Args, added)
		// The added arguments may complete a construct, as in call(',', A, B).
		if whole := g.withArguments(len(g.Args)); extra == 0 && (whole.IsControl() || whole.Is(":", 2)) {
			return Read(scope, whole, module, nil, 0)
		}
	}
	g.Kind = Call
	if t.Name == "call" && len(g.Args) > 0 {
		g.Kind = Apply
		return g
	}
	g.Callee = scope.Resolve(module, g.Key())
	switch own := g.Predicate != nil && g.Predicate.Module == module; {
	case own:
	case t.Name == "^" && len(g.Args) == 2 && extra == 0:
		g.Kind, g.Args, g.Callee = Apply, g.Args[1:], Callee{}
	case IsLambda(t):
		g.Kind, g.Args, g.Callee = Lambda, added, Callee{}
	case (t.Name == ">>" || t.Name == "/") && len(g.Args) >= 2 && IsLambda(g.withArguments(2)):
		g.Kind, g.Term, g.Args, g.Callee = Lambda, g.withArguments(2), g.Args[2:], Callee{}
	}
	return g
}

// withArguments makes a term of the goal's name and its first arguments.
func (g *Goal) withArguments(count int) *syntax.Term {
	return &syntax.Term{Kind: syntax.Compound, Name: g.Term.Name, Args: g.Args[:count], Span: g.Term.Span, ID: g.Term.ID}
}

func (g *Goal) readControl(scope Scope) {
	t := g.Term
	parts := t.Args
	switch t.Name {
	case "!":
		g.Kind = Cut
	case `\+`:
		g.Kind = Not
	case ",":
		for parts = make([]*syntax.Term, 0, 8); t.Is(",", 2); t = t.Args[1] {
			parts = append(parts, t.Args[0])
		}
		g.Kind, parts = And, append(parts, t)
	case "->", "*->":
		g.Kind, g.Soft = If, t.Name == "*->"
	default:
		g.Kind = Or
		if first := t.Args[0]; first.Is("->", 2) || first.Is("*->", 2) {
			g.Kind, g.Soft, parts = If, first.Name == "*->", []*syntax.Term{first.Args[0], first.Args[1], t.Args[1]}
		}
	}
	g.Args, g.Parts = g.Term.Args, make([]*Goal, 0, len(parts))
	for _, part := range parts {
		g.add(Read(scope, part, g.Module, nil, 0))
	}
}
