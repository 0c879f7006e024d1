package syntax

import "golang.org/x/text/encoding/unicode"

// This file has what a tool needs that changes the layout of a text.

// AppendTokens appends the tokens and comments that start in a part of text, which starts between tokens.
// Unlike Tokens, it cuts them just as the reader does, and never doubts a quote.
func AppendTokens(tokens []Token, text string, part Span, options Options) []Token {
	l := lexer{Options: options, source: text, position: int(part.Start), dialect: &dialects[options.Dialect]}
	for l.position < int(part.End) {
		l.comments = l.comments[:0]
		l.scan()
		for _, comment := range l.comments {
			if comment.Start < part.End {
				tokens = append(tokens, Token{Kind: TokenComment, Span: comment})
			}
		}
		if l.token.Start >= part.End || l.token.kind == eofToken {
			break
		}
		tokens = append(tokens, l.token.exported())
	}
	return tokens
}

// Priorities returns a name's priorities as a prefix and as an infix operator, with 0 for none.
func (o *Options) Priorities(name string) (prefix, infix int) {
	d := o.table().lookup(name)
	return int(d.prefix.priority), int(d.infix.priority)
}

// CodeUnit tells how Decode takes data: as units of size bytes, in which an ASCII character is the byte at index low.
func CodeUnit(data []byte) (size, low int) {
	switch order, isUTF16 := utf16Order(data); {
	case !isUTF16:
		return 1, 0
	case order == unicode.BigEndian:
		return 2, 1
	}
	return 2, 0
}
