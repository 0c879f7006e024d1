package checks

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
	"sync"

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
	module:      unknownPredicates,
}

type undefinedCall struct {
	site
	callee program.PredicateID
	// caller has no name in a directive.
	caller *program.Predicate
}

// expectations is what a module's goals suggest about predicates that no clause defines.
type expectations struct {
	// expected holds the names that it asserts, declares or tests for as it runs.
	expected     map[string]bool
	expectedHash uint64
	// open is set if it loads files or asserts clauses that its text does not show.
	open bool
	// readers holds the predicates that fetch the bodies of rules, as an interpreter does.
	readers map[program.Key]bool
}

// noteCall records a call that nothing defines, or one that suggests what may be defined as the program runs.
func (w *callWalker) noteCall(s site) {
	g := s.goal
	if g.Kind != goals.Call {
		return
	}
	switch b := g.Builtin; {
	case b.Does(builtins.Loads):
		w.open = true
	case b.Does(builtins.AddsClauses|builtins.RemovesClauses) && len(g.Args) > 0 && b.Position(builtins.Clause|builtins.Head) == 0:
		if head := headOfClause(g.Args[0]); head.Callable() {
			w.expectName(head.Name)
		} else if b.Does(builtins.AddsClauses) {
			w.open = true
		}
	case readsRules(g):
		if w.readers == nil {
			w.readers = map[program.Key]bool{}
			w.expectedHash++
		}
		w.readers[w.predicate.Key] = true
	case b.Does(builtins.Reflects | builtins.Declares | builtins.RemovesClauses):
		g.Term.Walk(func(t *syntax.Term) bool {
			if t.Callable() {
				w.expectName(t.Name)
			}
			return true
		})
	// A name with a $ is private to the system, and in no catalogue. A lambda that may be data calls nothing.
	case g.Known() && !lacksImport(s), g.Module == "", s.term.Has(syntax.MadeUp), isList(s.term), strings.HasPrefix(s.term.Name, "$"),
		enclosing(g, func(g *goals.Goal) bool { return g.Doubtful }) != nil:
		return
	default:
		w.undefined = append(w.undefined, undefinedCall{s, program.PredicateID{Module: g.Module, Key: g.Key()}, w.predicate})
	}
	w.notes++
}

// lacksImport holds for a predicate that the catalogue knows, from a library that is neither loaded nor autoloaded.
func lacksImport(s site) bool {
	b := s.goal.Builtin
	return b != nil && b.Library != "" && s.goal.Library == "" && s.file.Options.Dialect == syntax.SWI &&
		builtins.Autoloaded(b.Name, len(b.Arguments)) == ""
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

func unknownPredicates(p *modulePass) {
	type inFile struct {
		path, library string
		callee        program.PredicateID
	}
	// The same name may be called thousands of times, and the search for what was meant is not cheap.
	guesses, groups := map[program.PredicateID]guess{}, map[inFile][]undefinedCall{}
	var order []inFile
	// A directive that needs a file which its module does not load shows that something else prepares for the module.
	isPrepared := false
	foreign := sync.OnceValue(func() map[program.Key]guess { return foreignGuesses(p) })
	for _, call := range p.unit.undefined {
		if !isJudged(p, call) {
			continue
		}
		g, ok := guesses[call.callee]
		if !ok {
			g = guessAt(p.program, p.program.Module(call.callee.Module), call.callee.Key, p.unit, p.all)
			if other, ok := foreign()[call.callee.Key]; ok && !g.mayExist && !g.elsewhere && g.library == "" {
				g = other
			}
			guesses[call.callee] = g
		}
		if g.mayExist || isGuarded(call.site) || p.program.HostMayDefine(call.file.Path, call.callee.Name) {
			continue
		}
		isPrepared = isPrepared || g.elsewhere && call.clause.Head == nil && p.unit.module.Name != "user"
		// One missing predicate, or one missing import, is one finding in a file.
		group := inFile{call.file.Path, g.library, pick(g.library == "", call.callee, program.PredicateID{})}
		if groups[group] == nil {
			order = append(order, group)
		}
		groups[group] = append(groups[group], call)
	}
	isRule := sync.OnceValue(func() func(program.Key) bool { return interpretedRules(p) })
	for _, group := range order {
		calls := groups[group]
		slices.SortStableFunc(calls, func(a, b undefinedCall) int { return cmp.Compare(a.term.Start, b.term.Start) })
		fixes := fixesFor(calls, guesses[calls[0].callee])
		for _, call := range calls {
			if f, ok := unknownCall(p, call, guesses[call.callee], isRule()(call.caller.Key)); ok {
				if f.cause, f.Fixes = calls[0].place(), fixes; isPrepared && !guesses[call.callee].isSlip {
					f.Severity = max(f.Severity, diagnostic.Information)
				}
				p.report(f)
			}
		}
	}
}

// isJudged reports whether enough is known of the modules of a call to say that nothing defines it.
func isJudged(p *modulePass, call undefinedCall) bool {
	own, target := p.unit.module, p.program.Module(call.callee.Module)
	// Any library may add hooks to the module prolog.
	if target == nil || target.Library || target.Name == "prolog" || call.clause.Conditional {
		return false
	}
	if call.goal.Written != call.goal.Term && builtins.HookOf(target.Name, call.callee.Name, call.callee.Arity) != builtins.NoHook {
		return false
	}
	return !own.Incomplete && !target.Incomplete || own == target && own.Lacks != nil
}

func unknownCall(p *modulePass, call undefinedCall, g guess, inRule bool) (finding, bool) {
	target, severity := p.program.Module(call.callee.Module), diagnostic.Warning
	advice := cmp.Or(grammarAdvice(p.program, call), g.advice, g.private, "Define or import it, or declare it dynamic if it is asserted later.")
	// A rewriter may define anything, and another system has built-ins that the catalogue lacks.
	unsure := target.Rewriter != "" || call.file.Options.Dialect != syntax.SWI
	switch {
	case unsure && g.advice == "":
		return finding{}, false
	case unsure:
		severity = diagnostic.Hint
	case inRule:
		severity, advice = diagnostic.Hint, strings.TrimSpace(g.advice+" That does no harm if the rule is only read by an interpreter.")
	case g.dialect != "":
		severity = pick(g.isTelling, diagnostic.Hint, diagnostic.Information)
	case g.elsewhere, p.unit.open && !g.isSlip:
		severity = diagnostic.Information
	}
	// A file that was not found may define it. The finding on that file is then the one that counts.
	for _, missing := range target.Lacks {
		switch {
		case missing.Alias == "library" && missing.Meant != "" && p.program.LibraryExports(missing.Meant) != nil:
			if slices.Contains(p.program.LibraryExports(missing.Meant), call.callee.Key) {
				return finding{}, false
			}
			continue
		case missing.Optional:
			severity = max(severity, pick(g.spelling != "", diagnostic.Information, diagnostic.Hint))
		case !g.isSlip:
			severity = max(severity, diagnostic.Information)
		}
		if !g.isSlip {
			advice = "It may come from " + oneLine(missing.Name) + ", which was not found."
		}
	}
	return call.finding(severity, indicator(call.callee.Key)+" is not defined or imported here, so this call raises an existence error. "+advice), true
}

// fixesFor mends all the calls of one finding at once.
func fixesFor(calls []undefinedCall, g guess) []diagnostic.Fix {
	var f finding
	var edits []diagnostic.Edit
	for _, call := range calls {
		if name := syntax.FunctorSpan(call.file.Text, call.term); call.file.Text[name.Start:name.End] == call.callee.Name {
			edits = append(edits, diagnostic.Edit{Span: name, Text: g.spelling})
		}
	}
	if g.dialect != "" {
		offerDialect(&f, calls[0].file, g.dialect)
	} else if g.library != "" {
		offerImport(&f, calls[0].file, g.library)
	} else if g.spelling != "" && edits != nil {
		f.offer("Change to "+g.spelling, slices.Compact(edits)...)
	}
	return f.Fixes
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
	return call.clause.Head == nil && call.expects("existence_error") || slices.ContainsFunc(surround(call.goal, nil).before, asksForPlatform)
}

var platformFlags = []string{"windows", "unix", "apple", "emscripten", "arch", "dialect", "version", "version_data", "xpce", "gui"}

func asksForPlatform(test *goals.Goal) bool {
	for g := range test.All() {
		if g.Is("current_prolog_flag", 2) && slices.Contains(platformFlags, g.Args[0].Name) {
			return true
		}
	}
	return false
}

// unreadClauseMayDefine reports whether text that was skipped for a syntax error may define or declare the
// name. The syntax error is then the one cause.
func unreadClauseMayDefine(file *program.File, name string) bool {
	return slices.ContainsFunc(file.Errors, func(e syntax.Error) bool {
		return strings.Contains(file.Text[e.Lost.Start:e.Lost.End], name)
	})
}
