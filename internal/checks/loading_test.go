package checks

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/diagnostic"
)

// SWI-Prolog complains, as it loads a program and runs check/0, just where we warn.
func TestLoadingAsInSWIProlog(t *testing.T) {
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
	} {
		for text, isWrong := range map[string]bool{c.wrong: true, c.right: false} {
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, "tools.pl"), tools)
			path := writeFile(t, filepath.Join(folder, "program.pl"), text+"\n")
			goal := pick(c.code == "unknown-predicate", "list_undefined, halt(0)", "halt(0)")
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
