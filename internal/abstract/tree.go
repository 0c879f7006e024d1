package abstract

import (
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/shapes"
)

// Tree is a term with its structure, as compiled code keeps it. It holds nothing of the source text, so
// that an old version of a file can be freed.
type Tree struct {
	Kind TreeKind
	Var  int
	Name string
	Args []*Tree
	// Exact is the same term with nothing left out, if that is small.
	Exact *Tree
	// Shape is set for a Constant and for SomeGround.
	Shape *shapes.Shape
}

// TreeKind tells what a Tree is.
type TreeKind uint8

// The kinds of tree.
const (
	Variable TreeKind = iota
	Constant
	Compound
	// SomeGround is a ground term whose structure is not kept, so that it may unify with any other tree.
	SomeGround
	// An Exact tree has these in the place of Constant. Number is any number but an integer.
	Atom
	Integer
	Number
	String
)

// Opaque starts the name of a Compound that stands for any bound term with just its variables, as often.
const Opaque = "\x00"

var smallVariables = func() (trees [256]Tree) {
	for i := range trees {
		trees[i].Var = i
	}
	return trees
}()

var onlyOnce = func() (occurrences [len(smallVariables)]Occurrence) {
	for i := range occurrences {
		occurrences[i] = Occurrence{Var: i, Count: 1}
	}
	return occurrences
}()

// VariableTree returns the tree of a variable.
func VariableTree(v int) *Tree {
	if v < len(smallVariables) {
		return &smallVariables[v]
	}
	return &Tree{Var: v}
}

// IsCell reports whether t is a list cell.
func (t *Tree) IsCell() bool { return len(t.Args) == 2 && t.Name == syntax.ListCell }

// IsOpaque reports whether t's functor is not the real term's.
func (t *Tree) IsOpaque() bool { return t.Kind == Compound && t.Name != "" && t.Name[0] == Opaque[0] }

// EachVariable visits every occurrence of a variable, from left to right.
func (t *Tree) EachVariable(visit func(v int)) {
	for len(t.Args) > 0 {
		last := len(t.Args) - 1
		for _, arg := range t.Args[:last] {
			arg.EachVariable(visit)
		}
		t = t.Args[last]
	}
	if t.Kind == Variable {
		visit(t.Var)
	}
}

// Term counts t's variables.
func (t *Tree) Term() Term {
	if t.Kind == Variable && t.Var < len(onlyOnce) {
		return Term{Occurrences: onlyOnce[t.Var : t.Var+1 : t.Var+1], IsVariable: true, Tree: t}
	}
	var occurrences []Occurrence
	t.EachVariable(func(v int) {
		for i := len(occurrences) - 1; i >= 0; i-- {
			if occurrences[i].Var == v {
				occurrences[i].Count++
				return
			}
		}
		occurrences = append(occurrences, Occurrence{Var: v, Count: 1})
	})
	return Term{Occurrences: occurrences, IsVariable: t.Kind == Variable, Tree: t}
}
