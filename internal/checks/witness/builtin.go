package witness

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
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
	if s.forks <= 1 && !s.exhausted() {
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
	if (b.Name == "findall" || b.Name == "aggregate_all") && len(args) == 3 {
		s.goalArgument(args[1], c)
		s.blur(args[2], unknown)
		return mayHold
	}
	if b.Name == "forall" && len(args) == 2 {
		s.goalArgument(s.build(",", args...), c)
		return mayHold
	}
	// An exception undoes what the goal has bound, so the recovery sees none of it.
	if b.Name == "catch" && len(args) == 3 {
		s.blur(args[1], unknown)
		s.goalArgument(args[2], c)
	}
	v := holds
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
