package source

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/outline"
	"prolog-shlsp/workspace/internal/pldoc"
	"prolog-shlsp/workspace/internal/terms"
)

// directive takes the declarations out of a directive, and keeps what is left as a goal to analyse.
func (r *reader) directive(clause *program.Clause, body *syntax.Term) {
	goals := r.goalsToRun(body, nil)
	if body.Is("begin_tests", 2) {
		nothing := terms.Make(body, "true")
		if goal := testGoal(clause, body.Args[1], nothing); goal != nothing {
			goals = append(goals, goal)
		}
	}
	// The variables of a declaration only name arguments.
	if r.assertion(clause, body) || r.isCiaoDeclaration(body) {
		goals, clause.Unchecked = nil, program.AllStyles
	}
	clause.Body = body
	if len(goals) > 0 {
		clause.Body = terms.Conjunction(goals)
		r.add(Item{Kind: Directive, Clause: clause})
	}
	r.keep(clause)
}

func (r *reader) goalsToRun(body *syntax.Term, goals []*syntax.Term) []*syntax.Term {
	for _, goal := range terms.Operands(body, ",") {
		module, bare := terms.Unqualify("", goal)
		switch {
		case goal.Is("initialization", 1), goal.Is("initialization", 2), goal.Is("thread_initialization", 1):
			goals = r.goalsToRun(goal.Args[0], goals)
		case !r.declaration(terms.Goal{Term: bare, Module: module}):
			goals = append(goals, goal)
			terms.Goals(goal, func(inner terms.Goal) {
				if inner.Term != bare {
					r.declaration(inner)
				}
				r.noteGenerating(inner)
				r.noteRunTime(inner, inner.Builtin())
			})
		}
	}
	return goals
}

// noteGenerating looks for a goal of a directive that defines predicates which it does not name.
func (r *reader) noteGenerating(goal terms.Goal) {
	builtin := goal.Builtin()
	if builtin.Does(builtins.AddsClauses) && (goal.Args[0].Kind == syntax.Variable || builtin.Does(builtins.Loads)) {
		r.add(Item{Kind: Unseen})
	}
}

var traitOf = map[string]Traits{
	"dynamic": Dynamic, "thread_local": Dynamic, "multifile": Multifile, "discontiguous": Discontiguous,
	"public": Public, "module_transparent": Transparent, "data": Dynamic, "concurrent": Dynamic,
	"det": Det, "impl_defined": Generated, "coinductive": Rewritten | Generated, "block": Rewritten | Generated,
}

// silent lists the directives that run no goal of the user's and define nothing, or that linking has dealt with.
var silent = []string{
	"module", "op", "if", "elif", "else", "endif", "begin_tests", "end_tests", "export", "import", "encoding",
	"expects_dialect", "use_package", "require", "license", "volatile", "noprofile", "predicate_options",
	"set_module", "redefine_system_predicate", "$hide", "$clausable", "$iso", "chr_option", "chr_type",
	"chr_declaration", "chr_preprocessor", "non_terminal", "built_in", "ensure_linked", "char_conversion",
	"pce_group", "attribute", "non_counted_backtracking", "residual_goals", "is_dynamic", "index", "auto_table",
}

// declaration records what a goal declares, and reports whether it does nothing else.
func (r *reader) declaration(goal terms.Goal) bool {
	if !goal.Callable() || r.callsOwnPredicate(goal) {
		return false
	}
	if loadings := outline.Loadings(goal); len(loadings) > 0 {
		return !slices.ContainsFunc(loadings, func(l outline.Loading) bool { return l.Spec.Path == "" })
	}
	traits, isTrait := traitOf[goal.Name]
	switch {
	case isTrait && len(goal.Args) == 1, goal.Is("dynamic", 2):
		return r.declareEach(goal, traits)
	case goal.Is("table", 1):
		traits := tableTraits(goal.Args[0])
		eachSpecified(goal.Module, goal.Args[0], func(module string, spec *syntax.Term) { r.table(module, spec, traits) })
	case goal.Is("meta_predicate", 1), goal.Is("html_meta", 1):
		eachSpecified(goal.Module, goal.Args[0], r.metaPredicate)
	case goal.Is("mode", 1):
		eachSpecified(goal.Module, goal.Args[0], r.mode)
	case goal.Is("set_prolog_flag", 2), goal.Is("style_check", 1):
		return goal.Args[len(goal.Args)-1].Kind != syntax.Variable
	case slices.Contains(silent, goal.Name):
		return len(goal.Args) > 0 || goal.Name == "else" || goal.Name == "endif" || goal.Name == "auto_table"
	default:
		return r.libraryDeclaration(goal)
	}
	return true
}

// callsOwnPredicate reports whether a goal that may look like a declaration, as `record(x)` does, calls a
// predicate that the file defines.
func (r *reader) callsOwnPredicate(goal terms.Goal) bool {
	builtin := builtins.Lookup(goal.Name, len(goal.Args))
	return (builtin == nil || builtin.Library != "" || builtin.Dialects != nil) && !goal.Has(syntax.Prefix) && r.defines(terms.Key(goal.Term))
}

// defines reports whether some sentence of the file is a clause for key.
func (r *reader) defines(key program.Key) bool {
	if r.defined == nil {
		r.defined = map[program.Key]bool{}
		var last program.Key
		for _, sentence := range r.Sentences {
			if pattern, _ := PatternOf(sentence.Term); pattern.Form != Command && pattern.Key != last {
				r.defined[pattern.Key], last = true, pattern.Key
			}
		}
	}
	return r.defined[key]
}

// eachSpecified visits each predicate of a declaration, however they are listed and qualified.
func eachSpecified(module string, t *syntax.Term, visit func(module string, spec *syntax.Term)) {
	for member := range terms.Members(t) {
		module, member := terms.Unqualify(module, member)
		switch {
		case member.Is("as", 2):
			eachSpecified(module, member.Args[0], visit)
		case member.Is(",", 2), member.Is(syntax.ListCell, 2):
			eachSpecified(module, member, visit)
		default:
			visit(module, member)
		}
	}
}

// specified reads a predicate indicator, or a head whose arguments say something of the predicate's.
func specified(module string, spec *syntax.Term) (_ string, key program.Key, args []*syntax.Term, ok bool) {
	if module, key, ok := terms.Indicator(module, spec); ok {
		return module, key, nil, true
	}
	extra := 0
	if spec.Is("//", 1) {
		spec, extra = spec.Args[0], 2
	}
	return module, program.Key{Name: spec.Name, Arity: len(spec.Args) + extra}, spec.Args, spec.Callable()
}

func (r *reader) declareEach(goal terms.Goal, traits Traits) (understood bool) {
	understood = true
	eachSpecified(goal.Module, goal.Args[0], func(module string, spec *syntax.Term) {
		module, key, args, ok := specified(module, spec)
		if ok && (args == nil || goal.Name == "block") {
			r.declare(module, key, Declaration{Span: spec.Span, Traits: traits})
			return
		}
		understood = false
		r.add(Item{Kind: Unseen})
	})
	return understood
}

func (r *reader) table(module string, spec *syntax.Term, traits Traits) {
	module, key, args, ok := specified(module, spec)
	if !ok {
		return
	}
	declaration := Declaration{Span: spec.Span, Traits: traits}
	for i, arg := range args {
		if arg.Kind == syntax.Variable || arg.Is("index", 0) || arg.Is("+", 0) {
			continue
		}
		aggregate := program.Aggregate{Argument: i, Sums: arg.Is("sum", 0)}
		if arity := map[string]int{"lattice": 3, "po": 2}[arg.Name]; arity > 0 && len(arg.Args) == 1 {
			_, with := terms.Unqualify("", arg.Args[0])
			_, named, _, _ := specified("", with)
			aggregate.With = program.Key{Name: named.Name, Arity: arity}
		}
		declaration.Aggregates = append(declaration.Aggregates, aggregate)
	}
	r.declare(module, key, declaration)
}

// tableTraits reads the options after `as`. Some give a call answers that its clauses would not.
func tableTraits(specs *syntax.Term) Traits {
	traits := Tabled
	specs.Walk(func(t *syntax.Term) bool {
		switch {
		case t.Is("dynamic", 0):
			traits |= Dynamic
		case t.Is("subsumptive", 0), t.Is("max_answers", 1), t.Is("answer_abstract", 1), t.Is("subgoal_abstract", 1):
			traits |= Generated
		}
		return !t.Is("/", 2)
	})
	return traits
}

func (r *reader) metaPredicate(module string, spec *syntax.Term) {
	module, key, args, ok := specified(module, spec)
	if !ok || args == nil {
		return
	}
	meta := slices.Repeat([]string{"?"}, key.Arity)
	for i, arg := range args {
		switch {
		case arg.Is("goal", 0):
			meta[i] = "0"
		case arg.Is("pred", 1):
			meta[i] = arg.Args[0].Name
		case arg.Is("html", 0):
			meta[i] = ":"
		case arg.Kind == syntax.Atom, arg.Kind == syntax.Integer:
			meta[i] = arg.Name
		}
	}
	r.meta[key] = meta
	r.declare(module, key, Declaration{Span: spec.Span, Meta: meta})
}

func (r *reader) mode(module string, spec *syntax.Term) {
	if spec.Is("is", 2) {
		spec = spec.Args[0]
	}
	module, key, args, ok := specified(module, spec)
	if !ok || args == nil {
		return
	}
	mode := program.Mode{Path: r.Path, Span: spec.Span, Arguments: slices.Repeat([]program.ModeArgument{{Indicator: "?"}}, key.Arity)}
	for i, arg := range args {
		text := r.Text[arg.Start:arg.End]
		if arg.Kind == syntax.Compound && len(arg.Args) == 1 && !arg.Has(syntax.Prefix) {
			text = arg.Name + r.Text[arg.Args[0].Start:arg.Args[0].End]
		}
		mode.Arguments[i] = pldoc.Argument(text)
	}
	r.declare(module, key, Declaration{Span: spec.Span, Modes: []program.Mode{mode}})
}
