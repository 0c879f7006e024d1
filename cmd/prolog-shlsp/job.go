package main

import (
	"context"
	"errors"
	"os"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
)

// A job is a loaded program, ready for a batch command.
type job struct {
	*batch.Job
	options
	progress *progress
}

// load names each file that it cannot read, and returns no job if that leaves nothing to do.
func load(ctx context.Context, o options) (*job, error) {
	j := &job{options: o, progress: newProgress()}
	j.progress.set("Reading")
	var err error
	j.Job, err = batch.Load(ctx, batch.Request{Paths: o.paths, Chosen: o.chosen, Note: func(note string) {
		j.progress.clear()
		complain(note)
	}})
	j.progress.clear()
	if errors.Is(err, batch.ErrNothingFound) {
		return nil, nil
	} else if err == nil {
		err = j.Prepare()
	}
	if err != nil {
		return nil, err
	}
	return j, nil
}

// reportSyntaxErrors is for the commands whose output has no place for them.
func (j *job) reportSyntaxErrors() {
	byPath := map[string][]diagnostic.Diagnostic{}
	for _, file := range j.Program.Files() {
		for _, err := range file.Errors {
			byPath[file.Path] = append(byPath[file.Path], diagnostic.Diagnostic{
				Path: file.Path, Span: err.Span, Severity: diagnostic.Error, Code: "syntax-error", Message: err.Message,
			})
		}
	}
	// There is nowhere to report that standard error cannot be written.
	_ = report.Locate(j.Program, byPath, j.Show).WriteText(os.Stderr, false)
}

func (j *job) analyze(ctx context.Context, chosen settings.Settings, task string) (*facts.Result, error) {
	defer j.progress.clear()
	return j.Analyze(ctx, chosen, j.progress.counter(task))
}
