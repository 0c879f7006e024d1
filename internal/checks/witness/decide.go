package witness

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// test decides a built-in that binds nothing.
func (s *Search) test(key program.Key, args []term) (v verdict, known bool) {
	switch key.Arity {
	case 0:
		return verdictOf(key.Name == "true"), key.Name == "true" || key.Name == "fail" || key.Name == "false"
	case 1:
		return s.typeTest(key.Name, resolve(args[0]))
	case 2:
		return s.comparison(key.Name, args[0], args[1])
	}
	return v, false
}

func (s *Search) typeTest(name string, t term) (v verdict, known bool) {
	switch name {
	case "var", "nonvar":
		if v = verdictOf(isUnbound(t)); v == fails && t.Kind == syntax.Variable && t.cell().is != computed {
			v = mayHold
		}
		if name == "nonvar" {
			v = v.negated()
		}
		return v, true
	case "ground":
		v = holds
		s.eachCell(t, func(c *cell) {
			if c.is == unbound {
				v = fails
			} else if c.is != computed && v == holds {
				v = mayHold
			}
		})
		return v, true
	case "is_list":
		if _, t = s.items(t); t.Kind != syntax.Variable {
			return verdictOf(t.Is(syntax.EmptyList, 0)), true
		}
	case "atom":
		if v = verdictOf(t.Kind == syntax.Atom); t.Name == syntax.EmptyList {
			v = mayHold // the dialects differ
		}
	case "integer":
		v = verdictOf(t.Kind == syntax.Integer)
	case "float":
		v = verdictOf(t.Kind == syntax.Float)
	case "number":
		v = verdictOf(t.Kind == syntax.Integer || t.Kind == syntax.Float || t.Kind == syntax.Rational)
	case "string":
		v = verdictOf(t.Kind == syntax.Text)
	case "atomic":
		v = verdictOf(t.Kind != syntax.Compound)
	case "compound":
		v = verdictOf(t.Kind == syntax.Compound)
	case "callable":
		v = verdictOf(t.Callable())
	case "rational", "is_dict", "is_stream", "attvar":
		v = mayHold
	default:
		return v, false
	}
	if isUnbound(t) {
		v = fails
	} else if t.Kind == syntax.Variable {
		v = mayHold
	}
	return v, true
}

func (s *Search) comparison(name string, a, b term) (v verdict, known bool) {
	switch name {
	case "==":
		return s.same(a, b), true
	case `\==`:
		return s.same(a, b).negated(), true
	case `\=`:
		start, u := s.mark(), unifier{verdict: holds}
		s.unify(&u, a, b)
		s.undo(start)
		return u.verdict.negated(), true
	case "<", ">", "=<", ">=", "=:=", `=\=`:
		x, knownX := s.evaluate(a)
		y, knownY := s.evaluate(b)
		holding := [][]string{{"<", "=<", `=\=`}, {"=<", ">=", "=:="}, {">", ">=", `=\=`}}[cmp.Compare(x, y)+1]
		return verdictOf(slices.Contains(holding, name)), knownX && knownY
	}
	return v, false
}

// same decides ==/2.
func (s *Search) same(a, b term) verdict {
	a, b = resolve(a), resolve(b)
	switch {
	case a.Kind == syntax.Variable && b.Kind == syntax.Variable && a.cell() == b.cell():
		return holds
	case isUnbound(a) || isUnbound(b):
		return fails
	case a.Kind == syntax.Variable || b.Kind == syntax.Variable || !s.spend():
		return mayHold
	case !sameFunctor(a, b):
		return fails
	}
	v := holds
	for i := 0; i < len(a.Args) && v != fails; i++ {
		if part := s.same(a.arg(i), b.arg(i)); part != holds {
			v = part
		}
	}
	return v
}
