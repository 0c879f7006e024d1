package source

import (
	"slices"

	"prolog-shlsp/internal/prolog/grammar"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/pldoc"
	"prolog-shlsp/workspace/internal/terms"
)

var assertionKinds = []string{
	"pred", "calls", "success", "comp", "prop", "regtype", "decl", "modedef", "entry", "exit", "test", "texec", "doc", "comment",
}

// assertion reads one of Ciao's assertions, and reports whether body was one.
func (r *reader) assertion(clause *program.Clause, body *syntax.Term) bool {
	if body.Kind != syntax.Compound || len(body.Args) == 0 || !slices.Contains(assertionKinds, body.Name) ||
		r.stage.Options.Dialect != syntax.Ciao && !body.Has(syntax.Operator) {
		return false
	}
	head, onCall := splitAssertion(body.Args[len(body.Args)-1])
	variables := slices.Clip(clause.Variables)
	if _, key, ok := terms.Indicator("", head); ok {
		args := make([]*syntax.Term, key.Arity)
		for i := range args {
			args[i] = grammar.Variables(&variables)(head)
		}
		head = terms.Make(head, key.Name, args...)
	}
	if !head.Callable() {
		return true
	}
	switch body.Name {
	case "entry":
		r.ciaoEntry(clause, head, variables, properties(head, onCall))
	case "pred", "calls":
		r.ciaoMode(head, properties(head, onCall))
	}
	return true
}

// splitAssertion takes apart `Head :: Compatible : OnCall => OnSuccess + Global # Comment`.
func splitAssertion(t *syntax.Term) (head, onCall *syntax.Term) {
	for len(t.Args) == 2 && t.Has(syntax.Infix) && slices.Contains([]string{"#", "=>", "+", "::", ":", "is"}, t.Name) {
		if t.Name == ":" {
			// The comment and the global properties bind tighter than the colon.
			for onCall = t.Args[1]; (onCall.Is("#", 2) || onCall.Is("+", 2)) && !onCall.Has(syntax.Parenthesised); {
				onCall = onCall.Args[0]
			}
		}
		t = t.Args[0]
	}
	return t, onCall
}

// properties gives the names of the properties that hold on call, by variable number.
func properties(head, onCall *syntax.Term) map[int32][]string {
	holding := map[int32][]string{}
	if onCall == nil {
		return holding
	}
	if product := factors(onCall); len(product) == len(head.Args) && (len(product) > 1 || onCall.Kind == syntax.Atom) {
		for i, factor := range product {
			if arg := head.Args[i]; arg.Kind == syntax.Variable {
				holding[arg.Var] = append(holding[arg.Var], factor.String())
			}
		}
		return holding
	}
	for property := range terms.Members(onCall) {
		if len(property.Args) == 0 || property.Is(";", 2) {
			continue
		}
		name, subject := property.Name, property.Args[0]
		if property.Is("list", 2) {
			if subject.Kind != syntax.Variable {
				name, subject = "list("+subject.Name+")", property.Args[1]
			} else {
				name = "list(" + property.Args[1].Name + ")"
			}
		}
		subject.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable && (t == subject || name == "ground") {
				holding[t.Var] = append(holding[t.Var], name)
			}
			return true
		})
	}
	return holding
}

func factors(t *syntax.Term) (product []*syntax.Term) {
	for ; t.Is("*", 2); t = t.Args[0] {
		product = append(product, t.Args[1])
	}
	product = append(product, t)
	slices.Reverse(product)
	return product
}

// ciaoEntry takes the variables that are not said to be ground as independent.
func (r *reader) ciaoEntry(source *program.Clause, head *syntax.Term, variables []string, holding map[int32][]string) {
	clause := &program.Clause{Path: r.Path, Source: source.Source, Body: head, Variables: variables}
	entry := program.Entry{Text: r.Text[head.Start:head.End], Clause: clause, HasGroups: true}
	seen := map[int32]bool{}
	head.Walk(func(t *syntax.Term) bool {
		if t.Kind == syntax.Variable && !seen[t.Var] && !slices.ContainsFunc(holding[t.Var], pldoc.IsGroundType) {
			seen[t.Var] = true
			entry.Groups = append(entry.Groups, map[int]int{int(t.Var): 1})
			if slices.Contains(holding[t.Var], "var") {
				entry.Unbound = append(entry.Unbound, int(t.Var))
			}
		}
		return true
	})
	// Two entries for one goal differ only in their properties.
	clause.Hash = uint64(digest.Sum(digest.Clause(clause)).Term(source.Source.Term))
	r.add(Item{Kind: Entry, Declaration: &Declaration{Span: head.Span, Entry: entry}})
}

func (r *reader) ciaoMode(head *syntax.Term, holding map[int32][]string) {
	mode := program.Mode{Path: r.Path, Span: head.Span}
	for _, arg := range head.Args {
		argument := program.ModeArgument{Indicator: "?", Name: arg.Name}
		if arg.Kind != syntax.Variable {
			argument = pldoc.Argument(r.Text[arg.Start:arg.End])
		} else if slices.ContainsFunc(holding[arg.Var], pldoc.IsGroundType) {
			argument.Indicator, argument.Ground = "++", true
		} else if slices.Contains(holding[arg.Var], "var") {
			argument.Indicator, argument.Unbound = "--", true
		}
		mode.Arguments = append(mode.Arguments, argument)
	}
	r.declare("", terms.Key(head), Declaration{Span: head.Span, Modes: []program.Mode{mode}})
}
