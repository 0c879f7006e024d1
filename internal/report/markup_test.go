package report

import (
	"strings"
	"testing"
)

func TestMarkdownKeepsTheUsersWordsAsText(t *testing.T) {
	for _, test := range []struct {
		name    string
		phrase  phrase
		inTable bool
		want    string
	}{
		{"tag in prose", say("<img src=x>"), false, `\<img src=x\>`},
		{"link in prose", say("[a](b) *c* _d_ e_f &amp;"), false, `\[a\](b) \*c\* \_d_ e_f \&amp;`},
		{"tag in code", say(code("'<img src=x>'")), false, "`'<img src=x>'`"},
		{"backtick in code", say(code("'`'/1")), false, "`` '`'/1 ``"},
		{"backticks in code", say(code("`a``")), false, "``` `a`` ```"},
		{"bar in code", say(code("'a|b'")), false, "`'a|b'`"},
		{"bar in a cell", say(code(`'<a\|b>'`)), true, `'\<a\\\|b\>'`},
		{"line break", say(code("a\n\n# b\x1b")), false, "`a  # b `"},
		{"strong", say(strong("_X")), false, `**\_X**`},
	} {
		if got := test.phrase.markdown(test.inTable); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestABlockCannotBeEndedOrStartedByItsText(t *testing.T) {
	var d document
	d.prolog("'```'(X)")
	d.documentation("# heading\n\n- item\n\n1. step with `code`\n\nan odd ` and <b>", 4*shortDoc)
	want := "````prolog\n'```'(X)\n````\n\n\\# heading\n\n\\- item\n\n1\\. step with `code`\n\nan odd \\` and \\<b\\>"
	if got := d.render(Markdown); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlainTextHasNoMarkup(t *testing.T) {
	var d document
	d.prolog("p(A)")
	d.paragraph(strong("Called"), " by ", code("q/0"))
	d = append(d, block{Table: [][]phrase{{say("Argument"), say("On call")}, {say(code("[é|T]")), say("ground")}}})
	d.rule()
	want := "p(A)\n\nCalled by q/0\n\n  Argument   On call\n  [é|T]      ground"
	if got := d.render(PlainText); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLongDocumentationIsCut(t *testing.T) {
	var d document
	d.documentation(strings.Repeat("word ", 1000)+"\n\nsecond", longDoc)
	if got := d.render(PlainText); len(got) > longDoc+10 || strings.Contains(got, "second") || !strings.HasSuffix(got, "…") {
		t.Errorf("got %q", got)
	}
}
