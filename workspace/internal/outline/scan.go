package outline

import (
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// scan visits the span of each sentence until visit returns false. It needs no operators and builds
// nothing, so it finds a file's directives at a small part of the cost of reading the file.
func scan(text string, visit func(syntax.Span) bool) {
	i := len(text) - len(strings.TrimPrefix(text, "\uFEFF"))
	if strings.HasPrefix(text[i:], "#!") {
		i = lineEnd(text, i)
	}
	for {
		if i = skipLayout(text, i); i >= len(text) {
			return
		}
		end := sentenceEnd(text, i)
		if !visit(syntax.Span{Start: int32(i), End: int32(end)}) {
			return
		}
		i = end
	}
}

func skipLayout(text string, i int) int {
	for i < len(text) {
		switch {
		case text[i] <= ' ':
			i++
		case text[i] == '%':
			i = lineEnd(text, i)
		case strings.HasPrefix(text[i:], "/*"):
			i = commentEnd(text, i)
		default:
			return i
		}
	}
	return i
}

var notable = [256]bool{'%': true, '/': true, '\'': true, '"': true, '`': true, '.': true, ':': true, '{': true}

func sentenceEnd(text string, start int) int {
	for i := start; i < len(text); i++ {
		if !notable[text[i]] {
			continue
		}
		before := byte(' ')
		if i > start {
			before = text[i-1]
		}
		rest := text[i+1:]
		switch text[i] {
		case '%':
			i = lineEnd(text, i) - 1
		case '/':
			if strings.HasPrefix(rest, "*") && !isSymbol(before) {
				i = commentEnd(text, i) - 1
			}
		case '{':
			if strings.HasPrefix(rest, "|") && strings.Contains(text[i:lineEnd(text, i)], "||") {
				i = after(text, i, "|}") - 1
			}
		case ':':
			// A directive in the first column survives a missing full stop before it.
			if before == '\n' && strings.HasPrefix(rest, "-") {
				return i
			}
		case '.':
			if !isSymbol(before) && (rest == "" || rest[0] <= ' ' || rest[0] == '%') {
				return i + 1
			}
		default:
			i = quoteEnd(text, i) - 1
			if i+1 < len(text) && text[i] == '\n' {
				return i
			}
			// The symbol in 0'+ does not join a full stop after it.
			if i+1 < len(text) && isSymbol(text[i]) && text[i+1] == '.' {
				return i + 2
			}
		}
	}
	return len(text)
}

// quoteEnd returns the end of the quoted text or character code whose quote is at start.
// A quote that seems never to be closed ends with its line.
func quoteEnd(text string, start int) int {
	quote := text[start]
	if quote == '\'' && start > 0 && isDigit(text[start-1]) {
		return numberEnd(text, start)
	}
	multiline := false
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i = escapeEnd(text, i) - 1
		case '\n':
			multiline = true
			if strings.HasPrefix(text[i+1:], ":- ") && quote == '\'' && text[i-1] == '.' {
				return lineEnd(text, start)
			}
		case quote:
			if i+1 < len(text) && text[i+1] == quote {
				i++
			} else if !multiline || i+1 == len(text) || !isAlphanumeric(text[i+1]) {
				return i + 1
			} else {
				return lineEnd(text, start)
			}
		}
	}
	return lineEnd(text, start)
}

// numberEnd skips the quote of 0'c, with its character, or of 16'ff.
func numberEnd(text string, quote int) int {
	rest := text[quote+1:]
	switch {
	case text[quote-1] != '0' || quote > 1 && isAlphanumeric(text[quote-2]) || rest == "" || rest[0] == '\n':
		return quote + 1
	case rest[0] == '\\':
		return escapeEnd(text, quote+1)
	case strings.HasPrefix(rest, "''"):
		return quote + 3
	}
	return quote + 2
}

// escapeEnd skips an escape sequence, with the backslash that may close a numeric one.
func escapeEnd(text string, backslash int) int {
	i := min(backslash+2, len(text))
	digits := "01234567"
	if text[i-1] == 'x' {
		digits = "0123456789abcdefABCDEF"
	} else if !isDigit(text[i-1]) {
		return i
	}
	for i < len(text) && strings.IndexByte(digits, text[i]) >= 0 {
		i++
	}
	if i < len(text) && text[i] == '\\' {
		i++
	}
	return i
}

// commentEnd skips a block comment. It lets comments nest, as SWI-Prolog does, if they then close.
func commentEnd(text string, start int) int {
	const maxDepth = 8
	first := after(text, start+2, "*/")
	depth := strings.Count(text[start+2:max(first-2, start+2)], "/*")
	end := first
	for steps := 0; depth > 0; steps++ {
		next := after(text, end, "*/")
		if depth > maxDepth || steps > maxDepth*maxDepth || !strings.HasSuffix(text[end:next], "*/") {
			return first
		}
		depth += strings.Count(text[end:next-2], "/*") - 1
		end = next
	}
	return end
}

func after(text string, i int, closer string) int {
	if at := strings.Index(text[i:], closer); at >= 0 {
		return i + at + len(closer)
	}
	return len(text)
}

func lineEnd(text string, i int) int { return after(text, i, "\n") }

func isSymbol(c byte) bool { return strings.IndexByte(`+-*/\^<>=~:.?@#&$`, c) >= 0 }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isAlphanumeric(c byte) bool { return isDigit(c) || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }
