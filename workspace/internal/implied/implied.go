// Package implied writes the clauses that stand for those which a directive or an expansion makes as a file loads.
package implied

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
)

// Part is a term of the source. Parts have variables in common only if their Scope is the same, and it is not 0.
type Part struct {
	Term  *syntax.Term
	Scope int
}

// holeVariable is the number of a variable that stands for a part within another part.
const holeVariable = -1

// Parts gives terms to the variables of a template, by name.
type Parts map[string]Part

// Clause reads a fact or a rule in SWI-Prolog's syntax, with the parts in the place of its variables.
func Clause(parts Parts, text string) *program.Clause { return fill(read(text), parts, "") }

// own is the name that a template has for the predicate that it is filled for.
const own = "own"

// templates holds those that were read for clauseFor. They have none of the user's names, and so are few.
var templates sync.Map

// clauseFor is Clause for a template that serves many predicates.
func clauseFor(name string, parts Parts, format string, args ...any) *program.Clause {
	text := fmt.Sprintf(format, args...)
	template, known := templates.Load(text)
	if !known {
		template, _ = templates.LoadOrStore(text, read(text))
	}
	return fill(template.(*syntax.Term), parts, name)
}

func read(text string) *syntax.Term {
	template, err := syntax.ReadTerm(text, syntax.NewOptions(syntax.SWI))
	if err != nil {
		panic(err) // Each name in a template is encoded, and the user's terms are parts.
	}
	return template.Term
}

func fill(template *syntax.Term, parts Parts, name string) *program.Clause {
	w := writer{parts: parts, name: name, numbers: map[[2]int]int32{}}
	whole := w.copy(template, 0)
	clause := &program.Clause{Source: &syntax.Sentence{Term: whole}, Head: whole, Variables: make([]string, len(w.numbers))}
	if template.Is(":-", 2) {
		clause.Head, clause.Body = whole.Args[0], whole.Args[1]
	}
	clause.Hash = digest.Clause(clause)
	return clause
}

// writer numbers the terms and the variables of a new clause.
type writer struct {
	parts   Parts
	name    string
	numbers map[[2]int]int32
	terms   int32
}

func (w *writer) copy(t *syntax.Term, scope int) *syntax.Term {
	if part, given := w.parts[t.Name]; given && t.Kind == syntax.Variable && (scope == 0 || t.Var == holeVariable) {
		return w.copy(part.Term, part.Scope)
	}
	w.terms++
	// A clause may outlive its file's text, so it holds no part of that.
	copied := &syntax.Term{Kind: t.Kind, Name: strings.Clone(t.Name), Flags: t.Flags, ID: w.terms, Args: make([]*syntax.Term, len(t.Args))}
	if digits, isEncoded := strings.CutPrefix(t.Name, encoded); isEncoded && scope == 0 {
		name, _ := hex.DecodeString(digits)
		copied.Name = string(name)
	} else if t.Name == own && scope == 0 {
		copied.Name = w.name
	}
	if variable := [2]int{scope, int(t.Var)}; t.Kind == syntax.Variable {
		if _, known := w.numbers[variable]; !known {
			w.numbers[variable] = int32(len(w.numbers))
		}
		copied.Var = w.numbers[variable]
	}
	for i, arg := range t.Args {
		copied.Args[i] = w.copy(arg, scope)
	}
	return copied
}

// numbered lists the variables prefix0, prefix1 and so on.
func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

// encoded starts a name that a template holds in hexadecimal, so that no name can change how it is read.
const encoded = "name_"

// applied writes an atom or a compound term for a template.
func applied(name string, args ...string) string {
	return withArguments(encoded+hex.EncodeToString([]byte(name)), args)
}

func withArguments(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
