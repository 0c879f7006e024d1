package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Prolog refuses a clause for a built-in of the standard. One for any other built-in silently replaces it, which
// a program may want, so that is reported only where the clause looks like a goal that has lost its place.
var redefinedBuiltin = check{
	code: "redefined-builtin", severity: diagnostic.Warning,
	explanation: "A clause is for a built-in or a control construct, as after a full stop for a comma, or a directive with no `:-`.",
	wrong:       "greet(Name) :-\n    print(Name).\n    nl.",
	right:       "greet(Name) :-\n    print(Name),\n    nl.",
	predicate:   (*callWalker).checkRedefinition,
}

func (w *callWalker) checkRedefinition(p *program.Predicate) {
	b := builtins.Lookup(p.Name, p.Arity)
	if b == nil || b.Library != "" || b.Dialects != nil || p.Rewritten || p.Multifile || p.Exported || p.Public {
		return
	}
	for _, clause := range p.Clauses {
		s := w.headOf(clause)
		if clause.Conditional || redefinesOnPurpose(s.file) {
			continue
		}
		previous, stray := strayGoal(s)
		directive := clause.Body == nil && !stray && isDirective(b) && (b.Protected || len(p.Clauses) == 1 && !p.Dynamic && looksLikeDirective(clause.Head))
		// Other systems protect other predicates, and their own libraries define them all.
		if !stray && !directive && (!b.Protected || s.file.Dialect != "swi") {
			continue
		}
		opening := "This is a clause for the built-in " + indicator(p.Key) + pick(b.Protected, ", which Prolog refuses to load. ", ", which it replaces. ")
		f := s.finding(diagnostic.Warning, opening+"Give the predicate another name.")
		switch {
		case stray:
			f.Message = opening + "If it is a goal of the clause before, end the goal before it with a comma."
			stop := syntax.Span{Start: previous.End - 1, End: previous.End}
			f.Related = append(f.Related, diagnostic.Related{Path: s.file.Path, Span: stop, Message: "the clause before ends here"})
			f.offer("Change the full stop to a comma", diagnostic.Edit{Span: stop, Text: ","})
		case directive:
			f.Message = opening + "To run it as a directive, write :- before it."
			f.offer("Write :- before it", insertion(clause.Source.Start, ":- "))
		default:
			f.cause = place{p.Path, p.Span}
		}
		w.report(f)
	}
}

// strayGoal reports whether a fact is indented further than the rule just before it, which it also returns.
func strayGoal(s site) (previous *syntax.Sentence, stray bool) {
	i := sentenceFrom(s.file, s.clause.Source.Start)
	if i == 0 || s.clause.Body != nil {
		return nil, false
	}
	previous = s.file.Sentences[i-1]
	column := func(offset int32) int { return int(offset) - strings.LastIndexByte(s.file.Text[:offset], '\n') }
	return previous, previous.Term.Is(":-", 2) && column(s.clause.Source.Start) > column(previous.Start)
}

func isDirective(b *builtins.Builtin) bool {
	return b.Does(builtins.Declares|builtins.Loads) || slices.Contains([]string{"initialization", "op", "set_prolog_flag", "module"}, b.Name)
}

// looksLikeDirective tells `table fib/2` and `use_module(library(lists))` from a fact such as table(oak).
func looksLikeDirective(head *syntax.Term) bool {
	return head.Has(syntax.Prefix) || strings.Contains(head.Name, "_") || head.Is("module", 2) && isList(head.Args[1]) ||
		head.Is("initialization", 2) || len(head.Args) == 1 && head.Args[0].Is("/", 2)
}

func redefinesOnPurpose(file *program.File) bool {
	return strings.Contains(file.Text, "redefine_system_predicate") || strings.Contains(file.Text, "system_mode") ||
		strings.Contains(file.Text, "class(system)")
}

// definesItsOwn reports whether a file has clauses for a built-in, so that its calls mean those.
func definesItsOwn(file *program.File, builtin program.Key) bool {
	return slices.ContainsFunc(file.Clauses, func(c *program.Clause) bool { return c.Head != nil && c.Head.Is(builtin.Name, builtin.Arity) })
}
