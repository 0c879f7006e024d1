package shapes

import "slices"

// Detail tells how much of a shape Fold keeps.
type Detail struct {
	// Depth is how many levels of compound terms are told apart, and GroundDepth how many within a ground
	// term. A list is one level however long it is, and one more level of lists is always kept.
	Depth, GroundDepth int
	// Atoms is how many atoms one place tells apart.
	Atoms int
	// Names, unless it is nil, holds the atoms and functors that are kept at any depth within a ground term.
	Names *Names
}

// Names is a set of names.
type Names struct {
	has  map[string]bool
	hash uint64
}

// NewNames returns the set of the names in the list and in the other sets, which may be nil.
func NewNames(names []string, others ...*Names) *Names {
	n := &Names{has: map[string]bool{}}
	add := func(name string) {
		if !n.has[name] {
			n.has[name], n.hash = true, n.hash+mix(hashName(name), 0)
		}
	}
	for _, name := range names {
		add(name)
	}
	for _, other := range others {
		for name := range other.set() {
			add(name)
		}
	}
	return n
}

func (n *Names) set() map[string]bool {
	if n == nil {
		return nil
	}
	return n.has
}

// maxFolded bounds the work of one try at folding. Past it the next try keeps one level less.
const maxFolded = 160

// Fold returns a shape that includes s, from a finite set of shapes for each Detail. Lists lose their
// lengths, a term within one of the same functor makes both recursive, and integers lose their values.
func Fold(s *Shape, detail Detail) *Shape {
	if len(s.constants) == 0 && len(s.functors) == 0 {
		return s
	}
	key := mix(s.hash, uint64(detail.Depth)<<40|uint64(detail.GroundDepth)<<20|uint64(detail.Atoms))
	if detail.Names != nil {
		key = mix(key, detail.Names.hash)
	}
	return remember(key, func() *Shape {
		for depth := detail.Depth; ; depth-- {
			f := folder{Detail: detail, restart: -1}
			if draft := f.fold(union{s}, depth, depth, false); f.work <= maxFolded {
				return finish(draft)
			}
		}
	})
}

type folder struct {
	Detail
	path []ancestor
	// restart is the place on the path of a draft that has taken in more shapes, and is being made again.
	restart int
	work    int
}

type ancestor struct {
	union
	draft  *Shape
	isTail bool
}

// fold drafts a union, of which depth levels may be kept for their names, and kept levels whatever their names.
func (f *folder) fold(u union, depth, kept int, isTail bool) *Shape {
	if u.isGround() {
		kept = min(kept, f.GroundDepth)
	}
	top := u.top()
	if place := f.ancestorFor(u, top, isTail); place >= 0 {
		a := &f.path[place]
		for _, s := range u {
			if grown := a.with(s); len(grown) > len(a.union) {
				a.union, f.restart = grown, place
			}
		}
		return a.draft
	}
	place := len(f.path)
	f.path = append(f.path, ancestor{u, top, isTail})
	defer func() { f.path = f.path[:place] }()
	for {
		f.cut(u, top, depth, kept)
		if f.foldFields(u, top, depth, kept); f.restart != place {
			return top
		}
		u, f.restart = f.path[place].union, -1
		*top = *u.top()
	}
}

// cut drops from a draft the alternatives that are too fine for its depth.
func (f *folder) cut(u union, top *Shape, depth, kept int) {
	names := f.Names.set()
	if slices.ContainsFunc(top.constants, func(c Constant) bool { return c.Kind == Atoms && !names[c.Name] }) {
		top.limitConstants(Atoms, f.Atoms)
	}
	top.limitConstants(Integers, 0)
	u.blur(top, func(functor *Functor) bool {
		if functor.isCell() {
			return kept >= 0 || depth >= 0 && names != nil && u.field(top, functor, 0).mentions(names, depth)
		}
		return kept > 0 || depth > 0 && names != nil && union{&Shape{functors: []Functor{*functor}}}.mentions(names, depth)
	})
}

// mentions reports whether one of the names occurs within some levels.
func (u union) mentions(names map[string]bool, depth int) bool {
	return slices.ContainsFunc(u, func(s *Shape) bool {
		return slices.ContainsFunc(s.constants, func(c Constant) bool { return names[c.Name] }) ||
			slices.ContainsFunc(s.functors, func(f Functor) bool {
				return names[f.Name] || depth > 0 && union(f.Fields).mentions(names, min(depth, 3)-1)
			})
	})
}

func (f *folder) foldFields(u union, top *Shape, depth, kept int) {
	if len(top.functors) > 0 {
		f.work++
	}
	for i := range top.functors {
		functor := &top.functors[i]
		functor.Fields = make([]*Shape, len(functor.Fields))
		for position := range functor.Fields {
			if f.restart >= 0 || f.work > maxFolded {
				return
			}
			if field := u.field(top, functor, position); functor.isCell() && position == 1 {
				functor.Fields[position] = f.fold(field, depth, kept, true)
			} else {
				functor.Fields[position] = f.fold(field, depth-1, kept-1, false)
			}
		}
	}
}

// ancestorFor returns the place on the path of the draft that a union is to be folded into, or -1.
func (f *folder) ancestorFor(u union, top *Shape, isTail bool) int {
	if last := len(f.path) - 1; isTail {
		// A list's tail is the list again, unless that would let other terms into the tail.
		cell := f.path[last]
		if top.isListOnly() && cell.draft.isListOnly() || cell.isTail && slices.ContainsFunc(top.functors, func(f Functor) bool { return f.isCell() }) {
			return last
		}
	}
	if len(top.functors) == 0 {
		return -1
	}
	for place, a := range slices.Backward(f.path) {
		// A ground term gains nothing from being folded into one that is not.
		if a.key() == u.key() || a.isGround() == u.isGround() && slices.ContainsFunc(top.functors, func(functor Functor) bool {
			return !functor.isCell() && a.draft.functor(functor.Name, len(functor.Fields)) != nil
		}) {
			return place
		}
	}
	return -1
}
