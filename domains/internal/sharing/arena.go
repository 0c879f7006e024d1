package sharing

import (
	"slices"

	"prolog-shlsp/internal/abstract"
)

// arena holds the states of the open scopes. Nine in ten states die with the clause that made them.
type arena[W words, C counts[W]] struct {
	scopes      *int
	stateSlab   abstract.Slab[state[W, C]]
	groupSlab   abstract.Slab[group[W, C]]
	cliqueSlab  abstract.Slab[clique[W]]
	supportSlab abstract.Slab[mask[W]]
	// marks has the slabs' levels at the start of each scope, but for those that are older than the arena.
	marks [][4]int
}

func (a *arena[W, C]) openScope() {
	a.marks = append(a.marks, [4]int{a.stateSlab.Used, a.groupSlab.Used, a.cliqueSlab.Used, a.supportSlab.Used})
}

func (a *arena[W, C]) closeScope() {
	var mark [4]int
	if last := len(a.marks) - 1; last >= 0 {
		mark, a.marks = a.marks[last], a.marks[:last]
	}
	a.stateSlab.Used, a.groupSlab.Used, a.cliqueSlab.Used, a.supportSlab.Used = mark[0], mark[1], mark[2], mark[3]
}

func cloneInto[T any](s *abstract.Slab[T], scoped bool, elements []T) []T {
	if len(elements) == 0 {
		return nil
	}
	if !scoped {
		return slices.Clone(elements)
	}
	clone := s.Take(len(elements))
	copy(clone, elements)
	return clone
}

func (a *arena[W, C]) newGenerators(generators []mask[W]) []mask[W] {
	return cloneInto(&a.supportSlab, *a.scopes > 0, generators)
}

// newState returns a state with copies of the groups and cliques.
func (a *arena[W, C]) newState(groups []group[W, C], cliques []clique[W]) (s *state[W, C]) {
	scoped := *a.scopes > 0
	if scoped {
		s = &a.stateSlab.Take(1)[0]
	} else {
		s = new(state[W, C])
	}
	s.scoped, s.groups, s.cliques = scoped, cloneInto(&a.groupSlab, scoped, groups), cloneInto(&a.cliqueSlab, scoped, cliques)
	return s
}

func (a *arena[W, C]) Keep(s abstract.State) abstract.State {
	old := s.(*state[W, C])
	if !old.scoped {
		return old
	}
	kept := *old
	kept.scoped, kept.groups, kept.cliques = false, slices.Clone(old.groups), slices.Clone(old.cliques)
	for i := range kept.cliques {
		kept.cliques[i].generators = slices.Clone(kept.cliques[i].generators)
	}
	return &kept
}
