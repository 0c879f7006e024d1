package syntax

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// ErrBinary is Decode's error for data that is not text.
var ErrBinary = errors.New("the file is binary, not text")

// sampleSize is how much of a file decides what sort of file it is.
const sampleSize = 8192

// Decode returns a file's text as valid UTF-8, with no byte order mark, and with LF for each line break.
func Decode(data []byte) (string, error) {
	if order, ok := utf16Order(data); ok {
		decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if err != nil || isBinary(decoded) {
			return "", ErrBinary
		}
		return tidy(string(decoded)), nil
	}
	if isBinary(data) {
		return "", ErrBinary
	}
	data, marked := bytes.CutPrefix(data, []byte("\uFEFF"))
	if utf8.Valid(data) && (marked || isASCII(data)) {
		return tidy(string(data)), nil
	}
	var text strings.Builder
	text.Grow(len(data))
	latin1 := false
	for len(data) > 0 {
		end, next := nextEncoding(data)
		decodeBytes(&text, data[:end], latin1)
		data, latin1 = data[end:], next == "iso_latin_1" || next == "octet"
	}
	return tidy(text.String()), nil
}

var encodingDirective = regexp.MustCompile(`^[ \t]*:-\s*encoding\(\s*'?([\w-]+)'?\s*\)\s*\.`)

// nextEncoding finds the end of the first encoding directive that starts a line, or of the data.
func nextEncoding(data []byte) (end int, name string) {
	const longest = 80
	for from := 0; ; {
		found := bytes.Index(data[from:], []byte("encoding("))
		if found < 0 {
			return len(data), ""
		}
		found += from
		start := max(found-longest, 0)
		start += bytes.LastIndexAny(data[start:found], "\n\r") + 1
		if match := encodingDirective.FindSubmatch(data[start:min(found+longest, len(data))]); match != nil {
			return start + len(match[0]), string(match[1])
		}
		from = found + 1
	}
}

// decodeBytes takes data as Latin-1 if told so. Otherwise it takes UTF-8, and any byte that is not part of that
// as Windows-1252, which is Latin-1 with punctuation in place of control characters.
func decodeBytes(text *strings.Builder, data []byte, latin1 bool) {
	if !latin1 && utf8.Valid(data) {
		text.Write(data)
		return
	}
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if latin1 {
			r, size = rune(data[0]), 1
		} else if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
}

func isASCII(data []byte) bool {
	var seen byte
	for _, c := range data {
		seen |= c
	}
	return seen < utf8.RuneSelf
}

// utf16Order recognises UTF-16 by its mark, or by the zero in every other byte that ASCII characters leave.
func utf16Order(data []byte) (order unicode.Endianness, ok bool) {
	if bytes.HasPrefix(data, []byte{0xFF, 0xFE}) {
		return unicode.LittleEndian, true
	} else if bytes.HasPrefix(data, []byte{0xFE, 0xFF}) {
		return unicode.BigEndian, true
	}
	sample := data[:min(len(data), sampleSize)]
	var zeros [2]int
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	for side, order := range [...]unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		if zeros[side] > len(sample)/8 && zeros[side] > 8*zeros[1-side] {
			return order, true
		}
	}
	return order, false
}

// isBinary tolerates a few control characters, since SWI-Prolog allows them in quotes and comments.
func isBinary(data []byte) bool {
	sample := data[:min(len(data), sampleSize)]
	controls := 0
	for _, c := range sample {
		if c == 0 {
			controls += 4
		} else if c < ' ' && asciiClasses[c] != layoutChar && c != '\x1b' && c != '\x1a' {
			controls++
		}
	}
	return controls > 3 && controls*20 > len(sample)
}

// tidy also drops the Ctrl-Z with which DOS ended a file.
func tidy(text string) string { return normalNewlines(strings.TrimSuffix(text, "\x1a")) }

func normalNewlines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
