package compile

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Most programs call their arguments without a meta_predicate declaration. This file finds those
// arguments within a module. A miss costs precision only: the closure is then data, and escapes.

// argument is an argument of a predicate in a known module.
type argument struct {
	key      program.Key
	position int
}

// flows tells where a predicate's clauses pass its arguments.
type flows struct {
	hash uint64
	// called holds the positions that a clause calls itself, and passed where it hands each position on.
	called []bool
	passed [][]argument
}

func (l *Linker) callsArgument(s *scope, start argument) bool {
	s.flowsMu.Lock()
	defer s.flowsMu.Unlock()
	if s.calls == nil {
		s.calls = map[argument]bool{}
	}
	seen := map[argument]bool{}
	var search func(at argument) bool
	search = func(at argument) bool {
		if known, ok := s.calls[at]; ok || seen[at] {
			return known
		}
		seen[at] = true
		f := l.flowsOf(s, at.key)
		if f.called[at.position] || slices.ContainsFunc(f.passed[at.position], search) {
			s.calls[at] = true
		}
		return s.calls[at]
	}
	if search(start) {
		return true
	}
	for at := range seen {
		s.calls[at] = false
	}
	return false
}

func (l *Linker) flowsOf(s *scope, key program.Key) *flows {
	p := l.definition(program.PredicateID{Module: s.id, Key: key})
	if f := s.flows[key]; f != nil && f.hash == p.Hash {
		return f
	}
	f := &flows{hash: p.Hash, called: make([]bool, key.Arity), passed: make([][]argument, key.Arity)}
	for i, letter := range []byte(declaredMeta(p)) {
		f.called[i] = letter == goalArgument || letter == grammarArgument
	}
	for _, clause := range p.Clauses {
		if clause.Body == nil {
			continue
		}
		finder := flowFinder{linker: l, module: s.id, flows: f, positions: map[int32]int{}}
		for i, arg := range clause.Head.Args {
			if arg = arg.Unqualified(); arg.Kind == syntax.Variable {
				finder.positions[arg.Var] = i
			}
		}
		finder.goal(clause.Body, 0)
	}
	if s.flows == nil {
		s.flows = map[program.Key]*flows{}
	}
	s.flows[ownID(p.PredicateID).Key] = f
	return f
}

type flowFinder struct {
	linker    *Linker
	module    program.ModuleID
	flows     *flows
	positions map[int32]int
}

// goal follows a term that is called with extra more arguments.
func (f *flowFinder) goal(t *syntax.Term, extra int) {
	t = t.Unqualified()
	switch {
	case t.Kind == syntax.Variable:
		if position, ok := f.positions[t.Var]; ok {
			f.flows.called[position] = true
		}
	case t.Kind != syntax.Compound:
	case t.IsControl():
		for _, arg := range t.Args {
			f.goal(arg, 0)
		}
	case t.Is(">>", 2) || t.Is("^", 2):
		f.goal(t.Args[1], 0)
	case t.Name == "call" && len(t.Args) > 0:
		f.goal(t.Args[0], len(t.Args)-1+extra)
	default:
		f.arguments(t, program.Key{Name: t.Name, Arity: len(t.Args) + extra})
	}
}

// arguments follows what a goal passes on. Of other modules it uses only built-ins' declarations, so
// that the result depends on this module's clauses alone.
func (f *flowFinder) arguments(t *syntax.Term, key program.Key) {
	own := f.linker.definition(program.PredicateID{Module: f.module, Key: key})
	builtin := builtins.Lookup(key.Name, key.Arity)
	for i, arg := range t.Args {
		switch {
		case builtin != nil && (own == nil || builtin.Protected):
			if meta := builtin.Arguments[i].Meta; metaLetter(meta) == goalArgument || meta == "//" {
				f.goal(arg, extraArguments(meta))
			}
		case own != nil:
			if arg = arg.Unqualified(); arg.Kind == syntax.Variable {
				if position, ok := f.positions[arg.Var]; ok {
					f.flows.passed[position] = append(f.flows.passed[position], argument{ownID(own.PredicateID).Key, i})
				}
			}
		}
	}
}

// extraArguments is the number of arguments that a meta_predicate specifier adds to a closure.
func extraArguments(specifier string) int {
	switch specifier {
	case "^":
		return 0
	case "//":
		return 2
	}
	return int(specifier[0] - '0')
}
