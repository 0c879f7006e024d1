package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/spf13/pflag"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
)

// A command is a batch command that analyses a program.
type command struct {
	name, description string
	// formats has the default first.
	formats  []string
	addFlags func(*pflag.FlagSet)
	perform  func(context.Context, *batch.Batch, options) (status int, err error)
}

// commandNamed returns what runs a batch command on its arguments, or nil.
func commandNamed(name string) func(context.Context, []string) (status int, err error) {
	switch name {
	case "analyze", "analyse":
		return command{
			name: "analyze", formats: []string{"text", "json", "html"}, perform: analyze,
			description: "Prints the modes and types of each predicate, and which of its arguments may share a variable.",
		}.run
	case "check":
		return command{
			name: name, formats: []string{"text", "json", "sarif"}, perform: check,
			description: "Prints the diagnostics that an editor would show, as file:line:column: severity: message [code].",
			addFlags: func(flags *pflag.FlagSet) {
				flags.Bool("related", false, "print the places that explain each finding (the default on a terminal)")
			},
		}.run
	case "compare":
		return command{
			name: name, formats: []string{"text", "json"}, perform: compare,
			description: "Analyses the program in each domain with each backward operator, with shapes and without, and\n" +
				"prints the facts proved and the time taken. --domain, --backward and --shapes narrow the choice.\n" +
				"Several programs give a total.",
		}.run
	case "format":
		return runFormat
	}
	return nil
}

func (c command) run(ctx context.Context, args []string) (int, error) {
	options, err := c.parse(args)
	if err != nil {
		return statusDone, err
	}
	return runBatch(batch.Request{Paths: options.paths, Chosen: options.chosen}, func(b *batch.Batch) (int, error) {
		return c.perform(ctx, b, options)
	})
}

func analyze(ctx context.Context, b *batch.Batch, o options) (int, error) {
	j, err := loadWhole(ctx, b)
	if err != nil {
		return statusTrouble, err
	}
	result, err := j.Analyze(ctx, j.Settings, "Analysing")
	if err != nil {
		return statusTrouble, err
	}
	explainer := report.NewExplainer(result)
	switch o.format {
	case "json":
		return statusDone, explainer.WriteJSON(os.Stdout, j.Show)
	case "html":
		return statusDone, explainer.WriteHTML(os.Stdout, j.Show)
	}
	return statusDone, explainer.WriteText(os.Stdout, j.Show)
}

func check(ctx context.Context, b *batch.Batch, o options) (int, error) {
	findings, err := b.Check(ctx, nil)
	if err != nil {
		return statusTrouble, err
	}
	status := statusDone
	if findings.Count(diagnostic.Error)+findings.Count(diagnostic.Warning) > 0 {
		status = statusFindings
	}
	switch o.format {
	case "json":
		return status, findings.WriteJSON(os.Stdout)
	case "sarif":
		return status, findings.WriteSARIF(os.Stdout, currentVersion())
	}
	// A script gets one line a finding and nothing else.
	related := isTerminal(os.Stdout)
	if o.flags.Changed("related") {
		related, _ = o.flags.GetBool("related")
	}
	err = findings.WriteText(os.Stdout, related)
	if isTerminal(os.Stdout) {
		fmt.Println(findings.Summary())
	}
	return status, err
}

func compare(ctx context.Context, b *batch.Batch, o options) (int, error) {
	j, err := loadWhole(ctx, b)
	if err != nil {
		return statusTrouble, err
	}
	choices := func(flag, given string) []string {
		if o.flags.Changed(flag) {
			return []string{given}
		}
		return settings.Choices(flag)
	}
	// The first analysis also reads the libraries that the program calls, so it is not timed.
	if _, err := j.Analyze(ctx, j.Settings, "Reading libraries"); err != nil {
		return statusTrouble, err
	}
	var comparison report.Comparison
	for _, shapes := range choices("shapes", j.Settings.Shapes) {
		for _, domain := range choices("domain", j.Settings.Domain) {
			for _, backward := range choices("backward", j.Settings.Backward) {
				chosen := j.Settings
				chosen.Domain, chosen.Backward, chosen.Shapes = domain, backward, shapes
				runtime.GC()
				start := time.Now()
				result, err := j.Analyze(ctx, chosen, "Analysing in "+domain+" with "+backward+", shapes "+shapes)
				if err != nil {
					return statusTrouble, err
				}
				comparison.Add(result, shapes, time.Since(start))
			}
		}
	}
	if o.format == "json" {
		return statusDone, comparison.WriteJSON(os.Stdout)
	}
	return statusDone, comparison.WriteText(os.Stdout)
}
