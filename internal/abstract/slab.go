package abstract

// maxSlab is the most elements that a slab holds. Further ones come from the heap, which frees them sooner.
const maxSlab = 1 << 14

// Slab hands out slices as a stack does, for the states of a scope. Lowering Used gives them back.
type Slab[T any] struct {
	elements []T
	Used     int
}

// Take returns n elements, which hold whatever was there before.
func (s *Slab[T]) Take(n int) []T {
	end := s.Used + n
	if end > maxSlab {
		return make([]T, n)
	}
	if end > len(s.elements) {
		// What was taken before stays in the old array.
		s.elements = make([]T, min(2*end+64, maxSlab))
	}
	taken := s.elements[s.Used:end:end]
	s.Used = end
	return taken
}
