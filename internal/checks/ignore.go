package checks

import (
	"slices"
	"sort"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// ignoreComment is a `% shlsp: ignore CODE` comment with the text that it covers.
type ignoreComment struct {
	covers syntax.Span
	codes  []string
}

// ignoreComments finds a file's ignore comments. Each covers the clause that it is in, or that ends on its
// line, or else the next one.
func ignoreComments(file *program.File) (found []ignoreComment) {
	if !strings.Contains(file.Text, "shlsp:") {
		return nil
	}
	for _, comment := range file.Comments {
		for line := range strings.Lines(file.Text[comment.Start:comment.End]) {
			_, rest, _ := strings.Cut(line, "shlsp:")
			words := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(" \t\r\n,.:;*/", r) })
			if len(words) > 1 && words[0] == "ignore" {
				found = append(found, ignoreComment{coveredBy(file, comment), words[1:]})
			}
		}
	}
	return found
}

// sentenceFrom is the index of the first sentence that ends after offset.
func sentenceFrom(file *program.File, offset int32) int {
	return sort.Search(len(file.Sentences), func(i int) bool { return file.Sentences[i].End > offset })
}

func coveredBy(file *program.File, comment syntax.Span) syntax.Span {
	next := sentenceFrom(file, comment.Start)
	if next < len(file.Sentences) && file.Sentences[next].Start <= comment.Start {
		return file.Sentences[next].Span
	}
	if next > 0 {
		if previous := file.Sentences[next-1]; !strings.Contains(file.Text[previous.End:comment.Start], "\n") {
			return previous.Span
		}
	}
	// Text that cannot be read is no sentence, but is a clause to its author.
	covered := syntax.Span{Start: int32(len(file.Text)), End: int32(len(file.Text))}
	if next < len(file.Sentences) {
		covered = file.Sentences[next].Span
	}
	lineStart := int32(strings.LastIndexByte(file.Text[:comment.Start], '\n') + 1)
	for _, e := range file.Errors {
		if lineStart < e.Lost.End && e.Lost.Start < covered.Start {
			return syntax.Span{Start: e.Lost.Start, End: max(e.Lost.End, e.End) + 1}
		}
	}
	return covered
}

// silences reports whether the comment covers the finding, or the call that causes it.
func (c ignoreComment) silences(f *finding) bool {
	covers := func(span syntax.Span) bool { return c.covers.Start <= span.Start && span.Start < c.covers.End }
	return slices.Contains(c.codes, f.Code) && (covers(f.Span) || f.cause.path == f.Path && covers(f.cause.span))
}

// silenceFix writes an ignore comment on a line of its own above the diagnostic's clause.
func silenceFix(file *program.File, d *diagnostic.Diagnostic) (fix diagnostic.Fix, ok bool) {
	i := sentenceFrom(file, d.Span.Start)
	if d.Severity == diagnostic.Error ||
		i == len(file.Sentences) || file.Sentences[i].Start > d.Span.Start {
		return fix, false
	}
	start := file.Sentences[i].Start
	lineStart := strings.LastIndexByte(file.Text[:start], '\n') + 1
	text := "% shlsp: ignore " + d.Code + "\n"
	if indent := file.Text[lineStart:start]; strings.TrimSpace(indent) == "" {
		text += indent
	} else {
		text = "\n" + text
	}
	return diagnostic.Fix{Title: "Ignore " + d.Code + " in this clause", Edits: []diagnostic.Edit{insertion(start, text)}}, true
}
