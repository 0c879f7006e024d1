package checks

import (
	"cmp"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/diagnostic"
)

// SWI-Prolog complains, as it loads a program and runs check/0, just where we warn.
func TestLoadingAsInSWIProlog(t *testing.T) {
	checkers := map[string]string{
		"which is referenced by": "list_undefined", "no matching clauses": "list_trivial_fails", "Template requires": "list_format_errors",
	}
	const tools = ":- module(tools, [offered/0]).\noffered.\nhidden.\n"
	for _, c := range []struct{ code, complaint, wrong, right string }{
		{"missing-file", "does not exist", ":- use_module(library(list)).", ":- use_module(library(lists))."},
		{"missing-file", "does not exist", ":- use_module(library(dcg/basic)).", ":- use_module(library(dcg/basics))."},
		{"missing-file", "does not exist", ":- [tools, helpers].", ":- [tools]."},
		{"missing-file", "does not exist", ":- include(helpers).", ":- catch(consult(helpers), _, true)."},
		{"undefined-export", "is not defined", ":- module(m, [p/1]).\np.", ":- module(m, [p/0]).\np."},
		{"undefined-export", "is not defined", ":- module(m, [p/0]).\np --> [].", ":- module(m, [p//0]).\np --> []."},
		{"undefined-export", "is not defined", ":- module(m, [p/1]).", ":- module(m, [p/1]).\n:- dynamic p/1."},
		{"undefined-export", "is not defined", ":- module(m, [offered/0]).", ":- module(m, [offered/0]).\n:- use_module(tools)."},
		{"undefined-export", "is not exported", ":- use_module(tools, [hidden/0]).", ":- use_module(tools, [offered/0])."},
		{"undefined-export", "is not exported", ":- use_module(library(lists), [last/3]).", ":- use_module(library(lists), [last/2])."},
		{"unknown-predicate", "which is referenced by", "p(X) :- label([X]).", ":- use_module(library(clpfd)).\np(X) :- label([X])."},
		{"unknown-predicate", "which is referenced by", "p --> blanks.", ":- use_module(library(dcg/basics)).\np --> blanks."},
		{"singleton-variable", "Singleton variables", "p(X).", "p(_X)."},
		{"discontiguous", "not together", "p(1).\nq.\np(2).", ":- discontiguous p/1.\np(1).\nq.\np(2)."},
		{"discontiguous", "not together", ":- dynamic p/1.\np(1).\nq.\np(2).", ":- multifile p/1.\np(1).\nq.\np(2)."},
		{"redefined-builtin", "No permission to", "length([], 0).", "size([], 0)."},
		{"redefined-builtin", "No permission to", "dynamic p/1.", ":- dynamic p/1."},
		{"redefined-predicate", "overrides weak import", ":- use_module(tools).\noffered.", ":- use_module(tools, []).\noffered."},
		{"constant-test", "Test is always true", "p :- var(X), print(X).", "p(X) :- var(X), print(X)."},
		{"constant-test", "Test is always true", "p(Y) :- X \\== Y, print(X).", "p(X, Y) :- X \\== Y."},
		{"constant-test", "Test is always false", "p :- integer(X), print(X).", "p(X) :- integer(X)."},
		{"wrong-type", "`callable' expected", "p :- 3.", "p :- print(3)."},
		{"wrong-type", "`callable' expected", "3 :- true.", "p(3) :- true."},
		{"never-succeeds", "Goal (directive) failed", "p(f(1)).\n:- p(g(1)).", "p(f(1)).\n:- p(f(1))."},
		{"never-succeeds", "no matching clauses", "p(f(_)).\nq :- p(g(1)).", "p(f(_)).\nq :- p(f(1))."},
		{"format-arguments", "Template requires", `p :- format("~w ~w", [a]).`, `p :- format("~w ~w", [a, b]).`},
	} {
		for text, isWrong := range map[string]bool{c.wrong: true, c.right: false} {
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, "tools.pl"), tools)
			path := writeFile(t, filepath.Join(folder, "program.pl"), text+"\n")
			goal := cmp.Or(checkers[c.complaint], "true") + ", halt(0)"
			output, err := exec.Command("swipl", "-f", "none", "-g", goal, path).CombinedOutput()
			if len(output) == 0 && err != nil {
				t.Fatal(err)
			}
			found := openProject(t, path).check().aboveHints()
			ours := slices.ContainsFunc(found, func(d diagnostic.Diagnostic) bool { return d.Code == c.code && d.Severity == diagnostic.Warning })
			if ours != isWrong || strings.Contains(string(output), c.complaint) != isWrong || !isWrong && len(found) > 0 {
				t.Errorf("%s\nwe give %v, and SWI-Prolog %q", text, found, output)
			}
		}
	}
}
