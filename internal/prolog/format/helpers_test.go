package format_test

import (
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// load reads a text as a buffer is read, so that its directives and its dialect count.
func load(t testing.TB, text string) *program.File {
	t.Helper()
	chosen := settings.Default()
	chosen.Library = settings.NoLibrary
	w := workspace.New()
	w.SetSettings(chosen)
	w.SetOverlay("untitled:a.pl", text)
	snapshot, err := w.Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return snapshot.File("untitled:a.pl")
}

// plain is a quicker load, for a text that is read in one way throughout.
func plain(text string, options syntax.Options) *program.File {
	return &program.File{Text: text, OptionsAt: func(int32) syntax.Options { return options }}
}

func formatted(t testing.TB, file *program.File, style format.Style) string {
	t.Helper()
	edits, err := format.Document(file, style)
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s", file.Path, err, file.Text)
	}
	return format.Apply(file.Text, edits)
}

// spellings lists the tokens and comments as they are written, each with whether space and how many line breaks precede it.
func spellings(text string, options syntax.Options) (all []string) {
	end := int32(0)
	for _, token := range syntax.AppendTokens(nil, text, syntax.Span{End: int32(len(text))}, options) {
		gap, before := text[end:token.Start], ""
		// Space may be added after these, where it has no meaning.
		if n := len(all); gap != "" && n > 0 && !slices.Contains([]string{"(", ";", "->", "*->", "|"}, strings.TrimSpace(all[n-1])) {
			before = " "
		}
		all = append(all, before+strings.Repeat("\n", strings.Count(gap, "\n"))+text[token.Start:token.End])
		end = token.End
	}
	return all
}

// flattened gives one space to each indented line of a clause that starts with a token, and returns their numbers.
func flattened(file *program.File) (text string, lines []int) {
	index := syntax.NewLines(file.Text)
	var edits []format.Edit
	for _, s := range file.Sentences {
		for _, token := range syntax.AppendTokens(nil, file.Text, s.Span, file.OptionsAt(s.Start-1)) {
			line := index.Line(int(token.Start))
			indent := syntax.Span{Start: index.Span(line).Start, End: token.Start}
			if indent.Start < indent.End && strings.Trim(file.Text[indent.Start:indent.End], " \t") == "" {
				edits, lines = append(edits, format.Edit{Span: indent, Text: " "}), append(lines, line)
			}
		}
	}
	return format.Apply(file.Text, edits), lines
}
