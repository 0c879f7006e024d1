package realrun

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"prolog-shlsp/internal/settings"
)

var (
	randomCount = flag.Int("random", 500, "how many programs TestRandomPrograms writes")
	firstSeed   = flag.Uint64("seed", 0, "the first seed of the generated programs")
)

// batchSize is how many programs one SWI-Prolog process runs.
const batchSize = 250

func TestRandomPrograms(t *testing.T) {
	themes := readThemes(t)
	for first := 0; first < *randomCount; first += batchSize {
		t.Run(fmt.Sprint("seed", *firstSeed+uint64(first)), func(t *testing.T) {
			t.Parallel()
			samples := make([]sample, min(batchSize, *randomCount-first))
			for i := range samples {
				samples[i] = randomProgram(newGenerator(*firstSeed+uint64(first+i)), themes)
			}
			patterns, lost := 0, 0
			for _, trees := range settings.Choices("trees") {
				for _, observed := range check(t, samples, trees, allMethods()) {
					if patterns += len(observed.Rows); observed.Ends == nil {
						lost++
					}
				}
			}
			t.Logf("%d patterns observed, %d runs lost", patterns, lost)
			if patterns < 20*len(samples) {
				t.Errorf("%d programs showed only %d patterns", len(samples), patterns)
			}
		})
	}
}

// randomProgram draws on few templates. With many, one that costs all precision would be in most
// programs, and would hide what the others claim.
func randomProgram(g *generator, themes []theme) sample {
	var s sample
	for range 4 {
		g.templates = append(g.templates, pick(g, themes[0].templates...))
	}
	if g.varied = g.percent(60); g.varied {
		shaped := themes[slices.IndexFunc(themes, func(th theme) bool { return th.name == "shapes" })]
		for range 4 {
			g.templates = append(g.templates, pick(g, shaped.templates...))
		}
	}
	for range g.random.IntN(3) {
		chosen := pick(g, themes[1:]...)
		s.directives = append(s.directives, chosen.directives(g)...)
		for range 3 {
			g.templates = append(g.templates, pick(g, chosen.templates...))
		}
	}
	for i := range 1 + g.random.IntN(4) {
		c := callee{"p" + strconv.Itoa(i), 1 + g.random.IntN(4)}
		if g.percent(5) {
			s.directives = append(s.directives, fmt.Sprintf("%s %s/%d", pick(g, "table", "dynamic"), c.name, c.arity))
		}
		s.clauses = append(s.clauses, g.predicate(c)...)
		g.callees = append(g.callees, c)
	}
	for i := range 3 {
		entry := g.entry(i)
		for range 2 + g.random.IntN(3) {
			entry.goals = append(entry.goals, g.step(), g.probe())
		}
		s.clauses = append(s.clauses, entry)
	}
	return s.with(slices.Concat(s.clauses, g.probes))
}

// directives loads what a theme needs. With apply and yall loaded, lambdas are compiled, and their
// variables then behave otherwise.
func (th theme) directives(g *generator) (directives []string) {
	for _, library := range th.libraries {
		directives = append(directives, "use_module(library("+library+"))")
	}
	if g.percent(30) {
		directives = append(directives, "use_module(library(apply))", "use_module(library(yall))")
	}
	return directives
}

func (g *generator) entry(number int) clause {
	g.variables = nil
	name := "e" + strconv.Itoa(number)
	return clause{name: name, head: g.applied(name, 2, g.newVariable), neck: ":-"}
}

// step is a goal that may be allowed to fail, so that the run gets further.
func (g *generator) step() string {
	if g.percent(25) {
		return "( " + g.goal() + " ; true )"
	}
	return g.goal()
}

func (g *generator) predicate(c callee) (clauses []clause) {
	neck := ":-"
	if g.percent(6) {
		neck = "=>"
	}
	count := 1 + g.random.IntN(3)
	for i := range count {
		g.variables = nil
		next := clause{name: c.name, head: g.applied(c.name, c.arity, g.term), neck: neck}
		if i == count-1 && (neck == "=>" || g.percent(30)) {
			g.variables = nil
			next.head = g.applied(c.name, c.arity, g.newVariable)
		}
		for range g.random.IntN(3) {
			next.goals = append(next.goals, g.step())
		}
		if g.percent(15) {
			next.goals = slices.Insert(next.goals, g.random.IntN(len(next.goals)+1), "!")
		}
		clauses = append(clauses, next)
	}
	if neck == ":-" && g.percent(35) {
		clauses = append(clauses, g.recursiveClause(c))
	}
	return clauses
}

// recursiveClause recurses on a part of its first argument.
func (g *generator) recursiveClause(c callee) clause {
	g.variables = nil
	part := g.newVariable()
	whole := fmt.Sprintf(pick(g, "[%s|%s]", "g(%s, %s)"), g.term(), part)
	withFirst := func(first string) string {
		if c.arity == 1 {
			return c.name + "(" + first + ")"
		}
		return c.name + "(" + first + ", " + g.several(c.arity-1, g.term) + ")"
	}
	return clause{c.name, withFirst(whole), ":-", []string{g.goal(), withFirst(part), g.goal()}[g.random.IntN(2) : 2+g.random.IntN(2)]}
}
