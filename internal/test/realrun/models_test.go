package realrun

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/settings"
)

var rounds = flag.Int("rounds", 1, "how many programs TestModels writes for each line of calls.txt")

// callsPerProgram is how many different calls of one template a program makes.
const callsPerProgram = 8

// exercise calls a template between probes, and goes on binding, since a wrong alias may show only then.
// Each entry has the probe s0 where the template has succeeded.
func exercise(g *generator, th theme, template string) sample {
	s := sample{directives: th.directives(g)}
	g.newProbe(0)
	for i, arity := range []int{2, 3, 7} {
		c := callee{fmt.Sprint("p", i), arity}
		s.clauses = append(s.clauses, g.predicate(c)...)
		g.callees = append(g.callees, c)
	}
	for i := range callsPerProgram {
		entry := g.entry(i)
		for range g.random.IntN(3) {
			entry.goals = append(entry.goals, "( "+g.variable()+" = "+g.term()+" )")
		}
		entry.goals = append(entry.goals, g.expand(template), "s0", g.probe(), g.variable()+" = "+g.term(), g.probe())
		s.clauses = append(s.clauses, entry)
	}
	return s.with(slices.Concat(s.clauses, g.probes))
}

func succeeded(observed observation) bool {
	return slices.ContainsFunc(observed.Rows, func(r row) bool { return strings.HasSuffix(r.predicate, ":s0/0") })
}

// TestModels writes programs for each template until the real predicates have succeeded in enough of them.
func TestModels(t *testing.T) {
	const spareRounds = 10
	methods, trees := allMethods(), settings.Choices("trees")
	for _, th := range readThemes(t) {
		t.Run(th.name, func(t *testing.T) {
			t.Parallel()
			untried := th.templates
			for round := 0; round < *rounds || len(untried) > 0 && round < *rounds+spareRounds; round++ {
				templates := th.templates
				if round >= *rounds {
					templates = untried
				}
				samples := make([]sample, len(templates))
				for i, template := range templates {
					samples[i] = exercise(newGenerator(*firstSeed+uint64(1000*round+i)), th, template)
				}
				// The backward operator alternates more slowly than the trees, so that each pair comes up.
				half := len(methods) / 2
				for i, observed := range check(t, samples, trees[round%2], methods[round/2%2*half:][:half]) {
					if succeeded(observed) {
						untried = slices.DeleteFunc(slices.Clone(untried), func(s string) bool { return s == templates[i] })
					}
				}
			}
			for _, template := range untried {
				t.Errorf("never succeeded: %s", template)
			}
		})
	}
}

// called lists the goals that a template calls, those inside other goals included.
func called(t *testing.T, text string) (goals []*syntax.Term) {
	t.Helper()
	options := syntax.NewOptions(syntax.SWI)
	for _, name := range strings.Fields(`#= #\= #< #=< #> #>= in ins`) {
		options.Operators.Add(700, "xfx", name)
	}
	for _, name := range strings.Fields(`#\ #/\ #\/ #==> #<== #<==>`) {
		options.Operators.Add(750, "yfx", name)
	}
	options.Operators.Add(710, "fy", `#\`)
	options.Operators.Add(450, "xfx", "..")
	sentence, err := syntax.ReadTerm(text, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	for pending := []*syntax.Term{sentence.Term}; len(pending) > 0; pending = pending[1:] {
		goal := pending[0]
		if goal.Is("run", 1) {
			goal = goal.Args[0]
		}
		if b := builtins.Lookup(goal.Name, len(goal.Args)); b != nil && goal.Callable() {
			goals = append(goals, goal)
			for i, argument := range b.Arguments {
				if argument.Meta == "0" {
					pending = append(pending, goal.Args[i])
				}
			}
		}
	}
	return goals
}

func indicator(name string, arity int) string { return fmt.Sprintf("%s/%d", name, arity) }

func TestEveryModelIsExercisedOrListed(t *testing.T) {
	exercised := map[string]bool{}
	for _, th := range readThemes(t) {
		for _, template := range th.templates {
			for _, goal := range called(t, newGenerator(0).expand(template)) {
				exercised[indicator(goal.Name, len(goal.Args))] = true
			}
		}
	}
	text, err := os.ReadFile(testdata(t, "unexercised.txt"))
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		if line[0] != '%' {
			for name := range strings.FieldsSeq(line) {
				listed[name] = true
			}
		}
	}
	var missing []string
	for _, b := range builtins.All() {
		if name := indicator(b.Name, len(b.Arguments)); !exercised[name] && b.Dialects == nil {
			if !listed[name] {
				missing = append(missing, name)
			}
			delete(listed, name)
		}
	}
	t.Logf("%d of %d predicates are exercised", len(exercised), len(builtins.All()))
	if len(missing) > 0 {
		t.Errorf("neither calls.txt nor unexercised.txt has %s", strings.Join(missing, " "))
	}
	if len(listed) > 0 {
		t.Errorf("unexercised.txt need not list %v", slices.Sorted(maps.Keys(listed)))
	}
}
