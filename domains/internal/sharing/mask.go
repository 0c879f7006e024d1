package sharing

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"prolog-shlsp/internal/abstract"
)

// words lists the widths of a mask. The compiler makes one copy of the code for each.
type words interface {
	[1]uint64 | [4]uint64 | [16]uint64 | [abstract.MaxVariables / 64]uint64
}

// mask is a set of variables. Its methods treat the first word apart from the rest,
// so that no loop is left in the code for one word.
type mask[W words] struct{ w W }

func maskOf[W words](s abstract.Set) (m mask[W]) {
	for i := range min(len(s), len(m.w)) {
		m.w[i] = s[i]
	}
	return m
}

func (m mask[W]) set() abstract.Set {
	s := make(abstract.Set, m.length())
	for i := range s {
		s[i] = m.w[i]
	}
	return s
}

// length is the number of words up to the last one that is in use.
func (m mask[W]) length() int {
	n := len(m.w)
	for n > 0 && m.w[n-1] == 0 {
		n--
	}
	return n
}

func (m mask[W]) capacity() int { return 64 * len(m.w) }

func (m mask[W]) or(n mask[W]) mask[W] {
	m.w[0] |= n.w[0]
	for i := 1; i < len(m.w); i++ {
		m.w[i] |= n.w[i]
	}
	return m
}

func (m mask[W]) and(n mask[W]) mask[W] {
	m.w[0] &= n.w[0]
	for i := 1; i < len(m.w); i++ {
		m.w[i] &= n.w[i]
	}
	return m
}

func (m mask[W]) minus(n mask[W]) mask[W] {
	m.w[0] &^= n.w[0]
	for i := 1; i < len(m.w); i++ {
		m.w[i] &^= n.w[i]
	}
	return m
}

func (m mask[W]) meets(n mask[W]) bool {
	common := m.w[0] & n.w[0]
	for i := 1; i < len(m.w); i++ {
		common |= m.w[i] & n.w[i]
	}
	return common != 0
}

func (m mask[W]) within(n mask[W]) bool {
	extra := m.w[0] &^ n.w[0]
	for i := 1; i < len(m.w); i++ {
		extra |= m.w[i] &^ n.w[i]
	}
	return extra == 0
}

// liesIn is within for a long search, in which most masks fail early and are too wide to copy.
func (m *mask[W]) liesIn(n *mask[W]) bool {
	for i := len(m.w) - 1; i > 0; i-- {
		if m.w[i]&^n.w[i] != 0 {
			return false
		}
	}
	return m.w[0]&^n.w[0] == 0
}

func (m mask[W]) empty() bool { return m == mask[W]{} }

func (m mask[W]) has(v int) bool {
	i := uint(v) / 64
	return i < uint(len(m.w)) && m.w[i]&(1<<(uint(v)%64)) != 0
}

func (m mask[W]) with(v int) mask[W] {
	m.w[uint(v)/64] |= 1 << (uint(v) % 64)
	return m
}

func (m mask[W]) without(v int) mask[W] {
	m.w[uint(v)/64] &^= 1 << (uint(v) % 64)
	return m
}

func (m mask[W]) size() int {
	n := bits.OnesCount64(m.w[0])
	for i := 1; i < len(m.w); i++ {
		n += bits.OnesCount64(m.w[i])
	}
	return n
}

// first returns the lowest variable of a mask that is not empty.
func (m mask[W]) first() int {
	i := 0
	for i < len(m.w)-1 && m.w[i] == 0 {
		i++
	}
	return 64*i + bits.TrailingZeros64(m.w[i])
}

// all yields the variables in ascending order.
func (m mask[W]) all(yield func(int) bool) {
	for i := range len(m.w) {
		for word := m.w[i]; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// less orders masks as numbers. So a subset comes first, and the order is the same at every width.
func (m mask[W]) less(n mask[W]) bool {
	for i := len(m.w) - 1; i > 0; i-- {
		if m.w[i] != n.w[i] {
			return m.w[i] < n.w[i]
		}
	}
	return m.w[0] < n.w[0]
}

func (m mask[W]) compare(n mask[W]) int {
	for i := len(m.w) - 1; i > 0; i-- {
		if m.w[i] != n.w[i] {
			return cmp.Compare(m.w[i], n.w[i])
		}
	}
	return cmp.Compare(m.w[0], n.w[0])
}

func (m mask[W]) hash() uint64 {
	const golden = 0x9e3779b97f4a7c15
	h := m.w[0] * golden
	for i := 1; i < len(m.w); i++ {
		h = (bits.RotateLeft64(h, 29) ^ m.w[i]) * golden
	}
	return h
}

// appendKey appends the same bytes at every width.
func (m mask[W]) appendKey(key []byte) []byte {
	n := m.length()
	key = append(key, byte(n))
	for i := range n {
		key = binary.AppendUvarint(key, m.w[i])
	}
	return key
}

// renamed moves each variable v to to[v].
func (m mask[W]) renamed(to []int) (moved mask[W]) {
	for v := range m.all {
		moved = moved.with(to[v])
	}
	return moved
}

// shortSort is the length up to which insertion beats the library's sort, which calls its comparison.
const shortSort = 24

func sortMasks[W words](masks []mask[W]) {
	if len(masks) > shortSort {
		slices.SortFunc(masks, mask[W].compare)
		return
	}
	for i := 1; i < len(masks); i++ {
		for j := i; j > 0 && masks[j].less(masks[j-1]); j-- {
			masks[j], masks[j-1] = masks[j-1], masks[j]
		}
	}
}

func unionOf[W words](masks []mask[W]) (union mask[W]) {
	for _, m := range masks {
		union = union.or(m)
	}
	return union
}

// unionWithin returns the union of those masks that lie within limit.
func unionWithin[W words](masks []mask[W], limit mask[W]) (union mask[W]) {
	for i := range masks {
		if masks[i].liesIn(&limit) {
			union = union.or(masks[i])
		}
	}
	return union
}
