package witness

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// repetition is a term whose cells are all one element, in which open is an unbound variable.
type repetition struct {
	container, element term
	open               *cell
}

// repeated finds an argument whose cells are all one element, with a variable that passes the test.
func (s *Search) repeated(args []term, isOpen func(*cell) bool) (found repetition) {
	for _, argument := range args {
		cells := s.cellsOf(resolve(argument))
		if len(cells) < 2 || slices.ContainsFunc(cells[1:], func(other term) bool { return !s.identical(cells[0], other) }) {
			continue
		}
		s.eachCell(cells[0], func(c *cell) {
			if found.open == nil && isOpen(c) {
				found = repetition{argument, resolve(cells[0]), c}
			}
		})
	}
	return found
}

// cellsOf lists the elements of a list, the values in a list of pairs, or the arguments of an array.
func (s *Search) cellsOf(t term) (cells []term) {
	if t.Is(syntax.ListCell, 2) {
		cells, _ = s.items(t)
		if len(cells) > 1 && !s.identical(cells[0], cells[1]) {
			for i, pair := range cells {
				if pair = resolve(pair); pair.Is("-", 2) || pair.Is("=", 2) {
					cells[i] = pair.arg(1)
				}
			}
		}
		return cells
	}
	// Two equal arguments are most often the two ends of something, unless they are rows.
	if len(t.Args) == 2 {
		if row, _ := s.items(t.arg(0)); len(row) < 2 || t.Has(syntax.Operator) {
			return nil
		}
	}
	for i := range t.Args {
		cells = append(cells, t.arg(i))
	}
	return cells
}

func (c *cell) isUnbound() bool { return c.is == unbound }

// checkRepeat looks at the arguments of a goal of the root clause once it has succeeded. Its own text may
// repeat a term, but what an earlier goal has filled is that goal's matter.
func (s *Search) checkRepeat(key program.Key, args []term, filled bool, start mark, c scope) {
	if s.call.unbound == 0 || c.testing {
		return
	}
	// A variable that the callee made is the callee's matter.
	found := s.repeated(args, func(v *cell) bool {
		return int(v.age) < start.cells && (v.is == unbound || v.is == offered && slices.Contains(s.trail[start.trail:], change{v, unbound}))
	})
	if found.open == nil {
		return
	}
	written := slices.ContainsFunc(args, func(t term) bool { return t.frame == s.root && repeatsAVariable(t.Term) })
	// A bare variable that is written twice is plain to see, and so is meant.
	if (written || found.open.is == offered) && found.element.Kind == syntax.Variable || filled && !written {
		return
	}
	s.reportRepeat(found, key, c)
}

// checkHead looks at the arguments of the root clause as they are written, once it has succeeded.
func (s *Search) checkHead() {
	head := s.root.clause.Head
	if head == nil {
		return
	}
	s.goal = head
	for _, argument := range head.Args {
		if repeatsAVariable(argument) {
			args := []term{{argument, s.root}}
			if found := s.repeated(args, (*cell).isUnbound); found.open != nil && found.element.Kind != syntax.Variable {
				s.reportRepeat(found, program.Key{}, scope{frame: s.root, at: head})
			}
		}
	}
}

// repeatsAVariable reports whether the first two cells of a term are written as one variable.
func repeatsAVariable(t *syntax.Term) bool {
	if len(t.Args) < 2 {
		return false
	}
	first, second := t.Args[0], t.Args[1]
	if t.Name == syntax.ListCell {
		if !second.Is(syntax.ListCell, 2) {
			return false
		}
		second = second.Args[0]
	}
	return first.Kind == syntax.Variable && second.Kind == syntax.Variable && first.Var == second.Var
}

func (s *Search) reportRepeat(found repetition, key program.Key, c scope) {
	w := s.witness(Repeat, c, key, found.open)
	if s.exhausted() || w.Documented && found.element.Kind == syntax.Variable {
		return
	}
	step := &w.Steps[0]
	step.A, step.B, w.Maker = -1, -1, nil
	c.at.Walk(func(t *syntax.Term) bool {
		if v := (term{t, s.root}); t.Kind == syntax.Variable && s.identical(v, found.container) {
			step.B = int(t.Var)
		} else if t.Kind == syntax.Variable && step.A < 0 && s.route(v, found.open).found {
			step.A, w.Maker = int(t.Var), s.route(v, found.open).by
		}
		return true
	})
	// A clause that comes back to the element by name knows that there is only one.
	if step.A >= 0 && c.at != s.root.clause.Head && s.usedAfter(step.A, c.at) {
		return
	}
	w.Asked = s.forks == 0 && !s.redone && found.element.Kind != syntax.Variable
	w.Certain = w.Asked && found.open.is == unbound && c.at != s.root.clause.Head
	s.report(w)
}

// usedAfter reports whether a variable of the root clause is written after a goal.
func (s *Search) usedAfter(v int, goal *syntax.Term) (used bool) {
	s.root.clause.Source.Term.Walk(func(t *syntax.Term) bool {
		used = used || t.Kind == syntax.Variable && int(t.Var) == v && t.Start >= goal.End
		return !used && s.spend()
	})
	return used
}
