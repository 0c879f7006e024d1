// Command hovers measures the hovers on the heads of a program, or prints hovers drawn at random.
//
//	go run ./internal/test/hovers [-sample N] [-seed N] [-full] PATH...
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"prolog-shlsp/internal/batch"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/report"
)

var (
	sample = flag.Int("sample", 0, "print this many hovers: on a head, a goal and a variable in turn, each in a random rule")
	seed   = flag.Uint64("seed", 1, "the seed of the sample")
	full   = flag.Bool("full", false, "put the details in the hovers")
)

func main() {
	flag.Parse()
	ctx := context.Background()
	b, err := batch.New(batch.Request{Paths: flag.Args(), Note: func(string) {}})
	check(err)
	job, err := b.Whole(ctx)
	check(err)
	check(job.Prepare())
	result, err := job.Analyze(ctx, job.Settings, "")
	check(err)
	s := survey{Explainer: report.NewExplainer(result), program: job.Program}
	var heads, firsts, rules []*program.Clause
	seen := map[*syntax.Sentence]bool{}
	for _, module := range job.Program.Modules() {
		for _, p := range module.Predicates {
			for i, c := range p.Clauses {
				if c.Source == nil || seen[c.Source] {
					continue
				}
				seen[c.Source], heads = true, append(heads, c)
				if i == 0 {
					firsts = append(firsts, c)
				}
				if c.Body != nil {
					rules = append(rules, c)
				}
			}
		}
	}
	if *sample > 0 {
		s.draw(rules)
		return
	}
	s.measure("heads", heads)
	s.measure("first heads", firsts)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

type survey struct {
	*report.Explainer
	program program.Program
}

func (s survey) hover(c *program.Clause, at *syntax.Term) string {
	offset := at.Start
	if at.Kind == syntax.Compound {
		offset = syntax.FunctorSpan(s.program.File(c.Path).Text, at).Start
	}
	hover, _ := s.Hover(c.Path, int(offset), report.Style{Full: *full})
	return hover.Text
}

var typed = regexp.MustCompile("\\A```prolog\n.*[-+?]\\p{Lu}\\w*:")

// measure counts the lines of Markdown that are not blank, those of the fence included.
func (s survey) measure(what string, clauses []*program.Clause) {
	var lines, lengths []int
	withType := 0
	for _, c := range clauses {
		text := s.hover(c, c.Head)
		lines = append(lines, len(slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return line == "" })))
		if lengths = append(lengths, len(text)); typed.MatchString(text) {
			withType++
		}
	}
	if n := len(clauses); n > 0 {
		slices.Sort(lines)
		slices.Sort(lengths)
		fmt.Printf("%d %s: median %d lines and %d bytes, at most %d lines; %d%% open with a type\n",
			n, what, lines[n/2], lengths[n/2], lines[n-1], 100*withType/n)
	}
}

func (s survey) draw(rules []*program.Clause) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for drawn, tries := 0, 0; drawn < *sample && tries < 100**sample && rules != nil; tries++ {
		c := rules[random.IntN(len(rules))]
		places := s.places(c, drawn%3)
		if places == nil {
			continue
		}
		at, text := places[random.IntN(len(places))], s.program.File(c.Path).Text
		if hover := s.hover(c, at); hover != "" {
			drawn++
			fmt.Printf("=== %s, hovering at ‸\n%s‸%s\n--- hover\n%s\n\n", c.Path, text[c.Source.Start:at.Start], text[at.Start:c.Source.End], hover)
		}
	}
}

// places lists a rule's head, its calls, or its named variables.
func (s survey) places(c *program.Clause, kind int) (places []*syntax.Term) {
	switch kind {
	case 0:
		return []*syntax.Term{c.Head}
	case 1:
		for g := range goals.Tree(goals.In(s.program), c, s.program.ModulesOf(c.Path)[0].ID).All() {
			if g.Kind == goals.Call && len(g.Term.Args) > 0 && !g.Term.Has(syntax.MadeUp) {
				places = append(places, g.Term)
			}
		}
	default:
		c.Source.Term.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable && !strings.HasPrefix(t.Name, "_") {
				places = append(places, t)
			}
			return true
		})
	}
	return places
}
