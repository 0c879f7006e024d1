package compile

import (
	"slices"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// maxSelected is the most clauses among which the structure of a call selects. Each form of call is held against each of them.
const maxSelected = 2048

// headDepths tells, for each argument, how deep some head looks into it. A caller's structure below
// that depth cannot select a clause or split a binding, and would only make more call patterns.
func headDepths(p *program.Predicate) string {
	depths := make([]byte, p.Arity)
	table := isTable(p)
	var counts []uint8
	selected := 0
	for _, clause := range append(slices.Clip(p.Clauses), p.Implied...) {
		if table && clause.Body == nil && len(clause.Variables) == 0 {
			continue
		}
		if selected++; selected > maxSelected {
			return string(make([]byte, p.Arity))
		}
		counts = append(counts[:0], make([]uint8, len(clause.Variables))...)
		clause.Head.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable {
				counts[t.Var] = min(counts[t.Var]+1, 2)
			}
			return true
		})
		for i, arg := range clause.Head.Args {
			depths[i] = max(depths[i], lookedAt(arg, counts, skeletonDepth))
		}
	}
	return string(depths)
}

func lookedAt(t *syntax.Term, counts []uint8, limit byte) (depth byte) {
	switch {
	case limit == 0:
		return 0
	case t.Kind == syntax.Variable:
		// A repeated variable unifies two parts of the call, whose structures then meet.
		return min(2*(counts[t.Var]-1), limit)
	}
	for _, arg := range t.Args {
		depth = max(depth, lookedAt(arg, counts, limit-1))
	}
	return depth + 1
}

// The letters of a signature's meta text.
const (
	plainArgument       = '?'
	transparentArgument = 't' // it belongs to the caller's module, but is passed as it is
	qualifiedArgument   = ':' // it gets the caller's module
	goalArgument        = 'g' // it gets the caller's module, and is called
	grammarArgument     = '/' // the same, as a grammar body
)

// isTransparent leaves out a predicate whose meta_predicate declaration says more.
func isTransparent(p *program.Predicate) bool { return p.Transparent && p.Meta == nil }

func isQualified(letter byte) bool { return letter != plainArgument && letter != transparentArgument }

func isCalled(letter byte) bool { return letter == goalArgument || letter == grammarArgument }

func declaredMeta(p *program.Predicate) string {
	letters := make([]byte, p.Arity)
	for i := range letters {
		letters[i] = plainArgument
		if isTransparent(p) {
			letters[i] = transparentArgument
		}
		if i < len(p.Meta) {
			letters[i] = metaLetter(p.Meta[i])
		}
	}
	return string(letters)
}

func metaLetter(specifier string) byte {
	switch _, isGoal := goals.ExtraArguments(specifier); {
	case specifier == ":":
		return qualifiedArgument
	case specifier == "//":
		return grammarArgument
	case isGoal:
		return goalArgument
	}
	return plainArgument
}

// storedBits tells what reading a predicate's clauses may find, leaving aside what the program asserts.
func (l *Linker) storedBits(p *program.Predicate) (bits CellBits) {
	if l.openToOutside(p) {
		bits = AnyArgument
	}
	for _, clause := range p.Clauses {
		if clause.Body != nil {
			bits |= HasRules
		}
		for i, arg := range clause.Head.Args {
			if len(clause.Variables) > 0 && !isGround(arg) {
				bits |= ArgumentBit(i)
			}
		}
	}
	return bits
}

// openToOutside reports whether code that the analysis does not see may add clauses to p.
func (l *Linker) openToOutside(p *program.Predicate) bool {
	if p.Multifile || p.Generated || p.Rewritten {
		return true
	}
	module := l.module(p.Module)
	return p.Dynamic && (p.Exported || p.Public || module.Library || module.Incomplete)
}
