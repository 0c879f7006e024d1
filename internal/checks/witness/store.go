package witness

import (
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// maxWork bounds the subterms and goals that the search of one clause looks at.
	maxWork = 24000
	// maxCells and maxFrames bound what one path holds.
	maxCells  = 2048
	maxFrames = 512
)

// term is a term of some clause's text, with the variables of one use of that clause.
type term struct {
	*syntax.Term
	frame *frame
}

func (t term) arg(i int) term { return term{t.Args[i], t.frame} }

func (t term) cell() *cell { return &t.frame.cells[t.Var] }

// frame is one use of a clause, or holds the arguments of a term that a built-in made.
type frame struct {
	cells  []cell
	clause *program.Clause
	module program.ModuleID
	// call is the goal in caller that led here.
	caller *frame
	call   *syntax.Term
	// contested is set if this clause, or one on the way to it, was not the only one to fit its call.
	contested bool
}

// knowledge is what a path tells about a variable that it has not bound.
type knowledge uint8

const (
	unbound  knowledge = iota
	offered            // it is unbound, unless an unknown term that it became a part of had a value there
	unknown            // it may be anything
	computed           // a built-in has made it ground
)

// cell is a variable.
type cell struct {
	value term
	owner *frame
	// by is the goal of the root clause that bound it, and time the length of the trail then.
	by   *syntax.Term
	time int32
	age  int32
	// seenIn is where the survey with that stamp first met it.
	stamp, seenIn int32
	is            knowledge
}

func (c *cell) variable() term {
	return term{&syntax.Term{Kind: syntax.Variable, Var: c.age - c.owner.cells[0].age}, c.owner}
}

// store holds the variables of a path, and can go back to an earlier point of it.
type store struct {
	cells  []cell
	frames []frame
	trail  []change
	work   int
	stamp  int32
	// goal is the goal of the root clause that makes the current bindings.
	goal *syntax.Term
}

type change struct {
	cell *cell
	was  knowledge
}

type storeMark struct{ cells, frames, trail int }

func (s *store) reset() {
	*s = store{cells: s.cells[:0], frames: s.frames[:0], trail: s.trail[:0]}
	if s.cells == nil {
		s.cells, s.frames = make([]cell, 0, maxCells), make([]frame, 0, maxFrames)
	}
}

func (s *store) exhausted() bool { return s.work > maxWork }

// spend counts one step, and reports whether the search may go on.
func (s *store) spend() bool {
	s.work++
	return !s.exhausted()
}

// newFrame makes unbound variables. If there is no room left, it ends the search.
func (s *store) newFrame(size int) (f *frame) {
	start := len(s.cells)
	if s.work += size / 4; start+size > maxCells || len(s.frames) == maxFrames {
		s.work = maxWork + 1
		f = &frame{cells: make([]cell, size)}
	} else {
		s.cells = s.cells[:start+size]
		s.frames = append(s.frames, frame{cells: s.cells[start:]})
		f = &s.frames[len(s.frames)-1]
	}
	for i := range f.cells {
		f.cells[i] = cell{owner: f, age: int32(start + i)}
	}
	return f
}

func (s *store) mark() storeMark { return storeMark{len(s.cells), len(s.frames), len(s.trail)} }

func (s *store) undo(to storeMark) {
	for _, c := range slices.Backward(s.trail[to.trail:]) {
		c.cell.value, c.cell.is = term{}, c.was
	}
	s.cells, s.frames, s.trail = s.cells[:to.cells], s.frames[:to.frames], s.trail[:to.trail]
}

func (s *store) set(c *cell, value term) {
	s.trail = append(s.trail, change{c, c.is})
	c.value, c.by, c.time = value, s.goal, int32(len(s.trail))
}

func (s *store) learn(c *cell, is knowledge) {
	if is > c.is {
		s.trail = append(s.trail, change{c, c.is})
		c.is = is
	}
}

// resolve follows bindings to a term that is no variable, or to a variable that has none.
func resolve(t term) term {
	for t.Kind == syntax.Variable && t.cell().value.Term != nil {
		t = t.cell().value
	}
	if t.Kind == syntax.Text {
		t.Term = t.Denoted()
	}
	return t
}

func isUnbound(t term) bool { return t.Kind == syntax.Variable && t.cell().is == unbound }

// eachCell visits the variables that are left in t.
func (s *store) eachCell(t term, visit func(*cell)) {
	for s.spend() {
		for t.Kind == syntax.Variable {
			c := t.cell()
			if t = c.value; t.Term == nil {
				visit(c)
				return
			}
		}
		if len(t.Args) == 0 {
			return
		}
		last := len(t.Args) - 1
		for i := range last {
			s.eachCell(t.arg(i), visit)
		}
		t = t.arg(last)
	}
}

// blur forgets that the variables in t are unbound.
func (s *store) blur(t term, is knowledge) { s.eachCell(t, func(c *cell) { s.learn(c, is) }) }

// firstCell finds a variable in t of which just that is known.
func (s *store) firstCell(t term, is knowledge) (first *cell) {
	s.eachCell(t, func(c *cell) {
		if first == nil && c.is == is {
			first = c
		}
	})
	return first
}

// route is the way from a term to a variable in it.
type route struct {
	found bool
	// by and time are those of the latest binding on the way that an earlier goal made.
	by   *syntax.Term
	time int32
	// tail is set if the variable is the open end of a list.
	tail bool
}

func (r route) orLater(other route) route {
	if other.found && other.time > r.time {
		return other
	}
	return r
}

func (s *store) route(t term, target *cell) (r route) {
	if !s.spend() {
		return r
	}
	if t.Kind == syntax.Variable {
		c := t.cell()
		if c == target || c.value.Term == nil {
			return route{found: c == target}
		}
		if r = s.route(c.value, target); r.found && c.time > r.time && c.by != s.goal {
			r.by, r.time = c.by, c.time
		}
		return r
	}
	for i := range t.Args {
		if r = s.route(t.arg(i), target); r.found {
			r.tail = r.tail || i == 1 && t.Name == syntax.ListCell && resolve(t.arg(1)).Kind == syntax.Variable
			break
		}
	}
	return r
}

func sameFunctor(a, b term) bool {
	return a.Name == b.Name && a.Kind == b.Kind && len(a.Args) == len(b.Args)
}

// identical reports whether two terms are the same whatever the unknown terms in them are.
func (s *store) identical(a, b term) bool {
	if a, b = resolve(a), resolve(b); a.Kind == syntax.Variable && b.Kind == syntax.Variable {
		return a.cell() == b.cell()
	}
	if !s.spend() || !sameFunctor(a, b) {
		return false
	}
	for i := range a.Args {
		if a != b && !s.identical(a.arg(i), b.arg(i)) {
			return false
		}
	}
	return true
}
