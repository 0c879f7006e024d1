// Package witness looks for a path through one clause, and the clauses that it calls, on which a bug shows.
//
// The analysis forgets the shape of terms and merges paths, so much of the sharing that it calls possible
// never happens. A witness is the proof that some does. The search is symbolic: the clause's arguments are
// unknown terms, it follows unifications and simple tests for a bounded number of steps, and any other goal
// only makes its arguments unknown. No goal has an effect, and the bounds count work, so results are repeatable.
package witness

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Kind tells what goes wrong on a path.
type Kind uint8

// The kinds of witness.
const (
	Unbound  Kind = iota // a built-in needs a value and gets an unbound variable
	Cycle                // a variable is bound to a term that contains it
	Alias                // a call binds one variable through two arguments, in different ways
	Repeat               // every cell of a term is the same term, with unbound variables
	Parallel             // two parallel goals have an unbound variable in common
)

// Witness is a path on which something goes wrong.
type Witness struct {
	Kind Kind
	// Certain is set if the search made no choice that depends on an unknown value.
	Certain bool
	// Steps holds the goal that goes wrong and the calls that lead to it, outwards. It has only goals of
	// the workspace. For Unbound it ends in the clause that introduces the variable.
	Steps []Step
	// Callee is what goes wrong: the built-in, or the predicate that the first step calls.
	Callee program.Key
	// Entered is the clause whose head the first step is unified with, if that is where a cycle is built.
	Entered *program.Clause
	// Maker is the earlier goal, in the last step's clause, that made the variables share or gave the
	// repeated term its shape. It may be nil.
	Maker *syntax.Term
	// Documented is set if the path needs an output argument of a mode line to be unbound.
	Documented bool
	// Asked is set if the path is certain once a caller leaves the term that it fills unbound.
	Asked bool
	// IfUnbound is set if the path means nothing unless variable A is unbound before the last step.
	IfUnbound bool
}

// Step is a goal, with the two variables of its clause that lead to the culprit. They are equal if one
// does, and -1 if none does. For Repeat they are the repeated term and the term that it fills.
type Step struct {
	Clause *program.Clause
	Module program.ModuleID
	Goal   *syntax.Term
	A, B   int
	// Inside is set if the culprit is only a part of the value of A.
	Inside bool
}

// Names tells what the names in a module mean.
type Names interface {
	// Meaning returns the workspace's definition, or else the catalogue's line, or neither.
	Meaning(program.PredicateID) (*program.Predicate, *builtins.Builtin)
	// Qualified returns the module that `name:Goal` means in from, or "".
	Qualified(from program.ModuleID, name string) program.ModuleID
}

// gaps counts the paths that ended without failing. With any of them, a failure proves nothing.
type gaps struct {
	// dropped counts those that were given up, and raised those that end in an exception.
	dropped, raised int
}

// Search looks for witnesses. It keeps its memory from one clause to the next, and is for one goroutine.
type Search struct {
	store
	path
	names Names
	root  *frame
	// sites has an element for each goal of the root clause that was reached.
	sites map[*syntax.Term]site
	// suspects lists the goals whose site has had an alias.
	suspects []*syntax.Term
	found    []Witness
	// call describes the goal of the root clause that is being unfolded.
	call rootCall
	gaps
	// redone is set once a path has ended, so that a real run need not try the others.
	redone bool
	// partial is set if the root clause itself has paths that were not followed.
	partial bool
	// probing is set while a changed call is tried out, on which nothing is reported.
	probing    bool
	documented bool
	levels     int
}

// Clause searches the paths that start in a clause of module. The arguments with a bit in outputs start unbound.
func (s *Search) Clause(names Names, module program.ModuleID, clause *program.Clause, outputs uint64) []Witness {
	found := s.search(names, module, clause, outputs)
	// A head such as board([Row, Row]) fills a term only for a caller that asks for one.
	for i := 0; clause.Head != nil && i < len(clause.Head.Args); i++ {
		if outputs>>i&1 == 0 && repeatsAVariable(clause.Head.Args[i]) {
			asked := s.search(names, module, clause, 1<<i)
			found = append(found, slices.DeleteFunc(asked, func(w Witness) bool { return w.Kind != Repeat || w.Steps[0].Goal != clause.Head })...)
		}
	}
	return found
}

func (s *Search) search(names Names, module program.ModuleID, clause *program.Clause, outputs uint64) []Witness {
	if len(clause.Variables) > maxCells {
		return nil
	}
	s.store.reset()
	if len(s.sites) > 64 || s.sites == nil {
		s.sites = map[*syntax.Term]site{}
	}
	clear(s.sites)
	*s = Search{store: s.store, sites: s.sites, names: names, documented: outputs != 0}
	s.root = s.newFrame(len(clause.Variables))
	s.root.clause, s.root.module = clause, module
	if clause.Head != nil {
		for i, argument := range clause.Head.Args {
			if outputs>>i&1 == 0 {
				s.blur(term{argument, s.root}, unknown)
			}
		}
	}
	cut := s.newBarrier()
	s.solve(term{clause.Body, s.root}, scope{frame: s.root, at: clause.Body, cut: &cut}, func() unwind {
		s.checkHead()
		s.redone = true
		return 0
	})
	found := s.conclude()
	s.names, s.found = nil, nil
	return found
}

// report keeps the best witness of each kind for each goal.
func (s *Search) report(w Witness) {
	if len(w.Steps) == 0 || s.probing {
		return
	}
	i := slices.IndexFunc(s.found, func(old Witness) bool { return old.Kind == w.Kind && old.Steps[0].Goal == w.Steps[0].Goal })
	if i < 0 {
		s.found = append(s.found, w)
	} else if w.Certain && !s.found[i].Certain || !w.IfUnbound && s.found[i].IfUnbound {
		s.found[i] = w
	}
}

// witness describes the path that leads to the goal at c, where target is the culprit.
func (s *Search) witness(kind Kind, c scope, callee program.Key, target *cell) Witness {
	w := Witness{Kind: kind, Callee: callee, Certain: s.forks == 0 && !s.redone}
	for f, goal := c.frame, c.at; f != nil; f, goal = f.caller, f.call {
		if f.clause.Path != "" {
			step := Step{Clause: f.clause, Module: f.module, Goal: goal}
			step.A, step.B, w.Maker = s.leadingTo(target, term{goal, f})
			step.Inside = step.A >= 0 && resolve(f.cells[step.A].variable()).Kind != syntax.Variable
			w.Steps = append(w.Steps, step)
		}
		if f.module == preludeModule && w.Steps == nil {
			w.Callee = program.Key{Name: f.clause.Head.Name, Arity: len(f.clause.Head.Args)}
		}
		if kind == Unbound && f == target.owner && w.Steps != nil {
			break
		}
	}
	if s.documented && target.owner == s.root && s.inHead(target) {
		w.Documented, w.Certain = true, false
	}
	return w
}

// inHead reports whether a cell is part of an argument of the root clause.
func (s *Search) inHead(target *cell) bool {
	return s.root.clause.Head != nil && s.route(term{s.root.clause.Head, s.root}, target).found
}

// leadingTo finds two variables in the text of a goal whose values hold target, and the goal of the root
// clause that last bound something on the way there.
func (s *Search) leadingTo(target *cell, goal term) (a, b int, maker *syntax.Term) {
	// A variable that the root clause's goal has only just bound is an effect, and is named only for want of a cause.
	if a, b, maker = s.leadingThrough(target, goal, goal.frame != s.root); a < 0 && goal.frame == s.root {
		return s.leadingThrough(target, goal, true)
	}
	return a, b, maker
}

func (s *Search) leadingThrough(target *cell, goal term, newBindings bool) (a, b int, maker *syntax.Term) {
	a, b = -1, -1
	var latest route
	named := func(v int) bool { return v >= 0 && goal.frame.clause.Variables[v] != "" }
	goal.Walk(func(t *syntax.Term) bool {
		if v := int(t.Var); t.Kind == syntax.Variable && v != a && v != b {
			if c := &goal.frame.cells[v]; !newBindings && c.value.Term != nil && c.by == s.goal {
				return true
			}
			r := s.route(term{t, goal.frame}, target)
			switch {
			case !r.found:
			case a < 0:
				a, b = v, v
			case a == b || !named(b):
				b = v
			}
			latest = latest.orLater(r)
		}
		return !s.exhausted()
	})
	if !named(a) {
		a, b = b, a
	}
	return a, b, latest.by
}
