package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

func TestQuickFixesMendTheirFindings(t *testing.T) {
	files := strings.Replace(pantry, `trigger = "save"`, "", 1)
	for _, c := range []struct{ text, code, title, writes string }{
		{"go :- ‸in_stock(_).", "unknown-predicate", "Import in_stock/1 from stock", ":- use_module(stock).\n\ngo"},
		{"go --> ‸blanks.", "unknown-predicate", "Import library(dcg/basics)", ":- use_module(library(dcg/basics))."},
		{"go(X) :- X ‸#= 1.", "syntax-error", "Import library(clpfd)", ":- use_module(library(clpfd))."},
		{":- use_module(stock).\ngo :- ‸secret(_).", "unknown-predicate", "Export secret/1 from stock.pl", "label//1, secret/1])"},
		{":- use_module(stock, []).\ngo :- ‸secret(_).", "unknown-predicate", "Export secret/1 from stock.pl, and import it", "(stock, [secret/1])"},
		{"go :- ‸odd.", "unknown-predicate", "Load 'sub/Odd name'", ":- ensure_loaded('sub/Odd name')."},
		{":- module(a, []).\n\ngo :- ‸seen(_).", "unknown-predicate", "Declare seen/1 dynamic", "[]).\n:- dynamic seen/1.\n\ngo"},
		{":- begin_tests(t).\ntest(a) :- ‸saw.\n:- end_tests(t).", "unknown-predicate", "Declare saw/0 dynamic", "(t).\n:- dynamic saw/0.\ntest"},
		{"go :- ‸atom_lenght(a, _), maplist(atom_lenght, [], _).", "unknown-predicate", "Change to atom_length", "atom_length(a, _), maplist(atom_length,"},
		{"neighbour(1).\ngo :- ‸nieghbor(_).", "unknown-predicate", "Change to neighbour", ":- neighbour(_)"},
		{"go(Count) :- write(Count), write(‸Cuont).", "singleton-variable", "Change to Count", "write(Count), write(Count)"},
		{":- use_module(library(‸lsits)).", "missing-file", "Change to library(lists)", "(library(lists))"},
		{":- use_module(library(‸basics)).", "missing-file", "Change to library(dcg/basics)", "(library(dcg/basics))"},
		{":- use_module(‸assoc).", "missing-file", "Change to library(assoc)", "(library(assoc))"},
		{":- use_module(‸util).", "missing-file", "Change to 'sub/util'", "('sub/util')"},
		{":- use_module(‸stok).", "missing-file", "Change to stock", "(stock)"},
		{":- module(a, [‸go/1]).\ngo.", "undefined-export", "Change to go/0", "[go/0]"},
		{":- use_module(stock, [‸restok/2]).", "undefined-export", "Change to restock/2", "[restock/2]"},
		{":- use_module(stock, [‸secret/1]).", "undefined-export", "Export secret/1 from stock.pl", "label//1, secret/1])"},
		{"p(1).\nq.\n‸p(2).", "discontiguous", "Declare p/1 discontiguous", ":- discontiguous p/1.\n\np(1)"},
		{"p(1).\ngo :- ‸assertz(p(2)).", "static-predicate", "Declare p/1 dynamic", ":- dynamic p/1.\n\np(1)"},
	} {
		t.Run(c.title, func(t *testing.T) {
			e := lsptest.Start(t, files).Open("stock.pl")
			e.OpenText("a.pl", strings.Replace(c.text, "‸", "", 1)+"\n")
			contains(t, e.Codes("a.pl"), c.code)
			var titles []string
			var written string
			for _, offered := range lsptest.Call[[]action](e, "textDocument/codeAction", e.At("a.pl", c.text)) {
				if titles = append(titles, offered.Title); offered.Title == c.title {
					for name, text := range e.Edited(offered.Edit) {
						e.Change(name, text, object{"text": text})
						written += text
					}
				}
			}
			if len(slices.Compact(slices.Sorted(slices.Values(titles)))) < len(titles) || !strings.Contains(written, c.writes) {
				t.Fatalf("the actions are %q, and this one wrote %q", titles, written)
			}
			equal(t, codes(pull(e, "a.pl", "").Items), "")
		})
	}
}

func TestAHeadOffersToExportItsPredicate(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- module(a,\n          [ (-)/2\n          ]).\n_ - _.\nhidden --> [].\n").Open("a.pl")
	e.Published("a.pl")
	act(t, e, "hidden", "refactor", "[ (-)/2,\n            hidden//0\n          ]")
	lacks(t, string(e.Try("textDocument/codeAction", e.At("a.pl", "_ ‸- _")).Result), "Export ")
}
