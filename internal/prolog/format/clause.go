package format

import "prolog-shlsp/internal/prolog/syntax"

const (
	// branchWidth is the room for `(`, `->` or `;` before the goals of a branch.
	branchWidth = 4
	// deepestIndent keeps the output in proportion to the input.
	deepestIndent = 400
)

// A frame is a clause or an open bracket. Its items are the goals, arguments or elements in it.
type frame struct {
	bracket bracket
	// goals is set if the items are goals of the clause, and padded if they stand branchWidth from the bracket.
	goals, padded bool
	// mayIndent is set where authors indent further: in the guard of a head, and after `repeat`.
	mayIndent bool
	// declares is set in a directive.
	declares bool
	// hangs is set if the bracket ends its line.
	hangs bool
	// open is the bracket's place, name that of its functor, and base that of the first item in its line.
	open, name, base place
	// sibling is the first argument or element in the brackets around, and otherwise the same as name.
	sibling place
	// edge is where branches, leading commas and the closing bracket go.
	edge place
	// first is where the items of the first branch go, and items where those of the current one do.
	first, items place
	// outer is where the items went before the author indented them further.
	outer place
	// item is the start of the current item, and operand what follows its loosest operator.
	item, operand place
	loosest       int16
	// landmarks has the starts of the items and operands in the frame's last line.
	landmarks []place
	// last is the role of the last token, and count the number of items so far.
	last  role
	count int
}

// A layout is the state of one clause on a page.
type layout struct {
	*page
	parts  []part
	frames []frame
	// base is the place of the first item in the line, once hasBase is set.
	base    place
	hasBase bool
	// misplaced is set if the line had to stay in a wrong column.
	misplaced bool
	// previous is the last token that is no comment, and previousAt its place.
	previous   part
	previousAt place
}

// clause lays out the tokens of a clause. It gives up if they nest too deep.
func (p *page) clause(tokens []syntax.Token, options syntax.Options) bool {
	l := p.spare
	*l = layout{page: p, parts: parts(l.parts[:0], p.text, tokens, &options), frames: l.frames[:0]}
	if gap := p.space(tokens[0].Start); p.bare {
		p.moveTo(gap, place{})
	} else {
		p.keep(gap)
	}
	body := p.step(place{})
	l.push(frame{goals: true, last: opener, edge: body, first: body, items: body})
	for i := range l.parts {
		t := &l.parts[i]
		if t.role == comment {
			l.innerComment(i)
			continue
		}
		if i > 0 {
			switch gap := p.space(t.Start); {
			case p.bare:
				want := l.indent(t, p.after(gap).was)
				if want.now > deepestIndent {
					return false
				}
				p.moveTo(gap, want)
				l.hasBase, l.misplaced = false, p.at.now != want.now
			case l.isPadded(i):
				p.pad(gap, l.previousAt.plus(branchWidth))
			default:
				p.keep(gap)
			}
		}
		l.accept(t, p.at)
		l.previous, l.previousAt = *t, p.at
		p.pass(t.Span)
	}
	return true
}

func (l *layout) top() *frame { return &l.frames[len(l.frames)-1] }

func (l *layout) push(f frame) {
	if unused := l.frames[len(l.frames):cap(l.frames)]; len(unused) > 0 {
		f.landmarks = unused[0].landmarks[:0]
	}
	l.frames = append(l.frames, f)
}

// isPadded reports whether a token follows the bracket, or an operator under it, of a block of goals.
func (l *layout) isPadded(i int) bool {
	before := &l.parts[i-1]
	return l.top().padded && (before.role == opener || before.role == branch && before.startsLine)
}

func (f *frame) expectsItem() bool {
	return f.last == opener || f.last == separator || f.last == branch || f.last == neck
}

// accept notes a token at its place.
func (l *layout) accept(t *part, at place) {
	f := l.top()
	isItem := f.expectsItem()
	if t.startsLine {
		f.landmarks = f.landmarks[:0]
	}
	isBase := !l.hasBase && t.role != branch && t.role != separator
	if isBase {
		l.base, l.hasBase = at, true
	}
	switch t.role {
	case closer:
		if len(l.frames) > 1 {
			l.frames = l.frames[:len(l.frames)-1]
		}
		l.top().last = closer
		return
	case branch:
		f.items = f.first
	case neck:
		if f.items, f.mayIndent = f.edge, false; f.bracket != noBracket {
			f.items = l.step(f.first)
		}
	case operand, prefix, opener:
		l.startTerm(t, at)
	}
	if f.last = t.role; t.role == prefix && f.bracket == noBracket && t.priority >= neckPriority {
		// What follows :- or dynamic is a sequence of items.
		f.last, f.count, f.first, f.items, f.mayIndent = opener, 0, f.edge, f.edge, false
		f.declares = true
	}
	if t.role == opener {
		l.open(t, at, isItem, isBase)
	}
}

func (l *layout) startTerm(t *part, at place) {
	f := l.top()
	switch {
	case f.expectsItem():
		isHead := f.bracket == noBracket && t.Start == l.parts[0].Start
		switch {
		case t.startsLine && l.misplaced:
			// The next item does not follow it there.
		case f.count == 0 && !isHead:
			if f.first, f.items = at, at; f.hangs && at.now <= f.edge.now {
				f.edge = f.base
			}
		case t.startsLine || l.previous.role == branch && l.previous.startsLine:
			if f.mayIndent {
				f.outer = f.items
			}
			f.items = at
		}
		f.item, f.loosest, f.count = at, 0, f.count+1
		f.mayIndent = isHead || f.mayIndent && !t.startsLine || f.goals && l.slice(t.Span) == "repeat"
	case f.last == infix || f.last == prefix:
		if l.previous.priority > f.loosest || t.startsLine {
			f.operand, f.loosest = at, max(f.loosest, l.previous.priority)
		}
	default:
		return
	}
	f.landmarks = append(f.landmarks, at)
}

func (l *layout) open(t *part, at place, isItem, isBase bool) {
	outer := l.top()
	f := frame{bracket: t.bracket, hangs: t.endsLine, open: at, name: at, base: l.base, edge: at, last: opener}
	if t.attached {
		f.name = l.previousAt
	}
	if f.sibling = f.name; outer.bracket >= arguments {
		f.sibling = outer.first
	}
	f.goals = outer.goals && t.bracket < arguments && (isItem || l.previous.role == prefix)
	f.padded = f.goals && t.bracket == parentheses && t.inColumn && isBase && !l.lenient
	switch {
	case !f.hangs:
	case t.bracket == parentheses && isBase:
		f.items = at.plus(branchWidth)
	case t.attached:
		f.edge, f.items = f.name, l.step(f.name)
	default:
		f.edge, f.items = f.base, l.step(f.base)
	}
	if f.first = f.items; t.bracket == parentheses && isBase {
		// The first goal of a block is the base of its line.
		l.hasBase = f.hangs
	}
	l.push(f)
}
