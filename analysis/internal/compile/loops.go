package compile

import (
	"maps"
	"slices"
	"strconv"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A term that functor/3 makes is mostly filled by a loop over arg/3. If the loop visits every argument and
// leaves each one ground, the term is ground. This file finds such loops in the text.

// The most clauses of a loop, and paths through one of them.
const maxLoopClauses, maxLoopPaths = 8, 32

// loop is a predicate that, whenever it succeeds, has counted from one of its arguments to the end of a term.
type loop struct {
	// counter and limit are arguments. The limit is zero, the constant, if it counts down or until arg/3 fails.
	counter, limit symbol
	// step is 1 or -1, and offset is what is added to the counter to give the position.
	step, offset int
	// term is the argument that is visited, and parts has what arg/3 gives, for each call with which it goes on.
	term  int
	parts map[goalID][]*term
}

type goalID struct {
	clause uint64
	id     int32
}

// symbol is one more than the position of an argument, or zero.
type symbol int

const zero symbol = 0

// sum is a symbol plus a constant.
type sum struct {
	symbol
	plus int
}

// path is what one way through a clause does with integers.
type path struct {
	clause *program.Clause
	values map[int32]sum
	// bounds holds the most that one symbol is greater than another.
	bounds map[[2]symbol]int
	// visits and repeats hold its calls of arg/3 and of the predicate.
	visits, repeats []*goals.Goal
	// misses holds the positions that a term has been found not to have, each with the term.
	misses [][2]sum
	fails  bool
}

func (p path) clone() path {
	p.values, p.bounds = maps.Clone(p.values), maps.Clone(p.bounds)
	p.visits, p.repeats, p.misses = slices.Clip(p.visits), slices.Clip(p.repeats), slices.Clip(p.misses)
	return p
}

func (p path) value(t *syntax.Term) (value sum, known bool) {
	switch {
	case t.Kind == syntax.Variable:
		value, known = p.values[t.Var]
	case t.Kind == syntax.Integer:
		n, err := strconv.ParseInt(t.Name, 10, 16)
		value, known = sum{zero, int(n)}, err == nil
	case t.Is("+", 2) || t.Is("-", 2):
		left, isLeft := p.value(t.Args[0])
		right, isRight := p.value(t.Args[1])
		if t.Name == "-" {
			right.plus = -right.plus
		} else if left.symbol == zero {
			left, right = right, left
		}
		value, known = sum{left.symbol, left.plus + right.plus}, isLeft && isRight && right.symbol == zero
	}
	return value, known
}

// atMost notes that a is at most b plus slack.
func (p path) atMost(a, b sum, slack int) {
	pair, bound := [2]symbol{a.symbol, b.symbol}, b.plus+slack-a.plus
	if old, known := p.bounds[pair]; !known || bound < old {
		p.bounds[pair] = bound
	}
}

// equate notes that t has a value, which is how a new variable gets one.
func (p path) equate(t *syntax.Term, value sum) {
	if own, known := p.value(t); known && len(t.Args) == 0 {
		p.atMost(own, value, 0)
		p.atMost(value, own, 0)
	} else if t.Kind == syntax.Variable {
		p.values[t.Var] = value
	}
}

var opposites = map[string]string{"<": ">=", ">=": "<", ">": "=<", "=<": ">", `=\=`: "=:=", `\==`: "==", `\=`: "="}

// assume notes that a goal has succeeded, or has failed.
func (p *path) assume(g *goals.Goal, holds bool, own program.Key) {
	if g.Kind != goals.Call {
		return
	}
	name := g.Term.Name
	switch key := g.Key(); {
	case key == own && holds:
		p.repeats = append(p.repeats, g)
	case g.Is("arg", 3) && holds:
		p.visits = append(p.visits, g)
	case g.Is("arg", 3) && isFirstIn(p.clause, g.Args[2]):
		position, _ := p.value(g.Args[0])
		whole, _ := p.value(g.Args[1])
		p.misses = append(p.misses, [2]sum{position, whole})
	case g.Builtin != nil && g.Builtin.Fails || g.Is("fail", 0) || g.Is("throw", 1):
		p.fails = p.fails || holds
	case g.Builtin != nil && key.Arity == 2 && holds:
		p.compare(name, g.Args[0], g.Args[1])
	case g.Builtin != nil && key.Arity == 2:
		p.compare(opposites[name], g.Args[0], g.Args[1])
	}
}

func (p path) compare(name string, a, b *syntax.Term) {
	if name == ">" || name == ">=" {
		name, a, b = map[string]string{">": "<", ">=": "=<"}[name], b, a
	}
	left, isLeft := p.value(a)
	right, isRight := p.value(b)
	switch {
	case name == "<" && isLeft && isRight:
		p.atMost(left, right, -1)
	case name == "=<" && isLeft && isRight:
		p.atMost(left, right, 0)
	case name == "succ" && isLeft:
		p.equate(b, sum{left.symbol, left.plus + 1})
	case name == "succ" && isRight:
		p.equate(a, sum{right.symbol, right.plus - 1})
	case isRight && (name == "is" || name == "=:=" || (name == "=" || name == "==") && len(b.Args) == 0):
		p.equate(a, right)
	}
}

// follow extends each of the paths by each way through g.
func follow(paths []path, g *goals.Goal, own program.Key) []path {
	if g == nil || len(paths) > maxLoopPaths {
		return paths
	}
	switch g.Kind {
	case goals.And:
		for _, part := range g.Parts {
			paths = follow(paths, part, own)
		}
	case goals.Or, goals.If:
		others := make([]path, len(paths))
		for i := range paths {
			if others[i] = paths[i].clone(); g.Kind == goals.If {
				others[i].assume(g.Parts[0], false, own)
			}
		}
		if paths = follow(paths, g.Parts[0], own); g.Kind == goals.Or {
			return append(paths, follow(others, g.Parts[1], own)...)
		}
		if paths = follow(paths, g.Parts[1], own); len(g.Parts) > 2 {
			paths = append(paths, follow(others, g.Parts[2], own)...)
		}
	default:
		for i := range paths {
			paths[i].assume(g, true, own)
		}
	}
	return paths
}

// textScope resolves names without a question: a loop rests only on built-ins that no program redefines.
type textScope struct{}

func (textScope) Resolve(_ program.ModuleID, key program.Key) goals.Callee {
	return goals.Callee{Builtin: builtins.Lookup(key.Name, key.Arity)}
}

func (textScope) Qualifier(program.ModuleID, *syntax.Term) program.ModuleID { return unknownModule }

// pathsOf lists the ways through a predicate, and nil if there are too many.
func pathsOf(p *program.Predicate) (all []path) {
	// passed holds what is known because the tests before the earlier clauses' cuts have failed.
	passed := path{bounds: map[[2]symbol]int{}}
	for _, clause := range p.Clauses {
		start := path{clause: clause, values: map[int32]sum{}, bounds: maps.Clone(passed.bounds), misses: slices.Clip(passed.misses)}
		for i, arg := range clause.Head.Args {
			start.equate(arg, sum{symbol: symbol(i + 1)})
		}
		var body *goals.Goal
		if clause.Body != nil {
			body = goals.Read(textScope{}, clause.Body, p.Module, nil, 0)
		}
		if body != nil && body.Kind == goals.And && body.Parts[1].Kind == goals.Cut && len(start.values) == p.Arity {
			passed = start.clone()
			passed.assume(body.Parts[0], false, p.Key)
		}
		if all = append(all, follow([]path{start}, body, p.Key)...); len(all) > maxLoopPaths || clause.Conditional {
			return nil
		}
	}
	return slices.DeleteFunc(all, func(p path) bool { return p.fails })
}

// loopsOf finds the loops that a predicate is, one for each term that it visits.
func loopsOf(p *program.Predicate) (loops []loop) {
	if len(p.Clauses) > maxLoopClauses || p.Arity > lastTarget || p.Dynamic || p.Multifile || p.Generated || p.Rewritten || p.Tabled {
		return nil
	}
	paths := pathsOf(p)
	first := slices.IndexFunc(paths, func(p path) bool { return len(p.visits) > 0 && len(p.repeats) > 0 })
	if first < 0 {
		return nil
	}
	for _, visit := range paths[first].visits {
		position, _ := paths[first].value(visit.Args[0])
		whole, _ := paths[first].value(visit.Args[1])
		if position.symbol == zero || whole.symbol == zero {
			continue
		}
		next, _ := paths[first].value(paths[first].repeats[0].Args[position.symbol-1])
		for limit := range symbol(p.Arity + 1) {
			l := loop{position.symbol, limit, next.plus, position.plus, int(whole.symbol - 1), map[goalID][]*term{}}
			if (l.step == 1 || l.step == -1 && limit == zero && l.offset == 0) && !slices.ContainsFunc(paths, l.isLeftBy) {
				loops = append(loops, l)
				break
			}
		}
	}
	return loops
}

// isLeftBy reports whether a path neither takes the loop's next step, nor is past its end. It notes the steps.
func (l loop) isLeftBy(p path) bool {
	is := func(t *syntax.Term, want sum) bool {
		value, known := p.value(t)
		return known && value == want && len(t.Args) == 0
	}
	visits := func(g *goals.Goal) bool {
		return is(g.Args[0], sum{l.counter, l.offset}) && is(g.Args[1], sum{symbol: symbol(l.term + 1)})
	}
	for _, repeat := range p.repeats {
		if i := slices.IndexFunc(p.visits, visits); i >= 0 && is(repeat.Args[l.counter-1], sum{l.counter, l.step}) &&
			is(repeat.Args[l.term], sum{symbol: symbol(l.term + 1)}) && (l.limit == zero || is(repeat.Args[l.limit-1], sum{symbol: l.limit})) {
			id := goalID{p.clause.Hash, repeat.Term.ID}
			l.parts[id] = append(l.parts[id], convert(p.visits[i].Args[2], 0))
			return false
		}
	}
	switch {
	case l.step < 0:
		bound, known := p.bounds[[2]symbol{l.counter, zero}]
		return !known || bound > 0
	case l.limit != zero:
		bound, known := p.bounds[[2]symbol{l.limit, l.counter}]
		return !known || bound >= l.offset
	}
	return !slices.Contains(p.misses, [2]sum{{l.counter, l.offset}, {symbol: symbol(l.term + 1)}})
}

// isFirstIn reports whether t is the first occurrence of a variable.
func isFirstIn(clause *program.Clause, t *syntax.Term) bool {
	var first *syntax.Term
	compound(":-", clause.Head, clause.Body).Walk(func(part *syntax.Term) bool {
		if first == nil && syntax.SameVariable(part, t) {
			first = part
		}
		return first == nil
	})
	return first == t
}
