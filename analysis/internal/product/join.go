package product

import (
	"slices"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/shapes"
)

// maxAlternatives is the most terms of which a variable is known to equal one.
const maxAlternatives = 8

func (o *operators) Join(a, b abstract.State) abstract.State {
	if a == nil {
		return b
	} else if b == nil || a == b {
		return a
	}
	c, left, right := o.change(a), a.(*state), b.(*state)
	// Few of a long clause's variables are in use at once.
	var buffer [64]int
	inUse := buffer[:0]
	for v := range right.slots {
		if left.slots[v].inUse || right.slots[v].inUse {
			inUse = append(inUse, v)
		}
	}
	for v, theirs := range right.slots {
		joined := left.slots[v]
		switch {
		case !joined.exists():
			// Only that branch's own equations mention it.
			joined = theirs
		case !theirs.exists() || joined.equal == theirs.equal && joined.equal != nil && joined.shape == theirs.shape:
		case joined.isBound() && theirs.isBound() && isSameVariable(joined.equal, theirs.equal):
		default:
			joined = joinSlots(left, right, v, inUse)
		}
		joined.inUse = left.slots[v].inUse || theirs.inUse
		c.set(v, joined)
	}
	c.State = o.sharing.Join(left.State, right.State)
	return c.result(a)
}

func isSameVariable(a, b *abstract.Tree) bool {
	return a.Kind == abstract.Variable && b.Kind == abstract.Variable && a.Var == b.Var
}

// joinSlots keeps what each branch made the variable equal, as in ( C -> L = [X|T] ; L = T ), since only
// a later goal tells what T is.
func joinSlots(a, b *state, v int, inUse []int) slot {
	left, right := a.Shape(v), b.Shape(v)
	joined := slot{shape: shapes.Join(left, right)}
	if old := a.slots[v].shape; old != nil && old.Equal(joined.shape) {
		joined.shape = old
	}
	if element, tail, ok := a.slots[v].prefix(); ok {
		if other, otherTail, ok := b.slots[v].prefix(); ok && tail == otherTail {
			if joined.equal = a.slots[v].equal; !shapes.Includes(element, other) {
				joined.equal = prefix(shapes.Join(element, other), tail)
			}
			return joined
		}
	}
	ours, theirs := a.equals(v, b, inUse), b.equals(v, a, inUse)
	if ours == nil && theirs == nil || len(ours)+len(theirs) > maxAlternatives || ours == nil && left.IsAny() || theirs == nil && right.IsAny() {
		return joined
	}
	if ours == nil {
		ours = []*abstract.Tree{{Kind: abstract.SomeGround, Shape: left}}
	} else if theirs == nil {
		theirs = []*abstract.Tree{{Kind: abstract.SomeGround, Shape: right}}
	}
	joined.equal = &abstract.Tree{Kind: abstract.Compound, Args: slices.Concat(ours, theirs)}
	return joined
}

// equals lists terms of which v equals one, leaving out the equations that the other state has too.
func (s *state) equals(v int, other *state, candidates []int) []*abstract.Tree {
	root := s.root(v)
	if own := s.slots[root]; own.isBound() {
		return []*abstract.Tree{own.equal}
	} else if own.equal != nil {
		return own.equal.Args
	}
	for _, w := range slices.Backward(candidates) {
		if s.slots[w].inUse && s.root(w) == root && other.root(w) != other.root(v) {
			return []*abstract.Tree{abstract.VariableTree(w)}
		}
	}
	return nil
}

// root is the last variable in the chain of those that v equals.
func (s *state) root(v int) int {
	for s.slots[v].isBound() && s.slots[v].equal.Kind == abstract.Variable {
		v = s.slots[v].equal.Var
	}
	return v
}
