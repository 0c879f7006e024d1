package checks

import (
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/goals"
	"prolog-shlsp/internal/prolog/program"
)

// resolver is a program with its names.
type resolver struct {
	goals.Names
	program program.Program
}

func (c *Checker) resolver(p program.Program) resolver { return resolver{c.uses.In(p), p} }

// meaning is what a name and arity stand for in a module.
type meaning struct {
	goals.Callee
	// uses holds how the Predicate runs each argument that was asked about.
	uses map[int]goals.Use

	// changed is set from a change of meaning until the next walk. walk and use count when it was last needed.
	changed   bool
	walk, use int
}

// become takes up what the name means now, and reports whether that has changed since the last walk.
func (m *meaning) become(now goals.Callee, names goals.Names) bool {
	same := m.Callee == now || m.Predicate != nil && now.Predicate != nil && m.Predicate.PredicateID == now.Predicate.PredicateID && m.Predicate.Hash == now.Predicate.Hash
	for position, use := range m.uses {
		same = same && names.Use(now.Predicate, position) == use
	}
	if m.Callee, m.changed = now, m.changed || !same; !same {
		m.uses = nil
	}
	return m.changed
}

// quietClause is all that the walk of a clause depends on, apart from the meanings of names.
type quietClause struct{ clause, modes uint64 }

type qualifier struct {
	from program.ModuleID
	name string
}

// names remembers every name that the checks of one module have looked up, so that an edit elsewhere costs
// only the look-ups, unless an answer differs.
type names struct {
	resolver
	meanings   map[program.PredicateID]*meaning
	qualifiers map[qualifier]program.ModuleID
	// homes holds the meanings that are predicates of the workspace, by their module.
	homes map[program.ModuleID][]*meaning
	// quiet holds the clauses that gave the last walk nothing to report or record, with the names that they use.
	quiet map[quietClause][]*meaning

	// walks counts the walks of the module, and uses those of a clause. used lists what the latest has needed.
	walks, uses int
	used        []*meaning
}

func newNames() *names {
	return &names{meanings: map[program.PredicateID]*meaning{}, qualifiers: map[qualifier]program.ModuleID{}, homes: map[program.ModuleID][]*meaning{}}
}

func (n *names) lookUp(id program.PredicateID) *meaning {
	m := n.meanings[id]
	if m == nil {
		m = &meaning{Callee: n.resolver.Resolve(id.Module, id.Key)}
		// The name is a part of a file's text, which would otherwise outlive the next edit.
		id.Name = strings.Clone(id.Name)
		n.meanings[id] = m
		n.house(m)
	}
	if m.walk = n.walks; m.use != n.uses {
		m.use, n.used = n.uses, append(n.used, m)
	}
	return m
}

func (n *names) Resolve(module program.ModuleID, key program.Key) goals.Callee {
	return n.lookUp(program.PredicateID{Module: module, Key: key}).Callee
}

func (n *names) Use(p *program.Predicate, position int) goals.Use {
	m, use := n.lookUp(p.PredicateID), n.resolver.Use(p, position)
	if m.uses == nil {
		m.uses = map[int]goals.Use{}
	}
	m.uses[position] = use
	return use
}

func (n *names) Qualified(from program.ModuleID, name string) program.ModuleID {
	id, known := n.qualifiers[qualifier{from, name}]
	if !known {
		id = n.program.Qualified(from, name)
		n.qualifiers[qualifier{from, strings.Clone(name)}] = id
	}
	return id
}

// refresh looks everything up again, and reports whether any answer differs.
func (n *names) refresh(p resolver) (changed bool) {
	for q, id := range n.qualifiers {
		if p.Qualified(q.from, q.name) != id {
			*n = *newNames()
			return true
		}
	}
	clear(n.homes)
	for id, m := range n.meanings {
		if m.Builtin != nil && m.Builtin.Protected {
			continue
		}
		changed = m.become(p.Resolve(id.Module, id.Key), p) || changed
		n.house(m)
	}
	return changed
}

// follow takes up the new clauses of the predicates in some modules, and reports whether any differ.
func (n *names) follow(p resolver, modules []program.ModuleID) (changed bool) {
	for _, module := range modules {
		for _, m := range n.homes[module] {
			// If the predicate is gone, so is its name, and refresh finds what that means now.
			if now := predicateIn(p.program, m.Predicate.PredicateID); now != nil {
				changed = m.become(goals.Callee{Predicate: now}, p) || changed
			}
		}
	}
	return changed
}

func (n *names) house(m *meaning) {
	if m.Predicate != nil && m.Library == "" {
		n.homes[m.Predicate.Module] = append(n.homes[m.Predicate.Module], m)
	}
}

// endWalk forgets what the walk did not need, and the program.
func (n *names) endWalk() {
	maps.DeleteFunc(n.meanings, func(_ program.PredicateID, m *meaning) bool {
		m.changed = false
		return m.walk != n.walks
	})
	for module, meanings := range n.homes {
		n.homes[module] = slices.DeleteFunc(meanings, func(m *meaning) bool { return m.walk != n.walks })
	}
	n.resolver = resolver{}
}
