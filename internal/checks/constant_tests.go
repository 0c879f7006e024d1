package checks

import (
	"fmt"
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A test with one outcome leaves a branch dead. Where another predicate gives the values, that is how a program
// is configured, unless the two sides are not even of one type.
var constantTest = check{
	code: "constant-test", severity: diagnostic.Warning,
	explanation: "A test has one outcome, because of what the clause did before it or because it compares a string with an atom.",
	wrong:       "quits(In) :- read_line_to_string(In, Line), Line == quit.",
	right:       "quits(In) :- read_line_to_string(In, Line), Line == \"quit\".",
	goal: func(w *callWalker, s site) {
		w.checkTestOfNewVariable(s)
		w.checkUnevaluatedTest(s)
	},
	shown:    onWitness{facts.Failure: shownPath.failingTest, facts.Mixup: shownPath.mixup},
	yieldsTo: []*check{&nongroundNegation},
}

// isTest reports whether a goal only asks a question of its arguments.
func isTest(g *goals.Goal) bool {
	b := g.Builtin
	return b.Does(builtins.Tests) || g.Is(`\=`, 2) || isComparison(g)
}

// isComparison reports whether a goal compares two numbers.
func isComparison(g *goals.Goal) bool {
	return g.Builtin != nil && len(g.Args) == 2 && g.Builtin.Arguments[0].Effect == builtins.Evaluated && g.Builtin.Arguments[1].Effect == builtins.Evaluated
}

func (p shownPath) failingTest() (finding, bool) {
	here := p.origin()
	goal, asks := unwrapped(here.goal), p.Testing || mayBeMeantToFail(here.goal)
	// A test with no variable, as 0 = 1, is a way to turn code off, and one under \+ is there to fail.
	if goal == nil || len(p.stages) > 1 || here.term.Has(syntax.MadeUp) || !isTest(goal) && !(asks && goal.Is("=", 2)) || asks && p.Computed || p.dependsOnData() ||
		variablesOf(goal.Args...).Empty() || enclosing(goal, hasRole(builtins.Negated)) != nil || here.clause.Unchecked&program.NoEffect != 0 {
		return finding{}, false
	}
	// A filter may well take none of the elements at hand.
	if lambda := enclosing(goal, func(g *goals.Goal) bool { return g.Kind == goals.Lambda }); lambda != nil &&
		!variablesOf(goals.SplitLambda(lambda.Term).Parameters...).Intersect(variablesOf(goal.Args...)).Empty() {
		return finding{}, false
	}
	f := here.finding(diagnostic.Warning, "This test is always false: here it is "+p.callText()+".")
	if i := slices.Index(p.Values, "_"); i >= 0 && isVariable(goal.Args[i]) && countOccurrences(int(goal.Args[i].Var), here.clause.Head) > 0 {
		f.Message = "This test is always false: an earlier one has ruled it out."
	} else if i >= 0 && isVariable(goal.Args[i]) && goal.Is("==", 2) {
		f.Message += " == never gives " + here.mention(int(goal.Args[i].Var)) + " a value: for that, use =."
	}
	p.explainValue(&f)
	return f, true
}

var literalKinds = map[string]syntax.Kind{"string": syntax.Text, "atom": syntax.Atom, "integer": syntax.Integer}

func (p shownPath) mixup() (finding, bool) {
	here, compared := p.stages[0], []*syntax.Term{}
	goal := unwrapped(here.goal)
	switch {
	case goal == nil:
		return finding{}, false
	case p.callee != nil:
		for _, clause := range p.callee.Clauses {
			compared = append(compared, clause.Head.Args[min(p.Argument, len(clause.Head.Args)-1)])
		}
		if p.Wanted == "" || someHead(p.callee, p.Argument, func(t *syntax.Term) bool { return t.Kind == syntax.Compound && !isList(t) }) != nil {
			return finding{}, false
		}
	default:
		compared = goal.Args
	}
	// Code that also has a constant of the right type, or asks for the type, is ready for both.
	ready, wanted := false, literalKinds[p.Wanted]
	var literal *syntax.Term
	for _, t := range compared {
		t.Walk(func(t *syntax.Term) bool {
			ready = ready || p.Wanted != "" && t.Kind == wanted && !isList(t)
			if len(t.Args) == 0 && t.Kind != syntax.Variable && t.Kind != wanted && slices.Contains([]string{t.Name, syntax.QuoteAtom(t.Name), `"` + t.Name + `"`}, p.Other) {
				literal = t
			}
			return true
		})
	}
	if ready || literal == nil || len(p.stages) > 1 && p.callee == nil && p.isGeneric(here) || here.file.Dialect != "swi" && p.Wanted == "" {
		return finding{}, false
	}
	subject := p.Value
	if p.Wanted != "" {
		subject = fmt.Sprintf("%s %s %s from %s", here.mention(here.a), pick(here.inside, "holds", "is"), pick(p.Wanted == "string", "a string", "an "+p.Wanted), p.source.excerpt())
		subject += ", which"
	}
	f := here.finding(diagnostic.Warning, capital(subject)+" never equals "+p.Other+". Compare it with a constant of its own type, or convert it first.")
	if p.Wanted == "" && p.Reason == facts.Built && p.Functor.Arity > 0 {
		f.Message = "The term " + p.Value + " is not evaluated, so it never equals " + p.Other + ". Compute it with is/2, or compare with =:=."
	}
	if spelling := respelt(literal, p.Wanted); spelling != "" && p.entered == nil && !literal.Has(syntax.MadeUp) && !isList(goal.Args[len(goal.Args)-1]) {
		f.Message = capital(subject) + " never equals " + p.Other + ". Write " + spelling + "."
		f.offer("Change to "+spelling, diagnostic.Edit{Span: literal.Span, Text: spelling})
	}
	for _, head := range p.entered {
		f.relateOnce(head.site, "so it never matches this clause")
	}
	p.explainValue(&f)
	f.rank, f.through = -1, nil
	return f, true
}

// isGeneric reports whether a predicate is there for callers with any kind of term.
func (p shownPath) isGeneric(s stage) bool {
	for g := range p.trees[s.clause].All() {
		if g.Builtin.Does(builtins.Tests) && len(g.Args) == 1 {
			return true
		}
	}
	return s.file != p.origin().file
}

// respelt writes a constant as one of another type, or is "" if that is not plain.
func respelt(t *syntax.Term, kind string) string {
	switch plain := !slices.ContainsFunc([]byte(t.Name), func(c byte) bool { return c < ' ' || c > '~' || c == '"' || c == '\'' || c == '\\' }); {
	case !plain:
		return ""
	case kind == "string":
		return `"` + t.Name + `"`
	case kind == "atom" && t.Has(syntax.Character):
		return ""
	case kind == "atom":
		return pick(t.Name >= "a" && t.Name < "{", syntax.QuoteAtom(t.Name), "'"+t.Name+"'")
	case kind == "integer" && len(t.Name) == 1 && t.Name != " ":
		return "0'" + t.Name
	}
	return ""
}

// checkUnevaluatedTest reports `N mod 2 == 0`, which compares a term with a number.
func (w *callWalker) checkUnevaluatedTest(s site) {
	g := s.goal
	better := map[string]string{"==": "=:=", "=": "=:=", `\==`: `=\=`, `\=`: `=\=`}[g.Term.Name]
	if better == "" || !g.Is(g.Term.Name, 2) || !g.Term.Has(syntax.Infix) || g.Term.Has(syntax.MadeUp) || enclosing(g, hasRole(builtins.Negated)) != nil && variablesOf(g.Args...).Empty() {
		return
	}
	for i, sum := range g.Args {
		if other := g.Args[1-i]; len(sum.Args) > 0 && builtins.IsFunction(sum.Name, len(sum.Args)) && (other.Kind == syntax.Integer || other.Kind == syntax.Float) {
			f := s.finding(diagnostic.Warning, fmt.Sprintf("This test is always %t: %s does not evaluate %s, and a compound term is no number. Use %s.",
				better != "=:=", g.Term.Name, s.at(sum).excerpt(), better))
			f.offer("Change to "+better, diagnostic.Edit{Span: syntax.FunctorSpan(s.file.Text, g.Term), Text: better})
			f.rank = -2
			w.report(f)
		}
	}
}

// checkTestOfNewVariable reports the tests that are sure to hold. The search finds those that are sure to fail.
func (w *callWalker) checkTestOfNewVariable(s site) {
	g := s.goal
	if !g.Is("var", 1) && !g.Is(`\==`, 2) && !g.Is("==", 2) || s.term.Has(syntax.MadeUp) || s.clause.Unchecked&program.NoEffect != 0 ||
		enclosing(g.Parent, func(g *goals.Goal) bool { return !g.IsControl() }) != nil {
		return
	}
	if g.Is("==", 2) {
		if syntax.SameVariable(g.Args[0], g.Args[1]) {
			w.report(s.finding(diagnostic.Warning, "This test is always true: both sides are the same variable."))
		}
		return
	}
	for _, t := range g.Args {
		if !isVariable(t) || s.name(int(t.Var)) == "" || countOccurrences(int(t.Var), s.term) > 1 || countOccurrences(int(t.Var), s.clause.Head) > 0 {
			continue
		}
		for first := range occurrences(s.clause.Body) {
			if first == t {
				w.report(s.finding(diagnostic.Warning, "This test is always true: "+s.mention(int(t.Var))+" first occurs here, so it is unbound."))
			}
			if first.Var == t.Var {
				break
			}
		}
	}
}
