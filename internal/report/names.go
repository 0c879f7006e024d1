package report

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// indicator writes name/arity, or name//arity for a grammar rule.
func indicator(p *program.Predicate) string {
	if p.Grammar && p.Arity >= 2 {
		return syntax.QuoteAtom(p.Name) + "//" + strconv.Itoa(p.Arity-2)
	}
	return keyText(p.Key)
}

func keyText(key program.Key) string {
	return syntax.QuoteAtom(key.Name) + "/" + strconv.Itoa(key.Arity)
}

func goalText(name string, arguments []string) string {
	if len(arguments) == 0 {
		return syntax.QuoteAtom(name)
	}
	return syntax.QuoteAtom(name) + "(" + strings.Join(arguments, ", ") + ")"
}

// namesOf is argumentNames with the help of the plain comment above the predicate, and of the functors in its heads.
func (e *Explainer) namesOf(p *program.Predicate) []string {
	names := argumentNames(p, namesInComment(p, e.docOf(p))...)
	functors := make([]string, len(names))
	for i, name := range names {
		if name == "Arg"+strconv.Itoa(i+1) {
			functors[i] = nameOfFunctor(p, i)
		}
	}
	for i, better := range functors {
		if better != "" && (slices.Contains(functors[:i], better) || slices.Contains(functors[i+1:], better)) {
			better += strconv.Itoa(i + 1)
		}
		if isVariableName(better) && !slices.Contains(names, better) {
			names[i] = better
		}
	}
	return names
}

// nameOfFunctor is "Plan" for an argument that the heads only take apart as plan(...), and else "".
func nameOfFunctor(p *program.Predicate, position int) (name string) {
	for _, c := range p.Clauses[:min(len(p.Clauses), maxHeads)] {
		switch arg := c.Head.Args[position]; {
		case arg.Kind == syntax.Variable:
		case arg.Kind != syntax.Compound || name != "" && name != arg.Name:
			return ""
		default:
			name = arg.Name
		}
	}
	if len(name) < 2 || name[0] < 'a' || name[0] > 'z' {
		return ""
	}
	return capitalised(name)
}

// maxHeads is how many of a predicate's heads are searched for names.
const maxHeads = 40

var commentedName = regexp.MustCompile(`^\s*[-+?@:]*(\p{Lu}\w*)\s*(:.*)?$`)

// namesInComment reads the names in a comment that shows a head, such as "len(+List, -Length)". One that is
// no plain name is "".
func namesInComment(p *program.Predicate, comment string) (names []string) {
	rest, shown := strings.CutPrefix(comment, p.Name+"(")
	inside, _, closed := strings.Cut(strings.ReplaceAll(rest, "\n", " "), ")")
	arguments := strings.Split(inside, ",")
	if !shown || !closed || strings.ContainsAny(inside, "([") || len(arguments) != p.Arity && (!p.Grammar || len(arguments) != p.Arity-2) {
		return nil
	}
	for _, argument := range arguments {
		if names = append(names, ""); commentedName.MatchString(argument) {
			names[len(names)-1] = commentedName.FindStringSubmatch(argument)[1]
		}
	}
	return names
}

// argumentNames gives each argument a distinct variable name: from a mode line, else a suggested one, else the
// one that the heads use most, else one made up.
func argumentNames(p *program.Predicate, suggested ...string) []string {
	heads := p.Clauses[:min(len(p.Clauses), maxHeads)]
	names := make([]string, p.Arity)
	claim := func(i int, name string) {
		if names[i] == "" && isVariableName(name) && !slices.Contains(names, name) {
			names[i] = name
		}
	}
	for _, mode := range p.Modes {
		for i, argument := range mode.Arguments[:min(len(mode.Arguments), p.Arity)] {
			claim(i, argument.Name)
		}
	}
	for i, name := range suggested {
		claim(i, name)
	}
	if p.Grammar && p.Arity >= 2 {
		claim(p.Arity-2, "Input")
		claim(p.Arity-1, "Rest")
	}
	for _, candidate := range namesInHeads(heads) {
		claim(candidate.position, candidate.name)
	}
	var lists []int
	for i, name := range names {
		if name == "" && slices.ContainsFunc(heads, func(c *program.Clause) bool { return c.Head.Args[i].Is(syntax.ListCell, 2) }) {
			lists = append(lists, i)
		}
	}
	for _, i := range lists {
		if len(lists) == 1 {
			claim(i, "List")
		}
		claim(i, "List"+strconv.Itoa(i+1))
	}
	for i := range names {
		for name := "Arg" + strconv.Itoa(i+1); names[i] == ""; name += "_" {
			claim(i, name)
		}
	}
	return names
}

type nameAt struct {
	name     string
	position int
}

// namesInHeads lists the variables that are whole arguments, the most frequent first.
func namesInHeads(clauses []*program.Clause) (names []nameAt) {
	counts := map[nameAt]int{}
	for _, c := range clauses {
		for position, arg := range c.Head.Args {
			if arg.Kind == syntax.Variable {
				name := nameAt{strings.TrimLeft(c.Variables[arg.Var], "_"), position}
				if counts[name]++; counts[name] == 1 {
					names = append(names, name)
				}
			}
		}
	}
	slices.SortStableFunc(names, func(a, b nameAt) int { return cmp.Compare(counts[b], counts[a]) })
	return names
}

func isVariableName(name string) bool {
	for i, r := range name {
		if i == 0 && !unicode.IsUpper(r) || r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return false
		}
	}
	return name != ""
}

// distinctNames numbers the variables that have no name of their own, as _1, _2 and so on.
func distinctNames(variables []string) []string {
	names := slices.Clone(variables)
	next := 0
	for i, name := range names {
		for name == "" || name == "_" || names[i] != name && slices.Contains(variables, name) {
			next++
			name = "_" + strconv.Itoa(next)
		}
		names[i] = name
	}
	return names
}

func (c *clause) isNamed(v int) bool {
	return v < len(c.Variables) && c.Variables[v] != "" && c.Variables[v] != "_"
}

// variableSubjects lists the named variables of a term, in order of appearance.
func (c *clause) variableSubjects(term *syntax.Term) (subjects []subject) {
	for _, o := range termSubject(nil, term).term.Occurrences {
		if c.isNamed(o.Var) {
			subjects = append(subjects, variableSubject(say(c.Variables[o.Var]), o.Var))
		}
	}
	return subjects
}
