package builtins

import "slices"

// Lacks lists the arguments for want of whose values a call raises an instantiation error, given which are
// unbound and which hold an unbound variable. If there are several, a value for any one of them would do.
func (b *Builtin) Lacks(isUnbound, holdsUnbound func(position int) bool) []int {
	for i, argument := range b.Arguments {
		if argument.Effect == Evaluated && holdsUnbound(i) {
			return []int{i}
		}
	}
	for _, set := range b.Needs {
		if !slices.ContainsFunc(set, func(i int) bool { return !isUnbound(i) }) {
			return set
		}
	}
	return nil
}

// Compares reports whether b tests two terms as they stand, so that an unbound variable in them stays one.
func (b *Builtin) Compares() bool { return b.Does(Tests) && len(b.Arguments) == 2 }
