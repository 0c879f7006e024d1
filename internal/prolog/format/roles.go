package format

import (
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// A role is what a token means for the layout.
type role uint8

const (
	operand role = iota
	prefix
	infix
	// A separator is a comma, or the bar of a list.
	separator
	// A branch is one of the operators of a disjunction or an if-then-else.
	branch
	// A neck is an operator such as :- or -->, between a head and a body.
	neck
	opener
	closer
	fullStop
	comment
)

// A bracket is a kind of nesting.
type bracket uint8

const (
	noBracket bracket = iota
	parentheses
	braces
	// The brackets from here on hold data, which has no branches.
	arguments
	list
)

// neckPriority is the least priority of a neck. That of `dynamic` and its kin is the same.
const neckPriority = 1150

// A part is a token with its role.
type part struct {
	syntax.Span
	role role
	// bracket is the kind that an opener opens.
	bracket bracket
	// attached is set for an opener that goes with the name before it.
	attached bool
	// startsLine is set for the first token in a line, and endsLine for the last one but for comments.
	startsLine, endsLine bool
	// inColumn is set for an opener if one of its branches starts a line.
	inColumn bool
	priority int16
}

// parts finds the roles by the tokens alone, so that it can go through a clause that is not finished.
func parts(all []part, text string, tokens []syntax.Token, options *syntax.Options) []part {
	var open []int
	lastCode, afterOperand := -1, false
	for i, t := range tokens {
		p := part{Span: t.Span, endsLine: true}
		if i > 0 {
			p.startsLine = lastBreak(text[tokens[i-1].End:t.Start]) >= 0
		}
		inside := noBracket
		if len(open) > 0 {
			inside = all[open[len(open)-1]].bracket
		}
		p.classify(text, &t, inside, afterOperand, options)
		if p.role != comment {
			if lastCode >= 0 {
				all[lastCode].endsLine = lastBreak(text[all[lastCode].End:t.Start]) >= 0
			}
			lastCode, afterOperand = i, p.role == operand || p.role == closer
		}
		switch {
		case p.role == opener:
			if p.attached = i > 0 && all[i-1].End == t.Start && all[i-1].role == operand; p.attached && t.Name != "[" {
				p.bracket = arguments
			}
			open = append(open, i)
		case p.role == closer && len(open) > 0:
			open = open[:len(open)-1]
		case p.role == branch && p.startsLine && len(open) > 0:
			all[open[len(open)-1]].inColumn = true
		}
		all = append(all, p)
	}
	return all
}

func (p *part) classify(text string, t *syntax.Token, inside bracket, afterOperand bool, options *syntax.Options) {
	switch t.Kind {
	case syntax.TokenComment:
		p.role = comment
	case syntax.TokenEnd:
		p.role = fullStop
	case syntax.TokenText:
		// The text of a quasi-quotation includes its closing bracket.
		if text[t.Start] == '|' {
			p.role = closer
		}
	case syntax.TokenPunctuation:
		p.punctuation(t.Name, inside)
	case syntax.TokenName:
		asPrefix, asInfix := options.Priorities(t.Name)
		switch isFunctor := strings.HasPrefix(text[t.End:], "("); {
		case inside < arguments && isBranch(t) && (afterOperand || !isFunctor):
			p.role = branch
		case afterOperand && asInfix >= neckPriority && inside < arguments:
			p.role = neck
		case afterOperand && asInfix > 0:
			p.role, p.priority = infix, int16(asInfix)
		case !afterOperand && asPrefix > 0 && !isFunctor && t.Flags == 0:
			p.role, p.priority = prefix, int16(asPrefix)
		}
	}
}

func isBranch(t *syntax.Token) bool {
	return t.Flags == 0 && (t.Name == ";" || t.Name == "->" || t.Name == "*->")
}

func (p *part) punctuation(mark string, inside bracket) {
	switch mark {
	case "(":
		p.role, p.bracket = opener, parentheses
	case "{":
		p.role, p.bracket = opener, braces
	case "[", "{|":
		p.role, p.bracket = opener, list
	case ",":
		p.role = separator
	case "|":
		if p.role = branch; inside >= arguments {
			p.role = separator
		}
	default:
		p.role = closer
	}
}
