package goals

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// Use is how a predicate runs one of its arguments.
type Use struct {
	// Specifier is as in a meta_predicate declaration, and "" if no clause runs the argument.
	Specifier string
	// Doubtful is set if the argument may also serve as data, or be run in another way.
	Doubtful bool
}

// Uses infers how the predicates of one module run their arguments, since most programs declare none.
// It depends on that module's clauses alone, and keeps its work on those that stay from one version of
// the module to the next. The zero value is ready, and safe for concurrent use.
type Uses struct {
	mu     sync.Mutex
	module *program.Module
	flows  map[program.Key]*flows
	known  map[argument]Use
}

type argument struct {
	key      program.Key
	position int
}

// flows tells what a predicate's own clauses do with each argument, and where they hand it on.
type flows struct {
	hash   uint64
	own    []Use
	passed [][]argument
}

// Of returns the use of an argument of a predicate of module.
func (u *Uses) Of(module *program.Module, key program.Key, position int) Use {
	if module == nil || module.ByKey[key] == nil {
		return Use{}
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.module != module {
		if u.module == nil || !callsReadAlike(u.module, module) {
			u.flows = map[program.Key]*flows{}
		}
		u.module, u.known = module, map[argument]Use{}
	}
	start := argument{ownKey(key), position}
	if _, known := u.known[start]; !known {
		u.infer(start)
	}
	return u.known[start]
}

// callsReadAlike reports whether two versions of a module have the same predicates, with the same meta_predicate declarations.
func callsReadAlike(a, b *program.Module) bool {
	keptIn := func(from, to *program.Module) bool {
		return !slices.ContainsFunc(from.Predicates, func(p *program.Predicate) bool {
			return p.Meta != nil && (to.ByKey[p.Key] == nil || !slices.Equal(p.Meta, to.ByKey[p.Key].Meta))
		})
	}
	return a.Scope == b.Scope && keptIn(a, b) && keptIn(b, a)
}

// infer settles an argument, and all those that it is handed to.
func (u *Uses) infer(start argument) {
	givers := map[argument][]argument{}
	u.known[start] = u.flowsOf(start.key).own[start.position]
	found := []argument{start}
	for i := 0; i < len(found); i++ {
		for _, next := range u.flowsOf(found[i].key).passed[found[i].position] {
			givers[next] = append(givers[next], found[i])
			if _, known := u.known[next]; !known {
				u.known[next], found = u.flowsOf(next.key).own[next.position], append(found, next)
			}
		}
	}
	handBack := func() {
		for pending := slices.Collect(maps.Keys(givers)); len(pending) > 0; pending = pending[1:] {
			for _, giver := range givers[pending[0]] {
				use := u.known[giver]
				if use.merge(u.known[pending[0]]); use != u.known[giver] {
					u.known[giver], pending = use, append(pending, giver)
				}
			}
		}
	}
	handBack()
	for _, at := range found {
		if u.known[at].Specifier == "" {
			u.known[at] = Use{Doubtful: true}
		}
	}
	handBack()
}

func (u *Use) merge(other Use) {
	u.Doubtful = u.Doubtful || other.Doubtful || u.Specifier != other.Specifier && u.Specifier != "" && other.Specifier != ""
	u.Specifier = max(u.Specifier, other.Specifier)
}

func (u *Uses) flowsOf(key program.Key) *flows {
	p := u.module.ByKey[key]
	if f := u.flows[key]; f != nil && f.hash == p.Hash {
		return f
	}
	f := &flows{hash: p.Hash, own: make([]Use, key.Arity), passed: make([][]argument, key.Arity)}
	for i := range f.own {
		f.own[i].Doubtful = p.Dynamic || p.Multifile
		if specifier := (Callee{Predicate: p}).Specifier(i); p.Meta != nil {
			if _, isGoal := ExtraArguments(specifier); isGoal {
				f.own[i].Specifier = specifier
			}
		}
	}
	for _, clause := range p.Clauses {
		f.add(u.module, clause)
	}
	u.flows[ownKey(key)] = f
	return f
}

func (f *flows) add(module *program.Module, clause *program.Clause) {
	positions := map[int32]int{}
	for i, arg := range clause.Head.Args {
		if arg = arg.Unqualified(); arg.Kind != syntax.Variable {
			f.own[i].Doubtful = true
		} else if clause.Body != nil {
			positions[arg.Var] = i
		}
	}
	if len(positions) == 0 {
		return
	}
	// unexplained counts the occurrences of each variable that are neither run nor handed on.
	unexplained := make([]int, len(clause.Variables))
	for _, part := range []*syntax.Term{clause.Head, clause.Body} {
		part.Walk(func(t *syntax.Term) bool {
			if t.Kind == syntax.Variable {
				unexplained[t.Var]++
			}
			return true
		})
	}
	parameter := func(t *syntax.Term) (position int, found bool) {
		if position, found = positions[t.Var]; t.Kind != syntax.Variable || !found {
			return 0, false
		}
		unexplained[t.Var]--
		return position, true
	}
	for g := range Tree(moduleNames{module}, clause, module.ID).All() {
		if g.Kind == Variable && !isElsewhere(g) {
			if position, found := parameter(g.Term); found {
				f.own[position].merge(Use{Specifier: specifierOf(g)})
			}
		} else if g.Predicate != nil {
			for i, arg := range g.Args {
				if _, declared := ExtraArguments(g.Specifier(i)); declared {
					continue
				}
				if position, found := parameter(arg.Unqualified()); found && (!arg.Is(":", 2) || arg.Args[0].Kind == syntax.Variable) {
					f.passed[position] = append(f.passed[position], argument{ownKey(g.Key()), i})
				}
			}
		}
	}
	for v, position := range positions {
		f.own[position].Doubtful = f.own[position].Doubtful || unexplained[v] > 1
	}
}

// isElsewhere reports whether a goal runs under the name of another module.
func isElsewhere(g *Goal) bool {
	for g != nil && g.Kind != Qualified {
		g = g.Parent
	}
	return g != nil && g.Args[0].Kind == syntax.Atom
}

func specifierOf(variable *Goal) string {
	if holder := variable.Parent; holder != nil && holder.Kind == Call && holder.Specifier(variable.Position) == "//" {
		return "//"
	}
	return strconv.Itoa(min(len(variable.Args)+variable.Extra, 9))
}

// ownKey copies a name out of the source text, which would otherwise outlive the next edit.
func ownKey(key program.Key) program.Key {
	return program.Key{Name: strings.Clone(key.Name), Arity: key.Arity}
}

// moduleNames knows one module's predicates and the catalogue.
type moduleNames struct{ module *program.Module }

func (n moduleNames) Resolve(_ program.ModuleID, key program.Key) Callee {
	own, builtin := n.module.ByKey[key], builtins.Lookup(key.Name, key.Arity)
	if own == nil || builtin != nil && builtin.Protected {
		return Callee{Builtin: builtin}
	}
	return Callee{Predicate: own}
}

func (n moduleNames) Qualified(_ program.ModuleID, name string) program.ModuleID {
	if name != n.module.Name {
		return ""
	}
	return n.module.ID
}

func (moduleNames) Use(*program.Predicate, int) Use { return Use{} }
