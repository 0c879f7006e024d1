package syntax

import "strings"

// brokenClause is what has been seen so far of a clause that failed to read.
type brokenClause struct {
	first, previous token
	// reached is the offset at which the parser failed.
	reached int32
	// brackets holds the offsets of the brackets that are open.
	brackets []int32
	hasNeck  bool
}

func (c *brokenClause) add(t *token) {
	switch c.previous = *t; t.kind {
	case openToken, openListToken, openCurlyToken:
		if len(c.brackets) < MaxNesting {
			c.brackets = append(c.brackets, t.Start)
		}
	case closeToken, closeListToken, closeCurlyToken:
		c.brackets = c.brackets[:max(len(c.brackets)-1, 0)]
	case nameToken:
		c.hasNeck = c.hasNeck || t.text == ":-" || t.text == "-->" || t.text == "=>"
	}
}

// resume finds where the clause that starts with first and has just failed really ends, and goes there.
// That is its full stop, unless the layout shows that another clause starts before it. Then, or if a quote was left
// open, the parser stumbled only later, so the error moves to the cause.
func (p *parser) resume(first *token) Error {
	if p.isForeignComment(first) {
		p.seek(lineEnd(p.source, int(first.Start)))
		return Error{Span: first.Span, Message: "a comment starts with % in Prolog", Lost: Span{first.Start, int32(p.position)}}
	}
	broken := brokenClause{first: *first, reached: p.token.Start}
	if !p.failure.Limit && p.mayRescan() {
		p.seek(int(first.Start))
		p.scan()
	}
	p.skipClause(&broken)
	failure := p.failure
	failure.Lost = Span{first.Start, max(broken.previous.End, first.Start)}
	if first.kind == nameToken && !p.definitionsOf(first).any() {
		failure.Name = first.text
	}
	if head := failure.Head; head != nil && (!head.Callable() || head.End > failure.Lost.End) {
		failure.Head, failure.Neck = nil, ""
	}
	return failure
}

func (p *parser) skipClause(c *brokenClause) {
	for t := &p.token; t.kind != eofToken; p.scan() {
		if c.previous.End > 0 && p.startsClause(c) {
			if t.Start <= c.reached && c.previous.kind != unclosedToken {
				p.blameUnfinished(c)
			}
			p.seek(int(c.previous.End))
			return
		}
		if p.cutRunawayQuote() && t.Start <= c.reached {
			p.fail(p.fault, "%s", t.text)
			c.reached = -1
		}
		c.add(t)
		if t.kind == unclosedToken && strings.HasPrefix(p.source[t.Start:], "/*") {
			p.skipProse()
			c.previous.End = int32(p.position)
			return
		}
		if t.kind == endToken || t.kind == unclosedToken && p.endsInStop(t.Span) {
			return
		}
	}
}

// isForeignComment reports whether a clause starts as a comment does in other languages.
func (p *parser) isForeignComment(first *token) bool {
	return first.kind == nameToken && first.flags == 0 &&
		(strings.HasPrefix(first.text, "//") || strings.Trim(first.text, "#") == "" && !p.operators.IsOperator(first.text))
}

func (p *parser) blameUnfinished(c *brokenClause) {
	switch last := &c.previous; {
	case len(c.brackets) > 0:
		p.unclosedBracket(c.brackets[len(c.brackets)-1])
	case last.kind == commaToken:
		p.fail(last.Span, "this clause ends with a comma instead of a full stop")
	case last.kind == nameToken && p.definitionsOf(last).infix.priority == maxPriority:
		p.fail(last.Span, "this clause has nothing after its %s", p.written(last.Span))
	default:
		p.fail(p.lastCharacter(last.End), missingStop)
	}
}

func (l *lexer) endsInStop(s Span) bool {
	return strings.HasSuffix(strings.TrimRight(l.source[s.Start:s.End], " \t"), ".")
}

// startsClause reports whether the current token looks like the start of a clause, though no full stop precedes it.
func (p *parser) startsClause(c *brokenClause) bool {
	t, first, previous := p.token, &c.first, &c.previous
	if t.kind != nameToken || !t.spaced || !p.mayRescan() {
		return false
	}
	gap := p.source[previous.End:t.Start]
	lineBreak := strings.LastIndexAny(gap, "\n\r")
	if lineBreak < 0 || len(gap)-lineBreak-1 > p.indentation(first.Start) {
		return false
	}
	directive := t.text == ":-" || t.text == "?-"
	if kind, _ := classAt(p.source, int(t.Start)); !directive && kind != smallLetter && t.flags&Quoted == 0 {
		return false
	}
	continues := previous.kind == commaToken || previous.kind == barToken ||
		openToken <= previous.kind && previous.kind <= openQuasiToken || p.definitionsOf(previous).any()
	if directive {
		// A neck at the start of a line belongs to the head above it.
		return (c.hasNeck || continues || len(c.brackets) > 0 || hasBlankLine(gap)) && p.trial(int(t.Start)) != nil
	}
	if p.definitionsOf(&t).infix.priority > 0 && p.at(int(t.End)) != '(' {
		return false
	}
	apart := hasBlankLine(gap) || t.text == first.text
	if t.Start >= c.reached && apart {
		return true
	}
	clause := p.trial(int(t.Start))
	if clause == nil {
		return false
	}
	if len(clause.Args) == 2 && clause.Has(Infix) && p.operators.lookup(clause.Name).infix.priority == maxPriority {
		return true
	}
	// What closes none of a head's brackets is not one of its arguments.
	apart = apart || !c.hasNeck && len(c.brackets) > 0 && clause.Kind == Compound
	return (apart || !continues) && !clause.Is(",", 2)
}

// indentation counts the spaces and tabs between the start of a line and offset; it is 0 if there is more between them.
func (l *lexer) indentation(offset int32) int {
	const deepest = 80
	for i := int(offset); int(offset)-i < deepest; i-- {
		if i == 0 || isNewline(l.source[i-1]) {
			return int(offset) - i
		}
		if l.source[i-1] != ' ' && l.source[i-1] != '\t' {
			break
		}
	}
	return 0
}

func hasBlankLine(gap string) bool {
	return strings.Count(gap, "\n") > 1 || strings.Count(gap, "\r") > 1
}

// trial reads a clause from an offset, without moving. It returns nil if there is none.
func (p *parser) trial(offset int) *Term {
	attempt := parser{lexer: lexer{Options: p.Options, source: p.source, position: offset, work: p.work}}
	attempt.begin()
	clause := attempt.clause()
	p.work = attempt.work + attempt.position - offset
	return clause
}

// skipProse passes what an unclosed comment was meant to hold: everything up to a line that starts a clause.
func (p *parser) skipProse() {
	for p.position < len(p.source) {
		start := p.afterNewline(p.position)
		if c := p.at(start); (asciiClasses[c] == smallLetter || c == ':') && p.mayRescan() {
			if clause := p.trial(start); clause != nil && clause.Kind == Compound {
				return
			}
		}
		p.position = lineEnd(p.source, start)
	}
}

// cutRunawayQuote ends the current token at the end of its line, if it is quoted text that seems to have taken
// the opening quote of a later text for its closing one.
func (l *lexer) cutRunawayQuote() bool {
	t := &l.token
	if t.flags&(Quoted|DoubleQuoted|BackQuoted) == 0 || !l.mayRescan() {
		return false
	}
	text := l.source[t.Start:t.End]
	firstLine := text[:lineEnd(text, 0)]
	if len(firstLine) == len(text) || strings.HasSuffix(firstLine, `\`) || strings.HasSuffix(firstLine, `\c`) {
		return false
	}
	after, _ := classAt(l.source, int(t.End))
	follows := l.at(int(t.End))
	closesWell := after == layoutChar || strings.IndexByte(",)]}|.", follows) >= 0
	lastLine := text[strings.LastIndexAny(text, "\n\r")+1 : len(text)-1]
	opensWell := strings.ContainsAny(lastLine[max(len(lastLine)-1, 0):], "([") ||
		strings.HasSuffix(lastLine, ", ") || strings.HasSuffix(lastLine, "= ")
	if closesWell && !opensWell && !strings.HasSuffix(firstLine, ").") && !strings.HasSuffix(firstLine, "),") {
		return false
	}
	l.unclosed(int(t.End), unclosedQuoteMessage(text[0]))
	return true
}
