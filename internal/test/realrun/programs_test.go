package realrun

import (
	"flag"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/internal/shapes"
	"prolog-shlsp/workspace"
)

var (
	ownPrograms = flag.String("programs", "", "a pattern for the files that TestPrograms runs in place of gprolog-doc's; they are really run")
	ownGoal     = flag.String("goal", "benchmark(true)", "the goal that TestPrograms runs in each file")
	inferences  = flag.Int("inferences", 2_000_000, "how far TestPrograms lets each run go, the observer's work included")
)

const gprologExamples = "/usr/share/doc/gprolog-doc/examples/ExamplesPl"

func programJob(path, goal, trees string) job {
	return job{path, []string{goal}, trees, limits{"first", math.MaxInt32, *inferences}}
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	pattern, err := filepath.Abs(pattern)
	if err != nil {
		t.Fatal(err)
	}
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file fits %s (%v)", pattern, err)
	}
	return paths
}

func TestPrograms(t *testing.T) {
	var paths []string
	if *ownPrograms != "" {
		paths = glob(t, *ownPrograms)
	} else {
		paths = slices.DeleteFunc(glob(t, gprologExamples+"/*.pl"), func(path string) bool {
			return filepath.Base(path) == "common.pl" || filepath.Base(path) == "hook.pl"
		})
		if len(paths) != 20 {
			t.Fatalf("gprolog-doc has %d programs, not 20", len(paths))
		}
	}
	var with, without precision
	t.Cleanup(func() {
		t.Logf("with shapes: ground %v, independent %v", with.ground, with.independent)
		t.Logf("without: ground %v, independent %v", without.ground, without.independent)
		if with.ground.proved < without.ground.proved || with.independent.proved < without.independent.proved {
			t.Error("shapes cost facts")
		}
	})
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			j := programJob(path, *ownGoal, "finite")
			observed := observe(t, j)[0]
			if len(observed.Rows) == 0 {
				t.Fatal("the run reached no predicate")
			}
			t.Logf("%d patterns, ended with %v", len(observed.Rows), observed.Ends)
			w := workspace.New()
			// A run that builds no cyclic term is also a run over rational trees.
			for _, j.trees = range settings.Choices("trees") {
				if _, wrong := refute(t, w, j, observed, allMethods()); wrong != "" {
					t.Error(wrong)
				}
			}
			for shapes, counted := range map[string]*precision{"on": &with, "off": &without} {
				result := analyse(t, load(t, w, path), j.goals, "rational", method{usualMethod.domain, usualMethod.backward, shapes})
				counted.add(claimsOf(result), observed)
			}
		})
	}
}

// Each file of testdata/traps tempts the analysis to claim too much about its seen_... predicates.
func TestTraps(t *testing.T) {
	for _, path := range glob(t, "testdata/traps/*.pl") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			w := workspace.New()
			loaded := load(t, w, path)
			// Each trap is an entry of its own, so that the doubt that one causes cannot hide another.
			var traps []string
			probes := map[string]bool{}
			for _, module := range loaded.Modules() {
				for _, p := range module.Predicates {
					if strings.HasPrefix(p.Name, "trap_") || p.Name == "top" {
						traps = append(traps, module.Name+":"+p.Name)
					} else if strings.HasPrefix(p.Name, "seen_") {
						probes[module.Name+":"+p.Key.String()] = true
					}
				}
			}
			for _, trees := range settings.Choices("trees") {
				jobs := make([]job, len(traps))
				for i, trap := range traps {
					jobs[i] = programJob(path, trap, trees)
				}
				for i, observed := range observe(t, jobs...) {
					for _, r := range observed.Rows {
						delete(probes, r.predicate)
					}
					if _, wrong := refute(t, w, jobs[i], observed, allMethods()); wrong != "" {
						t.Errorf("%s %s", traps[i], wrong)
					}
				}
			}
			if len(probes) > 0 || len(traps) == 0 {
				t.Errorf("%d traps never reached %v", len(traps), probes)
			}
		})
	}
}

// Each file of testdata/alone changes something in the system, such as a hook, so it needs a process of its own.
func TestTrapsThatRunAlone(t *testing.T) {
	for _, path := range glob(t, "testdata/alone/*.pl") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			j := programJob(path, "main", "rational")
			observed := observe(t, j)[0]
			if !slices.Equal(observed.Ends, []string{"true"}) || !slices.ContainsFunc(observed.Rows, isCalledByMain) {
				t.Fatalf("the run ended with %v after %d patterns", observed.Ends, len(observed.Rows))
			}
			if _, wrong := refute(t, workspace.New(), j, observed, []method{usualMethod, {"sharing", "mgu", "off"}}); wrong != "" {
				t.Error(wrong)
			}
		})
	}
}

func isCalledByMain(r row) bool { return !strings.HasSuffix(r.predicate, ":main/0") }

func TestAWrongResultIsCaught(t *testing.T) {
	j := programJob(gprologExamples+"/zebra.pl", "benchmark(true)", "finite")
	observed := observe(t, j)[0]
	result := analyse(t, load(t, workspace.New(), j.path), j.goals, j.trees, usualMethod)
	if wrong := claimsOf(result).contradictions(observed); len(wrong) > 0 {
		t.Fatalf("the true result is refuted by %v", wrong)
	}
	for name, spoil := range map[string]func(v *variant){
		"all is ground": func(v *variant) { v.call = &state{} },
		"all is a list": func(v *variant) {
			v.call.shapes = slices.Repeat([]*shapes.Shape{shapes.List(shapes.Any)}, len(v.call.shapes))
		},
		"nothing succeeds":    func(v *variant) { v.success = nil },
		"nothing shares":      func(v *variant) { v.success = independent(v.success) },
		"an argument is free": func(v *variant) { v.call.Unbound = []int{0} },
	} {
		spoiled := claimsOf(result)
		for _, variants := range spoiled.variants {
			for i := range variants {
				spoil(&variants[i])
			}
		}
		if len(spoiled.contradictions(observed)) == 0 {
			t.Errorf("the claim that %s passes", name)
		}
	}
}

func independent(s *state) *state {
	if s == nil {
		return nil
	}
	apart := &state{}
	for _, group := range slices.Concat(s.Groups, s.Cliques) {
		for _, occurrence := range group {
			apart.Groups = append(apart.Groups, abstract.Group{occurrence})
		}
	}
	return apart
}

func TestCountsAreObservedAndCompared(t *testing.T) {
	path := writeFile(t, t.TempDir(), "counts.pl", "top :- p(f(X, X, X), X).\np(_, _).\n")
	observed, none := observe(t, programJob(path, "top", "finite"))[0], &state{}
	for _, c := range []struct {
		count        int
		exact, holds bool
	}{{1, false, false}, {abstract.Many, false, true}, {3, true, true}, {4, true, false}, {abstract.Many, true, true}} {
		both := &state{Description: abstract.Description{Groups: []abstract.Group{{{Var: 0, Count: c.count}, {Var: 1, Count: 1}}}, Unbound: []int{1}}}
		claimed := claims{map[string][]variant{"user:top/0": {{none, none}}, "user:p/2": {{both, both}}}, c.exact}
		if holds := len(claimed.contradictions(observed)) == 0; holds != c.holds {
			t.Errorf("count %d, exact %v: holds is %v", c.count, c.exact, holds)
		}
	}
}
