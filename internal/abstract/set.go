package abstract

import (
	"iter"
	"math/bits"
	"slices"
)

// Set is a set of variables as a bit mask. Its methods never change a set in place, Add apart.
type Set []uint64

// SetOf returns the set of the given variables.
func SetOf(vars ...int) (s Set) {
	for _, v := range vars {
		s.Add(v)
	}
	return s
}

// Range returns the variables from, from+1, ... up to but not including to.
func Range(from, to int) (s Set) {
	for v := from; v < to; v++ {
		s.Add(v)
	}
	return s
}

// Add puts v into a set that the caller owns.
func (s *Set) Add(v int) {
	for len(*s) <= v/64 {
		*s = append(*s, 0)
	}
	(*s)[v/64] |= 1 << (v % 64)
}

// Has reports whether v is in s.
func (s Set) Has(v int) bool { return v/64 < len(s) && s[v/64]&(1<<(v%64)) != 0 }

// Empty reports whether s has no variable.
func (s Set) Empty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

// Within reports whether t has every variable of s.
func (s Set) Within(t Set) bool {
	for i, word := range s {
		if i < len(t) {
			word &^= t[i]
		}
		if word != 0 {
			return false
		}
	}
	return true
}

// Union returns the variables that are in s or t.
func (s Set) Union(t Set) Set {
	if len(s) < len(t) {
		s, t = t, s
	}
	union := slices.Clone(s)
	for i, word := range t {
		union[i] |= word
	}
	return union
}

// Minus returns the variables of s that are not in t.
func (s Set) Minus(t Set) Set {
	rest := slices.Clone(s)
	for i := range min(len(s), len(t)) {
		rest[i] &^= t[i]
	}
	return rest
}

// Intersect returns the variables that are in both s and t.
func (s Set) Intersect(t Set) Set {
	both := slices.Clone(s[:min(len(s), len(t))])
	for i := range both {
		both[i] &= t[i]
	}
	return both
}

// All yields the variables in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
