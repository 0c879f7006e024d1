package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/prolog/format"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
)

const formatHelp = `Usage: prolog-shlsp format FILE           prints the formatted text; - reads standard input
       prolog-shlsp format --write|--check|--diff PATH...

Sets the indentation in the style of SWI-Prolog's library, and changes nothing but white space.

Flags:
%s
indent-width and indent-style in the nearest prolog-shlsp.toml choose the indent.
Exit status: 0 done; 1 --check found a file that would change; 2 a wrong call, or a file that cannot be read or written.
`

// A formatting is one run of the command format.
type formatting struct {
	write, check, diff bool
	chosen             settings.Layer
	// inputName is the file that standard input stands for, and input its bytes if it is read.
	inputName string
	input     []byte
	status    int
}

func runFormat(ctx context.Context, args []string) (int, error) {
	var f formatting
	paths, err := f.parse(args)
	if err != nil {
		return statusDone, err
	}
	request := batch.Request{Paths: paths, Chosen: f.chosen}
	if paths[0] == "-" {
		text, err := f.readInput()
		if err != nil {
			return statusTrouble, fmt.Errorf("standard input: %w", err)
		}
		request.Paths, request.Texts = nil, map[string]string{f.inputName: text}
	}
	return runBatch(request, func(b *batch.Batch) (int, error) {
		err := b.EachProject(ctx, f.run)
		return f.status, err
	})
}

func (f *formatting) parse(args []string) (paths []string, err error) {
	flags := newFlagSet("format")
	flags.BoolVarP(&f.write, "write", "w", false, "replace the files that change")
	flags.BoolVar(&f.check, "check", false, "list the files that would change")
	flags.BoolVar(&f.diff, "diff", false, "print the changes as a unified diff")
	flags.StringVar(&f.inputName, "stdin-name", "stdin.pl", "the `FILE` that standard input stands for, with its settings and imports")
	dialect := flags.String("dialect", "", "whose syntax to read: "+choiceList("dialect"))
	if err := parseFlags(flags, args); errors.Is(err, pflag.ErrHelp) {
		fmt.Printf(formatHelp, flagUsages(flags))
		return nil, err
	} else if err != nil {
		return nil, err
	}
	if f.chosen, err = settings.FromMap(map[string]any{"dialect": *dialect}); err != nil {
		return nil, fmt.Errorf("--%w", err)
	}
	paths = flags.Args()
	if len(paths) == 0 {
		return nil, errors.New(`format needs a file, a folder or -, as in "prolog-shlsp format --write ."`)
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case path == "-" && (f.write || len(paths) > 1):
			return nil, errors.New("- reads standard input, and goes with neither --write nor other paths")
		case path != "-" && flags.Changed("stdin-name"):
			return nil, errors.New("--stdin-name needs - as the only path")
		case f.prints() && (len(paths) > 1 || err == nil && info.IsDir()):
			return nil, errors.New("format prints one file; for a folder or several files, give --write, --check or --diff")
		}
	}
	if f.write && f.check {
		return nil, errors.New("--check changes no file, so it does not go with --write")
	}
	return paths, nil
}

func (f *formatting) prints() bool { return !f.write && !f.check && !f.diff }

func (f *formatting) readInput() (text string, err error) {
	if f.input, err = io.ReadAll(os.Stdin); err != nil {
		return "", err
	}
	return syntax.Decode(f.input)
}

// A formatted file has its bytes before and after. They are nil if they are the same and need not be printed.
type formatted struct {
	before, after []byte
	diff          []byte
	err           error
}

func (f *formatting) run(job *batch.Job) error {
	var files []*program.File
	for _, file := range job.Program.Files() {
		if file.Requested && file.Refusal == "" {
			files = append(files, file)
		}
	}
	reportSyntaxErrors(job, files)
	style := format.Style{Width: job.Settings.IndentWidth, Fill: job.Settings.IndentStyle}
	results := make([]formatted, len(files))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		workers.Go(func() error {
			result := &results[i]
			if *result = f.format(file, style); f.diff && result.err == nil {
				name := job.Show(file.Path)
				result.diff = diff.Diff(name, readable(result.before), name, readable(result.after))
			}
			return nil
		})
	}
	_ = workers.Wait() // Each error is in its result.
	for i, result := range results {
		name := job.Show(files[i].Path)
		if result.err == nil {
			result.err = f.deliver(files[i].Path, name, result)
		}
		if result.err != nil {
			f.status = fail(fmt.Errorf("%s: %w", name, withoutPath(result.err)))
		}
	}
	return nil
}

func (f *formatting) format(file *program.File, style format.Style) (result formatted) {
	edits, err := format.Document(file, style)
	if err != nil || len(edits) == 0 && !f.prints() {
		return formatted{err: err}
	}
	if result.before = f.input; f.input == nil {
		if result.before, result.err = os.ReadFile(file.Path); result.err != nil {
			return result
		}
	}
	result.after, result.err = format.Rewrite(result.before, file.Text, edits)
	return result
}

func (f *formatting) deliver(path, name string, result formatted) (err error) {
	if f.prints() {
		_, err = os.Stdout.Write(result.after)
	}
	if f.prints() || bytes.Equal(result.before, result.after) {
		return err
	}
	if f.diff {
		_, err = os.Stdout.Write(result.diff)
	} else if f.check {
		_, err = fmt.Println(name)
	}
	if f.check {
		f.status = max(f.status, statusFindings)
	} else if f.write {
		err = cmp.Or(err, replaceFile(path, result.after))
	}
	return err
}

// readable keeps the bytes, so that patch can apply a diff, unless they are UTF-16.
func readable(data []byte) []byte {
	if size, _ := syntax.CodeUnit(data); size > 1 {
		text, _ := syntax.Decode(data)
		return []byte(text)
	}
	return data
}
