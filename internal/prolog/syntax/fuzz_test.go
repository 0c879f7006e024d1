package syntax_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"prolog-shlsp/internal/prolog/syntax"
)

// FuzzRead checks what other layers rely on: spans are in order and inside the text, and written terms read back.
func FuzzRead(f *testing.F) {
	for i, seed := range append([]string{
		strings.Join(fragments, " "),
		":- module(m, [p/1]).\n% c\np([H|T]) :- /* d */ H is -1.5e3 + 0'a, \\+ q(\"s\\x41\\\", `b`), {T}.\n",
		"a, [x] --> b(_{k:V}.put(j, 1 000)), {|html(V)||<p>|}, f(), 1r3, 16'ff.\nb(X) => - - X ; dynamic/1.",
		"a :- b('open).\nc(1)\n\nd(2,\ne :- f.\n/* open\ng(1).",
		"\xff\xfea\x00.\x00", "caf\xe9.\r\n:- encoding(iso_latin_1).\r\n",
	}, awkwardLines...) {
		f.Add([]byte(seed), uint16(0))
		f.Add([]byte(seed), uint16(i*37))
	}
	f.Fuzz(func(t *testing.T, data []byte, choices uint16) {
		text, err := syntax.Decode(data)
		if err != nil || choices&0x200 != 0 {
			text = string(data)
		} else if !utf8.ValidString(text) {
			t.Fatal("the decoded text is not UTF-8")
		}
		syntax.LooksLikePerl(text)
		syntax.NewLines(text).Position(len(data) / 2)
		options := oracleOptions(t)
		options.Dialect = syntax.Dialect(choices & 7 % 6)
		for bit, flag := range []*bool{&options.BackQuoteIsSymbol, &options.VarPrefix, &options.NoEscapes,
			&options.NaturalRationals, &options.VariableFunctors, &options.DotsInAtoms} {
			*flag = choices&(8<<bit) != 0
		}
		checkReading(t, text, options, choices == 0 && utf8.ValidString(text))
	})
}

func checkReading(t *testing.T, text string, options syntax.Options, readBack bool) {
	inside := func(s, outer syntax.Span) {
		if s.Start < outer.Start || s.End < s.Start || outer.End < s.End {
			t.Fatalf("%v is not inside %v", s, outer)
		}
	}
	whole := syntax.Span{End: int32(len(text))}
	rest := whole
	next := func(s syntax.Span) {
		inside(s, rest)
		rest.Start = s.End
	}
	r := syntax.NewReader(text, options)
	for sentence := r.Next(); sentence != nil; sentence = r.Next() {
		next(sentence.Span)
		inside(sentence.Term.Span, sentence.Span)
		sentence.Term.Walk(func(term *syntax.Term) bool {
			inside(syntax.FunctorSpan(text, term), term.Span)
			for _, arg := range term.Args {
				inside(arg.Span, term.Span)
			}
			if term.Kind == syntax.Variable && sentence.Variables[term.Var] != term.Name {
				t.Fatalf("%s has the number of %s", term.Name, sentence.Variables[term.Var])
			}
			return true
		})
		if readBack {
			checkReadsBack(t, sentence.Term, options)
		}
	}
	rest = whole
	for _, e := range r.Errors() {
		inside(e.Span, whole)
		if next(e.Lost); e.Message == "" || strings.ContainsAny(e.Message, "\n\r") {
			t.Fatalf("the message is %q", e.Message)
		}
	}
	rest = whole
	for _, comment := range r.Comments() {
		next(comment)
	}
	rest = whole
	for token := range syntax.Tokens(text, options) {
		next(token.Span)
	}
}
