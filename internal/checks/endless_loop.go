package checks

import (
	"slices"
	"strings"

	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/diagnostic"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A loop is endless if nothing that its end depends on changes from one round to the next. A generator has no end
// on purpose, and is told by having nothing after the loop that could fail.
var endlessLoop = check{
	code: "endless-loop", severity: diagnostic.Warning,
	explanation: "A predicate with no table calls itself before it has made progress, or `repeat` has nothing to end it or to cut it.",
	wrong:       "link(a, b).\npath(X, Y) :- link(X, Y).\npath(X, Z) :- path(X, Y), link(Y, Z).",
	right:       "link(a, b).\npath(X, Y) :- link(X, Y).\npath(X, Z) :- link(X, Y), path(Y, Z).",
	goal: func(w *callWalker, s site) {
		if s.goal.Is("repeat", 0) {
			w.checkRepeat(s)
		} else if s.goal.Predicate != nil && s.goal.Extra == 0 && s.clause.Head != nil && isClosed(w.predicate) && !w.predicate.Tabled {
			w.checkRecursion(s)
		}
	},
}

// isInert reports whether a goal does the same whenever it runs, and changes nothing that another could read.
func isInert(g *goals.Goal) bool {
	return g.Kind == goals.Cut || g.Builtin != nil && g.Builtin.Library == "" && (isTest(g) && g.Builtin.Protected || g.Is("is", 2) || g.Is("=", 2) ||
		g.Builtin.Prints() || g.Is("format", 1) || g.Is("format", 2) || g.Is("nl", 0) || g.Is("true", 0)) && !mentionsChance(g.Term)
}

// isInertButFor reports whether a body is inert, apart from its calls of one predicate.
func isInertButFor(own *program.Predicate, body *goals.Goal) bool {
	for g := range body.All() {
		if !g.IsControl() && g.Predicate != own && !isInert(g) {
			return false
		}
	}
	return true
}

// readsState reports whether a goal only looks up facts or a global variable, which nothing changes meanwhile.
func readsState(file *program.File, g *goals.Goal) bool {
	reads := g.Builtin.Does(builtins.ReadsGlobal) || g.Predicate != nil && g.Library == "" && !g.Predicate.Multifile && !g.Predicate.Generated &&
		!slices.ContainsFunc(g.Predicate.Clauses, func(c *program.Clause) bool { return c.Body != nil })
	return reads && !strings.Contains(file.Text, "thread") && !strings.Contains(file.Text, "alarm")
}

func mentionsChance(t *syntax.Term) bool {
	return slices.ContainsFunc([]string{"random", "random_float", "cputime", "realtime"}, func(name string) bool { return mentions(t, name) })
}

func (w *callWalker) checkRepeat(s site) {
	after := surround(s.goal, nil).after
	// A bare spin that another goal runs is there to try out a time limit.
	if len(after) == 0 || after[0].Is("fail", 0) && enclosing(s.goal.Parent, func(g *goals.Goal) bool { return !g.IsControl() }) != nil {
		return
	}
	// A test gives the same in each round unless a goal that is not inert has a hand in its variables.
	var changing abstract.Set
	acts := false
	for _, g := range after {
		if g.Kind == goals.If && len(g.Parts) == 3 && isInert(g.Parts[0]) && (g.Parts[1].Is("fail", 0) || g.Parts[2].Is("fail", 0)) {
			g = g.Parts[0]
		}
		variables := variablesOf(g.Written)
		depends := !variables.Intersect(changing).Empty()
		if isTest(g) && isInert(g) && !depends || g.Is("fail", 0) && !acts {
			f := s.finding(diagnostic.Warning, "This loop never ends once "+s.atGoal(g).excerpt()+" fails: nothing that it depends on changes from one round to the next. "+
				"A variable cannot be assigned: use recursion, or read what is tested inside the loop.")
			f.relate(s.atGoal(g), "this has the same outcome in every round")
			w.report(f)
			return
		}
		if mentions(g.Written, "!") || g.Builtin != nil && g.Builtin.Fails {
			break
		}
		inert := isInert(g) || readsState(s.file, g) && !slices.ContainsFunc(after, func(other *goals.Goal) bool { return !isInert(other) && !readsState(s.file, other) })
		if acts = acts || !inert; depends || !inert && !g.Builtin.Does(builtins.WritesGlobal|builtins.AddsClauses) {
			changing = changing.Union(variables)
		}
	}
	if enclosing(s.goal, func(g *goals.Goal) bool {
		return roles(g)&(builtins.Once|builtins.Negated) != 0 || g.Parent != nil && g.Parent.Kind == goals.If && g == g.Parent.Parts[0]
	}) != nil {
		return
	}
	for g := range exposedGoals(after...) {
		if g.Kind == goals.Cut {
			return
		}
	}
	// A call of the program's own may be the test if it gets no new variable, and does nothing else.
	last := after[len(after)-1]
	mayTest := w.onlyTests(last.Predicate) && len(last.Args) > 0 && variablesOf(last.Args...).Within(variablesOf(exposedTerms(after[:len(after)-1]...)...))
	if len(after) > 1 && (mayTest || isTest(last) || last.Is("=", 2) && !allVariables(last.Args) || isNegation(last)) {
		f := s.finding(pick(mayTest, diagnostic.Information, diagnostic.Warning), "Nothing cuts this repeat, so any later failure starts the loop again. Put a cut after "+s.atGoal(last).excerpt()+".")
		f.relate(s.atGoal(last), "the loop is to end here")
		if last.Parent == w.tree && !last.Written.Has(syntax.Parenthesised|syntax.MadeUp) && s.clause.Source.End == last.Written.End+1 {
			f.offer("Put a cut after it", insertion(last.Written.End, ", !"))
		}
		w.report(f)
	}
}

func (w *callWalker) onlyTests(p *program.Predicate) bool {
	return p != nil && len(p.Clauses) > 0 && !slices.ContainsFunc(p.Clauses[:min(len(p.Clauses), maxRoutes)], func(clause *program.Clause) bool {
		return !isInertButFor(p, goals.Tree(w.names, clause, p.Module))
	})
}

// maxCycle bounds the predicates in a cycle of left recursion.
const maxCycle = 3

func (w *callWalker) checkRecursion(s site) {
	g, head := s.goal, s.clause.Head
	recursive := w.isRecursive(g)
	if !recursive && (g != firstGoal(w.tree) || !w.leadsBack(s.clause, g, w.predicate, maxCycle)) ||
		enclosing(g.Parent, func(g *goals.Goal) bool { return !g.IsControl() }) != nil {
		return
	}
	around := surround(g, nil)
	if !recursive {
		w.reportRecursion(s, "through "+indicator(g.Key())+", ", true)
		return
	}
	if w.alwaysRecurses(s, around) {
		w.report(s.finding(diagnostic.Warning, "Every call takes this clause and gets to this goal, so the recursion never stops. Put the clause that ends it first, and give this one a condition."))
		return
	}
	if slices.ContainsFunc(around.before, func(b *goals.Goal) bool {
		return !isInert(b) || b.Is("=", 2) || b.Is("is", 2) && !variablesOf(b.Args[0]).Intersect(variablesOf(g.Args...)).Empty()
	}) || around.inBranch && len(around.before) == 0 && enclosing(g, func(g *goals.Goal) bool { return g.Kind == goals.If }) != nil {
		return
	}
	var earlier []*syntax.Term
	for _, b := range around.before {
		earlier = append(earlier, b.Written)
	}
	for outer := g.Parent; outer != nil; outer = outer.Parent {
		if outer.Kind == goals.If {
			if earlier = append(earlier, outer.Parts[0].Written); !isInert(outer.Parts[0]) {
				return
			}
		}
	}
	inHead, tested := variablesOf(head), variablesOf(earlier...)
	identical, swapped := true, false
	var parts []int
	for i, argument := range g.Args {
		if sameTerm(argument, head.Args[i]) {
			continue
		}
		identical = false
		switch v := int(argument.Var); {
		case !isVariable(argument) || tested.Has(v) || !variablesOf(head.Args[i]).Intersect(tested).Empty():
			return
		case inHead.Has(v) && allVariables(head.Args):
			swapped = true
		case inHead.Has(v):
			parts = append(parts, v)
		}
	}
	answered, cut, acts := w.earlierClauses(s)
	mayFail := slices.ContainsFunc(around.after, func(g *goals.Goal) bool {
		return !g.Is("is", 2) && (!g.Is("=", 2) || g.Term.Has(syntax.MadeUp)) && g.Kind != goals.Cut
	})
	switch {
	case cut && !identical, acts && identical, answered && !mayFail && !swapped && earlier == nil && (!identical || len(g.Args) == 0):
	case parts == nil:
		w.reportRecursion(s, "", len(around.after) > 0 && earlier == nil && !identical || swapped)
	case w.predicate.Grammar && sameTerm(g.Args[len(g.Args)-2], head.Args[len(g.Args)-2]):
		// The rule makes progress if it is given the term to write out, and none if it is to parse one.
		w.watchIn(s, atGoal(func(q *inquiry, p point, s site) {
			if input := p.step().Arguments; len(input) > 2 && !isUnbound(p.state(), input[len(input)-2]) &&
				!slices.ContainsFunc(parts, func(v int) bool { return !p.state().Unbound(v) }) {
				f := recursionFinding(s, "", true)
				q.relateEntry(&f, p.visit)
				q.report(f)
			}
		}))
	}
}

// alwaysRecurses reports whether the first clause matches any call, and only computes new numbers before it calls itself.
func (w *callWalker) alwaysRecurses(s site, around surroundings) bool {
	head := s.clause.Head
	seen := variablesOf(head)
	if s.clause != w.predicate.Clauses[0] || around.inBranch || !matchAnything(head.Args) ||
		!slices.ContainsFunc(around.before, func(g *goals.Goal) bool { return g.Is("is", 2) }) {
		return false
	}
	return !slices.ContainsFunc(around.before, func(g *goals.Goal) bool {
		return !isInert(g) || isTest(g) || g.Is("=", 2) || g.Is("is", 2) && (!isVariable(g.Args[0]) || seen.Has(int(g.Args[0].Var)))
	})
}

// earlierClauses tells whether a clause before the current one may answer its goal, whether one has a cut, and
// whether one may do something else when it is tried again, as one that reads input does.
func (w *callWalker) earlierClauses(s site) (answered, cut, acts bool) {
	for _, clause := range w.predicate.Clauses[:min(len(w.predicate.Clauses), maxCommitting)] {
		if clause == s.clause {
			break
		}
		if slices.EqualFunc(clause.Head.Args, s.goal.Args, func(a, b *syntax.Term) bool { return isVariable(a) || isVariable(b) || sameFunctor(a, b) }) {
			answered, cut = true, cut || clause.Body != nil && mentions(clause.Body, "!")
			for g := range goals.Tree(w.names, clause, w.predicate.Module).All() {
				acts = acts || !g.IsControl() && !isInert(g) && !w.isRecursive(g) && !(isTable(g) && isClosed(g.Predicate))
			}
		}
	}
	return answered, cut, acts
}

func firstGoal(g *goals.Goal) *goals.Goal {
	for g != nil && g.Kind == goals.And {
		g = g.Parts[0]
	}
	return g
}

// leadsBack reports whether the first goal of a clause only hands variables on, and so gets to the first goal of the
// current clause again.
func (w *callWalker) leadsBack(clause *program.Clause, first *goals.Goal, p *program.Predicate, depth int) bool {
	callee := first.Predicate
	if !isClosed(callee) || callee.Tabled || first.Library != "" || !allVariables(clause.Head.Args) || !allVariables(first.Args) || len(first.Args) == 0 && len(p.Clauses) > 1 {
		return false
	}
	for _, next := range callee.Clauses[:min(len(callee.Clauses), maxRoutes)] {
		if next == w.clause.clause {
			return true
		}
		if next.Body == nil {
			continue
		}
		if mentions(next.Body, "!") {
			return false
		}
		if depth > 1 && callee != p && allVariables(next.Head.Args) {
			leading := next.Body
			for leading.Is(",", 2) {
				leading = leading.Args[0]
			}
			if g := goals.TreeOf(w.names, leading, "0", callee.Module, len(next.Variables)); g.Predicate != nil && g.Predicate != callee && w.leadsBack(next, g, callee, depth-1) {
				return true
			}
		}
	}
	return false
}

func (w *callWalker) reportRecursion(s site, through string, left bool) {
	if s.file.Dialect == "xsb" {
		return // it may table every predicate by itself
	}
	f := recursionFinding(s, through, left)
	if other := s.goal.Predicate; through != "" && other.Path == w.predicate.Path && other.Span.Start < w.predicate.Span.Start {
		f.cause = place{other.Path, other.Span}
	} else if through != "" {
		f.cause = place{w.predicate.Path, w.predicate.Span}
	}
	w.report(f)
}

func recursionFinding(s site, through string, left bool) finding {
	if !left {
		return s.finding(diagnostic.Warning, "This call is no nearer to an end than the one that it is in, so the recursion never stops. Pass on the value that has changed.")
	}
	return s.finding(diagnostic.Warning, capital(through+"the clause calls its own predicate before it has done anything else, so it loops once it is reached. "+
		"Put a goal that makes progress first, or table the predicate."))
}
