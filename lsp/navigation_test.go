package lsp_test

import (
	"fmt"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

const project = `
-- main.pl --
:- module(main, [main/0]).
:- use_module(shapes).
:- use_module(words, [greeting//1 as hello]).

main :-
    area(square(2), A),
    maplist(area, [square(1)], _),
    shapes:side(square(A), _),
    phrase(hello(_), [hello, world]),
    twice(area(square(3))),
    side(area, _).

twice(Goal) :- call(Goal, _), call(Goal, _).

side(X, X).

:- initialization(main).
-- shapes.pl --
:- module(shapes, [area/2]).
:- dynamic seen/1.

%!  area(+Shape, -Area) is det.
%
%   Area is what Shape covers.
area(square(S), A) :-
    side(square(S), L),
    A is L*L.
area(circle(R), A) :-
    assertz(seen(R)),
    A is pi*R*R.

side(square(S), S).
-- words.pl --
:- module(words, [greeting//1]).
greeting(N) --> [hello], name(N), { atom(N) }.
name(N) --> [N].
plain(N, L) :- name(N, L, []).
`

var withDeclarations = object{"context": object{"includeDeclaration": true}}

func TestDefinition(t *testing.T) {
	e := lsptest.Start(t, project).Open("main.pl")
	for _, c := range [][3]string{
		{"main.pl", "area(square(2)", "shapes.pl:7:area"},
		{"main.pl", "maplist(area‸", "shapes.pl:7:area"},
		{"main.pl", "twice(‸area", "shapes.pl:7:area"},
		{"main.pl", "shapes:‸side", "shapes.pl:14:side"},
		{"main.pl", "side(area", "main.pl:15:side"},
		{"main.pl", "side(‸area", ""},
		{"main.pl", "phrase(‸hello", "words.pl:2:greeting"},
		{"main.pl", "greeting//1", "words.pl:2:greeting"},
		{"main.pl", "square(‸A)", "main.pl:6:A"},
		{"main.pl", "use_module(‸shapes", "shapes.pl:1:"},
		{"words.pl", "name(N, L", "words.pl:3:name"},
		{"shapes.pl", " ‸is L", ""},
	} {
		equal(t, c[1]+" "+definition(e, c[0], c[1]), c[1]+" "+c[2])
	}
	contains(t, definition(e, "shapes.pl", "seen(R)"), "shapes.pl:2:seen")
	contains(t, definition(e, "main.pl", "maplist"), "apply.pl:", ":maplist")
	e.OpenText("b.pl", ":- use_module(library(dcg/basics)).")
	contains(t, definition(e, "b.pl", "basics"), "dcg/basics.pl:1:")
}

func TestNavigationFollowsUnsavedTextThatIsNotAnalysed(t *testing.T) {
	e := lsptest.Start(t, project, onSave).Open("main.pl", "shapes.pl")
	e.Published("shapes.pl")
	e.Replace("shapes.pl", ":- dynamic", "\n\n:- dynamic")
	equal(t, definition(e, "main.pl", "area(square(2)"), "shapes.pl:9:area")
	e.Replace("main.pl", "side(X, X).", "typing :- area(")
	equal(t, definition(e, "main.pl", "typing :- ‸area"), "shapes.pl:9:area")
}

func TestReferencesAndHighlights(t *testing.T) {
	e := lsptest.Start(t, project).Open("main.pl")
	references := func(name, piece string, more ...object) string {
		return e.Show(lsptest.Call[locations](e, "textDocument/references", e.At(name, piece, more...))...)
	}
	const uses = "main.pl:6:area main.pl:7:area main.pl:10:area shapes.pl:1:area"
	equal(t, references("main.pl", "area"), uses)
	equal(t, references("main.pl", "area", withDeclarations), uses+" shapes.pl:7:area shapes.pl:10:area")
	equal(t, references("words.pl", "greeting(N)"), "main.pl:3:greeting main.pl:3:hello main.pl:9:hello words.pl:1:greeting")
	equal(t, references("shapes.pl", "side"), "main.pl:8:side shapes.pl:8:side")
	equal(t, references("shapes.pl", "seen"), "shapes.pl:2:seen shapes.pl:11:seen")

	highlights := func(name, piece string) (shown string) {
		for _, h := range lsptest.Call[[]struct {
			Range lsptest.Range
			Kind  int
		}](e, "textDocument/documentHighlight", e.At(name, piece)) {
			shown += fmt.Sprintf("%d:%s:%d ", h.Range.Start.Line+1, e.Cut(name, h.Range), h.Kind)
		}
		return shown
	}
	equal(t, highlights("shapes.pl", "side(square(‸S), L"), "7:S:3 8:S:2 ")
	equal(t, highlights("words.pl", "name(N)"), "2:name:2 3:name:3 4:name:2 ")
}

func TestUnrelatedScriptsStayApart(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\nmain :- step.\nstep.\n-- b.pl --\nmain :- step.\nstep.\n")
	equal(t, e.Show(lsptest.Call[locations](e, "textDocument/references", e.At("b.pl", "step", withDeclarations))...), "b.pl:1:step b.pl:2:step")
}

func names(e *lsptest.Editor, method string, params object) string {
	var all []string
	for _, symbol := range lsptest.Call[[]struct{ Name string }](e, method, params) {
		all = append(all, symbol.Name)
	}
	return strings.Join(all, " ")
}

func outline(e *lsptest.Editor, name string) string {
	return names(e, "textDocument/documentSymbol", e.In(name))
}

func search(e *lsptest.Editor, query string) string {
	return names(e, "workspace/symbol", object{"query": query})
}

func TestSymbols(t *testing.T) {
	e := lsptest.Start(t, project)
	equal(t, outline(e, "shapes.pl"), "shapes seen/1 area/2 side/2")
	equal(t, outline(e, "words.pl"), "words greeting//1 name//1 plain/2")
	area := lsptest.Call[[]struct{ Range, SelectionRange lsptest.Range }](e, "textDocument/documentSymbol", e.In("shapes.pl"))[2]
	equal(t, e.Cut("shapes.pl", area.SelectionRange), "area")
	contains(t, e.Cut("shapes.pl", area.Range), "area(square", "pi*R*R.")
	equal(t, search(e, "SID"), "side/2 side/2")
	equal(t, search(e, "ain"), "main/0 plain/2")
	equal(t, search(e, "grtg"), "greeting//1")
	equal(t, search(e, "shapes:s"), "seen/1 side/2")
}

func TestCallHierarchy(t *testing.T) {
	e := lsptest.Start(t, project).Open("shapes.pl")
	calls := func(method string, item object) (shown string) {
		for _, call := range lsptest.Call[[]struct {
			From, To   struct{ Name string }
			FromRanges []lsptest.Range
		}](e, "callHierarchy/"+method, object{"item": item}) {
			shown += fmt.Sprintf("%s%s×%d ", call.From.Name, call.To.Name, len(call.FromRanges))
		}
		return shown
	}
	prepare := func(name, piece string) object {
		return lsptest.Call[[]object](e, "textDocument/prepareCallHierarchy", e.At(name, piece))[0]
	}
	area, main := prepare("main.pl", "area"), prepare("main.pl", "main :-")
	e.Replace("shapes.pl", ":- dynamic", "\n:- dynamic")
	equal(t, calls("incomingCalls", area), "main/0×3 ")
	equal(t, calls("outgoingCalls", area), "side/2×1 ")
	equal(t, calls("incomingCalls", main), "main.pl×1 ")
	delete(main, "data")
	contains(t, calls("outgoingCalls", main), "area/2×3 ", "greeting//1×1 twice/1×1 side/2×1")
}

func TestFolding(t *testing.T) {
	e := lsptest.Start(t, project)
	folds := func(name string) (shown string) {
		for _, fold := range lsptest.Call[[]struct {
			StartLine, EndLine int
			Kind               string
		}](e, "textDocument/foldingRange", e.In(name)) {
			shown += fmt.Sprintf("%d-%d%s ", fold.StartLine+1, fold.EndLine+1, fold.Kind)
		}
		return shown
	}
	equal(t, folds("shapes.pl"), "4-6comment 7-12 10-12 ")
	e.OpenText("b.pl", "% a\r\n% b\r\n\r\n% c\r\n:- if(true).\r\n/* d\r\n*/\r\n:- endif.\r\n")
	equal(t, folds("b.pl"), "1-2comment 5-8 6-7comment ")
}

// tokenRanges decodes semantic tokens into their ranges, and their types and modifiers.
func tokenRanges(data []int) (ranges []lsptest.Range, kinds [][2]int) {
	var at lsptest.Position
	for ; len(data) > 0; data = data[5:] {
		if data[0] > 0 {
			at = lsptest.Position{Line: at.Line + data[0]}
		}
		at.Character += data[1]
		ranges = append(ranges, lsptest.Range{Start: at, End: lsptest.Position{Line: at.Line, Character: at.Character + data[2]}})
		kinds = append(kinds, [2]int{data[3], data[4]})
	}
	return ranges, kinds
}

func TestSemanticTokens(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- dynamic p/1.\n'é q'(X) :- X = p(1), findall(Y, user:p(Y), _).\nr --> [p], r.\n")
	legend := e.Capabilities["semanticTokensProvider"].(object)["legend"].(object)
	tokens := func(method string, params object) (shown string) {
		ranges, kinds := tokenRanges(lsptest.Call[struct{ Data []int }](e, "textDocument/semanticTokens/"+method, params).Data)
		for i, at := range ranges {
			shown += fmt.Sprint(e.Cut("a.pl", at), ":", legend["tokenTypes"].([]any)[kinds[i][0]])
			for bit, modifier := range legend["tokenModifiers"].([]any) {
				if kinds[i][1]&(1<<bit) != 0 {
					shown += fmt.Sprint(".", modifier)
				}
			}
			shown += " "
		}
		return shown
	}
	const last = "r:function.definition r:function "
	equal(t, tokens("full", e.In("a.pl")), "p:function.declaration 'é q':function.definition X:variable X:variable "+
		"findall:function.defaultLibrary Y:variable user:namespace p:function Y:variable _:variable "+last)
	equal(t, tokens("range", e.At("a.pl", "", object{"range": lsptest.Range{Start: lsptest.Position{Line: 2}, End: lsptest.Position{Line: 3}}})), last)
}
