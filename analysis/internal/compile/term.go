package compile

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

type term = abstract.Tree

// groundDepth is how deep a ground term keeps its structure. No call skeleton goes deeper.
const groundDepth = skeletonDepth + 1

func variable(v int) *term { return abstract.VariableTree(v) }

func someGround(shape *shapes.Shape) *term { return &term{Kind: abstract.SomeGround, Shape: shape} }

// tuple is a term that is no variable and has just the variables of its parts.
func tuple(parts ...*term) *term {
	return &term{Kind: abstract.Compound, Name: abstract.Opaque + "tuple", Args: parts}
}

// convert keeps the structure of t's ground parts down to the given depth.
func convert(t *syntax.Term, depth int) *term {
	switch t.Kind {
	case syntax.Variable:
		return variable(int(t.Var))
	case syntax.Atom, syntax.Integer:
		if depth > 0 {
			return &term{Kind: abstract.Constant, Name: strings.Clone(t.Name), Shape: shapes.OfTerm(t)}
		}
	case syntax.Compound:
		if len(t.Args) > 0 {
			return convertCompound(t, depth)
		}
	}
	// Text may be a list, and dialects differ on which other numbers are equal.
	return someGround(shapes.OfTerm(t))
}

// convertCompound loops over the last argument, which below the depth is ground only if all that follows is.
func convertCompound(t *syntax.Term, depth int) *term {
	kept, length, end := depth, 0, t
	for ; len(end.Args) > 0; end = end.Args[len(end.Args)-1] {
		if length++; length > depth && slices.ContainsFunc(end.Args[:len(end.Args)-1], func(arg *syntax.Term) bool { return !isGround(arg) }) {
			kept = length
		}
	}
	if end.Kind == syntax.Variable || kept > length {
		kept = length
	}
	var root *term
	hole := &root
	for ; kept > 0; kept, t = kept-1, t.Args[len(t.Args)-1] {
		depth--
		*hole = &term{Kind: abstract.Compound, Name: strings.Clone(t.Name), Args: make([]*term, len(t.Args))}
		for i, arg := range t.Args[:len(t.Args)-1] {
			(*hole).Args[i] = convert(arg, depth)
		}
		hole = &(*hole).Args[len(t.Args)-1]
	}
	if len(t.Args) > 0 {
		*hole = someGround(shapes.OfTerm(t))
	} else {
		*hole = convert(t, depth)
	}
	return root
}

// isGround looks at each level before it goes deeper, since it is asked at every level of a long chain such as A+B+C.
func isGround(t *syntax.Term) bool {
	isVariable := func(part *syntax.Term) bool { return part.Kind == syntax.Variable }
	ground := !isVariable(t)
	t.Walk(func(part *syntax.Term) bool {
		ground = ground && !slices.ContainsFunc(part.Args, isVariable)
		return ground
	})
	return ground
}

func variablesOf(terms ...*term) (vars abstract.Set) {
	for _, t := range terms {
		t.EachVariable(vars.Add)
	}
	return vars
}

func abstractAll(terms []*term) []abstract.Term {
	all := make([]abstract.Term, len(terms))
	for i, t := range terms {
		all[i] = t.Term()
	}
	return all
}

// shifted adds offset to every variable.
func shifted(t *term, offset int) *term {
	switch t.Kind {
	case abstract.Variable:
		return variable(t.Var + offset)
	case abstract.Compound:
		moved := &term{Kind: abstract.Compound, Name: t.Name, Args: make([]*term, len(t.Args))}
		for i, arg := range t.Args {
			moved.Args[i] = shifted(arg, offset)
		}
		return moved
	}
	return t
}

// appendTerm appends bytes that are equal just for equal terms.
func appendTerm(key []byte, t *term) []byte {
	key = append(key, byte(t.Kind))
	switch t.Kind {
	case abstract.Variable:
		key = strconv.AppendInt(key, int64(t.Var), 10)
	case abstract.Constant:
		key = strconv.AppendUint(key, t.Shape.Hash(), 36)
	case abstract.Compound:
		key = appendName(key, t.Name)
		for _, arg := range t.Args {
			key = appendTerm(key, arg)
		}
	}
	return append(key, ';')
}

func appendName(key []byte, name string) []byte {
	return append(append(strconv.AppendInt(key, int64(len(name)), 10), ':'), name...)
}
