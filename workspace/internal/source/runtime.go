package source

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// noteRunTime looks at a goal for what it may change about the program's predicates when it runs.
func (r *reader) noteRunTime(goal terms.Goal, builtin *builtins.Builtin) {
	if assumption := builtins.Assumption(goal.Name, len(goal.Args)); assumption != "" {
		r.add(Item{Kind: Assumes, Declaration: &Declaration{Doc: assumption}})
	}
	for name, arity := range builtins.OwnHooks(goal.Name) {
		for _, module := range []string{goal.Module, "user"} {
			r.declare(module, program.Key{Name: name, Arity: arity}, Declaration{Span: goal.Span, Traits: Hook})
		}
	}
	switch {
	case builtin == nil:
	case len(goal.Args) == 2 && builtin.Arguments[0].Meta == "1" && goal.Args[0].Kind == syntax.Atom:
		applied := terms.Goal{Term: terms.Make(goal.Term, goal.Args[0].Name, goal.Args[1]), Module: goal.Module}
		r.noteRunTime(applied, applied.Builtin())
	case builtin.Does(builtins.Redefines) && !r.defines(terms.Key(goal.Term)):
		r.declareAtRunTime(goal)
	case builtin.Does(builtins.AddsClauses):
		r.noteAssertedHook(goal.Args[0].Unqualified())
	}
}

// noteTemplate looks for a template that its clause computes, which no text of the file need show.
func (r *reader) noteTemplate(head *syntax.Term, goal terms.Goal) {
	template := goal.Args[len(goal.Args)-2]
	computed := template.Kind == syntax.Variable && !goal.Args[len(goal.Args)-1].Is(syntax.EmptyList, 0)
	if computed {
		head.Walk(func(t *syntax.Term) bool {
			computed = computed && (t.Kind != syntax.Variable || t.Var != template.Var)
			return computed
		})
	}
	if computed {
		r.add(Item{Kind: Assumes, Declaration: &Declaration{Doc: builtins.ComputedTemplates}})
	}
}

// noteAssertedHook makes a hook of user exist if a rule is added to it, so that the system is seen to run that.
func (r *reader) noteAssertedHook(clause *syntax.Term) {
	if !clause.Is(":-", 2) {
		return
	}
	if head := clause.Args[0].Unqualified(); head.Callable() && builtins.HookOf("user", head.Name, len(head.Args)) == builtins.Open {
		r.declare("user", terms.Key(head), Declaration{Span: head.Span, Traits: Dynamic})
	}
}

// declareAtRunTime gives the file's own predicates the traits that a goal such as dynamic/1 may give them.
func (r *reader) declareAtRunTime(goal terms.Goal) {
	specs := goal.Args[0]
	if goal.Is("abolish", 2) {
		specs = terms.Make(specs, "/", goal.Args...)
	}
	declare := func(module string, spec *syntax.Term, written bool) (understood bool) {
		named, key, _, ok := specified(module, spec)
		switch {
		case !ok || key.Name == "/" || key.Name == "//" || key.Name == ":":
			return false
		case named == "" && !r.defines(key) && (!written || goal.Name == "abolish" || goal.Name == "table"):
		case goal.Name == "table":
			r.table(module, spec, tableTraits(specs))
		case goal.Name != "abolish" || named == "":
			r.declare(named, key, Declaration{Span: spec.Span, Traits: max(traitOf[goal.Name], Dynamic)})
		}
		return true
	}
	known := true
	eachSpecified(goal.Module, specs, func(module string, spec *syntax.Term) { known = declare(module, spec, true) && known })
	if known || slices.Contains(r.declaredUnknown, goal.Name) {
		return
	}
	// It may be any predicate whose indicator the file holds, or to which the file adds clauses.
	r.declaredUnknown = append(r.declaredUnknown, goal.Name)
	r.walkBodies(func(t *syntax.Term) {
		if t.Is("/", 2) || t.Is("//", 2) {
			declare("", t, false)
		} else if len(t.Args) > 0 && goal.Name != "table" && builtins.Lookup(t.Name, len(t.Args)).Does(builtins.AddsClauses) {
			if pattern, ok := PatternOf(t.Args[0]); ok && r.defines(pattern.Key) {
				r.declare("", pattern.Key, Declaration{Span: t.Span, Traits: Dynamic})
			}
		}
	})
}

// walkBodies visits each term of each sentence but the directives, whose indicators are declarations.
func (r *reader) walkBodies(visit func(*syntax.Term)) {
	for _, sentence := range r.Sentences {
		if terms.Directive(sentence.Term) == nil {
			sentence.Term.Walk(func(t *syntax.Term) bool {
				visit(t)
				return true
			})
		}
	}
}

// mayCallWhileWriting spares most files the search for a template: it looks for an @ that may end a directive or a text.
func mayCallWhileWriting(text string) bool {
	for rest := text; ; {
		before, after, found := strings.Cut(rest, "@")
		if !found {
			return strings.Contains(text, "portray_goal")
		}
		if strings.TrimRight(before, "~*:0123456789") != before || strings.IndexAny(after[:min(1, len(after))], "'\"`,]") == 0 {
			return true
		}
		rest = after
	}
}

// notePassedTemplates looks for a `~@` or a portray_goal that is not written in the call that uses it. It may
// then be handed anywhere, together with any goal that the file holds as data.
func (r *reader) notePassedTemplates() {
	if !mayCallWhileWriting(r.Text) {
		return
	}
	var data []*syntax.Term
	joins := false
	for _, clause := range r.Clauses {
		first := len(data)
		if clause.Head != nil {
			data = append(data, clause.Head.Args...)
		}
		if clause.Body != nil {
			data = appendData(data, clause.Body)
		}
		joins = joins || builtins.MayJoinToCall(data[first:])
	}
	if !joins && !slices.ContainsFunc(data, builtins.CallsWhileWriting) {
		return
	}
	seen := map[program.PredicateID]bool{}
	for _, t := range data {
		t.Walk(func(t *syntax.Term) bool {
			module, t := terms.Unqualify("", t)
			for _, key := range []program.Key{terms.Key(t), {Name: t.Name, Arity: len(t.Args) + 2}} {
				if id := (program.PredicateID{Module: program.ModuleID(module), Key: key}); t.Callable() && !seen[id] {
					seen[id] = true
					r.declare(module, key, Declaration{Span: t.Span, Traits: Hook})
				}
			}
			return true
		})
	}
}

// appendData lists the arguments of a body's goals, but for the templates that are written in their own call.
func appendData(data []*syntax.Term, body *syntax.Term) []*syntax.Term {
	terms.Goals(body, func(goal terms.Goal) {
		builtin := goal.Builtin()
		for i, arg := range goal.Args {
			switch {
			case builtin == nil:
				data = append(data, arg)
			case builtin.Arguments[i].Meta == "0":
				data = appendData(data, arg)
			case builtin.Formats && i == len(goal.Args)-2, builtin.Arguments[i].Is(builtins.WriteOptions) && builtins.CallsWhileWriting(arg):
			default:
				data = append(data, arg)
			}
		}
	})
	return data
}
