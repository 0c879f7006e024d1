package checks

import (
	"slices"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A predicate with clauses in a file is static unless it is declared otherwise.
var staticPredicate = check{
	code: "static-predicate", severity: diagnostic.Warning,
	explanation: "`assert` or `retract` names a predicate that is static, so it raises a permission error.",
	wrong:       "count(0).\nreset :- retractall(count(_)), assertz(count(0)).",
	right:       ":- dynamic count/1.\ncount(0).\nreset :- retractall(count(_)), assertz(count(0)).",
	goal:        (*callWalker).checkChange,
}

func (w *callWalker) checkChange(s site) {
	g := s.goal
	if !g.Builtin.Does(builtins.AddsClauses|builtins.RemovesClauses) || len(g.Args) == 0 || g.Builtin.Position(builtins.Clause|builtins.Head) != 0 ||
		g.Module == "" || w.predicate.Transparent || s.expects("permission_error") || s.caught("permission_error") {
		return
	}
	head, module := w.equalTo(g.Args[0]), g.Module
	for ; module != "" && (head.Is(":", 2) || head.Is(":-", 2)); head = head.Args[pick(head.Name == ":", 1, 0)] {
		if head.Name == ":" && head.Args[0].Kind != syntax.Atom {
			return
		} else if head.Name == ":" {
			module = w.names.Qualified(module, head.Args[0].Name)
		}
	}
	if module == "" || !head.Callable() {
		return
	}
	key := program.Key{Name: head.Name, Arity: len(head.Args)}
	callee := w.names.Resolve(module, key)
	if callee.Builtin != nil && callee.Builtin.Protected && s.file.Dialect == "swi" && !s.asksAbout(key.Name) {
		w.report(s.finding(diagnostic.Warning, indicator(key)+" is built in, so this raises a permission error. Give the predicate another name."))
	}
	p := callee.Predicate
	if !isClosed(p) || callee.Library != "" || len(p.Clauses) == 0 || p.Module != module && !p.Exported || p.Clauses[0].Conditional || s.clause.Conditional {
		return
	}
	// What follows rests on other clauses.
	w.notes++
	first := w.headOf(p.Clauses[0])
	if makesDynamic(s.file, key.Name) || makesDynamic(first.file, key.Name) {
		return
	}
	declaration := ":- dynamic " + indicator(key) + "."
	// A file that is loaded later may bring its clauses only then.
	f := s.finding(pick(first.file == s.file || p.Exported, diagnostic.Warning, diagnostic.Information),
		indicator(key)+" is static, so this raises a permission error. Declare it before its clauses: "+declaration)
	f.relate(first, "this clause makes it static")
	if f.cause = first.place(); first.file == s.file {
		f.offer("Declare it dynamic", insertion(first.clause.Source.Start, ":- dynamic("+indicator(key)+").\n"))
	}
	w.report(f)
}

// asksAbout reports whether a goal is in a branch whose condition looks for a predicate, as portable code does.
func (s site) asksAbout(name string) bool {
	return enclosing(s.goal, func(g *goals.Goal) bool {
		if g.Kind != goals.If {
			return false
		}
		condition := g.Parts[0].Written
		return mentions(condition, name) && (mentions(condition, "predicate_property") || mentions(condition, "current_predicate"))
	}) != nil
}

// makesDynamic reports whether some clause of a file may wipe or declare a predicate as it runs.
func makesDynamic(file *program.File, name string) bool {
	return slices.ContainsFunc(file.Sentences, func(s *syntax.Sentence) bool {
		return mentions(s.Term, name) && (mentions(s.Term, "abolish") || s.Term.Is(":-", 2) && mentions(s.Term, "dynamic"))
	}) || slices.ContainsFunc(file.Errors, func(e syntax.Error) bool { return e.Name == "" || e.Name == "dynamic" })
}
