package witness

import (
	"slices"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
	"prolog-shlsp/internal/facts"
	"prolog-shlsp/internal/prolog/builtins"
	"prolog-shlsp/internal/prolog/syntax"
)

const (
	// maxWork bounds the subterms and goals that the search of one clause looks at.
	maxWork = 32000
	// maxRefs and maxFrames bound what one path holds, and maxArity the terms that the search builds.
	maxRefs, maxFrames, maxArity = 4096, 1024, 32
)

// term is a term of compiled code, with the variables of one use of its clause.
type term struct {
	*abstract.Tree
	frame *frame
}

func (t term) arg(i int) term { return term{t.Args[i], t.frame} }

func (t term) ref() *ref { return &t.frame.refs[t.Var] }

func (t term) isVariable() bool { return t.Kind == abstract.Variable }

func (t term) is(name string, arity int) bool {
	return t.Name == name && len(t.Args) == arity && (t.Kind == abstract.Compound || t.Kind == abstract.Atom)
}

// isVague reports whether t is a bound term of which the compiler has kept only the variables.
func (t term) isVague() bool {
	return t.Kind == abstract.SomeGround || t.Kind == abstract.Constant || t.IsOpaque()
}

// frame is one use of a clause, or holds the arguments of a term that a built-in made.
type frame struct {
	refs      []ref
	procedure *compile.Procedure
	clause    *compile.Clause
	// call is the goal in caller that led here.
	caller *frame
	call   *compile.Site
	// own is set for the root clause, and for a goal of it that a meta-predicate runs.
	own bool
	// contested is set if this clause, or one on the way to it, was not the only one to fit its call.
	contested bool
	// depth counts the calls from the root clause to it, without those by which a procedure calls itself.
	depth int32
}

func (f *frame) depthOf(callee *compile.Procedure) int32 {
	return f.depth + pick[int32](callee == f.procedure, 0, 1)
}

// isWritten reports whether the clause is in the workspace, and more than the call of a closure.
func (f *frame) isWritten() bool {
	return f.procedure.Kind != facts.Model && f.procedure.Kind != facts.Library && f.procedure.IsLifted() == f.procedure.HoldsGoals()
}

func (f *frame) all(trees []*abstract.Tree) []term {
	terms := make([]term, len(trees))
	for i, tree := range trees {
		terms[i] = term{tree, f}
	}
	return terms
}

// terms lists the arguments of a goal, or of the head if that is nil.
func (f *frame) terms(at *compile.Site) []term {
	if at == nil {
		return f.all(f.clause.Head)
	}
	return f.all(at.Terms())
}

// knowledge is what a path tells about a variable that it has not bound.
type knowledge uint8

const (
	unbound  knowledge = iota
	offered            // it is unbound, unless an unknown term that it became a part of had a value there
	unknown            // it may be anything
	bound              // it is no variable
	computed           // it is ground
)

// ref is a variable.
type ref struct {
	content
	owner *frame
	age   int32
	// seenIn is where the survey with that stamp first met it.
	stamp, seenIn int32
}

// content is the part of a ref that backtracking restores.
type content struct {
	value term
	// by is the goal of the root clause that bound it, and time the length of the trail then.
	by   *compile.Site
	time int32
	// born is the number of forks and ends before its first occurrence.
	born int32
	is   knowledge
	// private is set if it occurs only in one goal that a built-in is about to run.
	private bool
	// barred holds the sorts that it is not of, and unlike a functor that it does not have.
	barred sorts
	unlike *abstract.Tree
	// element is the type of its elements, if it is a list.
	element *builtins.Type
	source
}

var variableTrees = func() (trees [maxRefs]abstract.Tree) {
	for i := range trees {
		trees[i].Var = i
	}
	return trees
}()

func (c *ref) variable() term { return term{&variableTrees[c.age-c.owner.refs[0].age], c.owner} }

// store holds the variables of a path, and can go back to an earlier point of it.
type store struct {
	refs   []ref
	frames []frame
	trail  []change
	work   int
	stamp  int32
	// goal is the goal of the root clause that makes the current bindings.
	goal *compile.Site
	// maker is the source of the types that terms are being narrowed to.
	maker source
	mixup mixup
	// unlabelled is set if no variable with a constraint can have got a value yet.
	unlabelled bool
	// pruned is set once a path was left out that needs an unknown term to be unbound.
	pruned bool
}

type change struct {
	ref *ref
	was content
}

type storeMark struct {
	refs, frames, trail int
	unlabelled          bool
}

func (s *store) reset() {
	*s = store{refs: s.refs[:0], frames: s.frames[:0], trail: s.trail[:0]}
	if s.refs == nil {
		s.refs, s.frames = make([]ref, 0, maxRefs), make([]frame, 0, maxFrames)
	}
}

func (s *store) exhausted() bool { return s.work > maxWork }

// spend counts one step, and reports whether the search may go on.
func (s *store) spend() bool {
	s.work++
	return !s.exhausted()
}

// newFrame makes unbound variables. If there is no room left, it ends the search.
func (s *store) newFrame(size int) (f *frame) {
	start := len(s.refs)
	if s.work += size / 4; start+size > maxRefs || len(s.frames) == maxFrames {
		s.work = maxWork + 1
		f = &frame{refs: make([]ref, size)}
	} else {
		s.refs = s.refs[:start+size]
		s.frames = append(s.frames, frame{refs: s.refs[start:]})
		f = &s.frames[len(s.frames)-1]
	}
	for i := range f.refs {
		f.refs[i] = ref{owner: f, age: int32(start + i)}
	}
	return f
}

func (s *store) mark() storeMark {
	return storeMark{len(s.refs), len(s.frames), len(s.trail), s.unlabelled}
}

func (s *store) undo(to storeMark) {
	for _, c := range slices.Backward(s.trail[to.trail:]) {
		c.ref.content = c.was
	}
	s.refs, s.frames, s.trail, s.unlabelled = s.refs[:to.refs], s.frames[:to.frames], s.trail[:to.trail], to.unlabelled
}

// change returns c, once what it holds now is safe on the trail.
func (s *store) change(c *ref) *ref {
	s.trail = append(s.trail, change{c, c.content})
	return c
}

func (s *store) set(c *ref, value term) {
	s.change(c)
	c.value, c.by, c.time = value, s.goal, int32(len(s.trail))
}

func (s *store) learn(c *ref, is knowledge) {
	if is > c.is {
		s.change(c).is = is
	}
}

// resolve follows bindings to a term that is no variable, or to a variable that has none.
func resolve(t term) term {
	for t.isVariable() && t.ref().value.Tree != nil {
		t = t.ref().value
	}
	if t.Exact != nil {
		t.Tree = t.Exact
	}
	return t
}

func isUnbound(t term) bool {
	t = resolve(t)
	return t.isVariable() && t.ref().is == unbound
}

// eachRef visits the variables that are left in t.
func (s *store) eachRef(t term, visit func(*ref)) {
	for s.spend() {
		for t.isVariable() {
			c := t.ref()
			if t = c.value; t.Tree == nil {
				visit(c)
				return
			}
		}
		if len(t.Args) == 0 {
			return
		}
		last := len(t.Args) - 1
		for i := range last {
			s.eachRef(t.arg(i), visit)
		}
		t = t.arg(last)
	}
}

// blur forgets that the variables in t are unbound.
func (s *store) blur(t term, is knowledge) { s.eachRef(t, func(c *ref) { s.learn(c, is) }) }

// firstRef finds a variable in t of which just that is known.
func (s *store) firstRef(t term, is knowledge) (first *ref) {
	s.eachRef(t, func(c *ref) {
		if first == nil && c.is == is {
			first = c
		}
	})
	return first
}

var emptyList = term{Tree: &abstract.Tree{Kind: abstract.Atom, Name: syntax.EmptyList}}

func (s *search) newVariable() term { return term{&variableTrees[0], s.newVariables(1)} }

// newVariables makes variables that first occur now.
func (s *search) newVariables(count int) *frame {
	f := s.newFrame(count)
	for i := range f.refs {
		f.refs[i].born = int32(s.forks + s.ends)
	}
	return f
}

// build makes a compound term. An argument that is zero is a new variable.
func (s *search) build(name string, arguments ...term) term {
	t := term{&abstract.Tree{Kind: abstract.Compound, Name: name}, s.newVariables(len(arguments))}
	for i, argument := range arguments {
		t.Args, t.frame.refs[i].value = append(t.Args, &variableTrees[i]), argument
	}
	return t
}

func (s *search) list(items []term) term {
	list := emptyList
	for _, item := range slices.Backward(items) {
		list = s.build(syntax.ListCell, item, list)
	}
	return list
}

// items lists the elements of a list as far as they are known, and returns its end.
func (s *store) items(list term) (items []term, end term) {
	for end = resolve(list); end.is(syntax.ListCell, 2) && s.spend(); end = resolve(end.arg(1)) {
		items = append(items, end.arg(0))
	}
	return items, end
}
