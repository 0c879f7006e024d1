package assemble

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
)

// hook is a predicate that the system calls.
type hook struct {
	arities []int
	// anywhere is set if the system calls it in any module, and not only in user.
	anywhere bool
}

var hooks = map[string]hook{
	"attr_unify_hook": {[]int{2}, true}, "attribute_goals": {[]int{3}, true}, "attr_portray_hook": {[]int{2}, true},
	"project_attributes": {[]int{2}, true}, "verify_attributes": {[]int{3}, true},
	"term_expansion": {[]int{2, 4, 6}, true}, "goal_expansion": {[]int{2, 4, 5}, true},
	"portray": {arities: []int{1}}, "message_hook": {arities: []int{3}}, "thread_message_hook": {arities: []int{3}},
	"message_property": {arities: []int{2}}, "exception": {arities: []int{3}},
	"file_search_path": {arities: []int{2}}, "library_directory": {arities: []int{1}},
	"prolog_load_file": {arities: []int{2}}, "prolog_file_type": {arities: []int{2}}, "prolog_list_goal": {arities: []int{1}},
	"expand_query": {arities: []int{4}}, "expand_answer": {arities: []int{2}},
	"prolog_trace_interception": {arities: []int{4}}, "prolog_exception_hook": {arities: []int{4}},
}

func isHook(module string, key program.Key) bool {
	h := hooks[key.Name]
	return slices.Contains(h.arities, key.Arity) && (h.anywhere || module == "user")
}

// IsHookOfUser reports whether key is a hook that every module sees in user, even if the program adds no clause to it.
func IsHookOfUser(key program.Key) bool {
	// resource is left out of hooks, as programs mostly mean a table of their own by it.
	return isHook("user", key) && !hooks[key.Name].anywhere || key.Name == "resource" && (key.Arity == 2 || key.Arity == 3)
}
