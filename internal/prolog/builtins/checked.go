package builtins

import "strings"

// checkedTypes has the types of library(error) whose tests bind nothing, after the Type that each lies within.
var checkedTypes = func() map[nameAndArity]*Type {
	types := map[nameAndArity]*Type{}
	for within, names := range map[string]string{
		"any":            "any var acyclic cyclic list_or_partial_list",
		"nonvar":         "nonvar type oneof()",
		"ground":         "ground stream",
		"atomic":         "atomic constant",
		"atom":           "atom symbol char encoding",
		"'true'|'false'": "boolean bool",
		"number":         "number rational between(,)",
		"integer":        "integer nonneg positive_integer negative_integer code",
		"float":          "float",
		"string":         "string",
		"text":           "text",
		"compound":       "compound dict",
		"callable":       "callable",
		"pair(any,any)":  "pair",
		"list":           "list proper_list",
		"list(atom)":     "chars",
		"list(integer)":  "codes",
	} {
		t, err := ParseType(within)
		if err != nil {
			panic(err)
		}
		for name := range strings.FieldsSeq(names) {
			name, args, _ := strings.Cut(name, "(")
			types[nameAndArity{name, len(args)}] = t
		}
	}
	return types
}()

// CheckedType returns a type that holds all that passes must_be/2 with the type of that name and arity.
// It is not known for one that a program may define, whose test may bind its argument, nor for list(T).
func CheckedType(name string, arity int) (t *Type, known bool) {
	t, known = checkedTypes[nameAndArity{name, arity}]
	return t, known
}
