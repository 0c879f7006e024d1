package shapes

import "slices"

// maxDrafts bounds the work of one operation. Past it the result is coarser.
const maxDrafts = 256

type pair [2]uint64

// Includes reports whether every term of b is in a.
func Includes(a, b *Shape) bool {
	if known, included := plainlyIncludes(a, b); known {
		return included
	}
	return remember(mix(mix(a.hash, opIncludes), b.hash), func() *Shape {
		if includes(a, b, map[pair]bool{}) {
			return Any
		}
		return None
	}).IsAny()
}

func plainlyIncludes(a, b *Shape) (known, included bool) {
	switch {
	case a.hash == b.hash || a.IsAny():
		return true, true
	case b.kinds&^a.kinds != 0 || a.ground && !b.ground || slices.ContainsFunc(b.constants, func(c Constant) bool { return !a.Has(c) }):
		return true, false
	}
	covered := len(b.functors) == 0 || a.kinds&openCompounds != 0 || b.ground && a.kinds&GroundCompounds != 0
	return covered || len(a.functors) == 0 && a.kinds&GroundCompounds == 0, covered
}

func includes(a, b *Shape, assumed map[pair]bool) bool {
	if known, included := plainlyIncludes(a, b); known {
		return included
	}
	if assumed[pair{a.hash, b.hash}] {
		return true
	}
	assumed[pair{a.hash, b.hash}] = true
	for _, f := range b.functors {
		for i, field := range f.Fields {
			if !includes(a.Field(f.Name, len(f.Fields), i), field, assumed) {
				return false
			}
		}
	}
	return true
}

// Join returns the least shape that includes both.
func Join(a, b *Shape) *Shape {
	switch {
	case Includes(a, b):
		return a
	case Includes(b, a):
		return b
	case a.hash > b.hash:
		a, b = b, a
	}
	return remember(mix(mix(a.hash, opJoin), b.hash), func() *Shape { return finish(joiner{}.join(union{a, b})) })
}

// union is the shapes that a draft stands for, by ascending hash.
type union []*Shape

func (u union) with(s *Shape) union {
	place := slices.IndexFunc(u, func(member *Shape) bool { return member.hash >= s.hash })
	switch {
	case s.IsNone() || len(u) > 0 && u[0].IsAny() || place >= 0 && u[place].hash == s.hash:
		return u
	case s.IsAny():
		return union{s}
	case place < 0:
		place = len(u)
	}
	return slices.Insert(slices.Clip(u), place, s)
}

func (u union) key() (hash uint64) {
	for _, s := range u {
		hash = mix(hash, s.hash)
	}
	return hash
}

func (u union) isGround() bool {
	return !slices.ContainsFunc(u, func(s *Shape) bool { return !s.ground })
}

// top drafts the union's alternatives. Its functors still have the fields of one member.
func (u union) top() *Shape {
	top := &Shape{}
	for _, s := range u {
		top.kinds, top.constants, top.functors = top.kinds|s.kinds, append(top.constants, s.constants...), append(top.functors, s.functors...)
	}
	if len(u) > 1 {
		slices.SortFunc(top.constants, compareConstants)
		slices.SortFunc(top.functors, compareFunctors)
		top.constants = slices.Compact(top.constants)
		top.functors = slices.CompactFunc(top.functors, func(a, b Functor) bool { return compareFunctors(a, b) == 0 })
	}
	top.limitConstants(Atoms, maxAtoms)
	top.limitConstants(Integers, maxIntegers)
	if len(top.functors) > maxFunctors {
		u.blur(top, func(*Functor) bool { return false })
	}
	top.dropCovered()
	return top
}

func (s *Shape) limitConstants(kind Kinds, limit int) {
	for _, c := range s.constants {
		if c.Kind == kind {
			limit--
		}
	}
	if limit < 0 {
		s.kinds |= kind
	}
}

func (s *Shape) dropCovered() {
	s.constants = slices.DeleteFunc(s.constants, func(c Constant) bool { return c.Kind&s.kinds != 0 })
	if s.kinds&openCompounds != 0 {
		s.functors = nil
	}
}

// blur replaces the functors of the union's top, but for those to keep, by their class.
func (u union) blur(top *Shape, keep func(*Functor) bool) {
	top.functors = slices.DeleteFunc(top.functors, func(f Functor) bool {
		if keep(&f) {
			return false
		}
		top.kinds |= GroundCompounds
		for _, s := range u {
			if own := s.functor(f.Name, len(f.Fields)); !s.ground && own != nil && !union(own.Fields).isGround() {
				top.kinds |= Compounds
			}
		}
		return true
	})
	top.dropCovered()
}

// field is the union of the members' fields at one place of a functor of their top.
func (u union) field(top *Shape, f *Functor, position int) (fields union) {
	for _, s := range u {
		fields = fields.with(s.Field(f.Name, len(f.Fields), position))
	}
	if top.kinds&GroundCompounds != 0 {
		fields = slices.DeleteFunc(fields, (*Shape).IsGround).with(Ground)
	}
	return fields
}

type joiner map[uint64]*Shape

func (drafts joiner) join(u union) *Shape {
	if len(u) == 1 {
		return u[0]
	}
	key := u.key()
	if drafts[key] != nil {
		return drafts[key]
	}
	top := u.top()
	if drafts[key] = top; len(drafts) > maxDrafts {
		u.blur(top, func(*Functor) bool { return false })
	}
	for i := range top.functors {
		f := &top.functors[i]
		f.Fields = make([]*Shape, len(f.Fields))
		for position := range f.Fields {
			f.Fields[position] = drafts.join(u.field(top, f, position))
		}
	}
	return top
}

// Meet returns the shape of the terms that are in both. It is what unification leaves of two shapes.
func Meet(a, b *Shape) *Shape {
	switch {
	case b.IsAny() || Includes(b, a):
		return a
	case Includes(a, b):
		return b
	}
	return remember(mix(mix(a.hash, opMeet), b.hash), func() *Shape {
		m := meeter{drafts: map[pair]*Shape{}}
		top := m.meet(a, b)
		m.dropEmpty()
		return finish(top)
	})
}

type meeter struct {
	drafts map[pair]*Shape
	all    []*Shape
}

func (m *meeter) meet(a, b *Shape) *Shape {
	if _, included := plainlyIncludes(b, a); included {
		return a
	}
	if _, included := plainlyIncludes(a, b); included {
		return b
	}
	if draft := m.drafts[pair{a.hash, b.hash}]; draft != nil {
		return draft
	}
	if len(m.all) > maxDrafts {
		if b.ground {
			return b
		}
		return a
	}
	top := &Shape{kinds: a.kinds & b.kinds}
	m.drafts[pair{a.hash, b.hash}], m.all = top, append(m.all, top)
	for _, c := range slices.Concat(a.constants, b.constants) {
		if a.Has(c) && b.Has(c) && !slices.Contains(top.constants, c) {
			top.constants = append(top.constants, c)
		}
	}
	for _, f := range slices.Concat(a.functors, b.functors) {
		arity := len(f.Fields)
		if a.Field(f.Name, arity, 0).IsNone() || b.Field(f.Name, arity, 0).IsNone() || top.functor(f.Name, arity) != nil {
			continue
		}
		top.functors = append(top.functors, Functor{f.Name, make([]*Shape, arity)})
	}
	slices.SortFunc(top.constants, compareConstants)
	slices.SortFunc(top.functors, compareFunctors)
	for _, f := range top.functors {
		for i := range f.Fields {
			f.Fields[i] = m.meet(a.Field(f.Name, len(f.Fields), i), b.Field(f.Name, len(f.Fields), i))
		}
	}
	return top
}

// dropEmpty removes the functors with a field that holds no term, not even an infinite one.
func (m *meeter) dropEmpty() {
	for dropped := true; dropped; {
		dropped = false
		for _, s := range slices.Backward(m.all) {
			count := len(s.functors)
			s.functors = slices.DeleteFunc(s.functors, func(f Functor) bool { return slices.ContainsFunc(f.Fields, (*Shape).IsNone) })
			dropped = dropped || len(s.functors) < count
		}
	}
}
