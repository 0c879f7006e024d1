package syntax_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

type version struct {
	Sentences []*syntax.Sentence
	Errors    []syntax.Error
	Comments  []syntax.Span
}

// readVersion obeys the one directive that the edits below write.
func readVersion(r *syntax.Reader) (v version) {
	for s := r.Next(); s != nil; s = r.Next() {
		if v.Sentences = append(v.Sentences, s); s.Term.Is("arrow", 0) {
			r.Options = r.Options.Clone()
			_ = r.Options.Operators.Add(700, "xfx", "~>")
		}
	}
	v.Errors, v.Comments = r.Errors(), r.Comments()
	return v
}

func TestAnEditedTextReadsAsAFreshOne(t *testing.T) {
	pieces := []string{
		"p(X, [a, b|T]) :- q(X), T = \"é\".\n", "a + b * c.\n", "x ~> y.\n", "arrow.\n", "d(_{k: V}.k, V, f()).\n", "% note\n", "/* c */ ", "r.\n",
		"/*", "*/", "'", ".", ". ", "\n", "(", "0'", "\u00a0", "#!", "\uFEFF", "end_of_file. ", "{|q||t|}",
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		text := strings.Repeat(strings.Join(pieces[:8], ""), 2)
		var earlier *syntax.Reading
		for range 50 {
			start := random.IntN(len(text) + 1)
			end := min(len(text), start+random.IntN(2)*random.IntN(12))
			text = strings.ToValidUTF8(text[:start]+pieces[random.IntN(len(pieces))]+text[end:], "")
			r := syntax.NewReader(text, syntax.Options{})
			earlier = r.Reuse(earlier)
			if got, want := readVersion(r), readVersion(syntax.NewReader(text, syntax.Options{})); !reflect.DeepEqual(got, want) {
				t.Fatalf("%q gives %v, and afresh %v", text, got, want)
			}
		}
	}
}

func TestAnEditReadsOnlyItsSentence(t *testing.T) {
	half := strings.Repeat("p(X) :- q(X, [1, 2, 3]).\n", 5000)
	var earlier *syntax.Reading
	for i, middle := range []string{"a.\n", "b(1).\n", "b(1.\n", "c.\n"} {
		r, polls := syntax.NewReader(half+middle+half, syntax.Options{}), 0
		r.Poll(func() { polls++ })
		earlier = r.Reuse(earlier)
		// A poll counts thousands of tokens.
		if v := readVersion(r); len(v.Sentences) < 10_000 || (polls > 0) != (i == 0) {
			t.Errorf("with %q, %d sentences took %d polls", middle, len(v.Sentences), polls)
		}
	}
}
