package witness

import (
	"strconv"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// equation turns a built-in into a unification, if enough is known of its arguments.
func (s *Search) equation(key program.Key, args []term) (left, right term, known bool) {
	if key.Arity < 2 {
		return left, right, false
	}
	first, second := resolve(args[0]), resolve(args[1])
	switch key {
	case program.Key{Name: "=", Arity: 2}:
		return first, second, true
	case program.Key{Name: "is", Arity: 2}:
		if n, ok := s.evaluate(second); ok {
			return first, integer(n), true
		}
	case program.Key{Name: "length", Arity: 2}:
		items, end := s.items(first)
		if end.Is(syntax.EmptyList, 0) {
			return second, integer(len(items)), true
		}
		if n, ok := smallInteger(second); ok && isUnbound(end) && n >= len(items) {
			items = make([]term, n-len(items))
			for i := range items {
				items[i] = s.newVariable()
			}
			return end, s.list(items), true
		}
	case program.Key{Name: "arg", Arity: 3}:
		if n, ok := smallInteger(first); ok && 0 < n && n <= len(second.Args) {
			return second.arg(n - 1), args[2], true
		}
	case program.Key{Name: "functor", Arity: 3}:
		if n, ok := smallInteger(resolve(args[2])); ok && n > 0 && isUnbound(first) && second.Kind == syntax.Atom {
			return first, s.skeleton(second.Name, n), true
		}
	case program.Key{Name: "=..", Arity: 2}:
		if first.Kind == syntax.Compound && len(first.Args) <= maxArity {
			items := []term{{Term: &syntax.Term{Kind: syntax.Atom, Name: first.Name}}}
			for i := range first.Args {
				items = append(items, first.arg(i))
			}
			return second, s.list(items), true
		}
		if items, end := s.items(second); end.Is(syntax.EmptyList, 0) && 1 < len(items) && len(items) <= maxArity && resolve(items[0]).Kind == syntax.Atom {
			return first, s.build(resolve(items[0]).Name, items[1:]...), true
		}
	}
	return left, right, false
}

func integer(n int) term {
	return term{Term: &syntax.Term{Kind: syntax.Integer, Name: strconv.Itoa(n)}}
}

// smallInteger reads a number that may count the cells of a term.
func smallInteger(t term) (int, bool) {
	if t.Kind != syntax.Integer || len(t.Name) > 2 {
		return 0, false
	}
	n, err := strconv.Atoi(t.Name)
	return n, err == nil && n <= maxArity
}

// evaluate knows just enough arithmetic to follow a counter.
func (s *Search) evaluate(t term) (int, bool) {
	if t = resolve(t); !t.Is("+", 2) && !t.Is("-", 2) || !s.spend() {
		return smallInteger(t)
	}
	a, knownA := s.evaluate(t.arg(0))
	b, knownB := s.evaluate(t.arg(1))
	if t.Name == "-" {
		b = -b
	}
	return a + b, knownA && knownB
}
