// Command prolog-shlsp tells Prolog programmers which arguments are ground, may share and are linear, and
// warns of the bugs that follow. It is a language server and a batch tool; docs/commands.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/lsp"
)

// The exit statuses.
const (
	statusDone     = 0
	statusFindings = 1
	statusTrouble  = 2
)

const usage = `prolog-shlsp finds the types, modes and shared variables of a Prolog program, and the bugs that follow.

Usage:
  prolog-shlsp analyze [flags] PATH...   what holds for each predicate
  prolog-shlsp check   [flags] PATH...   the diagnostics that an editor would show
  prolog-shlsp compare [flags] PATH...   facts proved and time taken in each domain
  prolog-shlsp format  [flags] PATH...   sets the indentation
  prolog-shlsp [serve] [--stdio]         the language server, on standard input and output
  prolog-shlsp version

A PATH is a file or a folder. "prolog-shlsp COMMAND --help" lists a command's flags.
`

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	// Terms nest as deep as the reader allows, and are walked by recursion.
	debug.SetMaxStack(maxStack)
	stopProfile, err := startProfile(os.Getenv("PROLOG_SHLSP_CPUPROFILE"))
	if err != nil {
		return fail(err)
	}
	defer stopProfile()
	status, err := dispatch(context.Background(), args)
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		return fail(err)
	}
	return status
}

const maxStack = min(2<<30, 1<<(strconv.IntSize-2))

func dispatch(ctx context.Context, args []string) (int, error) {
	// Flags may come before the command's name too.
	named := slices.IndexFunc(args, func(arg string) bool { return commandNamed(arg) != nil })
	switch {
	case len(args) > 0 && args[0] == "help" && named > 0:
		return commandNamed(args[named])(ctx, []string{"--help"})
	case named == 0, named > 0 && strings.HasPrefix(args[0], "-"):
		return commandNamed(args[named])(ctx, slices.Delete(slices.Clone(args), named, named+1))
	case len(args) > 0 && (args[0] == "version" || args[0] == "--version"):
		if len(args) > 1 {
			return statusTrouble, fmt.Errorf("version takes no arguments, but was given %q", args[1])
		}
		_, err := fmt.Println("prolog-shlsp", currentVersion())
		return statusDone, err
	case slices.ContainsFunc(args, func(arg string) bool { return arg == "help" || arg == "--help" || arg == "-h" }):
		_, err := io.WriteString(os.Stdout, usage)
		return statusDone, err
	}
	return serve(ctx, args)
}

func serve(ctx context.Context, args []string) (int, error) {
	for i, arg := range args {
		switch {
		// Some editors add the ID of their own process, which they also send in `initialize`.
		case arg == "serve" && i == 0, arg == "--stdio", strings.HasPrefix(arg, "--clientProcessId="):
		case strings.HasPrefix(arg, "-"):
			return statusTrouble, fmt.Errorf("the server has no flag %s; its settings come from the editor or from prolog-shlsp.toml", arg)
		case args[0] == "serve":
			return statusTrouble, fmt.Errorf("serve takes no paths, but was given %q; the editor names the files", arg)
		case program.HasPrologEnding(arg):
			return statusTrouble, fmt.Errorf("unknown command %q; put analyze, check, compare or format before the file", arg)
		default:
			return statusTrouble, fmt.Errorf("unknown command %q; the commands are analyze, check, compare, format, serve and version", arg)
		}
	}
	if isTerminal(os.Stdin) {
		complain(`waiting for an editor on standard input; "prolog-shlsp --help" lists the other commands`)
	}
	tuneCollector(serverGrowth)
	return lsp.Serve(ctx, os.Stdin, os.Stdout, os.Stderr, currentVersion()), nil
}

func startProfile(path string) (stop func(), err error) {
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		return nil, fmt.Errorf("PROLOG_SHLSP_CPUPROFILE: %w", err)
	}
	return func() {
		pprof.StopCPUProfile()
		if err := file.Close(); err != nil {
			complain(err.Error())
		}
	}, nil
}

// complain keeps to one line, whatever the user's text holds.
func complain(message string) {
	fmt.Fprintln(os.Stderr, "prolog-shlsp:", strings.NewReplacer("\n", " ", "\r", " ").Replace(message))
}

func fail(err error) int {
	complain(err.Error())
	return statusTrouble
}
