package source

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/implied"
	"prolog-shlsp/workspace/internal/terms"
)

// libraryDeclaration records what the directives of well-known libraries define or register,
// and reports whether goal was one of them.
func (r *reader) libraryDeclaration(goal terms.Goal) bool {
	args := goal.Args
	switch {
	case goal.Is("record", 1):
		eachSpecified(goal.Module, args[0], r.record)
	case goal.Is("persistent", 1):
		eachSpecified(goal.Module, args[0], r.persistent)
	case goal.Is("chr_constraint", 1), goal.Is("constraints", 1):
		r.add(Item{Kind: Constraints})
		eachSpecified(goal.Module, args[0], r.constraint)
	case goal.Is("rdf_meta", 1):
		eachSpecified(goal.Module, args[0], func(module string, spec *syntax.Term) { r.mark(module, spec, Rewritten) })
	case goal.Is("lazy_list_iterator", 4) && args[0].Callable():
		r.generate(goal.Module, args[0], args[0].Name, len(args[0].Args)+3)
		r.mayCall(goal.Term)
	case goal.Is("foreign", 1), goal.Is("foreign", 2):
		r.mark(goal.Module, args[0], Generated)
	case goal.Is("use_foreign_library", 1), goal.Is("use_foreign_library", 2), goal.Is("load_foreign_library", 1),
		goal.Is("load_foreign_library", 2), goal.Is("load_foreign_resource", 1):
		r.add(Item{Kind: Unseen})
	case goal.Is("http_handler", 3):
		r.callback(goal.Module, args[1], 1)
	case goal.Is("http_request_expansion", 2):
		r.callback(goal.Module, args[0], 3)
	case goal.Is("quasi_quotation_syntax", 1):
		r.callback(goal.Module, args[0], 4)
	case goal.Is("arithmetic_function", 1):
		if module, key, ok := terms.Indicator(goal.Module, args[0]); ok {
			key.Arity++
			r.declare(module, key, Declaration{Span: args[0].Span, Traits: Public | Hook})
		}
	case goal.Name == "pce_begin_class", goal.Name == "pce_extend_class", goal.Name == "pce_end_class":
		r.inClass = goal.Name != "pce_end_class"
	default:
		// These keep what they declare in their own library.
		return goal.Is("setting", 4) || goal.Is("json_object", 1) || goal.Is("html_resource", 2) ||
			goal.Is("rdf_prefix", 2) || goal.Is("pengine_application", 1)
	}
	return true
}

func (r *reader) mark(module string, spec *syntax.Term, traits Traits) {
	if module, key, _, ok := specified(module, spec); ok {
		r.declare(module, key, Declaration{Span: spec.Span, Traits: traits})
	}
}

func (r *reader) generate(module string, at *syntax.Term, name string, arities ...int) {
	for _, arity := range arities {
		r.declare(module, program.Key{Name: name, Arity: arity}, Declaration{Span: at.Span, Traits: Generated})
	}
}

// callback notes a closure that a library calls with extra arguments.
func (r *reader) callback(module string, closure *syntax.Term, extra int) {
	if module, closure := terms.Unqualify(module, closure); closure.Callable() {
		r.declare(module, program.Key{Name: closure.Name, Arity: len(closure.Args) + extra}, Declaration{Span: closure.Span, Traits: Public})
	}
}

func (r *reader) record(module string, spec *syntax.Term) {
	if spec.Kind != syntax.Compound {
		return
	}
	for _, made := range implied.Record(spec) {
		declaration := Declaration{Span: made.At.Span, Implied: made.Clause}
		// A setter that nothing names would still have every goal that is built at run time taken to assign.
		if made.Assigns && !r.calls(made.Head) {
			declaration = Declaration{Span: made.At.Span, Traits: Generated}
		}
		r.declare(module, terms.Key(made.Head), declaration)
	}
}

// calls reports whether the file may call or export the predicate of head.
func (r *reader) calls(head *syntax.Term) (found bool) {
	if !strings.Contains(r.Text, head.Name) {
		return false
	}
	for _, sentence := range r.Sentences {
		sentence.Term.Walk(func(t *syntax.Term) bool {
			found = found || t.Name == head.Name && len(t.Args) <= len(head.Args)
			return !found
		})
	}
	return found
}

func (r *reader) persistent(module string, spec *syntax.Term) {
	if !spec.Callable() {
		return
	}
	r.declare(module, terms.Key(spec), Declaration{Span: spec.Span, Traits: Dynamic | Generated})
	for _, prefix := range []string{"assert_", "asserta_", "retract_", "retractall_"} {
		r.generate(module, spec, prefix+spec.Name, len(spec.Args))
	}
}

func (r *reader) constraint(module string, spec *syntax.Term) {
	if spec.Is("#", 2) {
		spec = spec.Args[0]
	}
	r.mark(module, spec, Generated)
}
