package format_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/syntax"
)

var seeds = flag.Int("seeds", 3000, "the number of random texts")

// An author writes random clauses with random layout and comments.
type author struct {
	*rand.Rand
	strings.Builder
}

func (a *author) one(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) blanks() string {
	return a.one("", "", " ", "\t", "\t\t", " \t", strings.Repeat(" ", a.IntN(14)), strings.Repeat(" ", 4*a.IntN(4)))
}

// put writes each token, and layout after it.
func (a *author) put(tokens ...string) {
	for _, token := range tokens {
		a.WriteString(token)
		for more := true; more; more = a.IntN(8) == 0 {
			switch n := a.IntN(20); {
			case n < 2 && strings.ContainsAny(token[len(token)-1:], "([,;"):
			case n < 11:
				a.WriteString(" ")
			case n < 13:
				a.WriteString(" " + a.blanks())
			case n < 17:
				a.WriteString(a.one("", "", "", " ", "\n", "\n\f") + "\n" + a.blanks())
			case n < 19:
				a.WriteString(" " + a.blanks() + a.one("% c", "%\tc", "% it's ) ", "/* d */") + "\n" + a.blanks())
			default:
				a.WriteString(a.one(" /* e */ ", " /* f\n  g */ "))
			}
		}
	}
}

func (a *author) sequence(depth int, separators ...string) {
	for a.term(depth); a.IntN(2) == 0; a.term(depth) {
		a.put(a.one(separators...))
	}
}

func (a *author) term(depth int) {
	goals := []string{",", ",", ";", "->", "*->", "|"}
	switch n := a.IntN(14); {
	case depth == 0 || n < 4:
		a.put(a.one("a", "repeat", "!", "X", "_Long", "1", "-1", "- 1", "0' ", "0'%", "0'(", "1.0e3", "[]", "{}", "(;)", "(:-)", "é漢",
			"'a % b'", "'one\\\n  two'", "\"x \n\ty\"", "`c`", "D.key", "{|q||\n text \n|}", "'\t'"))
	case n < 7:
		a.put(a.one("f(", "long_name(", "';'(", "-(", "dynamic("))
		a.sequence(depth-1, ",", ",", ",", ";")
		a.put(")")
	case n < 10:
		a.put(a.one("(", "(", "(", "- (", "(h :- "))
		a.sequence(depth-1, goals...)
		a.put(")")
	case n == 10:
		a.put("[")
		if a.sequence(depth-1, ","); a.IntN(2) == 0 {
			a.put("|", "T")
		}
		a.put("]")
	case n == 11:
		a.put("{ ")
		a.sequence(depth-1, goals...)
		a.put("}")
	case n == 12:
		a.put("_{", "k", ":")
		a.term(depth - 1)
		a.put("}")
	default:
		a.put(a.one("X", "f(Y)"), a.one("+", "-", ":", "^"))
		a.term(depth - 1)
	}
}

func (a *author) clause() {
	switch a.IntN(8) {
	case 0:
		a.put(":-")
	case 1:
		a.put(":-", "dynamic")
	case 2:
		a.put("head(X)", ",", "guard", "=>")
	case 3:
		a.put(a.one("broken(", "two words", "a :- )", "p :- X", "p :- \\+"), a.one("=", "is", "a"))
	case 4:
		a.WriteString("head :-\n" + a.one("\t", "\t", "        ", " "))
	default:
		a.put("head(", "X", ")", a.one(":-", "-->"))
	}
	a.sequence(3, ",", ",", ",", ";", "->")
	a.put(". ")
	a.WriteString(a.one("\n", "\n", "\n\n", ""))
}

func TestRandomTexts(t *testing.T) {
	styles := []format.Style{{}, {}, {Width: 1}, {Width: 2}, {Width: 8}, {Fill: format.Tabs}, {Width: 3, Fill: format.Tabs}}
	var options syntax.Options
	changed, readable := 0, 0
	for seed := range *seeds {
		a := &author{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
		for range 1 + a.IntN(3) + seed%11/10*8 {
			a.clause()
		}
		text, style := a.String(), styles[seed%len(styles)]
		once := formatted(t, plain(text, options), style)
		if !slices.Equal(spellings(text, options), spellings(once, options)) {
			t.Fatalf("seed %d: the tokens differ in\n%s\nand\n%s", seed, text, once)
		}
		before, errors := syntax.ReadAll(text, options)
		after, _ := syntax.ReadAll(once, options)
		if !slices.EqualFunc(before, after, func(a, b *syntax.Sentence) bool { return a.Term.String() == b.Term.String() }) {
			t.Fatalf("seed %d: the terms differ in\n%s\nand\n%s", seed, text, once)
		}
		if twice := formatted(t, plain(once, options), style); twice != once {
			expectText(t, twice, once)
			t.Fatalf("seed %d, %v: a second run changes the result of\n%s", seed, style, text)
		}
		// An editor may ask at any offset, with the text cut off anywhere.
		cut := text[:a.IntN(len(text))]
		at := int32(a.IntN(len(cut) + 1))
		edits, _ := format.Range(plain(cut, options), style, syntax.Span{Start: at, End: int32(len(cut))})
		for _, edit := range append(edits, format.Line(plain(cut, options), style, at)...) {
			if strings.Trim(cut[edit.Start:edit.End]+edit.Text, " \t") != "" {
				t.Fatalf("seed %d: %v is more than white space", seed, edit)
			}
		}
		if once != text {
			changed++
		}
		if len(errors) == 0 {
			readable++
		}
	}
	if changed < *seeds/2 || readable < *seeds/2 {
		t.Errorf("of %d texts only %d changed, and %d were free of errors", *seeds, changed, readable)
	}
}
