package witness

import (
	"slices"
	"unicode/utf8"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// input is a term that a built-in is given, with what the built-in asks of it.
type input struct {
	term
	wanted *builtins.Type
	// position is that of the argument, and letter that of the directive if it is one for a template.
	position int
	letter   rune
	// swapped is set if a list stands where another argument is due, so that no failure is meant.
	swapped bool
	count   int
}

// formatted lists the terms that the template of a call like format/2 writes. If their number is wrong, it
// lists just the whole argument, with a tilde.
func (s *store) formatted(b *builtins.Builtin, args []term) (inputs []input) {
	last := len(args) - 1
	if !b.Formats || b.Name == "debug" {
		return nil
	}
	template := resolve(args[last-1])
	items, end := s.items(args[last])
	if items == nil && !end.is(syntax.EmptyList, 0) && !end.isVague() && (isUnbound(end) || sortsOf(end)&sortsOfTypes["list"] == 0) {
		items, end = []term{end}, emptyList
	}
	if template.Kind != abstract.String && template.Kind != abstract.Atom || template.Name == syntax.EmptyList || !end.is(syntax.EmptyList, 0) {
		return nil
	}
	slots, unknown := builtins.Slots(template.Name)
	if len(slots) != len(items) {
		return pick(unknown == "", []input{{term: args[last], position: last, letter: '~', count: len(slots)}}, nil)
	}
	for i, slot := range slots {
		inputs = append(inputs, input{term: items[i], wanted: slot.Type, position: last, letter: slot.Letter})
	}
	return inputs
}

// rejects looks for an argument of a type that a built-in never accepts, and ends the path if there is one.
func (s *search) rejects(b *builtins.Builtin, args []term, slots []input, key program.Key, c scope) bool {
	if b.Does(builtins.Tests) {
		return false
	}
	swapped := b.Library == "lists" && len(args) > 1 && resolve(args[0]).is(syntax.ListCell, 2)
	if swapped && b.Name == "member" && isUnbound(args[1]) && s.forks == 0 && c.frame.isWritten() && s.survey(args[:1]) == (survey{}) {
		w := s.witness(facts.Mistype, c, key, nil)
		w.Argument, w.Wanted, w.Value, w.Certain = 1, "list", "unbound", true
		s.report(w)
	}
	for i, argument := range b.Arguments {
		// What is/2 has on its left is only compared.
		if argument.Type != nil && (i > 0 || b.Name != "is") && s.rejectsInput(b, input{term: args[i], wanted: argument.Type, position: i, swapped: swapped}, key, c) {
			return true
		}
	}
	return slices.ContainsFunc(slots, func(in input) bool { return s.rejectsInput(b, in, key, c) })
}

func (s *search) rejectsInput(b *builtins.Builtin, in input, key program.Key, c scope) bool {
	culprit, found := s.misfit(in.term, in.wanted)
	if given := resolve(in.term); in.letter == '~' || sortsOf(given) == otherNumbers && (in.letter == 'd' || in.letter == 'D') {
		culprit, found = given, true
	}
	if !found {
		return false
	}
	s.raised++
	s.ends++
	raises := in.letter != 0 || in.wanted.Name == "evaluable" || slices.ContainsFunc(b.Needs, func(set []int) bool { return slices.Equal(set, []int{in.position}) })
	if !raises && !in.swapped && (c.testing || c.frame.contested) || s.exhausted() {
		return true // it may be there to fail
	}
	w := s.valueWitness(facts.Mistype, c, key, culprit)
	w.Part = culprit != resolve(in.term)
	w.Argument, w.Letter, w.Count, w.Wanted = in.position, in.letter, in.count, in.wanted.String()
	if w.Certain = true; s.forks == 0 {
		s.report(w)
	} else if s.forks == c.call.forks {
		c.call.mistype = &w
	}
	return true
}

// misfit finds the part of a term that keeps it from being of a type.
func (s *store) misfit(t term, wanted *builtins.Type) (culprit term, found bool) {
	if t = resolve(t); wanted == nil || t.isVague() || !s.spend() {
		return t, false
	}
	if wanted.Name == "evaluable" {
		return s.unevaluable(t)
	}
	for whole := t; wanted.Name == "list" && t.is(syntax.ListCell, 2) && s.spend(); {
		if len(wanted.Args) > 0 {
			if culprit, found = s.misfit(t.arg(0), wanted.Args[0]); found {
				return culprit, true
			}
		}
		if t = resolve(t.arg(1)); sortsOf(t)&sortsOfTypes["list"] == 0 {
			return whole, true
		}
	}
	// To look for an element of the empty list is no mistake.
	return t, sortsOf(t)&(sortsOfType(wanted)|pick(wanted.Name == "compound", emptyLists, 0)) == 0
}

func (s *store) unevaluable(t term) (culprit term, found bool) {
	switch {
	case t.isVariable():
		// A text that a built-in has made is not the name of a constant such as pi.
		return t, sortsOf(t)&(numbers|otherCompounds) == 0 && t.ref().why == facts.Made
	case t.Kind == abstract.String:
		return t, utf8.RuneCountInString(t.Name) != 1
	case t.is(syntax.ListCell, 2):
		items, end := s.items(t)
		return t, len(items) > 1 || sortsOf(end)&emptyLists == 0 || sortsOf(resolve(items[0]))&(integers|atoms) == 0 ||
			resolve(items[0]).Kind == abstract.Atom && utf8.RuneCountInString(resolve(items[0]).Name) > 1
	case t.Kind != abstract.Atom && t.Kind != abstract.Compound:
		return t, false
	case !builtins.IsFunction(t.Name, len(t.Args)):
		return t, true
	}
	for i := range t.Args {
		if part := resolve(t.arg(i)); !part.isVague() && s.spend() && (t.Name != "roundtoward" || i == 0) {
			if culprit, found = s.unevaluable(part); found {
				return culprit, true
			}
		}
	}
	return t, false
}

// valueWitness describes the path to a goal that is given a wrong value.
func (s *search) valueWitness(kind facts.WitnessKind, c scope, callee program.Key, culprit term) facts.Witness {
	var target *ref
	if culprit.isVariable() {
		target = culprit.ref()
	}
	w := s.witness(kind, c, callee, target)
	w.Value = s.describe(culprit)
	noteBuilt(&w, s.lastCell(culprit))
	return w
}

// mixup is a text that has met a constant which looks like one, but is of another type.
type mixup struct{ text, constant term }

// noteMixup is called with each variable that meets a value, and with each pair of constants that differ.
func (s *store) noteMixup(text, constant term) {
	if len(constant.Args) > 0 && text.Kind == abstract.Integer {
		text, constant = constant, text
	}
	if len(constant.Args) > 0 || constant.isVariable() || constant.isVague() || constant.Name == syntax.EmptyList {
		return
	}
	if !text.isVariable() {
		sum, isSum := s.evaluate(text)
		if value, isInteger := valueOf(constant); text.Name == constant.Name && len(text.Args) == 0 || isSum && isInteger && len(text.Args) > 0 && sum.value == float64(value) {
			s.mixup = mixup{text, constant}
		}
		return
	}
	c := text.ref()
	if c.why != facts.Made || c.at == nil {
		return
	}
	kind := c.made
	if kind.Name == builtins.Union {
		if slices.ContainsFunc(kind.Args, func(t *builtins.Type) bool { return t.Constant && t.Name == constant.Name }) {
			return
		}
		kind = kind.Args[0]
	}
	isCharacter := constant.Kind == abstract.Atom && utf8.RuneCountInString(constant.Name) == 1
	if kind.Name == "string" && constant.Kind != abstract.String || kind.Name == "atom" && constant.Kind != abstract.Atom ||
		kind.Name == "integer" && (isCharacter || constant.Kind == abstract.String) {
		s.mixup = mixup{text, constant}
	}
}

// reportMixup reports what the goal at c, or an argument of the head that it has entered, has just mixed up.
func (s *search) reportMixup(c scope, entered *frame, position int) {
	m := s.mixup
	if s.mixup = (mixup{}); m.text.Tree == nil || s.exhausted() || m.text.isVariable() && s.isOneOfSeveral(m.text.ref().source, c, entered) {
		return
	}
	w := s.valueWitness(facts.Mixup, c, program.Key{}, m.text)
	if m.text.isVariable() {
		made := m.text.ref().made
		w.Wanted = pick(made.Name == builtins.Union, made.Args, []*builtins.Type{made})[0].Name
	}
	w.Other, w.Argument, w.Certain = written(m.constant, 1), position, true
	if entered != nil && entered.isWritten() {
		w.Entered = []facts.Place{entered.place(nil)}
	}
	s.report(w)
}

// isOneOfSeveral reports whether a text comes from a clause that has exited, and that has made a choice since: in
// another branch it may give an atom instead.
func (s *search) isOneOfSeveral(made source, c scope, entered *frame) bool {
	for f := c.frame; f != nil; f = f.caller {
		if f == made.frame {
			return false
		}
	}
	return s.forks > int(made.forks)+pick(entered != nil && entered.contested, 1, 0)
}

// checkPrinted looks for a variable that is written out although some goal was to give it a value.
func (s *search) checkPrinted(t term, key program.Key, c scope) {
	if !c.frame.isWritten() || s.forks > 1 {
		return
	}
	items, end := s.items(t)
	_, isSum := s.evaluate(end)
	improper := sortsOf(end)&sortsOfTypes["list"] == 0 && (len(items) > 1 || items != nil && sortsOf(resolve(items[0]))&^sortsOfTypes["list"] == 0)
	if s.forks == 0 && t.isVariable() && (improper || items == nil && isSum && len(end.Args) > 0) {
		w := s.valueWitness(facts.Misprint, c, key, resolve(t))
		w.Certain = improper
		s.report(w)
	}
	var culprit *ref
	s.eachRef(t, func(v *ref) {
		if culprit == nil && v.is == unbound && (v.why == facts.Undone || end.isVariable() && end.ref() == v && (v.why == facts.Left || isUnbound(t))) {
			culprit = v
		}
	})
	if culprit != nil && !s.exhausted() {
		s.report(s.witness(facts.Unset, c, key, culprit))
	}
}

// checkOutputs looks for a documented output that the root clause has left unbound.
func (s *search) checkOutputs() {
	for i, argument := range s.root.terms(nil) {
		if s.outputs>>i&1 != 0 && isUnbound(argument) && s.forks <= 1 && !s.exhausted() {
			w := s.witness(facts.Unset, scope{frame: s.root}, program.Key{}, resolve(argument).ref())
			w.Argument = i
			s.report(w)
		}
	}
}
