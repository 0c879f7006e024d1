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
	// The heap may always grow by these percentages. A server that collects more often delays its hovers.
	batchGrowth, serverGrowth = 33, 100
)

// tuneCollector trades memory for speed, unless the user has chosen through GOGC or
// GOMEMLIMIT. It sets the pace after each collection, because a fixed memory limit would make a run that
// needs more than the limit collect without end.
func tuneCollector(leastGrowth int) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	room := heapRoom()
	var retune func(struct{})
	retune = func(struct{}) {
		metrics.Read(sample)
		debug.SetGCPercent(growthPercent(sample[0].Value.Uint64(), room, leastGrowth))
		runtime.AddCleanup(new([32]byte), retune, struct{}{})
	}
	retune(struct{}{})
}

// growthPercent lets the heap grow two and a half times while that stays within room.
func growthPercent(live, room uint64, least int) int {
	// Go scales its smallest heap, of 4 MB, by the same percentage.
	live = max(live, 4<<20)
	target := max(min(max(live*5/2, freeHeap), room), live)
	return max(int((target-live)*100/live), least)
}
