package report_test

import (
	"fmt"
	"html"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	renderer "github.com/yuin/goldmark/renderer/html"

	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

var tag = regexp.MustCompile(`<[^>]*>`)

// visibleText is what a browser shows of a page.
func visibleText(page string) string { return html.UnescapeString(tag.ReplaceAllString(page, "")) }

// pages gives the picture of the workspace, of the file and of the predicate at a place.
func (f fixture) pages(t *testing.T, piece string) [3]string {
	t.Helper()
	var whole, file, one strings.Builder
	for _, err := range []error{f.WriteHTML(&whole, nil), f.Details(&file, f.path, -1), f.Details(&one, f.path, f.offset(t, piece))} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return [3]string{whole.String(), file.String(), one.String()}
}

func TestThePictureDrawsWhatEachGoalChanges(t *testing.T) {
	for _, page := range analyse(t, pairs).pages(t, "‸main") {
		expect(t, visibleText(page), "3 pair(X, Y, Q),Q is linear;", "Q shares with X and Y", "domain shlin2")
		expect(t, page, `<path class="must" d=`, `<use href="#unbound" x=`, ">Q</text>", "not: <script", "not: src=", "not: http:", "not: https:")
	}
}

func TestAGoalThatIsNotReachedHasNoFacts(t *testing.T) {
	page := analyse(t, "main :- ( X = a -> true ; X = b ), write(X).\n").pages(t, "‸main")[0]
	expect(t, page, `; X = b</pre><div class="drawing"></div>`)
}

func TestThePageKeepsAllOfTheSourceInOrder(t *testing.T) {
	program := pairs + "s --> [a], !, ( {true} ; s ). % why\n:- dynamic d/1.\nt(1). t(_). /* end */\n"
	var shown string
	for _, piece := range regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindAllStringSubmatch(analyse(t, program).pages(t, "‸main")[0], -1) {
		shown += visibleText(piece[1])
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	if squeeze(shown) != squeeze(program) {
		t.Errorf("got\n%s", shown)
	}
}

func TestNamesStayText(t *testing.T) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough), goldmark.WithRendererOptions(renderer.WithUnsafe()))
	ours := regexp.MustCompile(`^</?(p|pre|code|strong|hr|ul|li)[ >]|^<a href="file:///test.pl#L\d+">|^</a>`)
	marks := regexp.MustCompile(`(?m)^(- |---$)`)
	for _, name := range []string{"'<img src=x>'", "'a|b'", "'`'", "'```'", "'![a](b)'", "'*a* ~~b~~'", "'</pre>&lt;'"} {
		t.Run(name, func(t *testing.T) {
			f := analyse(t, strings.ReplaceAll("%! NAME(?A, ?B).\n% Keeps NAME.\nNAME(A, B) :- NAME(f(NAME, A), A), B = NAME, NAME(A).\nNAME(_, _).\n% Plain NAME.\nq(NAME, NAME(NAME), X) :- NAME(X, X).\n", "NAME", name))
			for offset := strings.Index(f.text, "(A, B)"); offset < len(f.text); offset += 2 {
				hover, _ := f.Hover(f.path, offset, report.Style{Full: true, Address: address})
				plain, _ := f.Hover(f.path, offset, report.Style{Full: true, Markup: report.PlainText})
				var out strings.Builder
				if err := markdown.Convert([]byte(hover.Text), &out); err != nil {
					t.Fatal(err)
				}
				for _, found := range tag.FindAllString(out.String(), -1) {
					if !ours.MatchString(found) {
						t.Fatalf("%s in\n%s", found, &out)
					}
				}
				if got, want := strings.Fields(visibleText(out.String())), strings.Fields(marks.ReplaceAllString(plain.Text, "")); strings.Join(got, " ") != strings.Join(want, " ") {
					t.Fatalf("rendered as\n%s\nbut the text is\n%s", &out, plain.Text)
				}
			}
			expect(t, f.hover(t, ":- ‸"+name), "Keeps "+name)
			expect(t, f.hover(t, "‸q("), "Plain "+name, "Arg1:"+name, "Arg2:"+name+"(atom)")
			for _, page := range f.pages(t, "‸(A, B)") {
				expect(t, visibleText(page), name+"/2", "B = "+name)
				expect(t, page, "not: <img", "not: </pre>&lt;")
			}
		})
	}
}

func TestTheDetailsOfAGoalAreOnItsPage(t *testing.T) {
	page := visibleText(analyse(t, pairs).pages(t, "‸pair(X, Y")[2])
	expect(t, page, "May depend on pair(a, X, P)", "pair(++Left:'a', --Right, --Pair:pair(atom, any))", "Sharing groups: [[Right],[Pair]] on call")
}

func TestALargeWorkspaceIsSummedUp(t *testing.T) {
	w, folder := workspace.New(), t.TempDir()
	for _, name := range []string{"a", "b"} {
		w.SetOverlay(filepath.Join(folder, name+".pl"), fmt.Sprintf("%s(X, f(X, 1)) :- true.\n%% %s\n", name, strings.Repeat("long ", 20_000)))
	}
	chosen := settings.Default()
	chosen.Library = settings.NoLibrary
	var page strings.Builder
	if err := report.NewExplainer(analyseWorkspace(t, w, chosen)).WriteHTML(&page, filepath.Base); err != nil {
		t.Fatal(err)
	}
	expect(t, page.String(), `<a href="#f2">b.pl</a>`, `<h2 id="f2">b.pl</h2>`, "not: long long", "not: <script")
	expect(t, visibleText(page.String()), "too large to draw", "b/2 line 1", "b(?X, ?Arg2:f(any, integer))", "Arg2 is ground if X is")
}
