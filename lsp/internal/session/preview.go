package session

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
)

// worthSplitting reports whether so much text is not open that the open files should go first.
func worthSplitting(snapshot *Snapshot) bool {
	const large = 512 << 10
	closed := 0
	for _, file := range snapshot.Program.Files() {
		if snapshot.Documents[file.Path] == nil {
			closed += len(file.Text)
		}
	}
	return closed > large && len(snapshot.Documents) > 0
}

// previewer decides which open files may show diagnostics before the whole workspace is analysed. Where
// another module's calls cause a finding, it would otherwise go and come back at each key.
type previewer struct {
	// agreed tells, for an open file, whether its two stages last had the same diagnostics.
	agreed map[string]bool
	// shown holds the diagnostics of the last analysis of everything.
	shown map[string][]diagnostic.Diagnostic
}

func (p *previewer) trusted(open []string) []string {
	return slices.DeleteFunc(slices.Clone(open), func(path string) bool {
		agreed, known := p.agreed[path]
		return known && !agreed || !known && len(p.shown[path]) > 0
	})
}

// learn compares the stages of one snapshot. first is nil, or is whole, if there was only one.
func (p *previewer) learn(first, whole *Analysis) {
	agreed := map[string]bool{}
	for path := range whole.Documents {
		if first != nil && first != whole {
			agreed[path] = slices.EqualFunc(first.Diagnostics[path], whole.Diagnostics[path], func(a, b diagnostic.Diagnostic) bool {
				return a.Span == b.Span && a.Severity == b.Severity && a.Message == b.Message
			})
		} else if before, known := p.agreed[path]; known {
			agreed[path] = before
		}
	}
	p.agreed, p.shown = agreed, whole.Diagnostics
}
