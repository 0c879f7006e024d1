package batch

import (
	"cmp"
	"context"
	"slices"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/paths"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/workspace"
)

// EachProject loads the files under each settings file as a job of their own, and hands it to do.
// Among several projects, one that fails costs only itself.
func (b *Batch) EachProject(ctx context.Context, do func(*Job) error) error {
	files := 0
	for _, project := range b.projects {
		j, err := b.load(ctx, project)
		if err == nil {
			files += len(j.Program.Files())
			err = do(j)
		}
		if err != nil && (len(b.projects) == 1 || ctx.Err() != nil) {
			return err
		} else if err != nil {
			b.lose(err.Error())
		}
	}
	b.noteIfEmpty(files)
	return nil
}

// Owns reports whether a file is for this job to report on, and not for that of another project.
func (j *Job) Owns(path string) bool {
	if file := j.Program.File(path); file != nil && file.Requested {
		return true
	}
	holds := func(folder string) bool { return paths.Within(folder, path) }
	return !slices.ContainsFunc(j.projects, func(other settings.Project) bool {
		return other.File != j.settingsFile && slices.ContainsFunc(other.Roots, holds) && !slices.ContainsFunc(other.Nested, holds)
	})
}

// Check analyses and checks every project. Each result is also shown to visit, unless that is nil.
func (b *Batch) Check(ctx context.Context, visit func(*Job, *facts.Result)) (all report.Findings, err error) {
	// An entry that was given for several projects need be in only one of them.
	var shared []string
	if len(b.projects) > 1 {
		shared = settings.Combine(b.Chosen).Entries
	}
	faults, used := map[string]error{}, map[string]bool{}
	err = b.EachProject(ctx, func(j *Job) error {
		if shared != nil {
			j.Settings.Entries = slices.DeleteFunc(slices.Clone(shared), func(entry string) bool {
				_, fault := workspace.Entries(j.Program, []string{entry})
				faults[entry], used[entry] = fault, used[entry] || fault == nil
				return fault != nil
			})
		}
		if err := j.Prepare(); err != nil {
			return err
		}
		result, err := j.Analyze(ctx, j.Settings, "Analysing")
		if err != nil {
			return err
		}
		if visit != nil {
			visit(j, result)
		}
		findings, err := j.check(ctx, result)
		all = append(all, findings...)
		return err
	})
	for _, entry := range shared {
		if !used[entry] && faults[entry] != nil {
			b.lose(faults[entry].Error())
		}
	}
	if len(b.projects) > 1 {
		all.SortByFile()
	}
	return all, cmp.Or(err, ctx.Err())
}
