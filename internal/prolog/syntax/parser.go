package syntax

import (
	"slices"
	"strconv"
)

// parser builds one term at a time. Operators wait on a stack, so only brackets make it recurse.
// A method that fails records why in failure, and returns an operand with no term.
type parser struct {
	lexer
	builder
	operators *Operators
	// previousEnd is where the token before the current one ends.
	previousEnd int32
	waiting     []waitingOperator
	// items holds the arguments and elements of the terms that are open.
	items []operand
	// brackets holds the offsets of the brackets that are open.
	brackets []int32
	// prefixes counts the prefix operators that wait.
	prefixes int
	// probed is set once the depth of the clause has been counted.
	probed  bool
	failure Error
}

// operand is a term with what its context needs to know of it.
type operand struct {
	term *Term
	// Span includes parentheses.
	Span
	// depth is how deep a walk recurses that loops over last arguments.
	depth    int32
	priority int16
}

// waitingOperator is a prefix or infix operator whose right operand is still being read.
type waitingOperator struct {
	name string
	left operand
	Span
	operator
	flags Flags
}

// place is where a term stands, which decides what ends it.
type place uint8

const (
	free place = iota
	inArguments
	inList
)

// bareOperatorPriority is the standard's priority for an atom that is an operator.
const bareOperatorPriority = maxPriority + 1

var comma = operator{commaPriority, commaPriority - 1, commaPriority}

// begin prepares for a new term, under the options as they now are, and reads its first token.
func (p *parser) begin() {
	p.dialect, p.operators = &dialects[p.Options.Dialect], p.Options.table()
	p.waiting, p.items, p.brackets = p.waiting[:0], p.items[:0], p.brackets[:0]
	p.prefixes, p.failure, p.inQuasi, p.probed = 0, Error{}, false, false
	p.beginClause()
	p.advance()
}

func (p *parser) advance() {
	p.previousEnd = int32(p.position)
	p.scan()
}

// peek returns the token after the current one, and the byte after that.
func (p *parser) peek() (token, byte) {
	saved := p.lexer
	p.scan()
	next, after := p.token, p.at(p.position)
	saved.work = p.work
	p.lexer = saved
	return next, after
}

// definitionsOf returns what a token means as an operator.
func (p *parser) definitionsOf(t *token) definitions {
	if t.kind != nameToken {
		return definitions{}
	}
	if t.flags&Quoted != 0 && p.has(quotesHideOperators) && t.text != "," && t.text != "|" {
		// SWI-Prolog forgets the quotes of a name that a bracket follows, or that needs them.
		if after := p.at(int(t.End)); after != '(' && after != '{' && (!p.operators.IsOperator(t.text) || QuoteAtom(t.text) == t.text) {
			return definitions{}
		}
	}
	return p.operators.lookup(t.text)
}

// term reads operands and operators up to the first token that cannot continue them.
func (p *parser) term(where place) operand {
	base := len(p.waiting)
	limit := int16(maxPriority)
	if where != free && !p.has(looseArguments) {
		limit = argumentPriority
	}
operands:
	for {
		current := p.operand(base, limit)
		for current.term != nil {
			op, position := p.nextOperator(where)
			if position == 0 {
				return p.reduce(base, current, operator{bareOperatorPriority, bareOperatorPriority, 0})
			}
			if current = p.reduce(base, current, op); current.term == nil {
				break
			}
			if op.priority == maxPriority && len(p.waiting) == 0 && len(p.brackets) == 0 {
				p.failure.Head, p.failure.Neck = current.term, p.token.text
			}
			next := waitingOperator{p.token.text, current, p.token.Span, op, position | p.token.flags}
			if current.priority > op.left {
				return p.leftClash(&next)
			}
			if !p.fits(base, limit, &next) {
				return operand{}
			}
			if p.token.kind == openListToken || p.token.kind == openCurlyToken {
				current = p.blockOperation(&next)
				continue
			}
			p.advance()
			if position == Infix {
				if len(p.waiting) >= MaxChain {
					return p.chainTooLong(next.Span)
				}
				p.wait(&next)
				continue operands
			}
			current = p.apply(&next, operand{})
		}
		return operand{}
	}
}

// wait doubles the stack when it is full, where append would copy a long one many times over.
func (p *parser) wait(op *waitingOperator) {
	if len(p.waiting) == cap(p.waiting) {
		p.waiting = slices.Grow(p.waiting, len(p.waiting))
	}
	p.waiting = append(p.waiting, *op)
}

// nextOperator returns the current token as an Infix or Postfix operator, or position 0 if it is neither.
func (p *parser) nextOperator(where place) (op operator, position Flags) {
	var d definitions
	switch p.token.kind {
	case commaToken:
		if where == free {
			return comma, Infix
		}
	case barToken:
		if where != inList {
			d = p.operators.lookup("|")
		}
	case nameToken:
		d = p.definitionsOf(&p.token)
		if d.infix.priority > 0 && d.postfix.priority > 0 {
			if next, after := p.peek(); !p.startsOperand(&next, after) {
				return d.postfix, Postfix
			}
		}
	case openListToken, openCurlyToken:
		if p.has(extendedTerms) {
			d.postfix = p.operators.lookup(blockName(p.token.kind)).postfix
		}
	}
	switch {
	case d.infix.priority > 0:
		return d.infix, Infix
	case d.postfix.priority > 0:
		return d.postfix, Postfix
	}
	return operator{}, 0
}

// startsOperand reports whether t, with the byte after it, is better taken as the start of a term than as an operator.
func (p *parser) startsOperand(t *token, after byte) bool {
	if t.kind != nameToken || after == '(' || after == '{' && p.has(extendedTerms) {
		return t.kind < closeToken
	}
	d := p.definitionsOf(t)
	return d.prefix.priority > 0 || !d.any()
}

// operand reads prefix operators, which it leaves waiting, and the term after them.
func (p *parser) operand(base int, limit int16) operand {
	for p.token.kind == nameToken {
		name := p.token
		p.advance()
		if next := &p.token; !next.spaced && next.kind == openToken {
			return p.compound(&name)
		} else if !next.spaced && next.kind == openCurlyToken && p.has(extendedTerms) && p.isDictTag(&name) {
			return p.dict(p.leaf(Atom, &name))
		} else if next.isNumber() && name.text == "-" && (!p.has(tightMinus) || !next.spaced && name.flags == 0) {
			return p.negativeNumber(name.Start)
		}
		d := p.definitionsOf(&name)
		if d.prefix.priority == 0 || !p.operandFollows(d.prefix) {
			atom := p.leaf(Atom, &name)
			if d.any() && !p.has(looseOperands) && !(name.text == "|" && p.has(bareBar)) {
				atom.priority = bareOperatorPriority
			}
			return atom
		}
		prefix := waitingOperator{name: name.text, Span: name.Span, operator: d.prefix, flags: Prefix | name.flags}
		if !p.fits(base, limit, &prefix) {
			return operand{}
		}
		if p.prefixes++; p.prefixes+len(p.brackets) > MaxNesting {
			return p.tooDeep(name.Span)
		}
		p.wait(&prefix)
	}
	return p.primary()
}

// isDictTag reports whether the name before a { is a dict's tag. A prefix operator is one only if a dict follows.
func (p *parser) isDictTag(name *token) bool {
	if p.definitionsOf(name).prefix.priority == 0 {
		return true
	}
	next, after := p.peek()
	return next.kind == closeCurlyToken || after == ':'
}

// operandFollows reports whether the prefix operator just read has an operand, or is an atom as in `- = X`.
func (p *parser) operandFollows(prefix operator) bool {
	if p.startsOperand(&p.token, p.at(p.position)) {
		return true
	}
	if p.token.kind != nameToken {
		return false
	}
	if d := p.definitionsOf(&p.token); max(d.infix.left, d.postfix.left) > prefix.right {
		return false
	}
	// In `dynamic mod/2` the second operator is the operand; in `dynamic/1` it is not.
	next, _ := p.peek()
	d := p.definitionsOf(&next)
	return next.kind >= closeToken || d.infix.priority|d.postfix.priority != 0
}

// fits checks that an operator may stand in the right operand of the one that waits before it.
func (p *parser) fits(base int, limit int16, op *waitingOperator) bool {
	if len(p.waiting) > base {
		if outer := &p.waiting[len(p.waiting)-1]; op.priority > outer.right {
			p.clash(op, outer.name)
			return false
		}
	} else if op.priority > limit {
		p.fail(op.Span, "a term with the operator %s needs parentheses to be an argument or a list element", excerpt(op.name))
		return false
	}
	return true
}

// reduce gives right to the waiting operators that bind tighter than next.
func (p *parser) reduce(base int, right operand, next operator) operand {
	for len(p.waiting) > base && right.term != nil {
		top := &p.waiting[len(p.waiting)-1]
		if top.priority > next.left || next.priority <= top.right && !p.has(leftFirst) {
			break
		}
		if right.priority > top.right {
			return p.bareOperator(right)
		}
		if top.flags&Prefix != 0 {
			p.prefixes--
		}
		right = p.apply(top, right)
		p.waiting = p.waiting[:len(p.waiting)-1]
	}
	return right
}

// apply builds the term of an operator. A postfix one has no right operand.
func (p *parser) apply(op *waitingOperator, right operand) operand {
	result := operand{Span: Span{op.left.Start, right.End}, depth: right.depth, priority: op.priority}
	var args []*Term
	switch op.flags & Operator {
	case Infix:
		args = p.arguments(2)
		args[0], args[1] = op.left.term, right.term
		result.depth = max(op.left.depth+1, right.depth)
	case Prefix:
		args = p.arguments(1)
		args[0], result.Start = right.term, op.Start
	default:
		args = p.arguments(1)
		args[0], result.End, result.depth = op.left.term, op.End, op.left.depth+1
	}
	if result.depth > MaxChain {
		return p.chainTooLong(op.Span)
	}
	if op.name == doubleBar && op.flags == Infix && op.left.term.Kind == Text {
		result.term = p.partialList(op.left.term, right.term, result.Span)
		return result
	}
	result.term = p.node(Compound, p.functorName(op.name, len(args)), result.Span, op.flags)
	result.term.Args, result.term.nameStart = args, op.Start
	return result
}

const doubleBar = "||"

// partialList builds the cells of "text"||tail. Each spans the whole, and each element the text.
func (p *parser) partialList(text, tail *Term, whole Span) *Term {
	characters := []rune(text.Name)
	for _, r := range slices.Backward(characters) {
		element := p.node(Integer, strconv.Itoa(int(r)), text.Span, MadeUp)
		if text.Has(AsChars) {
			element.Kind, element.Name = Atom, userName(string(r))
		}
		cell := p.node(Compound, ListCell, whole, Bracketed|MadeUp)
		cell.Args = p.arguments(2)
		cell.Args[0], cell.Args[1], tail = element, tail, cell
	}
	return tail
}

// functorName gives list cells one name in every dialect, and notes dot calls.
func (p *parser) functorName(name string, arity int) string {
	if arity == 2 && name == DotCall {
		if !p.has(extendedTerms) {
			return ListCell
		}
		p.functional = true
	}
	return name
}
