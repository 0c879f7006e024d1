package witness

import (
	"math"
	"strconv"

	"prolog-shlsp/internal/abstract"
)

func integer(n int) term {
	return term{Tree: &abstract.Tree{Kind: abstract.Integer, Name: strconv.Itoa(n)}}
}

// smallInteger reads a number that may count the cells of a term.
func smallInteger(t term) (int, bool) {
	n, ok := valueOf(t)
	return n, ok && 0 <= n && n <= maxArity
}

func valueOf(t term) (int, bool) {
	const digits = 9 // so that no product overflows
	if t.Kind != abstract.Integer || len(t.Name) > digits {
		return 0, false
	}
	n, err := strconv.Atoi(t.Name)
	return n, err == nil
}

// number is the value of an expression. One that is not whole is a float, or a fraction.
type number struct {
	value float64
	whole bool
}

// evaluate knows enough arithmetic on small numbers to follow a counter or a price.
func (s *store) evaluate(t term) (n number, known bool) {
	if t = resolve(t); t.Kind == abstract.Number {
		value, err := strconv.ParseFloat(t.Name, 64)
		return number{value: value}, err == nil && math.Abs(value) < 1e9
	}
	if len(t.Args) != 2 || t.Kind != abstract.Compound || !s.spend() {
		value, ok := valueOf(t)
		return number{float64(value), true}, ok
	}
	left, knownLeft := s.evaluate(t.arg(0))
	right, knownRight := s.evaluate(t.arg(1))
	a, b := left.value, right.value
	n.whole = left.whole && right.whole
	switch t.Name {
	case "+":
		n.value = a + b
	case "-":
		n.value = a - b
	case "*":
		n.value = a * b
	case "/":
		// The dialects differ on whether 4/2 is an integer.
		n.value, knownLeft, n.whole = a/b, knownLeft && (!n.whole || math.Mod(a, b) != 0), false
	case "min":
		n.value, knownLeft = min(a, b), knownLeft && n.whole
	case "max":
		n.value, knownLeft = max(a, b), knownLeft && n.whole
	case "//", "div", "mod", "rem":
		// They differ only in how they treat a sign.
		n.value, knownLeft = pick(t.Name == "mod" || t.Name == "rem", math.Mod(a, b), math.Floor(a/b)), knownLeft && n.whole && a >= 0 && b > 0
	default:
		return n, false
	}
	return n, knownLeft && knownRight && math.Abs(n.value) < 1e9
}

// termOf is the result of is/2. How a float is written is left open.
func (s *search) termOf(n number) term {
	if n.whole {
		return integer(int(n.value))
	}
	result := s.newVariable()
	s.narrowTo(result, otherNumbers, false, nil)
	return result
}
