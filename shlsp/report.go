package shlsp

import "prolog-shlsp/internal/report"

// Report is all that [Analyze] found. It shares nothing with other reports, and its order is the same from run to run.
type Report struct {
	// Predicates has every predicate that the files define, by project, file and line.
	Predicates []Predicate
	// Findings has the diagnostics that an editor would show, by file.
	Findings []Finding
	// Notes says, in one line each, what was left out and why.
	Notes []string
	// Incomplete is set if a path, a file or an entry could not be read. One of the Notes names it.
	Incomplete bool
}

// Predicate is a predicate with what holds for the calls that the entries can lead to.
type Predicate struct {
	Module, Name string
	// Arity includes the two hidden arguments of a grammar rule.
	Arity int
	// File and Line are those of its first clause. A file is spelt as it was given, or from a given path.
	File string
	Line int
	// Patterns has the ways in which it is called: every real call, with each of its exits, fits one of them.
	// It is empty if no entry reaches the predicate.
	Patterns []Pattern
	// Overall is what holds in all of the Patterns. It is nil if there are none.
	Overall *Pattern
}

// Pattern is one way in which a predicate is called, with its answer.
type Pattern struct {
	// Call has an element for each argument, and so has Success unless the call Fails.
	Call, Success []Argument
	// Fails is set if the call never succeeds: it fails, throws or runs for ever.
	Fails bool
}

// Argument is what is certain of one argument. A false field means "not proved", and not the opposite.
type Argument struct {
	// Name comes from the PlDoc line, else from the heads, else from the position.
	Name string
	// Ground means that it holds no variable.
	Ground bool
	// Unbound means that it is a variable.
	Unbound bool
	// Linear means that it holds no variable twice. What is ground or unbound is linear.
	Linear bool
	// MayShare has the indexes, from 0, of the other arguments that may have a variable in common with it.
	// It is independent of the rest.
	MayShare []int
}

// Finding is a bug, or a sign of one.
type Finding struct {
	// Position is where it starts. It ends just before End, in the same file.
	Position
	End Position
	// Severity is "error", "warning", "information" or "hint".
	Severity string
	// Code names the check, as "cyclic-term". docs/diagnostics.md explains each.
	Code string
	// Message is plain text on one line.
	Message string
	// Related has the places that explain it.
	Related []Related
}

// Related is a place that explains a finding.
type Related struct {
	Position
	Message string
}

// Position is a place in a file. Lines and columns start at 1, and columns count characters.
type Position struct {
	File         string
	Line, Column int
}

func (r *Report) addPredicates(predicates []report.PlainPredicate) {
	for _, p := range predicates {
		public := Predicate{Module: p.Module, Name: p.Name, Arity: p.Arity, File: p.File, Line: p.Line}
		for _, each := range p.Patterns {
			public.Patterns = append(public.Patterns, pattern(each))
		}
		if len(p.Patterns) > 0 {
			public.Overall = new(pattern(p.Overall))
		}
		r.Predicates = append(r.Predicates, public)
	}
}

func pattern(p report.PlainPattern) Pattern {
	arguments := func(plain []report.PlainArgument) (all []Argument) {
		for _, a := range plain {
			all = append(all, Argument(a))
		}
		return all
	}
	return Pattern{Call: arguments(p.Call), Success: arguments(p.Success), Fails: p.Success == nil}
}

func (r *Report) addFindings(findings report.Findings) {
	for _, f := range findings {
		public := Finding{
			Position: Position{f.File, f.Line, f.Column}, End: Position{f.File, f.EndLine, f.EndColumn},
			Severity: f.Severity, Code: f.Code, Message: f.Message,
		}
		for _, place := range f.Related {
			public.Related = append(public.Related, Related{Position{place.File, place.Line, place.Column}, place.Message})
		}
		r.Findings = append(r.Findings, public)
	}
}
