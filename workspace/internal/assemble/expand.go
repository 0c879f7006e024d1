package assemble

import (
	"cmp"
	"maps"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/source"
	"prolog-shlsp/workspace/internal/terms"
)

type place struct {
	path string
	span syntax.Span
}

const filterRows = 32

var anyGoal = &syntax.Term{Kind: syntax.Variable}

// expander tracks the expansions in force while a module is built, and where they apply.
type expander struct {
	ofTerms map[source.Pattern][]*source.Expansion
	ofGoals map[program.Key][]*source.Expansion
	// goalFilter has the filterBit of each key of ofGoals, which spares most subterms a look-up.
	goalFilter       [filterRows]uint64
	anyTerm, anyGoal []*source.Expansion
	fired            []*firing
	firings          map[*source.Expansion]*firing
	// own holds the expansions that the module's own files define.
	own map[*source.Expansion]bool
	// onlyExpansionsHide is set if the module is Incomplete because of its expansions alone.
	onlyExpansionsHide bool
	// goalHooks covers all that the alternatives of a goal rest on.
	goalHooks digest.Sum
	// loses is set if they make something that no implied clause stands for.
	loses bool
	calls []expandedCall
}

// firing is the first place where an expansion applies, with the sentences that it is given.
type firing struct {
	*source.Expansion
	place
	inputs []*syntax.Term
}

type expandedCall struct {
	// caller is nil in a directive.
	caller *draft
	clause *program.Clause
	callee program.Key
	place
}

func (b *builder) activate(expansion *source.Expansion) {
	if b.firings == nil {
		b.ofTerms, b.ofGoals = map[source.Pattern][]*source.Expansion{}, map[program.Key][]*source.Expansion{}
		b.firings, b.own = map[*source.Expansion]*firing{}, map[*source.Expansion]bool{}
	}
	if len(expansion.Patterns) == 0 && b.isSafeToIgnore(expansion) {
		return
	}
	switch {
	case len(expansion.Patterns) == 0 && expansion.OfGoals():
		b.anyGoal = append(b.anyGoal, expansion)
	case len(expansion.Patterns) == 0:
		b.anyTerm = append(b.anyTerm, expansion)
	}
	for _, pattern := range expansion.Patterns {
		switch {
		case expansion.OfGoals():
			b.ofGoals[pattern.Key] = append(b.ofGoals[pattern.Key], expansion)
			row, bit := filterBit(pattern.Key)
			b.goalFilter[row] |= bit
		case pattern.Form == source.Edge && b.Unit != nil:
			b.fire(place{path: b.Unit.Path}, &syntax.Term{Kind: syntax.Atom, Name: pattern.Key.Name}, expansion)
		default:
			b.ofTerms[pattern] = append(b.ofTerms[pattern], expansion)
		}
	}
}

// isSafeToIgnore holds for what one of Prolog's own libraries offers to other modules.
func (b *builder) isSafeToIgnore(expansion *source.Expansion) bool {
	return b.Unit != nil && b.Unit.Library != "" && (expansion.Module == "user" || expansion.Module == "system")
}

// fire notes those of the expansions whose heads may match input, and reports whether there are any.
func (b *builder) fire(at place, input *syntax.Term, expansions ...*source.Expansion) (matched bool) {
	for _, expansion := range expansions {
		if !mayUnify(expansion.Parts.Input, input) {
			continue
		}
		fired := b.firings[expansion]
		if matched = true; fired == nil {
			fired = &firing{Expansion: expansion, place: at}
			b.firings[expansion], b.fired = fired, append(b.fired, fired)
		}
		if !expansion.OfGoals() && len(fired.inputs) <= maxInputs {
			fired.inputs = append(fired.inputs, input)
		}
	}
	return matched
}

// mayUnify looks for a clash of two names. Qualifiers may be added or dropped, and a text may stand for a list.
func mayUnify(a, b *syntax.Term) bool {
	isOpen := func(t *syntax.Term) bool {
		return t.Kind == syntax.Variable || t.Kind == syntax.Text || t.Is(":", 2) || t.Is(syntax.DotCall, 2) || t.Name == syntax.Dict
	}
	return isOpen(a) || isOpen(b) || a.Name == b.Name && slices.EqualFunc(a.Args, b.Args, mayUnify)
}

func (b *builder) expandClause(d *draft, clause *program.Clause) {
	if b.firings == nil {
		return
	}
	at := place{clause.Path, clause.Head.Span}
	pattern, _ := source.PatternOf(clause.Source.Term)
	byPattern, byAny := b.fire(at, clause.Source.Term, b.ofTerms[pattern]...), b.fire(at, clause.Source.Term, b.anyTerm...)
	d.changed = d.changed || byPattern || byAny
	if clause.Body != nil {
		d.changed = b.fire(at, anyGoal, b.anyGoal...) || d.changed
		b.expandGoals(d, clause)
	}
}

func (b *builder) expandGoals(caller *draft, clause *program.Clause) {
	if len(b.ofGoals) == 0 {
		return
	}
	clause.Body.Walk(func(t *syntax.Term) bool {
		if row, bit := filterBit(terms.Key(t)); b.goalFilter[row]&bit == 0 {
			return true
		}
		if at := (place{clause.Path, t.Span}); t.Callable() && b.fire(at, t, b.ofGoals[terms.Key(t)]...) {
			b.calls = append(b.calls, expandedCall{caller, clause, terms.Key(t), at})
			if caller != nil && slices.ContainsFunc(b.ofGoals[terms.Key(t)], func(e *source.Expansion) bool {
				return mayUnify(e.Parts.Input, t) && e.Parts.MayBind(t)
			}) {
				caller.expand(clause).bound = append(caller.expand(clause).bound, t)
			}
		}
		return true
	})
}

func filterBit(key program.Key) (row int, bit uint64) {
	if key.Name != "" {
		row = int(key.Name[0]) % filterRows
	}
	return row, 1 << ((len(key.Name)*8 + key.Arity) % 64)
}

// expandsDirective reports whether an expansion is written for just this directive, which then runs no goal.
func (b *builder) expandsDirective(clause *program.Clause) bool {
	if b.firings == nil {
		return false
	}
	at := place{clause.Path, clause.Body.Span}
	pattern, _ := source.PatternOf(clause.Source.Term)
	b.fire(at, clause.Source.Term, b.anyTerm...)
	if pattern.Form == source.Command {
		b.fire(at, clause.Source.Term, b.ofTerms[source.Pattern{Form: source.Command}]...)
	}
	if !b.fire(at, clause.Source.Term, b.ofTerms[pattern]...) || pattern.Form != source.Command {
		b.expandGoals(nil, clause)
		return false
	}
	clause.Body.Walk(func(t *syntax.Term) bool {
		if _, key, ok := terms.Indicator("", t); ok {
			b.draft(key).changed = true
		} else if t.Callable() {
			b.draft(terms.Key(t)).Public = true
		}
		return true
	})
	return true
}

func (b *builder) applyExpansions() {
	b.onlyExpansionsHide = !b.Incomplete && (b.Unit == nil || !b.Unit.Incomplete)
	b.expandOutputs()
	for _, fired := range b.fired {
		b.Rewriter = cmp.Or(b.Rewriter, fired.Hook.String())
		for key, isHead := range fired.Mentions {
			if d := b.drafts[key]; d != nil {
				d.Public = true
				d.extended = d.extended || fired.Opaque && !fired.OfGoals() && d.exists && (isHead || !d.hasRules)
			}
		}
		if fired.OfGoals() {
			b.Incomplete = b.Incomplete || len(fired.Patterns) == 0
			continue
		}
		b.Incomplete = b.Incomplete || fired.Opaque
		for _, key := range fired.Defines {
			b.define(key, fired.place).extended = true
		}
	}
	for _, call := range b.calls {
		b.applyToCall(call)
	}
	for _, fired := range b.fired {
		b.hookCalled(fired)
	}
	b.defineComputed()
}

// expandOutputs applies the goal expansions to what the hooks make, which may set off more of them.
func (b *builder) expandOutputs() {
	for i := 0; i < len(b.fired); i++ {
		fired := b.fired[i]
		for _, key := range slices.SortedFunc(maps.Keys(fired.Mentions), program.Key.Compare) {
			if len(b.ofGoals[key]) > 0 && b.fire(fired.place, anyGoal, b.ofGoals[key]...) {
				b.calls = append(b.calls, expandedCall{callee: key, place: fired.place})
				b.loses = b.loses || !b.mayOpen(key)
			}
		}
		if fired.MakesHooks {
			b.loses = true
			for _, d := range b.order {
				d.changed = true
			}
		}
	}
}

// mayOpen reports whether the module can have a predicate of its own stand for an expanded goal.
func (b *builder) mayOpen(key program.Key) bool {
	d := b.drafts[key]
	return d != nil && d.exists || !b.isKnownElsewhere(key)
}

// applyToCall opens the callee where that is the module's own, since the caller then keeps its other facts.
func (b *builder) applyToCall(call expandedCall) {
	if b.mayOpen(call.callee) {
		callee := b.define(call.callee, call.place)
		callee.extended, callee.Public = true, true
	} else if call.caller != nil {
		call.caller.expand(call.clause)
	}
}

func (b *builder) isKnownElsewhere(key program.Key) bool {
	// A unit of tests, or a module that a script loads, may find it in a module above.
	inherits := b.Unit == nil || b.Unit.Parent != nil || slices.ContainsFunc(b.Recipe.Expansions, func(e *source.Expansion) bool {
		return slices.Contains(b.ofGoals[key], e)
	})
	return inherits || b.isKnownOutside(key)
}
