package realrun

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

// variation is one goal of a sample call, with the changes to its arguments that are to be tried.
type variation struct {
	builtin *builtins.Builtin
	// before and after are the text around the goal.
	before, after string
	arguments     []string
	probes        []clause
	// Each change maps the position of an argument to the number of a value.
	changes []map[int]int
}

// variationResult is a line that vary.pl writes.
type variationResult struct {
	// Ways has a change for each way in which the arguments were bound before and after a success.
	Ways     []int
	IllTyped [][3]json.RawMessage
}

// unvaried matches the predicates that other arguments could make wait, crash SWI-Prolog, or spoil the later runs.
var unvaried = regexp.MustCompile(`^(thread_|engine_|mutex_|message_queue_|concurrent|first_solution|call_in_thread|with_mutex|` +
	`(un|)install_alarm|remove_alarm|alarm|sleep|prolog_(cut_to|frame_attribute|choice_attribute)|trie_term|working_directory|setlocale|` +
	`\$style_check|\$btree_find_node|initialization|undo|call_with_time_limit|listing|open_memory_file|rdf_estimate_complexity|reset$|shift)`)

// values.txt starts with open values, and goes on with empty ones.
const openValues, emptyValues = 4, 5

const randomChanges = 40

func lines(t *testing.T, name string) (all []string) {
	t.Helper()
	text, err := os.ReadFile(testdata(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" || line[0] == '%' })
}

// changesOf puts each value in each argument, and then random values, half of them open, in several at once.
func changesOf(g *generator, b *builtins.Builtin, values int) []map[int]int {
	changes := []map[int]int{{}}
	var data []int
	for i, argument := range b.Arguments {
		if argument.Meta == "" && !unvaried.MatchString(b.Name) {
			data = append(data, i)
		}
	}
	for _, position := range data {
		for value := range values {
			changes = append(changes, map[int]int{position: value})
		}
	}
	// A predicate may not look at one argument if another leaves it nothing to do.
	for _, open := range data {
		for _, empty := range data {
			for value := openValues; value < openValues+emptyValues && open != empty; value++ {
				changes = append(changes, map[int]int{open: g.random.IntN(openValues), empty: value})
			}
		}
	}
	for range randomChanges * max(0, len(data)-1) {
		change := map[int]int{}
		for _, position := range data {
			if g.percent(70) {
				change[position] = g.random.IntN(pick(g, openValues, values))
			}
		}
		changes = append(changes, change)
	}
	return changes
}

// variationsOf finds the calls in a theme's templates, and keeps at most two of each predicate.
func variationsOf(t *testing.T, th theme, seed uint64, values int) (all []variation) {
	count := map[*builtins.Builtin]int{}
	for i, template := range th.templates {
		g := newGenerator(seed + uint64(i))
		text := g.expand(template)
		for _, goal := range called(t, text) {
			b := builtins.Lookup(goal.Name, len(goal.Args))
			if count[b]++; count[b] > 2 || !slices.ContainsFunc(b.Arguments, func(a builtins.Argument) bool { return a.Meta == "" }) {
				continue
			}
			v := variation{builtin: b, before: text[:goal.Start], after: text[goal.End:], probes: g.probes, changes: changesOf(g, b, values)}
			for _, arg := range goal.Args {
				v.arguments = append(v.arguments, "("+text[arg.Start:arg.End]+")")
			}
			all = append(all, v)
		}
	}
	return all
}

func typeTerm(t *builtins.Type) string {
	if t == nil {
		return "any"
	}
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = typeTerm(arg)
	}
	switch {
	case t.Constant && t.Name == "[]":
		return "constant([])"
	case t.Constant:
		return "constant((" + syntax.QuoteAtom(t.Name) + "))"
	case t.Name == builtins.Union:
		return "union([" + strings.Join(args, ",") + "])"
	case len(args) > 0:
		return t.Name + "(" + strings.Join(args, ",") + ")"
	}
	return t.Name
}

func (v variation) goal(arguments []string) string {
	return "'" + strings.ReplaceAll(v.builtin.Name, `\`, `\\`) + "'(" + strings.Join(arguments, ", ") + ")"
}

func (v variation) term() string {
	var types, changes []string
	for _, argument := range v.builtin.Arguments {
		types = append(types, typeTerm(argument.Type))
	}
	for _, change := range v.changes {
		var pairs []string
		for position, value := range change {
			pairs = append(pairs, fmt.Sprintf("%d-%d", position, value))
		}
		changes = append(changes, "["+strings.Join(pairs, ",")+"]")
	}
	return fmt.Sprintf("case(%s call(Hole)%s, Hole, %s, [%s], [%s]).\n",
		v.before, v.after, v.goal(v.arguments), strings.Join(types, ","), strings.Join(changes, ","))
}

// vary runs the variations in SWI-Prolog. One that ends the process gets an empty result.
func vary(t *testing.T, th theme, values []string, all []variation) (results []variationResult) {
	for len(results) < len(all) {
		var text strings.Builder
		for _, library := range th.libraries {
			fmt.Fprintf(&text, ":- use_module(library(%s)).\n", library)
		}
		for _, value := range values {
			fmt.Fprintf(&text, "value(%s, X, Y).\n", value)
		}
		for _, v := range all[len(results):] {
			text.WriteString(v.term())
		}
		scratch := t.TempDir()
		path := writeFile(t, scratch, "results", "")
		log := swipl(t, scratch, "vary.pl", writeFile(t, scratch, "cases", text.String()), path)
		written, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(written) {
			results = append(results, variationResult{})
			if err := json.Unmarshal(line, &results[len(results)-1]); err != nil {
				t.Fatalf("vary.pl wrote %q: %v", line, err)
			}
		}
		if len(results) < len(all) {
			lost := all[len(results)]
			t.Logf("SWI-Prolog did not survive changes to %s: %s", lost.goal(lost.arguments), log[max(0, len(log)-200):])
			results = append(results, variationResult{})
		}
	}
	return results
}

var variableName = regexp.MustCompile(`\b(V[0-9]+|H[0-9]+|X|Y)\b`)

// sample has an entry for each of the changes, which shows the goal's variables to a probe after the call.
// Some arguments come through id/2, so that the analysis cannot read them off the goal.
func (v variation) sample(g *generator, th theme, values []string, changes []int) sample {
	s := sample{directives: th.directives(g)}
	g.probes = slices.Clone(v.probes)
	for i, change := range changes {
		var goals []string
		arguments := slices.Clone(v.arguments)
		for position, argument := range v.builtin.Arguments {
			if value, changed := v.changes[change][position]; changed {
				arguments[position] = values[value]
			}
			if argument.Meta == "" && (arguments[position] == "_" || g.percent(50)) {
				hidden := fmt.Sprint("H", position)
				goals, arguments[position] = append(goals, "id("+hidden+", "+arguments[position]+")"), hidden
			}
		}
		goals = append(goals, v.goal(arguments))
		shown := slices.Compact(slices.Sorted(slices.Values(variableName.FindAllString(strings.Join(goals, " "), -1))))
		if shown = shown[:min(len(shown), 7)]; len(shown) == 0 {
			shown = []string{"a"}
		}
		goals = append(goals, g.newProbe(len(shown))+"("+strings.Join(shown, ", ")+")")
		name := fmt.Sprint("e", i)
		// Version 9.0.4 may miscompile a last call in which a new variable occurs twice.
		s.clauses = append(s.clauses, clause{name, name + "(_, _)", ":-", []string{v.before + "(" + strings.Join(goals, ", ") + ")" + v.after, "id(_, _)"}})
	}
	return s.with(slices.Concat(s.clauses, g.probes))
}

// TestCatalogue calls each predicate that has a sample call with ground, open and aliased arguments of every type.
// Each success must fit the types of its line, and each new way to succeed is held against the analysis.
func TestCatalogue(t *testing.T) {
	values := lines(t, "values.txt")
	var mutex sync.Mutex
	covered, varied, calls, ways := map[*builtins.Builtin]bool{}, map[*builtins.Builtin]bool{}, 0, 0
	themes, done := readThemes(t), 0
	t.Run("theme", func(t *testing.T) {
		for _, th := range themes {
			t.Run(th.name, func(t *testing.T) {
				t.Parallel()
				g, all := newGenerator(*firstSeed), variationsOf(t, th, *firstSeed, len(values))
				results := vary(t, th, values, all)
				var samples []sample
				for i, v := range all {
					for _, ill := range results[i].IllTyped {
						var position int
						var arguments []rune
						if json.Unmarshal(ill[1], &position) != nil || json.Unmarshal(ill[2], &arguments) != nil {
							t.Fatalf("vary.pl wrote %s", ill)
						}
						t.Errorf("%s succeeded with %s, but argument %d is said to be %v",
							indicator(v.builtin.Name, len(v.arguments)), string(arguments), position+1, v.builtin.Arguments[position].Type)
					}
					if changes := slices.Compact(results[i].Ways); len(changes) > 0 {
						samples = append(samples, v.sample(g, th, values, changes))
					}
				}
				check(t, samples, "rational", []method{usualMethod})
				mutex.Lock()
				defer mutex.Unlock()
				for i, v := range all {
					if calls, ways = calls+len(v.changes), ways+len(results[i].Ways); len(results[i].Ways) > 0 {
						if covered[v.builtin] = true; len(v.changes) > 1 {
							varied[v.builtin] = true
						}
					}
				}
				done++
			})
		}
	})
	t.Logf("%d calls; %d predicates succeeded, %d of them with changed arguments, in %d ways", calls, len(covered), len(varied), ways)
	if done == len(themes) && len(varied) < 600 {
		t.Errorf("only %d predicates were varied", len(varied))
	}
}
