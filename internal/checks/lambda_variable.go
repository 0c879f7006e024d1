package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A `>>` lambda is copied before each call, so what it binds in a variable of its clause is lost, and a
// parameter that the clause has bound is no longer a parameter. Once library(yall) is loaded the lambda is
// compiled instead, and then cannot even read such a variable. Only `{X}/` makes X the clause's own.
var lambdaVariable = check{
	code: "lambda-variable", severity: diagnostic.Warning,
	explanation: "A `>>` lambda has a variable in common with its clause and does not list it in `{…}/`.",
	wrong:       ":- use_module(library(yall)).\nscale(Factor, Xs, Ys) :- maplist([X, Y]>>(Y = Factor * X), Xs, Ys).",
	right:       ":- use_module(library(yall)).\nscale(Factor, Xs, Ys) :- maplist({Factor}/[X, Y]>>(Y = Factor * X), Xs, Ys).",
	goal: func(w *callWalker, s site) {
		if !isCopiedLambda(s.goal) {
			return
		}
		if found := lambdaVariables(s); found != nil {
			w.report(found...)
			w.watchIn(s, atGoal((*inquiry).lambdaCall))
		}
	},
}

func isCopiedLambda(g *goals.Goal) bool {
	return g != nil && g.Kind == goals.Lambda && g.Term.Name == ">>" && len(g.Parts) > 0
}

// parameterList is what stands between the Free/ and the >> of a lambda.
func parameterList(lambda *syntax.Term) *syntax.Term {
	if goals.SplitLambda(lambda).Free != nil {
		return lambda.Args[0].Args[1]
	}
	return lambda.Args[0]
}

// leak is a variable that a lambda has in common with its clause without saying so.
type leak struct {
	variable int
	// outside is an occurrence in the clause, and early tells whether it can be bound when the lambda runs.
	outside *syntax.Term
	early   bool
}

// leaks finds the parameters, and the other variables, that the lambda at s has in common with its clause.
func leaks(s site) (parameters, captured []leak) {
	l, head := goals.SplitLambda(s.term), s.clause.Head
	// A lambda inside another answers only to that one, which in turn answers to the clause.
	outer := enclosing(s.goal.Parent, isCopiedLambda)
	if outer != nil {
		head, outer = outer.Term.Args[0], outer.Parts[0]
	}
	around := surround(s.goal, outer)
	earlier, later := slices.Concat(exposedTerms(around.before...), []*syntax.Term{head}, around.beside), exposedTerms(around.after...)
	// A variable that only a pattern among the parameters has, as in `[X, Tag-X]>>true`, is meant to come from outside.
	var declared abstract.Set
	for t := range occurrences(l.Parameters...) {
		if slices.Contains(l.Parameters, t) || countOccurrences(int(t.Var), s.term) > 1 {
			declared.Add(int(t.Var))
		}
	}
	outside := variablesOf(slices.Concat(earlier, later)...)
	for v := range variablesOf(s.term).Intersect(outside).Minus(variablesOf(l.Free)).All() {
		found := leak{v, sharedOccurrence(v, earlier...), true}
		if found.outside == nil && !declared.Has(v) && countOccurrences(v, l.Body) > 0 {
			found = leak{v, sharedOccurrence(v, later...), false}
		}
		switch {
		case found.outside == nil || s.name(v) == "":
		case declared.Has(v):
			parameters = append(parameters, found)
		default:
			captured = append(captured, found)
		}
	}
	return parameters, captured
}

// lambdaVariables checks the lambda at s by its text. The analysis may add that it is certain to go wrong.
func lambdaVariables(s site) (found []finding) {
	parameters, captured := leaks(s)
	if parameters != nil {
		found = append(found, parameterFinding(s, parameters, diagnostic.Information))
	}
	if captured == nil {
		return found
	}
	// A name that is used twice inside and twice afterwards may be two variables that happen to be spelt alike.
	lost := slices.ContainsFunc(captured, func(l leak) bool {
		inside := countOccurrences(l.variable, s.term)
		return !l.early && (inside == 1 || countOccurrences(l.variable, s.clause.Body) == inside+1)
	})
	switch early := slices.ContainsFunc(captured, func(l leak) bool { return l.early }); {
	case lost:
		return append(found, captureFinding(s, captured, diagnostic.Warning, bindingLost))
	case !early:
		return append(found, captureFinding(s, captured, diagnostic.Information, bindingLost))
	case loadsYall(s.file):
		return append(found, captureFinding(s, captured, diagnostic.Warning,
			"library(yall) is loaded and compiles the lambda, which then has an unbound variable of its own instead"))
	}
	return append(found, captureFinding(s, captured, diagnostic.Information,
		"what the lambda binds there is lost, and it sees no value there at all once library(yall) is loaded first"))
}

const bindingLost = "each call of the lambda works on a copy, so the clause never sees what it binds"

func loadsYall(file *program.File) bool {
	return slices.ContainsFunc(file.Sentences, func(s *syntax.Sentence) bool {
		return s.Term.Is(":-", 1) && mentions(s.Term, "yall") && !mentions(s.Term, "autoload")
	})
}

func leakNames(s site, all []leak) (names []string) {
	for _, l := range all {
		names = append(names, s.name(l.variable))
	}
	return names
}

func (f *finding) relateLeaks(s site, all []leak) {
	for _, l := range all {
		f.relate(s.at(l.outside), "the clause uses "+s.name(l.variable)+" here")
	}
}

func captureFinding(s site, captured []leak, severity diagnostic.Severity, consequence string) finding {
	l := goals.SplitLambda(s.term)
	names := leakNames(s, captured)
	list := strings.Join(names, ", ")
	advice, edit := "Write {"+list+"}/ before its parameters", insertion(parameterList(s.term).Start, "{"+list+"}/")
	if l.Free != nil {
		advice, edit = "Add "+list+" to its {…}/", insertion(l.Free.End-1, pick(len(l.Free.Args) > 0, ", ", "")+list)
	}
	f := s.finding(severity, fmt.Sprintf("This lambda uses %s of its clause without saying so: %s. %s.",
		enumerate(names), consequence, advice))
	f.relateLeaks(s, captured)
	if l.Free == nil || l.Free.Name == "{}" && strings.HasSuffix(s.at(l.Free).text(), "}") {
		f.offer("Share "+enumerate(names)+" with the lambda", edit)
	}
	return f
}

func parameterFinding(s site, parameters []leak, severity diagnostic.Severity) finding {
	names := enumerate(leakNames(s, parameters))
	f := s.at(parameterList(s.term)).finding(severity, fmt.Sprintf(
		"The lambda's %s also used outside it: once the clause has a value there, every call of the lambda must match that value. Rename the %s.",
		pick(len(parameters) == 1, "parameter "+names+" is", "parameters "+names+" are"), pick(len(parameters) == 1, "parameter", "parameters")))
	f.relateLeaks(s, parameters)
	var edits []diagnostic.Edit
	fresh := s.freshNames()
	for _, p := range parameters {
		name := fresh(s.name(p.variable))
		for t := range occurrences(s.term) {
			if int(t.Var) == p.variable {
				edits = append(edits, diagnostic.Edit{Span: t.Span, Text: name})
			}
		}
	}
	f.offer("Rename "+names+" inside the lambda", inOrder(edits)...)
	return f
}

// lambdaCall warns if a real call has a value in a parameter, or waits for one in a variable that is copied.
func (q *inquiry) lambdaCall(p point, s site) {
	if !isCopiedLambda(s.goal) {
		return
	}
	step := p.step()
	parameters, captured := leaks(s)
	var found []finding
	if !loadsYall(s.file) && slices.ContainsFunc(parameters, func(l leak) bool {
		return step.Known.Has(l.variable) && step.Before.Ground(l.variable)
	}) {
		found = append(found, parameterFinding(s, parameters, diagnostic.Warning))
	}
	if slices.ContainsFunc(captured, func(l leak) bool {
		return l.early && step.Known.Has(l.variable) && step.Before.Unbound(l.variable)
	}) {
		found = append(found, captureFinding(s, captured, diagnostic.Warning, bindingLost))
	}
	for _, f := range found {
		q.relateEntry(&f, p.visit)
		q.report(f)
	}
}
