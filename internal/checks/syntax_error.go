package checks

import (
	"prolog-shlsp/internal/diagnostic"
)

var syntaxError = check{
	code: "syntax-error", severity: diagnostic.Error,
	explanation: "A term cannot be read.",
	wrong:       "greet(Name) :- print(Name), .",
	right:       "greet(Name) :- print(Name), nl.",
	file: func(p *filePass) {
		for _, e := range p.file.Errors {
			p.report(findingAt(p.file.Path, e.Span, e.Message))
		}
	},
}
