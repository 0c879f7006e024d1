package witness

import (
	"slices"
	"sync"

	"prolog-shlsp/internal/prolog/syntax"
)

// maxArity bounds the terms that the search builds.
const maxArity = 32

// slots holds a variable for each argument of a built term.
var slots = sync.OnceValue(func() []*syntax.Term {
	all := make([]*syntax.Term, maxArity)
	for i := range all {
		all[i] = &syntax.Term{Kind: syntax.Variable, Var: int32(i)}
	}
	return all
})

var emptyList = term{Term: &syntax.Term{Kind: syntax.Atom, Name: syntax.EmptyList}}

// skeleton builds a compound term with new variables as its arguments.
func (s *store) skeleton(name string, arity int) term {
	return term{&syntax.Term{Kind: syntax.Compound, Name: name, Args: slots()[:arity]}, s.newFrame(arity)}
}

func (s *store) build(name string, arguments ...term) term {
	t := s.skeleton(name, len(arguments))
	for i, argument := range arguments {
		t.frame.cells[i].value = argument
	}
	return t
}

func (s *store) newVariable() term { return term{slots()[0], s.newFrame(1)} }

func (s *store) list(items []term) term {
	list := emptyList
	for _, item := range slices.Backward(items) {
		list = s.build(syntax.ListCell, item, list)
	}
	return list
}

// items lists the elements of a list as far as they are known, and returns its end.
func (s *store) items(list term) (items []term, end term) {
	for end = resolve(list); end.Is(syntax.ListCell, 2) && s.spend(); end = resolve(end.arg(1)) {
		items = append(items, end.arg(0))
	}
	return items, end
}
