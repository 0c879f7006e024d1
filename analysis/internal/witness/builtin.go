package witness

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

func isGoal(a builtins.Argument) bool { return a.Meta != "" || a.Is(builtins.Goals) }

func runsGoals(b *builtins.Builtin) bool { return b != nil && slices.ContainsFunc(b.Arguments, isGoal) }

// builtin follows a goal of the catalogue.
func (s *search) builtin(target callee, args []term, c scope, next rest) unwind {
	b, key := target.builtin, target.Site.Callee.Key
	slots := s.formatted(b, args)
	if missing := s.missingValue(b, args, slots); missing != nil {
		return s.raise(key, missing, c)
	}
	if s.rejects(b, args, slots, key, c) {
		return 0
	}
	if b.Prints() {
		slots = []input{{term: args[len(args)-1]}}
	}
	for _, slot := range slots {
		if slot.letter != 'i' && slot.letter != '@' {
			s.checkPrinted(slot.term, key, c)
		}
	}
	if b.Library == "clp/clpfd" {
		s.noteConstraint(b, args, c)
	}
	if b.Does(builtins.Parallel) {
		s.checkParallel(b, args, c)
	}
	switch {
	case b.Fails && len(args) == 0 && b.Name != "halt":
		s.meant++
		return 0
	case b.Fails:
		s.raised++
		s.ends++
		return 0
	case b.Does(builtins.Assigns):
		s.work = maxWork + 1 // no term is known any more
		return stop
	case target.procedure != nil:
		return s.enter(target.procedure, args, c, next)
	case runsGoals(b):
		return s.metaCall(target, args, c, next)
	case b.Name == "must_be":
		s.forks += min(s.forks, 1) // in a branch, it is most often there to raise the error
	case b.Name == "between" && isUnbound(args[2]):
		low, knownLow := valueOf(resolve(args[0]))
		if high, known := valueOf(resolve(args[1])); known && knownLow && high-low < maxExactSolutions {
			return s.between(low, high, resolve(args[2]).ref(), next)
		}
	case b.Name == "=.." && isUnbound(args[1]) && resolve(args[0]).isVariable():
		list := s.build(syntax.ListCell, term{}, term{})
		s.blur(list, unknown)
		s.set(resolve(args[1]).ref(), list)
	case b.Name == "length" && len(args) == 2 && isUnbound(args[0]) && resolve(args[1]).isVariable():
		// A list of two cells stands for one of any length.
		s.dropped++
		s.blur(args[1], computed)
		s.set(resolve(args[0]).ref(), s.list(make([]term, 2)))
		s.forks++
		return s.proceed(mayHold, c, next)
	}
	s.mixup = mixup{}
	if v, known := s.test(b, args); known {
		if s.reportMixup(c, nil, 0); v == fails && key.Name == `\=` {
			s.meant++ // as any negation
		}
		return s.proceed(v, c, next)
	}
	if left, right, known := s.equation(key, args); known {
		return s.equate(left, right, key, c, next)
	}
	return s.byCatalogue(b, args, c, next)
}

// raise ends a path in an instantiation error.
func (s *search) raise(builtin program.Key, missing *ref, c scope) unwind {
	// After a second fork, the two choices may exclude each other.
	if s.forks <= 1 && !s.exhausted() {
		s.report(s.witness(facts.Lack, c, builtin, missing))
	}
	s.dropped++
	s.ends++
	return 0
}

func (s *search) missingValue(b *builtins.Builtin, args []term, slots []input) (missing *ref) {
	for _, slot := range slots {
		if t := resolve(slot.term); slot.wanted != nil && t.isVariable() && (isUnbound(t) || s.isUnlabelled(t.ref())) {
			return t.ref()
		}
	}
	for i := 0; s.unlabelled && i < len(args) && missing == nil; i++ {
		if b.Arguments[i].Effect == builtins.Evaluated {
			s.eachRef(args[i], func(c *ref) { missing = pick(s.isUnlabelled(c), c, missing) })
		}
	}
	if missing != nil {
		return missing
	}
	unboundIn := func(i int) *ref { return s.firstRef(args[i], unbound) }
	if lacking := b.Lacks(func(i int) bool { return isUnbound(args[i]) }, func(i int) bool { return unboundIn(i) != nil }); lacking != nil {
		return unboundIn(lacking[0])
	}
	// These need the parts of an argument when they build a result from it.
	switch last := len(args) - 1; {
	case b.Name == "atomic_list_concat" && (last == 1 || isUnbound(args[last])):
		return s.firstRef(args[0], unbound)
	case b.Name == "=.." && isUnbound(args[0]):
		if list := resolve(args[1]); list.is(syntax.ListCell, 2) && isUnbound(list.arg(0)) {
			return resolve(list.arg(0)).ref()
		}
	}
	return nil
}

// metaCall follows the compiled code of a built-in that runs goals.
func (s *search) metaCall(target callee, args []term, c scope, next rest) unwind {
	b, code := target.builtin, *target.Goal
	s.markPrivate(target, args, c.frame)
	// Where the goals' bindings are not kept as they are, the catalogue tells what is left of them.
	if code.Site.Kind != facts.Negation && !slices.ContainsFunc(b.Arguments, func(a builtins.Argument) bool {
		return isGoal(a) && !a.Is(builtins.Sealed|builtins.Later|builtins.Grouping)
	}) {
		code.Site = nil
		if c.frame.own || c.call.wraps || c.frame.isWritten() && s.work < c.call.deadline {
			if b.Name == "findall" && len(args) == 3 {
				return s.findall(target, args, c, next)
			}
			s.aside(&code, c, true, b.Position(builtins.Later|builtins.Grouping) < 0)
		}
		return s.byCatalogue(b, args, c, next)
	}
	if goal := slices.IndexFunc(b.Arguments, isGoal); code.Site.Kind == facts.Negation || goal < len(args)-1 || !b.Arguments[goal].Is(builtins.Once) {
		return s.operate(&code, c, next)
	}
	code.Site = nil
	none := &compile.Lifetimes{}
	branches := []*compile.Goal{&code, {Op: compile.And, Lifetimes: none}, {Op: compile.Fail, Lifetimes: none}}
	return s.conditional(&compile.Goal{Subgoals: branches, Lifetimes: none}, c, next)
}

// markPrivate finds the new variables that occur in just one argument, which is a goal, and nowhere after it.
func (s *search) markPrivate(target callee, args []term, f *frame) {
	for v := range target.Site.Unborn.Minus(target.Live.Minus(target.Drop)).All() {
		in := func(t term) bool { return s.route(t, &f.refs[v]).found }
		if i := slices.IndexFunc(args, in); i >= 0 && isGoal(target.builtin.Arguments[i]) && !slices.ContainsFunc(args[i+1:], in) {
			s.change(&f.refs[v]).private = target.Op == compile.Call
		}
	}
}

// byCatalogue gives a built-in the effects of its line.
func (s *search) byCatalogue(b *builtins.Builtin, args []term, c scope, next rest) unwind {
	v := mayHold
	if b.Does(builtins.Total) || b.Name == "is" && isUnbound(args[0]) {
		v = holds
	}
	var outputs uint64
	args = slices.Clone(args)
	types := make([]*builtins.Type, len(args))
	for i, argument := range args {
		types[i] = b.Makes(i)
		if sink := resolve(argument); len(sink.Args) == 1 && b.Sinks(i, sink.Name) != nil && isUnbound(sink.arg(0)) {
			args[i], types[i], v = sink.arg(0), b.Sinks(i, sink.Name), pick(b.Converts(), holds, v)
		}
		if isUnbound(argument) || !b.Does(builtins.Tests) && s.firstRef(argument, unbound) != nil {
			outputs |= 1 << i
		}
	}
	if last := len(args) - 1; last >= 0 && outputs == 1<<last && b.Converts() && isUnbound(args[last]) {
		v = holds
	}
	for i, argument := range b.Arguments {
		switch {
		case argument.Is(builtins.Sealed) && b.Position(builtins.Grouping) < 0:
		case isGoal(argument):
			s.blur(args[i], unknown)
		case argument.Effect == builtins.Grounded, argument.Effect == builtins.Evaluated:
			s.blur(args[i], computed)
		case argument.Effect != builtins.Read:
			s.blur(args[i], unknown)
		}
		if outputs>>i&1 != 0 {
			s.maker, argument.Type = sourceAt(facts.Made, c), types[i]
			s.maker.forks = int32(s.forks)
		}
		fits := s.narrow(args[i], argument.Type)
		if s.maker = (source{}); !fits {
			if !(b.Name == "is" && i == 0) {
				s.raised++
			}
			return 0
		}
	}
	return s.proceed(v, c, next)
}
