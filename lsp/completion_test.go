package lsp_test

import (
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

const pantry = `
-- a.pl --
-- stock.pl --
:- module(stock, [in_stock/1, restock/2, label//1]).
in_stock(flour).
in_stock(tin(beans)).
in_stock(tin('Big peas')).
restock([fresh|_], _).
restock([dried], _).
label(X) --> [X].
secret(1).
-- sub/util.pl --
:- module(util, [tidy_up/0, op(700, xfx, ===>)]).
tidy_up.
-- sub/Odd name.pl --
odd.
-- notes.txt --
-- prolog-shlsp.toml --
trigger = "save"
paths = { app = ["sub"] }
`

// completeIn makes text, which has a ‸, the whole of a.pl, and completes there.
func completeIn(e *lsptest.Editor, text string, more ...object) []completionItem {
	e.Splice("a.pl", 0, len(e.Text("a.pl")), strings.Replace(text, "‸", "", 1))
	return lsptest.Call[struct{ Items []completionItem }](e, "textDocument/completion", e.At("a.pl", text, more...)).Items
}

func labelsOf(items []completionItem) (labels string) {
	for _, item := range items {
		labels += item.Label + " "
	}
	return labels
}

func applied(e *lsptest.Editor, name string, edits []lsptest.TextEdit) string {
	return e.Edited(lsptest.WorkspaceEdit{Changes: map[string][]lsptest.TextEdit{e.URI(name): edits}})[name]
}

func TestCompletionPutsFirstWhatThePlaceCallsFor(t *testing.T) {
	e := lsptest.Start(t, pantry).Open("a.pl")
	const uses = ":- use_module(stock).\n"
	for text, first := range map[string]string{
		":- use_module(library(ass‸":                           "assoc ",
		":- use_module(library(dcg/ba‸)).":                     "dcg/basics ",
		":- use_module([library(lists), library(yal‸":          "yall ",
		":- use_module(‸":                                      "app library stock sub/ sub/Odd name sub/util ",
		":- ensure_loaded('sub/u‸":                             "sub/util ",
		":- include(sto‸":                                      "stock ",
		":- [stock, ut‸":                                       "sub/util ",
		":- use_module(app(‸":                                  "Odd name util ",
		":- use_module(stock, [‸":                              "in_stock/1 label//1 restock/2 ",
		":- use_module(stock, [in_stock/1, ‸, label//1])":      "restock/2 ",
		":- use_module(app(util), except([‸":                   "tidy_up/0 ",
		":- use_module(library(lists), [sum_l‸]).":             "sum_list/2 ",
		":- module(a, [p/0, ‸]).\np.\nq --> [].":               "q//0 ",
		":- dynamic p/0, q‸.\np.\nq(1).":                       "q/1 ",
		":- dis‸":                                              "discontiguous/1 ",
		":- mod‸":                                              "module/2 ",
		"end_of_list.\n:- end‸":                                "end_tests/1 endif/0 ",
		"square(_).\ngo(X) :- X is 1 + sq‸":                    "sqrt/1 ",
		"go(X) :- ( true ; X < max(1, (ab‸":                    "abs/1 ",
		"go(X) :- findall(Y, Y =:= flo‸":                       "float/1 ",
		"square(_).\ngo(X) :- X is 1, sq‸":                     "square/1 ",
		uses + "go :- in_stock(‸":                              "flour tin/1 ",
		uses + "go :- \\+ in_stock(tin(b‸":                     "beans 'Big peas' ",
		uses + "go(X) :- restock([fresh, ‸":                    "dried fresh X ",
		uses + "buy(f(X)) :- in_stock(X).\ngo :- buy(f(fl‸)).": "flour ",
		"mode(M) :- ( M == fast ; memberchk(M, [slow]) ), \\+ M = no.\ngo :- mode(‸": "fast slow no ",
		"go(X) :- X mod 2 + 1 =< sq‸":               "sqrt/1 ",
		"square(_).\ngo(N) :- maplist({N}/[X]>>sq‸": "square/1 ",
		"square(_).\ngo :- setof(X, Y^sq‸":          "square/1 ",
		"go :- compare(‸":                           "< = > ",
		"p(apricot).\ngo :- q(apt).\ngo :- X = ap‸": "apricot apt ",
		"q(_).\np(aa).\ngo :- q(az).\ngo :- q(a‸":   "az aa ",
		"wa(_, _).\nwb --> [].\ngo --> w‸":          "wb//0 ",
		"wa --> [].\nwb(_, _).\ngo --> {w‸":         "wb/2 ",
		"wa.\nwb(_).\ngo :- maplist(w‸":             "wb/1 ",
	} {
		if got := labelsOf(completeIn(e, text)); !strings.HasPrefix(got, first) {
			t.Errorf("%s\n got %.150s\nwant %s", text, got, first)
		}
	}
	lacks(t, labelsOf(completeIn(e, "go(X) :- X is ‸")), "append")
	lacks(t, labelsOf(completeIn(e, ":- use_module(‸")), "notes")
	lacks(t, labelsOf(completeIn(e, "go :- sec‸")), "secret")
}

func TestWhatACompletionWrites(t *testing.T) {
	e := lsptest.Start(t, pantry).Open("a.pl")
	for text, want := range map[string]string{
		":- use_module(library(dcg/ba‸)).": ":- use_module(library(dcg/basics)).",
		":- use_module(ut‸).":              ":- use_module('sub/util').",
		":- use_module('sub/O‸').":         ":- use_module('sub/Odd name').",
		":- use_module(stock, [label/‸]).": ":- use_module(stock, [label//1]).",

		"% About.\n\n% Goes.\ngo :- in_st‸":                           "% About.\n\n:- use_module(stock).\n\n% Goes.\ngo :- in_stock",
		"#!/usr/bin/env swipl\ngo :- in_st‸":                          "#!/usr/bin/env swipl\n:- use_module(stock).\n\ngo :- in_stock",
		":- module(a, []). % A.\r\ngo :- in_st‸":                      ":- module(a, []). % A.\r\n:- use_module(stock).\r\ngo :- in_stock",
		":- use_module(stock, [restock/2]).\ngo :- in_st‸":            ":- use_module(stock, [restock/2, in_stock/1]).\ngo :- in_stock",
		":- use_module(stock).\ngo :- in_st‸":                         ":- use_module(stock).\ngo :- in_stock",
		"restock(_, _).\ngo :- in_st‸":                                ":- use_module(stock, [in_stock/1]).\n\nrestock(_, _).\ngo :- in_stock",
		":- use_module(stock, []).\ngo :- tidy_‸":                     ":- use_module(stock, []).\n:- use_module('sub/util').\ngo :- tidy_up",
		"go :- all_disti‸":                                            ":- use_module(library(clpfd)).\n\ngo :- all_distinct",
		":- use_module(stock, []).\ngo --> blanks_to‸":                ":- use_module(stock, []).\n:- use_module(library(dcg/basics), [blanks_to_nl//0]).\ngo --> blanks_to_nl",
		"go :- sum_li‸":                                               "go :- sum_list",
		":- module(a, []).\ngo :- sum_li‸":                            ":- module(a, []).\n:- use_module(library(lists)).\ngo :- sum_list",
		":- use_module(library(lists)).\ngo :- sum_li‸":               ":- use_module(library(lists)).\ngo :- sum_list",
		":- use_module(library(lists), [last/2]).\n:- sum_li‸":        ":- use_module(library(lists), [last/2, sum_list/2]).\n:- sum_list",
		":- use_module(stock,\n  [ label//1 % Why.\n  ]).\n:- in_st‸": ":- use_module(stock,\n  [ label//1, % Why.\n    in_stock/1\n  ]).\n:- in_stock",
	} {
		items := completeIn(e, text)
		if len(items) == 0 {
			t.Errorf("nothing for %s", text)
			continue
		}
		equal(t, applied(e, "a.pl", append(items[0].AdditionalTextEdits, items[0].TextEdit)), want)
	}
}

func TestATypedBracketBringsOnlyWhatIsExpected(t *testing.T) {
	e := lsptest.Start(t, pantry).Open("a.pl")
	typed := object{"context": object{"triggerKind": 2, "triggerCharacter": "("}}
	equal(t, labelsOf(completeIn(e, "go(X) :- write(‸", typed)), "")
	equal(t, labelsOf(completeIn(e, ":- use_module(stock).\ngo(X) :- in_stock(‸", typed)), "flour tin/1 ")
	contains(t, labelsOf(completeIn(e, ":- use_module(library(‸", typed)), "apply ")
}

func TestAFileAloneIsOfferedItsNeighbours(t *testing.T) {
	e := lsptest.Start(t, strings.Split(pantry, "-- prolog-shlsp.toml")[0], object{"rootUri": nil}).Open("a.pl")
	equal(t, labelsOf(completeIn(e, ":- use_module('sub/‸")), "sub/Odd name sub/util ")
	equal(t, labelsOf(completeIn(e, ":- use_module(stock, [in_stock/1, re‸")), "restock/2 ")
}

func TestCompletionOffersTheShapeThatTheAnalysisFound(t *testing.T) {
	const text = "first([X|_], X).\nsuit(S) :- first([hearts, spades(1)], S).\n"
	e := lsptest.Start(t, "-- a.pl --\n"+text, onSave).Open("a.pl")
	e.Published("a.pl")
	typed := object{"context": object{"triggerKind": 2}}
	contains(t, labelsOf(completeIn(e, text+"go :- suit(‸", typed)), "hearts ")
}
