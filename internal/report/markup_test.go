package report

import (
	"strings"
	"testing"
)

func TestMarkdownKeepsTheUsersWordsAsText(t *testing.T) {
	for _, test := range []struct {
		name   string
		phrase phrase
		want   string
	}{
		{"tag in prose", say("<img src=x>"), `\<img src=x\>`},
		{"link in prose", say("[a](b) *c* _d_ e_f &amp;"), `\[a\](b) \*c\* \_d_ e_f \&amp;`},
		{"tag in code", say(code("'<img src=x>'")), "`'<img src=x>'`"},
		{"backtick in code", say(code("'`'/1")), "`` '`'/1 ``"},
		{"backticks in code", say(code("`a``")), "``` `a`` ```"},
		{"bar in code", say(code("'a|b'")), "`'a|b'`"},
		{"link", phrase{{text: "a].pl:3", target: target{path: "/x (1)/a].pl", line: 3}}}, `[a\].pl:3](file:///x%20%281%29/a].pl#L3)`},
		{"line break", say(code("a\n\n# b\x1b")), "`a  # b `"},
		{"strong", say(strong("_X")), `**\_X**`},
	} {
		if got := test.phrase.markdown(func(path string) string { return "file://" + path }); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestABlockCannotBeEndedOrStartedByItsText(t *testing.T) {
	var d document
	d.prolog("'```'(X)")
	d.documentation("# heading\n\n- item\n\n1. step with `code`\n\nan odd ` and <b>", 4*shortDoc)
	want := "````prolog\n'```'(X)\n````\n\n\\# heading\n\n\\- item\n\n1\\. step with `code`\n\nan odd \\` and \\<b\\>"
	if got := d.render(Style{}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlainTextHasNoMarkup(t *testing.T) {
	var d document
	d.prolog("p(A)")
	d.paragraph(strong("Called"), " by ", code("q/0"))
	d.items(say(code("[é|T]"), " is ground"), nil, phrase{{text: "line 3", target: target{path: "/a.pl", line: 3}}})
	want := "p(A)\n\nCalled by q/0\n\n- [é|T] is ground\n- line 3"
	if got := d.render(Style{Markup: PlainText}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLongDocumentationIsCut(t *testing.T) {
	var d document
	d.documentation(strings.Repeat("word ", 1000)+"\n\nsecond", longDoc)
	if got := d.render(Style{Markup: PlainText}); len(got) > longDoc+10 || strings.Contains(got, "second") || !strings.HasSuffix(got, "…") {
		t.Errorf("got %q", got)
	}
}
