package assemble

import (
	"cmp"
	"slices"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/source"
	"prolog-shlsp/workspace/internal/terms"
)

type place struct {
	path string
	span syntax.Span
}

const shapeRows = 32

// expander tracks the expansions in force while a module is built, and where they apply.
type expander struct {
	ofTerms map[source.Pattern][]*source.Expansion
	ofGoals map[program.Key][]*source.Expansion
	// goalShapes has the shapeBit of each key of ofGoals, which spares most subterms a look-up.
	goalShapes       [shapeRows]uint64
	anyTerm, anyGoal []*source.Expansion
	fired            []firing
	hasFired         map[*source.Expansion]bool
	calls            []expandedCall
}

// firing is the first place where an expansion applies.
type firing struct {
	*source.Expansion
	place
}

type expandedCall struct {
	// caller is nil in a directive.
	caller *draft
	callee program.Key
	place
}

func (b *builder) activate(expansion *source.Expansion) {
	if b.hasFired == nil {
		b.ofTerms, b.ofGoals = map[source.Pattern][]*source.Expansion{}, map[program.Key][]*source.Expansion{}
		b.hasFired = map[*source.Expansion]bool{}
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
			row, bit := shapeBit(pattern.Key)
			b.goalShapes[row] |= bit
		case pattern.Form == source.Edge && b.Unit != nil:
			b.fire(place{path: b.Unit.Path}, expansion)
		default:
			b.ofTerms[pattern] = append(b.ofTerms[pattern], expansion)
		}
	}
}

// isSafeToIgnore holds for what one of Prolog's own libraries offers to other modules.
func (b *builder) isSafeToIgnore(expansion *source.Expansion) bool {
	return b.Unit != nil && b.Unit.Library != "" && (expansion.Module == "user" || expansion.Module == "system")
}

func (b *builder) fire(at place, expansions ...*source.Expansion) bool {
	for _, expansion := range expansions {
		if !b.hasFired[expansion] {
			b.hasFired[expansion] = true
			b.fired = append(b.fired, firing{expansion, at})
		}
	}
	return len(expansions) > 0
}

func (b *builder) expandClause(d *draft, clause *program.Clause) {
	if b.hasFired == nil {
		return
	}
	at := place{clause.Path, clause.Head.Span}
	pattern, _ := source.PatternOf(clause.Source.Term)
	byPattern, byAny := b.fire(at, b.ofTerms[pattern]...), b.fire(at, b.anyTerm...)
	d.Rewritten = d.Rewritten || byPattern || byAny
	if clause.Body != nil {
		d.Rewritten = b.fire(at, b.anyGoal...) || d.Rewritten
		b.expandGoals(d, clause)
	}
}

func (b *builder) expandGoals(caller *draft, clause *program.Clause) {
	if len(b.ofGoals) == 0 {
		return
	}
	clause.Body.Walk(func(t *syntax.Term) bool {
		if row, bit := shapeBit(terms.Key(t)); b.goalShapes[row]&bit == 0 {
			return true
		}
		if at := (place{clause.Path, t.Span}); t.Callable() && b.fire(at, b.ofGoals[terms.Key(t)]...) {
			b.calls = append(b.calls, expandedCall{caller, terms.Key(t), at})
		}
		return true
	})
}

func shapeBit(key program.Key) (row int, bit uint64) {
	if key.Name != "" {
		row = int(key.Name[0]) % shapeRows
	}
	return row, 1 << ((len(key.Name)*8 + key.Arity) % 64)
}

// expandsDirective reports whether an expansion is written for just this directive, which then runs no goal.
func (b *builder) expandsDirective(clause *program.Clause) bool {
	if b.hasFired == nil {
		return false
	}
	at := place{clause.Path, clause.Body.Span}
	pattern, _ := source.PatternOf(clause.Source.Term)
	b.fire(at, b.anyTerm...)
	if pattern.Form == source.Command {
		b.fire(at, b.ofTerms[source.Pattern{Form: source.Command}]...)
	}
	if !b.fire(at, b.ofTerms[pattern]...) || pattern.Form != source.Command {
		b.expandGoals(nil, clause)
		return false
	}
	clause.Body.Walk(func(t *syntax.Term) bool {
		if _, key, ok := terms.Indicator("", t); ok {
			b.draft(key).Rewritten = true
		} else if t.Callable() {
			b.draft(terms.Key(t)).Public = true
		}
		return true
	})
	return true
}

func (b *builder) applyExpansions() {
	for _, fired := range b.fired {
		b.Rewriter = cmp.Or(b.Rewriter, fired.Hook.String())
		for key, isHead := range fired.Mentions {
			if d := b.drafts[key]; d != nil {
				d.Public = true
				d.Generated = d.Generated || fired.Opaque && !fired.OfGoals() && d.exists && (isHead || !d.hasRules)
			}
		}
		if fired.OfGoals() {
			b.Incomplete = b.Incomplete || len(fired.Patterns) == 0
			continue
		}
		b.Incomplete = b.Incomplete || fired.Opaque
		for _, key := range fired.Defines {
			b.define(key, fired.place).Generated = true
		}
	}
	for _, call := range b.calls {
		b.applyToCall(call)
	}
}

// applyToCall opens the callee where that is the module's own, since the caller then keeps its other facts.
func (b *builder) applyToCall(call expandedCall) {
	if d := b.drafts[call.callee]; d != nil && d.exists || !b.isKnownElsewhere(call.callee) {
		callee := b.define(call.callee, call.place)
		callee.Generated, callee.Public = true, true
	} else if call.caller != nil {
		call.caller.Rewritten = true
	}
}

func (b *builder) isKnownElsewhere(key program.Key) bool {
	// A unit of tests, or a module that a script loads, may find it in a module above.
	inherits := b.Unit == nil || b.Unit.Parent != nil || slices.ContainsFunc(b.Recipe.Expansions, func(e *source.Expansion) bool {
		return slices.Contains(b.ofGoals[key], e)
	})
	return inherits || b.isKnownOutside(key)
}
