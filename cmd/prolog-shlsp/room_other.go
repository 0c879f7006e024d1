//go:build !linux

package main

func heapRoom() uint64 { return softLimit }
