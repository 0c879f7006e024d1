package main

import "syscall"

// reservedAddresses is about what Go's runtime reserves beside the heap.
const reservedAddresses = 800 << 20

// heapRoom is the heap to stay under: softLimit, or less under `ulimit -v` or `ulimit -d`.
func heapRoom() uint64 {
	room := uint64(softLimit)
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		room = min(room, max(limit.Cur, reservedAddresses)-reservedAddresses)
	}
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		room = min(room, limit.Cur/3*2)
	}
	return room
}
