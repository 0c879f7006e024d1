package builtins

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// appendTable reads one table, in the format that docs/builtins.md describes.
func appendTable(all []*Builtin, text string) ([]*Builtin, error) {
	var section Builtin
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '%' {
			continue
		}
		if library, ok := strings.CutPrefix(line, "== library"); ok {
			section = Builtin{Library: strings.TrimSpace(library)}
			continue
		}
		if dialects, ok := strings.CutPrefix(line, "== dialects"); ok {
			section = Builtin{Dialects: strings.Fields(dialects)}
			continue
		}
		b := section
		if err := b.parse(line); err != nil {
			return nil, fmt.Errorf("%d: %w", number, err)
		}
		all = append(all, &b)
	}
	return all, nil
}

func (b *Builtin) parse(line string) error {
	line, b.Doc, _ = strings.Cut(line, " % ")
	b.Name, line, _ = strings.Cut(line, " ")
	b.Arguments = make([]Argument, 0, strings.Count(line, " ")+1)
	for field := range strings.FieldsSeq(line) {
		var err error
		if 'a' <= field[0] && field[0] <= 'z' {
			err = b.parseFlag(field)
		} else {
			err = b.parseArgument(field)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// effectSigns has the sign of each Effect, in order.
const effectSigns = "@#=-~?"

func (b *Builtin) parseArgument(field string) error {
	position := len(b.Arguments)
	field, needed := strings.CutSuffix(field, "!")
	if needed {
		b.Needs = append(b.Needs, []int{position})
	}
	argument := Argument{Effect: Any}
	field, err := argument.cutRoles(field)
	if err != nil {
		return err
	}
	field, typeText, typed := strings.Cut(field, ":")
	if typed {
		if argument.Type, err = ParseType(typeText); err != nil {
			return err
		}
	}
	switch {
	case field == "":
		return fmt.Errorf("argument %d has no sign", position+1)
	case strings.HasPrefix(field, "//"):
		argument.Meta, argument.Name = field[:2], field[2:]
	case strings.Contains("^0123456789", field[:1]):
		argument.Meta, argument.Name = field[:1], field[1:]
	case strings.Contains(effectSigns, field[:1]):
		argument.Effect, argument.Name = Effect(strings.Index(effectSigns, field[:1])), field[1:]
	default:
		return fmt.Errorf("argument %q has no sign", field)
	}
	if argument.Name == "" {
		argument.Name = unnamed(position)
	}
	b.Arguments = append(b.Arguments, argument)
	return nil
}

// cutRoles reads the roles in braces at the end of a field, and returns what stands before them.
func (a *Argument) cutRoles(field string) (string, error) {
	open := strings.LastIndexByte(field, '{')
	if open < 0 || !strings.HasSuffix(field, "}") {
		return field, nil
	}
	for name := range strings.SplitSeq(field[open+1:len(field)-1], ",") {
		role := slices.Index(roleNames, name)
		if role < 0 {
			return "", fmt.Errorf("unknown role %q", name)
		}
		a.Roles |= 1 << role
	}
	return field[:open], nil
}

func unnamed(position int) string {
	common := [...]string{"Arg1", "Arg2", "Arg3", "Arg4", "Arg5"}
	if position < len(common) {
		return common[position]
	}
	return "Arg" + strconv.Itoa(position+1)
}

func (b *Builtin) parseFlag(field string) error {
	switch field {
	case "iso":
		b.Protected = true
	case "fails":
		b.Fails = true
	case "names":
		b.MakesNames = true
	case "formats":
		b.Formats = true
	default:
		if trait := slices.Index(traitNames, field); trait >= 0 {
			b.Traits |= 1 << trait
			return nil
		}
		positions, ok := strings.CutPrefix(field, "needs=")
		if !ok {
			return fmt.Errorf("unknown flag %q", field)
		}
		return b.parseNeeds(positions)
	}
	return nil
}

func (b *Builtin) parseNeeds(positions string) error {
	var set []int
	for text := range strings.SplitSeq(positions, "|") {
		position, err := strconv.Atoi(text)
		if err != nil || position < 1 || position > len(b.Arguments) {
			return fmt.Errorf("needs=%s names no argument", positions)
		}
		set = append(set, position-1)
	}
	b.Needs = append(b.Needs, set)
	return nil
}
