package report

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// The types that say no more than a mode can, and the mark of what is left out.
const (
	anyType    = "any"
	boundType  = "nonvar"
	groundType = "ground"
	leftOut    = "..."
)

// A typeWriter writes shapes as types. Each type holds at least the terms of its shape.
type typeWriter struct {
	// exact names integers, and the atoms inside other terms.
	exact bool
	// open holds the shapes that are being written, since a recursive one leads back to itself.
	open []*shapes.Shape
}

// A type is written to some depth of compound terms. At classDepth it names no functor at all.
const (
	classDepth = -1
	usualDepth = 2
)

func typeText(s *shapes.Shape, depth int) string { return typeWriter{}.write(s, depth) }

// exactType is the most detailed type of s that takes at most width characters, or else its class.
func exactType(s *shapes.Shape, width int) string {
	for _, w := range []typeWriter{{exact: true}, {}} {
		for depth := usualDepth + 1; depth >= usualDepth; depth-- {
			if text := w.write(s, depth); length(text) <= width {
				return text
			}
		}
	}
	for depth := usualDepth - 1; ; depth-- {
		if text := typeText(s, depth); length(text) <= width || depth == classDepth {
			return text
		}
	}
}

func (w typeWriter) write(s *shapes.Shape, depth int) string {
	return strings.Join(w.alternatives(s, depth), " | ")
}

// argument is write for a place that has brackets around it already.
func (w typeWriter) argument(s *shapes.Shape, depth int) string {
	parts := w.alternatives(s, depth)
	if len(parts) == 1 && strings.HasPrefix(parts[0], "(") && s.Functors()[0].Name != "," {
		return parts[0][1 : len(parts[0])-1]
	}
	return strings.Join(parts, " | ")
}

// operand is write for a place where a bar would be misread.
func (w typeWriter) operand(s *shapes.Shape, depth int) string {
	parts := w.alternatives(s, depth)
	if len(parts) > 1 {
		return "(" + strings.Join(parts, " | ") + ")"
	}
	return parts[0]
}

func (w typeWriter) alternatives(s *shapes.Shape, depth int) (parts []string) {
	switch {
	case s.IsAny() || s.IsNone():
		return []string{anyType}
	case s.Equal(shapes.Nil):
		return []string{"[]"}
	case slices.ContainsFunc(w.open, s.Equal):
		return []string{leftOut}
	}
	named := w.exact || len(w.open) == 0 && depth > classDepth
	w.open = append(slices.Clip(w.open), s)
	switch {
	case s.IsList() && s.Element().IsAny():
		return []string{"list"}
	case s.IsList() && depth >= classDepth:
		// The few numbers of one list read like its length, or like the list itself.
		w.exact = w.exact && !shapes.Includes(shapes.Of(shapes.Integers), s.Element())
		return []string{"list(" + w.argument(s.Element(), depth-1) + ")"}
	case s.Kinds()&shapes.Compounds != 0, len(s.Functors()) > 0 && depth <= classDepth:
		return []string{classOf(s)}
	}
	parts = w.atomics(s, named)
	const maxFunctors = 3
	for i, f := range s.Functors() {
		if i == maxFunctors {
			return append(parts, leftOut)
		}
		parts = append(parts, w.compound(f, depth))
	}
	return parts
}

// classOf names the type test that every term of a shape with compound terms passes.
func classOf(s *shapes.Shape) string {
	switch {
	case s.IsGround():
		return groundType
	case shapes.Includes(shapes.Of(shapes.Compounds), s):
		return "compound"
	}
	return boundType
}

func (w typeWriter) atomics(s *shapes.Shape, named bool) (parts []string) {
	const maxAtoms, maxAtomLength = 5, 24
	kinds := s.Kinds()
	var atoms, others []string
	for _, c := range s.Constants() {
		switch {
		case c.Kind == shapes.Atoms && named && len(atoms) < maxAtoms && length(c.Name) <= maxAtomLength:
			atoms = append(atoms, dataName(c.Name, 0))
		case c.Kind == shapes.Blobs, c.Kind == shapes.Integers && w.exact && length(c.Name) <= maxAtomLength:
			others = append(others, constantText(c))
		default:
			kinds |= c.Kind
		}
	}
	switch {
	case kinds&shapes.Blobs != 0:
		return kindNames(kinds)
	case kinds&shapes.Atoms != 0:
		atoms = nil
	case slices.Equal(atoms, []string{"false", "true"}):
		atoms = []string{"boolean"}
	case len(w.open) == 1 && len(atoms) == 1 && kinds == 0 && others == nil && len(s.Functors()) == 0:
		// On its own it would be taken for the name of a type.
		atoms[0] = quoted(atoms[0])
	}
	return slices.Concat(kindNames(kinds), atoms, others)
}

func (w typeWriter) compound(f shapes.Functor, depth int) string {
	isOpen := !slices.ContainsFunc(f.Fields, func(field *shapes.Shape) bool { return !field.IsAny() })
	switch binary := len(f.Fields) == 2; {
	case binary && f.Name == syntax.ListCell && (isOpen || depth == 0):
		if f.Fields[0].IsGround() && f.Fields[1].IsGround() {
			return "[" + leftOut + "]"
		}
		return "[_|_]"
	case binary && f.Name == syntax.ListCell:
		return "[" + w.operand(f.Fields[0], depth-1) + "|" + w.operand(f.Fields[1], depth-1) + "]"
	case binary && f.Name == "-" && isOpen:
		return "pair"
	case binary && f.Name == "-":
		return "pair(" + w.argument(f.Fields[0], depth-1) + ", " + w.argument(f.Fields[1], depth-1) + ")"
	case binary && f.Name == ",":
		return "(" + w.operand(f.Fields[0], depth-1) + ", " + w.operand(f.Fields[1], depth-1) + ")"
	case binary && f.Name != "" && strings.Trim(f.Name, `+-*/\^<>=~:?@#&$;`) == "":
		return "(" + w.operand(f.Fields[0], depth-1) + " " + f.Name + " " + w.operand(f.Fields[1], depth-1) + ")"
	}
	fields := []string{leftOut}
	if depth > 0 && !isOpen {
		fields = fields[:0]
		for _, field := range f.Fields {
			fields = append(fields, w.argument(field, depth-1))
		}
		if !slices.ContainsFunc(fields, func(field string) bool { return field != leftOut && field != anyType }) {
			fields = []string{leftOut}
		}
	}
	return dataName(f.Name, len(f.Fields)) + "(" + strings.Join(fields, ", ") + ")"
}

// dataName writes an atom or a functor of the program, in quotes if a type has that name.
func dataName(name string, arity int) string {
	text := syntax.QuoteAtom(name)
	if _, isType := builtins.CheckedType(name, arity); isType || name == leftOut || name == "list" && arity == 1 || name == "pair" && arity == 2 {
		return quoted(text)
	}
	return text
}

func quoted(atom string) string {
	if strings.HasPrefix(atom, "'") {
		return atom
	}
	return "'" + strings.ReplaceAll(atom, `\`, `\\`) + "'"
}

// showsGround reports whether a reader can tell from the type of a ground shape that it is ground.
func showsGround(text string) bool { return !strings.Contains(text, leftOut) }

// fits reports whether the type that an author wrote is a better name for a shape than our own.
func fits(declared string, s *shapes.Shape) bool {
	name, parameters, _ := strings.Cut(declared, "(")
	arity := 0
	if parameters != "" {
		arity = strings.Count(parameters, ",") + 1
	}
	known, isKnown := builtins.CheckedType(name, arity)
	switch {
	case declared == "" || s.IsAny() || s.IsNone():
		return false
	case isKnown:
		within := shapes.OfType(known, false)
		return shapes.Includes(within, s) && typeText(within, usualDepth) == typeText(s, usualDepth)
	case name == "list" && arity == 1:
		return s.IsList() && fits(strings.TrimSuffix(parameters, ")"), s.Element())
	}
	// The program's own name for a type may stand for compound terms of any form, but says less than "atom".
	return len(s.Functors()) > 0 && !s.IsList() || s.Kinds()&shapes.Compounds != 0
}
