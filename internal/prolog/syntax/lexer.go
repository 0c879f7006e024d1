package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	nameToken tokenKind = iota
	variableToken
	integerToken
	rationalToken
	floatToken
	textToken
	openToken
	openListToken
	openCurlyToken
	openQuasiToken
	// The tokens from here on cannot start a term.
	closeToken
	closeListToken
	closeCurlyToken
	commaToken
	barToken
	quasiTextToken
	endToken
	eofToken
	// badToken has its message as text. An unclosedToken is a bad one that opens a quote, comment or quotation.
	badToken
	unclosedToken
)

type token struct {
	text string
	Span
	kind tokenKind
	// spaced is set if layout or a comment comes right before.
	spaced bool
	flags  Flags
}

func (t *token) isNumber() bool { return integerToken <= t.kind && t.kind <= floatToken }

// lexer cuts text into tokens, one at a time.
type lexer struct {
	Options Options
	source  string
	// position is the offset just after token.
	position int
	token    token
	dialect  *dialect
	comments []Span
	// fault is the part of a badToken to blame.
	fault Span
	// inQuasi is set between {| and ||.
	inQuasi bool
	// work counts the bytes that were looked at and then given back, to keep the whole linear.
	work int
	// look, if not nil, is called whenever tokens has counted pollInterval more.
	look   func()
	tokens uint
}

const pollInterval = 4096

func (l *lexer) has(f feature) bool { return l.dialect.features&f != 0 }

// at returns the byte at i, or 0 past the end.
func (l *lexer) at(i int) byte {
	if i < len(l.source) {
		return l.source[i]
	}
	return 0
}

// mayRescan reports whether reading text again still leaves the total time linear.
func (l *lexer) mayRescan() bool { return l.work < 8*len(l.source)+1<<20 }

// seek moves to an offset between tokens, and forgets the comments after it.
func (l *lexer) seek(offset int) {
	l.work += max(0, l.position-offset)
	l.position, l.inQuasi = offset, false
	for n := len(l.comments); n > 0 && int(l.comments[n-1].Start) >= offset; n-- {
		l.comments = l.comments[:n-1]
	}
}

func span(start, end int) Span { return Span{int32(start), int32(end)} }

// emit ends the current token.
func (l *lexer) emit(kind tokenKind, end int, text string) {
	l.token.kind, l.token.End, l.token.text, l.position = kind, int32(end), text, end
}

// reject ends the current token as a bad one.
func (l *lexer) reject(end int, message string) {
	l.emit(badToken, end, message)
	l.fault = l.token.Span
}

// unclosed ends the current token, which was scanned up to reached without finding its end, at the end of its line.
func (l *lexer) unclosed(reached int, message string) {
	end := lineEnd(l.source, int(l.token.Start))
	l.work += max(0, reached-end)
	l.reject(end, message)
	l.token.kind = unclosedToken
}

var punctuationTokens = [utf8.RuneSelf]tokenKind{
	'(': openToken, ')': closeToken, '[': openListToken, ']': closeListToken,
	'{': openCurlyToken, '}': closeCurlyToken, ',': commaToken, '|': barToken,
}

// scan reads the next token.
func (l *lexer) scan() {
	if l.tokens++; l.tokens%pollInterval == 0 && l.look != nil {
		l.look()
	}
	source, i := l.source, l.position
	l.token.flags = 0
	for {
		for i < len(source) && asciiClasses[source[i]] == layoutChar {
			i++
		}
		l.token.Start, l.token.spaced = int32(i), i != l.position
		if i >= len(source) {
			l.emit(eofToken, i, "")
			return
		}
		c := source[i]
		kind, size := asciiClasses[c], 1
		if c >= utf8.RuneSelf {
			kind, size = classAt(source, i)
		}
		switch kind {
		case layoutChar:
			i += size
			continue
		case smallLetter:
			l.letterDigitToken(i)
		case capitalLetter:
			l.variableToken(i)
		case digitChar:
			l.numberToken(i)
		case soloChar:
			l.emit(nameToken, i+size, source[i:i+size])
		case graphicChar:
			if c == '/' && l.at(i+1) == '*' {
				end, closed := l.blockCommentEnd(i)
				if !closed {
					return
				}
				i = l.comment(i, end)
				continue
			}
			if c == '#' && i == 0 && l.at(1) == '!' && l.has(scriptLine) {
				i = l.comment(i, lineEnd(source, i))
				continue
			}
			l.graphicToken(i)
		case punctuationChar:
			if c == '%' {
				i = l.comment(i, lineEnd(source, i))
				continue
			}
			l.punctuationToken(i)
		default:
			r, _ := utf8.DecodeRuneInString(source[i:])
			l.reject(i+size, fmt.Sprintf("the character %U is not allowed outside quotes", r))
		}
		return
	}
}

func (l *lexer) comment(start, end int) int {
	l.comments = append(l.comments, span(start, end))
	return end
}

// blockCommentEnd finds the end of the comment that opens at start, or makes it an unclosedToken.
func (l *lexer) blockCommentEnd(start int) (end int, closed bool) {
	source, depth := l.source, 1
	message := "this comment is never closed with */"
	for i := start + 3; i < len(source); i++ {
		next := strings.IndexByte(source[i:], '/')
		if next < 0 {
			break
		}
		i += next
		if source[i-1] == '*' {
			if depth--; depth == 0 {
				return i + 1, true
			}
			message = "this comment is never closed: comments nest in SWI-Prolog, so each /* inside it needs its own */"
		}
		if l.at(i+1) == '*' && l.has(nestedComments) {
			depth++
		}
	}
	l.unclosedToEnd(message)
	return 0, false
}

// unclosedToEnd is unclosed for a token that was scanned to the end of the text.
func (l *lexer) unclosedToEnd(message string) {
	l.unclosed(len(l.source), message)
	if !l.mayRescan() {
		l.emit(unclosedToken, len(l.source), message)
	}
}

func (l *lexer) letterDigitToken(start int) {
	end := nameEnd(l.source, start)
	for l.Options.DotsInAtoms && l.at(end) == '.' && nameEnd(l.source, end+1) > end+1 {
		end = nameEnd(l.source, end+1)
	}
	l.emit(nameToken, end, l.source[start:end])
}

func (l *lexer) variableToken(start int) {
	end := nameEnd(l.source, start)
	kind := variableToken
	if l.Options.VarPrefix && l.source[start] != '_' || l.Options.VariableFunctors && l.at(end) == '(' {
		kind = nameToken
	}
	l.emit(kind, end, l.source[start:end])
}

func (l *lexer) graphicToken(start int) {
	end := start
	for {
		kind, size := classAt(l.source, end)
		if kind == graphicChar || l.Options.BackQuoteIsSymbol && l.at(end) == '`' {
			end += size
			continue
		}
		if end == start+1 && l.source[start] == '.' && (kind == layoutChar || l.at(end) == '%') {
			l.emit(endToken, end, ".")
		} else {
			l.emit(nameToken, end, l.source[start:end])
		}
		return
	}
}

func (l *lexer) punctuationToken(start int) {
	switch c := l.source[start]; {
	case c == '`' && l.Options.BackQuoteIsSymbol:
		l.graphicToken(start)
	case c == '\'' || c == '"' || c == '`':
		l.quotedToken(start)
	case c == '{' && l.at(start+1) == '|' && l.has(extendedTerms):
		l.inQuasi = true
		l.emit(openQuasiToken, start+2, "{|")
	case c == '|' && l.token.kind == textToken && l.at(start+1) == '|' && l.has(partialText):
		l.emit(nameToken, start+2, doubleBar)
	case c == '|' && l.has(bareBar) && l.token.kind == openToken && l.at(start+1) == ')':
		l.emit(nameToken, start+1, "|")
	case c == '|' && l.inQuasi && l.at(start+1) == '|':
		l.inQuasi = false
		if length := strings.Index(l.source[start+2:], "|}"); length >= 0 {
			l.emit(quasiTextToken, start+length+4, l.source[start+2:start+2+length])
		} else {
			l.unclosedToEnd("this quasi-quotation is never closed with |}")
		}
	default:
		l.emit(punctuationTokens[c], start+1, l.source[start:start+1])
	}
}
