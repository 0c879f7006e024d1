package syntax_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"prolog-shlsp/internal/prolog/syntax"
)

func encodeUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const clean = "café('😀').\nb."
	for _, c := range [][2]string{
		{"", ""},
		{clean, clean},
		{"\uFEFF" + clean, clean},
		{"a.\r\nb.\rc.\n\x1a", "a.\nb.\nc.\n"},
		{encodeUTF16(binary.LittleEndian, "\uFEFF"+clean), clean},
		{encodeUTF16(binary.BigEndian, "\uFEFF"+clean), clean},
		{encodeUTF16(binary.LittleEndian, clean), clean},
		{encodeUTF16(binary.BigEndian, strings.ReplaceAll(clean, "\n", "\r\n")), clean},
		{"caf\xe9. % \x93x\x94 é", "café. % “x” é"},
		{"é.\n:- encoding(iso_latin_1).\n'é'.\n:- encoding(utf8).\né.", "é.\n:- encoding(iso_latin_1).\n'Ã©'.\n:- encoding(utf8).\né."},
		{"% :- encoding(iso_latin_1).\né.", "% :- encoding(iso_latin_1).\né."},
		{"bell('\a').", "bell('\a')."},
	} {
		if got, err := syntax.Decode([]byte(c[0])); got != c[1] || err != nil {
			t.Errorf("Decode(%q) = %q, %v", c[0], got, err)
		}
	}
	for _, data := range []string{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", strings.Repeat("\x00", 999)} {
		if _, err := syntax.Decode([]byte(data)); !errors.Is(err, syntax.ErrBinary) {
			t.Errorf("%.20q is not found to be binary", data)
		}
	}
}

func TestLooksLikePerl(t *testing.T) {
	for text, want := range map[string]bool{
		"#!/usr/bin/perl -w\nexit":                             true,
		"use strict;\nmy $x = 1;\nprint \"$x\\n\";\n":          true,
		"# helpers\nsub twice {\n  return 2 * shift;\n}\n1;":   true,
		"%table = (a => 1);\n$count{a} = 2;\n":                 true,
		"#!/usr/bin/env swipl\n:- initialization(main).":       false,
		"p(X) :-\n  X = 0;\n  X =\n  1;\n  fail.":              false,
		"# my facts\n# more\n#\n#\n#\nlikes(a, b).\n":          false,
		"% use strict;\n:- module(perl, []).\nsub(a).\nmy(b).": false,
		"": false,
	} {
		if syntax.LooksLikePerl(text) != want {
			t.Errorf("LooksLikePerl(%q) is not %t", text, want)
		}
	}
}
