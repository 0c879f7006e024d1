package source

import (
	"errors"
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/terms"
)

func (r *reader) sentence(sentence *syntax.Sentence) {
	term := sentence.Term
	if r.stage.CHR && isCHRRule(term) {
		r.add(Item{Kind: Constraints})
		r.mayCall(term)
		return
	}
	if r.inClass && isClassMember(term) {
		r.mayCall(term)
		return
	}
	clause := &program.Clause{
		Path: r.Path, Source: sentence, Variables: slices.Clip(sentence.Variables),
		Conditional: r.stage.Presence == link.Undecided, Unchecked: r.stage.Unchecked,
	}
	module, term := terms.Unqualify("", term)
	kind := Clause
	if grammar.IsRule(term) {
		translated, err := grammar.Rule(term, grammar.Variables(&clause.Variables))
		if refusal, ok := errors.AsType[*syntax.Error](err); ok {
			r.Errors = append(r.Errors, *refusal)
			r.lostHead(term.Args[0], term.Name, sentence.Span)
			return
		}
		term, kind = translated, GrammarRule
	}
	if sentence.Functional {
		term = grammar.Dicts(term, r.metaArguments, grammar.Variables(&clause.Variables))
	}
	if goal := terms.Directive(term); goal != nil {
		r.directive(clause, goal)
	} else {
		r.rule(clause, kind, module, term)
	}
}

// rule adds a fact or rule. Outer is the module that qualifies the whole of it, if any.
func (r *reader) rule(clause *program.Clause, kind Kind, outer string, term *syntax.Term) {
	head := term
	switch {
	case term.Is(":-", 2):
		head, clause.Body = term.Args[0], term.Args[1]
	case term.Is("=>", 2):
		head, clause.Body = matchingRule(term)
		clause.Matching = true
	}
	module, head := terms.Unqualify(outer, head)
	if head.Is(",", 2) {
		r.joinedHeads(clause.Source, head)
		return
	}
	if !head.Callable() || head.Is(syntax.ListCell, 2) {
		return
	}
	if r.stage.InTests && module == "" && kind == Clause && (head.Is("test", 1) || head.Is("test", 2)) {
		r.test(clause, head)
		return
	}
	clause.Head = head
	if clause.Body != nil {
		r.noteBody(head, clause.Body)
		if outer == "" {
			outer = r.stage.Module
		}
		if module != "" && module != outer {
			clause.Body = terms.Make(clause.Body, ":", terms.Make(clause.Body, outer), clause.Body)
		}
	}
	r.keep(clause)
	r.add(Item{Kind: kind, Module: module, Key: terms.Key(head), Clause: clause})
	if r.stage.Extension != "" {
		r.add(Item{Kind: Translated, Key: program.Key{Name: r.stage.Extension}})
		r.declare(module, terms.Key(head), Declaration{Span: head.Span, Traits: Rewritten})
	}
}

func matchingRule(rule *syntax.Term) (head, body *syntax.Term) {
	head = rule.Args[0]
	goals := []*syntax.Term{terms.Make(rule, "!"), rule.Args[1]}
	if head.Is(",", 2) {
		head, goals = head.Args[0], append(terms.Operands(head.Args[1], ","), goals...)
	}
	return head, terms.Conjunction(goals)
}

func (r *reader) keep(clause *program.Clause) {
	clause.Hash = digest.Clause(clause)
	if r.Clauses = append(r.Clauses, clause); clause.Body != nil {
		r.RuleBytes += int(clause.Source.End - clause.Source.Start)
	}
}

// noteBody looks for goals that bring in code or change the predicates when the program runs.
func (r *reader) noteBody(head, body *syntax.Term) {
	terms.Goals(body, func(goal terms.Goal) {
		builtin := goal.Builtin()
		if builtin.Does(builtins.Loads) && !builtin.Does(builtins.AddsClauses) {
			r.add(Item{Kind: Unseen})
		}
		if builtin != nil && builtin.Formats {
			r.noteTemplate(head, goal)
		}
		r.noteRunTime(goal, builtin)
	})
}

func (r *reader) metaArguments(_ string, goal *syntax.Term) []string {
	if meta, ok := r.meta[terms.Key(goal)]; ok {
		return meta
	}
	meta := make([]string, len(goal.Args))
	builtin := builtins.Lookup(goal.Name, len(goal.Args))
	for i, arg := range goal.Args {
		if builtin != nil {
			meta[i] = builtin.Arguments[i].Meta
		} else if arg.Is(",", 2) || arg.Is(";", 2) || arg.Is("->", 2) {
			// The declaration may be in another file, and a conjunction is hardly ever data.
			meta[i] = "0"
		}
	}
	return meta
}

func isCHRRule(t *syntax.Term) bool {
	return t.Is("<=>", 2) || t.Is("==>", 2) || t.Is("@", 2) || t.Is("pragma", 2) || t.Is("handler", 1) ||
		t.Is("constraints", 1) || t.Is("rules", 1) || t.Is("option", 2)
}

func isClassMember(t *syntax.Term) bool {
	return t.Is(":->", 2) || t.Is(":<-", 2) || t.Kind == syntax.Compound &&
		slices.Contains([]string{"variable", "class_variable", "handle", "delegate_to"}, t.Name)
}

// mayCall notes that code which the analysis does not see may call any predicate named in t.
func (r *reader) mayCall(t *syntax.Term) {
	seen := map[program.Key]bool{}
	t.Walk(func(t *syntax.Term) bool {
		if key := terms.Key(t); t.Callable() && !seen[key] {
			seen[key] = true
			r.declare("", key, Declaration{Span: t.Span, Traits: Public})
		}
		return true
	})
}
