package compile

import "slices"

// searchState is a procedure's place in Tarjan's search.
type searchState struct {
	number, lowest int
	// attached is the Clauses that callees and cells were made from.
	attached []*Clause
}

// Compile compiles p and what it may call. Link does that too, but under a lock and without a pause, so compiling
// first spreads the work over the cores. poll is called before each procedure, and may abandon the work by a panic.
func (l *Linker) Compile(p *Procedure, poll func()) {
	for pending := []*Procedure{p}; len(pending) > 0; {
		poll()
		p, pending = pending[len(pending)-1], pending[:len(pending)-1]
		for _, clause := range slices.Backward(l.compileOnce(p)) {
			for _, callee := range slices.Backward(clause.callees) {
				pending = append(pending, callee)
			}
		}
	}
}

// compileOnce returns the clauses if it was this call that compiled them.
func (l *Linker) compileOnce(p *Procedure) []*Clause {
	p.compileMu.Lock()
	defer p.compileMu.Unlock()
	if p.compiled {
		return nil
	}
	if p.Clauses, p.compiled = l.compile(p), true; p.Specialised() {
		l.charge(p, p.Goals())
	}
	return p.Clauses
}

// Link makes the procedures, and all that they may call, ready to run.
func (l *Linker) Link(procedures ...*Procedure) {
	l.graphMu.Lock()
	defer l.graphMu.Unlock()
	search := componentSearch{linker: l}
	for _, p := range procedures {
		if p.Component == nil {
			search.visit(p)
		}
	}
}

type componentSearch struct {
	linker *Linker
	stack  []*Procedure
	count  int
}

func (s *componentSearch) visit(p *Procedure) {
	s.linker.compileOnce(p)
	s.linker.attach(p)
	s.count++
	p.search.number, p.search.lowest = s.count, s.count
	bottom := len(s.stack)
	s.stack = append(s.stack, p)
	for _, callee := range p.callees {
		if callee.Component == nil && callee.search.number == 0 {
			s.visit(callee)
		}
		if callee.Component == nil {
			p.search.lowest = min(p.search.lowest, callee.search.lowest)
		}
	}
	if p.search.lowest == p.search.number {
		closeComponent(s.stack[bottom:])
		s.stack = s.stack[:bottom]
	}
}

// closeComponent ranks the members in postorder from the first by name, so that the ranks do not depend
// on where the search came in.
func closeComponent(members []*Procedure) {
	component, first := &Component{}, members[0]
	for _, p := range members {
		p.Component, p.Rank, p.search.number = component, 0, 0
		if p.name < first.name {
			first = p
		}
	}
	for _, p := range members {
		for _, clause := range p.Clauses {
			component.effects |= clause.effects
		}
		component.readsCells = component.readsCells || len(p.cells) > 0
		for _, callee := range p.callees {
			component.effects |= callee.Component.effects
			component.readsCells = component.readsCells || callee.Component.readsCells
		}
	}
	component.weigh(members)
	const entered = -1
	count := 0
	var rank func(p *Procedure)
	rank = func(p *Procedure) {
		p.Rank = entered
		for _, callee := range p.callees {
			if callee.Component == component && callee.Rank == 0 {
				rank(callee)
			}
		}
		count++
		p.Rank = count
	}
	rank(first)
}

// attach records p among the callers of its callees and the readers of its cells.
func (l *Linker) attach(p *Procedure) {
	if sameSlice(p.search.attached, p.Clauses) {
		return
	}
	isP := func(other *Procedure) bool { return other == p }
	for _, callee := range p.callees {
		callee.callers = slices.DeleteFunc(callee.callers, isP)
	}
	for _, cell := range p.cells {
		l.readers[cell] = slices.DeleteFunc(l.readers[cell], isP)
	}
	p.search.attached, p.callees, p.cells = p.Clauses, nil, nil
	for _, clause := range p.Clauses {
		for _, callee := range clause.callees {
			if n := len(callee.callers); n == 0 || callee.callers[n-1] != p {
				callee.callers, p.callees = append(callee.callers, p), append(p.callees, callee)
			}
		}
		for _, cell := range clause.cells {
			if readers := l.readers[cell]; len(readers) == 0 || readers[len(readers)-1] != p {
				l.readers[cell], p.cells = append(readers, p), append(p.cells, cell)
			}
		}
	}
}

func sameSlice[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
