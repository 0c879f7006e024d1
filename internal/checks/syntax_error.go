package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var syntaxError = check{
	code: "syntax-error", severity: diagnostic.Error,
	explanation: "A term cannot be read.",
	wrong:       "greet(Name) :- print(Name), .",
	right:       "greet(Name) :- print(Name), nl.",
	file:        syntaxErrors,
}

// manyErrors is the number from which errors that look alike are taken to have one cause.
const manyErrors = 4

func syntaxErrors(p *filePass) {
	file := p.file
	likelier, uses := map[syntax.Span]bool{}, map[string]int{}
	for _, e := range file.Likelier.Errors {
		likelier[e.Span] = true
	}
	strange := 0
	for _, e := range file.Errors {
		for _, name := range e.Bare {
			uses[name]++
		}
		if !strings.Contains(e.Message, "full stop") {
			strange++
			uses[e.Message]++
		}
	}
	// Errors with one mend have the first of them as their cause.
	firsts := map[string]place{}
	for _, e := range file.Errors {
		f, mend := findingAt(file.Path, e.Span, e.Message), ""
		often := slices.IndexFunc(e.Bare, func(name string) bool { return uses[name] >= manyErrors })
		switch name := file.Likelier.Dialect; {
		case likelier[e.Span]:
			mend = "% shlsp: dialect " + name
			f.Message = "this is right in the dialect " + name + ": if the program is written for that, set `dialect`, or write `" + mend +
				"` at the top. Otherwise: " + e.Message
			offerDialect(&f, file, name)
		case e.Doubt != "":
			mend, f.Severity = "doubt", diagnostic.Information
			f.Message += "; " + e.Doubt
		case strings.HasSuffix(e.Message, syntax.LoadConstraints):
			if mend = "clpfd"; file.Options.Dialect == syntax.SWI && file.Options.Operators != nil && !file.Options.Operators.IsOperator("#=") {
				offerImport(&f, file, mend)
			}
		case strange >= 2*manyErrors && strange > len(file.Sentences):
			mend = "most"
			f.Message += "; most of this file does not read as Prolog, so add it to the setting `exclude` if it is something else"
		case often >= 0:
			mend = "operator " + e.Bare[often]
		case uses[e.Message] >= 2*manyErrors:
			mend = e.Message // a program wrote the file
		case strings.HasPrefix(file.Text[e.Start:], "`"):
			mend = "back quote" // older systems take it for a symbol
		}
		if _, seen := firsts[mend]; mend != "" && !seen {
			firsts[mend] = place{file.Path, e.Span}
		}
		f.cause = firsts[mend]
		p.report(f)
	}
}

// topOf is the start of a file's text, after a byte order mark and a `#!` line.
func topOf(file *program.File) int32 {
	rest := strings.TrimPrefix(file.Text, "\uFEFF")
	if strings.HasPrefix(rest, "#!") {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return int32(len(file.Text) - len(rest))
}

func offerDialect(f *finding, file *program.File, name string) {
	f.offer("Read this file in the dialect "+name, insertion(topOf(file), "% shlsp: dialect "+name+"\n"))
}

// offerImport adds the fix that loads a library, below the file's `:- module` if it has one.
func offerImport(f *finding, file *program.File, library string) {
	directive := ":- use_module(library(" + library + "))."
	edit := insertion(topOf(file), directive+"\n")
	for _, sentence := range file.Sentences[:min(2, len(file.Sentences))] {
		if t := sentence.Term; t.Is(":-", 1) && t.Args[0].Name == "module" {
			edit = insertion(sentence.End, "\n"+directive)
		}
	}
	f.offer("Import library("+library+")", edit)
}
