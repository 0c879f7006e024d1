package builtins

import (
	"strings"
	"sync"
)

// madeTypes has, for the predicates that take any text, the type that each argument gets if it is unbound.
const madeTypes = `
atom_chars atom list(atom)
atom_codes atom list(integer)
atom_concat atom atom atom
atom_string atom string
atomic_list_concat any atom
atomic_list_concat list(atom) any atom
downcase_atom any atom
file_base_name any atom
file_directory_name any atom
file_name_extension atom atom atom
get_char atom
get_char any atom
name atomic list(integer)
number_chars number list(atom)
number_codes number list(integer)
number_string number string
string_chars string list(atom)
string_codes string list(integer)
string_concat string string string
string_lower any string
string_upper any string
sub_atom any integer integer integer atom
sub_string any integer integer integer string
term_string any string
term_to_atom any atom
upcase_atom any atom
`

var made = sync.OnceValue(func() map[nameAndArity][]*Type {
	table := map[nameAndArity][]*Type{}
	for line := range strings.Lines(strings.TrimSpace(madeTypes)) {
		fields := strings.Fields(line)
		key := nameAndArity{fields[0], len(fields) - 1}
		for _, text := range fields[1:] {
			t, err := ParseType(text)
			if err != nil {
				panic(err)
			}
			table[key] = append(table[key], t)
		}
	}
	return table
})

// Converts reports whether b never fails to make its last argument, or to write to its sink, from any text.
func (b *Builtin) Converts() bool {
	return b.Formats || len(b.Arguments) < 4 && made()[nameAndArity{b.Name, len(b.Arguments)}] != nil
}

// sinkTypes gives what is made of the output for a sink such as atom(A).
var sinkTypes = map[string]*Type{
	"atom": {Name: "atom"}, "string": {Name: "string"},
	"codes": {Name: "list", Args: []*Type{{Name: "integer"}}}, "chars": {Name: "list", Args: []*Type{{Name: "atom"}}},
}

// Sinks returns the type of X if an argument of b is a sink of the form name(X), and else nil.
func (b *Builtin) Sinks(position int, name string) *Type {
	if b.Arguments[position].Name != "Sink" {
		return nil
	}
	return sinkTypes[name]
}

// Makes returns the type of an argument that was unbound on call. It may be narrower than the argument's own.
func (b *Builtin) Makes(position int) *Type {
	if types := made()[nameAndArity{b.Name, len(b.Arguments)}]; types != nil && types[position] != nil {
		return types[position]
	}
	return b.Arguments[position].Type
}
