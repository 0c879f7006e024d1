package witness

import (
	"slices"
	"unicode"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// repetition is a term whose cells are all one element, in which open is an unbound variable.
type repetition struct {
	container, element term
	open               *ref
}

// repeated finds an argument whose cells are all one element, with a variable that passes the test.
func (s *search) repeated(args []term, isOpen func(*ref) bool) (found repetition) {
	for _, argument := range args {
		cells := s.cellsOf(resolve(argument))
		if len(cells) < 2 || slices.ContainsFunc(cells[1:], func(other term) bool { return s.same(cells[0], other) != holds }) {
			continue
		}
		s.eachRef(cells[0], func(c *ref) {
			if found.open == nil && isOpen(c) {
				found = repetition{argument, resolve(cells[0]), c}
			}
		})
	}
	return found
}

// cellsOf lists the elements of a list, the values in a list of pairs, or the arguments of an array.
func (s *search) cellsOf(t term) (cells []term) {
	if t.is(syntax.ListCell, 2) {
		cells, _ = s.items(t)
		if len(cells) > 1 && s.same(cells[0], cells[1]) != holds {
			for i, pair := range cells {
				if pair = resolve(pair); pair.is("-", 2) || pair.is("=", 2) {
					cells[i] = pair.arg(1)
				}
			}
		}
		return cells
	}
	// Two equal arguments are most often the two ends of something, unless they are rows.
	if t.isVague() {
		return nil
	}
	if len(t.Args) == 2 {
		if row, _ := s.items(t.arg(0)); len(row) < 2 || !unicode.IsLetter([]rune(t.Name + " ")[0]) {
			return nil
		}
	}
	for i := range t.Args {
		cells = append(cells, t.arg(i))
	}
	return cells
}

func (c *ref) isUnbound() bool { return c.is == unbound }

// checkRepeat looks at the arguments of a goal of the root clause once it has succeeded. Its own text may
// repeat a term, but what an earlier goal has filled is that goal's matter.
func (s *search) checkRepeat(args []term, filled bool, start mark, c scope) {
	if c.call.unbound == 0 || c.testing {
		return
	}
	// A variable that the callee made is the callee's matter.
	found := s.repeated(args, func(v *ref) bool {
		return int(v.age) < start.refs && (v.is == unbound || v.is == offered &&
			slices.ContainsFunc(s.trail[start.trail:], func(old change) bool { return old.ref == v && old.was.is == unbound }))
	})
	if found.open == nil {
		return
	}
	written := slices.ContainsFunc(args, func(t term) bool { return repeatsAVariable(t.Tree) })
	// A bare variable that is written twice is plain to see, and so is meant.
	if (written || found.open.is == offered) && found.element.Kind == abstract.Variable || filled && !written {
		return
	}
	s.reportRepeat(found, c)
}

// checkHead looks at the arguments of the root clause as they are written, once it has succeeded.
func (s *search) checkHead() {
	s.goal = nil
	for _, argument := range s.root.clause.Head {
		if repeatsAVariable(argument) {
			if found := s.repeated([]term{{argument, s.root}}, (*ref).isUnbound); found.open != nil && !found.element.isVariable() {
				s.reportRepeat(found, scope{frame: s.root})
			}
		}
	}
}

// repeatsAVariable reports whether the first two cells of a term are written as one variable.
func repeatsAVariable(t *abstract.Tree) bool {
	if len(t.Args) < 2 || t.IsOpaque() {
		return false
	}
	first, second := t.Args[0], t.Args[1]
	if t.Name == syntax.ListCell {
		if second.Name != syntax.ListCell || len(second.Args) != 2 {
			return false
		}
		second = second.Args[0]
	}
	return first.Kind == abstract.Variable && second.Kind == abstract.Variable && first.Var == second.Var
}

func (s *search) reportRepeat(found repetition, c scope) {
	w := s.witness(facts.Repeat, c, program.Key{}, found.open)
	if s.exhausted() || w.Documented && found.element.isVariable() {
		return
	}
	element, container := -1, -1
	for _, t := range c.frame.terms(c.at) {
		t.EachVariable(func(v int) {
			if value := c.frame.refs[v].variable(); s.same(value, found.container) == holds {
				container = v
			} else if r := s.route(value, found.open); element < 0 && r.found {
				element, w.Maker = v, r.maker()
			}
		})
	}
	w.Places[0].Leads = []facts.Lead{{Variable: element}, {Variable: container}}
	w.Asked = s.isSure(found.open) && !found.element.isVariable()
	w.Certain = w.Asked && found.open.is == unbound && c.at != nil
	s.report(w)
}
