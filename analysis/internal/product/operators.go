package product

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// WithShapes returns the reduced product of a sharing domain's operators with shapes.
func WithShapes(sharing abstract.Operators) abstract.Product {
	return &operators{sharing: plain{sharing}}
}

type operators struct {
	sharing plain
	arena
	// current and tails are scratch space.
	current change
	tails   []int
}

func (o *operators) Build(size int, d abstract.Description) abstract.State {
	slots := o.newSlots(size)
	for v := range slots {
		slots[v] = slot{shape: shapes.Any, inUse: true}
	}
	return o.newState(o.sharing.Build(size, d), slots)
}

func (o *operators) Fresh(s abstract.State, vars abstract.Set) abstract.State {
	c := o.change(s)
	for v := range vars.All() {
		c.set(v, slot{shape: shapes.Any, inUse: true})
	}
	c.State = o.sharing.Fresh(c.State, vars)
	return c.result(s)
}

func (o *operators) Define(s abstract.State, terms []abstract.Binding) abstract.State {
	if len(terms) == 0 {
		return s
	}
	c := o.change(s)
	for _, binding := range terms {
		c.set(binding.Var, slot{shape: (&reader{state: &c.state}).tree(binding.Term.Tree, maxDepth), inUse: true})
	}
	return c.result(s)
}

func (o *operators) Unify(s abstract.State, bindings []abstract.Binding, drop abstract.Set) abstract.State {
	c := o.change(s)
	for _, binding := range bindings {
		if c.steps = 0; binding.Term.Tree != nil {
			c.unify(abstract.VariableTree(binding.Var), binding.Term.Tree)
		}
	}
	if c.failed {
		return nil
	}
	c.reduce()
	c.retire(drop)
	c.State = o.sharing.Unify(c.State, bindings, drop)
	return c.result(s)
}

func (o *operators) MakeGround(s abstract.State, vars abstract.Set) abstract.State {
	c := o.change(s)
	for v := range vars.All() {
		if !c.slots[v].exists() {
			c.set(v, slot{shape: shapes.Ground, inUse: true})
		}
	}
	c.State = o.sharing.MakeGround(c.State, vars)
	return c.result(s)
}

func (o *operators) Forget(s abstract.State, vars abstract.Set) abstract.State {
	if len(vars) == 0 {
		return s
	}
	c := o.change(s)
	c.retire(vars)
	c.State = o.sharing.Forget(c.State, vars)
	return c.result(s)
}

// Select leaves the equations behind, and keeps what they say of each variable.
func (o *operators) Select(s abstract.State, size int, from []int) abstract.State {
	source, slots := s.(*state), o.newSlots(size)
	selected := o.sharing.Select(source.State, size, from)
	var ground abstract.Set
	for v, old := range from {
		if slots[v] = (slot{}); old < 0 {
			continue
		}
		slots[v] = slot{shape: shapes.Any, inUse: true}
		if source.slots[old].inUse {
			slots[v].shape = source.Shape(old)
		}
		if slots[v].shape.IsGround() && !selected.Ground(v) {
			ground.Add(v)
		}
	}
	if len(ground) > 0 {
		selected = o.sharing.MakeGround(selected, ground)
	}
	return o.newState(selected, slots)
}

// Export is Select, and keeps which variables end in which.
func (o *operators) Export(s abstract.State, size int, from []int) abstract.State {
	source, selected := s.(*state), o.Select(s, size, from).(*state)
	if selected.Weight() == 0 {
		return selected
	}
	tails := o.tails[:0]
	for _, old := range from {
		if old >= 0 && source.slots[old].inUse && !source.Ground(old) {
			tails = append(tails, old)
		}
	}
	o.tails = tails
	for v, old := range from {
		if old >= 0 && source.slots[old].inUse {
			if element, tail, ok := source.tailOf(old, tails); ok {
				selected.slots[v].equal = prefix(element, slices.Index(from, tail))
			}
		}
	}
	return selected
}

func (o *operators) Match(exit abstract.State, over abstract.Set, before abstract.State, drop abstract.Set) abstract.State {
	c, answer := o.change(before), exit.(*state)
	for v := range over.All() {
		c.steps = 0
		c.narrow(abstract.VariableTree(v), answer.Shape(v))
	}
	o.tails = o.tails[:0]
	for v := range over.All() {
		if !answer.Ground(v) {
			o.tails = append(o.tails, v)
		}
	}
	for _, v := range o.tails {
		if element, tail, ok := answer.tailOf(v, o.tails); ok {
			c.steps = 0
			c.keepTail(v, element, tail)
		}
	}
	if c.failed {
		return nil
	}
	grounded := c.grounded.Minus(drop)
	c.retire(drop)
	c.State, c.grounded = o.sharing.Match(answer.State, over, c.State, drop), grounded
	c.reduce()
	return c.result(before)
}

func (o *operators) Beside(a, b abstract.State) abstract.State {
	c, other := o.change(a), b.(*state)
	for v, s := range other.slots {
		if s.inUse {
			c.set(v, slot{shape: other.Shape(v), inUse: true})
		}
	}
	c.State = o.sharing.Beside(c.State, other.State)
	return c.result(a)
}

func (o *operators) Shape(s abstract.State, t *abstract.Tree) *shapes.Shape {
	r := reader{state: s.(*state)}
	return r.tree(t, maxDepth)
}

func (o *operators) Narrow(s abstract.State, t *abstract.Tree, shape *shapes.Shape) abstract.State {
	if shape.IsAny() {
		return s
	}
	c := o.change(s)
	if t.Kind == abstract.Variable && c.slots[t.Var].inUse && c.Unbound(t.Var) {
		c.State = o.sharing.ForgetUnbound(c.State, c.Related(abstract.SetOf(t.Var)))
	}
	c.narrow(t, shape)
	c.reduce()
	return c.result(s)
}

func (o *operators) Blur(s abstract.State, blur func(int, *shapes.Shape) *shapes.Shape) abstract.State {
	c := o.change(s)
	for v, old := range s.(*state).slots {
		if !old.inUse {
			continue
		}
		if element, tail, ok := old.prefix(); !ok {
			old.equal = nil
		} else if blurred := blur(v, shapes.List(element)).Element(); !blurred.Equal(element) {
			old.equal = prefix(blurred, tail)
		}
		if blurred := blur(v, s.(*state).Shape(v)); old.shape == nil || !blurred.Equal(old.shape) {
			old.shape = blurred
		}
		c.set(v, old)
	}
	return c.result(s)
}

// with changes only the sharing state.
func (o *operators) with(s, sharing abstract.State) abstract.State {
	c := o.change(s)
	c.State = sharing
	return c.result(s)
}

func (o *operators) ForgetShapes(s abstract.State) abstract.State {
	return o.assigned(s, s.(*state).State)
}

// assigned forgets every shape. Even an atomic value may change, if its variable lives in the place assigned to.
func (o *operators) assigned(s, sharing abstract.State) abstract.State {
	c := o.change(s)
	for v, old := range s.(*state).slots {
		if old.exists() && (old.equal != nil || !old.shape.IsAny()) {
			c.set(v, slot{shape: shapes.Any, inUse: old.inUse})
		}
	}
	c.State = sharing
	return c.result(s)
}

func (o *operators) Entangle(s abstract.State, vars abstract.Set) abstract.State {
	return o.assigned(s, o.sharing.Entangle(s.(*state).State, vars))
}

func (o *operators) Detach(s abstract.State) abstract.State {
	return o.assigned(s, o.sharing.Detach(s.(*state).State))
}

func (o *operators) Alias(s abstract.State, vars abstract.Set) abstract.State {
	return o.with(s, o.sharing.Entangle(s.(*state).State, vars))
}

func (o *operators) Limit(s abstract.State, weight int) abstract.State {
	return o.with(s, o.sharing.Limit(s.(*state).State, weight))
}

func (o *operators) Instantiate(s abstract.State, vars abstract.Set) abstract.State {
	return o.with(s, o.sharing.Instantiate(s.(*state).State, vars))
}

func (o *operators) AssumeUnbound(s abstract.State, v int) abstract.State {
	return o.with(s, o.sharing.AssumeUnbound(s.(*state).State, v))
}

func (o *operators) ForgetUnbound(s abstract.State, vars abstract.Set) abstract.State {
	return o.with(s, o.sharing.ForgetUnbound(s.(*state).State, vars))
}

func (o *operators) TakeEffort() int { return o.sharing.TakeEffort() }

func (o *operators) TakeWidened() bool { return o.sharing.TakeWidened() }

func (o *operators) OpenScope() {
	o.sharing.OpenScope()
	o.open()
}

func (o *operators) CloseScope() {
	o.sharing.CloseScope()
	o.close()
}

func (o *operators) Keep(s abstract.State) abstract.State {
	if old := s.(*state); old.scoped {
		return &state{State: o.sharing.Keep(old.State), slots: slices.Clone(old.slots)}
	}
	return s
}
