package document

import (
	"go.lsp.dev/protocol"

	"prolog-shlsp/internal/prolog/syntax"
)

// Document is one immutable version of an open buffer.
type Document struct {
	*Mapper
	// URI is spelled as the editor spells it.
	URI     string
	Path    string
	Version int32
	// Refusal says why the text is unknown.
	Refusal string

	history *history
}

// history leads from one version to the later ones. No version refers to an earlier one, so an edit is
// kept just as long as something holds a version from before it.
type history struct {
	opening *byte
	step    int
	edit    edit
	next    *history
}

// Open returns the first version of a buffer.
func Open(uri string, version int32, text string, encoding Encoding) *Document {
	return &Document{
		Mapper: NewMapper(text, encoding), URI: uri, Path: Path(uri), Version: version,
		history: &history{opening: new(byte)},
	}
}

// Change is a replacement of a range or, with none, of the whole text.
type Change struct {
	Range *protocol.Range `json:"range"`
	Text  string          `json:"text"`
}

// Edit returns the next version. Only the latest version may be edited.
func (d *Document) Edit(version int32, changes []Change) *Document {
	next := *d
	next.Version = version
	for _, change := range changes {
		text := change.Text
		var made edit
		switch {
		case change.Range == nil:
			made, next.Refusal = difference(next.Text, text), ""
		case next.Refusal != "":
			continue
		default:
			span := next.Span(*change.Range)
			made = difference(next.Text[span.Start:span.End], text)
			made.Span = syntax.Span{Start: span.Start + made.Start, End: span.Start + made.End}
			text = next.Text[:span.Start] + text + next.Text[span.End:]
		}
		past := next.history
		past.edit, past.next = made, &history{opening: past.opening, step: past.step + 1}
		next.Mapper, next.history = NewMapper(text, d.encoding), past.next
	}
	return &next
}

// Continues reports whether d is earlier, or was made from it by edits. earlier may be nil.
func (d *Document) Continues(earlier *Document) bool {
	return earlier != nil && earlier.history.opening == d.history.opening && earlier.history.step <= d.history.step
}

// Since returns the shift from an older text to this one. earlier is the version that had it, or nil.
func (d *Document) Since(text string, earlier *Document) Shift {
	if text == d.Text {
		return nil
	}
	if !d.Continues(earlier) || earlier.Text != text {
		return Shift{difference(text, d.Text)}
	}
	var shift Shift
	for h := earlier.history; h != d.history; h = h.next {
		shift = append(shift, h.edit)
	}
	return shift
}
