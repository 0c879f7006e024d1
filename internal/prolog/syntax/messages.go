package syntax

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
)

const missingStop = "this clause does not end with a full stop"

// LoadConstraints ends the message about an unknown operator that looks like a constraint.
const LoadConstraints = "load the library that declares it, such as clpfd"

// typographicQuotes come with code that is copied from slides and word processors.
const typographicQuotes = "‘’“”´"

func (e *Error) Error() string { return e.Message }

// excerpt shortens the user's text to what fits in a message of one line.
func excerpt(text string) string {
	const longest = 30
	count := 0
	for i, r := range text {
		if count++; count > longest || unicode.IsControl(r) {
			return text[:i] + "…"
		}
	}
	return text
}

func (p *parser) written(s Span) string { return excerpt(p.source[s.Start:s.End]) }

func (p *parser) fail(at Span, format string, args ...any) operand {
	p.failure.Span, p.failure.Message = at, fmt.Sprintf(format, args...)
	return operand{}
}

// failAtToken blames the current token, for its own fault if it has one.
func (p *parser) failAtToken(format string, args ...any) operand {
	switch p.token.kind {
	case badToken, unclosedToken:
		p.failure.Limit = p.token.text == tooManyDigits
		return p.fail(p.fault, "%s", p.token.text)
	case eofToken:
		return p.fail(p.lastCharacter(p.previousEnd), format, args...)
	}
	return p.fail(p.token.Span, format, args...)
}

// lastCharacter returns the span of the character that ends at end.
func (p *parser) lastCharacter(end int32) Span {
	start := max(end-1, 0)
	for start > 0 && p.source[start]&0xC0 == 0x80 {
		start--
	}
	return Span{start, end}
}

func (p *parser) tooDeep(at Span) operand {
	p.failure.Limit = true
	return p.fail(at, "this term is nested deeper than the limit of %d levels", MaxNesting)
}

func (p *parser) chainTooLong(at Span) operand {
	p.failure.Limit = true
	return p.fail(at, "this chain of operators is nested deeper than the limit of %d levels", MaxChain)
}

func (p *parser) clash(op *waitingOperator, other string) operand {
	if op.flags&Prefix != 0 {
		return p.fail(op.Span, "operator priority clash: after %s, put %s and its operand in parentheses", excerpt(other), excerpt(op.name))
	}
	if op.priority == maxPriority && op.name == other {
		return p.fail(op.Span, "a second %s in one clause; is a full stop missing before it?", excerpt(other))
	}
	if op.name == "=>" && other == ":-" {
		return p.fail(op.Span, "operator priority clash between :- and =>; did you mean >=, or -> for if-then?")
	}
	return p.fail(op.Span, "operator priority clash between %s and %s; add parentheses", excerpt(other), excerpt(op.name))
}

func (p *parser) leftClash(op *waitingOperator) operand {
	if op.left.priority == bareOperatorPriority {
		return p.bareOperator(op.left)
	}
	return p.clash(op, op.left.term.Name)
}

func (p *parser) bareOperator(atom operand) operand {
	return p.fail(atom.Span, "%s is an operator, so it needs parentheses here", p.written(atom.Span))
}

// unclosedBracket blames the bracket at an offset.
func (p *parser) unclosedBracket(at int32) operand {
	return p.fail(Span{at, at + 1}, "this %c is never closed with %c", p.source[at], closingBracket(p.source[at]))
}

func closingBracket(opening byte) byte { return ")]}"[strings.IndexByte("([{", opening)] }

// expectedTerm explains a token that stands where a term must start.
func (p *parser) expectedTerm() operand {
	switch before := p.lastCharacter(p.previousEnd); {
	case p.token.kind == eofToken:
		return p.failAtToken("the text ends where a term is expected")
	case p.token.kind == endToken && p.written(before) == ",":
		return p.fail(before, "expected a term between this comma and the full stop")
	case p.token.kind == closeListToken && p.written(before) == ",", p.token.kind == closeToken && p.written(before) == ",":
		return p.fail(before, "expected a term after this comma; remove it if nothing is to follow")
	case p.token.kind == endToken:
		return p.failAtToken("expected a term before the full stop")
	}
	return p.failAtToken("expected a term before %s", p.written(p.token.Span))
}

// expectedOperator explains a token that cannot follow the term before it.
func (p *parser) expectedOperator() operand {
	t, text := &p.token, p.written(p.token.Span)
	if before := p.lastCharacter(p.previousEnd); !t.spaced && strings.ContainsAny(p.written(before), typographicQuotes) {
		return p.fail(before, "write plain quotes, ' or \", in place of %s", p.written(before))
	}
	var opening byte
	if len(p.brackets) > 0 {
		opening = p.source[p.brackets[len(p.brackets)-1]]
	}
	switch t.kind {
	case endToken, eofToken:
		if opening != 0 {
			return p.unclosedBracket(p.brackets[len(p.brackets)-1])
		}
		return p.failAtToken(missingStop)
	case closeToken, closeListToken, closeCurlyToken:
		if opening != 0 {
			return p.failAtToken("expected %c before this %s, to close the %c", closingBracket(opening), text, opening)
		}
		return p.failAtToken("this %s has no opening bracket", text)
	case commaToken, barToken:
		if opening == '[' {
			return p.failAtToken("a list has only one term after its |; expected ]")
		}
		return p.failAtToken("%s is not an operator in this dialect", text)
	case openToken:
		if kind, _ := classAt(p.source, int(p.lastCharacter(p.previousEnd).Start)); kind >= smallLetter {
			if t.spaced {
				return p.failAtToken("expected a comma or an operator before this (, or no space between it and a name")
			}
			return p.failAtToken("only an atom can take arguments; start a name with a small letter, or use call/N to call a variable")
		}
	case nameToken:
		if kind, _ := classAt(p.source, int(t.Start)); kind == graphicChar && !p.operators.IsOperator(t.text) {
			return p.unknownOperator(text)
		}
	}
	return p.failAtToken("expected a comma or an operator before %s%s", text, p.likelyIntent())
}

// foreignWords gives Prolog's way to say the keywords of other languages.
var foreignWords = map[string]string{
	"if": "write ( If -> Then ; Else )", "then": "write ( If -> Then ; Else )", "else": "write ( If -> Then ; Else )",
	"not": `negation is \+`, "and": `"and" is a comma`, "or": `"or" is a semicolon`,
}

// likelyIntent ends the message about two terms side by side, if they show a habit from another language.
func (p *parser) likelyIntent() string {
	t, before := &p.token, p.source[:p.previousEnd]
	word := before[len(strings.TrimRightFunc(before, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })):]
	switch advice := cmp.Or(foreignWords[p.written(t.Span)], foreignWords[word]); {
	case strings.HasPrefix(p.source[t.Start:], "!="):
		return `; for != write \=, \== or =\=`
	case advice != "":
		return "; " + advice
	case t.isNumber() && !t.spaced && strings.HasSuffix(before, "."):
		return "; a number needs a digit before its point"
	case t.kind == nameToken && !t.spaced && word != "" && unicode.IsDigit(rune(word[0])):
		return "; a name that starts with a digit needs quotes"
	}
	return ""
}

// lookalikes gives Prolog's spelling of operators from other languages.
var lookalikes = map[string]string{"<=": "=<", "=>": ">=", "<>": `\=`, "/=": `\=`, "&&": "a comma"}

func (p *parser) unknownOperator(text string) operand {
	if right, ok := lookalikes[text]; ok {
		return p.failAtToken("%s is not an operator here; did you mean %s?", text, right)
	}
	if text == "." {
		return p.failAtToken("a full stop must be followed by a space or a new line")
	}
	if text[0] == '#' && p.Options.Dialect != ISO && strings.ContainsAny(text, "=<>") {
		return p.failAtToken("%s is not an operator here; "+LoadConstraints, text)
	}
	return p.failAtToken("%s is not an operator here", text)
}
