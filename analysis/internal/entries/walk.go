package entries

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/analysis/internal/solve"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/program"
)

// walker finds all that one group's entries lead to.
type walker struct {
	*Finder
	worker  *solve.Worker
	visited *marks
	group   *group
	*findings

	pending []step
	// steps has the nearest step to each node visited, by its place.
	steps []step
	// called holds the group's own predicates that have a variant.
	called   map[program.Key]bool
	escapes  []*compile.Escapes
	openings []solve.Opening
	// started holds the named predicates that are entries, each with the arguments that are taken to be ground.
	started map[program.PredicateID]compile.Targets
	// seenEscapes keeps the clauses that many variants share from being listed again.
	seenEscapes map[*compile.Escapes]bool
}

// step is an arrival at a node, some modules away from the group's own.
type step struct {
	node *solve.Node
	hops uint8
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
	// boundary holds the nodes whose calls are left to the distant walk.
	boundary []*solve.Node
	// reach is nil until the cells have settled, and handovers then has an element for each of boundary.
	reach     *facts.Reach
	handovers []handover
	dependencies
	writes cells
	faults []string
	// opens is set if the entries lead to a goal that is only known at run time.
	opens bool
	// connected is set if another module's unknown goals could get hold of this one's names.
	connected bool
	// hasEscapes is set if it matters whether they can, and followed if they were taken to.
	hasEscapes, followed bool
}

func (f *Finder) newWalker(worker *solve.Worker, visited *marks, g *group) *walker {
	visited.clear()
	return &walker{
		Finder: f, worker: worker, group: g,
		findings: &findings{dependencies: dependencies{clock: f.linker.Clock()}, writes: cells{}},
		visited:  visited, called: map[program.Key]bool{}, seenEscapes: map[*compile.Escapes]bool{},
		started: map[program.PredicateID]compile.Targets{},
	}
}

// walk finds a group's reach. othersOpen tells that some other group has goals only known at run time.
func (f *Finder) walk(worker *solve.Worker, visited *marks, g *group, othersOpen bool) *findings {
	w := f.newWalker(worker, visited, g)
	w.procedures = slices.Clip(g.survey.procedures)
	if g.module == nil {
		w.walkGiven()
	} else {
		w.walkModule()
	}
	w.hasEscapes = len(w.escapes) > 0
	opens := w.opens
	if !w.connected || !othersOpen {
		w.followEscapes()
	}
	if w.followed = w.connected && othersOpen; w.followed {
		w.open(solve.Opening{})
		w.followEscapes()
	}
	w.opens = opens
	for _, s := range w.steps {
		if s.hops == maxHops {
			w.boundary = append(w.boundary, s.node)
		}
	}
	w.scopes = f.scopesOf(w.modules)
	return w.findings
}

func (w *walker) walkGiven() {
	// Directives are no entries here, but they still run first, and what they store stays.
	w.add(w.group.survey.loading...)
	w.roots, w.steps, w.opens, w.openings = nil, nil, false, nil
	w.visited.clear()
	w.add(w.group.survey.starts...)
}

func (w *walker) walkModule() {
	module := w.group.module
	w.connected = module.Name != "user"
	w.add(w.group.survey.starts...)
	found := len(w.roots)
	unreached := map[program.Key][]root{}
	for _, key := range w.group.survey.callersFirst {
		if !w.called[key] {
			w.add(predicateStarts(w.linker, facts.Unreached, module.ByKey[key])...)
			unreached[key], w.roots = slices.Clone(w.roots[found:]), w.roots[:found]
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
		w.linker.Compile(s.procedure, w.worker.Poll)
		w.linker.Link(s.procedure)
		skeleton := s.procedure.PlainSkeleton()
		ops.OpenScope()
		call := ops.Build(skeleton.Width, s.call)
		if s.anything {
			call = ops.Entangle(call, abstract.Range(0, s.procedure.Arity))
		}
		for i, shape := range s.shapes {
			if narrowed := ops.Narrow(call, abstract.VariableTree(i), shape); narrowed != nil {
				call = narrowed
			}
		}
		ops.TakeWidened()
		node := w.worker.Node(skeleton, call, s.anything)
		ops.CloseScope()
		if s.Predicate.Name != "" && slices.ContainsFunc(w.roots[max(0, len(w.roots)-len(starts)):], func(r root) bool { return r.node == node }) {
			continue
		}
		w.roots, w.procedures = append(w.roots, root{s, node}), append(w.procedures, s.procedure)
		w.visit(node)
	}
}

func (w *walker) visit(first *solve.Node) {
	w.worker.Poll()
	pending := append(w.pending, step{node: first})
	for len(pending) > 0 {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !w.arrive(at) {
			continue
		}
		for _, call := range w.worker.Solve(at.node).Calls {
			next := step{node: call.Node}
			if w.group.module != nil {
				next.hops = hopsTo(call.Node.Procedure(), at.node.Procedure(), at.hops, w.group.id)
			}
			pending = append(pending, next)
		}
	}
	w.pending = pending
}

// arrive notes what a node does, and reports whether its calls have to be followed.
func (w *walker) arrive(at step) bool {
	place, known := w.visited.place(at.node)
	if !known {
		w.size, w.steps = w.size+1, append(w.steps, step{at.node, maxHops})
	}
	before := w.steps[place].hops
	if at.hops >= before {
		// What lies beyond the boundary may call anything.
		if before == maxHops {
			w.open(solve.Opening{})
		}
		return false
	}
	if w.steps[place].hops = at.hops; before < maxHops {
		return true
	}
	outcome := w.worker.Solve(at.node)
	w.edges += len(outcome.Calls)
	own := w.group.module == nil || outcome.Predicate.Module == w.group.id
	if outcome.Kind == facts.Source {
		if own {
			w.called[outcome.Predicate.Key] = true
		}
		w.connected = w.connected || !own
	}
	for _, run := range outcome.Notable {
		// Another module's own group follows the names in its code.
		w.note(outcome, run, w.group.id != distantID && (own || at.node.Procedure().Specialised()))
	}
	return true
}

func (w *walker) note(outcome *solve.Outcome, run *solve.Run, names bool) {
	for _, opening := range run.Openings() {
		w.open(opening)
	}
	for _, write := range run.Writes() {
		w.writes[write.Cell] = w.writes[write.Cell].Join(write.Contents)
	}
	if run.Fault() != "" {
		w.faults = append(w.faults, "internal error in "+outcome.Predicate.Key.String()+", which is taken to do anything: "+run.Fault())
	}
	if escapes := run.Escapes(); names && escapes != nil && !w.seenEscapes[escapes] {
		w.seenEscapes[escapes], w.escapes = true, append(w.escapes, escapes)
	}
}
