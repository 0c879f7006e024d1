package realrun

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// picture is the top of a real term, as observe.pl writes it.
type picture struct {
	kind      string
	name      []rune
	arguments []picture
}

func (p *picture) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&p.kind, &p.name, &p.arguments})
}

func (p picture) String() string {
	switch {
	case p.kind == "compound":
		return string(p.name) + "(" + strings.Trim(fmt.Sprint(p.arguments), "[]") + ")"
	case p.kind == "atom" || p.kind == "integer":
		return string(p.name)
	}
	return "<" + p.kind + ">"
}

var kindsOfPictures = map[string]shapes.Kinds{
	"atom": shapes.Atoms, "integer": shapes.Integers, "float": shapes.Floats, "fraction": shapes.Fractions,
	"string": shapes.Strings, "blob": shapes.Blobs, "nil": shapes.Blobs,
}

// fits reports whether some term with that picture is in the shape. It reads the shape's parts, and so does not rest
// on the lattice's operators.
func (p picture) fits(s *shapes.Shape) bool {
	if s.IsAny() {
		return true
	}
	kind := kindsOfPictures[p.kind]
	switch p.kind {
	case "var":
		return false
	case "ground":
		return s.Kinds()&shapes.Compounds != 0 || len(s.Functors()) > 0
	case "open":
		return !s.IsGround()
	case "nil":
		p.name = []rune(syntax.EmptyList)
	case "atom":
		if string(p.name) == syntax.EmptyList {
			p.name = []rune(syntax.QuotedEmptyList)
		}
	case "compound":
		for i, argument := range p.arguments {
			if !argument.fits(s.Field(string(p.name), len(p.arguments), i)) {
				return false
			}
		}
		return true
	}
	return s.Kinds()&kind != 0 || slices.Contains(s.Constants(), shapes.Constant{Kind: kind, Name: string(p.name)})
}

// sketch writes the top of a shape.
func sketch(s *shapes.Shape, depth int) string {
	if s.IsAny() || depth == 0 {
		return "_"
	}
	var members []string
	if s.Kinds() != 0 {
		members = append(members, fmt.Sprintf("kinds:%08b", s.Kinds()))
	}
	for _, c := range s.Constants() {
		members = append(members, c.Name)
	}
	for _, f := range s.Functors() {
		fields := make([]string, len(f.Fields))
		for i, field := range f.Fields {
			fields[i] = sketch(field, depth-1)
		}
		members = append(members, f.Name+"("+strings.Join(fields, ", ")+")")
	}
	return strings.Join(members, " ; ")
}
