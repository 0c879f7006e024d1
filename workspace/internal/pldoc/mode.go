package pldoc

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/prolog/program"
)

const atom = `[\p{Ll}\p{Lo}][\pL\pN_]*|'[^']*'`

var (
	headPattern      = regexp.MustCompile(`^(?:(` + atom + `):)?(` + atom + `)`)
	indicatorPattern = regexp.MustCompile(`^(//?)(\d{1,3})\b`)
	endPattern       = regexp.MustCompile(`^(//)?\s*(is\s+\w+)?\s*(\.|$)`)
	infixPattern     = regexp.MustCompile(`^([-+?@:!]*\p{Lu}\S*)\s+([-+*/\\^<>=~:.?@#&$]+|[a-z]\w*)\s+([-+?@:!]*\p{Lu}[^\s.]*)(.*)`)
)

func readHeader(text string) (header Header, ok bool) {
	head := headPattern.FindStringSubmatch(text)
	var arguments []string
	var rest string
	if head != nil {
		header.Module, header.Key.Name = strings.Trim(head[1], "'"), strings.Trim(head[2], "'")
		rest = text[len(head[0]):]
		if indicator := indicatorPattern.FindStringSubmatch(rest); indicator != nil {
			header.Key.Arity, _ = strconv.Atoi(indicator[2])
			header.Key.Arity += 2 * (len(indicator[1]) - 1)
			return header, true
		}
		if strings.HasPrefix(rest, "(") {
			if arguments, rest, ok = splitArguments(rest); !ok {
				return header, false
			}
		}
	} else if infix := infixPattern.FindStringSubmatch(text); infix != nil {
		header.Key.Name, arguments, rest = infix[2], []string{infix[1], infix[3]}, infix[4]
	} else {
		return header, false
	}
	if len(arguments) == 0 && !endPattern.MatchString(rest) {
		return header, false
	}
	if strings.HasPrefix(strings.TrimSpace(rest), "//") {
		arguments = append(arguments, "?", "?")
	}
	for _, text := range arguments {
		header.Mode.Arguments = append(header.Mode.Arguments, Argument(text))
	}
	if words := strings.Fields(strings.NewReplacer("//", "", ".", " ").Replace(rest)); len(words) > 1 && words[0] == "is" {
		header.Mode.Determinism = words[1]
	}
	header.Key.Arity = len(arguments)
	return header, true
}

// splitArguments takes apart the bracketed arguments that text starts with.
func splitArguments(text string) (arguments []string, rest string, ok bool) {
	depth, start := 0, 1
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			if depth--; depth == 0 {
				return append(arguments, text[start:i]), text[i+1:], true
			}
		case ',':
			if depth == 1 {
				arguments, start = append(arguments, text[start:i]), i+1
			}
		}
	}
	return nil, "", false
}

// Argument reads one argument of a mode line or `:- mode` declaration, such as `+Count:integer`.
func Argument(text string) (argument program.ModeArgument) {
	text = strings.TrimSpace(text)
	rest := strings.TrimLeft(text, "+-?@:!")
	argument.Indicator = text[:len(text)-len(rest)]
	name, kind, typed := strings.Cut(strings.TrimSpace(rest), ":")
	if !typed && name != "" && 'a' <= name[0] && name[0] <= 'z' {
		name, kind = "", name
	}
	argument.Name, argument.Type = strings.TrimSpace(name), strings.TrimSpace(kind)
	argument.Ground = argument.Indicator == "++" || argument.Indicator == "+" && IsGroundType(argument.Type)
	argument.Unbound = argument.Indicator == "--"
	return argument
}

var groundTypes = []string{
	"atom", "atomic", "integer", "int", "number", "num", "float", "flt", "rational", "nonneg", "nnegint", "natural",
	"positive_integer", "negative_integer", "boolean", "bool", "char", "code", "string", "text", "chars", "codes",
	"ground", "gnd", "atm", "constant", "stream", "between",
}

// IsGroundType reports whether every term of a PlDoc or Ciao type is ground.
func IsGroundType(kind string) bool {
	name, parameter, _ := strings.Cut(kind, "(")
	if name == "list" || name == "list_of" {
		return parameter != "" && IsGroundType(strings.TrimSuffix(parameter, ")"))
	}
	return slices.Contains(groundTypes, name)
}
