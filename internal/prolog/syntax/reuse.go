package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// Reading is what a Reader made of one version of a text, kept so that an edit reads only the sentences that it touches.
type Reading struct {
	text string
	// runs has, in order, the sentences that were read with no error since the sentence before.
	runs     []run
	comments []Span
}

// run is a sentence with the layout before it, which starts at from, and the fingerprint of its options.
type run struct {
	*Sentence
	from    int32
	options uint64
}

// reuse is the state of a Reader that records a Reading, and takes sentences from an earlier one.
type reuse struct {
	earlier, now *Reading
	// The two texts are the same up to prefix, and from suffix on, where the new one is longer by shift.
	prefix, suffix, shift int
}

// Reuse makes r take from an earlier Reading, which may be nil, the sentences that would be read as they were then.
// Call it before Next. The result is complete once Next has returned nil.
func (r *Reader) Reuse(earlier *Reading) *Reading {
	r.reuse = &reuse{earlier: earlier, now: &Reading{text: r.source}}
	if earlier != nil {
		old, text := earlier.text, r.source
		r.reuse.prefix = commonLength(min(len(old), len(text)), func(from, to int) bool { return old[from:to] == text[from:to] })
		r.reuse.suffix = len(text) - commonLength(min(len(old), len(text))-r.reuse.prefix, func(from, to int) bool {
			return old[len(old)-to:len(old)-from] == text[len(text)-to:len(text)-from]
		})
		r.reuse.shift, r.reuse.now.runs = len(text)-len(old), make([]run, 0, len(earlier.runs)+1)
	}
	return r.reuse.now
}

// commonLength compares whole blocks, which is far quicker than byte by byte.
func commonLength(limit int, same func(from, to int) bool) (length int) {
	for step := 4096; step > 0; step /= 8 {
		for length+step <= limit && same(length, length+step) {
			length += step
		}
	}
	return length
}

// nextReused is Next for a Reader that records.
func (r *Reader) nextReused() *Sentence {
	from, errors, options := r.position, len(r.errors), r.Options.Fingerprint()
	s := r.unchanged(options)
	if s == nil {
		if s = r.read(); s == nil {
			r.reuse.now.comments = r.comments
			return nil
		}
		// Its names would keep this whole version of the text for as long as the sentence is reused.
		if r.reuse.earlier != nil {
			s = s.moved(0, true)
		}
	}
	if len(r.errors) == errors {
		r.reuse.now.runs = append(r.reuse.now.runs, run{s, int32(from), options})
	}
	return s
}

// unchanged passes over the next sentence and returns it, if the earlier Reading has it. Otherwise it returns nil.
func (r *Reader) unchanged(options uint64) *Sentence {
	// The character after a stop decides whether it ends the sentence.
	const lookAhead = 4
	u, shift := r.reuse, 0
	if u.earlier == nil {
		return nil
	}
	isAfter := r.position > u.suffix
	if isAfter {
		shift = u.shift
	}
	i, found := slices.BinarySearchFunc(u.earlier.runs, int32(r.position-shift), func(old run, from int32) int { return cmp.Compare(old.from, from) })
	if !found {
		return nil
	}
	old := u.earlier.runs[i]
	if old.options != options || !isAfter && int(old.End)+lookAhead > u.prefix {
		return nil
	}
	first, _ := slices.BinarySearchFunc(u.earlier.comments, old.from, func(comment Span, from int32) int { return cmp.Compare(comment.Start, from) })
	for _, comment := range u.earlier.comments[first:] {
		if comment.Start >= old.End {
			break
		}
		r.comments = append(r.comments, Span{comment.Start + int32(shift), comment.End + int32(shift)})
	}
	if r.position = int(old.End) + shift; shift == 0 {
		return old.Sentence
	}
	return old.moved(int32(shift), false)
}

// moved copies a sentence to another offset. The copy shares no allocation with another sentence, so that it keeps
// none alive. With ownNames it shares none with the text either.
func (s *Sentence) moved(shift int32, ownNames bool) *Sentence {
	count := 0
	s.Term.Walk(func(*Term) bool {
		count++
		return true
	})
	terms, pointers := make([]Term, 1, count), make([]*Term, 0, count-1)
	terms[0] = *s.Term
	for i := 0; i < len(terms); i++ {
		t := &terms[i]
		if t.Start, t.End = t.Start+shift, t.End+shift; t.nameStart != 0 {
			t.nameStart += shift
		}
		if ownNames {
			t.Name = strings.Clone(t.Name)
		}
		if t.Args != nil {
			first := len(pointers)
			for _, arg := range t.Args {
				terms = append(terms, *arg)
				pointers = append(pointers, &terms[len(terms)-1])
			}
			t.Args = pointers[first:len(pointers):len(pointers)]
		}
	}
	moved := &Sentence{&terms[0], Span{s.Start + shift, s.End + shift}, s.Variables, s.Functional}
	if ownNames {
		moved.Variables = slices.Clone(s.Variables)
		for i, name := range moved.Variables {
			moved.Variables[i] = strings.Clone(name)
		}
	}
	return moved
}
