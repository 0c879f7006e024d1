package builtins

// ComputedTemplates is what is assumed where a clause computes the template that it gives to format/2.
const ComputedTemplates = "a format text that is computed or read calls no goal with ~@"

const notRetried = "no goal is retried after a term under it was changed for good, as by nb_setarg/3"

var assumptions = map[nameAndArity]string{
	{"wrap_predicate", 4}: "no wrapper from wrap_predicate/4 changes a call or its answers",
	{"reset", 3}:          "a continuation is copied before it is called a second time",
	{"nb_setarg", 3}:      notRetried, {"nb_linkarg", 3}: notRetried, {"nb_set_dict", 3}: notRetried, {"nb_link_dict", 3}: notRetried,
}

// Assumption returns what the facts take for granted in a module that calls the predicate, as a clause of a
// sentence, or "" if that is nothing.
func Assumption(name string, arity int) string { return assumptions[nameAndArity{name, arity}] }
