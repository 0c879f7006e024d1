// Package batch is the way from paths and texts to facts and findings, for those who ask once:
// the commands and the Go API.
package batch

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/analysis"
	"prolog-shlsp/internal/checks"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// Request names some files.
type Request struct {
	// Paths has files and folders.
	Paths []string
	// Texts has the contents of more files by path, in the place of what the disk may hold.
	Texts map[string]string
	// Chosen overrides the settings files.
	Chosen settings.Layer
	// Note is told, in one line each, what is left out and why.
	Note func(string)
	// Progress, unless it is nil, is told what is under way, and "" when that is over.
	Progress func(string)
}

// A Batch is a request whose paths have been found.
type Batch struct {
	Request
	// Incomplete is set once some path, file or entry could not be read.
	Incomplete bool

	roots    roots
	projects []settings.Project
}

// A Job is a loaded program.
type Job struct {
	*Batch
	Settings settings.Settings
	Program  program.Program

	settingsFile string
	entries      []program.Entry
}

// ErrNothingFound is New's error if none of the paths is there. Each has had its note.
var ErrNothingFound = errors.New("none of the paths can be read")

// New finds the paths and their settings files.
func New(request Request) (*Batch, error) {
	found, missing := findRoots(request.Paths, request.Texts)
	b := &Batch{Request: request, roots: found}
	if b.Progress == nil {
		b.Progress = func(string) {}
	}
	for _, err := range missing {
		b.lose(err.Error())
	}
	if len(found) == 0 {
		return nil, ErrNothingFound
	}
	b.projects = settings.Projects(found.absolute(), b.Chosen)
	return b, nil
}

func (b *Batch) lose(reason string) {
	b.Note(reason)
	b.Incomplete = true
}

// Show spells a file's path as the user did.
func (b *Batch) Show(path string) string { return b.roots.show(path) }

// Whole loads all the paths as one program, under the settings file nearest to the first.
func (b *Batch) Whole(ctx context.Context) (*Job, error) {
	for _, other := range b.projects[1:] {
		if other.File != "" {
			b.Note(b.Show(other.File) + " is not used, since the files are analysed as one program")
		}
	}
	j, err := b.load(ctx, settings.Project{File: b.projects[0].File, Roots: b.roots.absolute()})
	if err == nil {
		b.noteIfEmpty(len(j.Program.Files()))
	}
	return j, err
}

func (b *Batch) noteIfEmpty(files int) {
	if files == 0 && !b.Incomplete {
		b.Note("no Prolog files in " + strings.Join(b.Paths, ", "))
	}
}

// load gives a note to each file that cannot be read, which costs only itself.
func (b *Batch) load(ctx context.Context, project settings.Project) (*Job, error) {
	fromFile, err := settings.FromFile(project.File)
	if err != nil {
		return nil, err
	}
	j := &Job{Batch: b, Settings: settings.Combine(fromFile, b.Chosen), settingsFile: project.File}
	j.Settings.Nested = project.Nested
	w := workspace.New()
	w.SetSettings(j.Settings)
	w.SetRoots(project.Roots...)
	for _, r := range b.roots {
		if text, isGiven := b.Texts[r.given]; isGiven && slices.Contains(project.Roots, r.absolute) {
			w.SetOverlay(r.absolute, text)
		}
	}
	b.Progress("Reading")
	j.Program, err = w.Snapshot(ctx)
	if b.Progress(""); err != nil {
		return nil, err
	}
	for _, file := range j.Program.Files() {
		if file.Refusal != "" {
			b.lose(b.Show(file.Path) + ": " + file.Refusal)
		} else if file.Foreign && slices.Contains(project.Roots, file.Path) {
			b.Note(b.Show(file.Path) + ": left alone, since it is not Prolog")
		}
	}
	return j, nil
}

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

// Analyze computes the facts under settings that may differ from the job's in the domain. Task is shown as progress.
func (j *Job) Analyze(ctx context.Context, chosen settings.Settings, task string) (*facts.Result, error) {
	j.Progress(task)
	result, err := analysis.New().Analyze(ctx, analysis.Request{
		Program: j.Program, Settings: chosen, Entries: j.entries,
		Progress: func(done, total int) { j.Progress(fmt.Sprintf("%s: %d of %d", task, done, total)) },
	})
	if j.Progress(""); err != nil {
		return nil, err
	}
	for _, fault := range result.Faults {
		j.Note(fmt.Sprint("internal error, so less is claimed: ", fault))
	}
	return result, nil
}

func (j *Job) check(ctx context.Context, result *facts.Result) (report.Findings, error) {
	j.Progress("Checking")
	byPath, err := checks.New().Check(ctx, result, j.Settings)
	if j.Progress(""); err != nil {
		return nil, err
	}
	maps.DeleteFunc(byPath, func(path string, _ []diagnostic.Diagnostic) bool { return !j.Owns(path) })
	return report.Locate(j.Program, byPath, j.Show), nil
}
