package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// cycleVerdicts each complete a sentence about a unification.
var cycleVerdicts = [...]phrase{
	facts.Safe:   say("is safe without the occurs check: it cannot build a cyclic term."),
	facts.Unsure: say("is not proved safe without the occurs check: its sides may share a variable, or may both repeat one."),
	facts.Likely: say("may build a cyclic term: a variable meets a term that may contain it. ",
		code("unify_with_occurs_check/2"), " would fail instead."),
	facts.Certain: say("builds a cyclic term on some call, unless it fails. ",
		code("unify_with_occurs_check/2"), " would always fail there."),
}

func worstCycle(g *goal) (worst facts.Cycle) {
	for _, m := range g.moments {
		worst = max(worst, m.step().Cycle)
	}
	return worst
}

func (g *goal) is(kind facts.StepKind) bool {
	return slices.ContainsFunc(g.moments, func(m moment) bool { return m.step().Kind == kind })
}

func (e *Explainer) explainGoal(c *clause, g *goal) (a answer) {
	to, key := g.callee(), g.node.Key()
	if g.node.Kind == goals.Call && !to.Known() {
		if a = e.explainName(g.node.Module, g.Name, c.Path); a.document != nil {
			a.footer, a.details = unknownHere(key), nil
			return a
		}
	}
	if len(g.moments) == 0 && !g.isClosure() {
		if note := e.whyNoFacts(c, g); note != nil {
			if to.Known() {
				e.introduce(&a.document, e.modeLines(to, key), to, c.Path, longDoc)
			}
			a.paragraph(note)
			return a
		}
	}
	if len(g.moments) == 0 || g.isClosure() || len(g.Args) == 0 && to.Predicate != nil {
		return e.explainCallee(to, key, c.Path)
	}
	variables := g.change(c.goalVariables(g))
	detailed := variables
	var statements []phrase
	if s, described := e.blankSignature(g); described && s.infix && to.Builtin != nil {
		// Its operands are mostly expressions, whose variables say more than they do.
		s = builtinSignature(to.Builtin)
		s.infix = true
		e.introduce(&a.document, []string{s.String()}, to, c.Path, shortDoc)
		statements = variables.outcome()
	} else if described {
		arguments := g.change(c.argumentSubjects(g))
		// The reader's own names are the plainest, unless the documentation speaks of the callee's.
		if !s.isNamedIn(e.docOfCallee(to)) {
			s = c.withOwnNames(s, g)
		}
		s = s.infer(arguments, to)
		s.omitWritten(g)
		e.introduce(&a.document, []string{s.String()}, to, c.Path, shortDoc)
		statements = c.withOwnNames(s, g).groundUnsaid()
		if to.Builtin == nil || variables.before.subjects == nil {
			detailed = arguments
		}
	} else {
		a.prolog(c.source.excerpt(g.Span, 2*excerptLength))
		statements = variables.outcome()
		if g.is(facts.Unify) && variables.before.allGround() && variables.after.reached() && len(variables.before.subjects) == len(termSubject(nil, g.Term).term.Occurrences) {
			statements = append([]phrase{say("Both sides are ground, so it only compares them")}, statements...)
		}
	}
	b := e.goalBasis(c, g, variables)
	a.paragraph(e.targets(g))
	a.paragraph(sentences(append(statements, variables.relations(nil, b.isRough(), "before this goal")...)))
	if g.is(facts.Unify) && worstCycle(g) >= facts.Likely {
		a.paragraph(strong("This unification"), " ", cycleVerdicts[worstCycle(g)])
	}
	a.paragraph(e.lossLine(b))
	if to.Builtin != nil && (to.Builtin.Formats || builtins.Assumption(key.Name, key.Arity) != "") {
		a.footer = e.assumedOfBuiltins(c.module)
	} else if g.is(facts.Unknown) && !to.Known() {
		a.footer = unknownHere(key)
	}
	a.details = func() document { return e.goalDetails(c, g, detailed) }
	return a
}

func unknownHere(key program.Key) phrase { return say("No ", code(keyText(key)), " is known here") }

// goalVariables lists the named variables of a goal, and those of the term that it stands for.
func (c *clause) goalVariables(g *goal) []subject {
	if g.standsFor == nil {
		return c.variableSubjects(g.Term)
	}
	// The analysis does not track the variable that holds the goal.
	known := g.known()
	return slices.DeleteFunc(c.variableSubjects(&syntax.Term{Kind: syntax.Compound, Args: []*syntax.Term{g.standsFor, g.Term}}),
		func(s subject) bool { return !known.Has(s.term.Occurrences[0].Var) })
}

// blankSignature names the arguments of a goal as its callee does, unless the goal is better shown as it is written.
func (e *Explainer) blankSignature(g *goal) (s signature, ok bool) {
	switch to := g.node.Callee; {
	case g.node.Kind != goals.Call || g.is(facts.Unify):
		return s, false
	case to.Predicate != nil:
		s = newSignature(g.Name, e.namesOf(to.Predicate), g.Has(syntax.NonTerminal))
	case to.Builtin != nil:
		var names []string
		for _, argument := range to.Builtin.Arguments {
			names = append(names, argument.Name)
		}
		s = newSignature(g.Name, names, g.Has(syntax.NonTerminal))
	default:
		return s, false
	}
	s.infix = g.Has(syntax.Infix) && len(s.parameters) == 2 && !s.grammar
	return s, len(s.parameters) <= len(g.Args)
}

// withOwnNames names each parameter after the variable or the short term that a goal passes there.
func (c *clause) withOwnNames(s signature, g *goal) signature {
	const maxTerm = 16
	s.parameters = slices.Clone(s.parameters)
	for i := range s.parameters {
		if p, arg := &s.parameters[i], g.Args[i]; arg.Kind == syntax.Variable && c.isNamed(int(arg.Var)) {
			p.name = c.Variables[arg.Var]
		} else if text := c.source.slice(arg.Span); arg.Kind == syntax.Compound && length(text) <= maxTerm && !arg.Has(syntax.Infix) {
			p.name = c.source.excerpt(arg.Span, maxTerm)
		} else if slices.Contains(c.Variables, p.name) {
			p.name = "Arg" + strconv.Itoa(i+1)
		}
	}
	return s
}

func (s signature) isNamedIn(doc string) bool {
	words := strings.FieldsFunc(doc, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.ContainsFunc(s.parameters, func(p parameter) bool { return slices.Contains(words, p.name) })
}

// omitWritten drops the types that the text of the goal shows already.
func (s signature) omitWritten(g *goal) {
	for i := range s.parameters {
		if p := &s.parameters[i]; p.shape != nil && g.Args[i].Kind != syntax.Variable && len(g.Args[i].Args) == 0 {
			p.kind = ""
		}
	}
}

// outcome says what a goal that has no signature makes of its variables.
func (c *change) outcome() (statements []phrase) {
	if !c.after.reached() {
		return []phrase{say("It ", neverSucceeds)}
	}
	const width, maxTold = 40, 4
	var kinds []string
	byKind := map[string]abstract.Set{}
	for i := range c.after.subjects {
		kind := c.after.kind(i, width)
		if kind != anyType && kind != c.before.kind(i, width) {
			if byKind[kind].Empty() {
				kinds = append(kinds, kind)
			}
			byKind[kind] = byKind[kind].Union(abstract.SetOf(i))
		}
	}
	for _, kind := range kinds[:min(len(kinds), maxTold)] {
		what := say(code(kind))
		if plain, isPlain := map[string]string{groundType: groundWord, boundType: "bound"}[kind]; isPlain {
			what = say(plain)
		}
		statements = append(statements, say(c.after.strongNames(byKind[kind]), agree(size(byKind[kind]), " is ", " are "), what))
	}
	if statements == nil {
		return nil
	}
	return []phrase{say("Afterwards ", list(statements, maxTold))}
}

// whyNoFacts explains a goal that has no steps, where the reason is certain.
func (e *Explainer) whyNoFacts(c *clause, g *goal) phrase {
	switch {
	case c.skipped:
		return say(notAnalysed)
	case c.isUnreached() && c.definition != nil && len(e.predicate(c.definition).patterns) > 0:
		return say(neverEntered)
	case c.isUnreached():
		return say(e.notReached())
	}
	for _, earlier := range c.goals[:slices.Index(c.goals, g)] {
		succeeds := func(m moment) bool { return m.step().After != nil }
		if earlier.leadsTo(g) && len(earlier.moments) > 0 && !slices.ContainsFunc(earlier.moments, succeeds) {
			return say("Not reached: ", c.source.quote(earlier.Span, c.Path), " never succeeds.")
		}
	}
	return nil
}

// argumentSubjects labels each argument by its text, and those that a grammar rule hides by their role.
func (c *clause) argumentSubjects(g *goal) []subject {
	const labelLength = 20
	subjects := make([]subject, len(g.Args))
	for i, arg := range g.Args {
		label := say(code(c.source.excerpt(arg.Span, labelLength)))
		if arg.Kind == syntax.Variable {
			label = say(c.Variables[arg.Var])
		}
		if g.Has(syntax.NonTerminal) && i >= len(g.Args)-2 {
			label = say([]string{"(rest)", "(input)"}[len(g.Args)-1-i])
		} else if label.String() == "" {
			label = say(code(c.source.excerpt(arg.Span, labelLength)))
		}
		subjects[i] = termSubject(label, arg)
	}
	return subjects
}

// targets names what a meta-call was followed to.
func (e *Explainer) targets(g *goal) phrase {
	var names []phrase
	seen := map[program.Key]bool{g.node.Key(): true}
	for _, m := range g.moments {
		if to := m.step().Callee; to.Name != "" && to.Name != g.Name && !seen[to.Key] && m.step().Kind != facts.Unify {
			seen[to.Key] = true
			names = append(names, say(e.predicateName(to)))
		}
	}
	if names == nil || g.node.Kind == goals.Call && g.node.Specifier(0) != "//" {
		return nil
	}
	return say("It calls ", list(names, maxNames), ".")
}
