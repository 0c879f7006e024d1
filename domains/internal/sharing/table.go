package sharing

import "math/bits"

// table collects groups, and drops most of those that another covers as they arrive.
type table[W words, C counts[W]] struct {
	groups []group[W, C]
	// slots is a hash index by support, of positions in groups plus 1. It is empty while the table is short.
	slots []int32
	// bySupport keeps one group for each support, as shlin does with its pairs ⟨B, L⟩.
	bySupport bool
}

const shortTable = 12

func (t *table[W, C]) reset() {
	t.groups, t.slots = t.groups[:0], t.slots[:0]
}

func (t *table[W, C]) add(g group[W, C]) {
	if len(t.slots) == 0 {
		for i := range t.groups {
			if t.groups[i].vars == g.vars && t.absorb(i, g) {
				return
			}
		}
		if t.groups = append(t.groups, g); len(t.groups) > shortTable {
			t.index()
		}
		return
	}
	slot := t.home(g.vars)
	for ; t.slots[slot] != 0; slot = (slot + 1) & (len(t.slots) - 1) {
		if i := int(t.slots[slot] - 1); t.groups[i].vars == g.vars && t.absorb(i, g) {
			return
		}
	}
	t.groups = append(t.groups, g)
	t.slots[slot] = int32(len(t.groups))
	if 2*len(t.groups) > len(t.slots) {
		t.index()
	}
}

// absorb lets the i-th group stand for g too, which has the same support, if one group can do that.
func (t *table[W, C]) absorb(i int, g group[W, C]) bool {
	switch old := &t.groups[i]; {
	case t.bySupport:
		old.many = old.many.or(g.many)
	case g.covers(*old):
		*old = g
	default:
		return old.covers(g)
	}
	return true
}

func (t *table[W, C]) home(vars mask[W]) int {
	return int(vars.hash() >> (64 - bits.TrailingZeros(uint(len(t.slots)))))
}

func (t *table[W, C]) index() {
	size := 4 << bits.Len(uint(len(t.groups)))
	t.slots = append(t.slots[:0], make([]int32, size)...)
	for i := range t.groups {
		slot := t.home(t.groups[i].vars)
		for t.slots[slot] != 0 {
			slot = (slot + 1) & (size - 1)
		}
		t.slots[slot] = int32(i + 1)
	}
}
