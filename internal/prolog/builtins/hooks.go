package builtins

import (
	"iter"
	"slices"
)

// HookKind tells whether the system calls a predicate by itself, and who has clauses for it.
type HookKind uint8

// The kinds of hook.
const (
	NoHook HookKind = iota
	// Own has only the program's clauses.
	Own
	// Open may have clauses of the system and of its libraries too.
	Open
)

type hook struct {
	// module is where the system looks for it, or "" for any module.
	module  string
	kind    HookKind
	arities []int
}

var hooks = map[string]hook{
	"attr_unify_hook": {"", Own, []int{2}}, "attribute_goals": {"", Own, []int{3}}, "attr_portray_hook": {"", Own, []int{2}},
	"project_attributes": {"", Own, []int{2}}, "verify_attributes": {"", Own, []int{3}},
	"term_expansion": {"", Own, []int{2, 4, 6}}, "goal_expansion": {"", Own, []int{2, 4, 5}},
	"has_type": {"error", Open, []int{2}}, "resource": {"user", Own, []int{2, 3}},
	"portray": {"user", Open, []int{1}}, "portray_message": {"user", Open, []int{2}},
	"message_hook": {"user", Open, []int{3}}, "thread_message_hook": {"user", Open, []int{3}},
	"message_property": {"user", Open, []int{2}}, "exception": {"user", Open, []int{3}},
	"file_search_path": {"user", Open, []int{2}}, "library_directory": {"user", Open, []int{1}},
	"prolog_load_file": {"user", Open, []int{2}}, "prolog_file_type": {"user", Open, []int{2}}, "prolog_list_goal": {"user", Open, []int{1}},
	"prolog_clause_name": {"user", Open, []int{2}}, "prolog_predicate_name": {"user", Open, []int{2}},
	"expand_query": {"user", Open, []int{4}}, "expand_answer": {"user", Open, []int{2}},
	"prolog_trace_interception": {"user", Open, []int{4}}, "prolog_exception_hook": {"user", Open, []int{4}},
	"runtime_entry": {"user", Own, []int{1}}, "unknown_predicate_handler": {"user", Own, []int{3}},
}

// HookOf tells what kind of hook a predicate of a module is.
func HookOf(module, name string, arity int) HookKind {
	if h := hooks[name]; slices.Contains(h.arities, arity) && (h.module == "" || h.module == module) {
		return h.kind
	}
	return NoHook
}

// IsHookOfUser reports whether every module sees a hook in user, even if the program adds no clause to it.
func IsHookOfUser(name string, arity int) bool {
	return HookOf("user", name, arity) != NoHook && hooks[name].module == "user"
}

// ownHooks has the predicates that a built-in looks for by name in its caller's module. Programs mostly mean
// something of their own by these names, so they count as hooks only in a file that calls the built-in.
var ownHooks = map[string][]nameAndArity{
	"current_resource": resources, "open_resource": resources, "qsave_program": resources,
	"argv_options": optionParts, "argv_usage": optionParts, "reply_html_page": pageParts, "page": pageParts,
}

var (
	resources   = []nameAndArity{{"resource", 2}, {"resource", 3}}
	optionParts = []nameAndArity{{"opt_type", 3}, {"opt_help", 2}, {"opt_meta", 2}}
	pageParts   = []nameAndArity{{"head", 3}, {"head", 4}, {"body", 3}, {"body", 4}}
)

// OwnHooks yields the name and arity of each predicate that those called name look for in their caller's module.
func OwnHooks(name string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for _, hook := range ownHooks[name] {
			if !yield(hook.name, hook.arity) {
				return
			}
		}
	}
}
