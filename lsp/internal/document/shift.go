package document

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// edit replaces a span by length bytes.
type edit struct {
	syntax.Span
	length int32
}

// difference returns the smallest single edit from before to after.
func difference(before, after string) edit {
	shorter := min(len(before), len(after))
	prefix, suffix := 0, 0
	for prefix < shorter && before[prefix] == after[prefix] {
		prefix++
	}
	for suffix < shorter-prefix && before[len(before)-1-suffix] == after[len(after)-1-suffix] {
		suffix++
	}
	return edit{syntax.Span{Start: int32(prefix), End: int32(len(before) - suffix)}, int32(len(after) - suffix - prefix)}
}

func (e edit) inverse() edit {
	return edit{syntax.Span{Start: e.Start, End: e.Start + e.length}, e.End - e.Start}
}

func (e edit) move(span syntax.Span) (moved syntax.Span, intact bool) {
	growth := e.length - (e.End - e.Start)
	switch {
	case e.length == 0 && growth == 0:
		return span, true
	case span.Start >= e.End:
		return syntax.Span{Start: span.Start + growth, End: span.End + growth}, true
	case span.End <= e.Start:
		return span, true
	}
	return syntax.Span{Start: min(span.Start, e.Start), End: max(span.End, e.End) + growth}, false
}

// Shift carries places from an older text to a newer one. It is empty if the texts are equal.
type Shift []edit

// Forward moves a span of the older text, and reports whether no edit touched its inside.
func (s Shift) Forward(span syntax.Span) (moved syntax.Span, intact bool) {
	intact = true
	for _, e := range s {
		var untouched bool
		span, untouched = e.move(span)
		intact = intact && untouched
	}
	return span, intact
}

// Back moves a span of the newer text, and reports whether the older one has all of it.
func (s Shift) Back(span syntax.Span) (moved syntax.Span, intact bool) {
	var undo Shift
	for _, e := range slices.Backward(s) {
		undo = append(undo, e.inverse())
	}
	return undo.Forward(span)
}
