package report

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
)

// A source is a file with its clauses in order.
type source struct {
	lines
	path    string
	clauses func() []*clause
}

// A clause is a clause or directive as it is written, however many modules load it.
type clause struct {
	*program.Clause
	source *source
	// module is where its names are looked up.
	module program.ModuleID
	// owners are the predicates that it belongs to. A directive's have only a Module; a declaration has none.
	owners []program.PredicateID
	// definition is nil for a directive.
	definition *program.Predicate

	once   sync.Once
	goals  []*goal
	traces []*trace
	// skipped is set if some run of the clause could not be analysed. It then has no traces.
	skipped bool
}

// A trace is the steps of one run of a clause.
type trace struct {
	use   *use
	run   *facts.Run
	steps []facts.Step
}

// source never returns nil: a file that the program lacks is empty.
func (e *Explainer) source(path string) *source {
	return e.sources.get(path, func() *source {
		file := e.result.Program.File(path)
		if file == nil {
			file = &program.File{Path: path}
		}
		s := &source{lines: newLines(file.Text), path: path}
		s.clauses = sync.OnceValue(func() []*clause { return collectClauses(e.result.Program, file, s) })
		return s
	})
}

func collectClauses(p program.Program, file *program.File, s *source) (clauses []*clause) {
	type identity struct {
		start int32
		hash  uint64
	}
	known := make(map[identity]*clause, len(file.Clauses))
	add := func(c *program.Clause, module program.ModuleID) *clause {
		id := identity{c.Source.Start, c.Hash}
		if known[id] == nil {
			known[id] = &clause{Clause: c, source: s, module: module}
			clauses = append(clauses, known[id])
		}
		return known[id]
	}
	own := func(c *program.Clause, owner program.PredicateID, definition *program.Predicate) {
		if c.Path != file.Path || c.Source == nil {
			return
		}
		if added := add(c, owner.Module); !slices.Contains(added.owners, owner) {
			added.owners = append(added.owners, owner)
			added.definition = cmp.Or(added.definition, definition)
		}
	}
	ownAll := func(definition *program.Predicate) {
		for _, c := range definition.Clauses {
			own(c, definition.PredicateID, definition)
		}
	}
	var home program.ModuleID
	for _, module := range p.ModulesOf(file.Path) {
		home = cmp.Or(home, module.ID)
		for _, definition := range module.Predicates {
			ownAll(definition)
		}
		for _, c := range module.Directives {
			own(c, program.PredicateID{Module: module.ID}, nil)
		}
		for _, entry := range module.Entries {
			own(entry.Clause, program.PredicateID{Module: module.ID}, nil)
		}
	}
	sought := map[program.Key]bool{}
	for _, c := range file.Clauses {
		if c.Head != nil && known[identity{c.Source.Start, c.Hash}] == nil && !sought[keyOf(c.Head)] {
			// Its head names another module.
			sought[keyOf(c.Head)] = true
			for _, module := range p.Modules() {
				if definition := module.ByKey[keyOf(c.Head)]; definition != nil {
					ownAll(definition)
				}
			}
		}
		add(c, home)
	}
	slices.SortStableFunc(clauses, func(a, b *clause) int { return cmp.Compare(a.Source.Start, b.Source.Start) })
	return clauses
}

func keyOf(t *syntax.Term) program.Key { return program.Key{Name: t.Name, Arity: len(t.Args)} }

// from lists the clauses that end at or after offset.
func (s *source) from(offset int) []*clause {
	clauses := s.clauses()
	i, _ := slices.BinarySearchFunc(clauses, offset, func(c *clause, offset int) int {
		return cmp.Compare(int(c.Source.End), offset)
	})
	return clauses[i:]
}

// clauseAt prefers a clause that runs to the declaration that it was taken from.
func (s *source) clauseAt(offset int) (found *clause) {
	for _, c := range s.from(offset) {
		if !c.Source.Contains(offset) {
			break
		}
		if c.owners != nil && (c.Head != nil && c.Head.Contains(offset) || c.Body != nil && c.Body.Contains(offset)) {
			return c
		}
		found = cmp.Or(found, c)
	}
	return found
}

// place names a line for a reader who is looking at the file here, and links to it.
func (s *source) place(offset int32, here string) phrase {
	to := s.target(offset)
	if s.path == here {
		return phrase{{text: "line " + strconv.Itoa(to.line), target: to}}
	}
	return phrase{{text: filepath.Base(s.path) + ":" + strconv.Itoa(to.line), target: to}}
}

func (s *source) target(offset int32) target { return target{path: s.path, line: s.line(offset)} }

const excerptLength = 48

// quote shows a term with its place.
func (s *source) quote(span syntax.Span, here string) phrase {
	return say(code(s.excerpt(span, excerptLength)), " (", s.place(span.Start, here), ")")
}

// isUnreached reports whether no call enters a studied clause. A fact without a run may still be entered,
// since one fact stands for the like ones in a table.
func (c *clause) isUnreached() bool { return len(c.traces) == 0 && !c.skipped && c.Body != nil }

// opensPredicate reports whether the clause is its predicate's first.
func (c *clause) opensPredicate() bool {
	return c.definition != nil && c.definition.Clauses[0].Path == c.Path && c.definition.Clauses[0].Source.Span == c.Source.Span
}

// study finds the clause's goals and what the analysis knows at each.
func (e *Explainer) study(c *clause) {
	c.once.Do(func() {
		for _, owner := range c.owners {
			for _, t := range e.runsOf(owner)[c.Hash] {
				t.steps = t.run.Trace()
				c.traces, c.skipped = append(c.traces, &t), c.skipped || len(t.steps) == 0
			}
		}
		if c.skipped {
			c.traces = nil
		}
		c.goals = e.findGoals(c)
	})
}
