package builtins

import (
	"fmt"
	"slices"
	"strings"
)

// Type is a set of terms that holds every instance of its members. The nil Type is any term, also among
// Args. Types are shared, so a caller must not change one.
type Type struct {
	// Name is one of those that docs/builtins.md lists, Union, or the text of a constant.
	Name string
	// Args holds the members of a union, the element of list(T), or the key and the value of pair(K,V).
	Args []*Type
	// Constant is set if the type holds just the atom Name. The constant "[]" is the empty list.
	Constant bool
}

// Union is the name of a type that holds the terms of each of its Args.
const Union = "|"

// typeArities has the numbers of arguments that each name may take.
var typeArities = map[string][]int{
	"any": {0}, "nonvar": {0}, "ground": {0}, "atomic": {0}, "atom": {0}, "number": {0}, "integer": {0}, "float": {0},
	"string": {0}, "compound": {0}, "callable": {0}, "list": {0, 1}, "pair": {2}, "text": {0}, "evaluable": {0}, "stream": {0},
}

// ParseType reads a type such as list(pair(any,atom))|'none'. It has no spaces.
func ParseType(text string) (*Type, error) {
	parser := typeParser{rest: text}
	t := parser.union()
	if parser.fault == "" && parser.rest != "" {
		parser.fault = fmt.Sprintf("%q follows it", parser.rest)
	}
	if parser.fault != "" {
		return nil, fmt.Errorf("type %q: %s", text, parser.fault)
	}
	return t, nil
}

// String writes the type as ParseType reads it.
func (t *Type) String() string {
	switch {
	case t == nil:
		return "any"
	case t.Constant:
		return "'" + t.Name + "'"
	case len(t.Args) == 0:
		return t.Name
	}
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = arg.String()
	}
	if t.Name == Union {
		return strings.Join(args, Union)
	}
	return t.Name + "(" + strings.Join(args, ",") + ")"
}

// IsGround reports whether no term of the type holds a variable.
func (t *Type) IsGround() bool {
	if t == nil || !t.Constant && len(t.Args) == 0 && slices.Contains([]string{"nonvar", "compound", "callable", "list"}, t.Name) {
		return false
	}
	return !slices.ContainsFunc(t.Args, func(arg *Type) bool { return !arg.IsGround() })
}

type typeParser struct{ rest, fault string }

func (p *typeParser) take(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *typeParser) fail(fault string) *Type {
	if p.fault == "" {
		p.fault = fault
	}
	return nil
}

func (p *typeParser) separated(separator string, part func() *Type) []*Type {
	parts := []*Type{part()}
	for p.take(separator) {
		parts = append(parts, part())
	}
	return parts
}

func (p *typeParser) union() *Type {
	members := p.separated(Union, p.member)
	switch {
	case slices.Contains(members, nil):
		return nil
	case len(members) == 1:
		return members[0]
	}
	return &Type{Name: Union, Args: members}
}

func (p *typeParser) member() *Type {
	if p.take("'") {
		name, rest, closed := strings.Cut(p.rest, "'")
		if !closed {
			return p.fail("a quote is not closed")
		}
		p.rest = rest
		return &Type{Name: name, Constant: true}
	}
	rest := strings.TrimLeft(p.rest, "abcdefghijklmnopqrstuvwxyz_")
	t := &Type{Name: p.rest[:len(p.rest)-len(rest)]}
	if p.rest = rest; p.take("(") {
		if t.Args = p.separated(",", p.union); !p.take(")") {
			return p.fail("a bracket is not closed")
		}
	}
	if !slices.Contains(typeArities[t.Name], len(t.Args)) {
		return p.fail(fmt.Sprintf("there is no type %s/%d", t.Name, len(t.Args)))
	}
	if t.Name == "any" {
		return nil
	}
	return t
}
