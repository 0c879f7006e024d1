package syntax

// IsControl reports whether t is a control construct whose arguments are goals.
func (t *Term) IsControl() bool {
	switch t.Name {
	case ",", ";", "|", "->", "*->":
		return len(t.Args) == 2
	}
	return t.Is(`\+`, 1)
}

// Unqualified returns t without the modules before it.
func (t *Term) Unqualified() *Term {
	for t.Is(":", 2) {
		t = t.Args[1]
	}
	return t
}

// Elements returns the elements that a list shows, and whether it is written out to its end.
func (t *Term) Elements() (elements []*Term, whole bool) {
	for ; t.Is(ListCell, 2); t = t.Args[1] {
		elements = append(elements, t.Args[0])
	}
	return elements, t.Is(EmptyList, 0)
}

// SameVariable reports whether two terms of one clause are the same variable.
func SameVariable(a, b *Term) bool {
	return a.Kind == Variable && b.Kind == Variable && a.Var == b.Var
}
