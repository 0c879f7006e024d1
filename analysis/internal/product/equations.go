package product

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// change is the making of one state from another. It copies the slots when it first writes to one.
type change struct {
	*operators
	state
	copied, failed bool
	steps          int
	// grounded holds the variables in use whose shapes have become ground.
	grounded abstract.Set
}

// change starts a change, and so ends the one before.
func (o *operators) change(s abstract.State) *change {
	o.current = change{operators: o, state: *s.(*state)}
	return &o.current
}

func (c *change) set(v int, s slot) {
	if c.slots[v] == s {
		return
	}
	if !c.copied {
		slots := c.newSlots(len(c.slots))
		copy(slots, c.slots)
		c.slots, c.copied = slots, true
	}
	c.slots[v] = s
}

// resolve follows the equations of a variable to a term that is no variable, or to a variable that has none.
func (c *change) resolve(t *abstract.Tree) *abstract.Tree {
	for t.Kind == abstract.Variable && c.slots[t.Var].isBound() {
		t = c.slots[t.Var].equal
	}
	return t
}

// narrow meets a term with a shape, and hands the fields down to its variables.
func (c *change) narrow(t *abstract.Tree, shape *shapes.Shape) {
	for !shape.IsAny() && !c.failed {
		if c.failed = shape.IsNone(); c.failed || c.steps > maxSteps {
			return
		}
		for c.steps++; t.Kind == abstract.Variable; t = c.slots[t.Var].equal {
			if !c.slots[t.Var].isBound() {
				c.narrowVariable(t.Var, shape)
				return
			}
			c.noteGround(t.Var, shape)
		}
		switch {
		case t.Shape != nil:
			c.failed = shapes.Meet(t.Shape, shape).IsNone()
			return
		case !hasFields(t):
			if shape.IsGround() {
				t.EachVariable(func(v int) { c.narrow(abstract.VariableTree(v), shapes.Ground) })
			}
			return
		}
		last := len(t.Args) - 1
		for i, arg := range t.Args[:last] {
			c.narrow(arg, shape.Field(t.Name, len(t.Args), i))
		}
		t, shape = t.Args[last], shape.Field(t.Name, len(t.Args), last)
	}
}

func (c *change) narrowVariable(v int, shape *shapes.Shape) {
	s := c.slots[v]
	if s.shape != nil {
		shape = shapes.Meet(s.shape, shape)
	}
	if c.failed = shape.IsNone(); s.shape == nil || !shape.Equal(s.shape) {
		s.shape = shape
		c.set(v, s)
	}
	c.noteGround(v, shape)
}

func (c *change) noteGround(v int, shape *shapes.Shape) {
	if shape.IsGround() && c.slots[v].inUse && !c.Ground(v) {
		c.grounded.Add(v)
	}
}

// unify keeps an equation, so that what is learnt later of one side also holds of the other.
func (c *change) unify(a, b *abstract.Tree) {
	for !c.failed && c.steps <= maxSteps {
		c.steps++
		if a, b = c.resolve(a), c.resolve(b); b.Kind == abstract.Variable && (a.Kind != abstract.Variable || c.slots[a.Var].equal != nil) {
			a, b = b, a
		}
		switch {
		case a.Kind == abstract.Variable:
			c.bind(a.Var, b)
		case a.Shape != nil || b.Shape != nil || !hasFields(a) || !hasFields(b):
			r := reader{state: &c.state}
			left, right := r.tree(a, maxDepth), r.tree(b, maxDepth)
			c.narrow(a, right)
			c.narrow(b, left)
		case a.Name != b.Name || len(a.Args) != len(b.Args):
			c.failed = true
		default:
			last := len(a.Args) - 1
			for i := range last {
				c.unify(a.Args[i], b.Args[i])
			}
			a, b = a.Args[last], b.Args[last]
			continue
		}
		return
	}
}

// bind takes a variable that has no equation, and a resolved term.
func (c *change) bind(v int, t *abstract.Tree) {
	if t.Kind == abstract.Variable && t.Var == v {
		return
	}
	r := reader{state: &c.state}
	if t.Kind != abstract.Variable && (t.Shape != nil || !hasFields(t)) {
		c.narrowVariable(v, r.tree(t, maxDepth))
		return
	}
	known := r.variable(v, maxDepth)
	c.set(v, slot{equal: t, inUse: c.slots[v].inUse})
	c.narrow(t, known)
	if t.Kind == abstract.Variable && c.slots[t.Var].shape != nil {
		c.noteGround(v, c.slots[t.Var].shape)
	}
}

// retire notes that the sharing state is about to forget some variables, and keeps that they are ground.
func (c *change) retire(vars abstract.Set) {
	for v := range vars.All() {
		if s := c.slots[v]; s.inUse && c.Ground(v) && (s.shape == nil || !s.shape.IsGround()) {
			c.steps = 0
			c.narrow(abstract.VariableTree(v), shapes.Ground)
		}
	}
	for v := range vars.All() {
		s := c.slots[v]
		s.inUse = false
		c.set(v, s)
	}
}

// reduce tells the sharing state of the variables that have become ground.
func (c *change) reduce() {
	if len(c.grounded) > 0 {
		c.State, c.grounded = c.sharing.MakeGround(c.State, c.grounded), nil
	}
}

// result is old itself if nothing has changed, which is how the solver tells.
func (c *change) result(old abstract.State) abstract.State {
	switch {
	case c.failed || c.State == nil:
		return nil
	case !c.copied && c.State == old.(*state).State:
		return old
	}
	return c.newState(c.State, c.slots)
}
