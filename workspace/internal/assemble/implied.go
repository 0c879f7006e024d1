package assemble

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/implied"
	"prolog-shlsp/workspace/internal/source"
	"prolog-shlsp/workspace/internal/terms"
)

// maxInputs is how many sentences one hook clause may match and still be followed.
const maxInputs = 256

// made is what the expansions of a module do to one predicate.
type made struct {
	// changed is set if its clauses may be dropped or replaced, and extended if it may get others.
	changed, extended bool
	expandedClauses   []*expandedClause
	expanded          map[*program.Clause]*expandedClause
}

// expandedClause is a clause that a goal expansion changes by more than giving a goal of its module other answers.
type expandedClause struct {
	*program.Clause
	// bound holds the goals whose variables a hook may bind as the clause loads.
	bound []*syntax.Term
}

func (m *made) expand(clause *program.Clause) *expandedClause {
	if m.expanded[clause] == nil {
		if m.expanded == nil {
			m.expanded = map[*program.Clause]*expandedClause{}
		}
		m.expanded[clause] = &expandedClause{Clause: clause}
		m.expandedClauses = append(m.expandedClauses, m.expanded[clause])
	}
	return m.expanded[clause]
}

// defineComputed gives the module the predicates that it calls and lacks, and whose names a hook that computes its
// clauses has at hand.
func (b *builder) defineComputed() {
	named := map[string]place{}
	for _, fired := range b.fired {
		if !fired.Opaque || fired.OfGoals() {
			continue
		}
		for key := range fired.Mentions {
			named[key.Name] = fired.place
		}
		for _, input := range fired.inputs {
			input.Walk(func(t *syntax.Term) bool {
				named[t.Name] = fired.place
				return true
			})
		}
	}
	if len(named) == 0 || !b.onlyExpansionsHide || !b.canFollow() {
		return
	}
	var called []program.Key
	asserted := map[program.Key]bool{}
	var visit func(goal terms.Goal)
	visit = func(goal terms.Goal) {
		builtin := goal.Builtin()
		if _, isNamed := named[goal.Name]; isNamed && builtin == nil && goal.Callable() && goal.Module == "" {
			called = append(called, terms.Key(goal.Term))
		}
		for i := 0; builtin != nil && i < len(goal.Args); i++ {
			if argument := builtin.Arguments[i]; argument.Meta == "0" || argument.Meta == "^" {
				terms.Goals(goal.Args[i], visit)
			} else if pattern, _ := source.PatternOf(goal.Args[i]); argument.Is(builtins.Clause) {
				asserted[pattern.Key] = true
			}
		}
	}
	clauses := slices.Clone(b.Directives)
	for _, d := range b.order {
		clauses = append(clauses, d.Clauses...)
	}
	for _, clause := range clauses {
		if clause.Body != nil {
			terms.Goals(clause.Body, visit)
		}
	}
	for _, key := range called {
		if d := b.drafts[key]; (d == nil || !d.exists) && !asserted[key] && !asserted[program.Key{}] && !b.isKnownOutside(key) {
			b.define(key, named[key.Name]).extended = true
		}
	}
}

func (b *builder) use(fired *firing) implied.Use {
	use := implied.Use{Hook: fired.Parts, Inputs: fired.inputs}
	// The body of a hook that names no module, and is not this module's, was written in user or in a module above.
	if !b.own[fired.Expansion] && fired.Module == "" && (b.Unit == nil || b.Unit.Parent == nil) {
		use.Module = "user"
	}
	return use
}

// canFollow reports whether implied clauses can stand for all that the expansions do: each hook shows what it matches,
// and none is given what another has made.
func (b *builder) canFollow() bool {
	return !b.loses && !slices.ContainsFunc(b.fired, func(fired *firing) bool {
		if len(fired.Patterns) == 0 || len(fired.inputs) > maxInputs {
			return true
		}
		for pattern, later := range b.ofTerms {
			if _, mentioned := fired.Mentions[pattern.Key]; mentioned && !fired.OfGoals() &&
				slices.ContainsFunc(later, func(e *source.Expansion) bool { return e.Module != fired.Module || b.own[e] != b.own[fired.Expansion] }) {
				return true
			}
		}
		return false
	})
}

// imply gives each predicate that an expansion touches the clauses that stand for what is made, if that can be told.
func (b *builder) imply() {
	follows := b.canFollow()
	if follows {
		for _, fired := range b.fired {
			b.implyFrom(fired)
			if fired.OfGoals() {
				b.goalHooks = b.goalHooks.Sum(fired.Hash).Text(b.use(fired).Module)
				for _, pattern := range fired.Patterns {
					b.goalHooks = b.goalHooks.Bools(b.isOpened(pattern.Key))
				}
			}
		}
	}
	for _, d := range b.order {
		if d.changed = d.changed || d.expandedClauses != nil; !d.changed && !d.extended && d.Implied == nil {
			continue
		}
		unseen := d.Generated || d.Rewritten || !follows && (d.changed || d.extended) || !b.implyExpandedClauses(d)
		if unseen {
			d.Implied = nil
		} else if d.Implied == nil {
			d.Implied = append(d.Implied, implied.Nothing(d.Key))
		}
		d.Rewritten, d.Generated = d.Rewritten || d.changed, d.Generated || d.extended || !d.changed
	}
}

func (b *builder) implyFrom(fired *firing) {
	use := b.use(fired)
	from := fired.Hash.Text(use.Module)
	for _, input := range use.Inputs {
		from = from.Term(input)
	}
	if fired.OfGoals() {
		for _, pattern := range fired.Patterns {
			if d := b.drafts[pattern.Key]; b.isOpened(pattern.Key) {
				d.Implied = append(d.Implied, implied.Reuse(from.Key(d.Key), func() *program.Clause { return use.Goal(d.Key) }))
			}
		}
		return
	}
	for i, output := range use.Outputs {
		if clause := implied.Reuse(from.Int(i), func() *program.Clause { return use.Written(output) }); clause != nil {
			if d := b.drafts[terms.Key(clause.Head)]; d != nil && d.exists {
				d.Implied = append(d.Implied, clause)
			}
			continue
		}
		pattern, shown := source.PatternOf(output)
		for _, d := range b.order {
			if (d.changed || d.extended) && (!shown || pattern.Key == d.Key) && pattern.Form != source.Command {
				d.Implied = append(d.Implied, implied.Reuse(from.Int(i).Key(d.Key), func() *program.Clause { return use.Computed(output, d.Key) }))
			}
		}
	}
}

func (b *builder) implyExpandedClauses(d *draft) (followed bool) {
	for _, clause := range d.expandedClauses {
		from := b.goalHooks.Number(clause.Hash).Int(len(clause.bound))
		expanded := implied.Reuse(from, func() *program.Clause { return implied.Expanded(clause.Clause, clause.bound, b.alternatives) })
		if expanded == nil {
			return false
		}
		d.Implied = append(d.Implied, expanded)
	}
	return true
}

// isOpened reports whether a predicate of the module has clauses that stand for the expansions of its goals.
func (b *builder) isOpened(key program.Key) bool {
	return b.drafts[key] != nil && b.drafts[key].extended
}

// alternatives lists clauses for what a goal may become, unless its own predicate has them.
func (b *builder) alternatives(goal *syntax.Term) (clauses []*program.Clause) {
	for _, expansion := range b.ofGoals[terms.Key(goal)] {
		if fired := b.firings[expansion]; fired != nil && !b.isOpened(terms.Key(goal)) && mayUnify(fired.Parts.Input, goal) {
			clauses = append(clauses, b.use(fired).Goal(terms.Key(goal)))
		}
	}
	return clauses
}

// hookCalled marks what the made rules call, where they are for predicates that the module is not known to have.
func (b *builder) hookCalled(fired *firing) {
	for head, called := range fired.Rules {
		if d := b.drafts[head]; d == nil || !d.extended && !d.changed {
			for _, key := range called {
				b.draft(key).Hook = true
			}
		}
	}
}
