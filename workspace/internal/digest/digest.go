// Package digest computes 64-bit hashes that are the same in every run, which hash/maphash's are not.
package digest

import (
	"math/bits"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Sum is the hash of a sequence of values. The zero Sum is that of the empty sequence.
type Sum uint64

// Number appends n.
func (s Sum) Number(n uint64) Sum {
	high, low := bits.Mul64(uint64(s)^n^0x9e3779b97f4a7c15, 0xd6e8feb86659fd93)
	return Sum(high^low) + Sum(bits.RotateLeft64(uint64(s), 23))
}

// Int appends n.
func (s Sum) Int(n int) Sum { return s.Number(uint64(n)) }

// Sum appends another hash.
func (s Sum) Sum(other Sum) Sum { return s.Number(uint64(other)) }

// Bools appends up to 63 flags.
func (s Sum) Bools(flags ...bool) Sum {
	packed := uint64(1)
	for _, flag := range flags {
		packed <<= 1
		if flag {
			packed |= 1
		}
	}
	return s.Number(packed)
}

// Text appends text and its length.
func (s Sum) Text(text string) Sum {
	word := uint64(len(text))
	for i := range len(text) {
		if i%8 == 4 {
			s, word = s.Number(word), 0
		}
		word = word<<8 | uint64(text[i])
	}
	return s.Number(word)
}

// Key appends a predicate's name and arity.
func (s Sum) Key(key program.Key) Sum { return s.Text(key.Name).Int(key.Arity) }

// Term appends t, which may be nil, with its IDs but without positions or the names of variables.
func (s Sum) Term(t *syntax.Term) Sum {
	if t == nil {
		return s.Int(-1)
	}
	for {
		s = s.Number(uint64(t.Kind) | uint64(len(t.Args))<<4 | uint64(uint32(t.ID))<<32)
		switch t.Kind {
		case syntax.Variable:
			return s.Int(int(t.Var))
		case syntax.Text:
			s = s.Int(int(t.Flags & syntax.Meaning))
		}
		s = s.Text(t.Name)
		if len(t.Args) == 0 {
			return s
		}
		last := len(t.Args) - 1
		for _, arg := range t.Args[:last] {
			s = s.Term(arg)
		}
		t = t.Args[last]
	}
}

// Clause returns the value for c.Hash.
func Clause(c *program.Clause) uint64 {
	return uint64(Sum(0).Term(c.Head).Term(c.Body).Bools(c.Matching, c.Conditional))
}
