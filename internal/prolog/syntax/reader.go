package syntax

import (
	"fmt"
	"math"
)

// The reader's limits. A list may have any length.
const (
	// MaxNesting bounds brackets and prefix operators inside each other.
	MaxNesting = 50_000
	// MaxChain bounds a chain of operators, such as 1+2+3 or the commas of a body.
	MaxChain = 250_000
	// MaxDigits bounds a rational number, and an integer that is not decimal.
	MaxDigits = 20_000
	// maxText is what a Span can address.
	maxText = math.MaxInt32 - 16
)

// Reader reads the sentences of one text. Its Options field may be changed between calls of Next.
type Reader struct {
	parser
	errors []Error
	// reuse is nil unless Reuse was called.
	reuse *reuse
}

// NewReader returns a reader at the start of text, which is UTF-8.
func NewReader(text string, options Options) *Reader {
	r := &Reader{}
	if r.Options = options; len(text) <= maxText {
		r.source = text
	} else {
		r.errors = []Error{{Message: fmt.Sprintf("the text is longer than the limit of %d bytes", maxText), Limit: true}}
	}
	return r
}

// Next returns the next sentence that can be read, and adds those that cannot to Errors.
// It returns nil at the end of the text, and from the sentence `end_of_file.` on.
func (r *Reader) Next() *Sentence {
	if r.reuse != nil {
		return r.nextReused()
	}
	return r.read()
}

// Poll has look called every few thousand tokens, even within one sentence. It may panic to stop the reading.
func (r *Reader) Poll(look func()) { r.look = look }

func (r *Reader) read() *Sentence {
	for {
		if r.begin(); r.token.kind == eofToken {
			return nil
		}
		first := r.token
		t := r.clause()
		if t == nil {
			r.errors = append(r.errors, r.resume(&first))
			continue
		}
		if t.Kind == Atom && t.Name == "end_of_file" {
			r.position = len(r.source)
			return nil
		}
		return r.sentence(t, Span{first.Start, r.token.End})
	}
}

// Errors returns the errors so far, in order.
func (r *Reader) Errors() []Error { return r.errors }

// Comments returns the comments so far, in order, each with its marks and without its line break.
func (r *Reader) Comments() []Span { return r.comments }

// Offset returns where Next goes on.
func (r *Reader) Offset() int { return r.position }

// SkipTo makes Next go on from an offset that Offset returned, or that ends a Sentence.
func (r *Reader) SkipTo(offset int) {
	r.seek(min(max(offset, 0), len(r.source)))
}

// clause reads a term and stops at its full stop. It returns nil after an error.
func (p *parser) clause() *Term {
	whole := p.term(free)
	switch {
	case whole.term == nil:
	case p.token.kind != endToken:
		if whole.priority < commaPriority {
			p.failure.Head = whole.term
		}
		p.expectedOperator()
	case whole.priority > maxPriority:
		p.bareOperator(whole)
	default:
		return whole.term
	}
	return nil
}

// ReadAll reads a whole text under options that do not change.
func ReadAll(text string, options Options) ([]*Sentence, []Error) {
	r := NewReader(text, options)
	var sentences []*Sentence
	for s := r.Next(); s != nil; s = r.Next() {
		sentences = append(sentences, s)
	}
	return sentences, r.errors
}

// ReadTerm reads text as one term, with or without a full stop. Its error is an *Error.
func ReadTerm(text string, options Options) (*Sentence, error) {
	return ReadTermIn(text, span(0, min(len(text), maxText)), options)
}

// ReadTermIn is ReadTerm for a part of text, such as a line of a comment. Spans refer to the whole text.
func ReadTermIn(text string, part Span, options Options) (*Sentence, error) {
	p := &parser{lexer: lexer{Options: options, source: text[:part.End], position: int(part.Start)}}
	p.begin()
	start := p.token.Start
	if t := p.term(free).term; t != nil {
		stopped := p.token.kind == endToken
		if stopped {
			p.advance()
		}
		if p.token.kind == eofToken {
			return p.sentence(t, Span{start, p.previousEnd}), nil
		} else if stopped {
			p.failAtToken("expected nothing after the full stop")
		} else {
			p.expectedOperator()
		}
	}
	return nil, &Error{Span: p.failure.Span, Message: p.failure.Message, Lost: part, Limit: p.failure.Limit}
}
