package realrun

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

// needs lists the sets of arguments that the catalogue says cannot all be unbound.
func needs(b *builtins.Builtin) [][]int {
	sets := slices.Clone(b.Needs)
	for i, argument := range b.Arguments {
		if argument.Effect == builtins.Evaluated {
			sets = append(sets, []int{i})
		}
	}
	return sets
}

// starved writes goal with the arguments of set unbound, inside the probe of needs.pl.
func starved(name string, arguments []string, set []int) string {
	arguments = slices.Clone(arguments)
	for _, i := range set {
		arguments[i] = "_"
	}
	return fmt.Sprintf("starved(%s(%s))", syntax.QuoteAtom(name), strings.Join(arguments, ", "))
}

// outcomesOf runs the bodies in needs.pl. One that ends the process has no outcome that counts.
func outcomesOf(t *testing.T, bodies []string) (outcomes []string) {
	const mostCrashes = 5
	for crashes := 0; len(outcomes) < len(bodies); crashes++ {
		scratch := t.TempDir()
		results := writeFile(t, scratch, "results", "")
		log := swipl(t, scratch, "needs.pl", writeFile(t, scratch, "bodies", strings.Join(bodies[len(outcomes):], ".\n")+".\n"), results)
		text, err := os.ReadFile(results)
		if outcomes = append(outcomes, strings.Fields(string(text))...); err != nil || crashes > mostCrashes {
			t.Fatalf("%d outcomes of %d calls (%v): %s", len(outcomes), len(bodies), err, log)
		}
		if len(outcomes) < len(bodies) {
			t.Logf("SWI-Prolog did not survive %s", bodies[len(outcomes)])
			outcomes = append(outcomes, "crashed")
		}
	}
	return outcomes
}

// A warning rests on Needs, so no such call may succeed or fail, and some must raise the very error.
func TestNeeds(t *testing.T) {
	var claims, bodies []string
	add := func(b *builtins.Builtin, body func(set []int) string) {
		for _, set := range needs(b) {
			claims = append(claims, fmt.Sprintf("%s needs %v", indicator(b.Name, len(b.Arguments)), set))
			bodies = append(bodies, body(set))
		}
	}
	for _, b := range builtins.All() {
		if b.Dialects == nil {
			add(b, func(set []int) string { return starved(b.Name, slices.Repeat([]string{"_"}, len(b.Arguments)), set) })
		}
	}
	for _, th := range readThemes(t) {
		for _, template := range th.templates {
			for seed := range uint64(4) {
				text := newGenerator(seed).expand(template)
				for _, goal := range called(t, text) {
					arguments := make([]string, len(goal.Args))
					for i, arg := range goal.Args {
						arguments[i] = "(" + text[arg.Start:arg.End] + ")"
					}
					add(builtins.Lookup(goal.Name, len(goal.Args)), func(set []int) string {
						return text[:goal.Start] + " " + starved(goal.Name, arguments, set) + text[goal.End:]
					})
				}
			}
		}
	}

	outcomes := outcomesOf(t, bodies)
	confirmed, refuted := map[string]bool{}, map[string]bool{}
	for i, outcome := range outcomes {
		confirmed[claims[i]] = confirmed[claims[i]] || outcome == "instantiation_error"
		if (outcome == "succeeded" || outcome == "failed") && !refuted[claims[i]] {
			refuted[claims[i]] = true
			t.Errorf("%s, but this %s: %s", claims[i], outcome, bodies[i])
		}
	}
	for claim, raised := range confirmed {
		if !raised && !refuted[claim] {
			t.Errorf("%s, but no call raised an instantiation error", claim)
		}
	}
	t.Logf("%d claims, %d calls", len(confirmed), len(bodies))
}
