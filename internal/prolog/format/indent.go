package format

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// comparisonPriority is that of = and <. A looser operator joins goals or constraints.
const comparisonPriority = 700

// guardIndent is where authors may put the guard of a head, to set it off from the body.
const guardIndent = 2

// indent chooses the column of a line that starts with t. Was is the column that the line had.
func (l *layout) indent(t *part, was int) place {
	f := l.top()
	if t.Start == t.End {
		// It is the editor that has indented an empty line.
		was = 0
	}
	switch {
	case t.role == closer && f.last == separator, t.role == operand && (f.last == operand || f.last == closer):
		// The clause is unfinished, and an item is about to be typed.
		return f.items
	case t.role == closer && f.hangs:
		return choose(was, f.edge, f.open, f.name, f.base, f.sibling)
	case t.role == closer || t.role == branch || t.role == separator:
		return f.edge
	case t.role == neck || t.role == fullStop:
		return f.items
	case t.role == infix || !f.expectsItem():
		return l.continuation(t, was)
	case f.last == opener && f.hangs:
		fromBase := l.step(f.base)
		allowed := []place{f.items, fromBase, l.step(f.name), f.name.plus(branchWidth), f.open.plus(2), f.open.plus(branchWidth), l.step(f.sibling)}
		if was <= f.name.was && f.name.now > fromBase.now {
			// An author who breaks the line to win room keeps it.
			allowed = append(allowed, place{was, fromBase.now, fromBase.tabs})
		}
		return choose(was, allowed...)
	case f.last == branch && f.bracket != noBracket && !f.padded:
		usual := f.edge.plus(branchWidth)
		if l.lenient && f.first.now != usual.now {
			usual = l.step(f.edge)
		}
		return choose(was, usual, f.edge.plus(branchWidth), l.step(f.edge), f.first)
	}
	allowed := append(append(make([]place, 0, 16), f.items), f.landmarks...)
	if f.mayIndent && was > f.items.was {
		allowed = append(allowed, f.items.plus(was-f.items.was))
	}
	allowed = append(allowed, f.first, f.outer)
	if f.bracket == noBracket {
		allowed = append(allowed, f.edge)
		if f.last == separator && f.item.now == 0 {
			allowed = append(allowed, place{was: guardIndent, now: guardIndent})
		}
	}
	return choose(was, allowed...)
}

// continuation indents a line that goes on with an item. No one style is usual there, so the author's further indent stands.
func (l *layout) continuation(t *part, was int) place {
	f := l.top()
	usual := l.step(f.item)
	switch {
	case t.role == infix && f.declares && f.item.now > f.edge.now:
		// Such lines are the parts of an assertion, which are too long to stand under one another's operands.
		usual = f.edge
	case f.last == infix && l.previous.priority > comparisonPriority:
		usual = f.item
	case f.loosest > 0 && (t.role != infix || t.priority <= f.loosest):
		usual = f.operand
	case f.bracket >= arguments:
		usual = f.item
	}
	allowed := append([]place{usual}, f.landmarks...)
	if f.goals && f.item.now <= f.items.now {
		// Under the start of a goal, it would look like the next goal.
		allowed = slices.DeleteFunc(allowed, func(at place) bool { return at.now == f.item.now && at.now != usual.now })
	}
	for _, from := range []place{f.item, f.items} {
		if was > from.was || was == from.was && (!f.goals || f.item.now > f.items.now) {
			further := from.plus(was - from.was)
			further.tabs = min(f.item.tabs, f.items.tabs)
			allowed = append(allowed, further)
		}
	}
	if f.declares && was < min(f.item.was, f.item.now) && f.item.now > f.edge.now {
		allowed = append(allowed, f.edge, place{was, was, min(f.item.tabs, f.items.tabs, was/l.width)})
	}
	return choose(was, allowed...)
}

// choose takes the place at which the author had a line, if the style allows that, or else the first and usual one.
func choose(was int, allowed ...place) place {
	// An indent of one column or none is no alignment.
	i := slices.IndexFunc(allowed, func(at place) bool { return at.was == was && was > 1 && at.now > 1 })
	chosen := allowed[max(i, 0)]
	// Places in one column may differ in their tabs, and a second run could not tell which was meant.
	return allowed[slices.IndexFunc(allowed, func(at place) bool { return at.now == chosen.now })]
}

// innerComment indents a comment on a line of its own like the code that it stands before.
func (l *layout) innerComment(i int) {
	t, f := &l.parts[i], l.top()
	gap := l.space(t.Start)
	if !l.bare {
		l.trailingComment(i, gap)
		return
	}
	next := i + 1
	for l.parts[next].role == comment {
		next++
	}
	code := &l.parts[next]
	was, codeWas := l.after(gap).was, 0
	if indent := (syntax.Span{Start: lineStart(l.text, code.Start), End: code.Start}); l.isOurs(indent) {
		codeWas = advance(0, l.slice(indent), l.tabWidth)
	}
	want := l.indent(code, codeWas)
	if (code.role == branch || code.role == closer) && (was != codeWas || was <= 1 && want.now > 1 || want.now == f.items.now) {
		want = f.items
	}
	l.comment(t.Span, &want, 0)
}

// trailingComment treats a comment right after the `(` or `;` of a block as a goal, unless it stands further off.
func (l *layout) trailingComment(i int, gap syntax.Span) {
	t, goal := &l.parts[i], l.previousAt.plus(branchWidth)
	switch {
	case !l.isPadded(i) || !l.endsLine(t.End):
		l.comment(t.Span, nil, 0)
	case l.after(gap).now > goal.now:
		l.comment(t.Span, nil, goal.now+1)
	default:
		l.pad(gap, goal)
		l.pass(t.Span)
	}
}
