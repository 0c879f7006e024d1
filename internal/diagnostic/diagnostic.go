// Package diagnostic is a finding as plain data.
package diagnostic

import "prolog-shlsp/internal/prolog/syntax"

// Severity is how sure and how grave a finding is. The values are those of the Language Server Protocol.
type Severity uint8

// The severities.
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
)

func (s Severity) String() string {
	return [...]string{"", "error", "warning", "information", "hint"}[s]
}

// Diagnostic is one finding.
type Diagnostic struct {
	Path     string
	Span     syntax.Span
	Severity Severity
	Code     string
	// Message is plain text on one line.
	Message string
	Related []Related
	// Fixes holds the evident repairs, and last the edit that silences the finding.
	Fixes []Fix
}

// Related is a place that explains a finding.
type Related struct {
	Path    string
	Span    syntax.Span
	Message string
}

// Fix is a change to one file.
type Fix struct {
	Title string
	Edits []Edit
}

// Edit replaces a span by a text.
type Edit struct {
	Span syntax.Span
	Text string
}
