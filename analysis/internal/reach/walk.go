package reach

import (
	"slices"

	"prolog-shlsp/analysis/internal/code"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/program"
)

// walker finds all that one group's entries lead to.
type walker struct {
	*Finder
	worker  *solve.Worker
	visited *marks
	group   *group
	*findings

	pending []*solve.Node
	// called holds the group's own predicates that have a variant.
	called  map[program.Key]bool
	escapes []*code.Escapes
	// seenEscapes keeps the clauses that many variants share from being listed again.
	seenEscapes map[*code.Escapes]bool
}

type root struct {
	start
	node *solve.Node
}

// findings is what a walk leaves behind.
type findings struct {
	roots []root
	// size and edges count the nodes visited and their calls.
	size, edges int
	// reach is nil until the cells have settled.
	reach *facts.Reach
	// procedures holds those on whose Stamp the findings depend, as it was at clock.
	procedures []*code.Procedure
	clock      uint64
	writes     map[code.Cell]code.CellBits
	faults     []string
	// opens is set if the entries lead to a goal that is only known at run time.
	opens bool
	// connected is set if another module's unknown goals could get hold of this one's names.
	connected bool
	// hasEscapes is set if it matters whether they can, and followed if they were taken to.
	hasEscapes, followed bool
}

// walk finds a group's reach. othersOpen tells that some other group has goals only known at run time.
func (f *Finder) walk(worker *solve.Worker, visited *marks, g *group, othersOpen bool) *findings {
	visited.clear()
	w := &walker{
		Finder: f, worker: worker, group: g,
		findings: &findings{clock: f.linker.Clock(), writes: map[code.Cell]code.CellBits{}},
		visited:  visited, called: map[program.Key]bool{}, seenEscapes: map[*code.Escapes]bool{},
	}
	if g.module == nil {
		w.walkGiven()
	} else {
		w.walkModule()
	}
	w.hasEscapes = len(w.escapes) > 0
	if w.followed = w.opens || w.connected && othersOpen; w.followed {
		opens := w.opens
		w.followEscapes()
		w.opens = opens
	}
	return w.findings
}

func (w *walker) walkGiven() {
	// Directives are no entries here, but they still run first, and what they store stays.
	for _, module := range w.program.Modules() {
		w.add(directiveStarts(w.linker, module)...)
	}
	w.roots, w.opens = nil, false
	w.visited.clear()
	w.add(givenStarts(w.linker, w.program, w.entries)...)
}

func (w *walker) walkModule() {
	module := w.group.module
	w.connected = module.Name != "user"
	for _, p := range module.Predicates {
		w.worker.Poll()
		procedure := w.linker.Predicate(p.PredicateID)
		w.linker.Compile(procedure)
		w.procedures = append(w.procedures, procedure)
	}
	w.linker.Link(w.procedures...)
	w.add(foundStarts(w.linker, module)...)
	found := len(w.roots)
	unreached := map[program.Key][]root{}
	for _, p := range callersFirst(w.linker, module) {
		if !w.called[p.Key] {
			w.add(predicateStarts(w.linker, facts.Unreached, p)...)
			unreached[p.Key], w.roots = slices.Clone(w.roots[found:]), w.roots[:found]
		}
	}
	for _, p := range module.Predicates {
		w.roots = append(w.roots, unreached[p.Key]...)
	}
}

// add solves the starts and visits all that they lead to.
func (w *walker) add(starts ...start) {
	ops := w.worker.Operators
	for _, s := range starts {
		if s.procedure.Arity >= abstract.MaxVariables {
			continue
		}
		w.linker.Compile(s.procedure)
		w.linker.Link(s.procedure)
		shape := s.procedure.PlainShape()
		call := ops.Build(shape.Width, s.call)
		if s.anything {
			call = ops.Entangle(call, abstract.Range(0, s.procedure.Arity))
		}
		ops.TakeWidened()
		node := w.worker.Node(shape, call, s.anything)
		if s.Predicate.Name != "" && slices.ContainsFunc(w.roots[max(0, len(w.roots)-len(starts)):], func(r root) bool { return r.node == node }) {
			continue
		}
		w.roots, w.procedures = append(w.roots, root{s, node}), append(w.procedures, s.procedure)
		w.visit(node)
	}
}

func (w *walker) visit(first *solve.Node) {
	w.worker.Poll()
	pending := append(w.pending, first)
	for len(pending) > 0 {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if _, known := w.visited.place(node); known {
			continue
		}
		outcome := w.worker.Solve(node)
		w.size, w.edges = w.size+1, w.edges+len(outcome.Calls)
		own := w.group.module == nil || outcome.Predicate.Module == w.group.module.ID
		if outcome.Kind == facts.Source {
			if own {
				w.called[outcome.Predicate.Key] = true
			}
			w.connected = w.connected || !own
		}
		for _, run := range outcome.Notable {
			// Another module's own group follows the names in its code.
			w.note(outcome, run, own || node.Procedure().Specialised())
		}
		for _, call := range outcome.Calls {
			pending = append(pending, call.Node)
		}
	}
	w.pending = pending
}

func (w *walker) note(outcome *solve.Outcome, run *solve.Run, names bool) {
	w.opens = w.opens || run.Opens
	for _, write := range run.Writes() {
		w.writes[write.Cell] |= write.Bits
	}
	if run.Fault() != "" {
		w.faults = append(w.faults, "internal error in "+outcome.Predicate.Key.String()+", which is taken to do anything: "+run.Fault())
	}
	if escapes := run.Escapes(); names && escapes != nil && !w.seenEscapes[escapes] {
		w.seenEscapes[escapes], w.escapes = true, append(w.escapes, escapes)
	}
}

// followEscapes makes an entry of each predicate that a goal only known at run time may call.
func (w *walker) followEscapes() {
	started, opened := map[program.PredicateID]bool{}, map[program.ModuleID]bool{}
	var effects code.CellBits
	follow := func(id program.PredicateID) {
		if !started[id] {
			started[id] = true
			count := len(w.roots)
			if w.add(worstStart(w.linker, facts.Named, id)); len(w.roots) > count {
				effects |= w.worker.Solve(w.roots[count].node).Effects()
			}
		}
	}
	for i := 0; i < len(w.escapes); i++ {
		escapes := w.escapes[i]
		for _, id := range escapes.Predicates {
			follow(id)
		}
		for _, id := range escapes.Modules {
			if module := w.program.Module(id); !opened[id] && module != nil && !module.Library {
				opened[id], w.group.opened = true, append(w.group.opened, id)
				for _, p := range module.Predicates {
					follow(p.PredicateID)
				}
			}
		}
		for _, id := range escapes.Asserts {
			w.writes[code.Cell{Module: id, Key: code.AnyPredicate}] = code.AnyArgument | code.HasRules
		}
		if escapes.Assigns {
			effects |= solve.Assigning
		}
		if escapes.Reaches {
			effects |= solve.Reaching
		}
	}
	if effects == 0 {
		return
	}
	modules := []*program.Module{w.group.module}
	if w.group.module == nil {
		modules = w.program.Modules()
	}
	for _, module := range modules {
		w.writes[code.Cell{Module: module.ID, Key: code.NamedEffects}] |= effects
	}
}
