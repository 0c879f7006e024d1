package syntax_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func TestLongTermsAreOrdinary(t *testing.T) {
	for text, want := range map[string]int{
		"[" + strings.Repeat("1,", 999_999) + "1].":                                                  2_000_001,
		"a :- " + strings.Repeat("b,", 199_999) + "b.":                                               400_001,
		strings.Repeat("1+", syntax.MaxChain) + "1.":                                                 2*syntax.MaxChain + 1,
		strings.Repeat("s(", syntax.MaxNesting) + "0" + strings.Repeat(")", syntax.MaxNesting) + ".": syntax.MaxNesting + 1,
	} {
		sentence, count := mustRead(t, text, syntax.Options{}), 0
		sentence.Term.Walk(func(*syntax.Term) bool { count++; return true })
		if count != want || len(sentence.Term.String()) < len(text)-1 {
			t.Errorf("%.20s… has %d subterms, want %d", text, count, want)
		}
	}
}

func nested(opening, closing string) string {
	const depth = 2_000_000
	return "deep(" + strings.Repeat(opening, depth) + "a" + strings.Repeat(closing, depth) + ").\nnext."
}

func TestLimitsAreNamed(t *testing.T) {
	for text, limit := range map[string]int{
		nested("f(", ")"): syntax.MaxNesting, nested("[", "]"): syntax.MaxNesting, nested("(", ")"): syntax.MaxNesting,
		nested("{", "}"): syntax.MaxNesting, nested("_{k:", "}"): syntax.MaxNesting, nested("- ", ""): syntax.MaxNesting,
		nested("a^", ""): syntax.MaxChain, nested("1+", ""): syntax.MaxChain,
		"0x" + strings.Repeat("f", 1_000_000) + ".\nnext.": syntax.MaxDigits,
	} {
		sentences, errors := syntax.ReadAll(text, syntax.Options{})
		if len(errors) != 1 || !errors[0].Limit || !strings.Contains(errors[0].Message, strconv.Itoa(limit)) || len(sentences) != 1 {
			t.Errorf("%.20s… gives %d sentences and %d errors", text, len(sentences), len(errors))
		}
	}
}

// Each of these lines, repeated, invites the reader to go over the rest of the text again and again.
var awkwardLines = []string{"a(\n", "a(1)\n", "a,\n\n", "/* a.\nb(1).\n", "a(\\').\n", "{|a||\nb(1).\n", "a('\n", "a('x).\n", ") . ",
	"- = /* ", ":- a\n", "a :-\n", "# a\n", "a(1)\na(1)\n;\n", "- = '\\"}

func TestAwkwardTextIsNotReadOverAndOver(t *testing.T) {
	for _, line := range awkwardLines {
		text := strings.Repeat(line, 40_000)
		r := syntax.NewReader(text, syntax.Options{})
		for r.Next() != nil {
		}
		if again := r.Reread(); again > 12*len(text)+2<<20 || len(r.Errors()) == 0 {
			t.Errorf("%q: %d bytes of %d were read again, with %d errors", line, again, len(text), len(r.Errors()))
		}
	}
}

func benchmarkReading(b *testing.B, text string, options syntax.Options) {
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		syntax.ReadAll(text, options)
	}
}

// BenchmarkRead's baseline is `fields`, which only splits the same text at white space.
func BenchmarkRead(b *testing.B) {
	data, err := os.ReadFile(libraryFolder + "/clp/clpfd.pl")
	if err != nil {
		b.Fatal(err)
	}
	text, options := string(data), syntax.NewOptions(syntax.SWI)
	for r := syntax.NewReader(text, options); ; {
		sentence := r.Next()
		if sentence == nil {
			if len(r.Errors()) > 0 {
				b.Fatal(r.Errors())
			}
			break
		}
		sentence.Term.Walk(func(t *syntax.Term) bool {
			if t.Is("op", 3) && t.Args[0].Kind == syntax.Integer {
				priority, _ := strconv.Atoi(t.Args[0].Name)
				if err := options.Operators.Add(priority, t.Args[1].Name, t.Args[2].Name); err != nil {
					b.Fatal(err)
				}
			}
			return true
		})
	}
	b.Run("fields", func(b *testing.B) {
		for b.Loop() {
			_ = strings.Fields(text)
		}
	})
	b.Run("clpfd", func(b *testing.B) { benchmarkReading(b, text, options) })
	b.Run("facts", func(b *testing.B) { benchmarkReading(b, strings.Repeat("edge(n1234, n5678, 42).\n", 500_000), options) })
	b.Run("too-deep", func(b *testing.B) { benchmarkReading(b, nested("f(", ")"), options) })
	for i, line := range awkwardLines {
		b.Run("awkward-"+strconv.Itoa(i), func(b *testing.B) { benchmarkReading(b, strings.Repeat(line, 200_000), options) })
	}
}
