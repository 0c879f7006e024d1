package lsp_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

const tree = `
-- main.pl --
:- use_module(lib/util), use_module(library(lists)).
:- ensure_loaded(["lib/data.pl", './top', nowhere]).
:- use_module(app(extra)).
-- top.pl --
top.
-- lib/util.pl --
:- module(util, []).
:- include(data).
:- ensure_loaded('../top').
-- lib/data.pl --
data.
-- lib/extra.pl --
:- module(extra, []).
-- prolog-shlsp.toml --
paths = { app = ["lib"] }
`

func TestLoadsFollowAMovedFile(t *testing.T) {
	e := lsptest.Start(t, tree).Open("main.pl")
	contains(t, string(e.Try("workspace/willRenameFiles", object{"files": []object{}}).Result), "null")
	for move, want := range map[string]string{
		"lib/util.pl>lib/tools.pl":       "main.pl: :- use_module(lib/tools), use_module(library(lists)).",
		"lib/util.pl>Util.prolog":        "lib/util.pl: :- include('lib/data'). | lib/util.pl: :- ensure_loaded('top'). | main.pl: :- use_module('Util.prolog'), use_module(library(lists)).",
		"lib/data.pl>it's.pl":            `lib/util.pl: :- include('../it\'s'). | main.pl: :- ensure_loaded(["it's.pl", './top', nowhere]).`,
		"lib/extra.pl>lib/more/extra.pl": "main.pl: :- use_module(app(more/extra)).",
		"lib/extra.pl>extra.pl":          "main.pl: :- use_module(extra).",
		"lib>src/lib": "lib/util.pl: :- ensure_loaded('../../top'). | main.pl: :- use_module(src/lib/util), use_module(library(lists)). | " +
			`main.pl: :- ensure_loaded(["src/lib/data.pl", './top', nowhere]).`,
		"top.pl>lib/top.pl": `lib/util.pl: :- ensure_loaded('top'). | main.pl: :- ensure_loaded(["lib/data.pl", './lib/top', nowhere]).`,
		"main.pl>start.pl":  "",
		"li>other":          "",
	} {
		from, to, _ := strings.Cut(move, ">")
		texts := e.Edited(lsptest.Call[lsptest.WorkspaceEdit](e, "workspace/willRenameFiles", object{"files": []object{{"oldUri": e.URI(from), "newUri": e.URI(to)}}}))
		var changed []string
		for _, name := range slices.Sorted(maps.Keys(texts)) {
			for line := range strings.Lines(texts[name]) {
				if !strings.Contains(e.Text(name), line) {
					changed = append(changed, name+": "+strings.TrimSpace(line))
				}
			}
		}
		equal(t, move+" "+strings.Join(changed, " | "), move+" "+want)
	}
}

func TestLoadedFilesAreLinks(t *testing.T) {
	e := lsptest.Start(t, tree).Open("main.pl")
	var shown []string
	for _, link := range lsptest.Call[[]struct {
		Range  lsptest.Range
		Target string
	}](e, "textDocument/documentLink", e.In("main.pl")) {
		target := e.Name(link.Target)
		shown = append(shown, e.Cut("main.pl", link.Range)+">"+target[strings.LastIndex(target, "/library/")+1:])
	}
	equal(t, strings.Join(shown, " "), `lib/util>lib/util.pl library(lists)>library/lists.pl "lib/data.pl">lib/data.pl './top'>top.pl app(extra)>lib/extra.pl`)
}

func TestSelectionsGrowByTerms(t *testing.T) {
	const text = "p(1).\np(X) :- a, ( b ; q([u, f(X), w]) ), c.\n% why\nbroken(a b).\n"
	e := lsptest.Start(t, "-- a.pl --\n"+text).Open("a.pl")
	type selection struct {
		Range  lsptest.Range
		Parent *selection
	}
	grow := func(piece string) (parts []string) {
		params := e.At("a.pl", piece)
		params["positions"] = []any{params["position"]}
		for s := &lsptest.Call[[]selection](e, "textDocument/selectionRange", params)[0]; s != nil; s = s.Parent {
			parts = append(parts, e.Cut("a.pl", s.Range))
		}
		equal(t, parts[len(parts)-1], text)
		return parts[:len(parts)-1]
	}
	const body = "a, ( b ; q([u, f(X), w]) ), c"
	equal(t, strings.Join(grow("f(X"), " | "), strings.Join([]string{"f", "f(X)", "[u, f(X), w]", "q([u, f(X), w])", "b ; q([u, f(X), w])",
		"( b ; q([u, f(X), w]) )", body, "p(X) :- " + body, "p(X) :- " + body + ".", "p(1).\np(X) :- " + body + "."}, " | "))
	equal(t, strings.Join(grow("why"), " | "), "% why")
	equal(t, strings.Join(grow("broken"), " | "), "broken | broken(a b).")
}
