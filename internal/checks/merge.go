package checks

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
)

// maxRelated bounds what other findings with the same cause add to a diagnostic.
const maxRelated = 24

// identity is what makes two findings one.
type identity struct {
	code string
	place
}

func (f *finding) causeIdentity() identity {
	if f.cause.path == "" {
		return identity{f.Code, place{f.Path, f.Span}}
	}
	return identity{f.Code, f.cause}
}

// merge turns everything found in a file into its diagnostics: one for each cause and for each place,
// without those that the user has silenced, and with the severities that the user has chosen.
func merge(file *program.File, bundles []*bundle, chosen map[string]string) (merged []diagnostic.Diagnostic) {
	comments := ignoreComments(file)
	var all, roots []*finding
	excuses := map[*check]func(*finding) bool{}
	for _, c := range registry {
		if c.excuses != nil {
			excuses[c] = c.excuses(file)
		}
	}
	silenced := map[identity]bool{}
	for _, b := range bundles {
		for i := range b.findings {
			f := &b.findings[i]
			if f.through == nil && f.Severity <= diagnostic.Information && !f.check.ofStyle {
				roots = append(roots, f)
			}
			if slices.ContainsFunc(comments, func(c ignoreComment) bool { return c.silences(f) }) ||
				excuses[f.check] != nil && excuses[f.check](f) {
				silenced[f.causeIdentity()] = true
			} else if chosen[f.Code] != "off" {
				all = append(all, f)
			}
		}
	}
	all = slices.DeleteFunc(all, func(f *finding) bool { return silenced[f.causeIdentity()] })
	causes := map[identity]bool{}
	for _, f := range all {
		causes[f.causeIdentity()] = true
	}
	all = slices.DeleteFunc(all, func(f *finding) bool {
		return slices.ContainsFunc(f.check.yieldsTo, func(graver *check) bool { return causes[identity{graver.code, f.causeIdentity().place}] })
	})
	all = slices.DeleteFunc(all, func(f *finding) bool { return slices.ContainsFunc(roots, f.followsFrom) })
	slices.SortStableFunc(all, func(a, b *finding) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.rank, b.rank),
			cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(len(b.Related), len(a.Related)))
	})

	kept := map[identity]int{}
	for _, f := range all {
		own, cause := identity{f.Code, place{f.Path, f.Span}}, f.causeIdentity()
		i, seen := kept[own]
		if !seen {
			i, seen = kept[cause]
		}
		if !seen {
			i = len(merged)
			merged = append(merged, f.Diagnostic)
		} else if merged[i].Severity == f.Severity || merged[i].Span == f.Span {
			absorb(&merged[i], f)
		}
		kept[own], kept[cause] = i, i
	}

	for i := range merged {
		d := &merged[i]
		if d.Severity > diagnostic.Error && isOtherLanguage(file) {
			d.Severity = diagnostic.Hint
		}
		if fix, ok := silenceFix(file, d); ok {
			d.Fixes = append(slices.Clip(d.Fixes), fix)
		}
		for severity := diagnostic.Error; severity <= diagnostic.Hint; severity++ {
			if chosen[d.Code] == severity.String() {
				d.Severity = severity
			}
		}
	}
	slices.SortStableFunc(merged, func(a, b diagnostic.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End), cmp.Compare(a.Code, b.Code))
	})
	return merged
}

// isOtherLanguage reports whether so much of a file cannot be read that the rest may not mean what it would in Prolog.
func isOtherLanguage(file *program.File) bool {
	return len(file.Errors) >= 5 && 10*len(file.Errors) > len(file.Sentences)
}

// followsFrom reports whether another finding is about the bug that f only shows the effect of.
func (f *finding) followsFrom(root *finding) bool {
	return slices.ContainsFunc(f.through, func(clause place) bool {
		return root.Span == f.Span || root.Severity <= diagnostic.Warning && root.Path == clause.path && clause.span.Contains(int(root.Span.Start))
	})
}

// absorb adds the places of another finding to a diagnostic that stands for both.
func absorb(d *diagnostic.Diagnostic, other *finding) {
	here := diagnostic.Related{Path: other.Path, Span: other.Span, Message: "the same cause also shows here"}
	for _, r := range append([]diagnostic.Related{here}, other.Related...) {
		known := r.Path == d.Path && r.Span == d.Span || slices.ContainsFunc(d.Related, func(have diagnostic.Related) bool {
			return have.Path == r.Path && have.Span == r.Span
		})
		if !known && len(d.Related) < maxRelated {
			d.Related = append(slices.Clip(d.Related), r)
		}
	}
}
