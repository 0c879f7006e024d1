package checks

import (
	"cmp"
	"hash/maphash"
	"path/filepath"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A call to a predicate that nothing defines raises an existence error. A false report of this is the
// commonest complaint about Prolog tools, so any sign that the predicate may exist at run time lowers the
// severity or drops the finding.
var unknownPredicate = check{
	code: "unknown-predicate", severity: diagnostic.Warning,
	explanation: "Nothing defines or imports the predicate that a goal or a closure calls.",
	wrong:       "greet(Name) :- print(Name).\nmain :- greet(ann, bob).",
	right:       "greet(Name) :- print(Name).\nmain :- greet(ann), greet(bob).",
	goal:        (*callWalker).noteCall,
	module:      func(p *modulePass) { p.report(unknownPredicates(p.program, p.unit, p.all)...) },
}

type undefinedCall struct {
	site
	callee program.PredicateID
}

// expectations is what a module's goals suggest about predicates that no clause defines.
type expectations struct {
	// expected holds the names that it asserts, declares or tests for as it runs.
	expected     map[string]bool
	expectedHash uint64
	// open is set if it loads files or asserts clauses that its text does not show.
	open bool
}

// noteCall records a call that nothing defines, or one that suggests what may be defined as the program runs.
func (w *callWalker) noteCall(s site) {
	g := s.goal
	switch b := g.Builtin; {
	case g.Kind != goals.Call:
		return
	case b.Does(builtins.Loads):
		w.open = true
	case b.Does(builtins.AddsClauses|builtins.RemovesClauses) && len(g.Args) > 0 && b.Position(builtins.Clause|builtins.Head) == 0:
		if head := headOfClause(g.Args[0]); head.Callable() {
			w.expectName(head.Name)
		} else if b.Does(builtins.AddsClauses) {
			w.open = true
		}
	case b.Does(builtins.Reflects | builtins.Declares | builtins.RemovesClauses):
		g.Term.Walk(func(t *syntax.Term) bool {
			if t.Callable() {
				w.expectName(t.Name)
			}
			return true
		})
	// A name with a $ is private to the system, and in no catalogue. A lambda that may be data calls nothing.
	case g.Known(), g.Module == "", s.term.Has(syntax.MadeUp), isList(s.term), strings.HasPrefix(s.term.Name, "$"),
		enclosing(g, func(g *goals.Goal) bool { return g.Doubtful }) != nil:
		return
	default:
		w.undefined = append(w.undefined, undefinedCall{s, program.PredicateID{Module: g.Module, Key: g.Key()}})
	}
	w.notes++
}

// headOfClause is the head of a clause that a goal adds or removes.
func headOfClause(clause *syntax.Term) *syntax.Term {
	if clause = clause.Unqualified(); clause.Is(":-", 2) {
		return clause.Args[0].Unqualified()
	}
	return clause
}

func (e *expectations) expectName(name string) {
	if e.expected == nil {
		e.expected = map[string]bool{}
	}
	if !e.expected[name] {
		e.expected[name] = true
		e.expectedHash += maphash.String(seed, name)
	}
}

func unknownPredicates(p program.Program, u *moduleUnit, all []*moduleUnit) (found []finding) {
	// The same name may be called thousands of times, and the search for what was meant is not cheap.
	guesses := map[program.PredicateID]guess{}
	for _, call := range u.undefined {
		target := p.Module(call.callee.Module)
		// Any library may add hooks to the module prolog.
		if target == nil || target.Library || target.Name == "prolog" || target.Incomplete || u.module.Incomplete || call.clause.Conditional {
			continue
		}
		g, ok := guesses[call.callee]
		if !ok {
			g = guessAt(p, target, call.callee.Key, u, all)
			guesses[call.callee] = g
		}
		if g.mayExist || isGuarded(call.site) {
			continue
		}
		severity := diagnostic.Warning
		// A rewriter may define anything, and another system has built-ins that the catalogue lacks.
		unsure := target.Rewriter != "" || call.file.Dialect != "swi"
		switch {
		case unsure && g.advice == "":
			continue
		case unsure:
			severity = diagnostic.Hint
		case g.elsewhere, u.open && g.advice == "":
			severity = diagnostic.Information
		}
		advice := cmp.Or(grammarAdvice(p, call), g.advice, g.private,
			"Define or import it, or declare it dynamic if it is asserted later.")
		f := call.finding(severity,
			indicator(call.callee.Key)+" is not defined or imported here, so this call raises an existence error. "+advice)
		if name := syntax.FunctorSpan(call.file.Text, call.term); g.spelling != "" && call.file.Text[name.Start:name.End] == call.callee.Name {
			f.offer("Change to "+g.spelling, diagnostic.Edit{Span: name, Text: g.spelling})
		}
		found = append(found, f)
	}
	return found
}

// grammarAdvice explains a plain goal that is written as a grammar rule's, or the other way round.
func grammarAdvice(p program.Program, call undefinedCall) string {
	other := call.callee
	if call.term.Has(syntax.NonTerminal) {
		other.Arity -= 2
		if m := goals.Resolve(p, other.Module, other.Key); m.Known() && (m.Predicate == nil || !m.Predicate.Grammar) {
			return "A grammar rule adds two arguments to each goal: to call " + indicator(other.Key) + ", put it in { }."
		}
		return ""
	}
	for extra := 1; extra <= 2; extra++ {
		other.Arity++
		if defined := goals.Resolve(p, other.Module, other.Key).Predicate; defined != nil && defined.Grammar {
			return indicator(other.Key) + " is a grammar rule: call it through phrase/2."
		}
	}
	return ""
}

// isGuarded reports whether the clause is ready for the call to be undefined.
func isGuarded(call site) bool {
	for catch, catcher := range catchers(call.goal) {
		if mentions(catcher, "existence_error") || takes(catcher, "existence_error") && unwrapped(catch.Parts[0]) == call.goal {
			return true
		}
	}
	return call.clause.Head == nil && call.expects("existence_error")
}

// guess is what the rest of the workspace says about an undefined predicate.
type guess struct {
	mayExist bool
	// elsewhere is set if a module that the caller does not load defines it.
	elsewhere        bool
	advice, spelling string
	// private names a module that keeps it to itself, which says too little to change the severity.
	private string
}

func guessAt(p program.Program, target *program.Module, key program.Key, caller *moduleUnit, all []*moduleUnit) guess {
	for _, u := range all {
		if u.expected[key.Name] {
			return guess{mayExist: true}
		}
	}
	for _, file := range caller.read.files {
		if file != nil && unreadClauseMayDefine(file, key.Name) {
			return guess{mayExist: true}
		}
	}
	var others []string
	for _, arity := range p.Arities(target.ID, key.Name) {
		others = append(others, indicator(program.Key{Name: key.Name, Arity: arity}))
	}
	if others == nil {
		for _, b := range builtins.Named(key.Name) {
			others = append(others, indicator(program.Key{Name: key.Name, Arity: len(b.Arguments)}))
		}
	}
	for _, u := range all {
		if defined := u.module.ByKey[key]; defined != nil && (defined.Exported || u.module.Name == "user") && others == nil {
			return guess{elsewhere: true, advice: "If it is the one in " + filepath.Base(defined.Path) + ", load that file."}
		}
	}
	if others != nil {
		return guess{advice: "Check the number of arguments: there " + pick(len(others) == 1, "is ", "are ") + enumerate(others) + "."}
	}
	near := func(name string, arity int) guess {
		spelling := syntax.QuoteAtom(name)
		return guess{advice: "Did you mean " + indicator(program.Key{Name: name, Arity: arity}) + "?", spelling: spelling}
	}
	for _, defined := range target.Predicates {
		if defined.Arity == key.Arity && oneSlipApart(defined.Name, key.Name) {
			return near(defined.Name, defined.Arity)
		}
	}
	for _, u := range all {
		if defined := u.module.ByKey[key]; defined != nil {
			return guess{private: filepath.Base(defined.Path) + " has one that it does not export."}
		}
	}
	for _, b := range builtins.All() {
		if len(b.Arguments) == key.Arity && b.Dialects == nil && oneSlipApart(b.Name, key.Name) {
			return near(b.Name, key.Arity)
		}
	}
	return guess{}
}

// unreadClauseMayDefine reports whether text that was skipped for a syntax error may define or declare the
// name. The syntax error is then the one cause.
func unreadClauseMayDefine(file *program.File, name string) bool {
	return slices.ContainsFunc(file.Errors, func(e syntax.Error) bool {
		return strings.Contains(file.Text[e.Lost.Start:e.Lost.End], name)
	})
}

// oneSlipApart reports whether two names of some length differ by one letter, or by two that are swapped.
func oneSlipApart(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) < 4 || len(a) > len(b)+1 || a == b {
		return false
	}
	for len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) > len(b) {
		return a[1:] == b
	}
	return a[1:] == b[1:] || a[0] == b[1] && a[1] == b[0] && a[2:] == b[2:]
}
