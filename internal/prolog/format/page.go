package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"prolog-shlsp/internal/prolog/syntax"
)

// A page collects the edits of one text.
type page struct {
	ruler
	text string
	// fixed reports whether the white space that ends at an offset must stay.
	fixed func(offset int32) bool
	edits []Edit
	// remarks has the comments of the current paragraph that wait for their column.
	remarks []remark
	// at is the place of the offset done, up to which the text is laid out.
	at   place
	done int32
	// shifted is set if something in the current line has moved, and bare if it has had no token yet.
	shifted, bare bool
	// spare is the layout of the last clause, whose memory the next one uses again.
	spare *layout
}

// A place is a column, from 0, as the author had it and as it will be.
type place struct {
	was, now int
	// tabs is the number of steps of indentation that it starts with. The rest is alignment, which is never a tab.
	tabs int
}

func (at place) plus(columns int) place { return place{at.was + columns, at.now + columns, at.tabs} }

func newPage(text string, r ruler) *page { return &page{ruler: r, text: text, spare: &layout{}} }

// step returns the place one indent to the right.
func (p *page) step(from place) place {
	if from.now == from.tabs*p.width {
		from.tabs++
	}
	return from.plus(p.width)
}

// layOut goes through the whole text. It leaves alone the sentences that have an error in spite of being terms.
func (p *page) layOut(r *reading, errors []syntax.Error) {
	faulty := map[int32]bool{}
	for _, err := range errors {
		faulty[err.Lost.Start] = err.Lost.End > 0
	}
	comments, lost := r.comments, r.errors
	p.startLine(lineStart(p.text, 0))
	// broken is set from an error up to the next clause in the first column, as what is indented may be a part of it.
	broken := false
	between := func(end int32) {
		for {
			hasComment, hasError := len(comments) > 0 && comments[0].Start < end, len(lost) > 0 && lost[0].Lost.Start < end
			switch {
			case hasError && (!hasComment || lost[0].Lost.Start < comments[0].Start):
				p.pass(lost[0].Lost)
				lost, broken = lost[1:], true
			case !hasComment:
				return
			default:
				if comments[0].Start >= p.done && broken {
					p.pass(comments[0])
				} else if comments[0].Start >= p.done {
					p.endParagraphAtBlankLine(comments[0].Start)
					p.comment(comments[0], nil, 0)
				}
				comments = comments[1:]
			}
		}
	}
	var tokens []syntax.Token
	for i, s := range r.sentences {
		between(s.Start)
		p.endParagraphAtBlankLine(s.Start)
		if broken = broken && s.Start > 0 && !isLineBreak(p.text[s.Start-1]); broken || faulty[s.Start] {
			p.pass(s.Span)
			continue
		}
		tokens = syntax.AppendTokens(tokens[:0], p.text, s.Span, r.options[i])
		p.clauseWithinReason(tokens, r.options[i])
	}
	end := int32(len(p.text))
	if between(end); !broken && strings.TrimSpace(p.text[p.done:]) == "" {
		p.trim(p.space(end))
	}
	p.alignRemarks()
}

// clauseWithinReason leaves a clause as it is if it nests so deep that its indents would be larger than its text.
func (p *page) clauseWithinReason(tokens []syntax.Token, options syntax.Options) {
	saved := *p
	if !p.clause(tokens, options) {
		*p = saved
		p.pass(syntax.Span{Start: tokens[0].Start, End: tokens[len(tokens)-1].End})
	}
}

func (p *page) endParagraphAtBlankLine(next int32) {
	if gap := p.text[p.done:next]; len(p.remarks) > 0 && max(strings.Count(gap, "\n"), strings.Count(gap, "\r")) > 1 {
		p.alignRemarks()
	}
}

func (p *page) startLine(offset int32) {
	p.at, p.done, p.shifted, p.bare = place{}, offset, false, true
}

// space goes on to the line of the next token, with no blanks left at the ends of lines. It returns the gap
// that is left before the token.
func (p *page) space(next int32) syntax.Span {
	for i := p.done; i < next; i++ {
		if isLineBreak(p.text[i]) {
			p.trim(syntax.Span{Start: p.done, End: i})
			p.startLine(i + 1)
		}
	}
	return syntax.Span{Start: p.done, End: next}
}

func (p *page) trim(gap syntax.Span) {
	if gap.Start < gap.End && p.isOurs(gap) {
		p.replace(gap, "")
	}
}

// isOurs is false for a gap that must stay, or that holds a form feed or another rare space.
func (p *page) isOurs(gap syntax.Span) bool {
	return strings.Trim(p.slice(gap), blanks) == "" && !p.fixed(gap.End)
}

func (p *page) slice(s syntax.Span) string { return p.text[s.Start:s.End] }

// after returns where a gap ends if it stays as it is.
func (p *page) after(gap syntax.Span) place {
	text := p.slice(gap)
	return place{advance(p.at.was, text, p.tabWidth), advance(p.at.now, text, p.tabWidth), p.at.tabs}
}

// pass copies the text up to the end of a span.
func (p *page) pass(s syntax.Span) {
	if last := lastBreak(p.text[p.done:s.End]); last >= 0 {
		p.startLine(p.done + int32(last) + 1)
	}
	p.at, p.done, p.bare = p.after(syntax.Span{Start: p.done, End: s.End}), s.End, false
}

// keep passes a gap inside a line. Its tabs become spaces if they would change their width, and so a table's columns.
func (p *page) keep(gap syntax.Span) {
	if gap.Start == gap.End {
		return
	}
	if end := p.after(gap); p.shifted && end.now-p.at.now != end.was-p.at.was {
		p.moveTo(gap, p.at.plus(end.was-p.at.was))
	} else {
		p.at, p.done = end, gap.End
	}
}

// moveTo makes a gap end at a place, if it may change.
func (p *page) moveTo(gap syntax.Span, want place) {
	end := p.after(gap)
	if p.isOurs(gap) {
		p.fill(gap, p.bare, p.at.now, want)
		end.now = want.now
	}
	if end.now == want.now {
		end.tabs = want.tabs
	}
	p.at, p.done, p.shifted = end, gap.End, p.shifted || end.now != end.was
}

// pad is moveTo for a gap inside a line that is to hold only spaces.
func (p *page) pad(gap syntax.Span, want place) {
	if end := p.after(gap); p.isOurs(gap) && end.now == want.now {
		// moveTo keeps the tabs in a gap that has the right width.
		p.replace(gap, strings.Repeat(" ", want.now-p.at.now))
	}
	p.moveTo(gap, want)
}

// fill makes a gap lead from one column to a place.
func (p *page) fill(gap syntax.Span, isIndent bool, from int, want place) {
	switch {
	case (p.lenient || !isIndent) && advance(from, p.slice(gap), p.tabWidth) == want.now:
	case isIndent && p.tabs:
		p.replace(gap, strings.Repeat("\t", want.tabs)+strings.Repeat(" ", want.now-want.tabs*p.width))
	default:
		p.replace(gap, strings.Repeat(" ", want.now-from))
	}
}

// replace edits only the part of a gap that differs.
func (p *page) replace(gap syntax.Span, text string) {
	for gap.Start < gap.End && text != "" && p.text[gap.Start] == text[0] {
		gap.Start, text = gap.Start+1, text[1:]
	}
	for gap.Start < gap.End && text != "" && p.text[gap.End-1] == text[len(text)-1] {
		gap.End, text = gap.End-1, text[:len(text)-1]
	}
	if gap.Start < gap.End || text != "" {
		p.edits = append(p.edits, Edit{gap, text})
	}
}

// advance returns the column after text, as a terminal shows it.
func advance(column int, text string, tabWidth int) int {
	for _, r := range text {
		switch {
		case r == '\t':
			column += tabWidth - column%tabWidth
		case r < 0x300:
			column++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case slices.Contains(wideKinds, width.LookupRune(r).Kind()):
			column += 2
		default:
			column++
		}
	}
	return column
}

var wideKinds = []width.Kind{width.EastAsianWide, width.EastAsianFullwidth}
