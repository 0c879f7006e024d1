package syntax_test

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

// In each text, « and » surround the place of its one error.
func TestAnErrorCostsOneClause(t *testing.T) {
	for _, c := range []struct{ text, message, kept string }{
		{"a(1«)»\nb(2).\nc.", "does not end with a full stop", "b c"},
		{"a :-\n    b(X«)» % why\n\nc(Y) :- d.", "does not end with a full stop", "c"},
		{"  a(1«)»\n  b(2).\n", "does not end with a full stop", "b"},
		{"a.\nb :- «é»", "does not end with a full stop", "a"},
		{":- use_module(a«)»\n:- dynamic b/1.\nc.", "does not end with a full stop", ":- c"},
		{"a :- b«,»\nc :- d.\ne.", "ends with a comma", "c e"},
		{"a :- b«,» .\nc.", "between this comma and the full stop", "c"},
		{"a :- X «=»\n\nc(1) :- d.\ne.", "does not end with a full stop", "c e"},
		{"a(X) «:-»\n\nc(1) :- d.\ne.", "nothing after", "c e"},
		{"a :- b«(»X,\n\nc(1).\nd.", "this ( is never closed", "c d"},
		{"a :- b«(»X\nc(1) :- e.\nd.", "this ( is never closed", "c d"},
		{"a(1, «[»\na(2, []).\nd.", "this [ is never closed", "a d"},
		{"a :- b«(»[1], c.\nd.", "this ( is never closed", "d"},
		{"a :- b([1«)».\nd.", "expected ] before this )", "d"},
		{"a :- b(1)«)».\nd.", "no opening bracket", "d"},
		{"a :- write(«'hello).»\nb(1).\nc.", "quote ' that opens here", "b c"},
		{"a :- write(«'hello).»\nb('x').\nc('y').", "quote ' that opens here", "b c"},
		{"a :-\n  write(«\"hello),»\n  write(\"x\").\nb(\"y\").", `quote " that opens here`, "b"},
		{"a :- X = «'»\n\nb :- write(', ').\nc.", "quote ' that opens here", "b c"},
		{"a :- write(«'hello).»\n% it's b\nb.\nc.", "quote ' that opens here", "b c"},
		{"a(\"two\nlines. here\", X «Y»).\nb.", "before Y", "b"},
		{"a.\n«/* to say»\nmore words. here\nb(1).\nc.", "comment is never closed", "a b c"},
		{"«/* see dir/*.pl */»\nb(1).", "comments nest", "b"},
		{"a :-\nb(X «Y»),\nc(X),\nd(X).\ne.", "expected a comma or an operator before Y", "e"},
		{"a :-\n  b(X)\n  «c»(X).\ne.", "expected a comma or an operator before c", "e"},
		{"a :-\nb(X)\n«c»(X),\nd.\ne.", "expected a comma or an operator before c", "e"},
		{"a(X «Y»)\n:- b(X).\ne.", "before Y", "e"},
		{"a :- b«(»X\n:- dynamic c/1.\ne.", "never closed", ":- e"},
		{"a«(»\nb(1).\ne.", "never closed", "b e"},
		{"a(X)\n:- b(X «Y»).\ne.", "before Y", "e"},
		{"a('C:«\\d»ir. x').\nb.", `\d is not an escape sequence`, "b"},
		{"a «(»1).\nb.", "no space", "b"},
		{"a(G) :- G«(»1).\nb.", "call/N", "b"},
		{"a :- X «<=» 1.\nb.", "did you mean =<?", "b"},
		{"a :- X «!»= 1.\nb.", `for != write \=`, "b"},
		{"a :- X «=>» 1.\nb.", "did you mean >=", "b"},
		{"a :- if «X» > 1 then c.\nb.", "( If -> Then ; Else )", "b"},
		{"a :- not «c»(1).\nb.", `negation is \+`, "b"},
		{"a :- c «or» d.\nb.", "semicolon", "b"},
		{"a :- X is .«5».\nb.", "a digit before its point", "b"},
		{"a(3«rd»).\nb.", "needs quotes", "b"},
		{"a([1, 2«,» ]).\nb.", "after this comma", "b"},
		{"Likes«(»a).\nb.", "small letter", "b"},
		{"a :- X «#=» 1.\nb.", "clpfd", "b"},
		{"a :- X = Y «=» Z.\nb.", "clash between = and =", "b"},
		{"a :- X = «\\+» b.\nb.", `put \+ and its operand in parentheses`, "b"},
		{"a :- b, c «:-» d.\nb.", "a second :-", "b"},
		{"a([H|T«,» U]).\nb.", "only one term after its |", "b"},
		{"a(«\u200b»1).\nb.", "U+200B", "b"},
		{"a(«“»hello”).\nb.", "plain quotes", "b"},
		{"a.\n«//» remark\nb(1).\nc.", "comment starts with %", "a b c"},
		{"a.\n«#» a remark, it's here\nb(1).\nc.", "comment starts with %", "a b c"},
		{"a. «.»\nb.", "expected a term", "a b"},
	} {
		before, rest, _ := strings.Cut(c.text, "«")
		marked, after, _ := strings.Cut(rest, "»")
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			convert := strings.NewReplacer("\n", newline).Replace
			text := convert(before + marked + after)
			sentences, errors := syntax.ReadAll(text, syntax.Options{})
			var kept []string
			for _, s := range sentences {
				if s.Term.Is(":-", 2) {
					kept = append(kept, s.Term.Args[0].Name)
				} else {
					kept = append(kept, s.Term.Name)
				}
			}
			if len(errors) != 1 || int(errors[0].Start) != len(convert(before)) || written(text, errors[0].Span) != marked ||
				!strings.Contains(errors[0].Message, c.message) || strings.Join(kept, " ") != c.kept {
				t.Errorf("%q keeps %q, with errors %v", convert(c.text), kept, errors)
				break
			}
		}
	}
}

func TestAnErrorTellsWhatWasLost(t *testing.T) {
	text := "a.\nm:word(X) --> [X] [].\nfact(1)\nb(2).\n(.\n"
	_, errors := syntax.ReadAll(text, syntax.Options{})
	if len(errors) != 3 || errors[1].Name != "fact" || errors[2].Name != "" {
		t.Fatal(errors)
	}
	for i, want := range []string{"m:word(X) --> [X] []. / m:word(X) / -->", "fact(1) / fact(1) / ", "(. /  / "} {
		head := ""
		if errors[i].Head != nil {
			head = errors[i].Head.String()
		}
		if got := written(text, errors[i].Lost) + " / " + head + " / " + errors[i].Neck; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
