package format

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"prolog-shlsp/internal/prolog/syntax"
)

// Rewrite makes the edits in data, the bytes from which text was decoded. All else stays byte for byte:
// the encoding, the byte order mark and each line end.
func Rewrite(data []byte, text string, edits []Edit) ([]byte, error) {
	if len(edits) == 0 {
		return data, nil
	}
	if decoded, err := syntax.Decode(data); err != nil || decoded != text {
		return nil, errors.New("not formatted, since it changed while it was read")
	}
	c := cursor{data: data, text: text}
	c.size, c.low = syntax.CodeUnit(data)
	for _, mark := range []string{byteOrderMark, "\xFF\xFE", "\xFE\xFF"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			c.inData = len(mark)
		}
	}
	out := make([]byte, 0, len(data)+len(data)/8)
	copied := 0
	for _, edit := range edits {
		out = append(out, data[copied:c.seek(edit.Start)]...)
		for _, blank := range []byte(edit.Text) {
			var unit [2]byte
			unit[c.low] = blank
			out = append(out, unit[:c.size]...)
		}
		copied = c.seek(edit.End)
	}
	out = append(out, data[copied:]...)
	if decoded, err := syntax.Decode(out); err != nil || decoded != Apply(text, edits) {
		return nil, errors.New("not formatted, since the result would not be read in the same encoding")
	}
	return out, nil
}

// A cursor goes through a text and its bytes together. Every encoding has the same ASCII characters in the same
// order, so it need not know how the runs of other characters are encoded.
type cursor struct {
	data           []byte
	text           string
	size, low      int
	inData, inText int
}

// seek moves on to an offset in the text, and returns that in the data.
func (c *cursor) seek(offset int32) int {
	for c.inText < int(offset) {
		if c.text[c.inText] >= utf8.RuneSelf {
			for c.inText < len(c.text) && c.text[c.inText] >= utf8.RuneSelf {
				c.inText++
			}
			for c.unit() >= utf8.RuneSelf {
				c.inData += c.size
			}
			continue
		}
		wasReturn := c.unit() == '\r'
		if c.inText, c.inData = c.inText+1, c.inData+c.size; wasReturn && c.unit() == '\n' {
			c.inData += c.size
		}
	}
	return min(c.inData, len(c.data))
}

// unit is 0 at the end of the data.
func (c *cursor) unit() int {
	switch {
	case c.inData+c.size > len(c.data):
		return 0
	case c.size == 1:
		return int(c.data[c.inData])
	}
	return int(c.data[c.inData+c.low]) | int(c.data[c.inData+1-c.low])<<8
}
