package checks

import (
	"iter"
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/syntax"
)

// surroundings is what runs together with a goal. Other branches are left out.
type surroundings struct {
	// before and after hold the goals that run before and after it, and see its bindings, the nearest first.
	before, after []*goals.Goal
	// beyond holds the goals that run after a findall/3, \+ or the like has undone its bindings.
	beyond []*goals.Goal
	// beside holds the other arguments of the calls that it is inside.
	beside []*syntax.Term
	// inBranch is set if it runs only when a condition or a disjunction chooses it.
	inBranch bool
}

// surround finds the surroundings of g within the goal limit, or within its clause if that is nil.
func surround(g, limit *goals.Goal) (s surroundings) {
	later := &s.after
	for ; g != nil && g != limit && g.Parent != nil; g = g.Parent {
		outer := g.Parent
		i := slices.Index(outer.Parts, g)
		first, last := i, i
		for first > 0 && continues(outer.Parts[first]) {
			first--
			s.before = append(s.before, outer.Parts[first])
		}
		for last+1 < len(outer.Parts) && continues(outer.Parts[last+1]) {
			last++
			*later = append(*later, outer.Parts[last])
		}
		s.inBranch = s.inBranch || outer.Kind == goals.Or || outer.Kind == goals.If && i > 0
		for _, t := range outer.Args {
			if !outer.IsControl() && !holds(t, g.Written) && !slices.ContainsFunc(outer.Parts[first:last+1], func(p *goals.Goal) bool { return p.Written == t }) {
				s.beside = append(s.beside, t)
			}
		}
		if roles(g)&builtins.Sealed != 0 {
			later = &s.beyond
		}
	}
	return s
}

// holds reports whether the text of one term includes another's.
func holds(outer, inner *syntax.Term) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End && (!outer.Has(syntax.MadeUp) || outer == inner)
}

// roles tells what a goal is to the construct or built-in that it stands in.
func roles(g *goals.Goal) builtins.Roles {
	switch outer := g.Parent; {
	case outer == nil:
	case outer.Kind == goals.Not:
		return builtins.Undone | builtins.Negated
	case outer.Kind == goals.And, outer.Kind == goals.If && g == outer.Parts[1]:
		return builtins.Continues
	case outer.Builtin != nil:
		return outer.Builtin.Arguments[g.Position].Roles
	}
	return 0
}

func continues(g *goals.Goal) bool { return roles(g)&builtins.Continues != 0 }

// enclosing finds the nearest of g and the goals around it that passes a test, or nil.
func enclosing(g *goals.Goal, test func(*goals.Goal) bool) *goals.Goal {
	for g != nil && !test(g) {
		g = g.Parent
	}
	return g
}

func hasRole(wanted builtins.Roles) func(*goals.Goal) bool {
	return func(g *goals.Goal) bool { return roles(g)&wanted != 0 }
}

// catchers yields each catch/3 or the like that runs g, with the term that an error must unify with.
func catchers(g *goals.Goal) iter.Seq2[*goals.Goal, *syntax.Term] {
	return func(yield func(*goals.Goal, *syntax.Term) bool) {
		for ; g != nil; g = g.Parent {
			if roles(g)&builtins.Caught != 0 {
				if i := g.Parent.Builtin.Position(builtins.Catcher); i >= 0 && i < len(g.Parent.Args) && !yield(g.Parent, g.Parent.Args[i]) {
					return
				}
			}
		}
	}
}

// takes reports whether a catcher may unify with an error of that kind.
func takes(catcher *syntax.Term, kind string) bool {
	if catcher.Is("error", 2) {
		catcher = catcher.Args[0]
		return catcher.Kind == syntax.Variable || catcher.Name == kind
	}
	return catcher.Kind == syntax.Variable
}

// expects reports whether the clause of a goal is ready for an error of that kind: it names the error, or is
// a unit test that is to raise one, which the loader has put into a catch/3.
func (s site) expects(kind string) bool {
	for catch := range catchers(s.goal) {
		if catch.Term.Has(syntax.MadeUp) {
			return true
		}
	}
	return mentions(s.clause.Source.Term, kind)
}

// caught reports whether an error of that kind in the goal stays within its clause.
func (s site) caught(kind string) bool {
	for _, catcher := range catchers(s.goal) {
		if takes(catcher, kind) {
			return true
		}
	}
	return false
}

// isWrapper reports whether a goal does nothing but call its one part.
func isWrapper(g *goals.Goal) bool {
	return len(g.Parts) == 1 && (g.Kind == goals.Apply || g.Kind == goals.Variable || g.Kind == goals.Qualified || g.Is("phrase", 2) || g.Is("phrase", 3))
}

// unwrapped is the goal that g really calls. g may be nil.
func unwrapped(g *goals.Goal) *goals.Goal {
	for g != nil && isWrapper(g) {
		g = g.Parts[0]
	}
	return g
}

// isExposed reports whether a part runs as it is written, and leaves its bindings to the rest of the clause.
func isExposed(part *goals.Goal) bool {
	return part.Extra == 0 && part.Parent.Kind != goals.Lambda && roles(part)&builtins.Sealed == 0
}

// exposedGoals yields some goals, and those inside them whose bindings the rest of the clause can see.
func exposedGoals(roots ...*goals.Goal) iter.Seq[*goals.Goal] {
	return func(yield func(*goals.Goal) bool) {
		more := true
		for _, root := range roots {
			root.Walk(func(g *goals.Goal) bool {
				exposed := more && (g == root || isExposed(g))
				more = more && (!exposed || yield(g))
				return exposed
			})
		}
	}
}

// ownTerms lists the terms that a goal may bind by itself, and not through a part.
func ownTerms(g *goals.Goal) (terms []*syntax.Term) {
	switch {
	case g.IsControl() && g.Kind != goals.Qualified, g.Kind == goals.Apply && g.Extra == 0:
		return nil
	case g.Kind == goals.Qualified:
		return g.Args[:1]
	case g.Kind == goals.Variable, g.Kind == goals.Lambda:
		terms = append(terms, g.Term)
	}
	for i, t := range g.Args {
		if (g.Builtin == nil || !g.Builtin.Arguments[i].Is(builtins.Sealed)) &&
			!slices.ContainsFunc(g.Parts, func(p *goals.Goal) bool { return p.Written == t && isExposed(p) }) {
			terms = append(terms, t)
		}
	}
	return terms
}

// exposedTerms lists the terms in some goals whose bindings the rest of the clause can see.
func exposedTerms(roots ...*goals.Goal) (terms []*syntax.Term) {
	for g := range exposedGoals(roots...) {
		terms = append(terms, ownTerms(g)...)
	}
	return terms
}

// occurrences yields each occurrence of a variable in terms, which may be nil.
func occurrences(terms ...*syntax.Term) iter.Seq[*syntax.Term] { return variablesFrom(terms, false) }

// sharedOccurrences leaves out the occurrences that a lambda keeps to itself.
func sharedOccurrences(terms ...*syntax.Term) iter.Seq[*syntax.Term] {
	return variablesFrom(terms, true)
}

func variablesFrom(terms []*syntax.Term, shared bool) iter.Seq[*syntax.Term] {
	return func(yield func(*syntax.Term) bool) {
		more := true
		var visit func(t *syntax.Term) bool
		visit = func(t *syntax.Term) bool {
			if !shared || !goals.IsLambda(t) || goals.SplitLambda(t).Body == nil {
				more = more && (t.Kind != syntax.Variable || yield(t))
				return more
			}
			if free := goals.SplitLambda(t).Free; free != nil {
				free.Walk(visit)
			}
			return false
		}
		for _, t := range terms {
			if t != nil {
				t.Walk(visit)
			}
		}
	}
}

// sharedOccurrence finds the first of the sharedOccurrences of a variable, or nil.
func sharedOccurrence(v int, terms ...*syntax.Term) *syntax.Term {
	for t := range sharedOccurrences(terms...) {
		if int(t.Var) == v {
			return t
		}
	}
	return nil
}

func setOf(variables iter.Seq[*syntax.Term]) (set abstract.Set) {
	for t := range variables {
		set.Add(int(t.Var))
	}
	return set
}

func variablesOf(terms ...*syntax.Term) abstract.Set { return setOf(occurrences(terms...)) }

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

func isList(t *syntax.Term) bool { return t.Is(syntax.ListCell, 2) || t.Is(syntax.EmptyList, 0) }

// mentions reports whether some atom or functor in t has that name.
func mentions(t *syntax.Term, name string) (found bool) {
	t.Walk(func(t *syntax.Term) bool {
		found = found || t.Callable() && t.Name == name
		return !found
	})
	return found
}

// mayBeMeantToFail reports whether the failure of a goal is an answer: it is a condition, a guard before a cut,
// a first alternative, or is run by something that goes on without it.
func mayBeMeantToFail(g *goals.Goal) bool {
	return enclosing(g, func(g *goals.Goal) bool {
		outer := g.Parent
		switch {
		case outer == nil:
			return false
		case outer.Kind == goals.And:
			return slices.ContainsFunc(outer.Parts[slices.Index(outer.Parts, g):], func(later *goals.Goal) bool { return later.Kind == goals.Cut })
		case outer.Kind == goals.Or, outer.Kind == goals.If:
			return g == outer.Parts[0]
		}
		return roles(g)&builtins.Negated != 0 || roles(g)&(builtins.Optional|builtins.Once|builtins.Continues) == builtins.Optional|builtins.Once || g.Doubtful
	}) != nil
}
