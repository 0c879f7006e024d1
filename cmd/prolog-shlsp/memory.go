package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// freeHeap is how far a small run may grow before it is worth collecting.
	freeHeap = 96 << 20
	// softLimit is the heap that a large run tries to stay under.
	softLimit = 800 << 20
)

// tuneCollector trades memory for speed, unless the user has chosen through GOGC or
// GOMEMLIMIT. It sets the pace after each collection, because a fixed memory limit would make a run that
// needs more than the limit collect without end.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var retune func(struct{})
	retune = func(struct{}) {
		metrics.Read(sample)
		debug.SetGCPercent(growthPercent(sample[0].Value.Uint64()))
		runtime.AddCleanup(new([32]byte), retune, struct{}{})
	}
	retune(struct{}{})
}

// growthPercent lets the heap triple while that stays under softLimit, and always grow by a third.
func growthPercent(live uint64) int {
	// Go scales its smallest heap, of 4 MB, by the same percentage.
	live = max(live, 4<<20)
	target := max(min(max(3*live, freeHeap), softLimit), live+live/3)
	return int((target - live) * 100 / live)
}
