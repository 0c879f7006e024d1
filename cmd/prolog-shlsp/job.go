package main

import (
	"context"
	"errors"
	"os"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/report"
)

// runBatch finds the paths of a request and hands them to perform. What cannot be read is named on standard error.
func runBatch(request batch.Request, perform func(*batch.Batch) (status int, err error)) (int, error) {
	tuneCollector(batchGrowth)
	request.Note, request.Progress = complain, newProgress().set
	b, err := batch.New(request)
	if errors.Is(err, batch.ErrNothingFound) {
		return statusTrouble, nil
	} else if err != nil {
		return statusTrouble, err
	}
	status, err := perform(b)
	if b.Incomplete {
		status = statusTrouble
	}
	return status, err
}

// loadWhole is for the commands that describe one program.
func loadWhole(ctx context.Context, b *batch.Batch) (*batch.Job, error) {
	j, err := b.Whole(ctx)
	if err == nil {
		err = j.Prepare()
	}
	if err == nil {
		reportSyntaxErrors(j, j.Program.Files())
	}
	return j, err
}

// reportSyntaxErrors is for the commands whose output has no place for them.
func reportSyntaxErrors(j *batch.Job, files []*program.File) {
	byPath := map[string][]diagnostic.Diagnostic{}
	for _, file := range files {
		for _, err := range file.Errors {
			byPath[file.Path] = append(byPath[file.Path], diagnostic.Diagnostic{
				Path: file.Path, Span: err.Span, Severity: diagnostic.Error, Code: "syntax-error", Message: err.Message,
			})
		}
	}
	// There is nowhere to report that standard error cannot be written.
	_ = report.Locate(j.Program, byPath, j.Show).WriteText(os.Stderr, false)
}
