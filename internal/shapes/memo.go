package shapes

import (
	"math/bits"
	"sync/atomic"
)

// memo holds recent results by the hash of their operation and arguments. A later result overwrites an
// earlier one, so it never grows; and since shapes are compared by hash, what it holds changes no result.
var memo [1 << 16]atomic.Pointer[memoEntry]

type memoEntry struct {
	key    uint64
	result *Shape
}

// The operations, as a part of the keys.
const (
	opCompound = 1<<32 + iota
	opList
	opJoin
	opMeet
	opIncludes
	opElement
	opFold
)

func remember(key uint64, compute func() *Shape) *Shape {
	slot := &memo[key%uint64(len(memo))]
	if entry := slot.Load(); entry != nil && entry.key == key {
		return entry.result
	}
	result := compute()
	slot.Store(&memoEntry{key, result})
	return result
}

// mix extends a hash by a word. It has no seed, because hashes also put shapes in a repeatable order.
func mix(hash, word uint64) uint64 {
	x := bits.RotateLeft64(hash, 23)*0x9e3779b97f4a7c15 + word + 0x632be59bd9b4e019
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func hashName(name string) uint64 {
	hash := uint64(0xcbf29ce484222325)
	for i := range len(name) {
		hash = (hash ^ uint64(name[i])) * 0x100000001b3
	}
	return hash
}
