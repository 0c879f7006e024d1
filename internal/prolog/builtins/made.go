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
get_char atom
get_char any atom
name atomic list(integer)
number_chars number list(atom)
number_codes number list(integer)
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

// Makes returns the type of an argument that was unbound on call. It may be narrower than the argument's own.
func (b *Builtin) Makes(position int) *Type {
	if types := made()[nameAndArity{b.Name, len(b.Arguments)}]; types != nil && types[position] != nil {
		return types[position]
	}
	return b.Arguments[position].Type
}
