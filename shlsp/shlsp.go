// Package shlsp analyses Prolog programs for other Go programs. One call, [Analyze], leads from paths or
// texts to what the commands analyze and check print. It runs no Prolog, and writes to no file or stream.
package shlsp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
)

// Config names a program, and says how to analyse it.
type Config struct {
	// Paths lists files and folders. What they load is read too. As for the command check, the files under
	// each prolog-shlsp.toml are a project of their own, with its settings.
	Paths []string
	// Texts holds more files, as UTF-8 by path. A text replaces what the disk holds there, and needs no file.
	Texts map[string]string
	// Settings overrides prolog-shlsp.toml.
	Settings Settings
}

// Settings has the choices of docs/settings.md. A field with its zero value chooses nothing.
type Settings struct {
	// Entries replaces the automatic entries by goals such as "main" or "append(A,B,C) with [[C]]".
	Entries []string
	// Dialect is "swi", "iso", "gnu", "sicstus", "scryer" or "ciao".
	Dialect string
	// Domain is "shlin2", "shlin", "shlin-omega" or "sharing".
	Domain string
	// Shapes is "on", or "off" to infer sharing alone, without atoms, numbers and functors.
	Shapes string
	// OmegaBound is the largest count that shlin-omega keeps exact.
	OmegaBound int
	// Backward is "match" or "mgu".
	Backward string
	// Trees is "finite", or "rational" for facts that also hold in runs that build cyclic terms.
	Trees string
	// Exclude has patterns for the files and folders that are not read unless another file loads them.
	Exclude []string
	// Severity maps a finding's code to "error", "warning", "information", "hint" or "off".
	Severity map[string]string
	// SearchPaths maps an alias, such as "library", to its folders.
	SearchPaths map[string][]string
	// Library is the folder of SWI-Prolog's library, or "none" to read no installed one.
	Library string
}

func (s Settings) layer() (settings.Layer, error) {
	values := map[string]any{
		"entries": s.Entries, "dialect": s.Dialect, "domain": s.Domain, "backward": s.Backward, "trees": s.Trees,
		"exclude": s.Exclude, "severity": table(s.Severity), "paths": table(s.SearchPaths), "library": s.Library, "shapes": s.Shapes,
	}
	if s.OmegaBound != 0 {
		values["omega-bound"] = s.OmegaBound
	}
	return settings.FromMap(values)
}

func table[V any](typed map[string]V) map[string]any {
	values := map[string]any{}
	for key, value := range typed {
		values[key] = value
	}
	return values
}

// Analyze reads a program, computes its facts and checks it. It is safe for concurrent use.
//
// It fails if a setting is wrong, if none of the paths or none of the entries can be used, or if ctx ends.
// Lesser troubles are in the report: a syntax error among its Findings, and a lost file among its Notes.
func Analyze(ctx context.Context, config Config) (*Report, error) {
	if len(config.Paths)+len(config.Texts) == 0 {
		return nil, errors.New("nothing to analyse: give Paths or Texts")
	}
	chosen, err := config.Settings.layer()
	if err != nil {
		return nil, err
	}
	r := &Report{}
	b, err := batch.New(batch.Request{
		Paths: config.Paths, Texts: config.Texts, Chosen: chosen, Note: func(note string) { r.Notes = append(r.Notes, note) },
	})
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, strings.Join(r.Notes, "; "))
	}
	findings, err := b.Check(ctx, func(job *batch.Job, result *facts.Result) {
		r.addPredicates(report.NewExplainer(result).Predicates(job.Show, job.Owns))
	})
	if err != nil {
		return nil, err
	}
	r.Incomplete = b.Incomplete
	r.addFindings(findings)
	return r, nil
}
