package entries

import "prolog-shlsp/analysis/internal/solve"

// marks numbers the nodes that one walk meets, in order. It is far cheaper to use and to clear than a map.
type marks struct {
	// places holds one more than each node's place, counted from the first of all walks.
	places      []int
	first, next int
}

func (m *marks) clear() { m.first = m.next }

// place returns a node's number, and whether it had one before.
func (m *marks) place(node *solve.Node) (place int32, known bool) {
	if missing := int(node.Number) + 1 - len(m.places); missing > 0 {
		m.places = append(m.places, make([]int, missing)...)
	}
	if known = m.places[node.Number] > m.first; !known {
		m.next++
		m.places[node.Number] = m.next
	}
	return int32(m.places[node.Number] - m.first - 1), known
}

func (m *marks) has(node *solve.Node) bool {
	return int(node.Number) < len(m.places) && m.places[node.Number] > m.first
}
