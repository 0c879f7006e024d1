package witness

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

// sorts is a set of the classes into which bound terms fall.
type sorts uint8

const (
	atoms sorts = 1 << iota
	integers
	otherNumbers
	texts
	blobs
	emptyLists
	listCells
	otherCompounds

	numbers   = integers | otherNumbers
	compounds = listCells | otherCompounds
	anySort   = ^sorts(0)
)

// sortsOfTypes takes [] for an atom, as every dialect but SWI-Prolog does.
var sortsOfTypes = map[string]sorts{
	"atom": atoms | emptyLists, "integer": integers, "float": otherNumbers, "number": numbers, "string": texts, "atomic": ^compounds,
	"stream": atoms | blobs, "compound": compounds, "callable": atoms | emptyLists | compounds, "list": emptyLists | listCells,
	"pair": otherCompounds, "text": ^otherCompounds,
}

func sortsOfType(t *builtins.Type) (all sorts) {
	switch {
	case t == nil:
		return anySort
	case t.Constant:
		return pick(t.Name == syntax.EmptyList, emptyLists, atoms)
	case t.Name == builtins.Union:
		for _, member := range t.Args {
			all |= sortsOfType(member)
		}
		return all
	}
	return pick(sortsOfTypes[t.Name] != 0, sortsOfTypes[t.Name], anySort)
}

// sortsOf tells what a resolved term may be once it is bound.
func sortsOf(t term) sorts {
	switch {
	case t.isVariable():
		return ^t.ref().barred
	case t.isVague():
		return anySort
	case t.Kind == abstract.Compound:
		return pick(t.is(syntax.ListCell, 2), listCells, otherCompounds)
	case t.Kind == abstract.Atom:
		return pick(t.Name == syntax.EmptyList, emptyLists, atoms)
	case t.Kind == abstract.String:
		return texts
	}
	return pick(t.Kind == abstract.Integer, integers, otherNumbers)
}

// narrow takes t to be of a type from now on, and reports whether it can be.
func (s *store) narrow(t term, to *builtins.Type) bool {
	if to == nil {
		return true
	}
	if t = resolve(t); s.maker.why == facts.Made && t.isVariable() && t.ref().why != facts.Made {
		s.change(t.ref()).source = s.maker
		t.ref().made = to
	}
	var element *builtins.Type
	if to.Name == "list" && len(to.Args) > 0 {
		element = to.Args[0]
	}
	return s.narrowTo(t, sortsOfType(to), to.Name == "list", element)
}

func (s *store) narrowTo(t term, allowed sorts, isList bool, element *builtins.Type) bool {
	for t = resolve(t); isList && t.is(syntax.ListCell, 2) && s.spend(); t = resolve(t.arg(1)) {
		if !s.narrow(t.arg(0), element) {
			return false
		}
	}
	if allowed &= sortsOf(t); allowed != 0 && t.isVariable() {
		c := s.change(t.ref())
		c.barred, c.is = ^allowed, max(c.is, pick(allowed&compounds == 0, computed, bound))
		c.element = pick(element != nil, element, c.element)
	}
	return allowed != 0
}

// tailOf is the variable in which a list ends, or nil.
func (s *store) tailOf(list term) *ref {
	if _, end := s.items(list); end.isVariable() {
		return end.ref()
	}
	return nil
}

// admits reports whether what is known of an unknown variable allows it a value, which then learns the same.
func (s *store) admits(c *ref, value term) bool {
	if c.unlike != nil && !value.isVariable() && sameFunctor(c.unlike, value.Tree) {
		s.pruned = s.pruned || c.is < bound
		return false
	}
	if c.unlike != nil && value.isVariable() && value.ref().is != unbound {
		s.change(value.ref()).unlike = c.unlike
	}
	if c.why == facts.Made && (value.isVariable() && value.ref().is < bound || value.is(syntax.ListCell, 2)) {
		defer func(maker source) { s.maker = maker }(s.maker)
		if s.maker = c.source; value.isVariable() {
			s.change(value.ref()).source = c.source
		} else if tail := s.tailOf(value); tail != nil && tail.is < bound {
			s.change(tail).source = c.source
		}
	}
	return c.is < bound || s.narrowTo(value, ^c.barred, ^c.barred&^sortsOfTypes["list"] == 0 && c.element != nil, c.element)
}
