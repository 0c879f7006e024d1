package realrun

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/syntax"
)

var swiplProgram = flag.String("swipl", "swipl", "the SWI-Prolog that the tests run")

// job is a program with the goals to run in it. Each job of one batch needs a module of its own.
type job struct {
	path  string
	goals []string
	trees string
	limits
}

// limits bounds the run of one goal by counts, so that what is observed does not depend on the machine.
type limits struct {
	// answers is "first" or "all".
	answers            string
	events, inferences int
}

// observation is what one job really did. Ends is empty if it crashed or hung SWI-Prolog.
type observation struct {
	LoadErrors [][]rune
	// Ends has "true", "false", "error" or "limit" for each goal.
	Ends []string
	Rows []row
}

// row is one way in which a predicate was called, with one of its exits or with none.
type row struct {
	// predicate is module:name/arity.
	predicate  string
	call, exit *snapshot
}

// snapshot is how the arguments of a goal shared at one moment.
type snapshot struct {
	// exact is unset if a term was cyclic, so that the counts are lower bounds.
	exact   bool
	unbound []int
	// groups has, for a variable, its count in each argument.
	groups [][]int
	// pictures has the arguments, or nothing.
	pictures []picture
}

func (r *row) UnmarshalJSON(data []byte) error {
	var name []rune
	err := json.Unmarshal(data, &[]any{&name, &r.call, &r.exit})
	r.predicate = string(name)
	return err
}

func (s *snapshot) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&s.pictures, &s.exact, &s.unbound, &s.groups})
}

func (s *snapshot) String() string {
	if s == nil {
		return "none"
	}
	return fmt.Sprintf("%v counts %v unbound %v", s.pictures, s.groups, s.unbound)
}

// observe runs the jobs in SWI-Prolog, in one process unless a job ends it.
func observe(t *testing.T, jobs ...job) []observation {
	t.Helper()
	var all []observation
	for len(all) < len(jobs) {
		observed, log := observeUntilCrash(t, jobs[len(all):])
		if all = append(all, observed...); len(all) < len(jobs) {
			t.Logf("SWI-Prolog did not survive %s: %s", jobs[len(all)].path, log[max(0, len(log)-300):])
			all = append(all, observation{})
		}
	}
	return all
}

func observeUntilCrash(t *testing.T, jobs []job) (observed []observation, log []byte) {
	t.Helper()
	var text strings.Builder
	for _, j := range jobs {
		goals := make([]string, len(j.goals))
		for i, goal := range j.goals {
			goals[i] = syntax.QuoteAtom(goal)
		}
		fmt.Fprintf(&text, "job(%s, [%s], %s, limits(%s, %d, %d)).\n",
			syntax.QuoteAtom(j.path), strings.Join(goals, ","), j.trees, j.answers, j.events, j.inferences)
	}
	scratch := t.TempDir()
	results := writeFile(t, scratch, "results", "")
	log = swipl(t, scratch, "observe.pl", writeFile(t, scratch, "jobs", text.String()), results)
	lines, err := os.ReadFile(results)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(lines) {
		var o observation
		if err := json.Unmarshal(line, &o); err != nil {
			t.Fatalf("the observer wrote %q: %v", line, err)
		}
		observed = append(observed, o)
	}
	return observed, log
}

// swipl runs a script of testdata in a scratch folder and returns its error output. The script's
// own results tell how far it came.
func swipl(t *testing.T, scratch, script string, arguments ...string) []byte {
	t.Helper()
	command := exec.CommandContext(t.Context(), *swiplProgram, append([]string{"-f", "none", testdata(t, script), "--"}, arguments...)...)
	var log bytes.Buffer
	command.Dir, command.Stderr = scratch, &log
	var ended *exec.ExitError
	if err := command.Run(); err != nil && !errors.As(err, &ended) {
		t.Fatalf("these tests need SWI-Prolog (Debian's swi-prolog-nox): %v", err)
	}
	return log.Bytes()
}

func testdata(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
