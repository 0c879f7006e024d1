package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// class is the part that a character plays in tokens.
type class uint8

const (
	illegalChar class = iota
	layoutChar
	graphicChar
	soloChar
	// punctuationChar covers brackets, quotes, the comma, the bar and the percent sign.
	punctuationChar
	// The classes from here on continue a name.
	smallLetter
	capitalLetter
	digitChar
	// markChar continues a name but cannot start one.
	markChar
)

// asciiClasses has illegalChar for the bytes of longer characters.
var asciiClasses = func() (table [256]class) {
	for kind, members := range map[class]string{
		layoutChar:      " \t\n\v\f\r",
		graphicChar:     `#$&*+-./:<=>?@^~\`,
		soloChar:        "!;",
		punctuationChar: "()[]{},|%'\"`",
		smallLetter:     "abcdefghijklmnopqrstuvwxyz",
		capitalLetter:   "ABCDEFGHIJKLMNOPQRSTUVWXYZ_",
		digitChar:       "0123456789",
	} {
		for _, c := range members {
			table[c] = kind
		}
	}
	return table
}()

// classAt returns the class and size of the character at i. The end of the text is layout of size 0.
func classAt(text string, i int) (class, int) {
	if i >= len(text) {
		return layoutChar, 0
	}
	if c := text[i]; c < utf8.RuneSelf {
		return asciiClasses[c], 1
	}
	r, size := utf8.DecodeRuneInString(text[i:])
	switch {
	case size == 1:
		return illegalChar, 1
	case unicode.IsUpper(r) || unicode.In(r, unicode.Nl) && unicode.In(r, unicode.Other_Uppercase):
		return capitalLetter, size
	case unicode.In(r, unicode.L, unicode.Nl, unicode.Other_ID_Start):
		return smallLetter, size
	case r > unicode.MaxLatin1 && unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue):
		return markChar, size
	case unicode.In(r, unicode.S, unicode.P):
		return graphicChar, size
	case unicode.IsSpace(r) || r == '\uFEFF':
		return layoutChar, size
	case unicode.In(r, unicode.No, unicode.Me) || r == '\u00AD':
		return soloChar, size
	}
	return illegalChar, size
}

// nameEnd returns where the letters, digits and underscores from i on end.
func nameEnd(text string, i int) int {
	for i < len(text) {
		if c := text[i]; asciiClasses[c] >= smallLetter {
			i++
		} else if c < utf8.RuneSelf {
			break
		} else if kind, size := classAt(text, i); kind >= smallLetter {
			i += size
		} else {
			break
		}
	}
	return i
}

// layoutEnd returns where the white space from i on ends.
func layoutEnd(text string, i int) int {
	for {
		kind, size := classAt(text, i)
		if kind != layoutChar || size == 0 {
			return i
		}
		i += size
	}
}

func isNewline(c byte) bool { return c == '\n' || c == '\r' }

// lineEnd returns where the line that holds i ends, before its line break.
func lineEnd(text string, i int) int {
	for i < len(text) && !isNewline(text[i]) {
		i++
	}
	return i
}

// digitValue is 36 or more for what is a digit in no base.
func digitValue(c byte) int {
	switch {
	case '0' <= c && c <= '9':
		return int(c - '0')
	case 'a' <= c|0x20 && c|0x20 <= 'z':
		return int(c|0x20-'a') + 10
	}
	return 36
}

// userName keeps a written name apart from the reserved ones.
func userName(name string) string {
	if strings.HasPrefix(name, reserved) {
		return reserved + name
	}
	return name
}

// PlainName returns the text of an atom's Name, which differs from it for QuotedEmptyList and the other reserved names.
func PlainName(name string) string { return strings.TrimPrefix(name, reserved) }
