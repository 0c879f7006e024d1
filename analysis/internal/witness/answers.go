package witness

import (
	"cmp"
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/prolog/syntax"
)

// answers is what findall/3 has collected so far.
type answers struct {
	code     *compile.Goal
	template term
	found    []*abstract.Tree
	// variables counts those of the answers.
	variables int
	// whole is set while each answer has been known in full, and sure to be found.
	whole bool
}

// findall follows a call of findall/3, and gives its very list if that is known.
func (s *search) findall(target callee, args []term, c scope, next rest) unwind {
	code, outer, all := *target.Goal, s.collecting, &answers{template: args[0]}
	code.Site = nil
	if len(code.Subgoals) > 0 && code.Subgoals[0].Op == compile.Collect {
		all.code, s.collecting = code.Subgoals[0].Subgoals[0], all
	}
	s.aside(&code, c, true, true)
	if s.collecting = outer; !all.whole || s.exhausted() {
		return s.byCatalogue(target.builtin, args, c, next)
	}
	return s.equate(args[2], s.list(s.newVariables(all.variables).all(all.found)), target.Site.Callee.Key, c, next)
}

// add takes the template as it stands in a solution.
func (a *answers) add(s *store, sure bool) {
	var seen []*ref
	copied := s.copyOut(a.template, &seen, a.variables)
	a.variables += len(seen)
	a.whole, a.found = a.whole && sure && copied != nil && len(a.found) < maxArity, append(a.found, copied)
}

// copyOut makes a term that outlives the bindings of t, or nil if some part of t is not known. Its unbound
// variables are added to seen, and numbered from first.
func (s *store) copyOut(t term, seen *[]*ref, first int) *abstract.Tree {
	if t = resolve(t); t.isVariable() && !isUnbound(t) || t.isVague() || !s.spend() {
		return nil
	}
	if t.isVariable() {
		if !slices.Contains(*seen, t.ref()) {
			*seen = append(*seen, t.ref())
		}
		return &abstract.Tree{Var: first + slices.Index(*seen, t.ref())}
	}
	copied := &abstract.Tree{Kind: t.Kind, Name: t.Name}
	for i := range t.Args {
		copied.Args = append(copied.Args, s.copyOut(t.arg(i), seen, first))
	}
	return pick(slices.Contains(copied.Args, nil), nil, copied)
}

// between gives each integer of a short range in turn.
func (s *search) between(low, high int, result *ref, next rest) unwind {
	start := s.mark()
	for n := low; n <= high; n++ {
		s.set(result, integer(n))
		if r := next(); r != 0 {
			return r
		}
		s.undo(start)
	}
	return 0
}

// sorted puts a short list in the standard order, if it has only integers, atoms and compound terms.
func (s *store) sorted(list term, unique bool) (items []term, known bool) {
	items, end := s.items(list)
	known = end.is(syntax.EmptyList, 0) && len(items) <= maxArity
	var compare func(a, b term) int
	compare = func(a, b term) int {
		a, b = resolve(a), resolve(b)
		x, isInteger := valueOf(a)
		y, alsoInteger := valueOf(b)
		if isInteger && alsoInteger {
			return cmp.Compare(x, y)
		}
		// The dialects order anything else in different ways.
		if known = known && s.spend() && a.Kind == b.Kind && (a.Kind == abstract.Atom || a.Kind == abstract.Compound) && !a.isVague() && !b.isVague(); !known {
			return 0
		}
		return cmp.Or(cmp.Compare(len(a.Args), len(b.Args)), cmp.Compare(a.Name, b.Name), slices.CompareFunc(a.frame.all(a.Args), b.frame.all(b.Args), compare))
	}
	if slices.SortStableFunc(items, compare); unique {
		items = slices.CompactFunc(items, func(a, b term) bool { return compare(a, b) == 0 })
	}
	return items, known
}
