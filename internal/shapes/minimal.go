package shapes

import "slices"

// The operators build drafts: shapes with no hash, which may lead to each other and to finished shapes.
// This file turns a draft into the one minimal shape that holds the same terms.

// finish returns the minimal form of a draft, of which no part is empty.
func finish(draft *Shape) *Shape {
	if draft.hash != 0 {
		return draft
	}
	f := finisher{number: map[*Shape]int{}, done: map[*Shape]*Shape{}}
	f.visit(draft)
	return f.done[draft]
}

// finisher is Tarjan's search for cycles, which it finishes from the leaves up.
type finisher struct {
	number map[*Shape]int
	stack  []*Shape
	done   map[*Shape]*Shape
}

func (f *finisher) visit(s *Shape) (lowest int) {
	bottom, number, loops := len(f.stack), len(f.number)+1, false
	f.number[s], f.stack, lowest = number, append(f.stack, s), number
	for field := range s.fields {
		if (*field).hash != 0 {
			continue
		}
		if f.number[*field] == 0 {
			lowest = min(lowest, f.visit(*field))
		}
		if done := f.done[*field]; done != nil {
			*field = done
		} else {
			lowest, loops = min(lowest, f.number[*field]), true
		}
	}
	if lowest == number {
		if loops {
			f.sealCycle(f.stack[bottom:])
		} else {
			f.done[s] = seal(s)
		}
		f.stack = f.stack[:bottom]
	}
	return lowest
}

// fields yields the place of each field of each functor.
func (s *Shape) fields(yield func(**Shape) bool) {
	for _, f := range s.functors {
		for i := range f.Fields {
			if !yield(&f.Fields[i]) {
				return
			}
		}
	}
}

// label is a hash of all but the fields.
func (s *Shape) label() uint64 {
	hash := uint64(s.kinds)
	for _, c := range s.constants {
		hash = mix(hash, hashName(c.Name)+uint64(c.Kind))
	}
	for _, f := range s.functors {
		hash = mix(mix(hash, hashName(f.Name)), uint64(len(f.Fields)))
	}
	return mix(hash, 0)
}

func (s *Shape) dropCoveredFunctors() {
	if s.kinds&GroundCompounds != 0 {
		s.functors = slices.DeleteFunc(s.functors, func(f Functor) bool {
			return !slices.ContainsFunc(f.Fields, func(field *Shape) bool { return field.hash == 0 || !field.ground })
		})
	}
}

// seal finishes a draft whose fields are finished.
func seal(s *Shape) *Shape {
	s.dropCoveredFunctors()
	s.ground, s.size = s.kinds&openCompounds == 0, 1
	hash := s.label()
	for field := range s.fields {
		// It may be a cycle's member with one turn written out, as [] or [E|list(E)] is.
		for _, member := range (*field).cycle {
			if member.hasPartsOf(s) {
				return member
			}
		}
		hash, s.ground, s.size = mix(hash, (*field).hash), s.ground && (*field).ground, min(s.size+(*field).size, maxSize)
	}
	s.hash = hash | 1
	return s
}

func (s *Shape) hasPartsOf(other *Shape) bool {
	return s.kinds == other.kinds && slices.Equal(s.constants, other.constants) &&
		slices.EqualFunc(s.functors, other.functors, func(a, b Functor) bool {
			return a.Name == b.Name && slices.EqualFunc(a.Fields, b.Fields, (*Shape).Equal)
		})
}

// sealCycle finishes drafts that lead to each other, and otherwise only to finished shapes.
func (f *finisher) sealCycle(drafts []*Shape) {
	// They may equal the members of a finished cycle that they lead into.
	var finished []*Shape
	for _, s := range drafts {
		s.dropCoveredFunctors()
		for field := range s.fields {
			if cycle := (*field).cycle; cycle != nil && !slices.ContainsFunc(finished, cycle[0].Equal) {
				finished = append(finished, cycle...)
			}
		}
	}
	all := slices.Concat(finished, drafts)
	colours, first := colour(all), map[uint64]*Shape{}
	var members []*Shape
	for i, s := range all {
		if first[colours[i]] == nil {
			if first[colours[i]] = s; s.hash == 0 {
				members = append(members, s)
			}
		}
		if s.hash == 0 {
			f.done[s] = first[colours[i]]
		}
	}
	ground, size := true, int32(0)
	for _, s := range members {
		ground, size = ground && s.kinds&openCompounds == 0, size+1
		for field := range s.fields {
			if (*field).hash == 0 {
				*field = f.done[*field]
			} else {
				ground, size = ground && (*field).ground, min(size+(*field).size, maxSize)
			}
		}
	}
	hashes := make([]uint64, len(members))
	for i, s := range members {
		hashes[i] = hashFrom(s)
	}
	for i, s := range members {
		s.hash, s.ground, s.size, s.cycle = hashes[i], ground, size, members
	}
}

// colour gives equal numbers to just those of the shapes that hold the same terms.
func colour(all []*Shape) []uint64 {
	colours, inner := make([]uint64, len(all)), make([][]int, len(all))
	for i, s := range all {
		colours[i] = s.label()
		for field := range s.fields {
			to := *field
			place := slices.IndexFunc(all, func(s *Shape) bool { return s == to || s.hash != 0 && s.hash == to.hash })
			if place < 0 {
				colours[i] = mix(colours[i], to.hash)
			} else {
				colours[i], inner[i] = mix(colours[i], 0), append(inner[i], place)
			}
		}
	}
	for classes := 0; ; {
		distinct := len(slices.Compact(slices.Sorted(slices.Values(colours))))
		if distinct == classes || distinct == len(all) {
			return colours
		}
		next := slices.Clone(colours)
		for i := range all {
			for _, place := range inner[i] {
				next[i] = mix(next[i], colours[place])
			}
		}
		classes, colours = distinct, next
	}
}

// hashFrom hashes a minimal cycle of drafts in the order in which a walk from one of them meets them.
func hashFrom(start *Shape) (hash uint64) {
	met := []*Shape{start}
	for i := 0; i < len(met); i++ {
		hash = mix(hash, met[i].label())
		for field := range met[i].fields {
			word := (*field).hash
			if word == 0 {
				place := slices.Index(met, *field)
				if place < 0 {
					place, met = len(met), append(met, *field)
				}
				word = uint64(2 * place)
			}
			hash = mix(hash, word)
		}
	}
	return hash | 1
}
