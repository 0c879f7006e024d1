package compile

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
)

type term = abstract.Tree

// groundDepth is how deep a ground term keeps its structure. No call shape goes deeper.
const groundDepth = shapeDepth + 1

var someGround = &term{Kind: abstract.SomeGround}

var smallVariables = func() (terms [256]term) {
	for i := range terms {
		terms[i].Var = i
	}
	return terms
}()

func variable(v int) *term {
	if v < len(smallVariables) {
		return &smallVariables[v]
	}
	return &term{Var: v}
}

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
			return &term{Kind: abstract.Constant, Name: strings.Clone(t.Name)}
		}
	case syntax.Compound:
		if depth > 0 || !isGround(t) {
			return convertCompound(t, depth)
		}
	}
	// Text may be a list, and dialects differ on which other numbers are equal.
	return someGround
}

// convertCompound loops over the last argument, which below the depth is ground only if all that follows is.
func convertCompound(t *syntax.Term, depth int) *term {
	var spine []*term
	for ; t.Kind == syntax.Compound && len(t.Args) > 0; t = t.Args[len(t.Args)-1] {
		depth--
		cell := &term{Kind: abstract.Compound, Name: strings.Clone(t.Name), Args: make([]*term, len(t.Args))}
		for i, arg := range t.Args[:len(t.Args)-1] {
			cell.Args[i] = convert(arg, depth)
		}
		spine = append(spine, cell)
	}
	rest := someGround
	if t.Kind != syntax.Compound {
		rest = convert(t, depth)
	}
	for _, cell := range slices.Backward(spine) {
		cell.Args[len(cell.Args)-1] = rest
		rest = cell
		if depth++; depth <= 0 && !slices.ContainsFunc(cell.Args, func(arg *term) bool { return arg != someGround }) {
			rest = someGround
		}
	}
	return rest
}

func isGround(t *syntax.Term) bool {
	ground := true
	t.Walk(func(part *syntax.Term) bool {
		ground = ground && part.Kind != syntax.Variable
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
	case abstract.Constant, abstract.Compound:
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
