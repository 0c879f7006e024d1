package syntax

import "strconv"

// Denoted returns the atom or list that the quote flags make of a Text, and any other term, strings too, as it is.
// The terms that it makes have t's ID and Span.
func (t *Term) Denoted() *Term {
	if t.Kind != Text || !t.Has(AsAtom|AsCodes|AsChars) {
		return t
	}
	made := func(kind Kind, name string, args ...*Term) *Term {
		return &Term{Kind: kind, Name: name, Args: args, Span: t.Span, ID: t.ID, Flags: MadeUp}
	}
	if t.Has(AsAtom) {
		return made(Atom, userName(t.Name))
	}
	list := made(Atom, EmptyList)
	characters := []rune(t.Name)
	for i := len(characters) - 1; i >= 0; i-- {
		if t.Has(AsChars) {
			list = made(Compound, ListCell, made(Atom, userName(string(characters[i]))), list)
		} else {
			list = made(Compound, ListCell, made(Integer, strconv.Itoa(int(characters[i]))), list)
		}
	}
	return list
}
