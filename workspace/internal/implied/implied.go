// Package implied writes the clauses that stand for those which a directive or an expansion makes as a file loads.
package implied

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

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
func Clause(parts Parts, format string, args ...any) *program.Clause {
	template, err := syntax.ReadTerm(fmt.Sprintf(format, args...), syntax.NewOptions(syntax.SWI))
	if err != nil {
		panic(err) // Each name in a template is encoded, and the user's terms are parts.
	}
	w := writer{parts: parts, numbers: map[[2]int]int32{}}
	whole := w.copy(template.Term, 0)
	clause := &program.Clause{Source: &syntax.Sentence{Term: whole}, Head: whole, Variables: make([]string, len(w.numbers))}
	if template.Term.Is(":-", 2) {
		clause.Head, clause.Body = whole.Args[0], whole.Args[1]
	}
	clause.Hash = digest.Clause(clause)
	return clause
}

// writer numbers the terms and the variables of a new clause.
type writer struct {
	parts   Parts
	numbers map[[2]int]int32
	terms   int32
}

func (w *writer) copy(t *syntax.Term, scope int) *syntax.Term {
	if part, given := w.parts[t.Name]; given && t.Kind == syntax.Variable && (scope == 0 || t.Var == holeVariable) {
		return w.copy(part.Term, part.Scope)
	}
	w.terms++
	copied := &syntax.Term{Kind: t.Kind, Name: t.Name, Flags: t.Flags, ID: w.terms, Args: make([]*syntax.Term, len(t.Args))}
	if digits, isEncoded := strings.CutPrefix(t.Name, encoded); isEncoded && scope == 0 {
		name, _ := hex.DecodeString(digits)
		copied.Name = string(name)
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
	if name = encoded + hex.EncodeToString([]byte(name)); len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
