package shapes

import (
	"slices"

	"prolog-shlsp/internal/prolog/syntax"
)

// Detail tells how much of a shape Fold keeps.
type Detail struct {
	// Depth is how many levels of compound terms are told apart, and GroundDepth how many within a ground
	// term. A list is one level however long it is, and one more level of lists is always kept.
	Depth, GroundDepth int
	// Atoms is how many atoms one place tells apart.
	Atoms int
	// Functors is how many functors one place tells apart, lists aside. Zero is no limit.
	Functors int
	// OnlyOpen is set if a term that is not ground keeps nothing of its ground parts.
	OnlyOpen bool
}

// Nothing keeps only that a term is ground.
var Nothing = Detail{Depth: -1}

// maxFolded bounds the work of one try at folding. Past it the next try keeps one level less.
const maxFolded = 160

// Fold returns a shape that includes s, from a finite set of shapes for each Detail. Lists lose their
// lengths, a term within one of the same functor makes both recursive, and integers lose their values.
func Fold(s *Shape, detail Detail) *Shape {
	if detail.Depth < 0 {
		if s.ground {
			return Ground
		}
		return Any
	}
	if len(s.constants) == 0 && len(s.functors) == 0 {
		return s
	}
	key := mix(mix(s.hash, opFold), uint64(detail.Depth)<<48|uint64(detail.GroundDepth)<<32|uint64(detail.Functors)<<16|uint64(detail.Atoms))
	if detail.OnlyOpen = detail.OnlyOpen && !s.ground; detail.OnlyOpen {
		key = mix(key, 1)
	}
	return remember(key, func() *Shape {
		for depth := detail.Depth; ; depth-- {
			f := folder{Detail: detail, restart: -1}
			if draft := f.fold(union{s}, depth, false); f.work <= maxFolded {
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

// fold drafts a union, of which depth levels are kept.
func (f *folder) fold(u union, depth int, isTail bool) *Shape {
	if u.isGround() {
		if f.OnlyOpen && !(isTail && u.top().isListOnly()) {
			return Ground
		}
		depth = min(depth, f.GroundDepth)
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
		if f.cut(u, top, depth); f.OnlyOpen && !top.isListOnly() && (top.kinds != 0 || len(top.constants)+len(top.functors) > 1) {
			top.kinds |= Ground.kinds
			top.dropCovered()
		}
		if f.foldFields(u, top, depth); f.restart != place {
			return top
		}
		u, f.restart = f.path[place].union, -1
		*top = *u.top()
	}
}

// cut drops from a draft the alternatives that are too fine for its depth.
func (f *folder) cut(u union, top *Shape, depth int) {
	top.limitConstants(Atoms, f.Atoms)
	top.limitConstants(Integers, 0)
	named := len(top.functors)
	if top.functor(syntax.ListCell, 2) != nil {
		named--
	}
	keepsNamed := depth > 0 && (f.Functors == 0 || named <= f.Functors)
	u.blur(top, func(functor *Functor) bool { return keepsNamed || depth >= 0 && functor.isCell() })
}

func (f *folder) foldFields(u union, top *Shape, depth int) {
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
				functor.Fields[position] = f.fold(field, depth, true)
			} else {
				functor.Fields[position] = f.fold(field, depth-1, false)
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

// HasPart reports whether part is s, or the shape of some subterm.
func (s *Shape) HasPart(part *Shape) bool {
	var buffer [16]*Shape
	met := append(buffer[:0], s)
	for i := 0; i < len(met) && !met[i].Equal(part); i++ {
		for field := range met[i].fields {
			if (*field).size >= part.size && !slices.ContainsFunc(met, (*field).Equal) {
				met = append(met, *field)
			}
		}
	}
	return slices.ContainsFunc(met, part.Equal)
}
