package syntax

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

var tooManyDigits = fmt.Sprintf("this number is longer than the limit of %d digits", MaxDigits)

// numberToken reads a number with no sign, and gives it its canonical text.
func (l *lexer) numberToken(start int) {
	source := l.source
	if source[start] == '0' {
		c := l.at(start + 1)
		if c == '\'' && l.characterCodeToken(start) {
			return
		}
		if base := prefixBase(c); base > 0 && l.radixToken(start+2, base) {
			return
		}
	}
	digits, end := l.digits(start, 10)
	grouped := len(digits) != end-start
	switch c := l.at(end); {
	case c == '\'' && len(digits) <= 2 && l.Options.Dialect != ISO:
		if base, _ := strconv.Atoi(digits); 2 <= base && base <= 36 && l.radixToken(end+1, base) {
			return
		}
	case c == 'r' && l.has(extendedNumbers) || c == '/' && l.Options.NaturalRationals:
		if digitValue(l.at(end+1)) < 10 {
			l.rationalToken(digits, end+1)
			return
		}
	case !grouped && (c == '.' || c|0x20 == 'e'):
		if l.floatToken(start, end) {
			return
		}
	}
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	l.emit(integerToken, end, digits)
}

func prefixBase(letter byte) int {
	switch letter {
	case 'b':
		return 2
	case 'o':
		return 8
	case 'x':
		return 16
	}
	return 0
}

func (l *lexer) digitsEnd(i, base int) int {
	for digitValue(l.at(i)) < base {
		i++
	}
	return i
}

// digits reads digits, and leaves out what separates their groups.
func (l *lexer) digits(start, base int) (digits string, end int) {
	end = l.digitsEnd(start, base)
	var joined []byte
	for end > start {
		next := end
		if c := l.at(end); c == '_' && l.has(underscoreGroups) {
			next = layoutEnd(l.source, end+1)
		} else if c == ' ' && base <= 10 && l.has(extendedNumbers) {
			next++
		}
		if digitValue(l.at(next)) >= base {
			break
		}
		if joined == nil {
			joined = append(joined, l.source[start:end]...)
		}
		end = l.digitsEnd(next, base)
		joined = append(joined, l.source[next:end]...)
	}
	if joined != nil {
		return string(joined), end
	}
	return l.source[start:end], end
}

func (l *lexer) radixToken(start, base int) bool {
	digits, end := l.digits(start, base)
	if digits == "" {
		return false
	}
	if len(digits) > MaxDigits {
		l.reject(end, tooManyDigits)
	} else if small, err := strconv.ParseUint(digits, base, 64); err == nil {
		l.emit(integerToken, end, strconv.FormatUint(small, 10))
	} else {
		large, _ := new(big.Int).SetString(digits, base)
		l.emit(integerToken, end, large.String())
	}
	return true
}

func (l *lexer) rationalToken(numerator string, start int) {
	denominator, end := l.digits(start, 10)
	if len(numerator)+len(denominator) > MaxDigits {
		l.reject(end, tooManyDigits)
		return
	}
	top, _ := new(big.Int).SetString(numerator, 10)
	bottom, _ := new(big.Int).SetString(denominator, 10)
	if bottom.Sign() == 0 {
		l.reject(end, "a rational number cannot have 0 as its denominator")
	} else if value := new(big.Rat).SetFrac(top, bottom); value.IsInt() {
		l.emit(integerToken, end, value.Num().String())
	} else {
		l.emit(rationalToken, end, value.Num().String()+"r"+value.Denom().String())
	}
}

// floatToken reads a float if a fraction or an exponent follows the digits that stop at whole.
func (l *lexer) floatToken(start, whole int) bool {
	end := whole
	if l.has(namedFloats) && l.source[start:whole] == "0" {
		if name := map[string]string{".Inf": "1.0Inf", ".Nan": "1.5NaN"}[l.source[end:min(end+4, len(l.source))]]; name != "" {
			l.emit(floatToken, end+4, name)
			return true
		}
	}
	if l.at(end) == '.' && digitValue(l.at(end+1)) < 10 {
		end = l.digitsEnd(end+1, 10)
		if rest := l.source[end:]; l.has(extendedNumbers) {
			if strings.HasPrefix(rest, "Inf") {
				l.emit(floatToken, end+3, "1.0Inf")
				return true
			} else if strings.HasPrefix(rest, "NaN") {
				l.emit(floatToken, end+3, "1.5NaN")
				return true
			}
		}
	} else if !l.has(extendedNumbers) {
		return false
	}
	if l.at(end)|0x20 == 'e' {
		exponent := end + 1
		if c := l.at(exponent); c == '+' || c == '-' {
			exponent++
		}
		if after := l.digitsEnd(exponent, 10); after > exponent {
			end = after
		}
	}
	if end == whole {
		return false
	}
	if value, err := strconv.ParseFloat(l.source[start:end], 64); err != nil {
		l.reject(end, "this number is too large for a float")
	} else {
		l.emit(floatToken, end, formatFloat(value))
	}
	return true
}

// formatFloat returns the shortest digits that read back as value, which is not negative, in a form that every dialect reads.
func formatFloat(value float64) string {
	format := byte('f')
	if value != 0 && (value < 1e-4 || value >= 1e15) {
		format = 'e'
	}
	text := strconv.FormatFloat(value, format, -1, 64)
	switch {
	case strings.Contains(text, "."):
		return text
	case format == 'e':
		return strings.Replace(text, "e", ".0e", 1)
	}
	return text + ".0"
}

// characterCodeToken reads 0'c. Where no character follows, the token is the 0 alone.
func (l *lexer) characterCodeToken(start int) bool {
	r, size := utf8.DecodeRuneInString(l.source[start+2:])
	end, problem := start+2+size, ""
	switch {
	case size == 0:
		return false
	case r == '\\' && !l.Options.NoEscapes:
		if r, end, problem = l.escapeSequence(start + 2); problem != "" {
			l.reject(end, problem)
			return true
		} else if r == noCharacter {
			return false
		}
	case r == '\'' && l.at(end) == '\'':
		end++
	case (r == '\'' || r < ' ') && !l.has(looseQuotes):
		return false
	case r == '\r':
		r, end = '\n', l.afterNewline(start+2)
	}
	l.emit(integerToken, end, strconv.Itoa(int(r)))
	l.token.flags = Character
	return true
}
