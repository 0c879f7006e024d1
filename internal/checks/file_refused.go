package checks

import (
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/syntax"
)

// Silence about a file that was not read must not be taken for health.
var fileRefused = check{
	code: "file-refused", severity: diagnostic.Error,
	explanation: "The file was not read at all, because it is unreadable, binary or past a limit.",
	file: func(p *filePass) {
		if p.file.Refusal != "" {
			p.report(findingAt(p.file.Path, syntax.Span{}, p.file.Refusal))
		}
	},
}
