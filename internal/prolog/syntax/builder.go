package syntax

// slab hands out parts of larger allocations, which grow so that a short text wastes little.
type slab[T any] struct {
	block []T
	used  int
}

// Sizes are one below a power of two, so that a block fills its size class together with the allocator's header.
const (
	firstSlab   = 7
	largestSlab = 255
)

func (s *slab[T]) take(n int) []T {
	if n == 0 {
		return nil
	}
	if s.used+n > len(s.block) {
		if n > largestSlab/4 {
			return make([]T, n)
		}
		s.block, s.used = make([]T, max(n, firstSlab, min(2*len(s.block)+1, largestSlab))), 0
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// builder allocates terms, and numbers the terms and variables of a clause.
type builder struct {
	terms      slab[Term]
	pointers   slab[*Term]
	names      slab[string]
	sentences  slab[Sentence]
	lastID     int32
	functional bool
	variables  []string
	// numbers indexes the variables after the first few, which a search finds sooner.
	numbers map[string]int32
}

const searchedVariables = 24

func (b *builder) beginClause() {
	b.lastID, b.functional, b.variables, b.numbers = 0, false, b.variables[:0], nil
}

func (b *builder) node(kind Kind, name string, at Span, flags Flags) *Term {
	t := &b.terms.take(1)[0]
	b.lastID++
	t.Name, t.Span, t.ID, t.Kind, t.Flags = name, at, b.lastID, kind, flags
	return t
}

func (b *builder) arguments(n int) []*Term { return b.pointers.take(n) }

func (b *builder) variableNumber(name string) int32 {
	number := int32(len(b.variables))
	if name != "_" {
		for i, known := range b.variables[:min(number, searchedVariables)] {
			if known == name {
				return int32(i)
			}
		}
		if number >= searchedVariables {
			if known, ok := b.numbers[name]; ok {
				return known
			}
			if b.numbers == nil {
				b.numbers = map[string]int32{}
			}
			b.numbers[name] = number
		}
	}
	b.variables = append(b.variables, name)
	return number
}

func (b *builder) sentence(t *Term, whole Span) *Sentence {
	s := &b.sentences.take(1)[0]
	s.Term, s.Span, s.Functional = t, whole, b.functional
	if len(b.variables) > 0 {
		s.Variables = b.names.take(len(b.variables))
		copy(s.Variables, b.variables)
	}
	return s
}
