// Package awkward writes correct Prolog programs that tempt an analysis into more than linear work.
// Only tests and benchmarks use it.
package awkward

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Kind is one way of being awkward. Its name starts with that of its family.
type Kind struct {
	Name  string
	write func(w *writer, size int)
}

// Kinds lists every kind of every family.
var Kinds = []Kind{
	{"closures/wrappers", wrappers}, {"closures/grammars", grammars}, {"closures/tuples", closureTuples},
	{"closures/lambdas", nestedLambdas}, {"closures/aliases", goalAliases}, {"closures/data", goalsInData},
	{"shapes/deep", deepShapes}, {"shapes/wide", wideShapes}, {"shapes/doubling", doublingShapes}, {"shapes/recursive", recursiveShapes},
	{"patterns/permutations", permutations}, {"patterns/constants", constants}, {"patterns/heads", manyHeads}, {"patterns/stores", stores},
	{"variables/calls", linkedByCalls}, {"variables/equations", linkedByEquations}, {"variables/arguments", manyArguments},
	{"control/nested", nestedControl}, {"control/branches", branchesInRow}, {"control/cases", longCases},
	{"operators/declarations", manyOperators}, {"operators/chains", operatorChains},
	{"loading/imports", importChain}, {"loading/reexports", reexportChain}, {"loading/consults", consultChain},
}

// Named returns the kind with a name.
func Named(tb testing.TB, name string) Kind {
	for _, kind := range Kinds {
		if kind.Name == name {
			return kind
		}
	}
	tb.Fatalf("no kind of program is called %q", name)
	return Kind{}
}

// Program holds texts by the names of their files.
type Program map[string]string

// Program writes a program whose text grows in step with size. The seed alone decides its style.
func (k Kind) Program(seed uint64, size int) Program {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 0)), files: map[string]*strings.Builder{}}
	w.open("p")
	k.write(w, max(size, 2))
	program := Program{}
	for name, text := range w.files {
		program[name] = text.String()
	}
	return program
}

// Lines counts a long line as if it were broken at 100 columns.
func (p Program) Lines() (count int) {
	for _, text := range p {
		for line := range strings.Lines(text) {
			count += (len(line) + 99) / 100
		}
	}
	return count
}

// Save writes the files into a folder, and returns it.
func (p Program) Save(tb testing.TB, folder string) string {
	for name, text := range p {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}

type writer struct {
	*rand.Rand
	files   map[string]*strings.Builder
	current *strings.Builder
}

func (w *writer) open(name string) {
	w.current = &strings.Builder{}
	w.files[name+".pl"] = w.current
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w.current, format+"\n", args...) }

func (w *writer) between(least, most int) int { return least + w.IntN(most-least+1) }

func (w *writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// fill picks a template, and puts part in the place of each $.
func (w *writer) fill(part string, templates ...string) string {
	return strings.ReplaceAll(w.pick(templates...), "$", part)
}

// some keeps at least one of the choices, so that programs differ in what they dwell on.
func (w *writer) some(choices ...string) []string {
	w.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	return choices[:w.between(1, len(choices))]
}

func (w *writer) variable(count int) string { return fmt.Sprint("V", w.IntN(count)) }

// list joins count parts with commas.
func list(count int, part func(i int) string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = part(i)
	}
	return strings.Join(parts, ", ")
}

func numbered(prefix string, count int) string {
	return list(count, func(i int) string { return fmt.Sprint(prefix, i) })
}
