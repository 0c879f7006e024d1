package compile

import (
	"sync/atomic"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// baseText is the bytes of text that the Base of a budget pays for.
	baseText = 64 << 10
	// textPerRuleByte bounds the text that counts, so that large files of data buy no work on the rules.
	textPerRuleByte = 3
)

// Budget bounds a kind of work by the size of the program. Past it the work goes on with less precision,
// which then depends on the order. So only a fresh start on one thread may go past it. Any other analysis
// gives up at two thirds of it, and leaves the program to such a start.
type Budget struct {
	// Base is what any program may spend. Each of its clauses adds PerClause, and each byte past baseText PerByte.
	Base, PerClause, PerByte int64
	// Follows, unless it is nil, is the budget of an earlier stage. Once that is passed, little precision is left
	// to pay for, so only half of what the clauses add counts.
	Follows *Budget

	// spare is the part of the limit that is not for the clauses.
	limit, spare int64
	spent        atomic.Int64
	// passed is set once some work has been refused.
	passed atomic.Bool
}

// Allow sets the limit for a program. repeatable tells that the work is that of a fresh start on one thread.
func (b *Budget) Allow(p program.Program, repeatable bool) {
	clauses, text := 0, 0
	for _, file := range p.Files() {
		clauses, text = clauses+len(file.Clauses), text+len(file.Text)
	}
	b.spare = b.Base + b.PerByte*int64(max(0, min(text, textPerRuleByte*RuleText(p))-baseText))
	b.limit = b.spare + b.PerClause*int64(clauses)
	if !repeatable {
		b.limit = b.limit * 2 / 3
	}
}

// RuleText counts the bytes of a program's rules and directives.
func RuleText(p program.Program) (bytes int) {
	for _, file := range p.Files() {
		bytes += file.RuleBytes
	}
	return bytes
}

// Spend counts work.
func (b *Budget) Spend(work int) { b.spent.Add(int64(work)) }

// Spent returns all the work counted.
func (b *Budget) Spent() int64 { return b.spent.Load() }

// Refuses reports whether the whole is spent, or would be at the rate of one part of the work. Once it has refused,
// every edit starts afresh, so no part may then cost more than it could in a small program.
func (b *Budget) Refuses(projected int64) bool {
	limit := b.limit
	if b.Follows != nil && b.Follows.Passed() {
		limit = (limit - b.spare) / 2
	}
	refuses := b.spent.Load() > limit || projected > limit || projected > b.Base && b.Passed()
	if refuses {
		b.Pass()
	}
	return refuses
}

// Pass notes that some work has been refused.
func (b *Budget) Pass() { b.passed.Store(true) }

// Passed reports whether some work has been refused.
func (b *Budget) Passed() bool { return b.passed.Load() }

// charge raises what a copy has cost to a number of goals.
func (l *Linker) charge(p *Procedure, goals int) {
	if more := goals - int(p.charged); more > 0 {
		p.charged = int32(goals)
		l.Copies.Spend(more)
	}
}

// writtenGoals counts a predicate's heads and the goals that its text shows.
func writtenGoals(predicate *program.Predicate) (count int) {
	if predicate == nil {
		return 0
	}
	for _, clause := range predicate.Clauses {
		if count++; clause.Body != nil {
			clause.Body.Walk(func(t *syntax.Term) bool {
				if !t.IsControl() {
					count++
				}
				return t.IsControl()
			})
		}
	}
	return count
}
