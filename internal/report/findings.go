package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
)

// Findings are diagnostics with lines and columns, in the order of their files.
type Findings []finding

type finding struct {
	place
	EndLine   int       `json:"endLine"`
	EndColumn int       `json:"endColumn"`
	Severity  string    `json:"severity"`
	Code      string    `json:"code"`
	Message   string    `json:"message"`
	Related   []related `json:"related"`
}

type place struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

func (p place) String() string { return fmt.Sprintf("%s:%d:%d", printable(p.File), p.Line, p.Column) }

type related struct {
	place
	Message string `json:"message"`
}

// Locate turns the diagnostics of each file into Findings.
func Locate(p program.Program, byPath map[string][]diagnostic.Diagnostic, paths Paths) (findings Findings) {
	var texts memo[string, lines]
	at := func(path string, offset int32) place {
		line, column := texts.get(path, func() lines {
			if file := p.File(path); file != nil {
				return newLines(file.Text)
			}
			return newLines("")
		}).position(offset)
		return place{paths.show(path), line, column}
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		for _, d := range byPath[path] {
			end := at(path, d.Span.End)
			f := finding{at(path, d.Span.Start), end.Line, end.Column, d.Severity.String(), d.Code, d.Message, []related{}}
			for _, r := range d.Related {
				f.Related = append(f.Related, related{at(r.Path, r.Span.Start), r.Message})
			}
			findings = append(findings, f)
		}
	}
	return findings
}

// Count gives the number of findings of one severity.
func (findings Findings) Count(severity diagnostic.Severity) (n int) {
	for _, f := range findings {
		if f.Severity == severity.String() {
			n++
		}
	}
	return n
}

// Summary counts the findings in words.
func (findings Findings) Summary() string {
	var counts []phrase
	nouns := []string{diagnostic.Error: "error", "warning", "information message", "hint"}
	for severity := diagnostic.Error; severity <= diagnostic.Hint; severity++ {
		if n := findings.Count(severity); n > 0 {
			counts = append(counts, say(plural(n, nouns[severity])))
		}
	}
	if counts == nil {
		return "No findings."
	}
	return list(counts, len(counts)).String() + "."
}

// WriteText writes a line for each finding and, if asked, an indented line for each place that explains it.
func (findings Findings) WriteText(w io.Writer, withRelated bool) error {
	out := bufio.NewWriter(w)
	for _, f := range findings {
		fmt.Fprintf(out, "%s: %s: %s [%s]\n", f.place, f.Severity, printable(f.Message), f.Code)
		if withRelated {
			for _, r := range f.Related {
				fmt.Fprintf(out, "    %s: %s\n", r.place, printable(r.Message))
			}
		}
	}
	return out.Flush()
}

// WriteJSON writes the output of `check --format json`.
func (findings Findings) WriteJSON(w io.Writer) error {
	out := newJSONObject(w)
	jsonRows(out, "diagnostics", findings, func(f finding) any { return f })
	return out.close()
}
