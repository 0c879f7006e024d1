package report

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

type jsonShape struct {
	Kinds     []string       `json:"kinds,omitempty"`
	Constants []string       `json:"constants,omitempty"`
	Compounds []jsonCompound `json:"compounds,omitempty"`
	Ground    bool           `json:"ground,omitempty"`
}

type jsonCompound struct {
	Name      string `json:"name"`
	Arguments []*int `json:"arguments"`
}

// shapeTable numbers the shapes of one report.
type shapeTable struct {
	rows  []jsonShape
	index map[uint64]int
}

// indexOf returns nil for any term.
func (t *shapeTable) indexOf(s *shapes.Shape) *int {
	if s.IsAny() {
		return nil
	}
	index, known := t.index[s.Hash()]
	if known {
		return &index
	}
	index = len(t.rows)
	t.index[s.Hash()], t.rows = index, append(t.rows, jsonShape{})
	row, kinds := jsonShape{Ground: s.IsGround()}, s.Kinds()
	// A name in JSON cannot tell [](X) from '[]'(X).
	if slices.ContainsFunc(s.Functors(), func(f shapes.Functor) bool { return f.Name == syntax.EmptyList }) {
		kinds |= shapes.Compounds
	}
	row.Kinds = kindNames(kinds)
	for _, c := range s.Constants() {
		row.Constants = append(row.Constants, constantText(c))
	}
	for _, f := range s.Functors() {
		compound := jsonCompound{Name: syntax.PlainName(f.Name)}
		for _, field := range f.Fields {
			compound.Arguments = append(compound.Arguments, t.indexOf(field))
		}
		row.Compounds = append(row.Compounds, compound)
	}
	t.rows[index] = row
	return &index
}

func constantText(c shapes.Constant) string {
	if c.Kind == shapes.Integers {
		return c.Name
	}
	return syntax.QuoteAtom(c.Name)
}

// kindNames names the type tests of which each term of the kinds passes one.
func kindNames(kinds shapes.Kinds) (names []string) {
	if kinds&shapes.Blobs != 0 && kinds&shapes.Compounds != 0 {
		return []string{"nonvar"}
	}
	for _, test := range []struct {
		name          string
		needed, takes shapes.Kinds
	}{
		{"atomic", shapes.Blobs, shapes.Atomics}, {"atom", shapes.Atoms, shapes.Atoms}, {"number", shapes.Fractions, shapes.Numbers},
		{"integer", shapes.Integers, shapes.Integers}, {"float", shapes.Floats, shapes.Floats}, {"string", shapes.Strings, shapes.Strings},
		{"compound", shapes.Compounds, shapes.Compounds},
	} {
		if kinds&test.needed != 0 {
			names, kinds = append(names, test.name), kinds&^test.takes
		}
	}
	return names
}
