package lsp_test

import (
	"regexp"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

func rename(e *lsptest.Editor, name, piece, to string) lsptest.Message {
	return e.Try("textDocument/rename", e.At(name, piece, object{"newName": to}))
}

// In each archive, «» marks every name that must change, and the first of them is renamed.
func TestRename(t *testing.T) {
	for title, archive := range map[string]string{
		"a variable in one clause": "-- a.pl --\np(«X», Y) :- q(«X», 'X', Y). % X\nq(X, X, X).\n",
		"one arity, and not data":  "-- a.pl --\n«p»(1).\np(1, 2).\ngo :- «p»(X), p(X, _), write(p(X)).\n",
		"declarations": "-- a.pl --\n:- dynamic q/0, «p»/1 as incremental.\n:- discontiguous [«p»/1].\n:- meta_predicate «p»(?).\n" +
			":- initialization(«p»(_)).\n%!  «p»(+X) is det.\n% shlsp: entry «p»(X)\n«p»(_).\n",
		"tabling":      "-- a.pl --\n:- table path(_, lattice(«best»/3)), «best»/3.\n«best»(A, _, A).\npath(a, 1).\n",
		"the database": "-- a.pl --\n:- dynamic «p»/1.\ngo :- assertz((«p»(X) :- «p»(X))), retractall(«p»(_)), current_predicate(«p»/1).\n",
		"closures": "-- a.pl --\n«p»(_, _).\ngo(L) :- maplist(«p»(1), L), call(«p», 1, 2), bagof(X, Y^«p»(X, Y), _),\n" +
			"  maplist([A]>>«p»(A), L, L), \\+ «p»(1, 2), concurrent(2, [«p»(1, 2)], []).\n",
		"an undeclared meta-predicate": "-- a.pl --\n«p»(_).\ngo :- all([1], «p»), write(p).\nall([], _).\nall([X|Xs], G) :- once(call(G, X)), all(Xs, G).\n",
		"grammar rules": "-- a.pl --\n:- module(a, [«n»//1]).\n«n»(X), [x] --> [n], ( «n»(X) | call(«n», X) ), { «n»(X, [], _) }.\n" +
			"go :- phrase((«n»(_), [n]), _).\n",
		"modules": "-- a.pl --\n:- module(a, [«p»/0]).\n«p».\n-- b.pl --\n:- module(b, []).\n:- use_module(a, [«p»/0 as q]).\np :- q, a:«p», p.\n" +
			"-- c.pl --\n:- module(c, []).\n:- use_module(a, except([«p»/0])).\np.\n-- d.pl --\n:- module(d, [«p»/0]).\n:- reexport(a).\ngo :- «p».\n",
		"a namesake of a library": "-- a.pl --\n:- module(a, [«last»/2]).\n«last»(_, _).\n-- own/lists.pl --\n:- module(own, [«last»/2]).\n:- reexport('../a').\n" +
			"-- b.pl --\n:- module(b, []).\n:- use_module(library(lists), [last/2]).\ngo :- last([1], _).\n",
		"a file that two scripts load": "-- a.pl --\n:- include(lib).\nmain :- «p».\n-- b.pl --\n:- include(lib).\nmain :- «p».\n-- lib.pl --\n«p».\n-- c.pl --\np.\n",
		"unit tests":                   "-- a.pl --\n«p».\n:- begin_tests(u, [setup(«p»)]).\ntest(p, cleanup(«p»)) :- «p».\n:- end_tests(u).\n",
		"both sides of a condition":    "-- a.pl --\n«p».\n:- if(fail).\ngo :- «p».\n:- else.\ngo :- «'p'».\n:- endif.\n",
	} {
		t.Run(title, func(t *testing.T) {
			unmarked := strings.NewReplacer("«", "", "»", "")
			e := lsptest.Start(t, unmarked.Replace(archive))
			before, after, _ := strings.Cut(strings.TrimPrefix(archive, "-- a.pl --\n"), "«")
			to := "renamed"
			if after[0] == 'X' {
				to = "Renamed"
			}
			edited := e.Edited(lsptest.Call[lsptest.WorkspaceEdit](e, "textDocument/rename", e.At("a.pl", before+"‸", object{"newName": to})))
			for _, file := range strings.Split("\n"+archive, "\n-- ")[1:] {
				name, marked, _ := strings.Cut(file, " --\n")
				got, changed := edited[name]
				if !changed {
					got = e.Text(name)
				}
				equal(t, strings.TrimSpace(got), strings.TrimSpace(marks.ReplaceAllString(marked, to)))
			}
		})
	}
}

var marks = regexp.MustCompile("«.*?»")

func TestRenameRefuses(t *testing.T) {
	for _, c := range []struct{ text, to, reason string }{
		{"p(‸X, Y) :- q(X, Y).", "Y", "already has a variable Y"},
		{"p(‸X, X).", "_", "variable of its own"},
		{"p(‸X, X).", "x", "not a variable's name"},
		{"p(‸X, {|string(X)||{X}|}).", "Y", "quasi-quotation"},
		{"‸p.", "Q", "not a predicate's name"},
		{"‸p.", "a b", "not a predicate's name"},
		{"‸p.", "", "not a predicate's name"},
		{"p(‸data).", "q", "only a variable or the name of a predicate"},
		{"‸p.\nq.", "q", "q/0 already exists, at a.pl:2"},
		{"‸p(_).", "atom", "atom/1 is built in"},
		{"‸p(_, _).", "member", "library(lists)"},
		{"‸p.\ngo :- q.", "q", "already named at a.pl:2"},
		{"‸p.", "dynamic", "is an operator"},
		{":- op(700, xfx, likes).\n‸p.", "likes", "is an operator"},
		{":- op(700, xfx, likes).\na ‸likes b.", "loves", "written as an operator at a.pl:2"},
		{"‸p(_).", "portray", "is a hook"},
		{"‸portray(_).", "p", "is a hook"},
		{":- initialization(main, main).\n‸main(_).", "p", "is a hook"},
		{":- multifile prolog:message//1.\nprolog:‸message(a) --> [].", "p", "workspace"},
		{"go :- ‸write(a).", "p", "write/1 is built in"},
		{"go :- ‸append(_, _, _).", "p", "library(lists)"},
		{"go :- ‸missing.", "p", "not defined in the workspace"},
		{"‸p.\ngo :- p, (.", "q", "a.pl:2 has a syntax error"},
		{"‸p(_).\ngo :- G =.. [p, 1],\ncall(G).", "q", "p at a.pl:2 is data that may become a call of p/1, because the goal at a.pl:3"},
		{"‸p(_).\njob(p(1)).\ngo :- forall(job(G), G).", "q", "p at a.pl:2 is data"},
		{"‸p.\ngo :- maplist(call, [p]).", "q", "is data"},
		{"‸p.\ngo(M) :- M:p.", "q", "is data"},
		{"‸p.\ngo :- unknown(p).", "q", "is data"},
		{"‸p.\ngo :- format('~@', [p]).", "q", "is data"},
		{"‸p(_).\ngo :- listing(p/_).", "q", "is data"},
		{"‸p.\ngo :- p.\nlook :- clause(go, B), B == p.", "q", "is data"},
		{"‸do_it.\ngo(X) :- atom_concat(do_, X, G), G.", "q", "do_ at a.pl:2 is data"},
		{"‸p(_).\ngo :- term_to_atom(G, 'p(1)'), G.", "q", "is data"},
		{"‸p.\ngo :- show(p).\nshow(G) :- write(G), G.", "q", "both calls it and uses it as data"},
	} {
		e := lsptest.Start(t, "-- a.pl --\n"+strings.Replace(c.text, "‸", "", 1))
		fails(t, rename(e, "a.pl", c.text, c.to), requestFailed, c.reason)
	}
}

func TestRenameRefusesAcrossModules(t *testing.T) {
	e := lsptest.Start(t, project)
	fails(t, rename(e, "shapes.pl", "area/2", "side"), requestFailed, "side/2 already exists")
	fails(t, rename(e, "words.pl", "greeting", "name"), requestFailed, "name/3 already exists")
	fails(t, e.Try("textDocument/prepareRename", e.At("main.pl", "phrase(‸hello")), requestFailed, "imported")
	contains(t, string(e.Try("textDocument/prepareRename", e.At("main.pl", "tw‸ice")).Result), `"placeholder":"twice"`)
}

func TestRenameRefusesWhatAModuleMayFindInAnyOfItsScripts(t *testing.T) {
	const scripts = "-- a.pl --\n:- use_module(m).\np.\n-- b.pl --\n:- use_module(m).\np.\n-- m.pl --\n:- module(m, [go/0]).\n"
	for _, clauses := range []string{"go :- p.", "go :- user:p.\np.", "go :- G = p, G."} {
		fails(t, rename(lsptest.Start(t, scripts+clauses), "a.pl", "\n‸p.", "q"), requestFailed, "m.pl:2")
	}
}

func TestRenameQuotesWhereItMust(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- dynamic p/0.\n")
	for to, want := range map[string]string{"'a b'": "'a b'", "+++": "'+++'", "'plain'": "plain", "été": "été"} {
		edit := lsptest.Decode[lsptest.WorkspaceEdit](t, rename(e, "a.pl", "p/0", to).Result)
		equal(t, e.Edited(edit)["a.pl"], ":- dynamic "+want+"/0.\n")
	}
}

func TestRenameReadsFilesThatChangedUnannounced(t *testing.T) {
	e := lsptest.Start(t, "-- a.pl --\n:- include(b).\np.\n-- b.pl --\ngo :- p.\n").Open("a.pl")
	e.Published("a.pl")
	e.Write("b.pl", "% moved\ngo :- true, p.\n")
	edit := lsptest.Decode[lsptest.WorkspaceEdit](t, rename(e, "a.pl", "p.", "q").Result)
	equal(t, e.Edited(edit)["b.pl"], "% moved\ngo :- true, q.\n")
}
