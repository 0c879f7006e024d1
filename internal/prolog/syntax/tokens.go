package syntax

import "iter"

// TokenKind tells what sort of token a Token is.
type TokenKind uint8

// The kinds of token.
const (
	// TokenName is an atom or functor name, quoted or not, operator or not.
	TokenName TokenKind = iota
	TokenVariable
	TokenNumber
	// TokenText is double- or back-quoted text, or the text of a quasi-quotation with its || and |}.
	TokenText
	// TokenPunctuation is a bracket, a comma or a bar.
	TokenPunctuation
	// TokenEnd is the full stop of a sentence.
	TokenEnd
	TokenComment
	// TokenInvalid is text that is no token. A quote or comment that is never closed stops at the end of its line.
	TokenInvalid
)

// Token is one token or comment.
type Token struct {
	Kind TokenKind
	Span
	// Name is what Term.Name would be, or the punctuation itself. It is empty for comments and invalid tokens.
	Name string
	// Flags tells how the token is quoted.
	Flags Flags
}

// Tokens yields the tokens and comments of text in order. It works on text that cannot be read as terms.
func Tokens(text string, options Options) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		l := lexer{Options: options, source: text[:min(len(text), maxText)], dialect: &dialects[options.Dialect]}
		for {
			l.comments = l.comments[:0]
			l.scan()
			l.cutRunawayQuote()
			for _, comment := range l.comments {
				if !yield(Token{Kind: TokenComment, Span: comment}) {
					return
				}
			}
			if l.token.kind == eofToken || !yield(l.token.exported()) {
				return
			}
		}
	}
}

func (t *token) exported() Token {
	kind := TokenPunctuation
	switch t.kind {
	case nameToken:
		kind = TokenName
	case variableToken:
		kind = TokenVariable
	case integerToken, rationalToken, floatToken:
		kind = TokenNumber
	case textToken, quasiTextToken:
		kind = TokenText
	case endToken:
		kind = TokenEnd
	case badToken, unclosedToken:
		return Token{Kind: TokenInvalid, Span: t.Span}
	}
	return Token{kind, t.Span, t.text, t.flags}
}

// FunctorSpan returns where the name of a compound is written in text, with its quotes.
// For any other term, and for one with no written name, it returns the term's own span.
func FunctorSpan(text string, t *Term) Span {
	start := int(max(t.Start, t.nameStart))
	if t.Kind != Compound || t.Has(Bracketed|MadeUp) || int(t.End) > len(text) || start >= int(t.End) {
		return t.Span
	}
	name := PlainName(t.Name)
	if end := start + len(name); !t.Has(Quoted) && end <= int(t.End) && text[start:end] == name {
		return span(start, end)
	}
	l := lexer{source: text[:t.End], position: start, dialect: &dialects[SWI]}
	if l.scan(); l.token.kind == openListToken || l.token.kind == openCurlyToken {
		l.scan()
	}
	return span(start, l.position)
}
