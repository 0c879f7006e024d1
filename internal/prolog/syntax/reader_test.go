package syntax_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

func mustRead(t testing.TB, text string, options syntax.Options) *syntax.Sentence {
	t.Helper()
	sentence, err := syntax.ReadTerm(text, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return sentence
}

func written(text string, s syntax.Span) string { return text[s.Start:s.End] }

// checkReadings takes pairs of a text and its canonical form, which is "" where the text must not read.
func checkReadings(t *testing.T, options syntax.Options, pairs ...string) {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		got := ""
		if sentences, errors := syntax.ReadAll(pair[0]+" .", options); len(errors) == 0 && len(sentences) == 1 {
			got = syntax.Style{Canonical: true}.Write(sentences[0].Term.Denoted())
		}
		if got != pair[1] {
			t.Errorf("%s: %s reads as %q, want %q", options.Dialect, pair[0], got, pair[1])
		}
	}
}

func TestStandardSyntax(t *testing.T) {
	checkReadings(t, optionsWith(t, syntax.ISO, "300 fy pre", "300 yf post", "300 yfx left", "300 xfy right"),
		"p :- q, r ; s", ":-(p, ;(','(q, r), s))",
		"7 - 2 - 3", "-(-(7, 2), 3)",
		"- 7", "-7", "'-'7", "-7", "-(7)", "-(7)", "- (7)", "-(7)", "5 -7", "-(5, 7)", "+ 7", "+(7)",
		"pre x post", "pre(post(x))", "x right y left z", "right(x, left(y, z))", "x 'left' y", "left(x, y)",
		"g(+, [*|/])", "g(+, [*|/])", "(<) = (>)", "=(<, >)", "< = >", "", "x = mod", "", "{mod}", "", "mod", "",
		"g(p :- q)", "", "[p ; q]", "", "g((p :- q))", "g(:-(p, q))", "x < y < z", "", "(p | q)", "",
		"'.'(h, t)", "[h|t]", "'[]'", "[]", "[ ]", "[]", "{ }(x)", "{x}", "g (x)", "", "g()", "",
		`"hi"`, "[104, 105]", "`hi`", "", `'it''s'`, `'it\'s'`, `'\x7a\\172\'`, "zz", `'\172'`, "", `'\s'`, "",
		"'one\\\n two'", "'one two'", "'one\ntwo'", "", "'a\tb'", "",
		"0'z", "122", "0'''", "39", "0''", "", `0'\t`, "9", "0b101 + 0o17", "+(5, 15)", "0xFF", "255", "8'17", "",
		"007", "7", "2.50e+2", "250.0", "2e5", "", "2.", "", "1_000", "",
		"/* /* */ x", "x", "x % y\n", "x", "t{k:1}", "", "X.k", "")
}

func TestSWISyntax(t *testing.T) {
	checkReadings(t, optionsWith(t, syntax.SWI, "100 yf []"),
		"1 000 000", "1000000", "1_\n  000", "1000", "0xf_f", "255", "36'zz", "1295", "6r4", "3r2", "-4r2", "-2", "1r0", "",
		"0x10000000000000000", "18446744073709551616", "1e3", "1000.0", "1.0e100", "1.0e+100", "1e999", "",
		"-1.0Inf", "-1.0Inf", "1.5NaN", "1.5NaN", "-0", "0", "-0.0", "-0.0", "- 1", "-(1)", "0''", "39", "0' ", "32",
		`'\e\s\u00e9\U0001F600\101'`, `'\x1B\ é😀A'`, "'a\\c\n\n  b'", "ab", "'a\r\nb'", `'a\nb'`, `'\q'`, "", `'\u12'`, "", `'\x110000\'`, "",
		"été(Été, 日本, →)", "été(Été, 日本, →)", "/* /* */ */ x", "x", "#!/usr/bin/env swipl\nx", "x",
		"g(p :- q, r)", "g(:-(p, q), r)", "(p | q)", "'|'(p, q)", "dynamic/1", "/(dynamic, 1)", "dynamic mod/2", "dynamic(/(mod, 2))",
		"h, g => b", "=>(','(h, g), b)", `\+{a}`, `\+({a})`, `X = \+ a`, "", "a '=' b", "",
		"g()", "g()", "'[]'", "'[]'", "'[|]'(a, [])", "[a]", "m[1, 2]", "[]([1, 2], m)",
		"t{b:1, a:X, 7:c}", "t{a:X, b:1, 7:c}", "_{}", "_{}", "_{a:1, a:2}", "", "_{a=1}", "", "_{f(x):1}", "",
		"D.put(k, 1).k", "'.'('.'(D, put(k, 1)), k)", "{|html(X)||<p>'|</p>|}", "{|html(X)||<p>'|</p>|}", "{|html||open", "")
}

func TestOtherDialects(t *testing.T) {
	checkReadings(t, syntax.NewOptions(syntax.GNU), "X #=# Y", "#=#(X, Y)", "`a`", "a", "dynamic p/1", "", "/* /* */ x", "x")
	checkReadings(t, syntax.NewOptions(syntax.SICStus), "block p(-)", "block(p(-))", "(a do b)", "do(a, b)", `'\d'`, `'\x7F\'`)
	checkReadings(t, syntax.NewOptions(syntax.Scryer), `"ab"`, "[a, b]", "1_000", "1000", "x = mod", "",
		`"ab"||t`, "[a, b|t]", "f((|))", "f('|')", "x == '|'", "==(x, '|')")
	checkReadings(t, syntax.NewOptions(syntax.Ciao), `f("a"||"b"||t, ""||u)`, "f([97, 98|t], u)", `["a" || t|u]`, "[[97|t]|u]", "a||b", "",
		`'\+'`, "+", "f(a#b)", "f(#(a, b))", "0.Inf", "1.0Inf")
	checkReadings(t, syntax.NewOptions(syntax.Ciao), "entry p(X) : ground(X)", "entry(:(p(X), ground(X)))", `0'\^A`, "1",
		"pred p(+, ?) : a => b # c", "pred(=>(:(p(+, ?), a), #(b, c)))")
	for d := syntax.SWI; d <= syntax.Ciao; d++ {
		if named, ok := syntax.DialectNamed(d.String()); !ok || named != d {
			t.Errorf("DialectNamed(%s) = %s, %t", d, named, ok)
		}
	}
}

func TestFlags(t *testing.T) {
	for _, c := range [][4]string{
		{"double_quotes", "atom", `"a b"`, "'a b'"},
		{"double_quotes", "chars", `"é!"`, "[é, !]"},
		{"back_quotes", "symbol_char", "f(`+)", "f('`+')"},
		{"var_prefix", "true", "Up(_x)", "'Up'(_x)"},
		{"character_escapes", "false", `'C:\new\'`, `'C:\\new\\'`},
		{"rational_syntax", "natural", "2/4", "1r2"},
		{"allow_variable_name_as_functor", "true", "Up(Up)", "'Up'(Up)"},
		{"allow_dot_in_atom", "true", "a.b", "'a.b'"},
	} {
		var options syntax.Options
		if options.SetFlag(c[0], "nonsense") || !options.SetFlag(c[0], c[1]) || options.Fingerprint() == (syntax.Options{}).Fingerprint() {
			t.Errorf("SetFlag(%s, %s) had no proper effect", c[0], c[1])
		}
		checkReadings(t, options, c[2], c[3])
	}
}

func TestReservedNamesCannotBeWritten(t *testing.T) {
	for _, name := range []string{syntax.Dict, syntax.QuasiQuotation, syntax.QuotedEmptyList} {
		atom := mustRead(t, "'"+name+"'", syntax.Options{}).Term
		if atom.Name == name || syntax.PlainName(atom.Name) != name {
			t.Errorf("the atom %q has the name %q", name, atom.Name)
		}
	}
	if term := mustRead(t, "'[|]'(a, b)", syntax.NewOptions(syntax.ISO)).Term; term.Is(syntax.ListCell, 2) {
		t.Error("'[|]'/2 is a list cell in ISO Prolog")
	}
}

func TestOptionsChangeBetweenSentences(t *testing.T) {
	text := "a likes b. % one\nc likes d. /* two */ end_of_file. not ( read"
	r := syntax.NewReader("x. "+text, syntax.NewOptions(syntax.SWI))
	r.Next()
	start, before := r.Offset(), r.Options.Clone()
	if err := r.Options.Operators.Add(700, "xfx", "likes"); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		r.SkipTo(start)
		if got := fmt.Sprint(r.Next().Term, r.Next().Term, r.Next() == nil, r.Errors(), r.Comments()); got != "likes(a, b) likes(c, d) true [] [{14 19} {31 40}]" {
			t.Error(got)
		}
	}
	if _, errors := syntax.ReadAll(text, before); len(errors) != 2 {
		t.Errorf("the clone saw the new operator: %v", errors)
	}
}

func TestOperatorTables(t *testing.T) {
	fingerprint := func(operators ...string) uint64 { return optionsWith(t, syntax.SWI, operators...).Fingerprint() }
	if fingerprint("9 fy a", "8 xfx b") != fingerprint("8 xfx b", "7 fx a", "9 fy a") || fingerprint("9 fy a", "0 fy a") != fingerprint() {
		t.Error("equal tables have different fingerprints")
	}
	if fingerprint("9 fy a") == fingerprint("9 fx a") || fingerprint("9 fy a", "8 fy b") == fingerprint("8 fy a", "9 fy b") {
		t.Error("different tables have equal fingerprints")
	}
	table := syntax.NewOptions(syntax.ISO).Operators
	all := table.All()
	for _, op := range []syntax.Op{{1201, "xfx", "a"}, {1, "yfy", "a"}, {5, "xfy", ","}, {200, "xfy", "|"}, {200, "xf", "="}, {200, "fy", "{}"}} {
		if table.Add(op.Priority, op.Type, op.Name) == nil {
			t.Errorf("%v was accepted", op)
		}
	}
	if !slices.Equal(all, table.All()) || !slices.Contains(all, syntax.Op{Priority: 500, Type: "yfx", Name: "-"}) {
		t.Errorf("the table is %v", table.All())
	}
}

func TestSpans(t *testing.T) {
	text := `  'h i'(X) :- (a /* c */ ) = - X, [1, -2|T].k, \+ {y}. `
	sentence := mustRead(t, text, syntax.Options{})
	var got []string
	sentence.Term.Args[1].Walk(func(term *syntax.Term) bool {
		if !term.Is(",", 2) {
			got = append(got, written(text, term.Span)+" @ "+written(text, syntax.FunctorSpan(text, term)))
		}
		return true
	})
	want := []string{"(a /* c */ ) = - X @ =", "a @ a", "- X @ -", "X @ X", "[1, -2|T].k @ .", "[1, -2|T] @ [1, -2|T]", "1 @ 1",
		"-2|T] @ -2|T]", "-2 @ -2", "T @ T", "k @ k", `\+ {y} @ \+`, "{y} @ {y}", "y @ y"}
	if !slices.Equal(got, want) {
		t.Errorf("spans are %q", got)
	}
	head, equation := sentence.Term.Args[0], sentence.Term.Args[1].Args[0]
	if name := written(text, syntax.FunctorSpan(text, head)); name != "'h i'" || written(text, sentence.Span) != strings.TrimSpace(text) {
		t.Errorf("the head's name is %s, in %v", name, sentence.Span)
	}
	if head.Flags != syntax.Quoted || equation.Flags != syntax.Infix || equation.Args[0].Flags != syntax.Parenthesised || !sentence.Functional {
		t.Errorf("flags are %b, %b, %b", head.Flags, equation.Flags, equation.Args[0].Flags)
	}
}

func TestNumbering(t *testing.T) {
	numbers := func(text string) (ids, variables []int32) {
		mustRead(t, text, syntax.Options{}).Term.Walk(func(term *syntax.Term) bool {
			if ids = append(ids, term.ID); term.Kind == syntax.Variable {
				variables = append(variables, term.Var)
			}
			return true
		})
		return ids, variables
	}
	ids, variables := numbers("p(X,_,[Y]):-q(_,Y),X")
	if spaced, _ := numbers("p( X, _, [Y] ) :- % why\n (q(_, Y)), X"); !slices.Equal(ids, spaced) {
		t.Errorf("layout changes IDs from %v to %v", ids, spaced)
	}
	if slices.Sort(ids); len(slices.Compact(ids)) != 12 || !slices.Equal(variables, []int32{0, 1, 2, 3, 2, 0}) {
		t.Errorf("IDs are %v and variables %v", ids, variables)
	}
	var many strings.Builder
	for i := range 200 {
		fmt.Fprintf(&many, "V%d, ", i%100)
	}
	if _, variables = numbers("[" + many.String() + "end]"); !slices.Equal(variables[:100], variables[100:]) || variables[99] != 99 {
		t.Errorf("many variables are numbered %v", variables)
	}
}

func TestReadTermIn(t *testing.T) {
	text := "%! size(+List, -N) is det.  Then prose."
	sentence, err := syntax.ReadTermIn(text, syntax.Span{Start: 2, End: 26}, syntax.Options{})
	if err != nil || written(text, sentence.Term.Args[0].Span) != "size(+List, -N)" {
		t.Errorf("got %v, %v", sentence, err)
	}
	for _, bad := range []string{"", "a. b", "a b", "f("} {
		if _, err := syntax.ReadTerm(bad, syntax.Options{}); err == nil {
			t.Errorf("%q reads", bad)
		}
	}
}
