package checks

import (
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
)

// syntaxErrors reports each term that cannot be read. The reader has already skipped to the next clause.
func syntaxErrors(file *program.File) (found []finding) {
	for _, e := range file.Errors {
		found = append(found, finding{Diagnostic: diagnostic.Diagnostic{
			Path: file.Path, Span: e.Span, Severity: diagnostic.Error, Code: "syntax-error", Message: e.Message,
		}})
	}
	return found
}
