package checks

import (
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
)

// fileRefused reports a file that was not read at all, so that silence about it is not taken for health.
func fileRefused(file *program.File) []finding {
	if file.Refusal == "" {
		return nil
	}
	return []finding{{Diagnostic: diagnostic.Diagnostic{
		Path: file.Path, Severity: diagnostic.Error, Code: "file-refused", Message: file.Refusal,
	}}}
}
