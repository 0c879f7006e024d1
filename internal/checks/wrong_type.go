package checks

import (
	"fmt"
	"slices"
	"strings"

	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A term of the wrong type is best reported where it is made. Where that is plain from the text of a recursion,
// it is; otherwise the finding is on the built-in that rejects it.
var wrongType = check{
	code: "wrong-type", severity: diagnostic.Warning,
	explanation: "A built-in or library predicate gets a term that it rejects, or arithmetic gets what it cannot evaluate.",
	wrong:       "second(Items, Item) :- is_list(Items), nth1(Items, 2, Item).",
	right:       "second(Items, Item) :- is_list(Items), nth1(2, Items, Item).",
	file:        checkHeads,
	goal: func(w *callWalker, s site) {
		if s.goal.Kind == goals.NotCallable && s.goal.Extra == 0 && len(s.goal.Args) == 0 && (s.goal.Parent == nil || s.goal.Parent.IsControl()) && s.file.Dialect == "swi" &&
			!w.predicate.Rewritten {
			w.report(s.finding(diagnostic.Warning, s.excerpt()+" is not a goal, so this raises a type error."))
		}
		for i := 0; w.isRecursive(s.goal) && i < len(s.goal.Args); i++ {
			w.checkListCell(s, i)
			w.checkUnevaluatedOutput(s, i)
		}
	},
	shown: onWitness{facts.Mistype: func(p shownPath) (finding, bool) {
		f, ok := p.wrongType()
		return f, ok && p.Letter == 0
	}, facts.Misprint: shownPath.misprint},
}

// checkHeads reports a clause that is, or starts with, a number, a string or a variable.
func checkHeads(p *filePass) {
	for _, sentence := range p.file.Sentences {
		head := sentence.Term
		if head.Is(":-", 2) {
			head = head.Args[0]
		}
		if !head.Callable() && p.file.Dialect == "swi" && !p.rewritten && !strings.Contains(p.file.Text, "term_expansion") {
			p.report(findingAt(p.file.Path, head.Span, site{file: p.file, term: head}.excerpt()+" cannot be the head of a clause, so Prolog refuses to load it. A predicate's name starts with a small letter."))
		}
	}
}

// misprint is for the mistakes that raise no error, and only show in the output.
func (p shownPath) misprint() (finding, bool) {
	if p.Reason != facts.Built {
		return finding{}, false
	}
	made := p.source
	f := made.finding(diagnostic.Warning, "This puts an element where the rest of a list belongs, so that "+oneLine(p.Value)+" is printed. Write [Element|Rest], and append only lists.")
	if !p.Certain {
		// A program that evaluates terms prints them on purpose, and A-B and A/B are pairs.
		sum := made.term
		if !isArithmetic(sum) && !sum.Is("+", 2) && !sum.Is("*", 2) || variablesOf(sum).Empty() || treatsSumsAsData(made.file) {
			return finding{}, false
		}
		f = made.finding(diagnostic.Information, made.excerpt()+" is not evaluated, so that "+oneLine(p.Value)+" is printed. To compute it, use is/2.")
	}
	p.explainValue(&f)
	return f, true
}

// treatsSumsAsData reports whether a file takes sums apart in a head, or evaluates a term that it has built.
func treatsSumsAsData(file *program.File) (found bool) {
	for _, clause := range file.Clauses {
		found = found || clause.Head != nil && len(clause.Head.Args) > 1 && clause.Head.Args[0].Is("+", 2)
		if clause.Body != nil {
			clause.Body.Walk(func(t *syntax.Term) bool {
				found = found || t.Is("is", 2) && isVariable(t.Args[1])
				return !found
			})
		}
	}
	return found
}

func (p shownPath) wrongType() (finding, bool) {
	if definesItsOwn(p.stages[0].file, p.Callee) || slices.ContainsFunc(p.stages, func(s stage) bool {
		return s.expects("type_error") || s.caught("type_error") || roles(s.goal)&builtins.Negated != 0
	}) ||
		p.Wanted == "evaluable" && (strings.Contains(p.stages[0].file.Text, "arithmetic_function") || p.stages[0].file.Dialect != "swi" && !strings.HasPrefix(p.Value, "[")) {
		return finding{}, false
	}
	// The finding belongs in the file of the clause that has the value.
	shown := p.stages[slices.IndexFunc(p.stages, func(s stage) bool { return s.file == p.origin().file })]
	goal, value, when := unwrapped(p.stages[0].goal), oneLine(p.Value), ""
	direct := goal != nil && shown.term == p.stages[0].term && goal.Is(p.Callee.Name, p.Callee.Arity) && p.Argument < len(goal.Args)
	if p.origin().term != shown.term {
		when = " when reached from " + p.origin().excerpt()
	}
	callee := indicator(p.Callee) + pick(direct, "", " inside this call")
	message := fmt.Sprintf("Argument %d of %s must be %s, but is %s%s, so the call raises a type error or fails.", p.Argument+1, callee, typeInWords(p.Wanted), value, when)
	switch {
	case p.Letter == '~':
		message = fmt.Sprintf("The template of %s takes %s but gets %s%s, so the call raises an error.", callee, counted(p.Count, "argument"), value, when)
		if direct && isVariable(goal.Args[p.Argument]) && p.Count == 1 {
			message += " To write a list as one term, put it in [ ]."
		}
	case p.Letter != 0:
		message = fmt.Sprintf("~%c in the template of %s cannot write %s%s, so the call raises an error. ~w writes any term.", p.Letter, callee, value, when)
	case p.Wanted == "evaluable" || !direct && p.Wanted == "list(evaluable)":
		message = fmt.Sprintf("%s cannot evaluate %s%s, so it raises a type error.", callee, value, when)
		if value == "a list" || value == "a string" {
			message = strings.Replace(message, value, value+", other than of one "+pick(value == "a list", "element", "character"), 1)
		}
		if !strings.ContainsAny(value, "[(") && (strings.HasSuffix(value, "string") || strings.HasSuffix(value, "atom") || strings.ContainsAny(value, `"'`)) {
			message += " Convert the text first, with atom_number/2 or number_string/2."
		}
	case value == "unbound":
		message = "This looks for a list in an unbound variable" + when + ", and makes ever longer lists that hold it."
	case p.Part:
		message = strings.Replace(message, "but is ", "but one is ", 1)
	}
	f := shown.finding(diagnostic.Warning, message)
	if direct && goal.Is("is", 2) && goal.Term.Has(syntax.Infix) && !isVariable(goal.Args[1]) && !builtins.IsFunction(goal.Args[1].Name, len(goal.Args[1].Args)) {
		f.Message += " To give a variable a term, use =."
		f.offer("Change to =", diagnostic.Edit{Span: syntax.FunctorSpan(shown.file.Text, goal.Term), Text: "="})
	} else if direct && p.Wanted != "evaluable" && p.Letter == 0 && len(goal.Args) > 1 && !p.Part {
		var names []string
		for _, argument := range goal.Builtin.Arguments {
			names = append(names, argument.Name)
		}
		if !slices.Contains(names, "") {
			f.Message += " The arguments are " + enumerate(names) + ", in that order."
		}
	}
	p.explainValue(&f)
	return f, true
}

// typeInWords names a type of the catalogue.
func typeInWords(t string) string {
	t, _, _ = strings.Cut(t, "|'")
	if element, ok := strings.CutPrefix(t, "list("); ok {
		return "a list of which each element is " + typeInWords(strings.TrimSuffix(element, ")"))
	}
	t, _, _ = strings.Cut(t, "(")
	words, special := map[string]string{
		"atomic": "an atom, a number or a string", "compound": "a list or another compound term", "evaluable": "a number",
		"callable": "an atom or a compound term", "text": "text", "pair": "a pair Key-Value",
	}[t]
	if special {
		return words
	}
	return pick(strings.ContainsAny(t[:1], "aeiou'"), "an ", "a ") + strings.ReplaceAll(t, "|", " or ")
}

// checkListCell reports [Rest|X] and [X, Rest] for [X|Rest], where a recursion takes a list apart or builds one.
func (w *callWalker) checkListCell(s site, position int) {
	taken, given := s.clause.Head.Args[position], s.goal.Args[position]
	cell, rest := w.equalTo(given), taken
	outwards := !isVariable(w.equalTo(taken))
	if outwards {
		cell, rest = w.equalTo(taken), given
	}
	if !isVariable(rest) || !cell.Is(syntax.ListCell, 2) || cell.Has(syntax.MadeUp) {
		return
	}
	first, tail := cell.Args[0], cell.Args[1]
	items, whole := cell.Elements()
	switch {
	case syntax.SameVariable(first, rest) && isVariable(tail) && w.isElement(s, tail):
		mended := "[" + s.at(tail).text() + "|" + s.at(first).text() + "]"
		f := s.at(cell).finding(diagnostic.Warning, fmt.Sprintf("%s is an element and %s the rest of the list, so this is no list. The element goes first: %s.",
			s.at(tail).text(), s.at(first).text(), mended))
		f.offer("Change to "+mended, diagnostic.Edit{Span: cell.Span, Text: mended})
		w.report(f)
	case whole && len(items) == 2 && syntax.SameVariable(items[1], rest) && w.holdsLists(position, outwards) && !w.recursesOn(first):
		mended := "[" + s.at(first).text() + "|" + s.at(items[1]).text() + "]"
		f := s.at(cell).finding(diagnostic.Warning, fmt.Sprintf("This is a list of exactly two elements, but the recursion takes %s for the rest of the list. Write %s.",
			s.at(items[1]).text(), oneLine(mended)))
		f.relateOnce(s, "the recursion goes on with "+s.at(items[1]).text())
		f.offer("Change to "+oneLine(mended), diagnostic.Edit{Span: cell.Span, Text: mended})
		w.report(f)
	}
}

// isElement reports whether a variable is a number, or comes from the front of a list in the head, and is no list itself.
func (w *callWalker) isElement(s site, v *syntax.Term) bool {
	for g := range w.tree.All() {
		if g.Is("is", 2) && syntax.SameVariable(g.Args[0], v) {
			return true
		}
	}
	return !w.recursesOn(v) && slices.ContainsFunc(s.clause.Head.Args, func(t *syntax.Term) bool {
		return t.Is(syntax.ListCell, 2) && countOccurrences(int(v.Var), t.Args[0]) > 0 && w.recursesOn(t.Args[1])
	})
}

// recursesOn reports whether a recursive call of the clause has a variable as an argument.
func (w *callWalker) recursesOn(v *syntax.Term) bool {
	for g := range w.tree.All() {
		if w.isRecursive(g) && slices.ContainsFunc(g.Args, func(t *syntax.Term) bool { return syntax.SameVariable(t, v) }) {
			return true
		}
	}
	return false
}

// holdsLists reports whether the predicate's other clauses take an argument for a plain list: one that ends in [],
// if it is taken apart in the head, or else one that the last clause hands back.
func (w *callWalker) holdsLists(position int, inHead bool) bool {
	if someHead(w.predicate, position, func(t *syntax.Term) bool { return t.Is(syntax.ListCell, 2) && isVariable(t.Args[1]) }) != nil {
		return false
	}
	isEmpty := func(t *syntax.Term) bool { return t.Is(syntax.EmptyList, 0) }
	if inHead {
		return someHead(w.predicate, position, isEmpty) != nil
	}
	return slices.ContainsFunc(w.predicate.Clauses[0].Head.Args, isEmpty)
}

// checkUnevaluatedOutput reports `N = M + 1`, where M comes from a recursion that starts from a number.
func (w *callWalker) checkUnevaluatedOutput(s site, position int) {
	sum, from := w.equalTo(s.clause.Head.Args[position]), s.goal.Args[position]
	isPart := func(t *syntax.Term) bool { return syntax.SameVariable(t, from) }
	if !sum.Is("+", 2) && !sum.Is("*", 2) || !slices.ContainsFunc(sum.Args, isPart) || !slices.ContainsFunc(sum.Args, func(t *syntax.Term) bool {
		return t.Kind == syntax.Integer || isVariable(s.clause.Head.Args[position]) && !isPart(t) && isVariable(t) && w.isElement(s, t)
	}) {
		return
	}
	base := someHead(w.predicate, position, func(t *syntax.Term) bool { return t.Kind == syntax.Integer })
	if base == nil || len(w.predicate.Clauses) > 3 {
		return
	}
	f := s.at(sum).finding(diagnostic.Information, s.at(sum).excerpt()+" is not evaluated, so the result is a term such as 0+1+1 and not a number. To compute it, use is/2 after the recursive call.")
	f.relate(w.headOf(base), "the recursion starts from this number")
	w.report(f)
}
