package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"prolog-shlsp/internal/settings"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"prolog-shlsp": main}) }

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata", UpdateScripts: *update, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS(examples))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "json": expectJSON, "frame": frame},
	})
}

// expectStatus is `status N ARGUMENT...`: it runs the command and checks its exit status.
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec("prolog-shlsp", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// expectJSON is `json a.0.b VALUE`: it checks one part of the last output, written with sorted keys.
func expectJSON(ts *testscript.TestScript, _ bool, args []string) {
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &value))
	for key := range strings.SplitSeq(args[0], ".") {
		elements, isList := value.([]any)
		fields, _ := value.(map[string]any)
		index, err := strconv.Atoi(key)
		switch {
		case isList && key == "length":
			value = len(elements)
		case isList && err == nil && index < len(elements):
			value = elements[index]
		default:
			var found bool
			if value, found = fields[key]; !found {
				ts.Fatalf("no %s in %s", key, args[0])
			}
		}
	}
	got, err := json.Marshal(value)
	ts.Check(err)
	if string(got) != args[1] {
		ts.Fatalf("%s is %s, want %s", args[0], got, args[1])
	}
}

// frame is `frame OUT MESSAGE...`: it writes the files' messages as an editor sends them.
func frame(ts *testscript.TestScript, _ bool, args []string) {
	var stream []byte
	for _, name := range args[1:] {
		message := ts.ReadFile(name)
		stream = fmt.Appendf(stream, "Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), stream, 0o600))
}

func TestVersionComesFromTheBuild(t *testing.T) {
	commit := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: "true"}}
	for want, info := range map[string]*debug.BuildInfo{
		"devel":                    nil,
		"v1.2.3":                   {Main: debug.Module{Version: "v1.2.3"}, Settings: commit},
		"devel-0123456789ab+dirty": {Main: debug.Module{Version: "(devel)"}, Settings: commit},
	} {
		if got := versionFrom(info); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheHeapGrowsLessNearTheLimitButAlwaysGrows(t *testing.T) {
	for megabytes, want := range map[uint64]int{0: 2300, 48: 150, 400: 100, 2400: 33} {
		if got := growthPercent(megabytes<<20, softLimit, batchGrowth); got != want {
			t.Errorf("%d MB may grow by %d%%, want %d%%", megabytes, got, want)
		}
	}
}

func TestProgressLeavesAnEmptyLine(t *testing.T) {
	var out strings.Builder
	p := &progress{out: &out}
	p.set("Analysing: 2 of 5")
	p.draw()
	p.set("")
	p.draw()
	if want := "\r\rAnalysing: 2 of 5\r" + strings.Repeat(" ", 17) + "\r"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestTheFlagShapesChoosesTheSetting(t *testing.T) {
	for _, value := range []string{"on", "off"} {
		o, err := command{name: "check", formats: []string{"text"}}.parse([]string{"--shapes", value, "a.pl"})
		if got := settings.Combine(o.chosen).Shapes; err != nil || got != value {
			t.Errorf("--shapes %s gave %q, %v", value, got, err)
		}
	}
}
