package syntax

import (
	"cmp"
	"slices"
)

var leafKinds = [...]Kind{integerToken: Integer, rationalToken: Rational, floatToken: Float, textToken: Text}

// primary reads a term that does not start with a name.
func (p *parser) primary() operand {
	switch p.token.kind {
	case variableToken:
		variable := p.leaf(Variable, &p.token)
		variable.term.Var = p.variableNumber(p.token.text)
		p.advance()
		if p.token.kind == openCurlyToken && !p.token.spaced && p.has(extendedTerms) {
			return p.dict(variable)
		}
		if p.token.kind == openToken && !p.token.spaced && p.has(variableCalls) {
			return p.variableCall(variable)
		}
		return variable
	case integerToken, rationalToken, floatToken, textToken:
		constant := p.leaf(leafKinds[p.token.kind], &p.token)
		p.advance()
		return constant
	case openToken:
		return p.parenthesised()
	case openListToken:
		return p.list()
	case openCurlyToken:
		return p.curly()
	case openQuasiToken:
		return p.quasiQuotation()
	}
	return p.expectedTerm()
}

func (p *parser) leaf(kind Kind, t *token) operand {
	return operand{term: p.node(kind, t.text, t.Span, t.flags), Span: t.Span}
}

func (p *parser) negativeNumber(start int32) operand {
	number := p.primary()
	t := number.term
	t.Start, number.Start = start, start
	if t.Name != "0" {
		t.Name = "-" + t.Name
	}
	return number
}

// open passes an opening bracket.
func (p *parser) open() bool {
	p.brackets = append(p.brackets, p.token.Start)
	if p.prefixes+len(p.brackets) > MaxNesting {
		p.tooDeep(p.token.Span)
		return false
	}
	if len(p.brackets) == suspectNesting && !p.probed && !p.staysShallow() {
		p.tooDeep(p.token.Span)
		return false
	}
	p.advance()
	return true
}

// suspectNesting is the depth at which the parser looks ahead, once in a clause, before it recurses any further.
const suspectNesting = 1000

// staysShallow counts the brackets in the rest of the clause, which needs no stack. If they pass the limit, it
// stops at the one that does.
func (p *parser) staysShallow() bool {
	p.probed = true
	saved := p.lexer
	for depth := len(p.brackets); p.token.kind != endToken && p.token.kind != eofToken; {
		switch p.scan(); p.token.kind {
		case openToken, openListToken, openCurlyToken:
			if depth++; depth > MaxNesting {
				return false
			}
		case closeToken, closeListToken, closeCurlyToken:
			depth--
		}
	}
	saved.work = p.work + p.position - saved.position
	p.lexer = saved
	return true
}

// close passes the closing bracket that must come next, and returns the span of the pair.
func (p *parser) close(kind tokenKind) (whole Span, ok bool) {
	if p.token.kind != kind {
		p.expectedOperator()
		return Span{}, false
	}
	last := len(p.brackets) - 1
	whole, p.brackets = Span{p.brackets[last], p.token.End}, p.brackets[:last]
	p.advance()
	return whole, true
}

// item reads a term onto p.items.
func (p *parser) item(where place) bool {
	item := p.term(where)
	if item.term == nil {
		return false
	}
	p.items = append(p.items, item)
	return true
}

// sequence reads terms separated by commas onto p.items.
func (p *parser) sequence(where place) bool {
	for p.item(where) {
		if p.token.kind != commaToken {
			return true
		}
		p.advance()
	}
	return false
}

// collect makes a compound of p.items from base on.
func (p *parser) collect(name string, base int, whole Span, flags Flags) operand {
	items := p.items[base:]
	result := operand{term: p.node(Compound, name, whole, flags), Span: whole}
	args := p.arguments(len(items))
	for i := range items {
		args[i] = items[i].term
		result.depth = max(result.depth, items[i].depth+1)
	}
	result.term.Args, p.items = args, p.items[:base]
	return result
}

func (p *parser) compound(name *token) operand {
	base := len(p.items)
	if !p.open() {
		return operand{}
	}
	if empty := p.token.kind == closeToken && p.has(extendedTerms); !empty && !p.sequence(inArguments) {
		return operand{}
	}
	pair, ok := p.close(closeToken)
	if !ok {
		return operand{}
	}
	return p.collect(p.functorName(name.text, len(p.items)-base), base, Span{name.Start, pair.End}, name.flags)
}

func (p *parser) variableCall(closure operand) operand {
	base := len(p.items)
	if p.items = append(p.items, closure); !p.open() || !p.sequence(inArguments) {
		return operand{}
	}
	pair, ok := p.close(closeToken)
	if !ok {
		return operand{}
	}
	return p.collect("call", base, Span{closure.Start, pair.End}, Bracketed)
}

func (p *parser) parenthesised() operand {
	if !p.open() {
		return operand{}
	}
	inner := p.term(free)
	if inner.term == nil {
		return inner
	}
	pair, ok := p.close(closeToken)
	if !ok {
		return operand{}
	}
	inner.term.Flags |= Parenthesised
	return operand{term: inner.term, Span: pair, depth: inner.depth}
}

// emptyBrackets finishes [] or {}, which may be the name of a compound.
func (p *parser) emptyBrackets(text string) operand {
	pair, _ := p.close(p.token.kind)
	name := token{text: text, Span: pair}
	if p.token.kind == openToken && !p.token.spaced {
		return p.compound(&name)
	}
	return p.leaf(Atom, &name)
}

// list builds its cells as it goes, so that a long one needs no room besides them.
// Each cell after the first spans from its element to the closing bracket.
func (p *parser) list() operand {
	if !p.open() {
		return operand{}
	}
	if p.token.kind == closeListToken {
		return p.emptyBrackets(EmptyList)
	}
	var result operand
	tail := &result.term
	for {
		element := p.term(inList)
		if element.term == nil {
			return element
		}
		cell := p.node(Compound, ListCell, element.Span, Bracketed)
		cell.Args = p.arguments(2)
		cell.Args[0], *tail, tail = element.term, cell, &cell.Args[1]
		result.depth = max(result.depth, element.depth+1)
		if p.token.kind != commaToken {
			break
		}
		p.advance()
	}
	var rest operand
	if p.token.kind != barToken {
		rest.term = p.node(Atom, EmptyList, p.token.Span, Bracketed)
	} else {
		p.advance()
		if rest = p.term(inList); rest.term == nil {
			return rest
		}
	}
	pair, ok := p.close(closeListToken)
	if !ok {
		return operand{}
	}
	for cell := result.term; cell != nil; cell = cell.Args[1] {
		cell.End = pair.End
	}
	*tail = rest.term
	result.term.Span, result.Span, result.depth = pair, pair, max(result.depth, rest.depth)
	return result
}

func (p *parser) curly() operand {
	base := len(p.items)
	if !p.open() {
		return operand{}
	}
	if p.token.kind == closeCurlyToken {
		return p.emptyBrackets("{}")
	}
	if !p.item(free) {
		return operand{}
	}
	if inner := p.items[base]; inner.priority > maxPriority {
		return p.bareOperator(inner)
	}
	pair, ok := p.close(closeCurlyToken)
	if !ok {
		return operand{}
	}
	return p.collect("{}", base, pair, Bracketed)
}

func blockName(opening tokenKind) string {
	if opening == openListToken {
		return EmptyList
	}
	return "{}"
}

// blockOperation reads a[1] as []([1], a), where [] is a postfix operator, and likewise for {}.
func (p *parser) blockOperation(op *waitingOperator) operand {
	name := blockName(p.token.kind)
	block := p.primary()
	if block.term == nil {
		return block
	}
	p.items = append(p.items, block, op.left)
	result := p.collect(name, len(p.items)-2, Span{op.left.Start, block.End}, Bracketed)
	if result.priority = op.priority; result.depth > MaxChain {
		return p.chainTooLong(op.Span)
	}
	return result
}

func (p *parser) dict(tag operand) operand {
	if !p.open() {
		return operand{}
	}
	var pairs [][2]operand
	for more := p.token.kind != closeCurlyToken; more; {
		key := p.dictKey()
		if key.term == nil {
			return key
		}
		value := p.term(inArguments)
		if value.term == nil {
			return value
		}
		pairs = append(pairs, [2]operand{value, key})
		if more = p.token.kind == commaToken; more {
			p.advance()
		}
	}
	byKey := func(a, b [2]operand) int {
		return cmp.Or(cmp.Compare(a[1].term.Kind, b[1].term.Kind), cmp.Compare(a[1].term.Name, b[1].term.Name))
	}
	slices.SortStableFunc(pairs, byKey)
	base := len(p.items)
	p.items = append(p.items, tag)
	for i, pair := range pairs {
		if i > 0 && byKey(pairs[i-1], pair) == 0 {
			return p.fail(pair[1].Span, "the key %s occurs twice in this dict", excerpt(pair[1].term.Name))
		}
		p.items = append(p.items, pair[:]...)
	}
	whole, ok := p.close(closeCurlyToken)
	if !ok {
		return operand{}
	}
	return p.collect(Dict, base, Span{tag.Start, whole.End}, Bracketed)
}

// dictKey reads a key and the colon after it.
func (p *parser) dictKey() (key operand) {
	const message = "expected Key:Value, with an atom or integer as key, because a { right after a name starts a dict"
	switch first := p.token; first.kind {
	case nameToken:
		p.advance()
		if first.text == "-" && p.token.kind == integerToken && !p.token.spaced {
			key = p.negativeNumber(first.Start)
		} else {
			key = p.leaf(Atom, &first)
		}
	case integerToken, openListToken, openCurlyToken:
		if key = p.primary(); key.term == nil {
			return key
		} else if key.term.Kind == Compound {
			return p.fail(key.Span, message)
		}
	default:
		return p.failAtToken(message)
	}
	if p.token.kind != nameToken || p.token.text != ":" {
		return p.failAtToken(message)
	}
	p.advance()
	return key
}

func (p *parser) quasiQuotation() operand {
	base := len(p.items)
	if !p.open() || !p.item(inList) {
		return operand{}
	}
	if p.token.kind != quasiTextToken {
		return p.failAtToken("expected || after the syntax of this quasi-quotation")
	}
	text := token{text: normalNewlines(p.token.text), Span: Span{p.token.Start + 2, p.token.End - 2}, flags: AsString}
	p.items = append(p.items, p.leaf(Text, &text))
	whole, _ := p.close(quasiTextToken)
	p.functional = true
	return p.collect(QuasiQuotation, base, whole, Bracketed)
}
