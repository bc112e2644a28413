package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets garbage grow with the cost of a collection, and not with the heap. A small run
// then needs none, and one whose heap is mostly tables without pointers does not double it.
func paceCollector() {
	const (
		firstPercent = 800 // of Go's least heap of 4 MB
		leastGarbage = 16 << 20
	)
	if os.Getenv("GOGC") != "" {
		return
	}
	var collected func(struct{})
	await := func() { runtime.AddCleanup(new([64]byte), collected, struct{}{}) }
	collected = func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}, {Name: "/gc/heap/live:bytes"}}
		metrics.Read(heap)
		scanned, live := heap[0].Value.Uint64(), heap[1].Value.Uint64()
		debug.SetGCPercent(int(min(max(100*(scanned+leastGarbage)/(live+1), 10), firstPercent)))
		await()
	}
	debug.SetGCPercent(firstPercent)
	await()
}
