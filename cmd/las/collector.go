package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	leastGarbage = 32 << 20 // bytes; with less, a small heap is collected hundreds of times a second
	leastGoHeap  = 4 << 20  // the heap that Go allows in any case, which it scales by the percentage too
)

// paceCollector sets the collector's percentage anew after each collection, unless GOGC is set.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		repace(0)
	}
}

func repace(current int) {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	// Setting it stops the world, which a small change is not worth.
	if wanted := gcPercent(heap[0].Value.Uint64(), heap[1].Value.Uint64()); max(wanted-current, current-wanted) > current/16 {
		debug.SetGCPercent(wanted)
		current = wanted
	}
	runtime.AddCleanup(new(*byte), repace, current)
}

// gcPercent allows garbage in proportion to what a collection costs, which is the bytes that hold
// pointers. So a check, whose table of states holds none, stays close to its live size.
func gcPercent(live, withPointers uint64) int {
	garbage := max(leastGarbage, 2*min(withPointers, live), live/8)
	return int(100 * min(float64(garbage)/float64(max(live, 1)), float64(live+garbage)/leastGoHeap))
}
