package compile

import (
	"slices"
	"sync/atomic"

	"prolog-shlsp/internal/abstract"
)

// skeletonDepth is the greatest depth to which a call keeps the structure of an argument.
const skeletonDepth = 3

// Skeleton is the arguments of a call, cut to the depth at which the callee's heads look at them, with
// the variables numbered from 0. One more variable, the context, stands for the caller's other variables.
type Skeleton struct {
	Procedure *Procedure
	// Width counts the variables, the context included.
	Width int
	// Plain is set if the arguments are just the variables in order.
	Plain bool
	// Memo belongs to the solver.
	Memo atomic.Value

	args  []*term
	heads []*Head
	// from is the Clauses that heads was made from.
	from []*Clause
}

// Head is a clause with its head unified with a skeleton. The skeleton's variables follow the clause's own.
type Head struct {
	*Clause
	Equation
	*Frame
	// Unused holds the head's variables that the body does not need.
	Unused abstract.Set
	// Binds holds the skeleton's variables that the head gives a structure.
	Binds abstract.Set
}

// Frame places a skeleton's variables after those of a clause.
type Frame struct {
	// Width is the size of the clause's states.
	Width int
	// In selects the skeleton's variables into the clause's state, and Out selects them back.
	In, Out []int
	// Outer holds the skeleton's variables.
	Outer abstract.Set
}

// maxCommonFrame bounds the variables, of the clause and of the skeleton, of the frames that are made only once.
const maxCommonFrame = 64

var commonFrames [maxCommonFrame][maxCommonFrame]atomic.Pointer[Frame]

func frameOf(own, outer int) *Frame {
	kept := new(atomic.Pointer[Frame])
	if own < maxCommonFrame && outer < maxCommonFrame {
		kept = &commonFrames[own][outer]
	}
	if kept.Load() == nil {
		width := own + outer
		frame := &Frame{Width: width, In: slices.Repeat([]int{-1}, width), Out: make([]int, outer), Outer: abstract.Range(own, width)}
		for v := range outer {
			frame.In[own+v], frame.Out[v] = v, own+v
		}
		kept.Store(frame)
	}
	return kept.Load()
}

// Arguments returns the arguments over the skeleton's variables.
func (s *Skeleton) Arguments() []abstract.Term { return abstractAll(s.args) }

// PlainSkeleton returns the skeleton whose arguments are distinct variables.
func (p *Procedure) PlainSkeleton() *Skeleton {
	args := make([]*term, p.Arity)
	for i := range args {
		args[i] = variable(i)
	}
	return p.skeleton(args, p.Arity)
}

func (p *Procedure) skeleton(args []*term, variables int) *Skeleton {
	var buffer [128]byte
	key, plain := buffer[:0], true
	for i, arg := range args {
		key = appendTerm(key, arg)
		plain = plain && arg.Kind == abstract.Variable && arg.Var == i
	}
	p.skeletons.Lock()
	defer p.skeletons.Unlock()
	skeleton := p.skeletons.Get(key)
	if skeleton == nil {
		skeleton = &Skeleton{Procedure: p, Width: variables + 1, Plain: plain, args: args}
		p.skeletons.Add(key, skeleton)
	}
	return skeleton
}

// Heads returns the clauses whose heads may unify with the skeleton. A Head stays the same pointer as long
// as its clause does. The caller holds the lock of the procedure's component.
func (s *Skeleton) Heads() []*Head {
	clauses := s.Procedure.Clauses
	if sameSlice(s.from, clauses) {
		return s.heads
	}
	var old map[*Clause]*Head
	if len(s.heads) > 0 {
		old = make(map[*Clause]*Head, len(s.heads))
		for _, head := range s.heads {
			old[head.Clause] = head
		}
	}
	s.from, s.heads = clauses, nil
	for _, clause := range clauses {
		head := old[clause]
		if head == nil {
			head = s.unifyHead(clause)
		}
		if head != nil {
			s.heads = append(s.heads, head)
		}
	}
	return s.heads
}

func (s *Skeleton) unifyHead(clause *Clause) *Head {
	width := clause.Size + s.Width
	if clause.Body == nil || width > abstract.MaxVariables {
		return &Head{Clause: clause, Frame: &Frame{Width: width}}
	}
	// Most heads of a large predicate clash, and this tells so with no allocation.
	if !slices.EqualFunc(clause.Head, s.args, mayMatch) {
		return nil
	}
	args := make([]*term, len(s.args))
	for i, arg := range s.args {
		args[i] = shifted(arg, clause.Size)
	}
	equation := solveEquation(clause.Head, args, clause.HeadVariables)
	if equation.Clash {
		return nil
	}
	head := &Head{Clause: clause, Equation: equation, Frame: frameOf(clause.Size, s.Width), Unused: clause.HeadVariables.Minus(clause.Kept)}
	for _, binding := range equation.Bindings {
		if binding.Var >= clause.Size && !binding.Term.IsVariable {
			head.Binds.Add(binding.Var)
		}
	}
	return head
}

func mayMatch(a, b *term) bool {
	isOpen := func(t *term) bool { return t.Kind == abstract.Variable || t.Kind == abstract.SomeGround }
	return isOpen(a) || isOpen(b) || a.Kind == b.Kind && a.Name == b.Name && slices.EqualFunc(a.Args, b.Args, mayMatch)
}

// Analysable reports whether the clause was compiled and its variables fit in a state.
func (h *Head) Analysable() bool { return h.In != nil }

// anyFunctor wraps a meta-argument, which may get a module at run time, so that no head sees its structure.
const anyFunctor = abstract.Opaque + "any"

// cutter cuts the arguments of one call.
type cutter struct {
	actuals []int
	// cut lists the parts left out, each bound to the temporary variable of the same index.
	cut            []*term
	firstTemporary int
}

func (s *cutter) skeleton(t *term, depth int) *term {
	switch {
	case t.Kind == abstract.Variable:
		i := slices.Index(s.actuals, t.Var)
		if i < 0 {
			i, s.actuals = len(s.actuals), append(s.actuals, t.Var)
		}
		return variable(i)
	case t.Kind == abstract.Compound && (depth > 0 && t.Name != anyFunctor || t.Name == closureFunctor):
		if t.Name == closureFunctor {
			depth = 1
		}
		kept := &term{Kind: abstract.Compound, Name: t.Name, Args: make([]*term, len(t.Args))}
		for i, arg := range t.Args {
			kept.Args[i] = s.skeleton(arg, depth-1)
		}
		return kept
	case t.Kind == abstract.Constant && depth > 0:
		return t
	}
	// A ground part gets a variable too, so that it gives the same skeleton as a variable that is ground.
	s.actuals = append(s.actuals, s.firstTemporary+len(s.cut))
	s.cut = append(s.cut, t)
	return variable(len(s.actuals) - 1)
}
