package outline

import (
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/digest"
	"prolog-shlsp/workspace/internal/terms"
)

// runner follows a directive into the file's own rules, far enough to see the names that it computes for op/3, for
// a load or for a search path. It is no Prolog: it passes each goal once, in every branch, and takes what it cannot
// follow to succeed. It only knows the values that a goal is given, and never unifies two unknown ones.
type runner struct {
	*Outline
	text      string
	sentences []syntax.Span
	// byName is nil until a directive calls a predicate that the file may define.
	byName  map[string][]syntax.Span
	rules   map[string][]rule
	effects *bool
	// fuel is spent on each term that is looked at, which keeps the work linear in the file.
	fuel int
	// start is where the directive begins, and answers holds the calls that it has made.
	start   int32
	answers map[digest.Sum][]*syntax.Term
}

type rule struct {
	head, body *syntax.Term
	start      int32
}

// row is one way in which the variables of a clause may be bound.
type row struct {
	values map[int32]*syntax.Term
	// branch is set if it only arises on some condition.
	branch bool
}

// context is how a body comes to run.
type context struct {
	module string
	depth  int
	branch bool
	// late is set in a rule that only runs once the file has been read.
	late bool
}

const (
	spareFuel    = 20_000
	maxRows      = 512
	maxCallDepth = 200
)

// run passes through a body, and returns the rows at its end.
func (r *runner) run(body *syntax.Term, first row, in context) []row {
	rows := []row{first}
	terms.Goals(body, func(goal terms.Goal) {
		if goal.Module == "" {
			goal.Module = in.module
		}
		var next []row
		for _, before := range rows {
			instance := goal
			instance.Term, instance.Branch = r.instance(goal.Term, before), goal.Branch || in.branch || before.branch
			count := len(next)
			for _, answer := range r.solve(instance, in) {
				if after, ok := r.match(goal.Term, answer, before); ok && len(next) < maxRows {
					after.branch = after.branch || goal.Branch
					next = append(next, after)
				}
			}
			if len(next) == count {
				next = append(next, before)
			}
		}
		rows = next
	})
	return rows
}

// solve records what a goal does, and returns its answers where they are known.
func (r *runner) solve(goal terms.Goal, in context) []*syntax.Term {
	if goal.Module, goal.Term = terms.Unqualify(goal.Module, goal.Term); !goal.Callable() || r.effect(goal, in) {
		return nil
	}
	if closure, lists, ok := applied(goal.Term); ok {
		for _, args := range lists {
			module, bare := terms.Unqualify(goal.Module, closure)
			if r.fuel--; bare.Callable() && r.fuel > 0 {
				r.solve(terms.Goal{Term: terms.Make(bare, bare.Name, slices.Concat(bare.Args, args)...), Module: module, Branch: goal.Branch}, in)
			}
		}
		return nil
	}
	if answers, ok := computed(goal.Term); ok {
		return answers
	}
	count := len(r.Steps)
	answers := r.call(goal, in)
	if in.depth == 0 && !slices.ContainsFunc(r.Steps[count:], func(step Step) bool { return step.Kind == Load }) {
		r.mayLoad(goal)
	}
	return answers
}

// applied reads maplist/2 and call/N as a closure with the arguments of each of its calls.
func applied(goal *syntax.Term) (closure *syntax.Term, calls [][]*syntax.Term, ok bool) {
	switch {
	case goal.Is("maplist", 2):
		elements, _ := terms.List(goal.Args[1])
		return goal.Args[0], slices.Collect(slices.Chunk(elements, 1)), true
	case goal.Name == "call" && len(goal.Args) > 1:
		return goal.Args[0], [][]*syntax.Term{goal.Args[1:]}, true
	}
	return nil, nil, false
}

// call follows a goal into the clauses that the file has for it.
func (r *runner) call(goal terms.Goal, in context) (answers []*syntax.Term) {
	rules := r.rulesOf(terms.Key(goal.Term))
	if len(rules) == 0 || in.depth >= maxCallDepth || r.fuel <= 0 {
		return nil
	}
	hash := digest.Sum(0).Term(goal.Term)
	if known, ok := r.answers[hash]; ok {
		return known
	}
	if r.answers == nil {
		r.answers = map[digest.Sum][]*syntax.Term{}
	}
	r.answers[hash] = nil
	for _, rule := range rules {
		entered, ok := r.match(rule.head, goal.Term, row{})
		if !ok {
			continue
		}
		rows := []row{entered}
		if rule.body != nil {
			// A rule further down can only be called once the file is loaded.
			rows = r.run(rule.body, entered, context{"", in.depth + 1, goal.Branch || len(answers) > 0, in.late || rule.start > r.start})
		}
		for _, after := range rows[:min(len(rows), maxRows-len(answers))] {
			answers = append(answers, r.instance(rule.head, after))
		}
	}
	r.answers[hash] = answers
	return answers
}

// instance puts in the values of a term's variables. It gives up when the fuel has run out.
func (r *runner) instance(t *syntax.Term, in row) *syntax.Term {
	switch {
	case len(in.values) == 0 || r.fuel <= 0:
		return t
	case t.Kind == syntax.Variable && in.values[t.Var] != nil:
		in.values[t.Var].Walk(func(*syntax.Term) bool { r.fuel--; return r.fuel > 0 })
		return in.values[t.Var]
	case len(t.Args) == 0:
		return t
	}
	r.fuel--
	filled := *t
	filled.Args = make([]*syntax.Term, len(t.Args))
	for i, arg := range t.Args {
		filled.Args[i] = r.instance(arg, in)
	}
	return &filled
}

// match binds the free variables of pattern to the parts of value. A variable of value is unknown, and fits anything.
func (r *runner) match(pattern, value *syntax.Term, before row) (after row, ok bool) {
	r.fuel -= len(before.values)
	after = row{maps.Clone(before.values), before.branch}
	var fits func(pattern, value *syntax.Term) bool
	fits = func(pattern, value *syntax.Term) bool {
		switch r.fuel--; {
		case r.fuel <= 0:
			return false
		case value.Kind == syntax.Variable:
			return true
		case pattern.Kind == syntax.Variable:
			if after.values == nil {
				after.values = map[int32]*syntax.Term{}
			}
			if after.values[pattern.Var] == nil {
				after.values[pattern.Var] = value
			}
			return true
		}
		return pattern.Name == value.Name && slices.EqualFunc(pattern.Args, value.Args, fits)
	}
	ok = fits(pattern, value)
	return after, ok
}

// rulesOf reads the file's clauses for a predicate. Most files have no rule that matters, and are spared that.
func (r *runner) rulesOf(key program.Key) []rule {
	rules, ok := r.rules[key.Name]
	if spans := r.clausesNamed(key.Name); !ok && len(spans) > 0 && r.mayMatter() {
		for _, span := range spans[:min(len(spans), maxRows)] {
			if clause := parse(r.text[span.Start:span.End]); clause != nil && clause.Is(":-", 2) {
				rules = append(rules, rule{clause.Args[0], clause.Args[1], span.Start})
			} else if clause != nil {
				rules = append(rules, rule{clause, nil, span.Start})
			}
		}
		r.rules[key.Name] = rules
	}
	r.fuel -= len(rules)
	if r.fuel <= 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(rules), func(rule rule) bool { return terms.Key(rule.head) != key })
}

func (r *runner) clausesNamed(name string) []syntax.Span {
	if r.byName == nil {
		r.byName, r.rules = map[string][]syntax.Span{}, map[string][]rule{}
		for _, span := range r.sentences {
			if head := headName(r.text[span.Start:span.End]); head != "" {
				r.byName[head] = append(r.byName[head], span)
			}
		}
	}
	return r.byName[name]
}

// mayMatter reports whether a sentence that is more than a plain load or declaration has a goal with an effect.
func (r *runner) mayMatter() bool {
	if r.effects == nil {
		found := slices.ContainsFunc(r.sentences, func(span syntax.Span) bool {
			sentence := r.text[span.Start:span.End]
			rest := strings.TrimLeft(sentence, ":?- \t\r\n")
			first := headName(rest)
			if len(rest) < len(sentence) && (first == "module" || first == "op" || slices.Contains(loadingNames, first)) {
				return false
			}
			return hasWord(sentence, "op") || slices.ContainsFunc(effectNames, func(name string) bool { return strings.Contains(sentence, name) })
		})
		r.effects = &found
	}
	return *r.effects
}

var effectNames = slices.Concat(loadingNames, searchPathNames, []string{"style_check"})

// headName returns the unquoted atom that a sentence starts with, or "".
func headName(sentence string) string {
	end := 0
	for end < len(sentence) && isAlphanumeric(sentence[end]) {
		end++
	}
	return sentence[:end]
}

// hasWord reports whether text has a compound of that name.
func hasWord(text, name string) bool {
	for range argumentsOf(text, name) {
		return true
	}
	return false
}
