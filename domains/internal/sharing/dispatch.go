package sharing

import "prolog-shlsp/internal/abstract"

// sized is the operators for one width of mask.
type sized interface {
	builder
	selectWithin(s abstract.State, from []int) abstract.State
	selectInto(b builder, s abstract.State, from []int) abstract.State
	openScope()
	closeScope()

	Keep(s abstract.State) abstract.State
	Fresh(s abstract.State, vars abstract.Set) abstract.State
	Unify(s abstract.State, bindings []abstract.Binding, drop abstract.Set) abstract.State
	MakeGround(s abstract.State, vars abstract.Set) abstract.State
	Forget(s abstract.State, vars abstract.Set) abstract.State
	Match(exit abstract.State, over abstract.Set, before abstract.State, drop abstract.Set) abstract.State
	Beside(a, b abstract.State) abstract.State
	Join(a, b abstract.State) abstract.State
	Limit(s abstract.State, weight int) abstract.State
	Instantiate(s abstract.State, vars abstract.Set) abstract.State
	Entangle(s abstract.State, vars abstract.Set) abstract.State
	Detach(s abstract.State) abstract.State
	AssumeUnbound(s abstract.State, v int) abstract.State
	ForgetUnbound(s abstract.State, vars abstract.Set) abstract.State
}

const widthCount = 4

// widths lists the widths of mask, narrowest first.
var widths = [widthCount]struct {
	capacity  int
	operators func(*dispatcher) sized
}{
	{64, operatorsOfWidth[[1]uint64]},
	{256, operatorsOfWidth[[4]uint64]},
	{1024, operatorsOfWidth[[16]uint64]},
	{abstract.MaxVariables, operatorsOfWidth[[abstract.MaxVariables / 64]uint64]},
}

func operatorsOfWidth[W words](d *dispatcher) sized {
	if d.domain.Kind == ShLinOmega {
		return newOperators[W, [countBits]mask[W]](d)
	}
	return newOperators[W, [0]mask[W]](d)
}

// dispatcher hands each call to the operators for the width of its state.
type dispatcher struct {
	domain  Domain
	byWidth [widthCount]sized
	widened bool
	effort  int
	// scopes counts the open scopes.
	scopes int
}

func (d *dispatcher) forSize(size int) sized {
	i := 0
	for size > widths[i].capacity {
		i++
	}
	if d.byWidth[i] == nil {
		d.byWidth[i] = widths[i].operators(d)
	}
	return d.byWidth[i]
}

func (d *dispatcher) of(s abstract.State) sized {
	if _, narrow := s.(*state[[1]uint64, [0]mask[[1]uint64]]); narrow {
		return d.forSize(0)
	}
	return d.forSize(s.(interface{ capacity() int }).capacity())
}

func (d *dispatcher) Build(size int, description abstract.Description) abstract.State {
	return build(d.forSize(size), description)
}

func (d *dispatcher) Select(s abstract.State, size int, from []int) abstract.State {
	source, target := d.of(s), d.forSize(size)
	if source == target {
		return source.selectWithin(s, from)
	}
	return source.selectInto(target, s, from)
}

func (d *dispatcher) Join(a, b abstract.State) abstract.State {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return d.of(a).Join(a, b)
}

func (d *dispatcher) TakeEffort() int {
	effort := d.effort
	d.effort = 0
	return effort
}

func (d *dispatcher) TakeWidened() bool {
	widened := d.widened
	d.widened = false
	return widened
}

func (d *dispatcher) OpenScope() {
	d.scopes++
	for _, o := range d.byWidth {
		if o != nil {
			o.openScope()
		}
	}
}

func (d *dispatcher) CloseScope() {
	d.scopes--
	for _, o := range d.byWidth {
		if o != nil {
			o.closeScope()
		}
	}
}

func (d *dispatcher) Keep(s abstract.State) abstract.State { return d.of(s).Keep(s) }

func (d *dispatcher) Fresh(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).Fresh(s, vars)
}

func (d *dispatcher) Unify(s abstract.State, bindings []abstract.Binding, drop abstract.Set) abstract.State {
	return d.of(s).Unify(s, bindings, drop)
}

func (d *dispatcher) MakeGround(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).MakeGround(s, vars)
}

func (d *dispatcher) Forget(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).Forget(s, vars)
}

func (d *dispatcher) Match(exit abstract.State, over abstract.Set, before abstract.State, drop abstract.Set) abstract.State {
	return d.of(before).Match(exit, over, before, drop)
}

func (d *dispatcher) Beside(a, b abstract.State) abstract.State {
	return d.of(a).Beside(a, b)
}

func (d *dispatcher) Limit(s abstract.State, weight int) abstract.State {
	return d.of(s).Limit(s, weight)
}

func (d *dispatcher) Instantiate(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).Instantiate(s, vars)
}

func (d *dispatcher) Entangle(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).Entangle(s, vars)
}

func (d *dispatcher) Detach(s abstract.State) abstract.State {
	return d.of(s).Detach(s)
}

func (d *dispatcher) AssumeUnbound(s abstract.State, v int) abstract.State {
	return d.of(s).AssumeUnbound(s, v)
}

func (d *dispatcher) ForgetUnbound(s abstract.State, vars abstract.Set) abstract.State {
	return d.of(s).ForgetUnbound(s, vars)
}
