package source

import (
	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/terms"
)

// test adds a plunit test as the directive that plunit would run.
func (r *reader) test(clause *program.Clause, head *syntax.Term) {
	var options *syntax.Term
	if len(head.Args) == 2 {
		options = head.Args[1]
	}
	body := clause.Body
	if body == nil {
		body = terms.Make(head, "true")
	}
	clause.Body, clause.Matching = testGoal(clause, options, body), false
	r.keep(clause)
	r.add(Item{Kind: Directive, Clause: clause})
}

// testGoal wraps the body of a test, or of a unit, in the goals of its options, which may be nil.
func testGoal(clause *program.Clause, options, body *syntax.Term) *syntax.Term {
	if options == nil {
		return body
	}
	goals := map[string][]*syntax.Term{}
	for option := range terms.Members(options) {
		switch {
		case option.Is("throws", 1), option.Is("error", 1), option.Is("error", 2), option.Is("blocked", 1), option.Is("fixme", 1):
			body = terms.Make(body, "catch", body, grammar.Variables(&clause.Variables)(option), terms.Make(option, "true"))
		case option.Is("fail", 0), option.Is("false", 0), option.Is("all", 1), option.Is("set", 1):
			// Such a test may pass with no answer.
			body = terms.Make(body, "ignore", body)
		case option.Is("==", 2), option.Is("=", 2), option.Is("=:=", 2), option.Is("=@=", 2):
			goals["true"] = append(goals["true"], option)
		case option.Kind == syntax.Compound && len(option.Args) == 1:
			goals[option.Name] = append(goals[option.Name], option.Args[0])
		}
	}
	body = terms.Conjunction(append([]*syntax.Term{body}, goals["true"]...))
	if cleanup := terms.Conjunction(goals["cleanup"]); cleanup != nil {
		body = terms.Make(body, "setup_call_cleanup", terms.Make(cleanup, "true"), body, cleanup)
	}
	var ordered []*syntax.Term
	for _, name := range []string{"forall", "condition", "setup"} {
		ordered = append(ordered, goals[name]...)
	}
	return terms.Conjunction(append(ordered, body))
}
