package realrun

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/workspace"
)

var shrunk = flag.Int("shrink", 1, "how many failing programs of a batch are shrunk")

// sample is a generated program. Its entries are e0/2, e1/2 and so on.
type sample struct {
	directives []string
	clauses    []clause
}

// helpers has the fixed predicates that calls.txt uses, by a text that shows their use.
var helpers = [][2]string{
	{"id", "id(X, X)."},
	{"run(", "run(G) :- G."},
	{"qualified(", ":- meta_predicate qualified(0).\nqualified(G) :- call(G)."},
	{"both(", "both(G, X, Y) :- call(G, X), call(G, Y)."},
	{"order(", "order(G, O, X, Y) :- call(G, X, Y), compare(O, X, Y)."},
	{"assign(", "assign(T, V) :- setarg(1, T, V)."},
	{"recall(", "recall(V) :- b_getval(key, V)."},
	{"stored(", ":- dynamic stored/2."},
}

func (s sample) text(module string) string {
	var body strings.Builder
	for _, c := range s.clauses {
		switch {
		case len(c.goals) > 0:
			fmt.Fprintf(&body, "%s %s\n    %s.\n", c.head, c.neck, strings.Join(c.goals, ",\n    "))
		case c.neck == "=>":
			body.WriteString(c.head + " => true.\n")
		default:
			body.WriteString(c.head + ".\n")
		}
	}
	clauses := body.String()
	var text strings.Builder
	fmt.Fprintf(&text, ":- module(%s, []).\n", module)
	for _, directive := range s.directives {
		fmt.Fprintf(&text, ":- %s.\n", directive)
	}
	for _, helper := range helpers {
		if strings.Contains(clauses, helper[0]) {
			text.WriteString(helper[1] + "\n")
		}
	}
	return text.String() + clauses
}

// Generated runs are short, and some never end.
var sampleLimits = limits{answers: "all", events: 150, inferences: 90_000}

func (s sample) job(t *testing.T, folder, module, trees string) job {
	j := job{path: writeFile(t, folder, module+".pl", s.text(module)), trees: trees, limits: sampleLimits}
	for _, c := range s.clauses {
		if isEntry(c) {
			j.goals = append(j.goals, module+":"+c.name+"(A, B)")
		}
	}
	return j
}

func isEntry(c clause) bool { return c.name[0] == 'e' }

var generatedName = regexp.MustCompile(`\b[ps][0-9]+\b`)

// with returns s with those of the clauses that an entry leads to.
func (s sample) with(clauses []clause) sample {
	named := map[string]bool{}
	unused := func(c clause) bool { return !isEntry(c) && !named[c.name] }
	for known := -1; known < len(named); {
		known = len(named)
		for _, c := range clauses {
			if !unused(c) {
				for _, name := range generatedName.FindAllString(c.head+strings.Join(c.goals, " "), -1) {
					named[name] = true
				}
			}
		}
	}
	return sample{s.directives, slices.DeleteFunc(slices.Clone(clauses), unused)}
}

// smaller lists the samples that keep only one entry of s, or lack one of its clauses or goals.
func (s sample) smaller() (all []sample) {
	for _, kept := range s.clauses {
		next := slices.DeleteFunc(slices.Clone(s.clauses), func(c clause) bool { return isEntry(c) && c.name != kept.name })
		if isEntry(kept) && len(next) < len(s.clauses) {
			all = append(all, s.with(next))
		}
	}
	if all != nil {
		return all
	}
	for i, c := range s.clauses {
		if i > 0 && s.clauses[i-1].name == c.name || i+1 < len(s.clauses) && s.clauses[i+1].name == c.name {
			all = append(all, s.with(slices.Delete(slices.Clone(s.clauses), i, i+1)))
		}
		for g := range c.goals {
			next := slices.Clone(s.clauses)
			next[i].goals = slices.Delete(slices.Clone(c.goals), g, g+1)
			all = append(all, s.with(next))
		}
	}
	return all
}

// check holds each sample's analyses against its real run, and returns the runs.
func check(t *testing.T, samples []sample, trees string, methods []method) []observation {
	t.Helper()
	jobs, observed := observeSamples(t, samples, trees)
	w, failures := workspace.New(), 0
	for i, s := range samples {
		if len(observed[i].LoadErrors) > 0 {
			t.Errorf("SWI-Prolog cannot load this: %s\n%s", string(observed[i].LoadErrors[0]), s.text("m"))
		} else if m, wrong := refute(t, w, jobs[i], observed[i], methods); wrong != "" {
			if failures++; failures <= *shrunk {
				s, wrong = shrink(t, w, s, wrong, trees, m)
			}
			t.Errorf("%s%s", wrong, s.text("m"))
		}
	}
	return observed
}

func observeSamples(t *testing.T, samples []sample, trees string) ([]job, []observation) {
	folder, jobs := t.TempDir(), make([]job, len(samples))
	for i, s := range samples {
		jobs[i] = s.job(t, folder, fmt.Sprintf("m%d", i), trees)
	}
	return jobs, observe(t, jobs...)
}

func shrink(t *testing.T, w *workspace.Workspace, s sample, wrong, trees string, m method) (sample, string) {
	for progress := true; progress; {
		candidates := s.smaller()
		jobs, observed := observeSamples(t, candidates, trees)
		progress = false
		for i, candidate := range candidates {
			if _, still := refute(t, w, jobs[i], observed[i], []method{m}); still != "" {
				s, wrong, progress = candidate, still, true
				break
			}
		}
	}
	return s, wrong
}
