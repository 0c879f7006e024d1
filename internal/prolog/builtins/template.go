package builtins

import "strings"

// Slot is the place of one argument in a template of format/2.
type Slot struct {
	// Letter is that of the directive, or * for its count.
	Letter rune
	// Type is what the directive accepts, or nil for any term, even an unbound one.
	Type *Type
}

var slotTypes = map[string]*Type{"dDIrRefghH": {Name: "evaluable"}, "a": {Name: "atomic"}, "s": {Name: "text"}, "c*": {Name: "integer"}}

// Slots lists the arguments that a template of format/2 takes. It stops at a directive that SWI-Prolog does not
// know, and returns that too.
func Slots(template string) (slots []Slot, unknown string) {
	add := func(letter rune) {
		slots = append(slots, Slot{Letter: letter})
		for letters, t := range slotTypes {
			if strings.ContainsRune(letters, letter) {
				slots[len(slots)-1].Type = t
			}
		}
	}
	for {
		_, after, found := strings.Cut(template, "~")
		if !found {
			return slots, ""
		}
		rest := []rune(strings.TrimLeft(after, "0123456789"))
		if len(rest) > 0 && rest[0] == '*' {
			add('*')
			rest = rest[1:]
		} else if len(rest) > 1 && rest[0] == '`' {
			rest = rest[2:]
		}
		if len(rest) > 0 && rest[0] == ':' {
			rest = rest[1:]
		}
		switch {
		case len(rest) == 0:
			return slots, "~"
		case rest[0] == 'W':
			add('W')
			fallthrough
		case strings.ContainsRune("acdDefghHiIkpqrRsw@", rest[0]):
			add(rest[0])
		case !strings.ContainsRune("nNt|+~", rest[0]):
			return slots, "~" + string(rest[0])
		}
		template = string(rest[1:])
	}
}

// Prints reports whether b does nothing but write its last argument.
func (b *Builtin) Prints() bool {
	return b.Does(Total) && !b.Formats && (strings.HasPrefix(b.Name, "write") || b.Name == "print")
}
