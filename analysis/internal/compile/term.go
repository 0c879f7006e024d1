package compile

import (
	"slices"
	"strconv"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
)

// term is a term as the compiled code keeps it. It holds nothing of the source text, so that an old
// version of a file can be freed.
type term struct {
	kind     termKind
	variable int
	name     string
	args     []*term
}

type termKind uint8

const (
	variableTerm termKind = iota
	constantTerm
	compoundTerm
	// groundTerm is some ground term, which may unify with anything.
	groundTerm
)

// groundDepth is how deep a ground term keeps its structure. No call shape goes deeper.
const groundDepth = shapeDepth + 1

var someGround = &term{kind: groundTerm}

var smallVariables = func() (terms [256]term) {
	for i := range terms {
		terms[i].variable = i
	}
	return terms
}()

func variable(v int) *term {
	if v < len(smallVariables) {
		return &smallVariables[v]
	}
	return &term{variable: v}
}

// tuple is a term that is no variable and has just the variables of its parts.
func tuple(parts ...*term) *term { return &term{kind: compoundTerm, name: "$tuple", args: parts} }

// convert keeps the structure of t's ground parts down to the given depth.
func convert(t *syntax.Term, depth int) *term {
	switch t.Kind {
	case syntax.Variable:
		return variable(int(t.Var))
	case syntax.Atom, syntax.Integer:
		if depth > 0 {
			return &term{kind: constantTerm, name: strings.Clone(t.Name)}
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
		cell := &term{kind: compoundTerm, name: strings.Clone(t.Name), args: make([]*term, len(t.Args))}
		for i, arg := range t.Args[:len(t.Args)-1] {
			cell.args[i] = convert(arg, depth)
		}
		spine = append(spine, cell)
	}
	rest := someGround
	if t.Kind != syntax.Compound {
		rest = convert(t, depth)
	}
	for _, cell := range slices.Backward(spine) {
		cell.args[len(cell.args)-1] = rest
		rest = cell
		if depth++; depth <= 0 && !slices.ContainsFunc(cell.args, func(arg *term) bool { return arg != someGround }) {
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

// eachVariable visits every occurrence of a variable, from left to right.
func (t *term) eachVariable(visit func(v int)) {
	for len(t.args) > 0 {
		last := len(t.args) - 1
		for _, arg := range t.args[:last] {
			arg.eachVariable(visit)
		}
		t = t.args[last]
	}
	if t.kind == variableTerm {
		visit(t.variable)
	}
}

func variablesOf(terms ...*term) (vars abstract.Set) {
	for _, t := range terms {
		t.eachVariable(vars.Add)
	}
	return vars
}

func (t *term) abstract() abstract.Term {
	var occurrences []abstract.Occurrence
	t.eachVariable(func(v int) {
		for i := len(occurrences) - 1; i >= 0; i-- {
			if occurrences[i].Var == v {
				occurrences[i].Count++
				return
			}
		}
		occurrences = append(occurrences, abstract.Occurrence{Var: v, Count: 1})
	})
	return abstract.Term{Occurrences: occurrences, IsVariable: t.kind == variableTerm}
}

func abstractAll(terms []*term) []abstract.Term {
	all := make([]abstract.Term, len(terms))
	for i, t := range terms {
		all[i] = t.abstract()
	}
	return all
}

// shifted adds offset to every variable.
func (t *term) shifted(offset int) *term {
	switch t.kind {
	case variableTerm:
		return variable(t.variable + offset)
	case compoundTerm:
		moved := &term{kind: compoundTerm, name: t.name, args: make([]*term, len(t.args))}
		for i, arg := range t.args {
			moved.args[i] = arg.shifted(offset)
		}
		return moved
	}
	return t
}

// appendKey appends bytes that are equal just for equal terms.
func (t *term) appendKey(key []byte) []byte {
	key = append(key, byte(t.kind))
	switch t.kind {
	case variableTerm:
		key = strconv.AppendInt(key, int64(t.variable), 10)
	case constantTerm, compoundTerm:
		key = appendName(key, t.name)
		for _, arg := range t.args {
			key = arg.appendKey(key)
		}
	}
	return append(key, ';')
}

func appendName(key []byte, name string) []byte {
	return append(append(strconv.AppendInt(key, int64(len(name)), 10), ':'), name...)
}
