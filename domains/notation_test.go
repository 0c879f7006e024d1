package domains_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"prolog-shlsp/domains"
	"prolog-shlsp/internal/abstract"
)

// notation reads and writes states as the paper does: "x2y z*" is x²y and z∞, and [xyz] is a clique.
// The variables a to z are spread over the whole size.
type notation struct {
	abstract.Operators
	t    testing.TB
	size int
}

func newNotation(t testing.TB, name string, size int) notation {
	return notationWith(t, name, size, domains.Options{})
}

func notationWith(t testing.TB, name string, size int, options domains.Options) notation {
	domain, err := domains.New(name, options)
	if err != nil {
		t.Fatal(err)
	}
	return notation{domain.Operators(), t, size}
}

func (n notation) variable(letter byte) int { return int(letter-'a') * (n.size / 26) }

func (n notation) set(letters string) (vars abstract.Set) {
	for _, letter := range []byte(letters) {
		vars.Add(n.variable(letter))
	}
	return vars
}

var factor = regexp.MustCompile(`([a-z])(\*|\d*)`)

func (n notation) state(text string) abstract.State {
	var d abstract.Description
	for word := range strings.FieldsSeq(canonical(text)) {
		var g abstract.Group
		for _, m := range factor.FindAllStringSubmatch(word, -1) {
			count, _ := strconv.Atoi(m[2])
			if m[2] == "*" {
				count = abstract.Many
			}
			g = append(g, abstract.Occurrence{Var: n.variable(m[1][0]), Count: max(count, 1)})
		}
		if word[0] == '[' {
			d.Cliques = append(d.Cliques, g)
		} else {
			d.Groups = append(d.Groups, g)
		}
	}
	return n.Build(n.size, d)
}

// canonical sorts the variables and the groups, and leaves out the count 1.
func canonical(text string) string {
	var words []string
	for word := range strings.FieldsSeq(text) {
		var factors []string
		for _, m := range factor.FindAllStringSubmatch(word, -1) {
			if m[2] == "1" {
				m[2] = ""
			}
			factors = append(factors, m[1]+m[2])
		}
		slices.Sort(factors)
		joined := strings.Join(factors, "")
		if word[0] == '[' {
			joined = "[" + joined + "]"
		}
		words = append(words, joined)
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

func (n notation) show(s abstract.State) string {
	write := func(g abstract.Group) (word string) {
		for _, o := range g {
			word += string(rune('a'+o.Var/(n.size/26))) + strings.Replace(strconv.Itoa(o.Count), strconv.Itoa(abstract.Many), "*", 1)
		}
		return word
	}
	var words []string
	d := s.Describe()
	for _, g := range d.Groups {
		words = append(words, write(g))
	}
	for _, c := range d.Cliques {
		words = append(words, "["+write(c)+"]")
	}
	return canonical(strings.Join(words, " "))
}

// unify applies bindings such as "x=y" and "x=fyyz". A leading f makes a term of the variables after it.
func (n notation) unify(s abstract.State, equations ...string) abstract.State {
	return n.Unify(s, n.bindings(equations...), nil)
}

func (n notation) bindings(equations ...string) (bindings []abstract.Binding) {
	for _, equation := range equations {
		letters, compound := strings.CutPrefix(equation[2:], "f")
		b := abstract.Binding{Var: n.variable(equation[0]), Term: abstract.Term{IsVariable: !compound}}
		for letter := byte('a'); letter <= 'z'; letter++ {
			if count := strings.Count(letters, string(letter)); count > 0 {
				b.Term.Occurrences = append(b.Term.Occurrences, abstract.Occurrence{Var: n.variable(letter), Count: count})
			}
		}
		bindings = append(bindings, b)
	}
	return bindings
}

// match is the paper's matching, in which before need not be over all of the exit's variables.
// A variable that it lacks could be anything, as one alone in a group can.
func (n notation) match(exit, u1, before, u2 string) abstract.State {
	for _, letter := range u1 {
		if !strings.ContainsRune(u2, letter) {
			before += " " + string(letter)
		}
	}
	return n.Match(n.state(exit), n.set(u1), n.state(before), nil)
}
