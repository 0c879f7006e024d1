package source

import (
	"slices"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/implied"
	"prolog-shlsp/workspace/internal/terms"
)

// Expansion is what one clause of term_expansion or goal_expansion may do, as far as its file shows.
type Expansion struct {
	// Hook is term_expansion/2, goal_expansion/2 or one of their forms with positions.
	Hook program.Key
	// Module is the one that the clause names, or "".
	Module string
	// Patterns lists what it may apply to. If there are none, it may apply to anything.
	Patterns []Pattern
	// Defines lists the predicates that it certainly makes clauses for, and Opaque is set if it may make others.
	Defines []program.Key
	Opaque  bool
	// Mentions holds the terms that it may build, which its clauses may call. True marks a likely head.
	Mentions map[program.Key]bool
	// Rules has what the rules among those terms call, by their heads. The zero Key is for a head that is computed.
	Rules map[program.Key][]program.Key
	// MakesHooks is set if it may make clauses of term_expansion or goal_expansion.
	MakesHooks bool
	Parts      implied.Hook
	Hash       digest.Sum
	// commands holds the goals of the directives that it may make.
	commands []terms.Goal
}

// Pattern tells which sentences or goals an expansion matches.
type Pattern struct {
	Key program.Key
	// Form tells whether Key is the predicate of a clause, or the goal of a directive.
	Form Form
}

// Form is the way in which a sentence is written.
type Form uint8

// The forms. A goal counts as a Fact.
const (
	Fact Form = iota
	Rule
	Command
	// Edge is begin_of_file or end_of_file, which every file has.
	Edge
)

// OfGoals reports whether it is a goal expansion.
func (e *Expansion) OfGoals() bool { return e.Hook.Name == "goal_expansion" }

// PatternOf returns the pattern of a sentence, or of the first argument of an expansion. It is not ok for a term
// that any predicate's clause may match.
func PatternOf(t *syntax.Term) (pattern Pattern, ok bool) {
	t = withoutModule(t)
	switch {
	case terms.Directive(t) != nil:
		t, pattern.Form = t.Args[0], Command
	case t.Is(":-", 2), t.Is("=>", 2), t.Is("-->", 2), t.Is("==>", 2):
		if t.Name == "-->" || t.Name == "==>" {
			pattern.Key.Arity = 2
		}
		if t, pattern.Form = t.Args[0], Rule; t.Is(",", 2) {
			t = t.Args[0]
		}
	case t.Is("end_of_file", 0), t.Is("begin_of_file", 0):
		pattern.Form = Edge
	}
	t = withoutModule(t)
	pattern.Key = program.Key{Name: t.Name, Arity: pattern.Key.Arity + len(t.Args)}
	if !t.Callable() {
		pattern.Key = program.Key{}
	}
	// A pattern for any directive changes no predicate by itself.
	return pattern, t.Callable() || pattern.Form == Command
}

func withoutModule(t *syntax.Term) *syntax.Term {
	for t.Is(":", 2) {
		t = t.Args[1]
	}
	return t
}

func isHook(key program.Key) bool {
	return (key.Name == "term_expansion" || key.Name == "goal_expansion") && (key.Arity == 2 || key.Arity == 4 || key.Arity == 6)
}

func (r *reader) findExpansions() {
	var finder *expansionFinder
	split := len(r.Items)
	for _, item := range r.Items[:split] {
		if item.Kind != Clause || !isHook(item.Key) {
			continue
		}
		if finder == nil {
			finder = newExpansionFinder(r.Items)
		}
		expansion := finder.describe(item)
		r.Expansions = append(r.Expansions, expansion)
		r.offset = item.Offset
		r.add(Item{Kind: Expands, Declaration: &Declaration{Expansion: expansion}})
		for _, goal := range expansion.commands {
			r.noteRunTime(goal, goal.Builtin())
		}
	}
	r.merge(split)
}

type expansionFinder struct {
	clauses map[program.Key][]*program.Clause
}

func newExpansionFinder(items []Item) *expansionFinder {
	f := &expansionFinder{map[program.Key][]*program.Clause{}}
	for _, item := range items {
		if item.Kind == Clause || item.Kind == GrammarRule {
			f.clauses[item.Key] = append(f.clauses[item.Key], item.Clause)
		} else if item.Kind == Declared && item.Traits&(Dynamic|Multifile|Generated) != 0 {
			// A nil clause stands for those that cannot be seen.
			f.clauses[item.Key] = append(f.clauses[item.Key], nil)
		}
	}
	return f
}

func (f *expansionFinder) describe(item Item) *Expansion {
	e := &Expansion{Hook: item.Key, Module: item.Module}
	e.Patterns, _ = f.patterns(item.Clause, 0, 0)
	e.Parts = implied.NewHook(item.Clause, e.OfGoals())
	for _, made := range e.Parts.Outputs {
		if pattern, ok := PatternOf(made); !ok || pattern.Form == Command {
			e.Opaque = true
		} else if pattern.Form != Edge {
			e.Defines = append(e.Defines, pattern.Key)
		}
	}
	e.Mentions, e.Rules = map[program.Key]bool{}, map[program.Key][]program.Key{}
	e.mention(item.Clause.Head.Args[item.Key.Arity/2])
	f.mentionedByGoals(item.Clause.Body, e, map[program.Key]bool{item.Key: true})
	e.Hash = digest.Sum(0).Key(e.Hook).Text(e.Module).Number(item.Clause.Hash)
	for _, pattern := range e.Patterns {
		e.Hash = e.Hash.Key(pattern.Key).Int(int(pattern.Form))
	}
	for head, called := range e.Rules {
		for _, key := range called {
			e.Hash += digest.Sum(0).Key(head).Key(key)
		}
	}
	for key, isHead := range e.Mentions {
		e.MakesHooks = e.MakesHooks || isHook(key) && !e.OfGoals()
		e.Hash += digest.Sum(0).Key(key).Bools(isHead)
	}
	return e
}

// patterns finds what an argument must match for a clause to succeed: from the head, from a
// unification in the body, or from the clauses of a predicate that the body hands it to.
func (f *expansionFinder) patterns(clause *program.Clause, argument, depth int) ([]Pattern, bool) {
	const maxDepth = 3
	if clause == nil || depth > maxDepth {
		return nil, false
	}
	input := clause.Head.Args[argument]
	if pattern, ok := PatternOf(input); ok {
		return []Pattern{pattern}, true
	}
	if input.Kind != syntax.Variable || clause.Body == nil {
		return nil, false
	}
	isInput := func(t *syntax.Term) bool { return t.Kind == syntax.Variable && t.Var == input.Var }
	for _, goal := range terms.Operands(withoutModule(clause.Body), ",") {
		position := slices.IndexFunc(goal.Args, isInput)
		if position >= 0 && (goal.Is("=", 2) || goal.Is("==", 2)) {
			if pattern, ok := PatternOf(goal.Args[1-position]); ok {
				return []Pattern{pattern}, true
			}
		} else if position >= 0 {
			if patterns := f.patternsOfAll(f.clauses[terms.Key(goal)], position, depth+1); patterns != nil {
				return patterns, true
			}
		}
	}
	return nil, false
}

func (f *expansionFinder) patternsOfAll(clauses []*program.Clause, argument, depth int) (all []Pattern) {
	const maxClauses = 200
	if len(clauses) > maxClauses/depth/depth {
		return nil
	}
	for _, clause := range clauses {
		patterns, ok := f.patterns(clause, argument, depth)
		if !ok {
			return nil
		}
		all = append(all, patterns...)
	}
	return all
}

// mentionedByGoals collects the terms that a body, and the file's predicates that it calls, hold as data.
func (f *expansionFinder) mentionedByGoals(body *syntax.Term, e *Expansion, visited map[program.Key]bool) {
	if body == nil {
		return
	}
	follow := func(key program.Key) {
		if visited[key] {
			return
		}
		visited[key] = true
		for _, clause := range f.clauses[key] {
			if clause != nil {
				for _, arg := range clause.Head.Args {
					e.mention(arg)
				}
				f.mentionedByGoals(clause.Body, e, visited)
			}
		}
	}
	terms.Goals(body, func(goal terms.Goal) {
		follow(terms.Key(goal.Term))
		if goal.Name == "findall" && len(goal.Args) > 2 && goal.Args[0].Callable() {
			e.Mentions[terms.Key(goal.Args[0])] = true
		}
		builtin := builtins.Lookup(goal.Name, len(goal.Args))
		for i, arg := range goal.Args {
			switch {
			case builtin == nil || builtin.Arguments[i].Meta == "":
				e.mention(arg)
			case builtin.Arguments[i].Meta == "0" || builtin.Arguments[i].Meta == "^":
				f.mentionedByGoals(arg, e, visited)
			default:
				extra := 2
				if meta := builtin.Arguments[i].Meta; meta != "//" {
					extra = int(meta[0] - '0')
				}
				follow(program.Key{Name: arg.Name, Arity: len(arg.Args) + extra})
				e.mention(arg)
			}
		}
	})
}

func (e *Expansion) mention(t *syntax.Term) {
	mentions := e.Mentions
	add := func(key program.Key) {
		if _, ok := mentions[key]; !ok {
			mentions[key] = false
		}
	}
	t.Walk(func(t *syntax.Term) bool {
		if t.Is("-->", 2) {
			t.Walk(func(t *syntax.Term) bool {
				add(program.Key{Name: t.Name, Arity: len(t.Args) + 2})
				return true
			})
		}
		pattern, ok := PatternOf(t)
		if t.Is(":-", 2) || t.Is(":-", 1) {
			terms.Goals(t.Args[len(t.Args)-1], func(goal terms.Goal) {
				if pattern.Form == Command {
					e.commands = append(e.commands, goal)
				}
				if goal.Callable() && builtins.Lookup(goal.Name, len(goal.Args)) == nil {
					head := pattern.Key
					if pattern.Form == Command {
						head = program.Key{}
					}
					e.Rules[head] = append(e.Rules[head], terms.Key(goal.Term))
				}
			})
		}
		if ok && pattern.Form == Rule {
			mentions[pattern.Key] = true
		} else if t.Callable() {
			add(terms.Key(t))
		}
		return true
	})
}
