// Package product combines a sharing domain with shapes, behind the one interface that the solver uses.
package product

import (
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// Plain returns a sharing domain's operators as a product with nothing else.
func Plain(sharing abstract.Operators) abstract.Product { return plain{sharing} }

type plain struct{ abstract.Operators }

func (p plain) Match(exit abstract.State, over abstract.Set, before abstract.State, drop abstract.Set) abstract.State {
	if exit.Weight() == 0 {
		return p.Forget(p.MakeGround(before, over), drop)
	}
	return p.Operators.Match(exit, over, before, drop)
}

func (plain) Shape(abstract.State, *abstract.Tree) *shapes.Shape { return shapes.Any }

func (plain) Narrow(s abstract.State, _ *abstract.Tree, _ *shapes.Shape) abstract.State { return s }

func (plain) Define(s abstract.State, _ []abstract.Binding) abstract.State { return s }

func (p plain) Alias(s abstract.State, vars abstract.Set) abstract.State { return p.Entangle(s, vars) }

func (p plain) Export(s abstract.State, size int, from []int) abstract.State {
	return p.Select(s, size, from)
}

func (plain) ForgetShapes(s abstract.State) abstract.State { return s }

func (plain) Blur(s abstract.State, _ func(int, *shapes.Shape) *shapes.Shape) abstract.State {
	return s
}
