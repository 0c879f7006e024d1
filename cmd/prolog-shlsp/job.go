package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// A job is a loaded program, ready for a batch command.
type job struct {
	options
	roots    roots
	program  program.Program
	entries  []program.Entry
	progress *progress
	// incomplete is set if some file or entry could not be read.
	incomplete bool
}

// load names each file that it cannot read, and returns no job if that leaves nothing to do.
func load(ctx context.Context, o options) (*job, error) {
	found, missing := findRoots(o.paths)
	for _, err := range missing {
		complain(err.Error())
	}
	if len(found) == 0 {
		return nil, nil
	}
	j := &job{options: o, roots: found, progress: newProgress(), incomplete: len(missing) > 0}
	w := workspace.New()
	w.SetSettings(o.Settings)
	w.SetRoots(found.absolute()...)
	j.progress.set("Reading")
	var err error
	j.program, err = w.Snapshot(ctx)
	j.progress.clear()
	if err != nil {
		return nil, err
	}
	for _, file := range j.program.Files() {
		if file.Refusal != "" {
			complain(found.show(file.Path) + ": " + file.Refusal)
			j.incomplete = true
		} else if file.Foreign && slices.Contains(found.absolute(), file.Path) {
			complain(found.show(file.Path) + ": left alone, since it is not Prolog")
		}
	}
	if len(j.program.Files()) == 0 {
		complain("no Prolog files in " + strings.Join(o.paths, ", "))
	}
	noteFoldersNotFound(o.Settings)
	j.noteFilesNotFound()
	if j.entries, err = workspace.Entries(j.program, o.Entries); err != nil {
		// With no good entry left, the automatic ones would answer a question that was not asked.
		if len(j.entries) == 0 {
			return nil, err
		}
		complain(err.Error())
		j.incomplete = true
	}
	return j, nil
}

// reportSyntaxErrors is for the commands whose output has no place for them.
func (j *job) reportSyntaxErrors() {
	byPath := map[string][]diagnostic.Diagnostic{}
	for _, file := range j.program.Files() {
		for _, err := range file.Errors {
			byPath[file.Path] = append(byPath[file.Path], diagnostic.Diagnostic{
				Path: file.Path, Span: err.Span, Severity: diagnostic.Error, Code: "syntax-error", Message: err.Message,
			})
		}
	}
	// There is nowhere to report that standard error cannot be written.
	_ = report.Locate(j.program, byPath, j.roots.show).WriteText(os.Stderr, false)
}

func (j *job) analyze(ctx context.Context, chosen settings.Settings, task string) (*facts.Result, error) {
	result, err := analysis.New().Analyze(ctx, analysis.Request{
		Program: j.program, Settings: chosen, Entries: j.entries, Progress: j.progress.counter(task),
	})
	j.progress.clear()
	if err != nil {
		return nil, err
	}
	for _, fault := range result.Faults {
		complain(fmt.Sprint("internal error, so less is claimed: ", fault))
	}
	return result, nil
}
