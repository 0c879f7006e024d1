package checks

import (
	"maps"
	"slices"
	"strings"

	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/program"
)

// meaning is what a name and arity stand for in a module.
type meaning struct {
	// predicate is set if the workspace defines it, and otherwise builtin if the catalogue has it.
	predicate *program.Predicate
	builtin   *builtins.Builtin
	defined   bool
	meta      []string

	// changed is set from a change of meaning until the next walk. walk and use count when it was last needed.
	changed   bool
	walk, use int
}

func meaningOf(p program.Program, id program.PredicateID) (m meaning) {
	builtin, resolution := builtins.Lookup(id.Name, id.Arity), program.Resolution{}
	if builtin == nil || !builtin.Protected {
		resolution = p.Resolve(id.Module, id.Key)
	}
	switch {
	case resolution.Predicate != nil:
		return meaning{predicate: resolution.Predicate, defined: true, meta: resolution.Predicate.Meta}
	case builtin != nil:
		if slices.ContainsFunc(builtin.Arguments, func(a builtins.Argument) bool { return a.Meta != "" }) {
			for _, argument := range builtin.Arguments {
				m.meta = append(m.meta, argument.Meta)
			}
		}
		m.builtin, m.defined = builtin, true
	// A name with a $ is private to the system, and in no catalogue.
	case resolution.Library != "", builtins.Autoloaded(id.Name, id.Arity) != "", strings.HasPrefix(id.Name, "$"):
		m.defined = true
	}
	return m
}

func (m *meaning) equals(other *meaning) bool {
	if m.predicate != nil && other.predicate != nil {
		return m.predicate.PredicateID == other.predicate.PredicateID && m.predicate.Hash == other.predicate.Hash
	}
	return m.predicate == other.predicate && m.builtin == other.builtin && m.defined == other.defined
}

// quietClause is all that the walk of a clause depends on, apart from the meanings of names.
type quietClause struct{ clause, modes uint64 }

// quietWalk is what the walk of a clause has used. noted is set if it gave a finding, or work for a later check.
type quietWalk struct {
	used  []*meaning
	noted bool
}

type qualifier struct {
	from program.ModuleID
	name string
}

// names remembers every name that the checks of one module have looked up, so that an edit elsewhere costs
// only the look-ups, unless an answer differs.
type names struct {
	program    program.Program
	meanings   map[program.PredicateID]*meaning
	qualifiers map[qualifier]program.ModuleID
	// homes holds the meanings that are predicates of the workspace, by their module.
	homes map[program.ModuleID][]*meaning
	// quiet holds the clauses in which the last walk found no witness.
	quiet map[quietClause]quietWalk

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
		m = new(meaning)
		*m = meaningOf(n.program, id)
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

// Meaning implements witness.Names.
func (n *names) Meaning(id program.PredicateID) (*program.Predicate, *builtins.Builtin) {
	m := n.lookUp(id)
	return m.predicate, m.builtin
}

// Qualified implements witness.Names.
func (n *names) Qualified(from program.ModuleID, name string) program.ModuleID {
	id, known := n.qualifiers[qualifier{from, name}]
	if !known {
		id = n.program.Qualified(from, name)
		n.qualifiers[qualifier{from, strings.Clone(name)}] = id
	}
	return id
}

// refresh looks everything up again, and reports whether any answer differs.
func (n *names) refresh(p program.Program) (changed bool) {
	for q, id := range n.qualifiers {
		if p.Qualified(q.from, q.name) != id {
			*n = *newNames()
			return true
		}
	}
	clear(n.homes)
	for id, m := range n.meanings {
		if m.builtin != nil && m.builtin.Protected {
			continue
		}
		now := meaningOf(p, id)
		now.changed = m.changed || !now.equals(m)
		*m, changed = now, changed || now.changed
		n.house(m)
	}
	return changed
}

// follow takes up the new clauses of the predicates in some modules, and reports whether any differ.
func (n *names) follow(p program.Program, modules []program.ModuleID) (changed bool) {
	for _, module := range modules {
		for _, m := range n.homes[module] {
			// If the predicate is gone, so is its name, and refresh finds what that means now.
			if now := predicateIn(p, m.predicate.PredicateID); now != nil {
				m.changed = m.changed || now.Hash != m.predicate.Hash
				m.predicate, m.meta, changed = now, now.Meta, changed || m.changed
			}
		}
	}
	return changed
}

func (n *names) house(m *meaning) {
	if m.predicate != nil {
		n.homes[m.predicate.Module] = append(n.homes[m.predicate.Module], m)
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
	n.program = nil
}
