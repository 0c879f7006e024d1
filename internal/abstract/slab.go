package abstract

import "unsafe"

// A slab's first chunk grows up to chunkSize elements. Past maxSlabBytes, elements come from the heap, which frees them sooner.
const chunkSize, maxSlabBytes = 1 << 12, 8 << 20

// Slab hands out slices as a stack does, for the states of a scope. Lowering Used gives them back.
type Slab[T any] struct {
	chunks [][]T
	Used   int
}

// Take returns n elements, which hold whatever was there before.
func (s *Slab[T]) Take(n int) []T {
	chunk, start := s.Used/chunkSize, s.Used%chunkSize
	if start+n > chunkSize {
		chunk, start = chunk+1, 0
	}
	if n > chunkSize || uintptr(chunk*chunkSize)*unsafe.Sizeof(*new(T)) >= maxSlabBytes {
		return make([]T, n)
	}
	for chunk >= len(s.chunks) {
		s.chunks = append(s.chunks, nil)
	}
	end := start + n
	if end > len(s.chunks[chunk]) {
		// What was taken before stays in the old array.
		s.chunks[chunk] = make([]T, min(2*(chunk*chunkSize+end)+64, chunkSize))
	}
	s.Used = chunk*chunkSize + end
	return s.chunks[chunk][start:end:end]
}
