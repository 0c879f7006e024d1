package witness

import (
	"cmp"
	"slices"
	"strconv"

	"prolog-shlsp/internal/builtins"
	"prolog-shlsp/internal/program"
	"prolog-shlsp/internal/syntax"
)

// builtin follows a goal that has no clauses to look into.
func (s *Search) builtin(target *callee, args []term, c scope, next rest) unwind {
	b := target.builtin
	if b == nil {
		return s.opaque(args, c, next)
	}
	if missing := s.missingValue(b, args); missing != nil {
		return s.raise(target.Key, missing, c)
	}
	if b.Fails && b.Name != "fail" && b.Name != "false" {
		s.raised++
		s.redone = true
		return 0
	}
	if v, known := s.test(target.Key, args); known {
		if v == mayHold && b.Name == "var" {
			s.forks++ // nothing says that an unknown term is ever unbound
		}
		return s.proceed(v, c, next)
	}
	if left, right, known := s.equation(target.Key, args); known {
		u := unifier{verdict: holds}
		s.unify(&u, left, right)
		s.noteCycle(u, target.Key, c, nil)
		return s.proceed(u.verdict, c, next)
	}
	switch b.Name {
	case "setarg", "nb_setarg", "nb_linkarg", "b_set_dict", "nb_set_dict", "nb_link_dict":
		s.work = maxWork + 1 // no term is known any more
		return stop
	case "length":
		if len(args) == 2 && isUnbound(resolve(args[0])) {
			return s.listOfSomeLength(args[0], args[1], c, next)
		}
	case "concurrent", "concurrent_maplist":
		s.checkParallel(target.Key, args, c)
	}
	return s.proceed(s.byCatalogue(b, args, c), c, next)
}

// raise ends a path in an instantiation error.
func (s *Search) raise(builtin program.Key, missing *cell, c scope) unwind {
	// After a second fork, the two choices may exclude each other.
	forks := s.forks
	if s.redone {
		forks = max(forks, 1)
	}
	if forks <= 1 && !c.caught && !s.exhausted() {
		s.report(s.witness(Unbound, c, builtin, missing))
	}
	s.dropped++
	s.redone = true
	return 0
}

func (s *Search) missingValue(b *builtins.Builtin, args []term) *cell {
	for i, argument := range b.Arguments {
		if argument.Effect == builtins.Evaluated {
			if missing := s.firstCell(args[i], unbound); missing != nil {
				return missing
			}
		}
	}
	for _, set := range b.Needs {
		if !slices.ContainsFunc(set, func(i int) bool { return !isUnbound(resolve(args[i])) }) {
			return resolve(args[set[0]]).cell()
		}
	}
	// These need the parts of an argument when they build a result from it.
	switch last := len(args) - 1; {
	case b.Name == "atomic_list_concat" && (last == 1 || isUnbound(resolve(args[last]))):
		return s.firstCell(args[0], unbound)
	case b.Name == "=.." && isUnbound(resolve(args[0])):
		if list := resolve(args[1]); list.Is(syntax.ListCell, 2) && isUnbound(resolve(list.arg(0))) {
			return resolve(list.arg(0)).cell()
		}
	}
	return nil
}

// byCatalogue gives a built-in the effects of its line, and searches the goals that it runs.
func (s *Search) byCatalogue(b *builtins.Builtin, args []term, c scope) verdict {
	collects := (b.Name == "findall" || b.Name == "aggregate_all") && len(args) == 3
	if collects {
		s.goalArgument(args[1], c)
		s.blur(args[2], unknown)
		return mayHold
	}
	if b.Name == "forall" && len(args) == 2 {
		s.goalArgument(s.build(",", args...), c)
		return mayHold
	}
	v := verdictOf(true)
	if !alwaysSucceeds(b.Name) && (b.Name != "is" || !isUnbound(resolve(args[0]))) {
		v = mayHold
	}
	for i, argument := range b.Arguments {
		switch argument.Effect {
		case builtins.Read:
		case builtins.Grounded, builtins.Evaluated:
			s.blur(args[i], computed)
		default:
			s.blur(args[i], unknown)
		}
	}
	for i, argument := range b.Arguments {
		if argument.Meta == "0" && c.frame == s.root {
			s.goalArgument(args[i], c)
		}
	}
	return v
}

// goalArgument searches a goal that a built-in of the root clause runs.
func (s *Search) goalArgument(goal term, c scope) {
	if c.frame == s.root {
		call, at, redone := s.call, s.goal, s.redone
		s.aside(goal, c, true)
		s.call, s.goal, s.redone = call, at, redone
	}
}

func alwaysSucceeds(name string) bool {
	switch name {
	case "write", "writeln", "writeq", "print", "nl", "format", "assert", "asserta", "assertz", "retractall":
		return true
	}
	return false
}

// listOfSomeLength follows length/2 on an unbound list, for a length of two.
func (s *Search) listOfSomeLength(list, length term, c scope, next rest) unwind {
	s.dropped++
	s.blur(length, computed)
	s.set(resolve(list).cell(), s.list([]term{s.newVariable(), s.newVariable()}))
	s.forks++
	return s.proceed(mayHold, c, next)
}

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
