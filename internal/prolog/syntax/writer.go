package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// QuoteAtom returns an atom's Name as it must be written, in quotes only if it needs them.
func QuoteAtom(name string) string {
	if name == EmptyList || name == "{}" {
		return name
	}
	kind, size := classAt(name, 0)
	switch {
	case kind == smallLetter && nameEnd(name, 0) == len(name), kind == soloChar && size == len(name):
		return name
	case kind == graphicChar && name != "." && !strings.HasPrefix(name, "/*"):
		l := lexer{source: name}
		if l.graphicToken(0); l.position == len(name) {
			return name
		}
	}
	return quote(PlainName(name), '\'')
}

func quote(text string, mark rune) string {
	var out strings.Builder
	out.WriteRune(mark)
	for _, r := range text {
		if r == mark || r == '\\' || '\a' <= r && r <= '\r' {
			out.WriteByte('\\')
			out.WriteByte(escapeLetters[strings.IndexRune(escapeCharacters, r)])
		} else if unicode.IsPrint(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\x%X\`, r)
		}
	}
	out.WriteRune(mark)
	return out.String()
}

// Style says how to write a term. The zero value writes all of it, with SWI-Prolog's operators.
type Style struct {
	Operators *Operators
	// Canonical writes operators as ordinary compounds.
	Canonical bool
	// Limit, if not 0, is the number of bytes after which the rest becomes "…".
	Limit int
	// Variable, if not nil, names each variable.
	Variable func(*Term) string
}

// String writes t in the zero Style.
func (t *Term) String() string { return Style{}.Write(t) }

// Write returns t as text that reads back as t.
func (s Style) Write(t *Term) string {
	if s.Operators == nil {
		s.Operators = dialects[SWI].operators
	}
	w := writer{Style: s}
	w.term(t, maxPriority, false)
	if !w.full() {
		return string(w.out)
	}
	end := s.Limit
	for end > 0 && !utf8.RuneStart(w.out[end]) {
		end--
	}
	return string(w.out[:end]) + "…"
}

type writer struct {
	Style
	out []byte
}

func (w *writer) full() bool { return w.Limit > 0 && len(w.out) > w.Limit }

// token writes text, after a space if it would otherwise join what precedes it.
func (w *writer) token(text string) {
	if _, size := utf8.DecodeLastRune(w.out); size > 0 {
		last := w.out[len(w.out)-size:]
		before, _ := classAt(string(last), 0)
		after, _ := classAt(text, 0)
		if before >= smallLetter && after >= smallLetter || before == graphicChar && after == graphicChar {
			w.out = append(w.out, ' ')
		}
	}
	w.raw(text)
}

func (w *writer) raw(text string) { w.out = append(w.out, text...) }

// term loops over last arguments, and keeps the brackets that it must close afterwards.
func (w *writer) term(t *Term, limit int16, isOperand bool) {
	var closing []byte
	for t != nil && !w.full() {
		op, position := w.operatorOf(t)
		if op.priority > limit || isOperand && t.Kind == Atom && w.Operators.IsOperator(t.Name) {
			w.raw("(")
			closing = append(closing, ')')
		}
		if position != 0 {
			if t = w.operation(t, op, position); t != nil {
				limit, isOperand = w.rightLimit(t, op), true
			}
			continue
		}
		var bracket byte
		if t, limit, bracket = w.plain(t); bracket != 0 {
			closing = append(closing, bracket)
		}
		isOperand = limit == maxPriority
	}
	for i := len(closing) - 1; i >= 0; i-- {
		w.out = append(w.out, closing[i])
	}
}

func (w *writer) operatorOf(t *Term) (operator, Flags) {
	if t.Kind != Compound || w.Canonical {
		return operator{}, 0
	}
	d := w.Operators.lookup(t.Name)
	switch {
	case t.Is(DotCall, 2):
		if dotCallReadsBack(t) && d.infix.priority > 0 {
			return d.infix, Infix
		}
	case !d.any() || QuoteAtom(t.Name) != t.Name && t.Name != "," && t.Name != "|" || t.Name == EmptyList || t.Name == "{}":
	case len(t.Args) == 2 && d.infix.priority > 0:
		return d.infix, Infix
	case len(t.Args) == 1 && d.prefix.priority > 0:
		if kind := t.Args[0].Kind; t.Name != "-" || kind < Integer || kind > Float {
			return d.prefix, Prefix
		}
	case len(t.Args) == 1 && d.postfix.priority > 0:
		return d.postfix, Postfix
	}
	return operator{}, 0
}

// dotCallReadsBack reports whether the dot would not join its operands into one token or end the clause.
func dotCallReadsBack(t *Term) bool {
	left, right := t.Args[0], t.Args[1]
	kind, _ := classAt(right.Name, 0)
	return (left.Kind == Variable || left.Name == Dict || left.Is(DotCall, 2)) &&
		(right.Kind == Variable || right.Callable() && kind == smallLetter && !right.Has(Operator))
}

// operation writes a term up to its right operand, and returns that.
func (w *writer) operation(t *Term, op operator, position Flags) *Term {
	if position != Prefix {
		w.leftOperand(t.Args[0], op)
	}
	right := t.Args[len(t.Args)-1]
	kind, _ := classAt(t.Name, 0)
	switch {
	case position == Postfix:
		w.raw(" " + t.Name)
		return nil
	case position == Prefix:
		if w.token(t.Name); kind != graphicChar || op.priority > argumentPriority || !w.startsPlainly(right) {
			w.raw(" ")
		}
	case t.Name == ",":
		w.raw(", ")
	case kind == graphicChar && op.priority <= tightPriority:
		w.token(t.Name)
	default:
		w.raw(" " + t.Name + " ")
	}
	return right
}

// tightPriority is the highest at which an infix operator has no spaces around it.
const tightPriority = 600

// leftOperand puts parentheses where the operand's own last operand could otherwise take in op.
func (w *writer) leftOperand(t *Term, op operator) {
	limit := op.left
	if inner, position := w.operatorOf(t); position != Postfix && inner.right >= op.priority {
		limit = op.priority - 1
	}
	w.term(t, limit, true)
}

// rightLimit asks for parentheses where the operand's own first operand could otherwise take in op.
func (w *writer) rightLimit(t *Term, op operator) int16 {
	if inner, position := w.operatorOf(t); position != Prefix && inner.left >= op.priority {
		return op.priority - 1
	}
	return op.right
}

// startsPlainly reports whether t can follow a prefix operator with no space between them.
func (w *writer) startsPlainly(t *Term) bool {
	_, position := w.operatorOf(t)
	return position == 0 && (t.Kind == Variable || t.Callable()) &&
		t.Name != "{}" && t.Name != QuasiQuotation && !w.Operators.IsOperator(t.Name)
}

// plain writes a term that has no operator, up to its last argument. It returns that, and the bracket to close.
func (w *writer) plain(t *Term) (last *Term, limit int16, closing byte) {
	switch {
	case t.Kind != Compound:
		w.token(w.leaf(t))
	case t.Is(ListCell, 2):
		for separator := "["; t.Is(ListCell, 2) && !w.full(); separator, t = ", ", t.Args[1] {
			w.raw(separator)
			w.term(t.Args[0], argumentPriority, false)
		}
		if t.Kind != Atom || t.Name != EmptyList {
			w.raw("|")
			return t, argumentPriority, ']'
		}
		w.raw("]")
	case t.Is("{}", 1):
		w.raw("{")
		return t.Args[0], maxPriority, '}'
	case t.Is(QuasiQuotation, 2):
		w.raw("{|")
		w.term(t.Args[0], argumentPriority, false)
		w.raw("||" + t.Args[1].Name + "|}")
	case t.Name == Dict && len(t.Args)%2 == 1:
		w.dict(t)
	default:
		w.token(QuoteAtom(t.Name))
		if w.raw("("); len(t.Args) == 0 {
			return nil, 0, ')'
		}
		for _, arg := range t.Args[:len(t.Args)-1] {
			w.term(arg, argumentPriority, false)
			w.raw(", ")
		}
		return t.Args[len(t.Args)-1], argumentPriority, ')'
	}
	return nil, 0, 0
}

func (w *writer) dict(t *Term) {
	tag := w.leaf(t.Args[0])
	if kind, _ := classAt(tag, 0); kind < smallLetter && tag[0] != '\'' {
		tag = quote(tag, '\'')
	}
	w.token(tag)
	w.raw("{")
	for i := 1; i < len(t.Args); i += 2 {
		if i > 1 {
			w.raw(", ")
		}
		w.token(w.leaf(t.Args[i+1]))
		w.token(":")
		w.term(t.Args[i], argumentPriority, false)
	}
	w.raw("}")
}

func (w *writer) leaf(t *Term) string {
	switch {
	case t.Kind == Variable && w.Variable != nil:
		return w.Variable(t)
	case t.Kind == Variable && t.Name == "":
		return fmt.Sprintf("_%d", t.Var)
	case t.Kind == Atom:
		return QuoteAtom(t.Name)
	case t.Kind == Text && t.Has(BackQuoted):
		return quote(t.Name, '`')
	case t.Kind == Text:
		return quote(t.Name, '"')
	}
	return t.Name
}
