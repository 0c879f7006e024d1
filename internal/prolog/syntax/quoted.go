package syntax

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// noCharacter is what an escape stands for when it only skips layout.
const noCharacter = -1

func unclosedQuoteMessage(quote byte) string {
	return fmt.Sprintf("the quote %c that opens here is not closed", quote)
}

// quotedToken reads a quoted atom, or double- or back-quoted text.
func (l *lexer) quotedToken(start int) {
	source, quote := l.source, l.source[start]
	// Text with no escapes is a substring; built holds other text up to the offset copied.
	var built []byte
	var problem string
	var fault Span
	copied, i := start+1, start+1
	for ; ; i++ {
		if i >= len(source) {
			l.unclosedToEnd(unclosedQuoteMessage(quote))
			return
		}
		c := source[i]
		if c >= ' ' && c != quote && c != '\\' {
			continue
		}
		if c == quote && l.at(i+1) != quote {
			break
		}
		r, end, message := rune(c), i+1, ""
		switch {
		case c == quote:
			end++
		case c == '\\' && !l.Options.NoEscapes:
			r, end, message = l.escapeSequence(i)
		case isNewline(c) && !l.has(multilineQuotes):
			l.unclosed(i, unclosedQuoteMessage(quote))
			return
		case c == '\r':
			r, end = '\n', l.afterNewline(i)
		case c < ' ' && !l.has(looseQuotes):
			message = `write a tab or control character in quotes as an escape, such as \t`
		default:
			continue
		}
		if message != "" && problem == "" {
			problem, fault = message, span(i, end)
		}
		built = append(built, source[copied:i]...)
		if r != noCharacter {
			built = utf8.AppendRune(built, r)
		}
		copied, i = end, end-1
	}
	text := source[copied:i]
	if len(built) > 0 {
		text = string(append(built, text...))
	}
	l.finishQuoted(quote, i+1, text)
	if problem != "" {
		l.reject(i+1, problem)
		l.fault = fault
	}
}

func (l *lexer) finishQuoted(quote byte, end int, text string) {
	l.emit(textToken, end, text)
	switch quote {
	case '"':
		l.token.flags = DoubleQuoted | cmp.Or(l.Options.DoubleQuotes, l.dialect.doubleQuotes)
	case '`':
		l.token.flags = BackQuoted | cmp.Or(l.Options.BackQuotes, l.dialect.backQuotes)
		if l.token.flags == BackQuoted {
			l.reject(end, "this dialect has no back-quoted text")
		}
	default:
		l.token.kind, l.token.flags, l.token.text = nameToken, Quoted, userName(text)
		// Each of these is an ordinary atom in the dialects that give its part in lists to another.
		if extended := l.has(extendedTerms); extended && text == EmptyList || !extended && text == ListCell {
			l.token.text = reserved + text
		}
	}
}

func (l *lexer) afterNewline(i int) int {
	if l.source[i] == '\r' && l.at(i+1) == '\n' {
		return i + 2
	}
	return i + 1
}

const (
	escapeLetters    = "abfnrtv\\'\"`"
	escapeCharacters = "\a\b\f\n\r\t\v\\'\"`"
)

// escapeSequence reads the escape whose backslash is at start.
func (l *lexer) escapeSequence(start int) (r rune, end int, problem string) {
	c := l.at(start + 1)
	if index := strings.IndexByte(escapeLetters, c); index >= 0 {
		return rune(escapeCharacters[index]), start + 2, ""
	}
	switch {
	case isNewline(c):
		end = l.afterNewline(start + 1)
		for l.has(extendedTerms) && asciiClasses[l.at(end)] == layoutChar && !isNewline(l.at(end)) {
			end++
		}
		return noCharacter, end, ""
	case c == 'x':
		return l.numericEscape(start+2, 16)
	case digitValue(c) < 8:
		return l.numericEscape(start+1, 8)
	case strings.IndexByte(l.dialect.escapes, c) < 0:
		_, size := utf8.DecodeRuneInString(l.source[start+1:])
		if end = start + 1 + size; l.has(looseEscapes) && size > 0 {
			r, _ = utf8.DecodeRuneInString(l.source[start+1:])
			return r, end, ""
		}
		return noCharacter, end, fmt.Sprintf(`%s is not an escape sequence; write \\ for a backslash`, excerpt(l.source[start:end]))
	}
	switch c {
	case 'c':
		return noCharacter, layoutEnd(l.source, start+2), ""
	case 'd':
		return 127, start + 2, ""
	case 'e':
		return 27, start + 2, ""
	case 's':
		return ' ', start + 2, ""
	case '^':
		control, size := utf8.DecodeRuneInString(l.source[start+2:])
		return control % 32, start + 2 + size, ""
	case 'u':
		return l.unicodeEscape(start+2, 4)
	}
	return l.unicodeEscape(start+2, 8)
}

// characterCode reads digits up to limit. A code that is too large comes out just above utf8.MaxRune.
func (l *lexer) characterCode(start, limit, base int) (r rune, end int) {
	for end = start; end < limit && digitValue(l.at(end)) < base; end++ {
		r = min(r*rune(base)+rune(digitValue(l.at(end))), utf8.MaxRune+1)
	}
	return r, end
}

const noSuchCharacter = "no character has this code"

func (l *lexer) numericEscape(start, base int) (r rune, end int, problem string) {
	r, end = l.characterCode(start, len(l.source), base)
	switch {
	case end == start:
		return noCharacter, end, `\x must be followed by hexadecimal digits`
	case l.at(end) == '\\':
		end++
	case !l.has(looseQuotes):
		problem = `a numeric escape must end with a backslash, as in \x41\`
	}
	if r > utf8.MaxRune {
		problem = noSuchCharacter
	}
	return r, end, problem
}

func (l *lexer) unicodeEscape(start, digits int) (r rune, end int, problem string) {
	r, end = l.characterCode(start, start+digits, 16)
	if end < start+digits {
		problem = fmt.Sprintf(`\%c must be followed by %d hexadecimal digits; write \\ for a backslash`, l.source[start-1], digits)
	} else if r > utf8.MaxRune {
		problem = noSuchCharacter
	}
	return r, end, problem
}
