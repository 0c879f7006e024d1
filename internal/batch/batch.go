// Package batch is the way from paths and texts to facts and findings, for those who ask once:
// the commands and the Go API.
package batch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/checks"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// Request names a program.
type Request struct {
	// Paths has files and folders. The settings file nearest to the first one applies.
	Paths []string
	// Texts has the contents of files by path, in the place of what the disk may hold.
	Texts map[string]string
	// Chosen overrides the settings file.
	Chosen settings.Layer
	// Note is told, in one line each, what is left out and why.
	Note func(string)
}

// A Job is a loaded program.
type Job struct {
	Settings settings.Settings
	Program  program.Program
	// Incomplete is set if some path, file or entry could not be read.
	Incomplete bool

	roots   roots
	entries []program.Entry
	note    func(string)
}

// ErrNothingFound is Load's error if none of the paths is there. Each has had its note.
var ErrNothingFound = errors.New("none of the paths can be read")

// Load reads the settings and the files. A file that cannot be read gets a note, and costs only itself.
func Load(ctx context.Context, request Request) (*Job, error) {
	var fromFile settings.Layer
	var err error
	if len(request.Paths) > 0 {
		if fromFile, err = settings.FromFile(settings.Find(request.Paths[0])); err != nil {
			return nil, err
		}
	}
	found, missing := findRoots(request.Paths, request.Texts)
	j := &Job{Settings: settings.Combine(fromFile, request.Chosen), roots: found, note: request.Note}
	for _, err := range missing {
		j.lose(err.Error())
	}
	if len(found) == 0 {
		return nil, ErrNothingFound
	}
	w := workspace.New()
	w.SetSettings(j.Settings)
	w.SetRoots(found.absolute()...)
	for _, r := range found {
		if text, isGiven := request.Texts[r.given]; isGiven {
			w.SetOverlay(r.absolute, text)
		}
	}
	if j.Program, err = w.Snapshot(ctx); err != nil {
		return nil, err
	}
	for _, file := range j.Program.Files() {
		if file.Refusal != "" {
			j.lose(j.Show(file.Path) + ": " + file.Refusal)
		} else if file.Foreign && slices.Contains(found.absolute(), file.Path) {
			j.note(j.Show(file.Path) + ": left alone, since it is not Prolog")
		}
	}
	if len(j.Program.Files()) == 0 {
		j.note("no Prolog files in " + strings.Join(request.Paths, ", "))
	}
	return j, nil
}

func (j *Job) lose(reason string) {
	j.note(reason)
	j.Incomplete = true
}

// Show spells a file's path as the user did.
func (j *Job) Show(path string) string { return j.roots.show(path) }

// Prepare reads the entries, and notes what the analysis will miss. It comes before Analyze.
func (j *Job) Prepare() (err error) {
	j.noteFoldersNotFound()
	j.noteFilesNotFound()
	// With no good entry left, the automatic ones would answer a question that was not asked.
	if j.entries, err = workspace.Entries(j.Program, j.Settings.Entries); err == nil || len(j.entries) == 0 {
		return err
	}
	j.lose(err.Error())
	return nil
}

// Analyze computes the facts under settings that may differ from the job's in the domain. Progress may be nil.
func (j *Job) Analyze(ctx context.Context, chosen settings.Settings, progress func(done, total int)) (*facts.Result, error) {
	result, err := analysis.New().Analyze(ctx, analysis.Request{Program: j.Program, Settings: chosen, Entries: j.entries, Progress: progress})
	if err != nil {
		return nil, err
	}
	for _, fault := range result.Faults {
		j.note(fmt.Sprint("internal error, so less is claimed: ", fault))
	}
	return result, nil
}

// Check runs every check on a result of Analyze.
func (j *Job) Check(ctx context.Context, result *facts.Result) (report.Findings, error) {
	byPath, err := checks.New().Check(ctx, result, j.Settings)
	if err != nil {
		return nil, err
	}
	return report.Locate(j.Program, byPath, j.Show), nil
}
