package checks

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/syntax"
)

var (
	plant    = flag.Int("plant", 12, "the most bugs to plant for each code")
	programs = flag.String("programs", "", "a folder of programs with a top/0, to plant bugs in instead")
)

const gnuExamples = "/usr/share/doc/gprolog-doc/examples/ExamplesPl"

// subject is a working program, with a main/0 that prints its answers.
type subject struct {
	name, text string
	// optional is set for a program from the -programs folder.
	optional bool
	// modes is a goal that makes each call against a documented mode print broken_mode.
	modes  string
	output string
	// inferences is a few times what the program needs, so that a version that loops is soon stopped.
	inferences int
}

func workingPrograms(t *testing.T) (all []*subject) {
	if *programs != "" {
		for _, path := range glob(t, filepath.Join(*programs, "*.pl")) {
			all = append(all, &subject{name: filepath.Base(path), text: readFile(t, path) + "\nmain :- top.\n", optional: true})
		}
		return all
	}
	for _, path := range glob(t, "testdata/working/*.pl") {
		all = append(all, &subject{name: filepath.Base(path), text: readFile(t, path)})
	}
	// These are the examples that run in a moment, and print no timings.
	for _, name := range []string{"boyer", "browse", "crypt", "meta_qsort", "poly_10", "qsort", "query", "sendmore", "zebra"} {
		text := strings.Replace(readFile(t, filepath.Join(gnuExamples, name+".pl")), ":- include(common).", "main :- benchmark(true).", 1)
		all = append(all, &subject{name: name + ".pl", text: text})
	}
	return all
}

// run runs a version of the program in SWI-Prolog, and returns what it prints, with how it ended.
func (s *subject) run(t *testing.T, text, preparation string) string {
	const script = `catch((%s, call_with_inference_limit(main, %d, End), End \== inference_limit_exceeded -> true ; print(failed)),
		Ball, (Ball = error(E, _) -> functor(E, Name, _), print(Name) ; print(Ball)))`
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	path := writeFile(t, filepath.Join(t.TempDir(), s.name), text)
	output, err := exec.CommandContext(ctx, "swipl", "-f", "none", "--stack-limit=32m", "-g", fmt.Sprintf(script, preparation, s.inferences), "-t", "halt(0)", path).Output()
	if ctx.Err() != nil {
		return "endless"
	}
	if err != nil {
		t.Fatalf("swipl on a version of %s: %v\n%s", s.name, err, text)
	}
	return unnumbered.ReplaceAllString(string(output), "_")
}

// works finds the program's output and the inferences that it needs, and reports whether it ends well.
func (s *subject) works(t *testing.T) bool {
	for s.inferences = 100_000; s.inferences <= 2_500_000; s.inferences *= 5 {
		if s.output = s.run(t, s.text, "true"); !strings.HasSuffix(s.output, "failed") {
			s.inferences *= 2
			return !strings.HasSuffix(s.output, "_error") && s.output == s.run(t, s.text, "set_prolog_flag(occurs_check, error), "+s.modes)
		}
	}
	return false
}

var unnumbered = regexp.MustCompile(`_G?\d+`)

// confirms reports whether a run of the changed text shows a bug of that kind.
func (s *subject) confirms(t *testing.T, code, text string) bool {
	switch code {
	case "unbound-argument":
		return strings.HasSuffix(s.run(t, text, "true"), "instantiation_error")
	case "unknown-predicate":
		return strings.HasSuffix(s.run(t, text, "true"), "existence_error")
	case "cyclic-term":
		return strings.HasSuffix(s.run(t, text, "set_prolog_flag(occurs_check, error)"), "occurs_check")
	case "mode-mismatch":
		return strings.HasSuffix(s.run(t, text, s.modes), "broken_mode")
	}
	return s.run(t, text, "true") != s.output
}

// modeGuards wraps each documented predicate in a test of its one mode.
func modeGuards(o outcome) string {
	guards := []string{"true"}
	for _, p := range o.Program.Modules()[0].Predicates {
		for _, mode := range p.Modes {
			var names []string
			test := "true"
			for i, argument := range mode.Arguments {
				names = append(names, fmt.Sprint("A", i))
				if check := pick(argument.Ground, "ground", pick(argument.Unbound, "var", pick(argument.Indicator == "+", "nonvar", ""))); check != "" {
					test += fmt.Sprintf(", %s(A%d)", check, i)
				}
			}
			guards = append(guards, fmt.Sprintf("wrap_predicate(%s(%s), modes, Call, (%s -> Call ; throw(broken_mode)))", p.Name, strings.Join(names, ", "), test))
		}
	}
	return `\+ \+ ` + strings.Join(guards, `, \+ \+ `)
}

// isFound reports whether a diagnostic of the mutation's kind, above a hint, is on its clause or leads to it.
func (m mutation) isFound(o outcome) bool {
	for _, edit := range m.edits {
		if edit.Span.Start < m.clause.End {
			m.clause.End += int32(len(edit.Text)) - (edit.Span.End - edit.Span.Start)
		}
	}
	inside := func(span syntax.Span) bool { return m.clause.Contains(int(span.Start)) }
	return slices.ContainsFunc(o.aboveHints(), func(d diagnostic.Diagnostic) bool {
		return d.Code == m.code && (inside(d.Span) || slices.ContainsFunc(d.Related, func(r diagnostic.Related) bool { return inside(r.Span) }))
	})
}

// TestPlantedBugs makes random slips in working programs, keeps those that a run confirms, and counts how
// many of them are found. Run it with -v for the figures.
func TestPlantedBugs(t *testing.T) {
	// Each program takes its turn, so that the largest does not supply every bug.
	candidates, random := map[string][][]candidate{}, rand.New(rand.NewPCG(5, 6))
	for _, s := range workingPrograms(t) {
		o := openText(t, s.text).check()
		s.modes = modeGuards(o)
		if !s.works(t) {
			if !s.optional {
				t.Fatalf("%s does not work: %s", s.name, s.output)
			}
			t.Logf("%s is left out: it is too slow, or breaks its own modes", s.name)
			continue
		}
		for _, d := range o.aboveHints() {
			// The examples do have singletons, and clauses that a cut hides.
			if d.Code != "singleton-variable" && d.Code != "unreachable-clause" && !s.optional {
				t.Errorf("before any change to %s: %s", s.name, o.describe(d))
			}
		}
		all, turn := mutationsOf(o.Program, o.Program.Files()[0].Path), map[string]int{}
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		for _, m := range all {
			if turn[m.code] == len(candidates[m.code]) {
				candidates[m.code] = append(candidates[m.code], nil)
			}
			candidates[m.code][turn[m.code]] = append(candidates[m.code][turn[m.code]], candidate{s, m})
			turn[m.code]++
		}
	}

	allPlanted, allFound, codes := 0, 0, 0
	for _, code := range slices.Sorted(maps.Keys(candidates)) {
		t.Run(code, func(t *testing.T) {
			planted, found := plantBugs(t, slices.Concat(candidates[code]...))
			t.Logf("%-20s %3d of %3d found", code, found, planted)
			allPlanted, allFound, codes = allPlanted+planted, allFound+found, codes+1
		})
	}
	t.Logf("%-20s %3d of %3d found", "all", allFound, allPlanted)
	if codes == len(candidates) && (allPlanted < 100 || allFound*10 < allPlanted*8) {
		t.Errorf("found %d of %d bugs; want at least 80%% of at least 100", allFound, allPlanted)
	}
}

type candidate struct {
	*subject
	mutation
}

// plantBugs tries the candidates in order, until a run has confirmed enough of them.
func plantBugs(t *testing.T, candidates []candidate) (planted, found int) {
	for c := range screened(t, candidates) {
		if planted == *plant {
			break
		}
		text := apply(c.text, c.edits...)
		if !c.confirms(t, c.code, text) {
			continue
		}
		planted++
		if c.isFound(openText(t, text).check()) {
			found++
			continue
		}
		start := c.edits[0].Span.Start
		line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:start], '\n')+1:], "\n")
		t.Logf("missed in %s, line %d: %s", c.name, 1+strings.Count(text[:start], "\n"), strings.TrimSpace(line))
	}
	return planted, found
}
