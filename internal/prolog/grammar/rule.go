package grammar

import "prolog-shlsp/internal/prolog/syntax"

// IsRule reports whether t is a grammar rule: `Head --> Body`, or `Head ==> Body`, whose head only matches.
func IsRule(t *syntax.Term) bool { return t.Is("-->", 2) || t.Is("==>", 2) }

// Rule translates a term for which IsRule holds into `Head :- Body`, or for ==> into `Head => Body` or
// `Head, Guard => Body`. Its error is a *syntax.Error, for a rule that SWI-Prolog refuses to load.
func Rule(rule *syntax.Term, newVariable NewVariable) (*syntax.Term, error) {
	tr := translator{newVariable: newVariable}
	left, body := rule.Args[0], rule.Args[1]
	head, neck := left, ":-"
	if rule.Name == "==>" {
		neck = "=>"
	}
	var pushback, guard *syntax.Term
	if left.Is(",", 2) {
		if head, pushback = left.Args[0], left.Args[1]; neck == "=>" && !isTerminals(pushback) {
			guard, pushback = pushback, nil
		}
	}
	s0, s := newVariable(head), newVariable(head)
	head = underQualifiers(head, func(t *syntax.Term) *syntax.Term { return tr.head(t, s0, s) })
	if guard != nil {
		head = withArguments(left, head, guard)
	}
	if pushback == nil {
		body = tr.body(body, s0, s)
	} else {
		rest := newVariable(pushback)
		body = madeUp(left, ",", tr.body(body, s0, rest), tr.body(pushback, s, rest))
	}
	if tr.err != nil {
		return nil, tr.err
	}
	return madeUp(rule, neck, head, body), nil
}

// Body translates a grammar body into the goal that parses the difference between s0 and s.
// A part that is no grammar body becomes a call of phrase/3, as a variable does.
func Body(body, s0, s *syntax.Term, newVariable NewVariable) *syntax.Term {
	tr := translator{newVariable: newVariable}
	return tr.body(body, s0, s)
}

type translator struct {
	newVariable NewVariable
	err         *syntax.Error
}

func (tr *translator) refuse(t *syntax.Term, message string) {
	if tr.err == nil {
		tr.err = &syntax.Error{Span: t.Span, Message: message}
	}
}

func isTerminals(t *syntax.Term) bool {
	return t.Is(syntax.ListCell, 2) || t.Is(syntax.EmptyList, 0) || t.Kind == syntax.Text && !t.Has(syntax.AsAtom)
}

func (tr *translator) head(t, s0, s *syntax.Term) *syntax.Term {
	if !t.Callable() || isTerminals(t) || isSequence(t) || isChoice(t) || t.Is("!", 0) || t.Is("{}", 1) || t.Is(`\+`, 1) {
		tr.refuse(t, "the head of a grammar rule must be a non-terminal, such as name or name(Argument)")
		return t
	}
	return nonTerminal(t, s0, s)
}

func nonTerminal(t, s0, s *syntax.Term) *syntax.Term {
	goal := extended(t, s0, s)
	goal.Flags |= syntax.NonTerminal
	return goal
}

// body loops over right operands, as a rule may be very long.
func (tr *translator) body(t, s0, s *syntax.Term) (goal *syntax.Term) {
	for hole := &goal; ; hole, t = &(*hole).Args[1], t.Args[1] {
		switch {
		case isSequence(t):
			between := tr.newVariable(t.Args[0])
			*hole, s0 = withArguments(t, tr.body(t.Args[0], s0, between), nil), between
		case isChoice(t):
			*hole = withArguments(t, tr.body(t.Args[0], s0, s), nil)
			(*hole).Name = ";"
		case t.Is(":", 2):
			*hole = withArguments(t, t.Args[0], nil)
		default:
			*hole = tr.element(t, s0, s)
			return goal
		}
	}
}

func (tr *translator) element(t, s0, s *syntax.Term) *syntax.Term {
	consumingNothing := func(goal *syntax.Term) *syntax.Term { return madeUp(t, ",", goal, madeUp(t, "=", s, s0)) }
	switch {
	case isTerminals(t):
		return tr.terminals(t, s0, s)
	case t.Is("!", 0):
		return consumingNothing(t)
	case t.Is("{}", 0):
		return madeUp(t, "=", s0, s)
	case t.Is("{}", 1):
		return consumingNothing(t.Args[0])
	case t.Is(`\+`, 1):
		return consumingNothing(withArguments(t, tr.body(t.Args[0], s0, tr.newVariable(t))))
	case t.Kind == syntax.Text:
		return nonTerminal(t.Denoted(), s0, s)
	case t.Kind == syntax.Variable, t.Is(syntax.DotCall, 2), t.Is(syntax.QuasiQuotation, 2):
	case t.Callable() && t.Name != syntax.Dict:
		return nonTerminal(t, s0, s)
	default:
		tr.refuse(t, "this cannot be part of a grammar rule; write a terminal in a list, as in [1]")
	}
	return madeUp(t, "phrase", t, s0, s)
}

func (tr *translator) terminals(written, s0, s *syntax.Term) *syntax.Term {
	list := written
	if list.Kind == syntax.Text {
		// A string in a rule means its codes.
		text := *list
		if text.Has(syntax.AsString) {
			text.Flags = syntax.AsCodes
		}
		list = text.Denoted()
	}
	var open *syntax.Term
	hole := &open
	for ; list.Is(syntax.ListCell, 2); list = list.Args[1].Denoted() {
		*hole = withArguments(list, list.Args[0], nil)
		hole = &(*hole).Args[1]
	}
	if list.Is(syntax.EmptyList, 0) {
		*hole = s
		return madeUp(written, "=", s0, open)
	}
	if list.Kind != syntax.Variable {
		tr.refuse(written, "the terminals of a grammar rule must be a proper list")
	}
	return madeUp(written, "$append", written, s, s0)
}
