package format

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/syntax"
)

// A reading is a text as the reader sees it.
type reading struct {
	text      string
	sentences []*syntax.Sentence
	// options has those of each sentence, and last those of what follows them all.
	options  []syntax.Options
	errors   []syntax.Error
	comments []syntax.Span
}

func read(text string, optionsAt func(offset int32) syntax.Options) *reading {
	r := &reading{text: text, options: []syntax.Options{optionsAt(-1)}}
	reader := syntax.NewReader(text, r.options[0])
	for s := reader.Next(); s != nil; s = reader.Next() {
		reader.Options = optionsAt(s.End - 1)
		r.sentences, r.options = append(r.sentences, s), append(r.options, reader.Options)
	}
	r.errors, r.comments = reader.Errors(), reader.Comments()
	return r
}

// lastEnd is where the last sentence or error ends.
func (r *reading) lastEnd() (end int32) {
	if n := len(r.sentences); n > 0 {
		end = r.sentences[n-1].End
	}
	if n := len(r.errors); n > 0 {
		end = max(end, r.errors[n-1].Lost.End)
	}
	return end
}

// rest returns the tokens from an offset on, which lies after the last sentence.
func (r *reading) rest(from int32) []syntax.Token {
	return syntax.AppendTokens(nil, r.text, syntax.Span{Start: from, End: int32(len(r.text))}, r.options[len(r.sentences)])
}

// stopped reports whether the reader met `end_of_file.`
func (r *reading) stopped() bool { return slices.ContainsFunc(r.rest(r.lastEnd()), isCode) }

// lastClauseEnd is lastEnd, but for a last clause that still lacks its full stop: then it is where that starts.
func (r *reading) lastClauseEnd() int32 {
	end := r.lastEnd()
	if n := len(r.errors); n > 0 && r.errors[n-1].Lost.End == end {
		start := r.errors[n-1].Lost.Start
		if !slices.ContainsFunc(r.rest(start), func(t syntax.Token) bool { return t.Kind == syntax.TokenEnd }) {
			return start
		}
	}
	return end
}

// confirm reads the formatted text, and fails unless it has the same terms, comments and unreadable parts.
func (r *reading) confirm(formatted string) error {
	differs := func(what string, offset int32) error {
		return fmt.Errorf("not formatted, since that would change the %s at line %d; put it between "+
			"\"%% shlsp: format off\" and \"%% shlsp: format on\"", what, syntax.NewLines(r.text).Line(int(offset))+1)
	}
	reader := syntax.NewReader(formatted, r.options[0])
	for i, s := range r.sentences {
		if again := reader.Next(); again == nil || !sameTerm(s.Term, again.Term) {
			return differs("clause", s.Start)
		}
		reader.Options = r.options[i+1]
	}
	if reader.Next() != nil {
		return differs("clause", r.lastEnd())
	}
	if at, found := r.firstChanged(lostParts(r.errors), formatted, lostParts(reader.Errors())); found {
		return differs("unreadable clause", at)
	}
	if at, found := r.firstChanged(r.comments, formatted, reader.Comments()); found {
		return differs("comment", at)
	}
	return nil
}

func lostParts(errors []syntax.Error) (parts []syntax.Span) {
	for _, err := range errors {
		parts = append(parts, err.Lost)
	}
	return parts
}

func (r *reading) firstChanged(parts []syntax.Span, formatted string, again []syntax.Span) (offset int32, found bool) {
	for i, part := range parts {
		if i == len(again) || r.text[part.Start:part.End] != formatted[again[i].Start:again[i].End] {
			return part.Start, true
		}
	}
	return r.lastEnd(), len(again) > len(parts)
}

func sameTerm(a, b *syntax.Term) bool {
	for a.Kind == b.Kind && a.Name == b.Name && a.Flags == b.Flags && len(a.Args) == len(b.Args) {
		last := len(a.Args) - 1
		if last < 0 {
			return true
		}
		if !slices.EqualFunc(a.Args[:last], b.Args[:last], sameTerm) {
			return false
		}
		a, b = a.Args[last], b.Args[last]
	}
	return false
}

var fence = regexp.MustCompile(`^(?:%+|/\*)\s*shlsp:\s*format\s+(off|on)\b`)

// fenced returns a test for the offsets that must stay: those outside wanted, and those that comments fence in.
func fenced(r *reading, wanted syntax.Span) func(offset int32) bool {
	// A fenced part starts at each even index.
	var borders []int32
	for _, comment := range r.comments {
		if text := r.text[comment.Start:comment.End]; strings.Contains(text, "shlsp:") {
			if word := fence.FindStringSubmatch(text); word != nil && (word[1] == "off") == (len(borders)%2 == 0) {
				borders = append(borders, comment.End)
			}
		}
	}
	borders = append(borders, math.MaxInt32)
	return func(offset int32) bool {
		passed, _ := slices.BinarySearch(borders, offset)
		return passed%2 == 1 || !wanted.Contains(int(offset))
	}
}
