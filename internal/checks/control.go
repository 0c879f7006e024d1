package checks

import (
	"iter"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
)

// surroundings is what runs together with a term of a clause body. Other branches are left out.
type surroundings struct {
	// before and after hold the goals that run before and after the term, and see its bindings.
	before, after []*syntax.Term
	// beyond holds the goals that run after a findall/3, \+ or the like has undone the term's bindings.
	beyond []*syntax.Term
	// beside holds the other arguments of the goals that the term is inside.
	beside []*syntax.Term
	// enclosing holds the terms that the term is inside, from the outside in.
	enclosing []*syntax.Term
	// inBranch is set if the term runs only when a condition or a disjunction chooses it.
	inBranch bool
}

// surround finds the surroundings of target within root.
func surround(root, target *syntax.Term) (s surroundings) {
	path := pathTo(root, target)
	if len(path) == 0 {
		return s
	}
	s.enclosing = path[:len(path)-1]
	for i, outer := range s.enclosing {
		position := slices.Index(outer.Args, path[i+1])
		switch {
		case isSequence(outer) && position == 0:
			s.after = append(s.after, outer.Args[1])
		case isSequence(outer):
			s.before = append(s.before, outer.Args[0])
			s.inBranch = s.inBranch || outer.Name != ","
		case isChoice(outer):
			s.inBranch = s.inBranch || position == 1 || !isCondition(outer.Args[0])
		default:
			s.beside = append(append(s.beside, outer.Args[:position]...), outer.Args[position+1:]...)
			if position < sealedArguments(outer) {
				s.beyond, s.after = append(s.beyond, s.after...), nil
			}
		}
	}
	slices.Reverse(s.after)
	return s
}

// pathTo lists the terms from root down to target, or nothing if target is not there.
func pathTo(root, target *syntax.Term) (path []*syntax.Term) {
	var descend func(t *syntax.Term) bool
	descend = func(t *syntax.Term) bool {
		depth := len(path)
		for ; ; t = t.Args[len(t.Args)-1] {
			path = append(path, t)
			if t == target {
				return true
			}
			if len(t.Args) == 0 {
				path = path[:depth]
				return false
			}
			if slices.ContainsFunc(t.Args[:len(t.Args)-1], descend) {
				return true
			}
		}
	}
	if root != nil {
		descend(root)
	}
	return path
}

func isCondition(t *syntax.Term) bool { return t.Is("->", 2) || t.Is("*->", 2) }
func isSequence(t *syntax.Term) bool  { return t.Is(",", 2) || isCondition(t) }
func isChoice(t *syntax.Term) bool    { return t.Is(";", 2) || t.Is("|", 2) }
func isNegation(t *syntax.Term) bool  { return t.Is(`\+`, 1) || t.Is("not", 1) }

// sealedArguments is the number of leading arguments whose bindings the goal undoes.
func sealedArguments(t *syntax.Term) int {
	switch {
	case isNegation(t):
		return 1
	case t.Is("forall", 2), t.Is("findall", 3), t.Is("findall", 4), t.Is("aggregate_all", 3), t.Is(`\=`, 2):
		return 2
	case t.Is("aggregate_all", 4), t.Is("findnsols", 4), t.Is("findnsols", 5):
		return 3
	}
	return 0
}

// walkExposed walks the parts of t whose bindings the rest of the clause can see.
func walkExposed(t *syntax.Term, visit func(*syntax.Term)) {
	t.Walk(func(t *syntax.Term) bool {
		visit(t)
		exposed := t.Args[sealedArguments(t):]
		if l, ok := asLambda(t); ok {
			exposed = l.exposed()
		} else if t.Is("/", 2) && isBraces(t.Args[0]) {
			exposed = t.Args[:1]
		}
		if len(exposed) == len(t.Args) {
			return true
		}
		for _, arg := range exposed {
			walkExposed(arg, visit)
		}
		return false
	})
}

// exposedOccurrence finds the first occurrence of a variable in terms that the rest of the clause can see.
func exposedOccurrence(v int, terms ...*syntax.Term) (found *syntax.Term) {
	for _, t := range terms {
		if t != nil && found == nil {
			walkExposed(t, func(t *syntax.Term) {
				if found == nil && t.Kind == syntax.Variable && int(t.Var) == v {
					found = t
				}
			})
		}
	}
	return found
}

// occurrences yields each occurrence of a variable in terms, which may be nil.
func occurrences(terms ...*syntax.Term) iter.Seq[*syntax.Term] {
	return func(yield func(*syntax.Term) bool) {
		more := true
		for _, t := range terms {
			if t != nil {
				t.Walk(func(t *syntax.Term) bool {
					more = more && (t.Kind != syntax.Variable || yield(t))
					return more
				})
			}
		}
	}
}

func variablesOf(terms ...*syntax.Term) (set abstract.Set) {
	for t := range occurrences(terms...) {
		set.Add(int(t.Var))
	}
	return set
}

func countOccurrences(v int, terms ...*syntax.Term) (n int) {
	for t := range occurrences(terms...) {
		if int(t.Var) == v {
			n++
		}
	}
	return n
}

// elements lists the elements of a list, as far as its text shows them.
func elements(list *syntax.Term) (items []*syntax.Term) {
	items, _ = list.Elements()
	return items
}

func isList(t *syntax.Term) bool   { return t.Is(syntax.ListCell, 2) || t.Is(syntax.EmptyList, 0) }
func isBraces(t *syntax.Term) bool { return t.Is("{}", 1) || t.Is("{}", 0) }

// mentions reports whether some atom or functor in t has that name.
func mentions(t *syntax.Term, name string) (found bool) {
	t.Walk(func(t *syntax.Term) bool {
		found = found || t.Callable() && t.Name == name
		return !found
	})
	return found
}

// caught reports whether the term runs inside the first argument of a catch/3.
func (s surroundings) caught(target *syntax.Term) bool {
	return slices.ContainsFunc(s.enclosing, func(t *syntax.Term) bool {
		return isCatch(t) && pathTo(t.Args[0], target) != nil
	})
}

func isCatch(t *syntax.Term) bool { return t.Is("catch", 3) || t.Is("catch_with_backtrace", 3) }

func exposedVariables(terms ...*syntax.Term) (set abstract.Set) {
	for _, term := range terms {
		if term != nil {
			walkExposed(term, func(t *syntax.Term) {
				if t.Kind == syntax.Variable {
					set.Add(int(t.Var))
				}
			})
		}
	}
	return set
}

// plainGoals lists the goals inside conjunctions, branches and once/1, in order.
func plainGoals(bodies ...*syntax.Term) (goals []*syntax.Term) {
	for _, body := range bodies {
		body.Walk(func(t *syntax.Term) bool {
			control := isSequence(t) || isChoice(t) || t.Is("once", 1) || t.Is("ignore", 1)
			if !control && t.Callable() {
				goals = append(goals, t)
			}
			return control
		})
	}
	return goals
}
