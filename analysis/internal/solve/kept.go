package solve

import (
	"hash/maphash"

	"prolog-shlsp/analysis/internal/compile"
	"prolog-shlsp/internal/abstract"
)

// keptStates holds states that were kept lately, so that equal ones take their memory once. Most are small, and very alike.
type keptStates [1 << 12]keptState

type keptState struct {
	key   string
	width int
	state abstract.State
}

var keptSeed = maphash.MakeSeed()

// keep returns a state over a skeleton's variables that outlives the scopes, given its key.
func (w *Worker) keep(s abstract.State, over *compile.Skeleton, key []byte) keptState {
	slot := &w.kept[(maphash.Bytes(keptSeed, key)+uint64(over.Width))%uint64(len(w.kept))]
	if slot.width != over.Width || slot.key != string(key) {
		*slot = keptState{string(key), over.Width, w.Operators.Keep(s)}
	}
	return *slot
}

func (w *Worker) keepAnswer(s abstract.State, over *compile.Skeleton) keptState {
	return w.keep(s, over, w.keyOf(s, false)[1:])
}
