package compile

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// Linker owns the procedures of a program. Update and Invalidate need it to themselves; the other
// methods are safe for concurrent use.
type Linker struct {
	program program.Program
	// keepsHeads is set if a clause's exit must describe all of its head's variables.
	keepsHeads bool
	// portable is set if some file is not for SWI-Prolog, so that the types of built-ins must hold elsewhere too.
	portable bool

	scopes sync.Map // program.ModuleID → *scope
	// layoutHash changes with the set of modules and with the names that any of them sees.
	layoutHash uint64

	proceduresMu sync.RWMutex
	predicates   map[program.PredicateID]*Procedure
	derived      map[string]*Procedure
	dispatches   map[dispatch]*Procedure

	graphMu sync.Mutex
	readers map[Cell][]*Procedure
	clock   uint64

	pools pools
	size  atomic.Int64
	// Copies counts the goals that are compiled again for a closure.
	Copies Budget
}

// NewLinker returns a linker with no program yet.
func NewLinker(keepsHeads bool) *Linker {
	return &Linker{
		keepsHeads: keepsHeads,
		Copies:     Budget{Base: 16_000, PerClause: 8},
		predicates: map[program.PredicateID]*Procedure{},
		derived:    map[string]*Procedure{},
		dispatches: map[dispatch]*Procedure{},
		readers:    map[Cell][]*Procedure{},
	}
}

// Size counts the things that the linker keeps, in use or not.
func (l *Linker) Size() int { return int(l.size.Load()) + l.pools.size() }

// Clock is at least the Stamp of every procedure; a later change gives a greater Stamp.
func (l *Linker) Clock() uint64 { return l.clock }

// Predicate returns the procedure for a predicate that is given no closure.
func (l *Linker) Predicate(id program.PredicateID) *Procedure {
	return intern(l, l.predicates, id, func() *Procedure {
		id = ownID(id)
		name := appendName(appendName(nil, string(id.Module)), id.Name)
		return &Procedure{Kind: l.kindOf(id.Module), Predicate: id, Arity: id.Arity, name: string(name) + strconv.Itoa(id.Arity)}
	})
}

// specialised returns the procedure for a predicate with closures, which has a nil for each other argument.
func (l *Linker) specialised(id program.PredicateID, closures []*closure) *Procedure {
	base := l.Predicate(id)
	if closures == nil {
		return base
	}
	name := []byte(base.name)
	for _, c := range closures {
		if name = append(name, ','); c != nil {
			name = appendName(name, c.key)
		}
	}
	var created *Procedure
	goals := 0
	p := intern(l, l.derived, string(name), func() *Procedure {
		goals = writtenGoals(l.definition(id))
		created = &Procedure{Kind: base.Kind, Predicate: base.Predicate, Arity: id.Arity, name: string(name), closures: closures, charged: int32(goals)}
		return created
	})
	// A copy that a goal calls must be compiled some time, so it is paid for at once.
	if p == created {
		l.Copies.Spend(goals)
	}
	return p
}

// applied returns the procedure that calls a closure with extra arguments.
func (l *Linker) applied(c *closure, extra int) *Procedure {
	name := "λ" + strconv.Itoa(extra) + c.key
	return intern(l, l.derived, name, func() *Procedure {
		kind := c.origin.kind
		if kind == facts.Source || kind == facts.Goal {
			kind = facts.Lifted
		}
		return &Procedure{Kind: kind, Predicate: c.origin.predicate, Arity: extra + 1, name: name, lifted: c}
	})
}

// Goal returns the procedure for an entry goal or a directive, whose arguments are the given variables.
// index is the clause's place among the module's directives, and twin tells that another has the same hash.
func (l *Linker) Goal(module program.ModuleID, clause *program.Clause, variables []int, index int, twin bool) *Procedure {
	from := origin{kind: facts.Goal, predicate: program.PredicateID{Module: module}, hash: clause.Hash, index: index, twin: twin}
	name := from.appendKey([]byte("?"))
	for _, v := range variables {
		name = strconv.AppendInt(append(name, ','), int64(v), 10)
	}
	return intern(l, l.derived, string(name), func() *Procedure {
		goal := &entryGoal{from, cloneTerm(clause.Body), variables, len(clause.Variables)}
		return &Procedure{Kind: facts.Goal, Predicate: from.predicate, Arity: len(variables), name: string(name), goal: goal}
	})
}

func intern[K comparable](l *Linker, table map[K]*Procedure, key K, create func() *Procedure) *Procedure {
	l.proceduresMu.RLock()
	p := table[key]
	l.proceduresMu.RUnlock()
	if p != nil {
		return p
	}
	created := create()
	l.proceduresMu.Lock()
	defer l.proceduresMu.Unlock()
	if table[key] == nil {
		table[key] = created
		l.size.Add(1)
	}
	return table[key]
}

// ownID copies a name out of the source text that it points into.
func ownID(id program.PredicateID) program.PredicateID {
	id.Name = strings.Clone(id.Name)
	return id
}

func (l *Linker) kindOf(id program.ModuleID) facts.VariantKind {
	if id == modelModule {
		return facts.Model
	}
	if module := l.program.Module(id); module != nil && module.Library {
		return facts.Library
	}
	return facts.Source
}

// home is Program.Module, with one more for the models.
func (l *Linker) home(id program.ModuleID) *program.Module {
	if id == modelModule {
		return modelSource()
	}
	return l.program.Module(id)
}

// definition returns a predicate's source, or nil.
func (l *Linker) definition(id program.PredicateID) *program.Predicate {
	if module := l.home(id.Module); module != nil {
		return module.ByKey[id.Key]
	}
	return nil
}

// Update moves to a new state of the program. It unlinks each procedure whose code has changed, and
// each that calls one. It returns false if nothing compiled so far can be trusted.
func (l *Linker) Update(next program.Program) bool {
	l.program = next
	outdated, trusted := l.askAgain()
	portable := slices.ContainsFunc(next.Files(), func(f *program.File) bool { return f.Dialect != "swi" && len(f.Clauses) > 0 })
	trusted, l.portable = trusted && portable == l.portable, portable
	if len(outdated) == 0 {
		return trusted
	}
	var changed []*Procedure
	consider := func(p *Procedure) {
		if p.compiled && (p.definition != nil && p.definition.outdated || slices.ContainsFunc(p.Clauses, (*Clause).outdated)) {
			p.compiled = false
			changed = append(changed, p)
		}
	}
	// Most edits change only clauses, and then there is no need to look at every procedure.
	if slices.ContainsFunc(outdated, func(q *question) bool { return q.topic != definitionOf }) {
		for _, p := range l.predicates {
			consider(p)
		}
		for _, p := range l.derived {
			consider(p)
		}
		for _, p := range l.dispatches {
			consider(p)
		}
	}
	for _, q := range outdated {
		for _, p := range q.compiled {
			consider(p)
		}
	}
	l.touch(changed, true)
	return trusted
}

func (c *Clause) outdated() bool {
	for _, q := range c.questions {
		if q.outdated {
			return true
		}
	}
	return false
}

// Invalidate gives a new Stamp to each procedure whose answers may depend on one of the cells.
func (l *Linker) Invalidate(cells []Cell) {
	var readers []*Procedure
	for _, cell := range cells {
		readers = append(readers, l.readers[cell]...)
	}
	if len(readers) > 0 {
		l.touch(readers, false)
	}
}

func (l *Linker) touch(pending []*Procedure, unlink bool) {
	l.clock++
	for len(pending) > 0 {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if p.Stamp == l.clock {
			continue
		}
		p.Stamp = l.clock
		if unlink {
			p.Component, p.CodeStamp = nil, l.clock
		}
		if pending = append(pending, p.callers...); p.dispatch != nil {
			pending = slices.AppendSeq(pending, maps.Keys(p.dispatch.callers))
		}
	}
}
