package goals

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Tree returns the whole tree of a clause's body, or nil for a fact. The variables that it adds to
// translate grammar bodies are MadeUp, and are numbered on from the clause's own.
func Tree(names Names, clause *program.Clause, module program.ModuleID) *Goal {
	if clause.Body == nil {
		return nil
	}
	return TreeOf(names, clause.Body, "0", module, len(clause.Variables))
}

// TreeOf is Tree for any term that is run as a meta_predicate specifier says.
func TreeOf(names Names, t *syntax.Term, specifier string, module program.ModuleID, variables int) *Goal {
	b := builder{Names: names, variables: int32(variables)}
	return b.argument(t, specifier, module)
}

type builder struct {
	Names
	values    *Values
	followed  int
	variables int32
}

func (b *builder) Qualifier(from program.ModuleID, name *syntax.Term) program.ModuleID {
	if name.Kind != syntax.Atom || from == "" {
		return ""
	}
	return b.Qualified(from, name.Name)
}

func (b *builder) newVariable(at *syntax.Term) *syntax.Term {
	b.variables++
	return &syntax.Term{Kind: syntax.Variable, Name: "_", Var: b.variables - 1, ID: at.ID, Span: at.Span, Flags: syntax.MadeUp}
}

func (b *builder) argument(t *syntax.Term, specifier string, module program.ModuleID) *Goal {
	if specifier == "//" {
		return b.grammarBody(t, module, nil)
	}
	extra, _ := ExtraArguments(specifier)
	return b.goal(t, module, nil, extra)
}

// grammarBody is given its two lists, or nil if they are not at hand.
func (b *builder) grammarBody(t *syntax.Term, module program.ModuleID, lists []*syntax.Term) *Goal {
	if value := b.values.Of(t); value != nil && IsGrammarOnly(value) && b.followed < MaxFollowed {
		b.followed++
		defer func() { b.followed-- }()
		g := Read(b, t, module, lists, 2-len(lists))
		g.add(b.grammarBody(value, module, lists))
		return g
	}
	if !IsGrammarOnly(t) {
		return b.goal(t, module, lists, 2-len(lists))
	}
	if lists == nil {
		lists = []*syntax.Term{b.newVariable(t), b.newVariable(t)}
	}
	return b.goal(grammar.Body(t, lists[0], lists[1], b.newVariable), module, nil, 0)
}

func (b *builder) goal(t *syntax.Term, module program.ModuleID, added []*syntax.Term, extra int) *Goal {
	g := Read(b, t, module, added, extra)
	b.complete(g)
	return g
}

// complete adds the parts that Read leaves out.
func (b *builder) complete(g *Goal) {
	before := b.values
	switch g.Kind {
	case And, Qualified:
		for _, part := range g.Parts {
			b.complete(part)
		}
		return
	case Or, If, Not:
		for i, part := range g.Parts {
			if g.Kind != If || i != 1 {
				b.values = before
			}
			b.complete(part)
		}
	case Apply:
		g.add(b.goal(g.Args[0], g.Module, g.Args[1:], g.Extra))
		return
	case Variable:
		if value := b.values.Of(g.Term); value != nil && b.followed < MaxFollowed {
			b.followed++
			g.add(b.goal(value, g.Module, g.Args, g.Extra))
			b.followed--
		}
	case Lambda:
		if parts := SplitLambda(g.Term); parts.Body != nil {
			taken := min(len(parts.Parameters), len(g.Args))
			g.add(b.goal(parts.Body, g.Module, g.Args[taken:], max(0, g.Extra+taken-len(parts.Parameters))))
		}
	case Call:
		if g.Is("=", 2) {
			b.values = before.Unified(g.Args[0], g.Args[1])
			return
		}
		for i := range g.Args {
			b.values = before
			b.completeArgument(g, i)
		}
	}
	b.values = before
}

func (b *builder) completeArgument(g *Goal, i int) {
	t, use, module := g.Args[i], Use{Specifier: g.Specifier(i)}, g.Module
	if p := g.Predicate; p != nil && p.Meta == nil && g.Library == "" && b.mayBeGoal(t) {
		// Without a declaration the callee looks a name up in its own module.
		if use = b.Use(p, i); !p.Transparent {
			module = p.Module
		}
	}
	add := func(part *Goal) { g.add(part).Position, part.Doubtful = i, use.Doubtful }
	switch _, isGoal := ExtraArguments(use.Specifier); {
	case i == 0 && (g.Is("phrase", 2) || g.Is("phrase", 3)):
		end := &syntax.Term{Kind: syntax.Atom, Name: syntax.EmptyList, ID: g.Term.ID, Span: g.Term.Span, Flags: syntax.MadeUp}
		add(b.grammarBody(t, module, append(slices.Clone(g.Args[1:]), end)[:2]))
	case i == 0 && g.Is("apply", 2):
		if added, whole := g.Args[1].Elements(); whole {
			add(b.goal(t, module, added, 0))
		}
	case g.Builtin != nil && g.Builtin.Arguments[i].Is(builtins.Goals):
		elements, _ := cmp.Or(b.values.Of(t), t).Elements()
		for _, element := range elements {
			add(b.goal(element, module, nil, 0))
		}
	case isGoal:
		add(b.argument(t, use.Specifier, module))
	case t.Is(">>", 2) && SplitLambda(t).Body != nil:
		use.Doubtful = true
		add(b.goal(t, "", nil, len(SplitLambda(t).Parameters)))
	}
}

func (b *builder) mayBeGoal(t *syntax.Term) bool {
	if value := b.values.Of(t); value != nil {
		t = value
	}
	return t.Callable() && !isList(t)
}
