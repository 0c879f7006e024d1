package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"prolog-shlsp/internal/settings"
)

// options is what the command line asks of a batch command.
type options struct {
	chosen settings.Layer
	paths  []string
	format string
	flags  *pflag.FlagSet
}

// wordFlags are the flags that choose a setting by one of a few words.
var wordFlags = []struct{ name, meaning string }{
	{"domain", "how sharing is described"},
	{"shapes", "whether to infer atoms, numbers and functors too"},
	{"backward", "how a call's answer returns to its caller"},
	{"trees", "whether terms may be cyclic"},
	{"dialect", "whose syntax and libraries to read"},
}

const entryHelp = `
An ENTRY is a goal whose variables are unbound, such as 'main' or 'qsort([2,1], S)'. To give a state,
list the variables that are not ground, in groups that may share: 'append(A,B,C) with [[C]]'.
Without one, the analysis starts from directives, tests, exports and predicates that nothing calls.

The first of each flag's values is its default. Flags override the nearest prolog-shlsp.toml.
Exit status: 0 done; 1 check found a warning or an error; 2 a wrong call, or a file that cannot be read.
`

func newFlagSet(command string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(command, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	flags.Usage = func() {}
	return flags
}

func parseFlags(flags *pflag.FlagSet, args []string) error {
	if err := flags.Parse(args); err != nil {
		return fmt.Errorf("%w; \"prolog-shlsp %s --help\" lists the flags", err, flags.Name())
	}
	return nil
}

func flagUsages(flags *pflag.FlagSet) string {
	const optional = "[=true|false]"
	return strings.NewReplacer(" string ", " NAME   ", optional, strings.Repeat(" ", len(optional))).Replace(flags.FlagUsages())
}

func choiceList(key string) string { return strings.Join(settings.Choices(key), ", ") }

func (c command) parse(args []string) (options, error) {
	flags := newFlagSet(c.name)
	entries := flags.StringArray("entry", nil, "start from this `ENTRY` and not from the automatic ones; may be repeated")
	format := flags.String("format", "", "the `FORMAT` of the output: "+strings.Join(c.formats, ", "))
	for _, f := range wordFlags {
		flags.String(f.name, "", f.meaning+": "+choiceList(f.name))
	}
	bound := flags.Int("omega-bound", 0, fmt.Sprintf("the largest count `N` that shlin-omega keeps exact (default %d)", settings.Default().OmegaBound))
	if c.addFlags != nil {
		c.addFlags(flags)
	}
	switch err := parseFlags(flags, args); {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Printf("Usage: prolog-shlsp %s [flags] PATH...\n\n%s\n\nFlags:\n%s%s", c.name, c.description, flagUsages(flags), entryHelp)
		return options{}, err
	case err != nil:
		return options{}, err
	}
	o := options{paths: flags.Args(), format: c.formats[0], flags: flags}
	if flags.Changed("format") {
		o.format = *format
	}
	if !slices.Contains(c.formats, o.format) {
		return o, fmt.Errorf("--format cannot be %q; %s has %s", o.format, c.name, strings.Join(c.formats, ", "))
	}
	chosen := map[string]any{"entries": *entries}
	for _, f := range wordFlags {
		value := flags.Lookup(f.name).Value.String()
		if chosen[f.name] = value; flags.Changed(f.name) && value == "" {
			return o, fmt.Errorf("--%s needs one of %s", f.name, choiceList(f.name))
		}
	}
	if flags.Changed("omega-bound") {
		chosen["omega-bound"] = *bound
	}
	var err error
	if o.chosen, err = settings.FromMap(chosen); err != nil {
		return o, fmt.Errorf("--%w", err)
	}
	if len(o.paths) == 0 {
		return o, fmt.Errorf("%s needs a file or a folder, as in \"prolog-shlsp %[1]s .\"", c.name)
	}
	return o, nil
}
