package format

import (
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// A remark is a comment that ends its line. Those that the author put in one column move together.
type remark struct {
	// gap is the space before it, which starts at the column from.
	gap  syntax.Span
	from int
	// least is the first column that it may have.
	least int
	// place is where it goes on its own.
	place
	// alone is set if no code stands before it, and loose if it is inside a clause as well.
	alone, loose bool
}

// comment lays out a comment. On a line of its own it goes to want, or stays if that is nil.
func (p *page) comment(comment syntax.Span, want *place, least int) {
	gap := p.space(comment.Start)
	r := remark{gap: gap, from: p.at.now, place: p.after(gap), alone: p.bare}
	r.least = max(least, r.from+min(1, int(gap.End-gap.Start)))
	// The inner lines of a comment cannot move, so neither does its first.
	rigid := lastBreak(p.slice(comment)) >= 0 || !p.endsLine(comment.End)
	if !rigid && p.isOurs(gap) && r.was > 0 {
		if r.loose = r.alone && want != nil; r.loose {
			r.now, r.tabs = want.now, want.tabs
		}
		p.remarks = append(p.remarks, r)
	}
	p.pass(comment)
}

func (p *page) endsLine(offset int32) bool {
	rest := strings.TrimLeft(p.text[offset:], blanks)
	return rest == "" || isLineBreak(rest[0])
}

// alignRemarks ends a paragraph.
func (p *page) alignRemarks() {
	columns := map[int][]remark{}
	for _, r := range p.remarks {
		columns[r.was] = append(columns[r.was], r)
	}
	for _, column := range columns {
		common, linedUp := commonColumn(column)
		for _, r := range column {
			switch {
			case linedUp && r.alone && common == r.was:
			case linedUp:
				p.fill(r.gap, r.alone, r.from, place{now: common, tabs: min(1, common/p.width)})
			case r.loose:
				p.fill(r.gap, true, 0, r.place)
			}
		}
	}
	p.remarks = p.remarks[:0]
}

// commonColumn moves comments that stood in one column as little as one of their lines moves, unless code is in the way.
func commonColumn(remarks []remark) (column int, linedUp bool) {
	least, meant := 0, false
	for _, r := range remarks {
		// Lines that happen to be equally long are no table.
		meant = meant || r.alone || r.gap.End-r.gap.Start > 1 || r.now-r.from > 1
		if r.alone {
			continue
		}
		if !linedUp || distance(r.now, r.was) < distance(column, r.was) {
			column = r.now
		}
		least, linedUp = max(least, r.least), true
	}
	return max(column, least), linedUp && meant
}

func distance(a, b int) int { return max(a-b, b-a) }
