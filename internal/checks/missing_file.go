package checks

import (
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

var missingFile = check{
	code: "missing-file", severity: diagnostic.Warning,
	explanation: "A directive loads a file or a library that is not there.",
	wrong:       ":- use_module(library(list)).\nfinal(Items, Item) :- last(Items, Item).",
	right:       ":- use_module(library(lists)).\nfinal(Items, Item) :- last(Items, Item).",
	file: func(p *filePass) {
		for _, lost := range p.file.NotFound {
			if !lost.Repeated {
				p.report(notFound(p.file, lost))
			}
		}
	},
}

func notFound(file *program.File, lost program.NotFound) finding {
	f := findingAt(file.Path, lost.Span, oneLine(lost.Name)+" was not found. ")
	switch {
	case lost.Meant != "":
		meant := syntax.QuoteAtom(lost.Meant)
		if lost.Alias != "" {
			segments := strings.Split(lost.Meant, "/")
			for i := range segments {
				segments[i] = syntax.QuoteAtom(segments[i])
			}
			meant = syntax.QuoteAtom(lost.Alias) + "(" + strings.Join(segments, "/") + ")"
		}
		f.Message += "Did you mean " + meant + "?"
		// A name that the directive computes has no place of its own.
		if written := file.Text[lost.Start:lost.End]; !strings.HasPrefix(written, ":-") && !strings.HasPrefix(written, "?-") {
			f.offer("Change to "+meant, diagnostic.Edit{Span: lost.Span, Text: meant})
		}
	case lost.Alias == "library":
		f.Message += "If it is a pack, install it or add its folder to the setting `paths`. Until then, a call that may come from it is not reported."
	case lost.Alias != "":
		f.Message += "Give the folder of " + oneLine(lost.Alias) + " in the setting `paths`. Until then, a call that may come from it is not reported."
	case lost.Optional:
		f.Message += "It may exist where the program runs, so a call that may come from it is not reported."
	default:
		f.Message += "Mend its name, or remove the load."
	}
	if lost.Optional {
		f.Severity = diagnostic.Information
	}
	return f
}
