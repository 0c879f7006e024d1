package lsp_test

import (
	"fmt"
	"strings"
	"testing"

	"prolog-shlsp/internal/test/lsptest"
)

type completionItem struct {
	Label, Detail, Documentation string
	TextEdit                     lsptest.TextEdit
	AdditionalTextEdits          []lsptest.TextEdit
}

// typeInMain puts text, which has a ‸, at the end of the project's main.pl, and asks there.
func typeInMain[R any](e *lsptest.Editor, method, text string) R {
	saved := e.Text("main.pl")
	defer func() { e.Splice("main.pl", len(saved), len(e.Text("main.pl")), "") }()
	e.Splice("main.pl", len(saved), len(saved), strings.Replace(text, "‸", "", 1))
	return lsptest.Call[R](e, method, e.At("main.pl", saved+text))
}

func TestCompletion(t *testing.T) {
	e := lsptest.Start(t, project, onSave).Open("main.pl")
	e.Published("main.pl")
	complete := func(text string) []completionItem {
		return typeInMain[struct{ Items []completionItem }](e, "textDocument/completion", text).Items
	}
	labels := func(text string) (all string) {
		for _, item := range complete(text) {
			all += item.Label + " "
		}
		return all
	}
	area := complete("go :- are‸")[0]
	equal(t, area.Label+" "+area.TextEdit.NewText, "area/2 area")
	equal(t, area.TextEdit.Range.End.Character-area.TextEdit.Range.Start.Character, 3)
	contains(t, area.Detail, "area(+Shape")
	contains(t, complete("go :- sid‸")[0].Detail, "side(++", ", --")
	contains(t, area.Documentation, "Area is what Shape covers.")

	builtin := complete("go :- atom_len‸")[0]
	equal(t, builtin.Label, "atom_length/2")
	contains(t, builtin.Documentation, "character")

	equal(t, labels("go(Count, Other) :- foo(Co‸, Colour)"), "Count Colour ")
	equal(t, labels("go :- words:‸"), "greeting//1 name//1 plain/2 ")
	contains(t, labels("go :- lists:app‸"), "append/3")
	contains(t, labels("go --> hel‸"), "hello//1")
	contains(t, labels("go :- rb_ne‸"), "rb_new/1", "rb_next/4")
	contains(t, labels(":- use_module(library(dcg/high_order)).\ngo :- optio‸"), "optional//2")
	lacks(t, labels("go :- pla‸"), "plain/2")
	for _, text := range []string{"% are‸", "go :- X = \"are‸\".", "go :- X = 'are‸", "go :- X = 1‸"} {
		equal(t, labels(text), "")
	}
}

func TestSignatureHelp(t *testing.T) {
	e := lsptest.Start(t, project, onSave, object{
		"capabilities": lsptest.Able("textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport"),
	}).Open("main.pl")
	e.Published("main.pl")
	active := func(text string) string {
		help := typeInMain[struct {
			Signatures []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
			ActiveSignature, ActiveParameter int
		}](e, "textDocument/signatureHelp", text)
		if help.Signatures == nil {
			return ""
		}
		signature := help.Signatures[help.ActiveSignature]
		name, _, _ := strings.Cut(signature.Label, "(")
		at := signature.Parameters[help.ActiveParameter].Label
		return fmt.Sprint(name, "/", len(signature.Parameters), " ", signature.Label[at[0]:at[1]])
	}
	contains(t, active("go :- area(‸"), "area/2 +Shape:circle(")
	contains(t, active("go :- side(‸"), "side/2 ++")
	contains(t, active("go :- area(f([a, b], ','), ‸"), "area/2", "Area")
	contains(t, active("go :- area(f([a, ‸"), "area/2", "Shape")
	contains(t, active("go :- append(A, B, ‸"), "append/3")
	contains(t, active("go :- append(‸A, B, C)."), "append/3")
	contains(t, active("go :- words:plain(‸"), "plain/2")
	equal(t, active("go :- area(a, b), ‸"), "")
}

func TestSignatureOffsetsCountUTF16WhateverThePositionsDo(t *testing.T) {
	capabilities := lsptest.Able("textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport")
	capabilities["general"] = object{"positionEncodings": []string{"utf-8"}}
	e := lsptest.Start(t, "-- a.pl --\ngröße(Maß, Wert) :- Maß = Wert.\ngo :- größe(1, _).\n", object{"capabilities": capabilities}).Open("a.pl")
	e.Published("a.pl")
	signature := lsptest.Call[struct {
		Signatures []struct {
			Label      string
			Parameters []struct{ Label [2]int }
		}
	}](e, "textDocument/signatureHelp", e.At("a.pl", "(1, ‸")).Signatures[0]
	at := signature.Parameters[0].Label
	equal(t, string([]rune(signature.Label)[at[0]:at[1]]), "++Maß:integer")
}
