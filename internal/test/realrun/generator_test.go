package realrun

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// theme is a section of testdata/calls.txt.
type theme struct {
	name                 string
	libraries, templates []string
}

func readThemes(t *testing.T) (themes []theme) {
	t.Helper()
	text, err := os.ReadFile(testdata(t, "calls.txt"))
	if err != nil {
		t.Fatal(err)
	}
	heading := regexp.MustCompile(`^\[([a-z]+)\]((?: [a-z_/]+)*)$`)
	for line := range strings.SplitSeq(string(text), "\n") {
		if name := heading.FindStringSubmatch(line); name != nil {
			themes = append(themes, theme{name: name[1], libraries: strings.Fields(name[2])})
		} else if line != "" && line[0] != '%' {
			last := &themes[len(themes)-1]
			last.templates = append(last.templates, line)
		}
	}
	return themes
}

// clause is a generated clause, with its goals apart so that a failure can be shrunk.
type clause struct {
	name, head, neck string
	goals            []string
}

// callee is a generated predicate.
type callee struct {
	name  string
	arity int
}

// generator writes random Prolog. A probe is a fact that does nothing, there for the observer to watch.
type generator struct {
	random *rand.Rand
	// templates and callees are what a goal may be made of.
	templates []string
	callees   []callee
	probes    []clause
	// variables are those of the clause being written, and setup is what must precede its next goal.
	variables, setup []string
	depth            int
	// varied is set for more kinds of term, which shapes tell apart.
	varied bool
}

func newGenerator(seed uint64) *generator { return &generator{random: rand.New(rand.NewPCG(seed, 1))} }

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

func (g *generator) percent(chance int) bool { return g.random.IntN(100) < chance }

func (g *generator) several(count int, one func() string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = one()
	}
	return strings.Join(parts, ", ")
}

func (g *generator) applied(name string, count int, argument func() string) string {
	if count == 0 {
		return name
	}
	return name + "(" + g.several(count, argument) + ")"
}

func (g *generator) newVariable() string {
	g.variables = append(g.variables, "V"+strconv.Itoa(len(g.variables)))
	return g.variables[len(g.variables)-1]
}

func (g *generator) variable() string {
	if g.random.IntN(len(g.variables)+1) == 0 {
		return g.newVariable()
	}
	return pick(g, g.variables...)
}

// term uses few names, so that unifications mostly succeed.
func (g *generator) term() string {
	switch n := g.random.IntN(100); {
	case g.varied && n < 12:
		return pick(g, "b", "0", "1", "2", "-1", "1.5", `"a"`, "[]", "'[]'", "f()", "1r2")
	case g.varied && n < 22:
		return fmt.Sprintf(pick(g, "[%s|%s]", "[%s, %s]", "(%s)-(%s)", "h(%s, a, %s)"), g.term(), g.term())
	case n < 58:
		return g.variable()
	case n < 68:
		return "a"
	case n < 92:
		return g.compound()
	}
	return g.list(g.variable)
}

func (g *generator) compound() string {
	if g.percent(20) {
		return g.applied("f", 1, g.term)
	}
	return g.applied("g", 2, g.term)
}

func (g *generator) list(element func() string) string {
	return "[" + g.several(pick(g, 0, 1, 1, 2, 2, 2, 3), element) + "]"
}

func (g *generator) output() string {
	if g.percent(70) {
		return g.newVariable()
	}
	return g.term()
}

// hidden may pass a term through a variable, so that the analysis cannot read its structure off the goal.
func (g *generator) hidden(term string) string {
	if g.percent(50) {
		return term
	}
	v := g.newVariable()
	g.setup = append(g.setup, fmt.Sprintf(pick(g, "%s = %s", "id(%s, %s)"), v, term))
	return v
}

func (g *generator) newProbe(arity int) string {
	name := "s" + strconv.Itoa(len(g.probes))
	g.probes = append(g.probes, clause{name: name, head: g.applied(name, arity, func() string { return "_" })})
	return name
}

func (g *generator) probe() string {
	g.variable()
	chosen := slices.Clone(g.variables[max(0, len(g.variables)-9):])
	g.random.Shuffle(len(chosen), func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
	chosen = chosen[:min(len(chosen), 6)]
	return g.newProbe(len(chosen)) + "(" + strings.Join(chosen, ", ") + ")"
}

func (g *generator) goal() string {
	g.depth++
	defer func() { g.depth-- }()
	switch n := g.random.IntN(100); {
	case n < 45 && g.depth <= 2 && len(g.templates) > 0:
		return g.expand(pick(g, g.templates...))
	case n < 65 && len(g.callees) > 0:
		c := pick(g, g.callees...)
		return g.applied(c.name, c.arity, g.term)
	case n%3 == 0:
		return g.probe()
	case n%10 == 1:
		return fmt.Sprintf("( %s = %s ; %s )", g.variable(), g.term(), g.probe())
	}
	return "(" + g.variable() + " = " + g.term() + ")"
}

func (g *generator) closure(extra int) string {
	usable := slices.DeleteFunc(slices.Clone(g.callees), func(c callee) bool { return c.arity < extra })
	switch n := g.random.IntN(100); {
	case n < 35 && len(usable) > 0:
		c := pick(g, usable...)
		return g.applied(c.name, c.arity-extra, g.term)
	case n < 50:
		own := g.random.IntN(2)
		return g.applied(g.newProbe(own+extra), own, g.term)
	case n < 70 && extra <= 2:
		return g.applied(pick(g, "id", "'='"), 2-extra, g.term)
	}
	free := pick(g, "", "{"+g.variable()+"}/")
	return fmt.Sprintf("(%s[%s]>>(%s, %s))", free, g.several(extra, g.output), g.probe(), g.goal())
}

func (g *generator) grammarBody() string {
	switch g.random.IntN(8) {
	case 0:
		return fmt.Sprintf(pick(g, "(%s, %s)", "(%s ; %s)", "(%s -> %s)", `(\+ %s, %s)`, "(%s, !, %s)"), g.grammarBody(), g.grammarBody())
	case 1, 2:
		return "({" + g.goal() + "}, " + g.list(g.term) + ")"
	case 3, 4:
		return "call(" + g.closure(2) + ")"
	}
	return g.list(g.term)
}

var placeholder = regexp.MustCompile(`'\$\w+'|\$\??[a-z]+[0-9]?|\b[A-Z][a-z]*\b`)

// expand fills a template's placeholders, and gives its own variables names in the clause.
func (g *generator) expand(template string) string {
	outer := g.setup
	g.setup = nil
	renamed := map[string]string{}
	goal := placeholder.ReplaceAllStringFunc(template, func(name string) string {
		if name[0] == '\'' {
			return name
		}
		if kind, ok := strings.CutPrefix(name, "$?"); ok {
			return g.perhaps(kind)
		}
		if kind, ok := strings.CutPrefix(name, "$"); ok {
			return g.ofKind(kind)
		}
		if renamed[name] == "" {
			renamed[name] = g.newVariable()
		}
		return renamed[name]
	})
	goal, g.setup = "("+strings.Join(append(g.setup, goal), ", ")+")", outer
	return goal
}

// perhaps gives a term of the kind, a variable, or a partial list.
func (g *generator) perhaps(kind string) string {
	switch n := g.random.IntN(100); {
	case n < 30:
		return g.newVariable()
	case n < 42:
		return g.variable()
	case n < 55 && (kind == "list" || kind == "pairs" || kind == "options"):
		return g.hidden("[" + g.variable() + "|" + g.variable() + "]")
	}
	return g.ofKind(kind)
}

func (g *generator) ofKind(kind string) string {
	switch kind {
	case "var":
		return g.variable()
	case "out":
		return g.output()
	case "goal":
		return g.goal()
	case "body":
		return g.grammarBody()
	case "type":
		return pick(g, "var", "nonvar", "atom", "atomic", "number", "integer", "float", "rational", "string", "compound", "callable", "is_list", "ground")
	case "probe1":
		return g.newProbe(1)
	case "probe2":
		return g.newProbe(2)
	case "test":
		test := pick(g, "var(%s)", "nonvar(%s)", "ground(%s)", "atom(%s)", "compound(%s)", "is_list(%s)",
			"%s == "+g.variable(), `%s \== `+g.variable(), `%s \= `+g.term(), "%s = "+g.term())
		return fmt.Sprintf(test, g.variable())
	}
	if extra, ok := strings.CutPrefix(kind, "closure"); ok {
		closure := g.closure(int(extra[0] - '0'))
		if g.percent(15) {
			return g.hidden(closure)
		}
		return closure
	}
	return g.hidden(g.data(kind))
}

func (g *generator) data(kind string) string {
	switch kind {
	case "term":
		return g.term()
	case "compound":
		return g.compound()
	case "list":
		return g.list(g.term)
	case "pairs":
		return g.list(func() string { return g.term() + "-" + g.term() })
	case "options":
		return g.list(func() string { return fmt.Sprintf(pick(g, "f(%s)", "h(%s)", "f = %s"), g.term()) })
	case "map":
		return fmt.Sprintf("[a-%s, b-%s]", g.term(), g.term())
	case "dict":
		return fmt.Sprintf("%s{a: %s%s}", pick(g, "_", "a", g.variable()), g.term(), pick(g, "", ", b: "+g.term()))
	case "atom":
		return pick(g, "a", "a", "b")
	case "int":
		return pick(g, "0", "1", "1", "2")
	case "index":
		return pick(g, "1", "2")
	case "float":
		return "1.5"
	case "string":
		return pick(g, `"a"`, `"b"`)
	case "codes":
		return pick(g, "`1`", "`12`")
	}
	panic("calls.txt has the unknown kind " + kind)
}
